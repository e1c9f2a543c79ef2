"""Font dictionaries for the fonts that a program names but does not define."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from dvipdf.errors import DvipdfError
from dvipdf.fonts.faces import ContourFace, Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.standard_widths import standard_widths
from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.type1.encodings import NOTDEF, STANDARD_ENCODING
from dvipdf.formats.type1.font import HINT_ARRAYS
from dvipdf.notices import Notices, excerpt
from dvipdf.postscript.fonts.charstrings import Type1Source
from dvipdf.postscript.fonts.entries import FACE_KEY, STANDS_IN_KEY, constant_array, constant_dict
from dvipdf.postscript.fonts.faces import FaceSource
from dvipdf.postscript.fonts.programs import SharedProgram
from dvipdf.postscript.fonts.stand_ins import STANDARD_FONTS, nearest_base_font, stand_in_name, system_clone
from dvipdf.postscript.objects import Array, Dict, make_string

if TYPE_CHECKING:
    from dvipdf.fonts.library import FontLibrary
    from dvipdf.postscript.fonts.installed_cid import InstalledCidFonts

_TEX_FONT_POINTS: Final = 10.0


@final
class Catalog:
    """The installed fonts as PostScript font dictionaries, each built when it is first asked for."""

    def __init__(self, library: FontLibrary | None, standard_encoding: Array) -> None:
        self._library = library
        self._standard_encoding = standard_encoding
        self._found: dict[str, Dict | None] = {}
        self._imitations: dict[str, Dict | None] = {}
        self._by_private: dict[Dict, SharedProgram] = {}
        self._cid_fonts: InstalledCidFonts | None = None

    def find(self, name: str) -> Dict | None:
        """Find a font by its PostScript name, or by its TFM name as MetaPost's output does."""
        if name not in self._found:
            self._found[name] = self._load(name)
        return self._found[name]

    def stand_in(self, name: str) -> Dict:
        """A substitute for a missing font.

        It warns only when it shows text, as prologues ask for many unused fonts.
        """
        font = self.find(stand_in_name(name)) or self._imitation(stand_in_name(name))
        if font is None:
            blank = ContourFace("Courier", [0.6] * 256, {})
            font = self.of_font(Font(blank.name, blank, 1000, [600] * 256), 0.001, 0.001)
        return constant_dict({**font.entries, STANDS_IN_KEY: name})

    def warn_of_stand_in(self, name: str, notices: Notices) -> None:
        other = stand_in_name(name)
        if self.find(other) is not None:
            fate = f"{other} stands in for it"
        elif self._imitation(other) is not None:
            fate = f"{nearest_base_font(other)} stands in for it, fitted to the widths of {other}"
        else:
            fate = "its text is left blank"
        shown = excerpt(name.encode("latin-1"))
        notices.warn(
            "missing-font",
            f"PostScript code uses the font {shown}, which it does not hold and no map names; {fate}. "
            "Embed the font in the figure, or add a map line for its Type 1 file (NAME NAME <FILE.pfb).",
        )

    def cid_fonts(self) -> InstalledCidFonts | None:
        """The installed CMaps and CID-keyed fonts, or None if there is no installation to search."""
        if self._cid_fonts is None and self._library is not None:
            from dvipdf.postscript.fonts.installed_cid import InstalledCidFonts

            self._cid_fonts = InstalledCidFonts(self._library.cid_loader)
        return self._cid_fonts

    def program_of(self, private: Dict) -> SharedProgram | None:
        """The installed font program that this Private dictionary came from. Copies of a font share it."""
        return self._by_private.get(private)

    def of_font(self, font: Font, across: float, up: float) -> Dict:
        """The dictionary for a document's font.

        A thousandth of its em measures `across` by `up` in user space.
        """
        face = font.face
        source = FaceSource(font)
        names = face.glyph_names or [f"c{code}" for code in range(256)]
        program = face.program if isinstance(face, Type1Face) else None
        return constant_dict(
            {
                "FontName": font.name,
                "FontType": 1,
                "PaintType": 0,
                "FontMatrix": constant_array([across, 0.0, 0.0, up, 0.0, 0.0]),
                "FontBBox": constant_array(
                    [0, -250, 1000, 750] if program is None else _whole(program.font.box)
                ),
                "Encoding": constant_array(names),
                "FID": source,
                FACE_KEY: source,
            }
        )

    def _load(self, name: str) -> Dict | None:
        library = self._library
        if library is None or not name.isprintable() or not name or "/" in name:
            return None
        if name in STANDARD_FONTS:
            program = self._standard_program(name)
            if program is not None:
                return self._of_program(name, SharedProgram(program, standard_widths(name)))
        # TeX's names are in lower case, and their map lines may encode or slant the file of that name.
        font = library.tex_font(name, _TEX_FONT_POINTS) if name.islower() else None
        program = library.type1_program(name) if font is None else None
        if program is not None:
            return self._of_program(name, SharedProgram(program))
        font = font or library.tex_font(name, _TEX_FONT_POINTS)
        return None if font is None else self.of_font(font, 0.001, 0.001)

    def _standard_program(self, name: str) -> Type1Program | None:
        """The program for a standard font: TeX's clone, or else the system's.

        For Courier the system's is preferred, because TeX Live's is too light.
        """
        library = self._library
        if library is None:
            return None
        path = system_clone(name)
        program = None if path and name.startswith("Courier") else library.type1_program(name)
        if program is None and path:
            try:
                return library.store.type1(library.finder.gate.trust(path))
            except DvipdfError as error:
                library.notices.warn("damaged-file", f"{error}; another font is used for {name}")
                return library.type1_program(name)
        return program

    def _imitation(self, name: str) -> Dict | None:
        """Imitate a standard font with no installed clone, by fitting Times or Helvetica to its widths."""
        if name not in self._imitations:
            program = self._standard_program(nearest_base_font(name))
            self._imitations[name] = (
                None
                if program is None
                else self._of_program(name, SharedProgram(program, standard_widths(name), stretches=True))
            )
        return self._imitations[name]

    def _of_program(self, name: str, shared: SharedProgram) -> Dict:
        font = shared.program.font
        hints: dict[object, object] = {
            key: constant_array(values) if key in HINT_ARRAYS else values[0]
            for key, values in font.hints.items()
        }
        subrs = constant_dict({number: make_string(code) for number, code in font.subrs.items()})
        private = constant_dict({**hints, "lenIV": font.len_iv, "Subrs": subrs})
        self._by_private[private] = shared
        family, _, style = name.partition("-")
        info: dict[object, object] = {
            "FullName": make_string(name.replace("-", " ").encode("latin-1")),
            "FamilyName": make_string(family.encode("latin-1")),
            "Weight": make_string(b"Bold" if "Bold" in style or "Demi" in style else b"Medium"),
            "version": make_string(b"001.000"),
            "Notice": make_string(font.notices.get("Notice", b"")),
            "ItalicAngle": font.numbers.get("ItalicAngle", 0.0),
            "isFixedPitch": family == "Courier",
            "UnderlinePosition": font.numbers.get("UnderlinePosition", -100.0),
            "UnderlineThickness": font.numbers.get("UnderlineThickness", 50.0),
        }
        charstrings = {NOTDEF: b"", **font.charstrings}
        is_standard = font.encoding == STANDARD_ENCODING
        dictionary = constant_dict(
            {
                "FontName": name,
                "FontType": 1,
                "PaintType": 0,
                "FontMatrix": constant_array(font.matrix),
                "FontBBox": constant_array(_whole(font.box)),
                "Encoding": self._standard_encoding if is_standard else constant_array(font.encoding),
                "FontInfo": constant_dict(info),
                "CharStrings": constant_dict({key: make_string(code) for key, code in charstrings.items()}),
                "Private": private,
            }
        )
        dictionary.entries["FID"] = Type1Source(dictionary)
        return dictionary


def _whole(numbers: tuple[float, ...]) -> list[int]:
    return [round(number) for number in numbers]
