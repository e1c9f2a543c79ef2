"""Finds the corners that show only once the long lines on both sides of them are known."""

import math
from typing import Final

from dvipdf.fonts.tracing.boundaries import Boundary
from dvipdf.fonts.tracing.geometry import StraightEdge, crossing
from dvipdf.fonts.tracing.knots import Knot

_WIDEST_GAP: Final = 28  # in pixel edges, from the end of one line to the start of the next
_TOLERANCE: Final = 0.6  # in pixels
_FARTHEST_APEX: Final = 1.2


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
    if any(min(abs(arriving.offset(edge)), abs(leaving.offset(edge))) > _TOLERANCE for edge in edges):
        return None
    places = [(start + gap * step / 32) % boundary.perimeter for step in range(33)]
    position = min(places, key=lambda place: abs(boundary.point_at(place) - apex))
    if abs(boundary.point_at(position) - apex) > _FARTHEST_APEX:
        return None
    corner = Knot(position, apex)
    corner.line = leaving
    return corner
