"""Checks and conversions of a pdfmark's operands."""

from __future__ import annotations

import math
from collections.abc import Sequence

from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.syntax import unicode_string
from dvipdf.graphics.matrix import Box
from dvipdf.specials.dialect import SpecialError


def as_pairs(operands: Sequence[Value]) -> Dictionary:
    if len(operands) % 2:
        raise SpecialError("a key has no value")
    pairs: Dictionary = {}
    for index in range(0, len(operands), 2):
        key = operands[index]
        if isinstance(key, bytes):
            key = key.decode("latin-1")
        if not isinstance(key, str):
            raise SpecialError("a key is not a name")
        pairs[key] = operands[index + 1]
    return pairs


def as_number(value: Value, key: str) -> float:
    if isinstance(value, bool) or not isinstance(value, (int, float)) or not math.isfinite(value):
        raise SpecialError(f"{key} must be a number")
    return float(value)


def as_integer(value: Value, key: str) -> int:
    return int(as_number(value, key))


def as_box(value: Value, key: str) -> Box:
    if not isinstance(value, list) or len(value) != 4:
        raise SpecialError(f"{key} must be an array of four numbers")
    x0, y0, x1, y1 = [as_number(number, f"each element of {key}") for number in value]
    return (min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))


def as_string(value: Value, key: str) -> bytes:
    """The bytes of a string or of a name."""
    if isinstance(value, str):
        return value.encode("latin-1")
    if not isinstance(value, bytes):
        raise SpecialError(f"{key} must be a name or a string")
    return value


def as_text(value: Value) -> Value:
    """Convert a string in UTF-8 to UTF-16 (ISO 32000-1, 7.9.2.2). Return any other value unchanged."""
    return unicode_string(value) if isinstance(value, bytes) else value
