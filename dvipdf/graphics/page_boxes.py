"""The boxes of a page (ISO 32000-1, section 14.11.2), and those of its annotations, which move with it."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from dvipdf.document.data import Sheet
from dvipdf.formats.pdf.objects import Dictionary, Shared, Value
from dvipdf.formats.pdf.values import followed, items_of, numbers_of
from dvipdf.graphics.matrix import Box, Matrix, apply, intersection, transform_box
from dvipdf.hints import Final

PRINT_BOXES: Final = ("BleedBox", "TrimBox", "ArtBox")
# The entries of annotations that are lists of points (ISO 32000-1, section 12.5.6).
_POINT_LISTS: Final = ("QuadPoints", "Vertices", "L", "CL")
MILLIMETRES: Final = 25.4 / 72  # in a big point


def box_of(value: Value) -> Box | None:
    """A rectangle with its lower left corner first, or None if `value` is no rectangle."""
    sides = numbers_of(value)
    return (min(sides[::2]), min(sides[1::2]), max(sides[::2]), max(sides[1::2])) if len(sides) == 4 else None


def box_with_area(value: Value) -> Box | None:
    box = box_of(value)
    return box if box and box[0] != box[2] and box[1] != box[3] else None


def box_within(value: Value, outer: Box) -> Box | None:
    """The part of a rectangle that lies in `outer`, if it has some area."""
    box = box_with_area(value)
    return box and box_with_area(intersection(box, outer))


def margins(inner: Box, outer: Box) -> Box:
    """How far `outer` reaches past `inner` at the left, the bottom, the right and the top."""
    return (inner[0] - outer[0], inner[1] - outer[1], outer[2] - inner[2], outer[3] - inner[3])


def printed_entries(sheet: Sheet) -> Dictionary:
    """The entries of a finished page. If the page is mirrored, so are its boxes."""
    entries = dict(sheet.entries)
    left, _, right, _ = sheet.media_box()
    for key in ("CropBox", *PRINT_BOXES) if sheet.mirror else ():
        if box := box_with_area(entries.get(key)):
            entries[key] = [round(left + right - box[2], 3), box[1], round(left + right - box[0], 3), box[3]]
    return entries


def placed_once(annotation: Value, place: Callable[[Value], Value], done: set[Shared]) -> Value:
    """Apply `place` to an annotation. Other objects may refer to a named one, so it keeps its identity."""
    if not isinstance(annotation, Shared):
        return place(annotation)
    if annotation not in done:
        done.add(annotation)
        annotation.value = place(followed(annotation))
    return annotation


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
