"""Font dictionaries for the fonts that a program names but does not define."""

from __future__ import annotations

from functools import cache

from dvipdf.fonts.faces import ContourFace, Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.library import FontLibrary
from dvipdf.fonts.standard_widths import standard_widths
from dvipdf.fonts.standins.standard import STANDARD_FONTS, nearest_base_font, stand_in_name, standard_program
from dvipdf.formats.type1.encodings import NOTDEF, STANDARD_ENCODING
from dvipdf.formats.type1.font import HINT_ARRAYS
from dvipdf.hints import Final, final
from dvipdf.notices import Notices, excerpt
from dvipdf.postscript.fonts.charstrings import Type1Source
from dvipdf.postscript.fonts.cmaps import cmap_dictionary
from dvipdf.postscript.fonts.entries import FACE_KEY, STANDS_IN_KEY, constant_array, constant_dict
from dvipdf.postscript.fonts.faces import FaceSource
from dvipdf.postscript.fonts.programs import SharedProgram
from dvipdf.postscript.objects import Array, Dict, make_string

_TEX_FONT_POINTS: Final = 10.0


@final
class Catalog:
    """The installed fonts as PostScript font dictionaries, each built when it is first asked for."""

    def __init__(self, library: FontLibrary | None, standard_encoding: Array) -> None:
        self.library = library
        self._standard_encoding = standard_encoding
        self.find = cache(self._load)
        self._imitation = cache(self._imitate)
        self._by_private: dict[Dict, SharedProgram] = {}
        self._cid_fonts: dict[tuple[str, str], Dict] = {}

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

    def cmap(self, key: object) -> Dict | None:
        """The installed CMap of a name."""
        found = self.library.cid_loader.cmaps.usable(key) if self.library and type(key) is str else None
        return None if found is None else cmap_dictionary(str(key), found)

    def cid_font(self, key: object, cmap_ordering: str) -> Dict | None:
        """An installed font for a CIDFont that no program has defined, if its character collection is known.

        resourcestatus does not report it, because a figure would then leave out the font that it carries.
        """
        if self.library is None or type(key) is not str:
            return None
        ordering = self.library.cid_loader.ordering(key, cmap_ordering)
        if ordering and (key, ordering) not in self._cid_fonts:
            from dvipdf.postscript.fonts.cid import installed_cid_font

            self._cid_fonts[key, ordering] = installed_cid_font(self.library.cid_loader, key, ordering)
        return self._cid_fonts.get((key, ordering))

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
        """Find a font by its PostScript name, or by its TFM name as MetaPost's output does."""
        library = self.library
        if library is None or not name.isprintable() or not name or "/" in name:
            return None
        if name in STANDARD_FONTS:
            program = standard_program(name, library)
            if program is not None:
                return self._of_program(name, SharedProgram(program, standard_widths(name)))
        # TeX's names are in lower case, and their map lines may encode or slant the file of that name.
        font = library.tex_font(name, _TEX_FONT_POINTS) if name.islower() else None
        program = library.type1_program(name) if font is None else None
        if program is not None:
            return self._of_program(name, SharedProgram(program))
        font = font or library.tex_font(name, _TEX_FONT_POINTS)
        return None if font is None else self.of_font(font, 0.001, 0.001)

    def _imitate(self, name: str) -> Dict | None:
        """Imitate a standard font with no installed clone, by fitting Times or Helvetica to its widths."""
        program = standard_program(nearest_base_font(name), self.library) if self.library else None
        if program is None:
            return None
        return self._of_program(name, SharedProgram(program, standard_widths(name), stretches=True))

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
