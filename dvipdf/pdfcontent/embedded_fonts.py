"""The readers of font programs that are embedded in PDF (ISO 32000-1, 9.9), and of Type 3 fonts."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Sequence
from typing import Final

from dvipdf.errors import DvipdfError, FormatError, reraise_at_memory_limit
from dvipdf.fonts.faces import ContourFace, Face, Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.native import NativeFace
from dvipdf.fonts.native.encoding import encode_glyphs
from dvipdf.fonts.native.program import NativeProgram
from dvipdf.fonts.type1 import Type1Program
from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.glyphs import Outline, transform_outline
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.unicode_map import read_unicode_map
from dvipdf.formats.pdf.values import entries_of, items_of, numbers_of
from dvipdf.formats.type1.encodings import NOTDEF, STANDARD_ENCODING
from dvipdf.formats.type1.reader import decode_type1
from dvipdf.graphics.drawing import Drawing, DrawnFace
from dvipdf.graphics.matrix import Matrix, multiply, scaling
from dvipdf.notices import Notices
from dvipdf.pdfcontent.text_fonts import EM_UNITS, TextFont, glyph_names

_SYMBOLIC: Final = 4
_WIDE_BOX: Final = (-32767, -32767, 32767, 32767)


def embedded_font(font: TextFont, draw: Callable[[Stream], Drawing], notices: Notices) -> Font:
    """The font with its glyphs. If they cannot be read, it is blank and a warning says so.

    `draw` interprets a form, and is used for the glyphs of a Type 3 font.
    """
    entries = entries_of(font.definition)
    name = str(entries.get("BaseFont", "Type3")).rpartition("+")[2]
    widths = [font.widths.get(code, font.missing_width) for code in range(256**font.code_bytes)]
    try:
        if entries.get("Subtype") == "Type3":
            face: Face = _drawn_face(name, entries, widths, draw)
        elif font.code_bytes == 2:
            face = _composite_face(name, entries, widths)
        else:
            face = _simple_face(name, entries, widths, notices)
        if isinstance(face, _CompactFace):
            face = face.native() or face
        face.texts = {**face.texts, **_own_texts(entries.get("ToUnicode"))}
    except DvipdfError as error:
        message = f"a PDF figure's text in {name!a} is left out ({error}); write PDF to keep it"
        notices.warn("unsupported", message)
        face = ContourFace(name, widths, {})
        face.code_bytes = font.code_bytes
    return Font(name, face, EM_UNITS, [round(width * EM_UNITS) for width in widths])


def _own_texts(unicode_map: Value) -> dict[int, str]:
    """What the font's ToUnicode map says. A damaged one says nothing, and the glyphs are still drawn."""
    try:
        return read_unicode_map(data_of(unicode_map))
    except DvipdfError:
        return {}


def _texts(names: Sequence[str]) -> dict[int, str]:
    return {code: glyph_text(name) for code, name in enumerate(names)}


def _simple_face(name: str, entries: Dictionary, widths: list[float], notices: Notices) -> Face:
    """The face of a font with one-byte codes, whose program is CFF, TrueType, Type 1 or absent."""
    descriptor, encoding = entries_of(entries.get("FontDescriptor")), entries.get("Encoding")
    data = data_of(descriptor.get("FontFile2") or descriptor.get("FontFile3"))
    if data.startswith(b"\1"):
        compact = _CompactFace(name, widths, data)
        compact.names = glyph_names(encoding, compact.own_encoding())
        compact.texts = _texts(compact.names)
        return compact
    if data:
        native = NativeProgram(data, name, 0, None)
        flags = descriptor.get("Flags")
        is_symbolic = encoding is None or (isinstance(flags, int) and flags & _SYMBOLIC)
        glyph_ids, texts = encode_glyphs(
            native, None if is_symbolic else glyph_names(encoding, STANDARD_ENCODING)
        )
        face = NativeFace(native, widths, glyph_ids)
        face.texts = texts
        return face
    if "FontFile" in descriptor:
        program = Type1Program(decode_type1(data_of(descriptor["FontFile"]), name), name)
        return Type1Face(name, widths, glyph_names(encoding, program.encoding), program)
    notices.warn("missing-font", f"a PDF figure needs the font {name!a}, which is left to the printer")
    return Type1Face(name, widths, glyph_names(encoding, STANDARD_ENCODING), None)


def _composite_face(name: str, entries: Dictionary, widths: list[float]) -> Face:
    """The face of a Type 0 font (ISO 32000-1, 9.7)."""
    if entries.get("Encoding") != "Identity-H":
        raise FormatError(name, None, "its encoding is not Identity-H")
    descendant = entries_of(items_of(entries.get("DescendantFonts"))[0])
    descriptor = entries_of(descendant.get("FontDescriptor"))
    data = data_of(descriptor.get("FontFile2") or descriptor.get("FontFile3"))
    face: Face
    if data.startswith(b"\1"):
        face = _CompactFace(name, widths, data)
    else:
        table = data_of(descendant.get("CIDToGIDMap"))
        glyph_ids = [int.from_bytes(table[at : at + 2], "big") for at in range(0, len(table), 2)]
        face = NativeFace(NativeProgram(data, name, 0, None), widths, glyph_ids or None)
    face.code_bytes = 2
    return face


def _drawn_face(
    name: str, entries: Dictionary, widths: list[float], draw: Callable[[Stream], Drawing]
) -> Face:
    """The face of a Type 3 font, whose glyphs are content streams (ISO 32000-1, 9.6.5)."""
    names = glyph_names(entries.get("Encoding"), [NOTDEF] * 256)
    procedures = entries_of(entries.get("CharProcs"))
    matrix = [1000 * value for value in numbers_of(entries.get("FontMatrix"))]
    form: Dictionary = {"BBox": list(_WIDE_BOX), "Matrix": matrix, "Resources": entries.get("Resources")}
    glyphs = {}
    for code, glyph_name in enumerate(names):
        if content := data_of(procedures.get(glyph_name)):
            # Readers also draw a glyph that lacks its opening d0 or d1.
            metrics = re.match(rb"(?:[-+.\d\s]|%[^\r\n]*+)*+d([01])", content)
            glyph = glyphs[code] = draw(Stream(form, content[metrics.end() if metrics else 0 :]))
            glyph.colored, glyph.box = metrics is None or metrics[1] == b"0", None
    face = DrawnFace(name, widths, glyphs)
    face.texts = _texts(names)
    return face


class _CompactFace(Face):
    """The face of a bare CFF font. If `names` is None, its codes are CIDs."""

    def __init__(self, name: str, widths: list[float], data: bytes) -> None:
        from fontTools.cffLib import CFFFontSet

        super().__init__(name, widths)
        self.names: Sequence[str] | None = None
        self._data = data
        try:
            fonts = CFFFontSet()
            fonts.decompile(io.BytesIO(data), None)
            self._top = top = fonts[0]
            self._order: list[str] = top.charset
            self._encoding = STANDARD_ENCODING if hasattr(top, "ROS") else top.Encoding
        except Exception as error:  # fontTools meets damage with whatever Python happens to raise
            reraise_at_memory_limit(error)
            raise FormatError(name, None, f"cannot read the CFF data ({type(error).__name__})") from None

    def own_encoding(self) -> Sequence[str]:
        return STANDARD_ENCODING if isinstance(self._encoding, str) else self._encoding

    def native(self) -> NativeFace | None:
        """The same face in the form that PDF output embeds, unless it is damaged or has an unusual matrix."""
        from dvipdf.fonts.native.from_cff import opentype_of_cff

        try:
            if any(self._matrix(glyph) != scaling(0.001, 0.001) for glyph in self._order):
                return None
            program = NativeProgram(
                opentype_of_cff(self._data, self._top, 1000, self.name), self.name, 0, None
            )
        except Exception as error:  # the damage is reported when the outlines are drawn
            reraise_at_memory_limit(error)
            return None
        ids = {glyph: glyph_id for glyph_id, glyph in enumerate(self._order)}
        face = NativeFace(
            program, self.widths, [ids.get(self._glyph(code), 0) for code in range(len(self.widths))]
        )
        face.code_bytes, face.texts = self.code_bytes, dict(self.texts)
        return face

    def _glyph(self, code: int) -> str:
        if self.names is not None:
            return self.names[code]
        if "ROS" in self._top.rawDict:
            return f"cid{code:05d}"
        return self._order[code] if code < len(self._order) else NOTDEF

    def outline(self, code: int) -> Outline:
        from dvipdf.fonts.native.outlines import draw_outline

        top, glyph = self._top, self._glyph(code)
        try:
            shown = glyph if glyph in top.CharStrings else NOTDEF  # as a reader of the PDF file shows it
            return transform_outline(draw_outline(top.CharStrings, shown, 1.0), *self._matrix(shown))
        except Exception as error:
            reraise_at_memory_limit(error)
            raise FormatError(self.name, None, f"cannot read the CFF data ({type(error).__name__})") from None

    def _matrix(self, glyph: str) -> Matrix:
        """The matrix from a glyph's units to the em. Each subfont of a CID-keyed font may have its own."""
        top = self._top
        whole: Matrix = tuple(top.FontMatrix)
        if not hasattr(top, "ROS"):
            return whole
        part = top.FDArray[top.CharStrings.getItemAndSelector(glyph)[1] or 0].rawDict.get("FontMatrix")
        if part is None:
            return scaling(0.001, 0.001) if whole[0] == 1 else whole
        return multiply(tuple(part), whole) if "FontMatrix" in top.rawDict else tuple(part)
