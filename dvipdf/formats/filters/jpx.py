"""JPEG 2000 data in a PDF stream, decoded by Pillow."""

from __future__ import annotations

import io
from typing import Final

import PIL.Image
from PIL.Jpeg2KImagePlugin import Jpeg2KImageFile  # unlike PIL.Image.open, it has no limit of its own

from dvipdf.errors import FormatError

_FAILURES: Final = (OSError, SyntaxError, ValueError)


def _damaged(error: Exception) -> FormatError:
    cause = "no header" if isinstance(error, SyntaxError) else error
    return FormatError("JPXDecode", None, f"JPEG 2000 data are damaged: {cause}")


def device_space(data: bytes) -> str:
    """The name of the device colour space that fits the data."""
    try:
        mode = Jpeg2KImageFile(io.BytesIO(data)).mode
    except _FAILURES as error:
        raise _damaged(error) from None
    return "DeviceCMYK" if mode == "CMYK" else "DeviceRGB" if mode[0] in "RP" else "DeviceGray"


def decode_jpx(data: bytes, size: tuple[int, int], components: int) -> bytes:
    """Decode JPEG 2000 data to samples of 8 bits."""
    try:
        picture: PIL.Image.Image = Jpeg2KImageFile(io.BytesIO(data))
        if picture.size != size:
            raise FormatError("JPXDecode", None, "JPEG 2000 data are not of their image's size")
        if picture.mode.startswith("I"):
            picture = PIL.Image.frombytes("L", size, picture.convert("I").tobytes("raw", "I;16B")[::2])
        if len(picture.getbands()) == components:
            return picture.tobytes()
        return picture.convert({1: "L", 4: "CMYK"}.get(components, "RGB")).tobytes()
    except _FAILURES as error:
        raise _damaged(error) from None
