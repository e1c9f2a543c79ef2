"""Takes typed values out of the dictionaries that a document wrote."""

from __future__ import annotations

from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.graphics.matrix import IDENTITY, Box, Matrix
from dvipdf.specials.dialect import SpecialError


def number_of(value: Value, what: str) -> float:
    if isinstance(value, float):
        return value
    if not isinstance(value, int):
        raise SpecialError(f"{what} must be a number")
    return float(value)


def numbers_of(value: Value, what: str, count: int | None = None) -> list[float]:
    if not isinstance(value, list) or count not in (None, len(value)):
        raise SpecialError(f"{what} must be an array of {count or 'some'} numbers")
    return [number_of(item, f"each part of {what}") for item in value]


def matrix_of(value: Value) -> Matrix:
    if value is None:
        return IDENTITY
    a, b, c, d, e, f = numbers_of(value, "Matrix", 6)
    return (a, b, c, d, e, f)


def box_of(value: Value) -> Box:
    a, b, c, d = numbers_of(value, "BBox", 4)
    return (min(a, c), min(b, d), max(a, c), max(b, d))


def entries_of(value: Value, what: str) -> Dictionary:
    """A dictionary, or the one of a stream."""
    if isinstance(value, Stream):
        return value.dictionary
    if not isinstance(value, dict):
        raise SpecialError(f"{what} must be a dictionary")
    return value
