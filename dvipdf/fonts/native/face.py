"""Faces whose glyphs come from a TrueType or OpenType font."""

from __future__ import annotations

from collections.abc import Sequence

from dvipdf.fonts.faces import Face, WritingMode
from dvipdf.fonts.native.program import LARGEST_FONT_MEGABYTES, NativeProgram
from dvipdf.fonts.type1 import load_type1
from dvipdf.formats.glyphs import Outline, transform_outline
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.texmf.cache import Cache
from dvipdf.texmf.gate import AdmittedPath, read_admitted

if TYPE_CHECKING:
    from dvipdf.fonts.native.colors import ColorGlyph

_TYPE1_SIGNATURES: Final = (b"%!", b"\x80\x01")


class NativeFace(Face):
    """A TrueType or OpenType face. Its codes are two-byte glyph ids, or they index `glyph_ids`.

    The glyphs of a vertical face lie on their side, so that its text too advances to the right.
    """

    program: NativeProgram

    def __init__(
        self, program: NativeProgram, widths: Sequence[float], glyph_ids: Sequence[int] | None = None
    ) -> None:
        super().__init__(program.info.name, widths)
        self.program = program
        self.glyph_ids = glyph_ids
        self.code_bytes = 2 if glyph_ids is None else 1
        self._variants: dict[tuple[float, float, float, bool], NativeFace] = {}

    def glyph_id(self, code: int) -> int:
        """The glyph id for a code, or 0 (.notdef) if the font has no such glyph."""
        if self.glyph_ids is not None:
            code = self.glyph_ids[code] if code < len(self.glyph_ids) else 0
        return code if 0 <= code < len(self.program.info.advances) else 0

    def has_glyph(self, code: int) -> bool:
        return self.glyph_id(code) != 0

    def text(self, code: int) -> str:
        return self.texts.get(code) or self.program.texts.get(self.glyph_id(code), "")

    def outline(self, code: int) -> Outline:
        glyph_id = self.glyph_id(code)
        outline = self.program.outline(glyph_id)
        if self.writing_mode == WritingMode.HORIZONTAL:
            return outline
        _, x, y = self.program.vertical_metrics(glyph_id)
        return transform_outline(outline, 0.0, 1.0, -1.0, 0.0, y, -x)

    def color_glyph(self, code: int) -> ColorGlyph | None:
        return self.program.color_glyph(self.glyph_id(code))

    def line_extent(self, size: int) -> tuple[float, float]:
        scale = size / self.program.info.units_per_em
        return (scale * self.program.info.ascent, scale * abs(self.program.info.descent))

    def own_width(self, code: int) -> float:
        return self.own_advance(self.glyph_id(code))

    def own_advance(self, glyph_id: int) -> float:
        """The advance in em that the font gives a glyph in this face's writing mode."""
        if self.writing_mode == WritingMode.VERTICAL:
            return self.program.vertical_metrics(glyph_id)[0]
        return self.program.info.advances[glyph_id] / self.program.info.units_per_em

    def variant(
        self, slant: float = 0.0, extend: float = 1.0, embolden: float = 0.0, vertical: bool = False
    ) -> NativeFace:
        """This face slanted, extended, emboldened or vertical. Equal requests give the same face."""
        key = (slant, extend, embolden, vertical)
        if key == (self.slant, self.extend, self.embolden, bool(self.writing_mode)):
            return self
        if key not in self._variants:
            widths = [width * extend / self.extend for width in self.widths]
            face = NativeFace(self.program, widths, self.glyph_ids)
            face.slant, face.extend, face.embolden = slant, extend, embolden
            face.texts, face.writing_mode = self.texts, WritingMode(vertical)
            if face.writing_mode != self.writing_mode:
                face.widths = [extend * face.own_width(code) for code in range(len(widths))]
            self._variants[key] = face
        return self._variants[key]


def load_native_face(path: AdmittedPath, index: int, cache: Cache) -> NativeFace:
    """The face of a font file, by glyph id. `index` picks a font of a collection. Raises FormatError."""
    data = read_admitted(path, LARGEST_FONT_MEGABYTES)
    if data.startswith(_TYPE1_SIGNATURES):
        data = cache.load("opentype", [path], lambda: _converted_type1(path))
    program = NativeProgram(data, path, index, cache)
    return NativeFace(program, program.widths())


def _converted_type1(path: AdmittedPath) -> bytes:
    from dvipdf.fonts.native.wrappers import opentype_of_type1

    return opentype_of_type1(load_type1(path, Cache(None)))


def face_from_bytes(data: bytes, name: str, index: int = 0) -> NativeFace:
    """The face of a font in memory, by glyph id, such as the joined sfnts strings of a Type 42 font."""
    program = NativeProgram(data, name, index, None)
    return NativeFace(program, program.widths())
