"""The points that an outline must pass through: corners, extrema, and the ends of axis-aligned lines."""

from __future__ import annotations

from bisect import bisect_left
from typing import Final

from dvipdf.fonts.tracing.boundaries import Boundary
from dvipdf.fonts.tracing.corners import find_corners
from dvipdf.fonts.tracing.geometry import StraightEdge, crossing

_CORNER_REACH: Final = 2.0  # a run that ends within this many pixel edges of a corner ends at it
_FARTHEST_APEX: Final = 1.4  # in pixels from the corner that the bitmap shows
# A circle stays in its outermost row of pixels for up to 2 / (√2 - 1) times as long as in the next one.
_FLATNESS: Final = 2.5
# A circle that touches a pixel edge stays in that row for 1 / (√3 - 1) times as long as in the next.
_LEAD_IN: Final = 1.37


class Knot:
    """A point of the outline. It is smooth if it has a `tangent`, and otherwise a corner."""

    __slots__ = ("line", "point", "position", "tangent")

    def __init__(self, position: float, point: complex, tangent: complex | None = None) -> None:
        self.position = position
        self.point = point
        self.tangent = tangent
        self.line: StraightEdge | None = None  # the outline follows it to the next knot, if it goes straight

    def settle(self, arriving: StraightEdge | None, on_boundary: complex) -> None:
        """Move a corner onto the lines that end at it, but keep it near where the bitmap has it."""
        lines = [line for line in (arriving, self.line) if line is not None]
        if self.tangent is not None or not lines:
            return
        apex = crossing(*lines) if len(lines) == 2 else None
        reach = (lines[0].nearest(self.point) if apex is None else apex) - on_boundary
        if abs(reach) > 2 * _FARTHEST_APEX:
            reach = self.point - on_boundary
        self.point = on_boundary + reach * _FARTHEST_APEX / max(abs(reach), _FARTHEST_APEX)
        # An axis-aligned line has the last word, so that nothing can tilt it.
        for line in lines:
            self.point = complex(
                line.point.real if line.direction.real == 0 else self.point.real,
                line.point.imag if line.direction.imag == 0 else self.point.imag,
            )


def find_knots(boundary: Boundary) -> list[Knot]:
    """The knots in the order of their positions."""
    corners = [Knot(*corner) for corner in sorted(find_corners(boundary).items())]
    perimeter = boundary.perimeter
    laps = [corner.position + lap for lap in (-perimeter, 0, perimeter) for corner in corners]

    def corner_from(position: float, side: int) -> Knot | None:
        """The first corner from `position` in the direction `side`, if it is within reach."""
        if not corners:
            return None
        index = bisect_left(laps, position - side * 0.1) - (side < 0)
        return corners[index % len(corners)] if abs(laps[index] - position) <= _CORNER_REACH else None

    knots = list(corners)
    tips = {corner.position for corner in corners}
    for run, length in enumerate(boundary.lengths):
        is_extremum = boundary.turns_back(run)
        if length < 3 and not is_extremum:
            continue
        start, vertex, direction = boundary.positions[run], boundary.vertices[run], boundary.directions[run]
        first, last = corner_from(start, -1), corner_from(start + length, 1)
        before = 0 if first else boundary.next_tread(run, -1) or 1
        after = 0 if last else boundary.next_tread(run, 1) or 1
        line = StraightEdge(vertex, direction)
        is_aligned = all(abs(line.offset(corner.point)) < 0.75 for corner in (first, last) if corner)
        if is_aligned and length > _FLATNESS * (before + after) + 2 and not (first and first.line):
            if first is None:
                first = Knot(start + _LEAD_IN * before, vertex + direction * _LEAD_IN * before, direction)
                knots.append(first)
            if last is None:
                along = length - _LEAD_IN * after
                knots.append(Knot(start + along, vertex + direction * along, direction))
            first.line = line
        elif is_extremum and not (first or last or start + 0.5 in tips):
            # The extremum lies nearer to the side that curves away sooner.
            along = length * (before + 1) / (before + after + 2)
            knots.append(Knot(start + along, vertex + direction * along, direction))
    return sorted(knots, key=lambda knot: knot.position)
