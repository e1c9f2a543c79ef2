"""Conversion between fontTools' glyphs and dvipdf's outlines, which have only lines and cubic curves."""

from __future__ import annotations

from fontTools.pens.basePen import decomposeQuadraticSegment
from fontTools.pens.recordingPen import DecomposingRecordingPen

from dvipdf.formats.glyphs import Outline, transform_outline
from dvipdf.hints import Any

Point = tuple[float, float]


def draw_outline(glyph_set: Any, name: str, scale: float) -> Outline:
    pen = DecomposingRecordingPen(glyph_set, skipMissingComponents=False)
    glyph_set[name].draw(pen)
    contours: list[list[tuple[float, ...]]] = []
    for operator, points in pen.value:
        if operator == "moveTo":
            contours.append([points[0]])
        elif operator in ("lineTo", "curveTo"):
            contours[-1].append(tuple(number for point in points for number in point))
        elif operator == "qCurveTo":
            if points[-1] is None:  # a contour with no point on the curve
                start = _between(points[-2], points[0], 0.5)
                contours.append([start])
                points = (*points[:-1], start)
            for control, end in decomposeQuadraticSegment(points):
                x, y = contours[-1][-1][-2:]
                contours[-1].append((*_between((x, y), control, 2 / 3), *_between(end, control, 2 / 3), *end))
    return transform_outline(tuple(map(tuple, contours)), wide=scale, tall=scale)


def draw_with_pen(outline: Outline, pen: Any) -> None:
    for contour in outline:
        for place, step in enumerate(contour):
            draw = pen.curveTo if len(step) == 6 else pen.lineTo if place else pen.moveTo
            draw(*zip(step[::2], step[1::2], strict=True))
        pen.closePath()


def _between(start: Point, end: Point, share: float) -> Point:
    return (start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1]))
