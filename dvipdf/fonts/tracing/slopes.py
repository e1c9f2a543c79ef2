"""Finds the straight slopes between knots, and the corners that show only once those lines are known."""

import math

from dvipdf.fonts.tracing.boundaries import Boundary
from dvipdf.fonts.tracing.geometry import StraightEdge, crossing, fit_line, fit_parabola
from dvipdf.fonts.tracing.knots import Knot
from dvipdf.hints import Final

_TOLERANCE: Final = 0.55  # in pixels, like the other lengths here
_SHORTEST: Final = 14.0
_MOST_SAG: Final = 0.4
_DEPARTED: Final = 2.0
_CORNER_REACH: Final = 2.5
_WIDEST_GAP: Final = 28  # in pixel edges, from the end of one line to the start of the next
_CORNER_TOLERANCE: Final = 0.6
_FARTHEST_APEX: Final = 1.2


def find_slopes(start: Knot, end: Knot, points: list[complex], positions: list[float]) -> list[Knot]:
    """The new knots at which slopes begin and end. If one begins at `start`, that gets its `line`."""
    knots: list[Knot] = []
    done = 0
    for seed in _chords(points):
        if (seed[0] + seed[1]) // 2 < done or (grown := _grow(points, *seed, done)) is None:
            continue
        first, last, line = grown
        from_corner = start.tangent is None and done == 0 and _reaches(line, start, points[: first + 1])
        to_corner = end.tangent is None and _reaches(line, end, points[last:][::-1])
        before = 0.0 if from_corner else _bend(line, [*points[first::-1], start.point])
        after = 0.0 if to_corner else _bend(line, [*points[last:], end.point])
        # A piece of a wide arc also looks straight, but the arc leaves its line only slowly.
        if abs(points[last] - points[first]) < max(_SHORTEST, 2.5 * (before + after)):
            continue
        head, tail = points[first], points[last]
        inner = [i for i in range(first, last + 1) if abs(points[i] - head) >= before]
        inner = [i for i in inner if abs(points[i] - tail) >= after]
        if len(inner) < 3:
            continue
        first, last = inner[0], inner[-1]
        core = points[first : last + 1]
        line = fit_line(core)
        if abs(fit_parabola(core, line)[2]) * abs(core[-1] - core[0]) ** 2 / 4 > _MOST_SAG:
            continue
        if from_corner:
            start.line = line
        else:
            knots.append(Knot(positions[first], line.nearest(core[0]), line.direction))
            knots[-1].line = line
        if to_corner:
            break
        knots.append(Knot(positions[last], line.nearest(core[-1]), line.direction))
        done = last + 1
    return knots


def _chords(points: list[complex]) -> list[tuple[int, int]]:
    """The long sides, in order, of a polygon that follows the points (by Douglas and Peucker's method)."""
    found = []
    pending = [(0, len(points) - 1)] if points else []
    while pending:
        first, last = pending.pop()
        origin, chord = points[first], points[last] - points[first]
        if abs(chord) < _SHORTEST:
            continue
        turn = chord.conjugate() / abs(chord)
        offsets = [abs(((point - origin) * turn).imag) for point in points[first:last]]
        if max(offsets) < 1.0:
            found.append((first, last))
        else:
            farthest = first + offsets.index(max(offsets))
            pending += [(farthest, last), (first, farthest)]
    return found


def _grow(points: list[complex], first: int, last: int, least: int) -> tuple[int, int, StraightEdge] | None:
    """The range of points that keep to one line, from the middle of a chord outwards, and that line."""
    middle, quarter = (first + last) // 2, (last - first) // 5
    first, last = max(first + quarter, least), last - quarter
    for _ in range(3):
        if last - first < 2:
            return None
        line = fit_line(points[first : last + 1])
        first = last = middle
        while first > least and abs(line.offset(points[first - 1])) < _TOLERANCE:
            first -= 1
        while last < len(points) - 1 and abs(line.offset(points[last + 1])) < _TOLERANCE:
            last += 1
    return first, last, line


def _reaches(line: StraightEdge, corner: Knot, between: list[complex]) -> bool:
    """Whether the line goes on to the corner. The last of the points `between` is known to be on it."""
    is_near = all(abs(point - corner.point) < _CORNER_REACH for point in between[:-1])
    return is_near and abs(line.offset(corner.point)) < 0.9


def _bend(line: StraightEdge, onward: list[complex]) -> float:
    """How far the points go until they have clearly left the line.

    An arc's offset grows with the square of the distance, so it began about as far before the first point.
    """
    gone = next((point for point in onward if abs(line.offset(point)) > _DEPARTED), onward[-1])
    return max(abs(gone - onward[0]), 1.5)


def join_lines(boundary: Boundary, knots: list[Knot]) -> list[Knot]:
    """The knots, with one corner in place of each short bend whose pixels two lines explain."""
    starts = [index for index, knot in enumerate(knots) if knot.line is not None]
    if len(starts) < 2:
        return knots
    twice = knots * 2
    replaced: set[Knot] = set()
    corners = []
    for first, last in zip(starts, [*starts[1:], starts[0] + len(knots)], strict=True):
        bend = twice[first + 1 : last + 1]
        arriving, leaving = twice[first].line, twice[last].line
        assert arriving is not None and leaving is not None
        if len(bend) > 1 and (corner := _corner(boundary, arriving, leaving, bend)) is not None:
            replaced.update(bend)
            corners.append(corner)
    kept = [knot for knot in knots if knot not in replaced]
    return sorted(kept + corners, key=lambda knot: knot.position)


def _corner(
    boundary: Boundary, arriving: StraightEdge, leaving: StraightEdge, bend: list[Knot]
) -> Knot | None:
    start = bend[0].position
    gap = (bend[-1].position - start) % boundary.perimeter
    apex = crossing(arriving, leaving)
    if apex is None or not 1 <= gap <= _WIDEST_GAP:
        return None
    edges = [boundary.point_at(edge + 0.5) for edge in range(math.floor(start), math.ceil(start + gap))]
    if any(min(abs(arriving.offset(edge)), abs(leaving.offset(edge))) > _CORNER_TOLERANCE for edge in edges):
        return None
    places = [(start + gap * step / 32) % boundary.perimeter for step in range(33)]
    position = min(places, key=lambda place: abs(boundary.point_at(place) - apex))
    if abs(boundary.point_at(position) - apex) > _FARTHEST_APEX:
        return None
    corner = Knot(position, apex)
    corner.line = leaving
    return corner
