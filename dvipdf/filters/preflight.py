"""Finds what a print shop would reject, while it measures the ink."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Final, NamedTuple

from dvipdf.filters.bounds import Bounds
from dvipdf.fonts.faces import BitmapFace, Type1Face
from dvipdf.graphics.device import NullDevice
from dvipdf.graphics.document_data import Sheet
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import IDENTITY, Matrix, multiply
from dvipdf.graphics.path import Path
from dvipdf.graphics.patterns import TilingPattern
from dvipdf.graphics.state import GraphicsState

_SLACK: Final = 0.995  # a value that was meant to be the threshold is rounded on its way here
_BIG_POINTS_A_POINT: Final = 72 / 72.27
_MOST_DRAWINGS_A_PAGE: Final = 10_000


class Thresholds(NamedTuple):
    line_width: float  # big points
    image_resolution: int
    bitmap_font_resolution: int
    bleed: float


class Preflight(NullDevice):
    """`fault` gets the kind of each fault and its description."""

    def __init__(self, thresholds: Thresholds, fault: Callable[[str, str], None]) -> None:
        self._thresholds = thresholds
        self._fault = fault
        self._outer: Matrix = IDENTITY
        self._seen: set[tuple[Drawing, float, float]] = set()

    def begin_page(self, sheet: Sheet) -> None:
        self._seen.clear()

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        font = run.font
        if isinstance(font.face, BitmapFace):
            em = font.size * self._lengths(matrix)[0]
            least = self._thresholds.bitmap_font_resolution
            if font.face.pixels_per_em[0] * 72 < least * em * _SLACK:
                dpi = font.face.pixels_per_em[0] * 72 / em
                self._fault(
                    font.name, f"the bitmap font {font.name} has a low resolution: {dpi:.0f} dpi, not {least}"
                )
        elif isinstance(font.face, Type1Face) and font.face.program is None:
            self._fault(font.name, f"the font {font.face.name} is not embedded")

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        across, up = self._lengths(matrix)
        self._check_line("rule", min(rule.width * across, rule.height * up))

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        if isinstance(state.fill.pattern, TilingPattern):
            self.form(state.fill.pattern.cell, state.fill.pattern.matrix, state)

    def stroke(self, path: Path, state: GraphicsState) -> None:
        if len(path.steps) > 1:
            self._check_line("line", abs(state.line_width) * min(self._lengths(state.ctm)))

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        across, up = self._lengths(matrix)
        # An image of one row or column is a tint or a gradient, drawn as large as it is meant.
        if min(across, up) > 0.0 and min(image.width, image.height) > 1:
            dpi, least = min(image.width / across, image.height / up) * 72, self._thresholds.image_resolution
            if dpi < least * _SLACK:
                size = f"{image.width} x {image.height} pixels"
                self._fault(size, f"an image of {size} has a low resolution: {dpi:.0f} dpi, not {least}")

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        across, up = self._lengths(matrix)
        key = (drawing, round(across, 4), round(up, 4))
        if key not in self._seen and len(self._seen) < _MOST_DRAWINGS_A_PAGE and drawing.operations:
            self._seen.add(key)
            outer, self._outer = self._outer, multiply(matrix, self._outer)
            drawing.replay(self)
            self._outer = outer

    def check_ink(self, bounds: Bounds, sheet: Sheet) -> None:
        if bounds.box is not None:
            left, bottom, right, top = bounds.box
            beyond = max(-left, -bottom, right - sheet.width, top - sheet.height) - self._thresholds.bleed
            if beyond > 0.05:
                self._fault("ink", f"ink lies {beyond * 25.4 / 72:.1f} mm outside the trim and its bleed")

    def _lengths(self, matrix: Matrix) -> tuple[float, float]:
        a, b, c, d, _, _ = multiply(matrix, self._outer)
        return math.hypot(a, b), math.hypot(c, d)

    def _check_line(self, what: str, width: float) -> None:
        least = self._thresholds.line_width
        if width < least * _SLACK:
            found, wanted = width / _BIG_POINTS_A_POINT, least / _BIG_POINTS_A_POINT
            self._fault(
                what, f"a {what} is too thin: {found:.3f} pt, under the minimum width of {wanted:.3g} pt"
            )
