"""The reader of image XObjects and inline images (ISO 32000-1, 8.9)."""

from __future__ import annotations

from typing import Final

from dvipdf.errors import ContentError, FormatError
from dvipdf.formats.pdf.objects import Dictionary, Stream
from dvipdf.formats.pdf.streams import filter_chain, undo_filters
from dvipdf.formats.pdf.values import require_number, require_numbers
from dvipdf.graphics.color.spaces import painting_space
from dvipdf.graphics.image import Image

_IMAGE_FILTERS: Final = (
    "DCTDecode",
    "JPXDecode",
    "CCITTFaxDecode",
    "JBIG2Decode",
    "FlateDecode",
    "LZWDecode",
)


def image_of(stream: Stream, most_pixels: int) -> Image:
    """The image in a stream that holds no references. Compressed data stay compressed where possible."""
    entries = stream.dictionary
    width, height = [
        int(require_number(entries.get(key), f"an image's {key}")) for key in ("Width", "Height")
    ]
    if min(width, height) < 1 or width * height > most_pixels:
        raise ContentError(
            f"an image of {width} by {height} pixels is empty or past the limit of {most_pixels} "
            "(limits.image_pixels)"
        )
    filters = filter_chain(entries)
    if filters and filters[-1][0] == "JPXDecode":
        entries = _with_jpx_layout(entries, undo_filters(stream.data, filters[:-1]))
    space = None if entries.get("ImageMask") is True else painting_space(entries.get("ColorSpace"))
    bits = 1 if space is None else int(require_number(entries.get("BitsPerComponent"), "BitsPerComponent"))
    if bits not in (1, 2, 4, 8, 16):
        raise ContentError("BitsPerComponent must be 1, 2, 4, 8 or 16")
    kept = filters.pop() if filters and filters[-1][0] in _IMAGE_FILTERS else None
    image = Image(width, height, bits, space, undo_filters(stream.data, filters))
    if kept is not None:
        image.filter, image.parameters = kept[0], kept[1] or None
    else:
        size = (width * bits * (1 if space is None else space.components) + 7) // 8 * height
        if len(image.data) < size:
            raise ContentError(f"an image has {len(image.data)} bytes of samples where it needs {size}")
        image.data = image.data[:size]
    apply_entries(image, entries, most_pixels)
    return image


def _with_jpx_layout(entries: Dictionary, data: bytes) -> Dictionary:
    """Fill in the depth and colour space, which a JPEG 2000 image may omit (ISO 32000-1, 7.4.9)."""
    if entries.get("SMaskInData") in (1, 2):
        raise ContentError("an alpha channel within JPEG 2000 data (SMaskInData) is not supported")
    if entries.get("ColorSpace") is not None:
        return {**entries, "BitsPerComponent": 8}
    from dvipdf.formats.filters.jpx import device_space

    try:
        return {**entries, "BitsPerComponent": 8, "ColorSpace": device_space(data)}
    except FormatError as error:
        raise ContentError(str(error)) from None


def apply_entries(image: Image, entries: Dictionary, most_pixels: int) -> None:
    """Set the masks, Decode, Interpolate and Intent of `image` from `entries`, which hold no references."""
    if entries.get("Decode") is not None:
        count = 2 if image.space is None else 2 * image.space.components
        image.decode = tuple(require_numbers(entries["Decode"], "Decode", count))
    if "Interpolate" in entries:
        image.interpolate = entries["Interpolate"] is True
    intent = entries.get("Intent")
    if isinstance(intent, str):
        image.intent = intent
    mask, alpha = entries.get("Mask"), entries.get("SMask")
    if isinstance(mask, list):
        image.color_key = tuple([int(value) for value in require_numbers(mask, "Mask")])
    elif isinstance(mask, (Stream, Image)):
        image.stencil = image_of(mask, most_pixels) if isinstance(mask, Stream) else mask
    if isinstance(alpha, (Stream, Image)):
        image.alpha = image_of(alpha, most_pixels) if isinstance(alpha, Stream) else alpha
