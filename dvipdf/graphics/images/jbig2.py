"""JBIG2 data (ISO 32000-1, 7.4.7), which PDFium decodes by painting them on a page of their own."""

from __future__ import annotations

import io

import pikepdf

from dvipdf.errors import ContentError, FormatError
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import followed
from dvipdf.graphics.images.rasterizer import PdfRasterizer
from dvipdf.hints import Final

_BAND: Final = 1 << 22  # pixels that are painted at a time
_UNPAINTED: Final = (255, 0, 0)


def decode_jbig2(data: bytes, parameters: Dictionary, width: int, height: int) -> bytes:
    """Rows of one bit for each pixel, which is 0 for black. Raises FormatError."""
    rows, step = [], max(_BAND // width, 1)
    try:
        page = _page_of(data, data_of(followed(parameters.get("JBIG2Globals"))), width, height)
        with PdfRasterizer(page) as rasterizer:
            for top in range(0, height, step):
                band = rasterizer.render(0, (width, height), (0, top, width, min(top + step, height)))
                if band.getpixel((0, 0)) == _UNPAINTED:
                    raise FormatError("JBIG2Decode", None, "JBIG2 data are damaged")
                rows.append(band.getchannel(0).point(lambda level: 255 * (level > 127), "1").tobytes())
    except ContentError as error:
        raise FormatError("JBIG2Decode", None, f"JBIG2 data cannot be decoded: {error}") from None
    return b"".join(rows)


def _page_of(data: bytes, shared_segments: bytes, width: int, height: int) -> bytes:
    """A PDF file whose page the image covers. The page is red, so that a failure to paint it shows."""
    out = io.BytesIO()
    with pikepdf.new() as pdf:
        image = pdf.make_stream(data, Width=width, Height=height, BitsPerComponent=1)
        image.Subtype, image.ColorSpace = pikepdf.Name.Image, pikepdf.Name.DeviceGray
        image.Filter = pikepdf.Name.JBIG2Decode
        if shared_segments:
            image.DecodeParms = pikepdf.Dictionary(JBIG2Globals=pdf.make_stream(shared_segments))
        page = pdf.add_blank_page().obj
        page.MediaBox = pikepdf.Array([0, 0, width, height])
        page.Resources = pikepdf.Dictionary(XObject=pikepdf.Dictionary(Scan=image))
        page.Contents = pdf.make_stream(b"%d 0 0 %d 0 0 cm 1 0 0 rg 0 0 1 1 re f /Scan Do" % (width, height))
        pdf.save(out, compress_streams=False, stream_decode_level=pikepdf.StreamDecodeLevel.none)
    return out.getvalue()
