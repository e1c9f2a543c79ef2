"""The run-length filters (ISO 32000-1, 7.4.5)."""

from __future__ import annotations

import re

from dvipdf.formats.filters.decoder import Decoder
from dvipdf.hints import Final

_END: Final = 128


class RunLengthDecoder(Decoder):
    def feed(self, piece: bytes) -> bytes:
        text, position = self._held + piece, 0
        parts: list[bytes] = []
        while position < len(text):
            code = text[position]
            if code == _END:
                self.end(len(text) - position - 1)
                break
            end = position + (code + 2 if code < _END else 2)
            if end > len(text):
                break
            run = text[position + 1 : end]
            parts.append(run if code < _END else run * (257 - code))
            position = end
        self._held = text[position:]
        return b"".join(parts)

    def finish(self) -> bytes:
        return self._held[1:]


def encode_run_length(content: bytes) -> bytes:
    parts = []
    for match in re.finditer(rb"(.)\1{2,127}|(?:(?!(.)\2\2).){1,128}", content, re.DOTALL):
        run = match[0]
        parts.append(bytes([257 - len(run), run[0]]) if match[1] else bytes([len(run) - 1]) + run)
    return b"".join(parts) + bytes([_END])
