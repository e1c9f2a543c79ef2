"""Drives the PDF device through the Device protocol, and reads its files back with pikepdf."""

import io
from decimal import Decimal

import pikepdf
import pypdfium2

from dvipdf.devices.pdf.device import PdfDevice
from dvipdf.document.data import DocumentData, Sheet
from dvipdf.graphics.path import rectangle
from dvipdf.graphics.state import GraphicsState

SIDE = 100  # of the page, in big points
WHOLE_PAGE = rectangle((0.0, 0.0, 100.0, 100.0))
RED, BLUE, WHITE = (255, 0, 0), (0, 0, 255), (255, 255, 255)


def with_fields(target, **fields):
    for name, value in fields.items():
        assert hasattr(target, name), name
        setattr(target, name, value)
    return target


def state(**fields):
    return with_fields(GraphicsState(), **fields)


def document(**fields):
    return with_fields(DocumentData(), **fields)


def write(paint=None, data=None, sheets=None, **options):
    """The bytes of a file in which `paint(device)` has painted each of the sheets."""
    out = io.BytesIO()
    device = PdfDevice(out, **options)
    for sheet in sheets or [Sheet(SIDE, SIDE)]:
        device.begin_page(sheet)
        if paint:
            paint(device)
        device.end_page(sheet)
    device.finish(data or DocumentData())
    return out.getvalue()


def read(file):
    """The file as pikepdf opens it, which must need no repair."""
    pdf = pikepdf.open(io.BytesIO(file), attempt_recovery=False, inherit_page_attributes=False)
    assert pdf.get_warnings() == []
    return pdf


def plain(value):
    """A pikepdf object without cycles as Python values. A name keeps its slash, and a key loses it."""
    if isinstance(value, (pikepdf.Dictionary, pikepdf.Stream)):
        return {key[1:]: plain(item) for key, item in value.items()}
    if isinstance(value, pikepdf.Array):
        return [plain(item) for item in value]
    if isinstance(value, pikepdf.String):
        return bytes(value)
    if isinstance(value, pikepdf.Name):
        return str(value)
    return float(value) if isinstance(value, Decimal) else value


def operations(content):
    """Each operator of a page or a form, followed by its operands."""
    steps = pikepdf.parse_content_stream(content)
    return [(str(step.operator), *map(plain, step.operands)) for step in steps]


def operands(content, operator):
    return [step[1:] for step in operations(content) if step[0] == operator]


def colors_at(file, *points):
    """The colours that pdfium shows at points of the first page."""
    picture = pypdfium2.PdfDocument(file)[0].render().to_pil().convert("RGB")
    return [picture.getpixel((x, SIDE - 1 - y)) for x, y in points]
