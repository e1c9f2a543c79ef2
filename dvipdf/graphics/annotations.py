"""Moves the coordinates of PDF annotations along with their page."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Final

from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.values import items_of, numbers_of
from dvipdf.graphics.matrix import Matrix, apply, transform_box

# The entries of annotations that are lists of points (ISO 32000-1, section 12.5.6).
_POINT_LISTS: Final = ("QuadPoints", "Vertices", "L", "CL")


def placed_annotation(annotation: Value, matrix: Matrix) -> Value:
    """A copy of an annotation, for a page that `matrix` has moved."""
    if not isinstance(annotation, Mapping):
        return annotation
    entries: Dictionary = dict(annotation)
    if len(numbers_of(entries.get("Rect"))) == 4:
        entries["Rect"] = placed_box(numbers_of(entries["Rect"]), matrix)
    for key in _POINT_LISTS:
        if numbers_of(entries.get(key)):
            entries[key] = placed_points(numbers_of(entries[key]), matrix)
    if "InkList" in entries:
        entries["InkList"] = [
            placed_points(numbers_of(line), matrix) for line in items_of(entries["InkList"])
        ]
    return entries


def placed_box(sides: list[float], matrix: Matrix) -> list[float]:
    return [round(side, 3) for side in transform_box((sides[0], sides[1], sides[2], sides[3]), matrix)]


def placed_points(numbers: list[float], matrix: Matrix) -> list[float]:
    pairs = zip(numbers[::2], numbers[1::2], strict=False)
    return [round(coordinate, 3) for x, y in pairs for coordinate in apply(matrix, x, y)]
