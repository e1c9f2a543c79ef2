"""Converts Xerox's splines, which fill by the even-odd rule, to outlines that fill by non-zero winding."""

from collections.abc import Sequence
from itertools import pairwise

from dvipdf.errors import LimitError
from dvipdf.formats.glyphs import Contour, Outline, reversed_contour

MAX_CONTOURS = 100
MAX_PIECES = 5000
MAX_COORDINATE = 1000.0  # em

_PROBES = 5
_CHORDS = 8

_Point = tuple[float, float]


def cubic_step(x: float, y: float, coefficients: Sequence[float]) -> tuple[float, ...]:
    """The step from (x, y) along the polynomial with the x and y coefficients of t, t² and t³."""
    x1, y1, x2, y2, x3, y3 = coefficients
    end = (x + x1 + x2 + x3, y + y1 + y2 + y3)
    if not (x2 or y2 or x3 or y3):
        return end
    return (x + x1 / 3, y + y1 / 3, x + (2 * x1 + x2) / 3, y + (2 * y1 + y2) / 3, *end)


def check_size(contours: int, pieces: int, file: str, code: int) -> None:
    if contours > MAX_CONTOURS or pieces > MAX_PIECES:
        raise LimitError(
            f"{file}: character {code} is past the limit of {MAX_CONTOURS} contours or {MAX_PIECES} pieces"
        )


def oriented(contours: Sequence[Contour], file: str, code: int) -> Outline:
    """The contours, with outer ones running anticlockwise and the others opposite to the one around them."""
    check_size(len(contours), sum(len(contour) for contour in contours), file, code)
    if not all(abs(number) <= MAX_COORDINATE for contour in contours for step in contour for number in step):
        raise LimitError(f"{file}: character {code} reaches past the limit of {MAX_COORDINATE:g} em")
    drawn = [contour for contour in contours if len(contour) > 1]
    polygons = [_polygon(contour) for contour in drawn]
    areas = [_area(polygon) for polygon in polygons]
    outline = []
    for contour, polygon, area in zip(drawn, polygons, areas, strict=True):
        larger = [other for other, size in zip(polygons, areas, strict=True) if abs(size) > abs(area)]
        is_hole = sum(_surrounds(other, polygon) for other in larger) % 2 == 1
        outline.append(reversed_contour(contour) if (area > 0) == is_hole else contour)
    return tuple(outline)


def _polygon(contour: Contour) -> list[_Point]:
    points = [(contour[0][0], contour[0][1])]
    for step in contour[1:]:
        if len(step) == 6:
            x, y = points[-1]
            for chord in range(1, _CHORDS):
                t = chord / _CHORDS
                points.append((_along(x, *step[0::2], t=t), _along(y, *step[1::2], t=t)))
        points.append((step[-2], step[-1]))
    return [*points, points[0]]


def _along(*controls: float, t: float) -> float:
    start, first, second, end = controls
    return (1 - t) ** 3 * start + 3 * t * (1 - t) * ((1 - t) * first + t * second) + t**3 * end


def _area(polygon: list[_Point]) -> float:
    return sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairwise(polygon)) / 2


def _surrounds(outer: list[_Point], inner: list[_Point]) -> bool:
    """Whether one contour surrounds the other. Several points are tested, because contours may touch."""
    probes = inner[: -1 : max(1, len(inner) // _PROBES)]
    return 2 * sum(_holds(outer, x, y) for x, y in probes) > len(probes)


def _holds(polygon: list[_Point], x: float, y: float) -> bool:
    crossings = sum(
        (y0 > y) != (y1 > y) and x < x0 + (y - y0) * (x1 - x0) / (y1 - y0)
        for (x0, y0), (x1, y1) in pairwise(polygon)
    )
    return crossings % 2 == 1
