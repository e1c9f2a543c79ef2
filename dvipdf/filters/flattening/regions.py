"""Finds the parts of a page that transparency touches, and what is painted in each."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import reduce

from dvipdf.filters.bounds import Bounds
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import IDENTITY, Box, Matrix, grown, intersection, union
from dvipdf.graphics.path import Path
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

_MOST_REGIONS: Final = 200  # on a page; any more are rendered as one
_MOST_GLYPHS: Final = 2000  # whose shapes are kept for later pages


class Extents(Bounds):
    """Gives a box that surely holds all that an operation paints, in white too."""

    def forget_page(self) -> None:
        self._clips.clear()
        self._drawings.clear()
        if len(self._shapes) > _MOST_GLYPHS:
            self._shapes.clear()

    def is_ink(self, state: GraphicsState, stroking: bool) -> bool:
        return True

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        super().glyphs(run, matrix, state)
        if state.text_mode in (1, 2) and self.box is not None:
            self.box = grown(self.box, _reach(state))

    def stroke(self, path: Path, state: GraphicsState) -> None:
        if (box := path.control_box()) is not None:
            self._add_box(grown(box, _reach(state)), IDENTITY, state)


def _reach(state: GraphicsState) -> float:
    """How far a stroke can lie from its path: at a mitre, or at the corner of a square cap."""
    factor = max(state.miter_limit if state.line_join == 0 else 0.0, math.sqrt(2))
    return abs(state.line_width) / 2 * factor * math.hypot(*state.ctm[:4])


class Region(NamedTuple):
    """A box that transparent operations touch. `last` is the place of the latest among the page's."""

    box: Box
    last: int


def find_regions(touched: Sequence[tuple[int, Box]]) -> list[Region]:
    """Gather the boxes of operations, given in their order, into regions that do not overlap."""
    regions: list[Region] = []
    for place, box in touched:
        if len(regions) >= _MOST_REGIONS:
            box = reduce(union, [region.box for region in regions], box)
        while met := [region for region in regions if intersection(region.box, box)]:
            regions = [region for region in regions if region not in met]
            box = reduce(union, [region.box for region in met], box)
        regions.append(Region(box, place))
    return regions
