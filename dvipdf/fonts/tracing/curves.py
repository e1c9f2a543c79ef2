"""Fits cubic curves to the points between two knots."""

import math
from itertools import accumulate, pairwise

from dvipdf.fonts.tracing.geometry import StraightEdge, fit_line, fit_parabola, least_squares
from dvipdf.fonts.tracing.knots import Knot
from dvipdf.hints import Final

Segment = tuple[complex, ...]  # a line's end, or a cubic's two control points and its end

_WIDEST_GAP: Final = 4.0  # in pixels
_MOST_FITTED: Final = 24  # more points than this hardly improve a fit
_ROUNDS: Final = 4


def fit_curves(start: Knot, end: Knot, points: list[complex], tolerance: float) -> list[Segment]:
    """Few segments that lead from `start` past the points to `end`, and join smoothly."""
    chord = end.point - start.point
    if start.tangent is None and end.tangent is None and chord:
        line = StraightEdge(start.point, chord / abs(chord))
        if all(abs(line.offset(point)) < tolerance for point in points):
            return [(end.point,)]
    points = _without_gaps([start.point, *points, end.point])[1:-1]
    return _refine(start, end, points, _fit(start, end, points), tolerance)


def _without_gaps(points: list[complex]) -> list[complex]:
    """The points with more between them, since a curve could stray unseen through a gap."""
    filled = points[:1]
    for before, after in pairwise(points):
        count = math.ceil(abs(after - before) / _WIDEST_GAP)
        filled += [before + (after - before) * step / count for step in range(1, count)]
        filled.append(after)
    return filled


def _refine(
    start: Knot, end: Knot, points: list[complex], fit: tuple[float, Segment], tolerance: float
) -> list[Segment]:
    """The fitted curve if it is near enough, and otherwise curves on both sides of the best new knot."""
    if fit[0] <= tolerance or not points:
        return [fit[1]]
    trials = []
    for share in (0.5, 0.3, 0.7, 0.15, 0.85):
        at = int(len(points) * share)
        knot = _smooth_knot([start.point, *points, end.point], at + 1)
        head, tail = _fit(start, knot, points[:at]), _fit(knot, end, points[at + 1 :])
        trials.append((max(head[0], tail[0]), at, knot, head, tail))
        if trials[-1][0] <= tolerance:
            break
    _, at, knot, head, tail = min(trials, key=lambda trial: trial[0])
    before = _refine(start, knot, points[:at], head, tolerance)
    return before + _refine(knot, end, points[at + 1 :], tail, tolerance)


def _smooth_knot(points: list[complex], at: int) -> Knot:
    """A knot on the widest parabola that fits around a point, which evens out the steps of the pixels."""
    reach = min(at, len(points) - 1 - at, 24)
    while True:
        near = points[at - reach : at + reach + 1]
        base = StraightEdge(points[at], fit_line(near).direction)
        offset, slope, _, error = fit_parabola(near, base)
        if error < 0.45 or reach <= 2:
            tangent = base.direction * complex(1, slope)
            return Knot(0, base.point + 1j * base.direction * offset, tangent / abs(tangent))
        reach = reach * 2 // 3


def _fit(start: Knot, end: Knot, points: list[complex]) -> tuple[float, Segment]:
    """The greatest error of the best single cubic, and that cubic.

    Each round moves the control points so as to lessen the distances along the curve's normals. That
    settles in a few rounds, where lessening the distances to fixed points of the curve takes dozens.
    """
    origin, chord = start.point, end.point - start.point
    local = [point - origin for point in points]
    *distances, length = accumulate([abs(b - a) for a, b in pairwise([0j, *local, chord])])
    if not chord:
        return length, (end.point,)
    times = [distance / length for distance in distances]
    stride = len(local) // _MOST_FITTED + 1
    some, their_times = local[stride // 2 :: stride], times[stride // 2 :: stride]
    # The handles lead from the start to the first control point, and from the second to the end.
    first, second = (
        _within(knot.tangent * length * 0.36, chord, True) if knot.tangent else chord / 3
        for knot in (start, end)
    )
    first_axes, second_axes = ([knot.tangent] if knot.tangent else [1 + 0j, 1j] for knot in (start, end))
    for _ in range(_ROUNDS if some else 0):
        their_times, misses, normals = _project(some, their_times, first, chord - second, chord)
        pulls = [3 * t * (1 - t) / normal for t, normal in zip(their_times, normals, strict=True)]
        weighted = list(zip(their_times, pulls, strict=True))
        columns = [[((1 - t) * pull * axis).real for t, pull in weighted] for axis in first_axes]
        columns += [[(-t * pull * axis).real for t, pull in weighted] for axis in second_axes]
        wanted = [(miss / normal).real for miss, normal in zip(misses, normals, strict=True)]
        moves = least_squares(columns, wanted, 0.02 / (1 + length / 8))
        first = _moved(first, first_axes, moves[: len(first_axes)], chord)
        second = _moved(second, second_axes, moves[len(first_axes) :], chord)
        if max(map(abs, moves)) < 0.3:
            break
    for _ in range(2):
        times, misses, _normals = _project(local, times, first, chord - second, chord)
    return max(map(abs, misses), default=0.0), (origin + first, end.point - second, end.point)


def _moved(handle: complex, axes: list[complex], moves: list[float], chord: complex) -> complex:
    if len(axes) == 2:
        return _within(handle + complex(*moves), chord, False)
    return _within(axes[0] * max(abs(handle) + moves[0], abs(chord) / 10), chord, True)


def _within(handle: complex, chord: complex, keep_direction: bool) -> complex:
    """The handle, kept in the box that the chord spans, so that the curve has no extremum inside it."""
    pairs = ((handle.real, chord.real), (handle.imag, chord.imag))
    if keep_direction:
        return handle * min([1.0] + [side / part for part, side in pairs if part * side > 0])
    return complex(*[min(max(part, min(side, 0.0)), max(side, 0.0)) for part, side in pairs])


def _project(
    points: list[complex], times: list[float], first: complex, second: complex, end: complex
) -> tuple[list[float], list[complex], list[complex]]:
    """Take a step of Newton's method towards each point's foot on a cubic that starts at 0.

    The results are the new times, the vectors from the curve to the points, and the curve's unit normals.
    """
    a, b, c = end + 3 * (first - second), 3 * (second - 2 * first), 3 * first
    a3, b2 = 3 * a, 2 * b
    new_times, misses, normals = [], [], []
    for point, t in zip(points, times, strict=True):
        t += ((point - ((a * t + b) * t + c) * t) / ((a3 * t + b2) * t + c or end)).real
        t = 0.0 if t < 0.0 else 1.0 if t > 1.0 else t
        velocity = (a3 * t + b2) * t + c or end
        new_times.append(t)
        misses.append(point - ((a * t + b) * t + c) * t)
        normals.append(1j * velocity / abs(velocity))
    return new_times, misses, normals
