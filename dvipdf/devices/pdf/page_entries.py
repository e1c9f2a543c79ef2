"""Fits what specials add to a page: entries that must not break it, and annotations that move with it."""

from __future__ import annotations

from dvipdf.document.data import Sheet
from dvipdf.formats.dimensions import MAX_BIG_POINTS
from dvipdf.formats.pdf.objects import Dictionary, Shared, Value
from dvipdf.graphics.matrix import Box
from dvipdf.graphics.page_boxes import placed_annotation, placed_once
from dvipdf.hints import Final
from dvipdf.notices import Notices

_SMALLEST_SIDE: Final = 0.01
_STRUCTURE: Final = ("Type", "Parent", "Kids", "Count", "Contents", "Resources", "Annots")
BOXES: Final = ("MediaBox", "CropBox", "BleedBox", "TrimBox", "ArtBox")


def page_box(box: Box) -> list[float]:
    """The box within the limits on a page's size, and with some area, as readers refuse a page without."""
    left, bottom, right, top = [
        max(-MAX_BIG_POINTS, min(side, MAX_BIG_POINTS)) if side == side else 0.0 for side in box
    ]
    sides = (left, bottom, max(right, left + _SMALLEST_SIDE), max(top, bottom + _SMALLEST_SIDE))
    return [round(side, 3) for side in sides]


def sound_entries(entries: Dictionary, notices: Notices) -> Dictionary:
    """The entries for a page or the page tree that a reader can use. Each of the others gets a warning."""
    sound: Dictionary = {}
    for key, value in entries.items():
        if _is_sound(key, value.value if isinstance(value, Shared) else value):
            sound[key] = value
        else:
            notices.warn(
                "bad-special", f"the /{key} that a special gives the page would break it; it is ignored"
            )
    return sound


def _is_sound(key: str, value: Value) -> bool:
    """Whether an entry is harmless. None removes an entry, or stands for an object that is defined later."""
    if key in BOXES:
        return _has_area(value) or (value is None and key != "MediaBox")
    if key == "Rotate":
        return value is None or (isinstance(value, (int, float)) and value % 90 == 0)
    return key not in _STRUCTURE


def _has_area(box: Value) -> bool:
    if not isinstance(box, (list, tuple)) or len(box) != 4:
        return False
    sides = [
        side
        for side in box
        if isinstance(side, (int, float)) and not isinstance(side, bool) and abs(side) <= 2 * MAX_BIG_POINTS
    ]
    return len(sides) == 4 and min(abs(sides[2] - sides[0]), abs(sides[3] - sides[1])) >= _SMALLEST_SIDE


class MirroredAnnotations:
    """Keeps annotations over what they mark, on pages that are mirrored."""

    def __init__(self) -> None:
        self._axes: dict[int, float] = {}  # twice the x that stays in place, by the page's place in the file
        self._done: set[Shared] = set()

    def add_page(self, place: int, sheet: Sheet) -> None:
        if sheet.mirror:
            left, _, right, _ = sheet.media_box()
            self._axes[place] = left + right

    def placed(self, annotation: Value, place: int) -> Value:
        if place not in self._axes:
            return annotation
        matrix = (-1.0, 0.0, 0.0, 1.0, self._axes[place], 0.0)
        return placed_once(annotation, lambda given: placed_annotation(given, matrix), self._done)
