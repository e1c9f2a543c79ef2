"""The glyphs of simple and composite fonts that hold their programs (ISO 32000-1, 9.6.6 and 9.7.4)."""

from __future__ import annotations

from dvipdf.errors import FormatError
from dvipdf.fonts.faces import Face, Type1Face, WritingMode
from dvipdf.fonts.font import Font
from dvipdf.fonts.library import FontLibrary
from dvipdf.fonts.native import NativeFace
from dvipdf.fonts.type1 import Type1Program
from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.glyphs import Outline
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import entries_of, text_of
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.hints import Final
from dvipdf.notices import Notices
from dvipdf.pdfcontent.fonts.content_font import EM_UNITS, ContentFont, OutlineSource, PlacedGlyph
from dvipdf.pdfcontent.fonts.dictionaries import glyph_names, stated_texts
from dvipdf.pdfcontent.fonts.glyph_choice import GlyphNames, TrueTypeEncoding
from dvipdf.pdfcontent.fonts.programs import IndexedProgram
from dvipdf.pdfcontent.fonts.spare import SpareGlyphs

_CODES: Final = 256
_LAST_CID: Final = 0xFFFF
_ABSENT: Final = -1  # in place of a glyph id. Viewers show nothing for it, not even .notdef.
_ROUNDING: Final = 0.002  # em


def _notdef_outline(face: Face, code: int) -> Outline:
    try:
        return face.outline(code)
    except FormatError:  # subsetters seldom take care of this glyph
        return ()


def _face_width(stated: float, own: float) -> float:
    """The width for a glyph in its face. If the PDF file has only rounded it, PDF/A wants the program's."""
    return own if abs(stated - own) < _ROUNDING else stated


def _warn_of_loss(font: ContentFont, notices: Notices) -> None:
    message = f"a PDF figure's font {font.name!a} has damaged glyphs, which are left blank"
    notices.warn("damaged-file", message)


class SimpleGlyphs(OutlineSource):
    """A font with codes of one byte, whose program is Type 1, CFF or TrueType."""

    def __init__(self, font: ContentFont, program: Type1Program | IndexedProgram, notices: Notices) -> None:
        super().__init__(font)
        self._notices = notices
        self._spare = SpareGlyphs(font.name)
        self._lost: set[int] = set()
        texts = stated_texts(font)
        # A TrueType subset may lack the space, which has no outline. Viewers then go by the Unicode map.
        is_truetype = isinstance(program, IndexedProgram) and program.encoding is None
        self._spaces = {code for code in range(_CODES) if is_truetype and texts.get(code, "").isspace()}
        face = self._type1(program) if isinstance(program, Type1Program) else self._indexed(program, texts)
        face.texts.update({code: texts[code] for code in range(_CODES) if code in texts})
        # The widths are found as the glyphs are shown, because a Type 1 glyph has to be run to tell its own.
        face.widths = self._widths = [font.width(code) for code in range(_CODES)]
        self._shown = Font(font.name, face, EM_UNITS)

    def _type1(self, program: Type1Program) -> Face:
        own = GlyphNames(program.font.charstrings)
        names = glyph_names(self._font.entries.get("Encoding"), program.encoding)
        return Type1Face(self._font.name, [], list(map(own.own_name, names)), program)

    def _indexed(self, embedded: IndexedProgram, texts: dict[int, str]) -> Face:
        if embedded.names is not None and embedded.encoding is not None:
            names = glyph_names(self._font.entries.get("Encoding"), embedded.encoding)
            own, ids = GlyphNames(embedded.names), {name: at for at, name in enumerate(embedded.names)}
            glyph_ids, are_names_true = [ids.get(own.own_name(name), 0) for name in names], True
            if embedded.cmap:  # an OpenType font's names may be mere numbers
                by_cmap = TrueTypeEncoding(self._font, embedded)
                glyph_ids = [found or by_cmap.glyph_id(code, "") for code, found in enumerate(glyph_ids)]
        else:
            encoding = TrueTypeEncoding(self._font, embedded)
            glyph_ids = [encoding.glyph_id(code, texts.get(code, "")) for code in range(_CODES)]
            names, are_names_true = encoding.names, "Encoding" in self._font.entries
        self._lost = {code for code, glyph_id in enumerate(glyph_ids) if glyph_id in embedded.lost}
        face = NativeFace(embedded.program, [], glyph_ids)
        if are_names_true:
            face.texts = {code: glyph_text(name, self._font.name) for code, name in enumerate(names)}
        return face

    def glyph(self, code: bytes) -> PlacedGlyph:
        face, number = self._shown.face, code[0]
        own = face.own_width(number) or 0.0
        width = self._font.width(number) if self._font.widths else own
        if not face.has_glyph(number):
            outline = () if number in self._spaces else _notdef_outline(face, number)
            return self._spare.glyph(outline, width, face.text(number))
        if number in self._lost and not face.text(number).isspace():
            _warn_of_loss(self._font, self._notices)
        self._widths[number] = _face_width(width, own)
        self._shown.widths[number] = round(self._widths[number] * EM_UNITS)
        return PlacedGlyph(self._shown, number, width)


class CompositeGlyphs(OutlineSource):
    """A Type 0 font. The codes of its face are its CIDs, except that a real glyph at CID 0 is moved."""

    def __init__(self, font: ContentFont, embedded: IndexedProgram, library: FontLibrary) -> None:
        super().__init__(font)
        self._notices = library.notices
        self._lost = embedded.lost
        self._spare = SpareGlyphs(font.name)
        self._texts = stated_texts(font)
        self._collection = library.cid_loader.collection(ordering_of(font))
        glyph_ids = self._glyph_ids = _glyph_ids(font, embedded)
        if len(glyph_ids) <= _LAST_CID:
            glyph_ids.append(_ABSENT)
        # matplotlib has a real glyph at CID 0, which the writers and PDF/A keep for .notdef.
        spare = next((cid for cid, glyph_id in enumerate(glyph_ids) if glyph_id <= 0), _LAST_CID)
        glyph_ids[0], glyph_ids[spare], self._code_of_zero = glyph_ids[spare], glyph_ids[0], spare
        face = self._face = NativeFace(embedded.program, [], glyph_ids)
        face.code_bytes, face.writing_mode = 2, WritingMode(font.cmap.is_vertical)
        face.widths = [
            _face_width(font.width(self._swapped(code)), face.own_width(code))
            for code in range(len(glyph_ids))
        ]
        self._shown = Font(font.name, face, EM_UNITS)

    def _swapped(self, number: int) -> int:
        """The face's code for a CID, or the CID for a code."""
        return 0 if number == self._code_of_zero else number or self._code_of_zero

    def glyph(self, code: bytes) -> PlacedGlyph:
        font, face, cid = self._font, self._face, self._font.cid(code)
        own, width, shift = self._swapped(cid), font.width(cid), (0.0, 0.0)
        text = self._texts.get(int.from_bytes(code)) or (
            self._collection.text(cid) if self._collection else ""
        )
        if face.writing_mode == WritingMode.VERTICAL:
            # The face turns a glyph about the program's origin, which need not be the font's.
            (x, y), (_, own_x, own_y) = font.origin(cid), face.program.vertical_metrics(face.glyph_id(own))
            shift = (round(y - own_y, 3), round(own_x - x, 3))
        if not face.has_glyph(own):
            is_absent = own >= len(self._glyph_ids) or self._glyph_ids[own] == _ABSENT
            outline = () if is_absent else _notdef_outline(face, own)
            return self._spare.glyph(outline, width, text)._replace(shift=shift)
        if face.glyph_id(own) in self._lost and not text.isspace():
            _warn_of_loss(font, self._notices)
        if text:
            face.texts.setdefault(own, text)
        return PlacedGlyph(self._shown, own, width, shift)


def ordering_of(font: ContentFont) -> str:
    """The character collection of a composite font, such as Japan1. It may be "" or Identity."""
    own = text_of(entries_of(font.descendant.get("CIDSystemInfo")).get("Ordering")).strip("\0")
    return font.cmap.ordering if own in ("", "Identity") else own


def _glyph_ids(font: ContentFont, embedded: IndexedProgram) -> list[int]:
    """The glyph id of each CID, from 0 to the last one that has a glyph (ISO 32000-1, 9.7.4.2)."""
    count, table = len(embedded.program.info.advances), data_of(font.descendant.get("CIDToGIDMap"))
    is_cid_keyed = embedded.names is not None and embedded.encoding is None
    if len(table) > 1 and not (is_cid_keyed and font.descendant.get("Subtype") == "CIDFontType0"):
        listed = [
            int.from_bytes(table[at : at + 2]) for at in range(0, min(len(table), 2 * _LAST_CID + 2), 2)
        ]
        return [glyph_id if glyph_id < count else _ABSENT for glyph_id in listed]
    if not is_cid_keyed:
        return list(range(count))
    names = enumerate(embedded.names or [NOTDEF])
    ids = {int(name[3:]): glyph_id for glyph_id, name in names if name[3:].isdecimal()}
    return [ids.get(cid, _ABSENT if cid else 0) for cid in range(min(max(ids, default=0), _LAST_CID) + 1)]
