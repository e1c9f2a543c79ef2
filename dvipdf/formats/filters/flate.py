"""The FlateDecode filter (ISO 32000-1, 7.4.4), which uses zlib."""

from __future__ import annotations

import zlib

from dvipdf.errors import FormatError
from dvipdf.formats.filters.decoder import Decoder


class FlateDecoder(Decoder):
    def __init__(self) -> None:
        super().__init__()
        self._stream = zlib.decompressobj()

    def feed(self, piece: bytes) -> bytes:
        try:
            content = self._stream.decompress(piece)
        except zlib.error as error:
            raise FormatError("FlateDecode", None, f"Flate data are damaged: {error}") from None
        if self._stream.eof:
            self.end(len(self._stream.unused_data))
        return content
