"""The boxes of a page in PDF/X (ISO 15930-7, section 6.12)."""

from __future__ import annotations

from dvipdf.document.findings import Findings
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.matrix import Box


def nested_boxes(boxes: dict[str, Box], page: int, findings: Findings) -> Dictionary:
    """The entries that give a page a TrimBox and no ArtBox, and put each of its `boxes` within the next."""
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
                changes[key] = list(boxes[key])
    return changes
