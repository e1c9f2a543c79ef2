"""The FlateDecode filter (ISO 32000-1, 7.4.4), which uses zlib."""

from __future__ import annotations

import zlib

from dvipdf.errors import FormatError
from dvipdf.formats.filters.decoder import Decoder


class FlateDecoder(Decoder):
    """If it reads `as_viewers` do, it ignores the header's window size and the checksum, which often err."""

    def __init__(self, as_viewers: bool = False) -> None:
        super().__init__()
        self._stream = zlib.decompressobj(-zlib.MAX_WBITS if as_viewers else zlib.MAX_WBITS)
        self._header_left = 2 if as_viewers else 0

    def feed(self, piece: bytes) -> bytes:
        piece, self._header_left = piece[self._header_left :], max(self._header_left - len(piece), 0)
        try:
            content = self._stream.decompress(piece)
        except zlib.error as error:
            raise FormatError("FlateDecode", None, f"Flate data are damaged: {error}") from None
        if self._stream.eof:
            self.end(len(self._stream.unused_data))
        return content
