"""The INDEX and DICT structures that a CFF font is made of (Adobe Technical Note 5176)."""

from __future__ import annotations

import struct
from itertools import pairwise

from dvipdf.hints import Final

DictEntries = dict[bytes, list[bytes]]  # the operands of each operator of a DICT, as they were encoded

_ESCAPE: Final = 12
_REAL: Final = 30
_NIBBLES: Final = str.maketrans({"a": ".", "b": "E", "c": "E-", "d": "", "e": "-"})


class CffIndex:
    """An INDEX, whose items are read on demand (Technical Note 5176, section 5)."""

    def __init__(self, data: bytes, start: int) -> None:
        self._data = data
        self.count: int = struct.unpack_from(">H", data, start)[0]
        self._size = data[start + 2] if self.count else 0
        if self._size > 4:
            raise ValueError(f"an INDEX has offsets of {self._size} bytes")
        self._offsets = start + 3
        self._base: int = self._offsets + (self.count + 1) * self._size - 1  # where the offsets count from
        self.end = self._place(self.count) if self.count else start + 2

    def __getitem__(self, number: int) -> bytes:
        if not 0 <= number < self.count:
            raise IndexError(number)
        return self._data[self._place(number) : self._place(number + 1)]

    def items(self) -> list[bytes]:
        """All the items. Raises ValueError if the INDEX is cut short, or if its items overlap."""
        places = [self._place(number) for number in range(self.count + 1)] if self.count else []
        if self.end > len(self._data) or sum(max(b - a, 0) for a, b in pairwise(places)) > len(self._data):
            raise ValueError("an INDEX is damaged")
        return [self._data[start:end] for start, end in pairwise(places)]

    def _place(self, number: int) -> int:
        at = self._offsets + number * self._size
        return self._base + int.from_bytes(self._data[at : at + self._size])


def read_selectors(data: bytes, start: int, count: int) -> bytes:
    """The number of each glyph's Font DICT (Technical Note 5176, section 19)."""
    if data[start] == 0:
        return data[start + 1 : start + 1 + count]
    selectors = bytearray()
    for number in range(struct.unpack_from(">H", data, start + 1)[0]):
        first, selector, end = struct.unpack_from(">HBH", data, start + 3 + 3 * number)
        if first != len(selectors):
            raise ValueError("the ranges are out of order")
        selectors += bytes([selector]) * (end - first)
    return bytes(selectors)


def read_dict(data: bytes) -> DictEntries:
    entries: DictEntries = {}
    operands: list[bytes] = []
    at = 0
    while at < len(data):
        byte = data[at]
        length = 2 if byte == _ESCAPE or byte >= 247 else 3 if byte == 28 else 5 if byte == 29 else 1
        if byte == _REAL:  # which ends at the nibble 15
            while data[at + length] & 15 != 15:
                length += 1
            length += 1
        if byte < 22:
            entries[data[at : at + length]], operands = operands, []
        else:
            operands.append(data[at : at + length])
        at += length
    return entries


def decode_integer(operand: bytes) -> int:
    first = operand[0]
    if first in (28, 29):
        return int.from_bytes(operand[1:], signed=True)
    if not 32 <= first < 255:
        raise ValueError("expected an integer")
    if first < 247:
        return first - 139
    return (first - 247) * 256 + operand[1] + 108 if first < 251 else (251 - first) * 256 - operand[1] - 108


def decode_number(operand: bytes) -> float:
    """An integer or a real operand. One that is malformed counts as 0, as it does in viewers."""
    try:
        if operand[0] == _REAL:
            return float(operand[1:].hex().partition("f")[0].translate(_NIBBLES))
        return decode_integer(operand)
    except (ValueError, IndexError):
        return 0
