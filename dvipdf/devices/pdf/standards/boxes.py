"""The rules for a page's boxes (ISO 19005-2, section 6.1.13; ISO 15930-7, section 6.12)."""

from __future__ import annotations

from typing import Final

from dvipdf.devices.pdf.standards.limits import NO_LIMITS
from dvipdf.document.findings import Findings
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.page_boxes import box_of

_SIDES: Final = (3, 14400)


def legal_boxes(given: Dictionary, page: int, findings: Findings) -> Dictionary:
    """The entries that must replace some of a page's `given` boxes, which include its MediaBox.

    In PDF/X a page has a TrimBox and no ArtBox, and each of its boxes lies within the next.
    """
    standard = findings.standard
    boxes = {key: box for key, value in given.items() if (box := box_of(value)) is not None}
    for key, (left, bottom, right, top) in boxes.items():
        if not all(_SIDES[0] <= side <= _SIDES[1] for side in (right - left, top - bottom)):
            cause = f"a side of the {key} is not between {_SIDES[0]} and {_SIDES[1]} bp"
            remedy = (
                "change the page's size with -T" if key == "MediaBox" else "correct the special that sets it"
            )
            findings.demand(NO_LIMITS, cause, remedy, page)
    if not standard.is_for_print:
        return {}
    outer = boxes["MediaBox"]
    boxes.setdefault("TrimBox", boxes.get("ArtBox") or boxes.get("CropBox") or outer)
    changes: Dictionary = {"ArtBox": None}
    for key in ("CropBox", "BleedBox", "TrimBox"):
        if key in boxes:
            left, bottom, right, top = boxes[key]
            outer = (max(left, outer[0]), max(bottom, outer[1]), min(right, outer[2]), min(top, outer[3]))
            changes[key] = [round(side, 3) for side in outer]
            if outer[0] >= outer[2] or outer[1] >= outer[3]:
                findings.fault(f"the {key} lies outside the page", "correct the special that sets it", page)
    return changes
