"""A DVI page, cropped to its ink, in a ReportLab document."""

from __future__ import annotations

import hashlib
import io

import pikepdf
from reportlab.pdfbase import pdfdoc
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from dvipdf.api import Source, convert
from dvipdf.errors import UsageError
from dvipdf.graphics.matrix import rotation, transform_box
from dvipdf.hints import Any

__all__ = ["DviFlowable", "draw_dvi"]


class DviFlowable(Flowable):
    """A ReportLab flowable that shows one page of a DVI file.

    `page` is the page's place in the file, from 1. A page too large for its frame is scaled down to fit.
    """

    def __init__(self, path: Source, page: int = 1, scale: float = 1.0, **options: object) -> None:
        super().__init__()
        if page < 1 or not scale > 0:
            raise UsageError(f"the page and the scale must be positive, not {page} and {scale}")
        # The page goes through our own PDF device, because a canvas has no Type 3 fonts, meshes or patterns.
        out = io.BytesIO()
        only = {"first_page": f"={page}", "last_page": f"={page}", "format": "pdf"}
        self.warnings = convert(path, out, **{"tight": True, **options, **only}).warnings
        self._data = out.getvalue()
        with pikepdf.open(io.BytesIO(self._data)) as pdf:
            x0, y0, x1, y1 = (float(side) for side in pdf.pages[0].mediabox)
            self._turn = -int(pdf.pages[0].obj.get("/Rotate", 0))  # anticlockwise, to stand upright
            self._left, self._bottom, right, top = transform_box((x0, y0, x1, y1), rotation(self._turn))
            self._form_name = "dvi" + _fingerprint(pdf)
        self._size = (right - self._left, top - self._bottom)
        self._wanted_scale = self._scale = scale
        self.width, self.height = self._size[0] * scale, self._size[1] * scale

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        frame = getattr(self, "_frame", None)
        tallest = aH if frame is None else frame._aH
        fitting = [room / size for room, size in zip((aW, tallest), self._size, strict=True) if room > 0]
        self._scale = min([self._wanted_scale, *fitting])
        self.width, self.height = self._size[0] * self._scale, self._size[1] * self._scale
        return self.width, self.height

    def draw(self) -> None:
        canvas: Any = self.canv
        name = self._form_name
        if not canvas.hasForm(name):
            with pikepdf.open(io.BytesIO(self._data)) as pdf:
                form = pdf.pages[0].as_form_xobject(handle_transformations=False)
                _Importer(canvas._doc).copy(form, pdfdoc.xObjectName(name))
        canvas.saveState()
        canvas.scale(self._scale, self._scale)
        canvas.translate(-self._left, -self._bottom)
        canvas.rotate(self._turn)
        # The page's content assumes PDF's initial graphics state.
        canvas.addLiteral("0 g 0 G 1 w 0 J 0 j 10 M [] 0 d 0 Tc 0 Tw 100 Tz 0 Ts 0 Tr")
        canvas.doForm(name)
        canvas.restoreState()


def draw_dvi(
    canvas: Canvas, path: Source, x: float, y: float, page: int = 1, scale: float = 1.0, **options: object
) -> tuple[float, float]:
    """Draw a page with the lower left corner of its ink at (x, y). Return its width and height."""
    flowable = DviFlowable(path, page, scale, **options)
    flowable.drawOn(canvas, x, y)
    return flowable.width, flowable.height


def _fingerprint(pdf: pikepdf.Pdf) -> str:
    """A hash of the converted page that does not depend on when it was converted."""
    del pdf.docinfo.CreationDate
    digest = hashlib.sha256()
    for value in pdf.objects:
        if isinstance(value, pikepdf.Stream):
            if value.get("/Type") not in ("/ObjStm", "/XRef"):
                digest.update(value.stream_dict.unparse() + value.read_raw_bytes())
        elif isinstance(value, pikepdf.Object):
            digest.update(value.unparse(resolved=True))
    return digest.hexdigest()[:16]


class _Importer:
    """Copies PDF objects into a ReportLab document."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self._copies: dict[tuple[int, int], Any] = {}

    def copy(self, value: Any, name: str | None = None) -> Any:
        if isinstance(value, pikepdf.Array):
            return pdfdoc.PDFArray([self.copy(item) for item in value])
        if isinstance(value, pikepdf.String):
            return pdfdoc.PDFString(bytes(value), enc="raw")
        if not isinstance(value, (pikepdf.Dictionary, pikepdf.Stream)):
            return pikepdf.Array([value]).unparse()[1:-1].strip()
        if value.is_indirect and value.objgen in self._copies:
            return self._copies[value.objgen]
        entries: Any = pdfdoc.PDFDictionary()
        copy = entries
        if isinstance(value, pikepdf.Stream):
            copy = pdfdoc.PDFStream(entries, value.read_raw_bytes())
        if value.is_indirect:
            copy = self._copies[value.objgen] = self._document.Reference(copy, name)
        for key, item in value.items():
            entries[key[1:]] = self.copy(item)
        return copy
