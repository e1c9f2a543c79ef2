"""The LZW filters (ISO 32000-1, 7.4.4). Codes have 9 to 12 bits, and the high bit comes first."""

from __future__ import annotations

from dvipdf.formats.filters.decoder import Decoder
from dvipdf.formats.filters.lzw_table import CLEAR, END, FIRST_FREE, TABLE_SIZE, LzwTable


class LzwDecoder(Decoder):
    def __init__(self, early_change: int = 1) -> None:
        super().__init__()
        self._table = LzwTable(early_change != 0)

    def feed(self, piece: bytes) -> bytes:
        content = self._table.decode(piece)
        if self._table.unused is not None:
            self.end(self._table.unused)
        return content


def encode_lzw(content: bytes) -> bytes:
    table: dict[tuple[int, int], int] = {}
    digits = [f"{CLEAR:09b}"]
    prefix = -1

    def emit(code: int, entries: int) -> None:
        digits.append(f"{code:0{(FIRST_FREE + entries).bit_length()}b}")

    for byte in content:
        longer = byte if prefix < 0 else table.get((prefix, byte), -1)
        if longer >= 0:
            prefix = longer
            continue
        emit(prefix, len(table))
        table[prefix, byte] = FIRST_FREE + len(table)
        prefix = byte
        if FIRST_FREE + len(table) >= TABLE_SIZE - 2:
            emit(CLEAR, len(table))
            table.clear()
    if prefix >= 0:
        emit(prefix, len(table))
    emit(END, len(table) + 1)
    bits = "".join(digits)
    return (int(bits, 2) << -len(bits) % 8).to_bytes((len(bits) + 7) // 8, "big")
