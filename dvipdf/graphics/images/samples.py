"""The raw samples of an image: their decoding from its filter, their depth and their compression."""

from __future__ import annotations

import copy
import zlib
from collections.abc import Callable, Sequence

from dvipdf.errors import FormatError
from dvipdf.formats.filters.by_name import undo_filter
from dvipdf.formats.filters.dct import DctDecoder
from dvipdf.formats.filters.flate import FlateDecoder
from dvipdf.formats.samples import row_bytes, to_bytes
from dvipdf.graphics.color import ColorSpace
from dvipdf.graphics.image import Image
from dvipdf.hints import Final

_PIECE: Final = 4096  # which Flate expands to at most 4 MB
_SURPLUS: Final = 16 << 20  # how many bytes the data may hold beyond the last row


def raw_samples(image: Image, warn: Callable[[str], None] | None = None) -> bytes:
    """Decode an image's data to rows of samples, top first, each padded to whole bytes.

    `image.decode` is not applied. Missing rows are filled with zeros, and `warn` is told. Raises
    FormatError.
    """
    wanted = row_bytes(image.width, image.bits * image.components) * image.height
    parameters = image.parameters or {}
    if image.filter is None:
        samples = image.data
    elif image.filter == "DCTDecode":
        decoder = DctDecoder(0 if parameters.get("ColorTransform") == 0 else -1, image.width * image.height)
        samples = decoder.feed(image.data) or decoder.finish()
    elif image.filter == "JPXDecode":
        from dvipdf.formats.filters.jpx import decode_jpx

        samples = decode_jpx(image.data, (image.width, image.height), image.components)
    elif image.filter == "JBIG2Decode":
        from dvipdf.graphics.images.jbig2 import decode_jbig2

        samples = decode_jbig2(image.data, parameters, image.width, image.height)
    else:
        samples = undo_filter(image.data, image.filter, parameters, wanted + image.height + _SURPLUS)
    if len(samples) < wanted and warn is not None:
        warn(f"the data of an image of {image.width} by {image.height} pixels end before its last row")
    return samples[:wanted].ljust(wanted, b"\0")


def has_damaged_flate(image: Image) -> bool:
    """Whether an image's Flate data are too short, or have a fault that a viewer may pass over."""
    if image.filter != "FlateDecode":
        return False
    has_row_tags = (image.parameters or {}).get("Predictor") not in (None, 1, 2)
    lacking = (row_bytes(image.width, image.bits * image.components) + has_row_tags) * image.height
    decoder, data = FlateDecoder(), image.data
    try:
        for start in range(0, len(data), _PIECE):
            lacking -= len(decoder.feed(data[start : start + _PIECE]))
            if decoder.done or lacking < -_SURPLUS:
                break
    except FormatError:
        return True
    return lacking > 0


def with_samples(image: Image, samples: bytes, bits: int) -> Image:
    """A copy of `image` that has other data, which are raw."""
    raw = copy.copy(image)
    raw.data, raw.bits, raw.filter, raw.parameters = samples, bits, None, None
    raw.was_jpeg = image.was_jpeg or image.filter == "DCTDecode"
    return raw


def unpacked(image: Image, warn: Callable[[str], None] | None = None) -> Image:
    """The same image with raw samples of at most 8 bits. Raises FormatError."""
    raw = with_samples(image, raw_samples(image, warn), min(image.bits, 8))
    if image.bits == 16:
        raw.data = to_bytes(raw.data, image.width * image.components, 16, scaled=True)
        raw.color_key = image.color_key and tuple([value >> 8 for value in image.color_key])
    return raw


def compressed_image(
    width: int, height: int, bits: int, space: ColorSpace, samples: bytes | bytearray
) -> Image:
    image = Image(width, height, bits, space, zlib.compress(samples))
    image.filter = "FlateDecode"
    return image


def keyed_opacity(samples: bytes, count: int, color_key: Sequence[int]) -> bytes:
    """A byte for each pixel of `count` bytes: 0 if all lie in the key's ranges (8.9.6.4), and else 255."""
    opaque = 0
    for at, low, high in zip(range(count), color_key[::2], color_key[1::2], strict=False):
        is_outside = bytes([0 if low <= sample <= high else 255 for sample in range(256)])
        opaque |= int.from_bytes(samples[at::count].translate(is_outside))
    return opaque.to_bytes(len(samples) // count)
