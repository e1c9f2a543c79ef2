"""JPEG 2000 data in a PDF stream, decoded by Pillow."""

from __future__ import annotations

import io
from typing import Final

import PIL.Image
from PIL.Jpeg2KImagePlugin import Jpeg2KImageFile  # unlike PIL.Image.open, it has no limit of its own

from dvipdf.errors import FormatError
from dvipdf.records import NamedTuple

_FAILURES: Final = (OSError, SyntaxError, ValueError)


def _damaged(error: Exception) -> FormatError:
    cause = "no header" if isinstance(error, SyntaxError) else error
    return FormatError("JPXDecode", None, f"JPEG 2000 data are damaged: {cause}")


class JpxLayout(NamedTuple):
    size: tuple[int, int]
    components: int  # of its colours
    has_alpha: bool


def jpx_layout(data: bytes) -> JpxLayout:
    """What the header of JPEG 2000 data says."""
    try:
        picture = Jpeg2KImageFile(io.BytesIO(data))
    except _FAILURES as error:
        raise _damaged(error) from None
    mode = picture.mode
    return JpxLayout(picture.size, 4 if mode == "CMYK" else 3 if mode[0] in "RP" else 1, mode.endswith("A"))


def decode_jpx_with_alpha(data: bytes) -> tuple[bytes, bytes]:
    """The gray or RGB samples and the opacities of JPEG 2000 data that have both."""
    try:
        picture = Jpeg2KImageFile(io.BytesIO(data))
        colors = picture.convert("L" if picture.mode == "LA" else "RGB")
        return colors.tobytes(), picture.getchannel("A").tobytes()
    except _FAILURES as error:
        raise _damaged(error) from None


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
