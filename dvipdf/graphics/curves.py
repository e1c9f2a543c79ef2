"""The geometry of curves: arcs as cubics, cubics as lines, and exact bounds."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import math

from dvipdf.graphics.matrix import Box, Matrix
from dvipdf.graphics.path import CLOSE, CURVE, LINE, MOVE, Path
from dvipdf.hints import Final

MOST_CHORDS: Final = 1024  # for one curve, however large it is
_RADIANS_A_DEGREE: Final = math.pi / 180.0


class Polyline:
    """A subpath of straight lines. `smooth` holds the indexes of the vertices that lie inside a curve."""

    __slots__ = ("closed", "smooth", "xs", "ys")

    def __init__(self, x: float, y: float) -> None:
        self.xs = [x]
        self.ys = [y]
        self.closed = False
        self.smooth: set[int] = set()

    def add(self, x: float, y: float, smooth: bool = False) -> None:
        if smooth:
            self.smooth.add(len(self.xs))
        self.xs.append(x)
        self.ys.append(y)


def _add_chords(line: Polyline, points: list[float], at: int, tolerance: float) -> None:
    """Extend the line by chords of the curve whose three points start at index `at`."""
    x0, y0 = line.xs[-1], line.ys[-1]
    x1, y1, x2, y2, x3, y3 = points[at : at + 6]
    bend_x = max(abs(x0 - 2.0 * x1 + x2), abs(x1 - 2.0 * x2 + x3))
    bend_y = max(abs(y0 - 2.0 * y1 + y2), abs(y1 - 2.0 * y2 + y3))
    # A chord lies within 3/4 of the control points' second difference from its curve.
    # Twice as many chords have a quarter of that error.
    error = 0.75 * (bend_x + bend_y)
    chords = 1
    while error > tolerance and chords < MOST_CHORDS:
        error /= 4.0
        chords *= 2
    for index in range(1, chords):
        t = index / chords
        line.add(_cubic(x0, x1, x2, x3, t), _cubic(y0, y1, y2, y3, t), True)
    line.add(x3, y3)


def _cubic(start: float, first: float, second: float, end: float, t: float) -> float:
    s = 1.0 - t
    return s * s * (s * start + 3.0 * t * first) + t * t * (3.0 * s * second + t * end)


def polylines(path: Path, tolerance: float, most_points: int = 1 << 30) -> list[Polyline]:
    """The subpaths, with each curve replaced by chords that stay within `tolerance` of it.

    Raises OverflowError if the curves need more than `most_points` points.
    """
    lines: list[Polyline] = []
    line = Polyline(0.0, 0.0)
    points = path.points
    at = 0
    for step in path.steps:
        if step == MOVE:
            line = Polyline(points[at], points[at + 1])
            lines.append(line)
            at += 2
        elif step == CLOSE:
            line.closed = True
        else:
            if line.closed:
                line = Polyline(line.xs[0], line.ys[0])
                lines.append(line)
            if step == LINE:
                line.add(points[at], points[at + 1])
                at += 2
            else:
                before = len(line.xs)
                _add_chords(line, points, at, tolerance)
                at += 6
                most_points -= len(line.xs) - before
                if most_points < 0:
                    raise OverflowError("the path has too many points once its curves are lines")
    return lines


def from_polylines(lines: list[Polyline]) -> Path:
    path = Path()
    for line in lines:
        path.move_to(line.xs[0], line.ys[0])
        for index in range(1, len(line.xs)):
            path.line_to(line.xs[index], line.ys[index])
        if line.closed:
            path.close()
    return path


def reverse(path: Path) -> Path:
    """The path with each subpath running backwards. The subpaths keep their order."""
    turned = Path()
    steps, points = path.steps, path.points
    first = at = 0
    while first < len(steps):
        last = first + 1
        while last < len(steps) and steps[last] != MOVE:
            last += 1
        drawn = [step for step in steps[first + 1 : last] if step != CLOSE]
        end = at + 2 + 2 * len(drawn) + 4 * drawn.count(CURVE)
        turned.steps.append(MOVE)
        turned.steps.extend(drawn[::-1])
        for index in range(end - 2, at - 2, -2):
            turned.points.append(points[index])
            turned.points.append(points[index + 1])
        if steps[last - 1] == CLOSE:
            turned.close()
        first, at = last, end
    return turned


def direction(degrees: float) -> tuple[float, float]:
    """The cosine and sine, exact at right angles."""
    radians = degrees % 360.0 * _RADIANS_A_DEGREE
    if degrees % 90.0 == 0.0:
        return float(round(math.cos(radians))), float(round(math.sin(radians)))
    return math.cos(radians), math.sin(radians)


def add_arc(path: Path, matrix: Matrix, x: float, y: float, radius: float, start: float, end: float) -> None:
    """Append an arc of the circle about (x, y), from angle `start` to `end`, with a curve for each quadrant.

    The path must already end at the arc's first point.
    """
    a, b, c, d, e, f = matrix
    e, f = a * x + c * y + e, b * x + d * y + f
    a, b, c, d = a * radius, b * radius, c * radius, d * radius
    x0, y0 = direction(start)
    while abs(end - start) > 1e-9:
        if end > start:
            stop = min(end, (math.floor(start / 90.0 + 1e-9) + 1) * 90.0)
        else:
            stop = max(end, (math.ceil(start / 90.0 - 1e-9) - 1) * 90.0)
        reach = 4.0 / 3.0 * math.tan((stop - start) * _RADIANS_A_DEGREE / 4.0)
        x3, y3 = direction(stop)
        x1, y1, x2, y2 = x0 - reach * y0, y0 + reach * x0, x3 + reach * y3, y3 - reach * x3
        path.curve_to(
            a * x1 + c * y1 + e,
            b * x1 + d * y1 + f,
            a * x2 + c * y2 + e,
            b * x2 + d * y2 + f,
            a * x3 + c * y3 + e,
            b * x3 + d * y3 + f,
        )
        start, x0, y0 = stop, x3, y3


def _extremes(start: float, first: float, second: float, end: float) -> list[float]:
    """For one coordinate of a cubic, its last value and its values at its turning points."""
    square, linear, constant = (
        end - start + 3.0 * (first - second),
        start - 2.0 * first + second,
        first - start,
    )
    times: list[float] = []
    discriminant = linear * linear - square * constant
    if discriminant >= 0.0:
        # This form of the roots stays exact when the cubic is nearly a parabola.
        half = -(linear + math.copysign(math.sqrt(discriminant), linear))
        if half != 0.0:
            times.append(constant / half)
        if square != 0.0:
            times.append(half / square)
    return [end] + [_cubic(start, first, second, end, t) for t in times if 0.0 < t < 1.0]


def exact_box(path: Path) -> Box | None:
    """The least upright box around the lines and curves. A move that nothing follows does not count."""
    xs: list[float] = []
    ys: list[float] = []
    points = path.points
    x = y = start_x = start_y = 0.0
    at = 0
    for step in path.steps:
        if step == MOVE:
            start_x, start_y = points[at], points[at + 1]
        else:
            xs.append(x)
            ys.append(y)
        if step == CLOSE:
            x, y = start_x, start_y
            continue
        if step == LINE:
            xs.append(points[at])
            ys.append(points[at + 1])
        elif step == CURVE:
            xs.extend(_extremes(x, points[at], points[at + 2], points[at + 4]))
            ys.extend(_extremes(y, points[at + 1], points[at + 3], points[at + 5]))
            at += 4
        x, y = points[at], points[at + 1]
        at += 2
    return (min(xs), min(ys), max(xs), max(ys)) if xs else None
