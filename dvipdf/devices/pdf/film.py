"""Mirrored and negative pages, for film."""

from dvipdf.formats.pdf.objects import Dictionary, Stream
from dvipdf.formats.pdf.syntax import number
from dvipdf.graphics.document_data import Sheet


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
