"""Reads the images of an included page for the filters that rewrite its objects, and do not interpret it."""

from __future__ import annotations

from dvipdf.formats.pdf.objects import Stream
from dvipdf.graphics.image import Image
from dvipdf.pdfcontent.images import Warn, image_of, plain_image
from dvipdf.pdfcontent.lookup import LateDefinitions, Lookup


class DecodedJpeg(Stream):
    """The stream of an image whose samples were decoded from JPEG data."""


def image_in_figure(stream: Stream, most_pixels: int, warn: Warn = None) -> Image:
    """The image in a stream that may hold references. Raises DvipdfError."""
    image = image_of(plain_image(stream, Lookup(LateDefinitions())), most_pixels, warn)
    image.was_jpeg = isinstance(stream, DecodedJpeg)
    return image
