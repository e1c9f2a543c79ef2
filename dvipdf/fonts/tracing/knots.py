"""The points that an outline must pass through: corners, extrema, and the ends of axis-aligned lines."""

from __future__ import annotations

import math
from bisect import bisect_left

from dvipdf.fonts.tracing.boundaries import Boundary
from dvipdf.fonts.tracing.geometry import StraightEdge, crossing, fit_line
from dvipdf.hints import Final

_CORNER_REACH: Final = 2.0  # a run that ends within this many pixel edges of a corner ends at it
_FARTHEST_APEX: Final = 1.4  # in pixels from the corner that the bitmap shows
# A circle stays in its outermost row of pixels for up to 2 / (√2 - 1) times as long as in the next one.
_FLATNESS: Final = 2.5
# A circle that touches a pixel edge stays in that row for 1 / (√3 - 1) times as long as in the next.
_LEAD_IN: Final = 1.37
_ARMS: Final = (7, 12, 20, 36)  # in pixel edges; a blunter corner needs longer arms to show
_LEAST_DEPTH: Final = 3.4  # in pixels; a shallower wedge has the same pixels as some arc
_ARM_TOLERANCE: Final = 0.62
_LONGEST_TIP: Final = 1.5  # how far a sharp corner may reach past its last pixel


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
    corners = [Knot(*corner) for corner in sorted(_find_corners(boundary).items())]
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


def _find_corners(boundary: Boundary) -> dict[float, complex]:
    """The true corners, as opposed to steps and tight curves, by their positions on the boundary."""
    corners = _corners_of_pixels(boundary)
    edges = [
        vertex + direction * (step + 0.5)
        for vertex, direction, length in zip(
            boundary.vertices, boundary.directions, boundary.lengths, strict=True
        )
        for step in range(length)
    ]
    perimeter = boundary.perimeter
    taken = {int(position) for position in corners}
    twice = edges * 2
    for arm in _ARMS:
        if 3 * arm > perimeter:
            break
        wedges = []
        for position, vertex in zip(boundary.positions, boundary.vertices, strict=True):
            start = (position - arm) % perimeter
            # This quick test spares nearly all vertices the fitting of lines.
            if abs(twice[start] + twice[start + 2 * arm - 1] - 2 * vertex) > 2 * _LEAST_DEPTH - 1:
                wedge = _wedge(twice[start : start + arm], vertex, twice[start + arm : start + 2 * arm])
                if wedge is not None:
                    wedges.append((wedge[0], position, wedge[1]))
        for _, position, apex in sorted(wedges, key=lambda wedge: wedge[:2]):
            if taken.isdisjoint([(position + step) % perimeter for step in range(2 - arm, arm - 1)]):
                taken.add(position)
                corners[position] = apex
    return corners


def _corners_of_pixels(boundary: Boundary) -> dict[float, complex]:
    """The corners that the lengths of the runs alone reveal."""
    corners: dict[float, complex] = {}
    for run, length in enumerate(boundary.lengths):
        position, before, after = boundary.positions[run], boundary.length(run - 1), boundary.length(run + 1)
        # On any slope or curve, one of two runs that meet is a single pixel, or both are very short.
        if min(before, length) >= 2 and before + length >= 6:
            corners[position] = boundary.vertices[run]
        if length <= 2 and boundary.turns_back(run):
            sides = ((before, boundary.next_tread(run - 1, -1)), (after, boundary.next_tread(run + 1, 1)))
            if (
                length == 1
                and before + after >= 4
                and any(tread >= max(2, side / 3) for side, tread in sides)
            ):
                corners[position + 0.5] = boundary.middle(run)  # the tip of a taper
            elif min(before, after) >= 2 and before + after >= 3 + length:
                for vertex in (run, (run + 1) % len(boundary.lengths)):  # the square end of a hairline
                    corners[boundary.positions[vertex]] = boundary.vertices[vertex]
    return corners


def _wedge(before: list[complex], vertex: complex, after: list[complex]) -> tuple[float, complex] | None:
    """The error and the apex, if the points on either side of the vertex are two lines that meet near it."""
    for arm in (before, after):
        chord = arm[-1] - arm[0]
        if abs(((arm[len(arm) // 2] - arm[0]) * chord.conjugate()).imag) >= abs(chord):
            return None
    arriving, leaving = fit_line(before), fit_line(after)
    half_sine = abs(leaving.direction - arriving.direction) / 2
    if half_sine * (min(abs(before[0] - vertex), abs(after[-1] - vertex)) + 0.5) < _LEAST_DEPTH:
        return None
    errors = [*map(arriving.offset, before), *map(leaving.offset, after)]
    apex = crossing(arriving, leaving)
    if apex is None or max(map(abs, errors)) > _ARM_TOLERANCE:
        return None
    half_cosine = abs(leaving.direction + arriving.direction) / 2
    if abs(apex - vertex) > min(0.7 / half_cosine, _LONGEST_TIP):
        return None
    # On an arc the inner halves of the arms meet at half the angle, and at a corner at the whole.
    half = (len(before) + 1) // 2
    inner = abs(fit_line(after[:half]).direction - fit_line(before[-half:]).direction) / 2
    return (math.hypot(*errors), apex) if inner > 0.78 * half_sine else None
