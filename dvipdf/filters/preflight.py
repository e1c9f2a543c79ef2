"""Finds what a print shop would reject."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Final, NamedTuple

from dvipdf.filters.base import Filter
from dvipdf.fonts.faces import BitmapFace, Type1Face
from dvipdf.graphics.device import Device, Painter
from dvipdf.graphics.document_data import Sheet
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import Box, Matrix, multiply
from dvipdf.graphics.path import Path
from dvipdf.graphics.state import GraphicsState

_SLACK: Final = 0.995  # lets a value pass that rounding has put just below its threshold
_BIG_POINTS_A_POINT: Final = 72 / 72.27
_MOST_DRAWINGS_A_PAGE: Final = 10_000


class Thresholds(NamedTuple):
    """The least line width and resolutions that pass, and how far ink may reach past the trim."""

    line_width: float  # big points
    image_resolution: int
    bitmap_font_resolution: int
    bleed: float


class Preflight(Filter):
    """Checks lines, images and fonts, and calls `fault` with the kind and the description of each fault.

    It looks inside forms and the patterns of fills, but not inside included PDF pages or Type 3 glyphs.
    """

    def __init__(self, device: Device, thresholds: Thresholds, fault: Callable[[str, str], None]) -> None:
        super().__init__(device)
        self._thresholds = thresholds
        self._fault = fault
        self._seen: set[tuple[Drawing, float, float]] = set()

    def begin_page(self, sheet: Sheet) -> None:
        super().begin_page(sheet)
        self._seen.clear()

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        super().glyphs(run, matrix, state)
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
        super().rule(rule, matrix, state)
        across, up = self._lengths(matrix)
        self._check_line("rule", min(rule.width * across, rule.height * up))

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        super().fill(path, even_odd, state)
        self.look_inside_pattern(state.fill)

    def stroke(self, path: Path, state: GraphicsState) -> None:
        super().stroke(path, state)
        if len(path.steps) > 1:
            self._check_line("line", abs(state.line_width) * min(self._lengths(state.ctm)))

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        super().image(image, matrix, state)
        across, up = self._lengths(matrix)
        # An image of one row or column is a tint or a gradient, drawn as large as it is meant.
        if min(across, up) > 0.0 and min(image.width, image.height) > 1:
            dpi, least = min(image.width / across, image.height / up) * 72, self._thresholds.image_resolution
            if dpi < least * _SLACK:
                size = f"{image.width} x {image.height} pixels"
                self._fault(size, f"an image of {size} has a low resolution: {dpi:.0f} dpi, not {least}")

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        super().form(drawing, matrix, state)
        self.look_inside(drawing, matrix)

    def look_inside(self, drawing: Drawing, matrix: Matrix, result: Painter | None = None) -> None:
        """Check a drawing only once on a page for each scale at which it is painted."""
        across, up = self._lengths(matrix)
        key = (drawing, round(across, 4), round(up, 4))
        if key not in self._seen and len(self._seen) < _MOST_DRAWINGS_A_PAGE and drawing.operations:
            self._seen.add(key)
            super().look_inside(drawing, matrix, result)

    def check_ink(self, ink: Box | None, sheet: Sheet) -> None:
        """Report ink that lies beyond the sheet's bleed."""
        if ink is not None:
            left, bottom, right, top = ink
            beyond = max(-left, -bottom, right - sheet.width, top - sheet.height) - self._thresholds.bleed
            if beyond > 0.05:
                self._fault("ink", f"ink lies {beyond * 25.4 / 72:.1f} mm outside the trim and its bleed")

    def _lengths(self, matrix: Matrix) -> tuple[float, float]:
        """How long the two unit vectors of `matrix` are on the page."""
        a, b, c, d, _, _ = multiply(matrix, self.to_page)
        return math.hypot(a, b), math.hypot(c, d)

    def _check_line(self, what: str, width: float) -> None:
        least = self._thresholds.line_width
        if width < least * _SLACK:
            found, wanted = width / _BIG_POINTS_A_POINT, least / _BIG_POINTS_A_POINT
            self._fault(
                what, f"a {what} is too thin: {found:.3f} pt, under the minimum width of {wanted:.3g} pt"
            )
