"""The labelled frame that is drawn in place of a figure that is missing, damaged or left out of a draft."""

from __future__ import annotations

import math

from dvipdf.fonts.library import FontLibrary
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import Box, Matrix, apply
from dvipdf.graphics.path import rectangle
from dvipdf.graphics.state import GraphicsState, Surface
from dvipdf.hints import Final

_LINE_WIDTH: Final = 0.4
_LABEL_FONT: Final = "cmtt10"
_LABEL_POINTS: Final = 10.0
_LABEL_SCALE: Final = 0.8
_LONGEST_LABEL: Final = 80
_PADDING: Final = 3.0


def paint_frame(surface: Surface, fonts: FontLibrary, box: Box, matrix: Matrix, label: str) -> None:
    state = GraphicsState()
    state.clip = surface.state.clip
    state.line_width = _LINE_WIDTH
    surface.painter.stroke(rectangle(box).transformed(matrix), state)
    if label:
        _paint_label(surface, fonts, box, matrix, label, state)


def _paint_label(
    surface: Surface, fonts: FontLibrary, box: Box, matrix: Matrix, label: str, state: GraphicsState
) -> None:
    """Set the label halfway up the frame and along it, as large as fits, whatever the figure's scale."""
    left, bottom, right, top = box
    x, y = apply(matrix, left, (bottom + top) / 2)
    end_x, end_y = apply(matrix, right, (bottom + top) / 2)
    width = math.hypot(end_x - x, end_y - y)
    height = math.hypot(matrix[2], matrix[3]) * abs(top - bottom)
    font = fonts.tex_font(_LABEL_FONT, _LABEL_POINTS)
    if font is None or width <= 2 * _PADDING or height <= 0.0:
        return
    codes = bytes(ord(letter) if " " <= letter <= "~" else ord("?") for letter in label[-_LONGEST_LABEL:])
    # The font has a visible glyph at the code of the space, so spaces become gaps.
    words, space = codes.split(b" "), font.widths[ord("x")]
    length = sum(font.widths[code] for word in words for code in word) + space * (len(words) - 1)
    if length <= 0:
        return
    em = min(_LABEL_SCALE * _LABEL_POINTS, height, (width - 2 * _PADDING) * font.size / length)
    cosine, sine, scale = (end_x - x) / width, (end_y - y) / width, em / font.size
    start_x, start_y = apply((cosine, sine, -sine, cosine, x, y), _PADDING, -em / 4)
    placed = (scale * cosine, scale * sine, scale * sine, -scale * cosine, start_x, start_y)
    run = GlyphRun(font, 0, 0, words, [0] + [space] * (len(words) - 1), length)
    surface.painter.glyphs(run, placed, state)
