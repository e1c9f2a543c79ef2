"""Reads the images of an included page for the filters that rewrite its objects, and do not interpret it."""

from __future__ import annotations

from typing import Final

from dvipdf.formats.pdf.objects import Stream
from dvipdf.graphics.image import Image
from dvipdf.pdfcontent.images import image_of
from dvipdf.pdfcontent.lookup import LateDefinitions, Lookup

_UNREAD_KEYS: Final = ("OC", "Metadata", "Alternates")


class DecodedJpeg(Stream):
    """The stream of an image whose samples were decoded from JPEG data."""


def image_in_figure(stream: Stream, most_pixels: int) -> Image:
    """The image in a stream that may hold references. Raises DvipdfError."""
    entries = {key: entry for key, entry in stream.dictionary.items() if key not in _UNREAD_KEYS}
    plain = Lookup(LateDefinitions()).plain(Stream(entries, stream.data))
    assert isinstance(plain, Stream)
    image = image_of(plain, most_pixels)
    image.was_jpeg = isinstance(stream, DecodedJpeg)
    return image
