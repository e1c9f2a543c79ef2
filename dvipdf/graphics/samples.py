"""The raw samples of an image, for devices that cannot take its encoded data."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from dvipdf.formats.filters.by_name import undo_filter
from dvipdf.formats.samples import row_bytes
from dvipdf.graphics.image import Image

_SURPLUS: Final = 16 << 20  # how many bytes the data may hold beyond the last row


def raw_samples(image: Image, warn: Callable[[str], None] | None = None) -> bytes:
    """Decode an image's data to rows of samples, top first, each padded to whole bytes.

    `image.decode` is not applied. Missing rows are filled with zeros, and `warn` is told. Raises
    FormatError.
    """
    components = 1 if image.space is None else image.space.components
    wanted = row_bytes(image.width, image.bits * components) * image.height
    parameters = image.parameters or {}
    if image.filter is None:
        samples = image.data
    elif image.filter == "DCTDecode":
        from dvipdf.formats.filters.dct import DctDecoder

        decoder = DctDecoder(0 if parameters.get("ColorTransform") == 0 else -1, image.width * image.height)
        samples = decoder.feed(image.data) or decoder.finish()
    elif image.filter == "JPXDecode":
        from dvipdf.formats.filters.jpx import decode_jpx

        samples = decode_jpx(image.data, (image.width, image.height), components)
    else:
        samples = undo_filter(image.data, image.filter, parameters, wanted + image.height + _SURPLUS)
    if len(samples) < wanted and warn is not None:
        warn(f"the data of an image of {image.width} by {image.height} pixels end before its last row")
    return samples[:wanted].ljust(wanted, b"\0")
