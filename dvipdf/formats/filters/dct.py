"""JPEG data in a stream: finding their end, and decoding them with Pillow when they cannot pass through."""

from __future__ import annotations

import io
import re

from dvipdf.errors import FormatError, reraise_at_memory_limit
from dvipdf.formats.filters.decoder import Decoder
from dvipdf.hints import Final

# Any marker but a stuffed zero, a restart, the start of the image, or padding.
_MARKER: Final = re.compile(rb"\xff[^\x00\x01\xd0-\xd8\xff]")
_END_OF_IMAGE: Final = 0xD9


class JpegCollector(Decoder):
    """A decoder that finds the end of JPEG data and returns them undecoded."""

    def __init__(self) -> None:
        super().__init__()
        self._content = bytearray()
        self._position = 0

    def feed(self, piece: bytes) -> bytes:
        content = self._content
        content += piece
        while marker := _MARKER.search(content, self._position):
            end = marker.end()
            if content[end - 1] == _END_OF_IMAGE:
                self.end(len(content) - end)
                del content[end:]
                return self.finish()
            if end + 2 > len(content):
                self._position = marker.start()
                return b""
            self._position = end + (content[end] << 8 | content[end + 1])
        self._position = max(self._position, len(content) - 1)
        return b""

    def finish(self) -> bytes:
        return bytes(self._content[max(self._content.find(b"\xff\xd8"), 0) :])


class DctDecoder(JpegCollector):
    """The DCTDecode filter (ISO 32000-1, 7.4.8). `color_transform` is -1 if that parameter is absent."""

    def __init__(self, color_transform: int, most_pixels: int) -> None:
        super().__init__()
        self._color_transform = color_transform
        self._most_pixels = most_pixels

    def jpeg_collector(self) -> Decoder | None:
        return None if self._color_transform == 0 else JpegCollector()

    def finish(self) -> bytes:
        from PIL import JpegImagePlugin

        from dvipdf.library_messages import caught_warnings

        try:
            with caught_warnings("PIL"):  # they concern Exif data, which the filter ignores
                picture = JpegImagePlugin.JpegImageFile(io.BytesIO(super().finish()))
            if picture.width * picture.height > self._most_pixels:
                raise FormatError("DCTDecode", None, f"JPEG data have more than {self._most_pixels} pixels")
            # Either of these tells the library itself whether to transform the colours.
            is_marked = "adobe" in picture.info or bytes([layer[0] for layer in picture.layer]) == b"RGB"
            if self._color_transform == 0 and picture.mode == "RGB" and not is_marked:
                picture.draft("YCbCr", None)
            # Pillow inverts CMYK samples, and the filter does not.
            return picture.tobytes("raw", "CMYK;I") if picture.mode == "CMYK" else picture.tobytes()
        except (OSError, SyntaxError, ValueError) as error:
            reraise_at_memory_limit(error)
            raise FormatError("DCTDecode", None, f"JPEG data are damaged: {error}") from None
