"""Plane geometry for stand-in glyphs: curves as polygons, a pen's strokes, and fitting to a box.

Ink is always enclosed anticlockwise, so that shapes which overlap add up under the non-zero rule.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from dvipdf.fonts.standins.metrics import Box
from dvipdf.formats.glyphs import Contour, Outline, transform_outline
from dvipdf.hints import Final

# x and y. On a stroke a third number follows: the width there, as a multiple of the pen's.
Point = tuple[float, ...]

_CURVE_STEPS: Final = 10
_CORNER_COSINE: Final = 0.8  # a stroke that turns more sharply than this gets a round join
_LEVEL_SHARE: Final = 0.3  # how far level edges move, beside upright ones, when the weight changes
_MOST_THINNING: Final = 0.019  # any more would break the hairlines of the Symbol font


def bezier(points: Sequence[Point]) -> list[Point]:
    """Points along joined cubic curves, given as a start and three more points for each curve."""
    line = [points[0]]
    for start in range(0, len(points) - 3, 3):
        for step in range(1, _CURVE_STEPS + 1):
            t, s = step / _CURVE_STEPS, 1 - step / _CURVE_STEPS
            axes = zip(*points[start : start + 4], strict=True)
            line.append(tuple([s**3 * a + 3 * s * t * (s * b + t * c) + t**3 * d for a, b, c, d in axes]))
    return line


def spline(points: Sequence[Point]) -> list[Point]:
    """Points along a smooth curve through the given ones: a Catmull-Rom spline."""
    padded = [points[0], *points, points[-1]]
    controls = [points[0]]
    for at in range(len(points) - 1):
        before, start, end, after = padded[at : at + 4]
        controls.append(tuple([b + (c - a) / 6 for a, b, c in zip(before, start, end, strict=True)]))
        controls.append(tuple([c - (d - b) / 6 for b, c, d in zip(start, end, after, strict=True)]))
        controls.append(end)
    return bezier(controls)


def arc(x: float, y: float, radius: float, start: float = 0, end: float = 360, step: int = 6) -> list[Point]:
    """Points along an arc, for a stroke of the pen's own width. Angles are in degrees."""
    count = math.ceil(abs(end - start) / step)
    angles = [math.radians(start + (end - start) * index / count) for index in range(count + 1)]
    return [(x + radius * math.cos(angle), y + radius * math.sin(angle), 1.0) for angle in angles]


def disc(x: float, y: float, radius: float) -> Contour:
    return tuple([point[:2] for point in arc(x, y, radius, step=30 if radius < 0.04 else 6)[:-1]])


def polygons(outline: Outline) -> list[list[Point]]:
    """An outline with short lines in the place of its curves."""
    result = []
    for contour in outline:
        line: list[Point] = []
        for step in contour:
            line += [step] if len(step) == 2 else bezier([line[-1], step[:2], step[2:4], step[4:]])[1:]
        result.append(line)
    return result


def filled(lines: Sequence[Sequence[Point]]) -> Outline:
    """The shape that polygons enclose. Those that run against the rest are its holes."""
    area = sum(a[0] * b[1] - a[1] * b[0] for line in lines for a, b in pairwise([*line, line[0]]))
    return tuple([tuple([point[:2] for point in (line if area > 0 else line[::-1])]) for line in lines])


def stroked(line: Sequence[Point], pen: float) -> Outline:
    """The ink that a pen leaves along a line. Ends are square, so that the pieces of a delimiter join."""
    points = [line[0], *[b for a, b in pairwise(line) if math.dist(a[:2], b[:2]) > 1e-6]]
    if len(points) == 1:
        return (disc(points[0][0], points[0][1], pen * points[0][2] / 2),)
    if math.dist(points[0][:2], points[-1][:2]) < 1e-6:
        points.append(points[1])  # a closed line has a join at its start too
    contours = []
    run = points[:2]
    for point in points[2:]:
        (x1, y1), (x2, y2) = _direction(run[-2], run[-1]), _direction(run[-1], point)
        if x1 * x2 + y1 * y2 < _CORNER_COSINE:
            contours += [_band(run, pen), disc(run[-1][0], run[-1][1], pen * run[-1][2] / 2)]
            run = run[-1:]
        run.append(point)
    return (*contours, _band(run, pen))


def _band(run: list[Point], pen: float) -> Contour:
    headings = [_direction(a, b) for a, b in pairwise(run)]
    right, left = [], []
    for (x, y, weight), before, after in zip(
        run, [headings[0], *headings], [*headings, headings[-1]], strict=True
    ):
        dx, dy = _direction((0, 0), (before[0] + after[0], before[1] + after[1]))
        half = pen * weight / 2
        right.append((x + dy * half, y - dx * half))
        left.append((x - dy * half, y + dx * half))
    return (*right, *reversed(left))


def _direction(start: Point, end: Point) -> tuple[float, float]:
    length = math.dist(start[:2], end[:2])
    return (end[0] - start[0]) / length, (end[1] - start[1]) / length


def bounds(lines: Iterable[Sequence[Point]]) -> Box:
    """The box round polygons."""
    xs, ys = zip(*[point[:2] for line in lines for point in line], strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def fitting(source: Box, target: Box) -> tuple[float, float, float, float]:
    """The factors and shifts, across and up, that take one box to another. A flat box goes to the middle."""
    wide, tall = [
        (target[axis + 2] - target[axis]) / size if (size := source[axis + 2] - source[axis]) > 1e-6 else 0.0
        for axis in (0, 1)
    ]
    right = (target[0] + target[2] - wide * (source[0] + source[2])) / 2
    up = (target[1] + target[3] - tall * (source[1] + source[3])) / 2
    return wide, tall, right, up


def reweighted(outline: Outline, stroke: float) -> Outline:
    """An outline in the same box, with its edges moved until its strokes are `stroke` wide on average.

    Upright edges move furthest, as a bolder or lighter cut differs most in its stems.
    """
    lines = [
        [a for a, b in pairwise([*line, line[0]]) if math.dist(a, b) > 1e-6]
        for line in filled(polygons(outline))
    ]
    lines = [line for line in lines if len(line) > 2]
    edges = [(a, b) for line in lines for a, b in pairwise([*line, line[0]])]
    if not edges:
        return outline
    area = sum(a[0] * b[1] - a[1] * b[0] for a, b in edges) / 2
    # A move adds ink in proportion to the length of the edges that make it.
    moving = sum(((b[1] - a[1]) ** 2 + _LEVEL_SHARE * (b[0] - a[0]) ** 2) / math.dist(a, b) for a, b in edges)
    wanted = stroke * sum(math.dist(a, b) for a, b in edges) / 2
    step = max((wanted - area) / moving, -_MOST_THINNING)
    result = []
    for line in lines:
        contour = []
        for before, point, after in zip([line[-1], *line[:-1]], line, [*line[1:], line[0]], strict=True):
            (x1, y1), (x2, y2) = _direction(before, point), _direction(point, after)
            reach = step / max(1 + x1 * x2 + y1 * y2, 0.7)  # a mitre, cut short at sharp corners
            contour.append((point[0] + (y1 + y2) * reach, point[1] - (x1 + x2) * reach * _LEVEL_SHARE))
        result.append(tuple(contour))
    return fitted(tuple(result), bounds(lines))


def fitted(outline: Outline, box: Box) -> Outline:
    wide, tall, right, up = fitting(bounds(polygons(outline)), box)
    return transform_outline(outline, wide=wide, tall=tall, right=right, up=up)
