"""Straight lines in the complex plane, and fitting by least squares."""

import cmath
from collections.abc import Sequence
from operator import mul

from dvipdf.records import NamedTuple


class StraightEdge(NamedTuple):
    point: complex
    direction: complex  # of length 1

    def offset(self, point: complex) -> float:
        """How far the point lies to the left of the line."""
        return ((point - self.point) / self.direction).imag

    def nearest(self, point: complex) -> complex:
        return point - 1j * self.direction * self.offset(point)


def crossing(first: StraightEdge, second: StraightEdge) -> complex | None:
    """The point that two lines share, or None if they are all but parallel."""
    sine = (first.direction / second.direction).imag
    return None if abs(sine) < 1e-3 else first.point - first.direction * second.offset(first.point) / sine


def fit_line(points: Sequence[complex]) -> StraightEdge:
    """The line that lies nearest to the points, heading from the first towards the last."""
    centre = sum(points) / len(points)
    # Squaring doubles each angle, so points on either side of the centre add up and do not cancel.
    spread = sum(map(mul, points, points)) - centre * centre * len(points)
    direction = cmath.rect(1.0, cmath.phase(spread) / 2)
    return StraightEdge(centre, direction if ((points[-1] - points[0]) / direction).real >= 0 else -direction)


def least_squares(columns: list[list[float]], wanted: list[float], damping: float = 1e-9) -> list[float]:
    """The factors by which the columns add up most nearly to `wanted`. `damping` draws them towards 0."""
    rows = [[sum(map(mul, column, other)) for other in (*columns, wanted)] for column in columns]
    for index, row in enumerate(rows):
        row[index] += damping
    for index, pivot in enumerate(rows):
        for row in rows:
            if row is not pivot:
                factor = row[index] / pivot[index]
                row[:] = [value - factor * other for value, other in zip(row, pivot, strict=True)]
    return [row[-1] / row[index] for index, row in enumerate(rows)]


def fit_parabola(points: Sequence[complex], base: StraightEdge) -> tuple[float, float, float, float]:
    """The a, b and c of the offset a + b x + c x² from `base` that fits best, and its greatest error."""
    local = [(point - base.point) / base.direction for point in points]
    xs = [point.real for point in local]
    a, b, c = least_squares([[1.0] * len(xs), xs, [x * x for x in xs]], [point.imag for point in local], 1e-6)
    return a, b, c, max([abs(a + (b + c * point.real) * point.real - point.imag) for point in local])
