"""The raw samples of an image, for devices that cannot take its encoded data."""

from __future__ import annotations

import zlib
from typing import Final

from dvipdf.errors import FormatError
from dvipdf.formats.png_rows import RowReader, row_size, unfilter
from dvipdf.graphics.image import Image

_FIRST_PNG_PREDICTOR: Final = 10


def raw_samples(image: Image) -> bytes:
    """Every row, top first, padded to whole bytes. `image.decode` still applies. Raises FormatError."""
    pixel_bits = image.bits * (1 if image.space is None else image.space.components)
    size = row_size(image.width, pixel_bits)
    wanted = size * image.height
    parameters = image.parameters or {}
    predictor = parameters.get("Predictor", 1)
    if image.filter is None:
        samples = image.data
    elif image.filter == "FlateDecode" and predictor == 1:
        samples = zlib.decompress(image.data)
    elif image.filter == "FlateDecode" and isinstance(predictor, int) and predictor >= _FIRST_PNG_PREDICTOR:
        rows = RowReader(image.data, "image").rows(size, image.height)
        samples = unfilter(rows, size, row_size(1, pixel_bits))
    elif image.filter == "DCTDecode":
        from dvipdf.formats.filters.dct import DctDecoder

        decoder = DctDecoder(0 if parameters.get("ColorTransform") == 0 else -1, image.width * image.height)
        samples = decoder.feed(image.data) or decoder.finish()
    else:
        raise FormatError("image", None, f"cannot undo the filter {image.filter}")
    return samples[:wanted].ljust(wanted, b"\0")
