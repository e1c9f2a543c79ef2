"""Traces a bitmap glyph.

The corners, extrema and straight lines of each boundary are fixed first, and curves are fitted between them.
Slopes and curves are fitted to the middles of the runs, which lie much nearer to the true edge than the
vertices of the staircase do.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from dvipdf.fonts.tracing.boundaries import Boundary, boundaries
from dvipdf.fonts.tracing.curves import Segment, fit_curves
from dvipdf.fonts.tracing.knots import Knot, find_knots
from dvipdf.fonts.tracing.slopes import find_slopes, join_lines
from dvipdf.formats.glyphs import BitmapGlyph, Contour, Outline
from dvipdf.hints import Final

_LONGEST_SPECK: Final = 12  # the perimeter of three pixels by three
_WIDEST_TOLERANCE: Final = 0.6  # in pixels
_CORNER_BLUR: Final = 1.0  # this near a corner, a run belongs to neither of its sides


def smooth_outline(glyph: BitmapGlyph) -> Outline:
    """The shape that the glyph's pixels most likely sample, in pixels, with black on the left."""
    # The middle of a run may be half a pixel off, so a tolerance below that follows the noise. A coarse
    # glyph needs it all the same, since its hairlines are one pixel thick.
    tolerance = min(0.3 + max(glyph.width, glyph.height) / 300, _WIDEST_TOLERANCE)
    return tuple(_contour(_segments(boundary, tolerance)) for boundary in boundaries(glyph))


def _contour(segments: list[Segment]) -> Contour:
    """The contour of a closed chain of segments. A last line is implied."""
    steps = [segments[-1][-1:], *(segments[:-1] if len(segments[-1]) == 1 else segments)]
    return tuple(tuple(part for point in step for part in (point.real, point.imag)) for step in steps)


def _staircase(boundary: Boundary) -> list[Segment]:
    return [(vertex,) for vertex in boundary.vertices]


def _segments(boundary: Boundary, tolerance: float) -> list[Segment]:
    # A speck shows no shape but its pixels, and a boundary with no step of one pixel is enlarged pixel art.
    if boundary.perimeter <= _LONGEST_SPECK or min(boundary.lengths) > 1:
        return _staircase(boundary)
    knots = find_knots(boundary)
    if len(knots) < 3:
        return _staircase(boundary)
    for start, end, points, positions in list(_stretches(boundary, knots)):
        if start.line is None:
            knots += find_slopes(start, end, points, positions)
    knots.sort(key=lambda knot: knot.position)
    knots = join_lines(boundary, knots)
    for index, knot in enumerate(knots):
        knot.settle(knots[index - 1].line, boundary.point_at(knot.position))
    segments: list[Segment] = []
    for start, end, points, _ in _stretches(boundary, knots):
        segments += fit_curves(start, end, points, tolerance) if start.line is None else [(end.point,)]
    return segments


def _stretches(
    boundary: Boundary, knots: list[Knot]
) -> Iterator[tuple[Knot, Knot, list[complex], list[float]]]:
    """Each knot and the next, with the middles of the runs between them and their positions."""
    perimeter = boundary.perimeter
    middles = [boundary.middle(run) for run in range(len(boundary.lengths))] * 2
    positions = [
        start + length / 2 for start, length in zip(boundary.positions, boundary.lengths, strict=True)
    ]
    laps = positions + [position + perimeter for position in positions]
    positions *= 2
    for start, end in zip(knots, [*knots[1:], knots[0]], strict=True):
        stop = end.position + (perimeter if end is knots[0] else 0)
        first = bisect_right(laps, start.position + (0 if start.tangent else _CORNER_BLUR))
        last = bisect_left(laps, stop - (0 if end.tangent else _CORNER_BLUR))
        yield start, end, middles[first:last], positions[first:last]
