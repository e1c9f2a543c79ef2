"""A glyph with its hints, in a form that is independent of Type 1 and Type 2 charstrings."""

from __future__ import annotations

from dvipdf.formats.glyphs import Outline, transform_outline
from dvipdf.hints import Final

MOVE: Final = 0
LINE: Final = 1
CURVE: Final = 2
FLEX: Final = 3  # two curves, then the height below which they are drawn flat
HINTS: Final = 4  # the next of the hint sets takes over

Stem = tuple[bool, float, float]  # whether it is vertical, its edge, its width


class Type1Glyph:
    """A hinted outline, in absolute coordinates of the font's units.

    Each contour starts with MOVE and is closed.
    """

    def __init__(self) -> None:
        self.advance = (0.0, 0.0)
        self.side_bearing = (0.0, 0.0)
        self.steps: list[tuple[int, tuple[float, ...]]] = []
        self.hint_sets: list[list[Stem]] = [[]]
        self.counters: dict[bool, list[Stem]] = {}  # three evenly spaced stems, by direction
        self.subrs: set[int] = set()  # those that it called
        self.components: list[str] = []  # the glyphs that `seac` drew

    def outline(self, matrix: tuple[float, ...]) -> Outline:
        contours: list[list[tuple[float, ...]]] = []
        for kind, numbers in self.steps:
            if kind == MOVE:
                contours.append([])
            points = numbers[:12]  # without the height of a flex
            for at in range(0, len(points), 6):
                contours[-1].append(points[at : at + 6])
        return transform_outline(tuple(map(tuple, contours)), *matrix)
