"""Finds where a boundary has true corners, as opposed to steps and tight curves."""

import math
from typing import Final

from dvipdf.fonts.tracing.boundaries import Boundary
from dvipdf.fonts.tracing.geometry import crossing, fit_line

_ARMS: Final = (7, 12, 20, 36)  # in pixel edges; a blunter corner needs longer arms to show
_LEAST_DEPTH: Final = 3.4  # in pixels; a shallower wedge has the same pixels as some arc
_ARM_TOLERANCE: Final = 0.62
_LONGEST_TIP: Final = 1.5  # how far a sharp corner may reach past its last pixel


def find_corners(boundary: Boundary) -> dict[float, complex]:
    """The corners, by their positions on the boundary."""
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
