"""The LZW filters (ISO 32000-1, 7.4.4). Codes have 9 to 12 bits, and the high bit comes first."""

from __future__ import annotations

from typing import Final

from dvipdf.errors import FormatError
from dvipdf.formats.filters.decoder import Decoder

_CLEAR: Final = 256
_END: Final = 257
_FIRST_FREE: Final = 258
_TABLE_SIZE: Final = 4096


class LzwDecoder(Decoder):
    def __init__(self, early_change: int = 1) -> None:
        super().__init__()
        self._early = 1 if early_change else 0
        self._table = [bytes([code]) for code in range(256)] + [b"", b""]
        self._previous = b""
        self._bits = 0
        self._bit_count = 0
        self._width = 9

    def feed(self, piece: bytes) -> bytes:
        table, previous = self._table, self._previous
        bits, bit_count, width = self._bits, self._bit_count, self._width
        parts: list[bytes] = []
        for position, byte in enumerate(piece):
            bits = bits << 8 | byte
            bit_count += 8
            if bit_count < width:
                continue
            bit_count -= width
            code = bits >> bit_count
            bits &= (1 << bit_count) - 1
            if code == _END:
                self.end(len(piece) - position - 1)
                break
            if code == _CLEAR:
                del table[_FIRST_FREE:]
                previous, width = b"", 9
                continue
            size = len(table)
            if code > size or (code == size and not previous):
                raise FormatError("LZWDecode", None, f"LZW data use the undefined code {code}")
            entry = table[code] if code < size else previous + previous[:1]
            if previous and size < _TABLE_SIZE:
                table.append(previous + entry[:1])
                if size + 1 + self._early >= 1 << width and width < 12:
                    width += 1
            parts.append(entry)
            previous = entry
        self._previous, self._bits, self._bit_count, self._width = previous, bits, bit_count, width
        return b"".join(parts)


def encode_lzw(content: bytes) -> bytes:
    table: dict[tuple[int, int], int] = {}
    digits = [f"{_CLEAR:09b}"]
    prefix = -1

    def emit(code: int, entries: int) -> None:
        digits.append(f"{code:0{(_FIRST_FREE + entries).bit_length()}b}")

    for byte in content:
        longer = byte if prefix < 0 else table.get((prefix, byte), -1)
        if longer >= 0:
            prefix = longer
            continue
        emit(prefix, len(table))
        table[prefix, byte] = _FIRST_FREE + len(table)
        prefix = byte
        if _FIRST_FREE + len(table) >= _TABLE_SIZE - 2:
            emit(_CLEAR, len(table))
            table.clear()
    if prefix >= 0:
        emit(prefix, len(table))
    emit(_END, len(table) + 1)
    bits = "".join(digits)
    return (int(bits, 2) << -len(bits) % 8).to_bytes((len(bits) + 7) // 8, "big")
