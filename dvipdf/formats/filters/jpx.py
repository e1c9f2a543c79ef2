"""JPEG 2000 data in a PDF stream, decoded by Pillow."""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import contextmanager

import PIL.Image
from PIL.Jpeg2KImagePlugin import Jpeg2KImageFile  # unlike PIL.Image.open, it has no limit of its own

from dvipdf.errors import FormatError


@contextmanager
def _opened(data: bytes) -> Iterator[PIL.Image.Image]:
    """The picture in JPEG 2000 data. Damage that is met while it is open raises FormatError."""
    try:
        yield Jpeg2KImageFile(io.BytesIO(data))
    except (OSError, SyntaxError, ValueError) as error:
        cause = "no header" if isinstance(error, SyntaxError) else error
        raise FormatError("JPXDecode", None, f"JPEG 2000 data are damaged: {cause}") from None


class Jpx:
    """JPEG 2000 data, and what their header says."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        with _opened(data) as picture:
            self.size, mode = picture.size, picture.mode
        self.components = 4 if mode == "CMYK" else 3 if mode[0] in "RP" else 1  # of its colours
        self.has_alpha = mode.endswith("A")

    def colors_and_opacities(self) -> tuple[bytes, bytes]:
        """The gray or RGB samples and the opacities of data that have both."""
        with _opened(self._data) as picture:
            colors = picture.convert("L" if picture.mode == "LA" else "RGB")
            return colors.tobytes(), picture.getchannel("A").tobytes()


def decode_jpx(data: bytes, size: tuple[int, int], components: int) -> bytes:
    """Decode JPEG 2000 data to samples of 8 bits."""
    with _opened(data) as picture:
        if picture.size != size:
            raise FormatError("JPXDecode", None, "JPEG 2000 data are not of their image's size")
        if picture.mode.startswith("I"):
            picture = PIL.Image.frombytes("L", size, picture.convert("I").tobytes("raw", "I;16B")[::2])
        if len(picture.getbands()) == components:
            return picture.tobytes()
        return picture.convert({1: "L", 4: "CMYK"}.get(components, "RGB")).tobytes()
