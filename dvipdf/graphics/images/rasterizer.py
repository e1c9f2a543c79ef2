"""Turns pages of PDF into pixels, by PDFium."""

from __future__ import annotations

import contextlib
import io
import threading

import PIL.Image
import pypdfium2  # type: ignore[import-untyped]
import pypdfium2.raw as pdfium  # type: ignore[import-untyped]

from dvipdf.errors import ContentError
from dvipdf.hints import Any, Final

_LOCK: Final = threading.RLock()  # PDFium serves one thread at a time
_WHITE: Final = (255, 255, 255, 255)


class PdfRasterizer(contextlib.AbstractContextManager["PdfRasterizer"]):
    """A PDF file, which is open within a `with` statement. Raises ContentError."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._pages: dict[int, Any] = {}

    def __enter__(self) -> PdfRasterizer:
        with _LOCK:
            try:
                self._document = pypdfium2.PdfDocument(io.BytesIO(self._data))
            except pypdfium2.PdfiumError as error:
                raise ContentError(f"PDFium cannot read it ({error})") from None
        return self

    def __exit__(self, *exception: object) -> None:
        with _LOCK:
            self._document.close()

    def close_pages(self) -> None:
        """Free the pages that have been rendered, and their decoded images."""
        with _LOCK:
            while self._pages:
                self._pages.popitem()[1].close()

    def render(
        self,
        index: int,
        size: tuple[int, int],
        part: tuple[int, int, int, int],
        smooths_images: bool = False,
        is_isolated: bool = False,
    ) -> PIL.Image.Image:
        """The RGB picture of a `part` of a page that is `size` pixels large, on white paper.

        If the page `is_isolated`, its blend modes do not see the paper (ISO 32000-1, section 11.4.7).
        """
        left, top, right, bottom = part
        flags = pdfium.FPDF_PRINTING | (0 if smooths_images else pdfium.FPDF_RENDER_NO_SMOOTHIMAGE)
        layout = pdfium.FPDFBitmap_BGRA if is_isolated else pdfium.FPDFBitmap_BGRx
        with _LOCK:
            if index not in self._pages:
                self._pages[index] = self._document[index]
            bitmap = pypdfium2.PdfBitmap.new_native(right - left, bottom - top, layout)
            try:
                bitmap.fill_rect(
                    (255, 255, 255, 0) if is_isolated else _WHITE, 0, 0, bitmap.width, bitmap.height
                )
                pdfium.FPDF_RenderPageBitmap(bitmap, self._pages[index], -left, -top, *size, 0, flags)
                picture: PIL.Image.Image = bitmap.to_pil()
            finally:
                bitmap.close()
        if is_isolated:
            picture = PIL.Image.alpha_composite(PIL.Image.new("RGBA", picture.size, _WHITE), picture)
        return picture if picture.mode == "RGB" else picture.convert("RGB")
