"""The pixel registers hh and vv of the DVI Driver Standard, section 2.6.2."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import math

from dvipdf.fonts.tex_font import TexFont
from dvipdf.graphics.direction import turned_point
from dvipdf.hints import TYPE_CHECKING, final
from dvipdf.walker.options import PixelGrid

if TYPE_CHECKING:
    from mypy_extensions import i64


def pixel_round(pixels: float) -> int:
    return int(pixels + 0.5) if pixels >= 0.0 else int(pixels - 0.5)


@final
class WordPixels:
    """What a word does to hh as long as its drift needs no correction, at `across` pixels a DVI unit."""

    def __init__(self, across: float) -> None:
        self.across = across
        self.escapement = 0
        # How far the rounded escapements stray from the exact widths: in all, and at worst along the word.
        self._stray = self.least_stray = self.most_stray = 0.0

    def add(self, escapement: float, width: int) -> None:
        """Add a character. Both lengths are in DVI units."""
        pixels = pixel_round(escapement * self.across)
        self.escapement += pixels
        self._stray += pixels - width * self.across
        self.least_stray = min(self.least_stray, self._stray)
        self.most_stray = max(self.most_stray, self._stray)


@final
class PixelPosition:
    """The current position in pixels. Each move also takes the exact position that it leads to."""

    def __init__(self, grid: PixelGrid) -> None:
        self.hh = 0
        self.vv = 0
        self.bitmaps_only = grid.bitmaps_only
        self._grid = grid
        self._across, self._down, self._max_drift = grid.across, grid.down, grid.max_drift
        # A pixel this near to the exact position is within max_drift of the nearest one.
        self._safe_drift = grid.max_drift + 0.499

    def place(self) -> tuple[int, int]:
        """The current pixel, in DVI units."""
        return pixel_round(self.hh / self._across), pixel_round(self.vv / self._down)

    def rule_size(self, width: int, height: int) -> tuple[int, int]:
        across, down = self._across, self._down
        return pixel_round(_ceiling(width * across) / across), pixel_round(_ceiling(height * down) / down)

    def turn(self, turns: int) -> None:
        """Change to new axes, from which the present ones are turned clockwise by `turns` quarters."""
        self.hh, self.vv = turned_point(self.hh, self.vv, turns)

    def set_direction(self, direction: int) -> None:
        """Take the size of a pixel along the axes of a writing direction."""
        across, down = self._grid.across, self._grid.down
        self._across, self._down = (down, across) if direction & 1 else (across, down)

    def pass_word(self, word: WordPixels | None, h: i64) -> bool:
        """Pass a word that starts at `h`. Return False if its characters must be passed one by one."""
        if word is None or word.across != self._across:
            return False
        drift = float(self.hh) - float(h) * self._across
        if drift + word.most_stray > self._safe_drift or drift + word.least_stray < -self._safe_drift:
            return False
        self.hh += word.escapement
        return True

    def pass_character(self, escapement: float, h: int) -> None:
        self.hh = self._within_drift(self.hh + pixel_round(escapement * self._across), h * self._across)

    def pass_rule(self, width: int, h: int) -> None:
        self.hh = self._within_drift(self.hh + _ceiling(width * self._across), h * self._across)

    def move_right(self, font: TexFont | None, distance: i64, h: i64) -> None:
        exact = float(h) * self._across
        if font is not None and distance < font.word_space and float(distance) > -0.9 * font.quad:
            self.hh = self._within_drift(self.hh + pixel_round(float(distance) * self._across), exact)
        else:
            self.hh = pixel_round(exact)

    def move_down(self, font: TexFont | None, distance: int, v: int) -> None:
        down = self._down
        if font is not None and abs(distance) < 0.8 * font.quad:
            self.vv = self._within_drift(self.vv + pixel_round(distance * down), v * down)
        else:
            self.vv = pixel_round(v * down)

    def _within_drift(self, pixel: int, exact: float) -> int:
        nearest = pixel_round(exact)
        return max(nearest - self._max_drift, min(nearest + self._max_drift, pixel))


def _ceiling(pixels: float) -> int:
    # A length of exactly n pixels must not gain one from floating-point noise.
    return math.ceil(pixels - 1e-9)
