"""Pages as form XObjects, and the sides of sheets that show them."""

from __future__ import annotations

from collections.abc import Sequence

from dvipdf.devices.pdf.xobjects import EVERYWHERE
from dvipdf.formats.pdf.objects import Dictionary, Ref, Stream, Value
from dvipdf.formats.pdf.syntax import number
from dvipdf.graphics.imposed import Cell


def page_form(content: bytes, resources: Value) -> Stream:
    """A page as a form. It is clipped where it is used, since its place is not known yet."""
    return Stream({"Type": "XObject", "Subtype": "Form", "BBox": EVERYWHERE, "Resources": resources}, content)


def side_content(cells: Sequence[Cell], forms: Sequence[Ref]) -> tuple[bytes, Dictionary]:
    """The content and the resources of a side. `forms` has all the stored pages."""
    lines = []
    for slot, cell in enumerate(cells):
        left, bottom, right, top = cell.clip
        matrix = b" ".join(map(number, cell.matrix))
        clip = b" ".join(map(number, (left, bottom, right - left, top - bottom)))
        lines.append(b"q %s cm %s re W n /P%d Do Q\n" % (matrix, clip, slot))
    return b"".join(lines), {"XObject": {f"P{slot}": forms[cell.page] for slot, cell in enumerate(cells)}}
