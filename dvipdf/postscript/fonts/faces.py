"""The document's own fonts as PostScript fonts, and the outlines of any face."""

from __future__ import annotations

from dvipdf.fonts.faces import Face
from dvipdf.fonts.font import Font
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.graphics.drawing import Drawing, drawings_of
from dvipdf.graphics.matrix import Matrix, multiply, scaling
from dvipdf.graphics.operations import FillPath, PaintGlyphs, StrokePath
from dvipdf.graphics.path import Path, from_outline
from dvipdf.hints import Final, final
from dvipdf.notices import excerpt
from dvipdf.postscript.fonts.glyphs import (
    NO_CODE,
    PostScriptGlyph,
    PostScriptGlyphSource,
    blank_glyph,
    missing,
)
from dvipdf.postscript.fonts.procedures import code_of
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Dict

_PLACEMENT: Final = scaling(1000.0, 1000.0)


@final
class FaceSource(PostScriptGlyphSource):
    """The glyphs of one of the DVI file's fonts, in a glyph space of 1000 units to the em."""

    def __init__(self, font: Font) -> None:
        self._font = font
        self.code_bytes = font.face.code_bytes

    def glyph(self, vm: Interpreter, font: Dict, key: str | int, code: int) -> PostScriptGlyph:
        own, names = self._font, self._font.face.glyph_names
        if code == NO_CODE:
            code = code_of(font, key)
        elif names and names[code] != key and key in names:  # a copy of the font was encoded anew
            code = names.index(key)
        if code >= len(own.widths) or not own.size:
            return blank_glyph().in_place_of(missing(own.name, f"number {code}"))
        glyph = PostScriptGlyph(own, code, _PLACEMENT, 1000.0 * own.widths[code] / own.size, 0.0)
        if names and key not in (names[code], NOTDEF, "space"):
            glyph.fault = missing(own.name, str(key))._replace(
                message=f"PostScript code encodes the glyph {excerpt(str(key).encode())} into TeX's font "
                f"{own.name}, which lacks it; the font's own character {code} is shown"
            )
        return glyph


def glyph_path(face: Face, code: int, matrix: Matrix) -> Path:
    """The outline of a glyph, which is empty for a bitmap. `matrix` transforms from a space whose em is 1."""
    matrix = multiply((face.extend, 0.0, face.slant, 1.0, 0.0, 0.0), matrix)
    if (drawing := drawings_of(face).get(code)) is not None:
        return drawing_path(drawing, matrix)
    return from_outline(face.outline(code) if face.has_outlines else ()).transformed(matrix)


def drawing_path(drawing: Drawing, matrix: Matrix) -> Path:
    """The outline of all that a glyph procedure filled, stroked or showed.

    `matrix` is as for `glyph_path`.
    """
    matrix = multiply(scaling(0.001, 0.001), matrix)
    path = Path()
    for operation in drawing:
        if isinstance(operation, (FillPath, StrokePath)):
            path.extend(operation.path.transformed(matrix))
        elif isinstance(operation, PaintGlyphs):
            run = operation.run
            size = float(run.font.size)
            for code, h in run.glyphs():
                place = multiply((size, 0.0, 0.0, -size, float(h), float(run.v)), operation.matrix)
                path.extend(glyph_path(run.font.face, code, multiply(place, matrix)))
    return path
