"""Reads the ToUnicode CMap of a PDF font (ISO 32000-1, section 9.10.3)."""

from __future__ import annotations

from typing import Final

from dvipdf.formats.pdf.objects import Value
from dvipdf.formats.pdf.operations import read_content

_MOST_CODES: Final = 1 << 17  # twice what a font can have, as ranges may overlap


def read_unicode_map(data: bytes) -> dict[int, str]:
    """The text of each code. Entries that are malformed are passed over."""
    texts: dict[int, str] = {}
    room = _MOST_CODES
    # From its code space on, a CMap has the syntax of a content stream.
    for operator, operands in read_content(data[max(data.find(b"endcodespacerange"), 0) :]).operations:
        ranges: list[tuple[Value, Value, Value]] = []
        if operator == "endbfchar":
            ranges = list(zip(operands[::2], operands[::2], operands[1::2], strict=False))
        elif operator == "endbfrange":
            ranges = list(zip(operands[::3], operands[1::3], operands[2::3], strict=False))
        for low, high, target in ranges:
            if isinstance(low, bytes) and isinstance(high, bytes) and len(low) == len(high) <= 2:
                codes = range(int.from_bytes(low), int.from_bytes(high) + 1)[:room]
                room -= len(codes)
                texts.update(zip(codes, _texts(target, len(codes)), strict=False))
    return {code: text for code, text in texts.items() if text.strip("\0")}


def _texts(target: Value, count: int) -> list[str]:
    """The texts of a range: those of an array, or a first one whose last character counts up."""
    if isinstance(target, list):
        return [item.decode("utf-16-be", "ignore") if isinstance(item, bytes) else "" for item in target]
    first = target[:512].decode("utf-16-be", "ignore") if isinstance(target, bytes) else ""
    if not first:
        return []
    return [first[:-1] + chr(min(ord(first[-1]) + step, 0x10FFFF)) for step in range(count)]
