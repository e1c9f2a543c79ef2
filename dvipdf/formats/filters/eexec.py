"""The eexec decryption of Type 1 fonts, in binary or hexadecimal (Adobe Type 1 Font Format, chapter 7)."""

from __future__ import annotations

import re

from dvipdf.formats.filters.ascii import HexDecoder
from dvipdf.formats.filters.decoder import Decoder
from dvipdf.formats.type1.cipher import EEXEC_KEY, decrypt_piece
from dvipdf.hints import Final

_RANDOM_LETTERS: Final = 4


class EexecDecoder(Decoder):
    def __init__(self) -> None:
        super().__init__()
        self.bytes_per_letter = 0  # unknown until four bytes are seen
        self._hex = HexDecoder()
        self._key = EEXEC_KEY
        self._to_skip = _RANDOM_LETTERS

    def feed(self, piece: bytes) -> bytes:
        if not self.bytes_per_letter:
            piece = self._held = (self._held + piece).lstrip(b" \t\r\n")
            if len(piece) < _RANDOM_LETTERS:
                return b""
            self.bytes_per_letter = 2 if re.match(rb"[0-9A-Fa-f]{4}", piece) else 1
        if self.bytes_per_letter == 2:
            piece = self._hex.feed(piece)
            if self._hex.done:
                self.end(self._hex.unused)
        plain, self._key = decrypt_piece(bytes(piece), self._key)
        skipped = min(self._to_skip, len(plain))
        self._to_skip -= skipped
        return plain[skipped:]
