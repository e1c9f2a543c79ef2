"""Affine matrices and boxes, in PostScript's order: (x, y) goes to (a x + c y + e, b x + d y + f)."""

# Compiled by mypyc, under the rules in docs/architecture.md.
import math

Matrix = tuple[float, float, float, float, float, float]
Box = tuple[float, float, float, float]  # left, bottom, right, top

IDENTITY: Matrix = (1.0, 0.0, 0.0, 1.0, 0.0, 0.0)  # mypyc loses a Final tuple of floats


def multiply(first: Matrix, then: Matrix) -> Matrix:
    """The matrix that applies `first` and then `then`."""
    a, b, c, d, e, f = first
    p, q, r, s, t, u = then
    return (a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s, e * p + f * r + t, e * q + f * s + u)


def invert(matrix: Matrix) -> Matrix | None:
    """The inverse, or None if the matrix is singular."""
    a, b, c, d, e, f = matrix
    area = a * d - b * c
    if area == 0.0:
        return None
    return (d / area, -b / area, -c / area, a / area, (c * f - d * e) / area, (b * e - a * f) / area)


def apply(matrix: Matrix, x: float, y: float) -> tuple[float, float]:
    a, b, c, d, e, f = matrix
    return (a * x + c * y + e, b * x + d * y + f)


def translation(x: float, y: float) -> Matrix:
    return (1.0, 0.0, 0.0, 1.0, x, y)


def scaling(x: float, y: float) -> Matrix:
    return (x, 0.0, 0.0, y, 0.0, 0.0)


def rotation(degrees: float) -> Matrix:
    cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    if degrees % 90.0 == 0.0:
        cosine, sine = float(round(cosine)), float(round(sine))
    return (cosine, sine, -sine, cosine, 0.0, 0.0)


def scale_of(matrix: Matrix) -> float:
    """The factor by which lengths grow: the geometric mean, if it depends on their direction."""
    return math.sqrt(abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]))


def ellipse_axis(matrix: Matrix, slack: float) -> float:
    """The longer axis of the ellipse that a round pen becomes, or 0 if it stays round or has no area."""
    a, b, c, d, _, _ = matrix
    scale = scale_of(matrix)
    if abs(a * a + b * b - c * c - d * d) + abs(a * c + b * d) <= scale * scale * slack:
        return 0.0
    longer = max(math.hypot(a, b), math.hypot(c, d))
    return longer if scale >= longer * 1e-3 else 0.0


def transform_box(box: Box, matrix: Matrix) -> Box:
    """The upright box around `box` after `matrix`."""
    left, bottom, right, top = box
    x0, y0 = apply(matrix, left, bottom)
    x1, y1 = apply(matrix, right, bottom)
    x2, y2 = apply(matrix, right, top)
    x3, y3 = apply(matrix, left, top)
    # Compiled code works out `min` and `max` itself only if they have two operands.
    return (
        min(min(x0, x1), min(x2, x3)),
        min(min(y0, y1), min(y2, y3)),
        max(max(x0, x1), max(x2, x3)),
        max(max(y0, y1), max(y2, y3)),
    )


def grown(box: Box, margin: float) -> Box:
    return (box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin)


def union(first: Box | None, second: Box) -> Box:
    if first is None:
        return second
    return (
        min(first[0], second[0]),
        min(first[1], second[1]),
        max(first[2], second[2]),
        max(first[3], second[3]),
    )


def intersection(first: Box, second: Box) -> Box | None:
    """The box that two boxes share, or None if they do not touch."""
    left, bottom = max(first[0], second[0]), max(first[1], second[1])
    right, top = min(first[2], second[2]), min(first[3], second[3])
    return (left, bottom, right, top) if left <= right and bottom <= top else None
