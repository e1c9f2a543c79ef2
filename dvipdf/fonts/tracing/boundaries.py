"""The staircases of pixel edges that divide black from white."""

from bisect import bisect_right
from collections import defaultdict
from itertools import accumulate, pairwise

from dvipdf.formats.bitmap_font import glyph_rows, row_runs
from dvipdf.formats.glyphs import BitmapGlyph, Outline


class Boundary:
    """A closed staircase with black on its left, made of runs that are horizontal and vertical in turn.

    Run i leads from vertex i to the next. A position is a distance along the staircase from vertex 0.
    """

    def __init__(self, vertices: list[complex]) -> None:
        self.vertices = vertices
        runs = [end - start for start, end in pairwise([*vertices, vertices[0]])]
        self.lengths = [int(abs(run)) for run in runs]
        self.directions = [run / abs(run) for run in runs]
        *self.positions, self.perimeter = accumulate(self.lengths, initial=0)

    def length(self, run: int) -> int:
        return self.lengths[run % len(self.lengths)]

    def direction(self, run: int) -> complex:
        return self.directions[run % len(self.lengths)]

    def middle(self, run: int) -> complex:
        return self.vertices[run] + self.directions[run] * self.lengths[run] / 2

    def point_at(self, position: float) -> complex:
        position %= self.perimeter
        run = bisect_right(self.positions, position) - 1
        return self.vertices[run] + self.directions[run] * (position - self.positions[run])

    def turns_back(self, run: int) -> bool:
        """Whether the runs before and after this one go opposite ways, which makes it an extremum."""
        return self.direction(run - 1) != self.direction(run + 1)

    def next_tread(self, run: int, side: int) -> int:
        """The length of the parallel run one pixel aside, before (side -1) or after (1). 0 if none is."""
        if self.length(run + side) == 1 and not self.turns_back(run + side):
            return self.length(run + 2 * side)
        return 0


def boundaries(glyph: BitmapGlyph) -> list[Boundary]:
    """All boundaries of the glyph. Black pixels that touch at a corner are joined, so hairlines hold."""
    leaving: dict[complex, list[complex]] = defaultdict(list)  # the ends of the edges that leave a point
    for y, (below, row) in enumerate(pairwise([0, *reversed(glyph_rows(glyph)), 0]), glyph.bottom):
        for start, end in _spans(row & ~below, glyph):
            leaving[complex(start, y)].append(complex(end, y))
        for start, end in _spans(below & ~row, glyph):
            leaving[complex(end, y)].append(complex(start, y))
        for start, end in _spans(row, glyph):
            leaving[complex(start, y + 1)].append(complex(start, y))
            leaving[complex(end, y)].append(complex(end, y + 1))
    return [Boundary(_follow(leaving, point)) for point, ends in leaving.items() if ends]


def pixel_outline(glyph: BitmapGlyph) -> Outline:
    """The exact edges between black and white, in pixels, with black on their left."""
    return tuple(tuple((point.real, point.imag) for point in each.vertices) for each in boundaries(glyph))


def _spans(row: int, glyph: BitmapGlyph) -> list[tuple[int, int]]:
    if not row:
        return []
    ends = list(accumulate(row_runs(row, glyph.width), initial=glyph.left))
    return list(zip(ends[1::2], ends[2::2], strict=False))


def _follow(leaving: dict[complex, list[complex]], first: complex) -> list[complex]:
    """Take one boundary's edges out of `leaving`, and return the points at which it turns."""
    points = [first, leaving[first].pop()]
    while (here := points[-1]) != first:
        ends = leaving[here]
        turns_right = ((ends[0] - here) / (here - points[-2])).imag < 0
        points.append(ends.pop(0 if turns_right else -1))
    points.pop()
    around = zip([points[-1], *points], points, [*points[1:], first], strict=False)
    return [here for before, here, after in around if before.real != after.real and before.imag != after.imag]
