"""The glyphs of Type 3 fonts, which are content streams (ISO 32000-1, 9.6.5)."""

from __future__ import annotations

import math
import re

from dvipdf.fonts.font import Font
from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.pdf.objects import Dictionary, Stream
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import entries_of, numbers_of
from dvipdf.formats.type1.encodings import STANDARD_ENCODING
from dvipdf.graphics.color import GRAY, Color
from dvipdf.graphics.drawing import UNDECLARED_GLYPH_BOX, Drawing, DrawnFace
from dvipdf.graphics.matrix import IDENTITY, Box, transform_box, union
from dvipdf.graphics.operations import FillPath, PaintImage, StrokePath
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.pdfcontent.fonts.content_font import EM_UNITS, ContentFont, GlyphSource, PlacedGlyph
from dvipdf.pdfcontent.fonts.dictionaries import font_matrix, glyph_names, stated_texts
from dvipdf.pdfcontent.scopes import Scope
from dvipdf.pdfcontent.templates import is_inherited

if TYPE_CHECKING:
    from dvipdf.pdfcontent.resource_cache import ResourceCache

_UNSEEN: Final = Color(GRAY, (1e-9,))  # what a stencil is recorded in
_METRICS: Final = re.compile(rb"(?:[-+.\d\s]|%[^\r\n]*+)*+d([01])")


class DrawnGlyphs(GlyphSource):
    """A Type 3 font. A glyph that sets some of its colours and inherits others has a face for each colour."""

    def __init__(self, font: ContentFont, resources: ResourceCache) -> None:
        self._font = font
        self._resources = resources
        self._names = glyph_names(font.entries.get("Encoding"), STANDARD_ENCODING)
        self._procedures = entries_of(font.entries.get("CharProcs"))
        stated = stated_texts(font)
        self._texts = {code: stated.get(code) or glyph_text(name) for code, name in enumerate(self._names)}
        self._em = _true_em(font)
        matrix = [1000 * value / self._em for value in font_matrix(font.entries.get("FontMatrix"))]
        self._opening = b"%.9f %.9f %.9f %.9f %.9f %.9f cm\n" % tuple(matrix)
        self._form: Dictionary = {
            "BBox": list(UNDECLARED_GLYPH_BOX),
            "Resources": font.entries.get("Resources"),
        }
        self._streams: dict[int, tuple[Stream, bool]] = {}
        self._drawings: dict[int, Drawing] = {}
        self._fonts: dict[object, tuple[Font, dict[int, Drawing]]] = {}

    def placed(self, codes: list[bytes], color: Color, scope: Scope) -> list[PlacedGlyph]:
        return [self._glyph(code[0], color, scope) for code in codes]

    def _glyph(self, code: int, color: Color, scope: Scope) -> PlacedGlyph:
        drawing = shown = self._drawings.get(code) or self._draw(code, scope)
        # A pattern, or a colour that is not yet known, cannot be put into the glyph. It serves as a stencil.
        is_stencil = color.pattern is not None or is_inherited(color)
        if drawing.colored:
            shown = self._in_color(drawing, color := _UNSEEN if is_stencil else color)
            shown.colored = shown is drawing or not is_stencil
        key = None if shown is drawing else (color.space, color.values)
        if key not in self._fonts:
            widths = [self._font.width(each) / self._em for each in range(256)]
            face = DrawnFace(self._font.name, widths, {})
            face.texts = self._texts
            self._fonts[key] = (Font(self._font.name, face, round(EM_UNITS * self._em)), face.glyphs)
        font, glyphs = self._fonts[key]
        glyphs.setdefault(code, shown)
        return PlacedGlyph(font, code, self._font.width(code))

    def _draw(self, code: int, scope: Scope) -> Drawing:
        """Run a glyph's procedure. A resource that the font lacks is sought in `scope`."""
        if code not in self._streams:  # a glyph that shows itself is then known by its stream
            content = data_of(self._procedures.get(self._names[code]))
            metrics = _METRICS.match(content)  # viewers also draw a glyph that lacks its d0 or d1
            stream = Stream(self._form, self._opening + content[metrics.end() if metrics else 0 :])
            self._streams[code] = (stream, metrics is None or metrics[1] == b"0")
        stream, is_colored = self._streams[code]
        drawing = self._resources.xobject(stream, scope)
        assert isinstance(drawing, Drawing)
        drawing.colored = is_colored and not self._only_inherits(drawing)
        drawing.box = _outsize_box(drawing)
        self._drawings[code] = drawing
        return drawing

    def _in_color(self, glyph: Drawing, color: Color) -> Drawing:
        state = GraphicsState()
        state.line_width = self._resources.scale
        state.set_color(color)
        return self._resources.templates.for_state(glyph, state, IDENTITY)

    def _only_inherits(self, glyph: Drawing) -> bool:
        """Whether a glyph is all paths in the text's colour. It is then uncoloured, although it has d0."""
        return all(
            (isinstance(operation, FillPath) and operation.state.fill is _UNSEEN)
            or (isinstance(operation, StrokePath) and operation.state.stroke is _UNSEEN)
            for operation in self._in_color(glyph, _UNSEEN).without_paths()
        )


def _true_em(font: ContentFont) -> float:
    """The size that the glyphs really have, in the font's em.

    Ghostscript's bitmap fonts take a pixel for their em, and others are far smaller than theirs. The writers
    round and cache glyphs on the assumption that they about fill it.
    """
    box, matrix = numbers_of(font.entries.get("FontBBox")), font_matrix(font.entries.get("FontMatrix"))
    height = abs((box[3] - box[1]) * matrix[3]) if len(box) == 4 else 0.0
    size = max(map(abs, font.widths.values()), default=0.0) or height
    return 1.0 if 0.1 < size < 2.0 or not 1e-4 < size < 1e6 else 2.0 ** round(math.log2(size))


def _outsize_box(glyph: Drawing) -> Box | None:
    """A box around a glyph that reaches past the usual guess. The box that d1 declares is often wrong."""
    box: Box = UNDECLARED_GLYPH_BOX
    for operation in glyph:
        if isinstance(operation, PaintImage):
            box = union(box, transform_box((0.0, 0.0, 1.0, 1.0), operation.matrix))
        elif isinstance(operation, (FillPath, StrokePath)) and (points := operation.path.points):
            xs, ys = points[::2], points[1::2]
            pen = operation.state.line_width * max(map(abs, operation.state.ctm[:4]))
            reach = 2 * pen if isinstance(operation, StrokePath) else 0.0
            box = union(box, (min(xs) - reach, min(ys) - reach, max(xs) + reach, max(ys) + reach))
    return None if box == UNDECLARED_GLYPH_BOX else box
