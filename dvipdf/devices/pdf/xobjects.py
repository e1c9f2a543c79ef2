"""Images, patterns, soft masks, imposed pages and film as PDF objects."""

from __future__ import annotations

from collections.abc import Sequence

from dvipdf.document.data import Sheet
from dvipdf.formats.pdf.objects import Dictionary, Ref, Shared, Stream, Value
from dvipdf.formats.pdf.syntax import number
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import IDENTITY, Box, transform_box
from dvipdf.graphics.patterns import Pattern, ShadingPattern
from dvipdf.graphics.state import GraphicsState, SoftMask
from dvipdf.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from dvipdf.graphics.imposed import Cell

EVERYWHERE: Box = (-32767.0, -32767.0, 32767.0, 32767.0)


def image_stream(image: Image, compression: int = 0) -> Stream:
    """An image XObject (ISO 32000-1, section 8.9.5). With a level of `compression`, it may get predictors."""
    if compression and image.filter is None and image.bits >= 8:
        from dvipdf.graphics.images.packing import predicted

        image = predicted(image, compression)
    entries: Dictionary = {
        "Type": "XObject",
        "Subtype": "Image",
        "Width": image.width,
        "Height": image.height,
        "BitsPerComponent": image.bits,
        "Filter": image.filter,
        "DecodeParms": image.parameters,
        "Decode": image.decode,
        "Interpolate": image.interpolate or None,
        "Intent": image.intent,
        "Mask": image.stencil or image.color_key,
        "SMask": image.alpha,
    }
    if image.space is None:
        entries["ImageMask"] = True
    else:
        entries["ColorSpace"] = image.space.definition
    return Stream(entries, image.data)


def pattern_object(pattern: Pattern) -> Value:
    if isinstance(pattern, ShadingPattern):
        return {"PatternType": 2, "Shading": pattern.shading, "Matrix": pattern.matrix}
    return pattern


def form_entries(drawing: Drawing) -> Dictionary:
    """The dictionary of a form XObject, without its resources (ISO 32000-1, section 8.10.2)."""
    entries: Dictionary = {"Type": "XObject", "Subtype": "Form", "BBox": drawing.box or EVERYWHERE}
    if drawing.group is not None:
        entries["Group"] = {"S": "Transparency", **drawing.group}
    return {**drawing.entries, **entries}


def soft_mask_entry(mask: SoftMask | None) -> Value:
    """The SMask entry of a graphics state dictionary (ISO 32000-1, section 11.6.5.2).

    PDF places a mask by the matrix that is in force when it is set. In our streams that is always the
    identity, so a mask with another matrix is wrapped in a group that applies it.
    """
    if mask is None:
        return "None"
    group = mask.definition.get("G")
    if isinstance(group, Shared):
        group = group.value
    if isinstance(group, Stream):
        group = PdfForm(EVERYWHERE, group)
    if not isinstance(group, Drawing):
        return "None"
    if mask.matrix == IDENTITY and (group.group is not None or isinstance(group, PdfForm)):
        return mask.definition
    box = group.box
    placed = Drawing(None if box is None or box == EVERYWHERE else transform_box(box, mask.matrix))
    own = group.stream.dictionary.get("Group") if isinstance(group, PdfForm) else group.group
    own = own.value if isinstance(own, Shared) else own
    placed.group = {"CS": (own.get("CS") if isinstance(own, dict) else None) or "DeviceGray"}
    placed.form(group, mask.matrix, GraphicsState())
    return {**mask.definition, "G": placed}


def page_form(content: bytes, resources: Value, box: Box = EVERYWHERE) -> Stream:
    """A page as a form. One whose place is not known yet has no `box`, and is clipped where it is used."""
    return Stream({"Type": "XObject", "Subtype": "Form", "BBox": box, "Resources": resources}, content)


def side_content(cells: Sequence[Cell], forms: Sequence[Ref]) -> tuple[bytes, Dictionary]:
    """The content and the resources of a side. `forms` has all the stored pages."""
    lines = []
    for slot, cell in enumerate(cells):
        left, bottom, right, top = cell.clip
        matrix = b" ".join(map(number, cell.matrix))
        clip = b" ".join(map(number, (left, bottom, right - left, top - bottom)))
        lines.append(b"q %s cm %s re W n /P%d Do Q\n" % (matrix, clip, slot))
    return b"".join(lines), {"XObject": {f"P{slot}": forms[cell.page] for slot, cell in enumerate(cells)}}


def for_film(content: bytes, resources: Dictionary, sheet: Sheet) -> tuple[bytes, Dictionary]:
    """The content and resources of a page that shows the given one mirrored or inverted.

    The given page becomes a form, so that its patterns are mirrored with it.
    """
    left, bottom, right, top = sheet.media_box()
    outer: Dictionary = {"XObject": {"Page": page_form(content, resources, sheet.media_box())}}
    data = b"q -1 0 0 1 %s 0 cm /Page Do Q\n" % number(left + right) if sheet.mirror else b"/Page Do\n"
    if sheet.negative:
        # The difference from white inverts everything beneath, images and shadings too.
        area = b" ".join([number(value) for value in (left, bottom, right - left, top - bottom)])
        data = b"q 1 g %s re f Q\n%s/Invert gs 1 g %s re f\n" % (area, data, area)
        outer["ExtGState"] = {"Invert": {"BM": "Difference"}}
    return data, outer
