"""The glyphs of fonts that a PDF file only names (ISO 32000-1, 9.6.2.2 and 9.8)."""

from __future__ import annotations

import re
from statistics import median

from dvipdf.errors import DvipdfError
from dvipdf.fonts.faces import Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.library import FontLibrary
from dvipdf.fonts.standard_widths import standard_widths
from dvipdf.fonts.standins.standard import STANDARD_FONTS, nearest_base_font, stand_in_name, standard_program
from dvipdf.fonts.type1 import Type1Program
from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.pdf.values import FontFlag
from dvipdf.formats.type1.encodings import NOTDEF, STANDARD_ENCODING
from dvipdf.hints import Final
from dvipdf.pdfcontent.fonts.content_font import EM_UNITS, ContentFont, OutlineSource, PlacedGlyph
from dvipdf.pdfcontent.fonts.dictionaries import (
    differences,
    glyph_names,
    has_flag,
    stated_texts,
)
from dvipdf.pdfcontent.fonts.glyph_choice import GlyphNames
from dvipdf.pdfcontent.fonts.spare import SpareGlyphs

_CODES: Final = 256
_NARROWEST: Final = 0.6  # a stand-in is condensed no further
_SIGN_FONTS: Final = ("Symbol", "ZapfDingbats")
# The families that were made to the widths of a standard one, by their names in small letters.
_METRIC_TWINS: Final = {
    "Helvetica": "arial|helvetica|liberationsans|arimo",
    "Helvetica-Narrow": "(arial|helvetica|liberationsans)narrow",
    "Times": "times|timesnewroman|liberationserif|tinos",
    "Courier": "courier|couriernew|courierstd|liberationmono|cousine",
    "Symbol": "symbol",
    "ZapfDingbats": "(itc)?zapfdingbats|monotypesorts",
    "Palatino": "palatino|bookantiqua",
    "AvantGarde": "centurygothic",
    "Bookman": "bookmanoldstyle",
    "CenturySchoolbook": "centuryschoolbook",
}
_STYLE: Final = "(ps)?(mt)?(roman|regular|normal|bold|italic|oblique)*(mt)?"
# The first glyphs of Windows's text fonts: three that have no ink, and then those of ASCII.
_ASCII_GLYPH_IDS: Final = range(3, 98)


def metric_twin(name: str) -> str | None:
    """The standard font that has the same widths as a font, such as Helvetica-Bold for Arial,Bold."""
    if name in STANDARD_FONTS:
        return name
    plain = re.sub("[-, _]", "", name.lower())
    for family, names in _METRIC_TWINS.items():
        if re.fullmatch(f"({names}){_STYLE}", plain):
            return stand_in_name(f"{family}-{' '.join(re.findall('bold|italic|oblique', plain))}")
    return None


def _likeness(font: ContentFont) -> str:
    """The standard font that is most like a font, by its name or else by its descriptor."""
    style = "Bold" * has_flag(font, FontFlag.FORCE_BOLD) + "Italic" * has_flag(font, FontFlag.ITALIC)
    name = re.sub("(?i)w(ing|eb)dings", "Dingbats", font.name) + style
    found = stand_in_name(name)
    if not found.startswith("Courier") or has_flag(font, FontFlag.FIXED_PITCH):
        return found
    if re.search("(?i)courier|mono(?!type)|typewriter|consol", name):
        return found
    family = "Times" if has_flag(font, FontFlag.SERIF) else "Helvetica"
    return stand_in_name(found.replace("Courier", family))


class InstalledGlyphs(OutlineSource):
    """The installed Type 1 font of a font's name, or else its metric twin, or else a stand-in.

    `cause` tells why the font's own program cannot serve, if it has one. Raises DvipdfError if there is no
    font to be had.
    """

    def __init__(self, font: ContentFont, library: FontLibrary, cause: str = "") -> None:
        super().__init__(font)
        self._library = library
        self._texts = stated_texts(font)
        self._spare = SpareGlyphs(font.name)
        self._faces: dict[tuple[Type1Program, int], tuple[Font, list[str], list[float]]] = {}
        self._name, self._program, is_alike = self._choose()
        self._own_names = GlyphNames(self._program.font.charstrings)
        self._standard_widths = standard_widths(self._name)
        encoding = font.entries.get("Encoding")
        if self._name in _SIGN_FONTS:  # producers name a Latin encoding for these too
            self._names = glyph_names({"Differences": differences(encoding)}, self._program.encoding)
        elif font.entries.get("Subtype") == "TrueType":
            self._names = glyph_names(encoding, glyph_names("WinAnsiEncoding", ()))
        else:
            self._names = glyph_names(
                encoding, STANDARD_ENCODING if self._standard_widths else self._program.encoding
            )
        self._extend = 1.0 if is_alike or font.descendant else self._narrowing()
        if cause or not is_alike or (font.descendant and not self._texts):
            fault = f"is damaged ({cause})" if cause else "is not embedded"
            remedy = "Make the figure again" if cause else "Embed the font in the figure"
            message = f"a PDF figure's font {font.name!a} {fault}; {self._name} stands in for it. {remedy}."
            library.notices.warn("missing-font", message)

    def _choose(self) -> tuple[str, Type1Program, bool]:
        """The name and the program of the font to show, and whether it looks as the wanted one does."""
        name, library = self._font.name, self._library
        twin = metric_twin(name)
        if (
            twin is None
            and name.isascii()
            and name.isprintable()
            and (program := library.type1_program(name))
        ):
            return name, program, True
        likeness = twin or _likeness(self._font)
        for candidate in (likeness, nearest_base_font(likeness)):
            if program := standard_program(candidate, library):
                return candidate, program, candidate == twin
        raise DvipdfError("it is not embedded, and no font can stand in for it")

    def _narrowing(self) -> float:
        """The factor that keeps a stand-in's letters from running into each other."""
        ratios = [
            width / own
            for code, width in self._font.widths.items()
            if 0 <= code < _CODES
            and width > 0
            and (own := self._standard_widths.get(self._names[code], 0) / 1000)
        ]
        return min(max(round(median(ratios), 2), _NARROWEST), 1.0) if ratios else 1.0

    def glyph(self, code: bytes) -> PlacedGlyph:
        font, cid = self._font, self._font.cid(code)
        text = self._texts.get(int.from_bytes(code), "")
        if font.descendant and not text and cid in _ASCII_GLYPH_IDS:
            text = chr(cid - _ASCII_GLYPH_IDS.start + ord(" "))
        wanted = NOTDEF if font.descendant else self._names[cid]
        program, name = self._find(wanted, text)
        own = program.width(name) * self._extend
        width = self._standard_widths.get(name, 1000 * own) / 1000 if name != NOTDEF else 0.0
        if font.descendant or cid in font.widths or (font.widths and font.missing_width):
            width = font.width(cid)
        if name == NOTDEF:
            if (wanted != NOTDEF or text or font.descendant) and not text.isspace():
                sign = text or (f"glyph {cid}" if font.descendant else wanted)
                message = f"{self._name}, which shows a PDF figure's font {font.name!a}, lacks {sign!a}"
                remedy = "it is left blank. Embed the font in the figure."
                self._library.notices.warn(
                    "missing-font", f"{message}; {remedy}", key=f"signs of {font.name}"
                )
            return self._spare.glyph((), width, text or glyph_text(wanted))
        shown, slot = self._enter(program, name, cid, own)
        if text:
            shown.face.texts[slot] = text
        return PlacedGlyph(shown, slot, width)

    def _find(self, name: str, text: str) -> tuple[Type1Program, str]:
        """The glyph of a name or a text. Greek letters and signs that a text font lacks come from Symbol."""

        def among(names: GlyphNames) -> str:
            found = names.own_name(name)
            return names.name_of(text) if found == NOTDEF and text else found

        if (found := among(self._own_names)) == NOTDEF and (
            symbol := standard_program("Symbol", self._library)
        ):
            return symbol, among(GlyphNames(symbol.font.charstrings))
        return self._program, found

    def _enter(self, program: Type1Program, name: str, cid: int, width: float) -> tuple[Font, int]:
        """Give a glyph a place in a face, of which there is one for each 256 CIDs."""
        page, slot = divmod(cid, _CODES)
        if (program, page) not in self._faces:
            names, widths = [NOTDEF] * _CODES, [0.0] * _CODES
            face = Type1Face(self._name if program is self._program else "Symbol", widths, names, program)
            face.extend = self._extend
            self._faces[program, page] = (Font(self._font.name, face, EM_UNITS), names, widths)
        shown, names, widths = self._faces[program, page]
        names[slot], widths[slot], shown.widths[slot] = name, width, round(width * EM_UNITS)
        return shown, slot


class InstalledCidGlyphs(OutlineSource):
    """The font that the document's own Chinese, Japanese or Korean text would get for a name."""

    def __init__(self, font: ContentFont, ordering: str, library: FontLibrary) -> None:
        super().__init__(font)
        self._notices = library.notices
        face, self._glyph_code = library.cid_loader.load_named(
            font.name, ordering, "a PDF figure", font.cmap.is_vertical
        )
        self._shown = Font(font.name, face, EM_UNITS, [])

    def glyph(self, code: bytes) -> PlacedGlyph:
        font, shown, cid = self._font, self._shown, self._font.cid(code)
        if not (own := self._glyph_code(cid)):
            if cid:
                message = f"{shown.face.name}, which shows a PDF figure's font {font.name!a}, has no glyph"
                self._notices.warn("missing-character", f"{message} for CID {cid}", key=font.name)
            return PlacedGlyph(None, 0, font.width(cid))
        shown.widths += [round(width * EM_UNITS) for width in shown.face.widths[len(shown.widths) : own + 1]]
        return PlacedGlyph(shown, own, font.width(cid))
