"""The pixel registers hh and vv of the DVI Driver Standard, section 2.6.2."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import math
from typing import NamedTuple

from dvipdf.fonts.tex_font import TexFont
from dvipdf.graphics.direction import turned_point


class PixelGrid(NamedTuple):
    """The pixels that positions are rounded to, and how far they may drift from the exact ones."""

    across: float  # pixels a DVI unit
    down: float
    max_drift: int
    bitmaps_only: bool  # outline fonts keep their exact places


def standard_drift(resolution: float) -> int:
    """The standard's max_drift, in pixels, for a resolution in dots per inch."""
    return 2 if resolution >= 200 else 1 if resolution >= 100 else 0


def pixel_round(pixels: float) -> int:
    return int(pixels + 0.5) if pixels >= 0.0 else int(pixels - 0.5)


class PixelPosition:
    """The current position in pixels. Each move also takes the exact position that it leads to."""

    def __init__(self, grid: PixelGrid) -> None:
        self.hh = 0
        self.vv = 0
        self._grid = grid
        self._stack: list[tuple[int, int, PixelGrid]] = []

    def applies_to(self, font: TexFont | None) -> bool:
        if not self._grid.bitmaps_only:
            return True
        return font is not None and font.real is not None and font.real.face.pixels_per_em is not None

    def place(self) -> tuple[int, int]:
        """The current pixel, in DVI units."""
        return pixel_round(self.hh / self._grid.across), pixel_round(self.vv / self._grid.down)

    def rule_size(self, width: int, height: int) -> tuple[int, int]:
        across, down = self._grid.across, self._grid.down
        return pixel_round(_ceiling(width * across) / across), pixel_round(_ceiling(height * down) / down)

    def push(self) -> None:
        self._stack.append((self.hh, self.vv, self._grid))

    def pop(self) -> None:
        self.hh, self.vv, self._grid = self._stack.pop()

    def turn(self, turns: int) -> None:
        """Change to new axes, from which the present ones are turned clockwise by `turns` quarters."""
        self.hh, self.vv = turned_point(self.hh, self.vv, turns)
        if turns & 1:
            grid = self._grid
            self._grid = PixelGrid(grid.down, grid.across, grid.max_drift, grid.bitmaps_only)

    def pass_character(self, font: TexFont, code: int, width: int, h: int) -> None:
        escapement = width * self._grid.across
        face = None if font.real is None else font.real.face
        if face is not None and face.pixels_per_em is not None and (glyph := face.bitmap(code)) is not None:
            # A font at another resolution is scaled, and its escapements with it.
            escapement = glyph.dx * font.size * self._grid.across / face.pixels_per_em[0]
        self.hh = self._within_drift(self.hh + pixel_round(escapement), h * self._grid.across)

    def pass_rule(self, width: int, h: int) -> None:
        across = self._grid.across
        self.hh = self._within_drift(self.hh + _ceiling(width * across), h * across)

    def move_right(self, font: TexFont | None, distance: int, h: int) -> None:
        across = self._grid.across
        if font is not None and -0.9 * font.quad < distance < font.word_space:
            self.hh = self._within_drift(self.hh + pixel_round(distance * across), h * across)
        else:
            self.hh = pixel_round(h * across)

    def move_down(self, font: TexFont | None, distance: int, v: int) -> None:
        down = self._grid.down
        if font is not None and abs(distance) < 0.8 * font.quad:
            self.vv = self._within_drift(self.vv + pixel_round(distance * down), v * down)
        else:
            self.vv = pixel_round(v * down)

    def _within_drift(self, pixel: int, exact: float) -> int:
        nearest = pixel_round(exact)
        return max(nearest - self._grid.max_drift, min(nearest + self._grid.max_drift, pixel))


def _ceiling(pixels: float) -> int:
    # A length of exactly n pixels must not gain one from floating-point noise.
    return math.ceil(pixels - 1e-9)
