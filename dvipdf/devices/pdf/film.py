"""Mirrored and negative pages, for film."""

from dvipdf.document.data import Sheet
from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.formats.pdf.syntax import number
from dvipdf.graphics.page_boxes import placed_annotation, placed_once


def for_film(content: bytes, resources: Dictionary, sheet: Sheet) -> tuple[bytes, Dictionary]:
    """The content and resources of a page that shows the given one mirrored or inverted.

    The given page becomes a form, so that its patterns are mirrored with it.
    """
    left, bottom, right, top = sheet.media_box()
    form = Stream(
        {"Type": "XObject", "Subtype": "Form", "BBox": sheet.media_box(), "Resources": resources}, content
    )
    outer: Dictionary = {"XObject": {"Page": form}}
    data = b"q -1 0 0 1 %s 0 cm /Page Do Q\n" % number(left + right) if sheet.mirror else b"/Page Do\n"
    if sheet.negative:
        # The difference from white inverts everything beneath, images and shadings too.
        area = b" ".join([number(value) for value in (left, bottom, right - left, top - bottom)])
        data = b"q 1 g %s re f Q\n%s/Invert gs 1 g %s re f\n" % (area, data, area)
        outer["ExtGState"] = {"Invert": {"BM": "Difference"}}
    return data, outer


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
