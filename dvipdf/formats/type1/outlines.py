"""Writes an outline as a Type 1 charstring, without hints and not yet encrypted."""

# Compiled by mypyc, under the rules in docs/architecture.md.
from dvipdf.formats.glyphs import Outline
from dvipdf.hints import Final

_FRACTION: Final = 64  # coordinates are kept to this part of a unit
_SMALL_NUMBERS: Final = bytes(range(32, 247))  # from -107 to 107
_RLINETO: Final = b"\x05"
_RRCURVETO: Final = b"\x08"
_CLOSEPATH: Final = b"\x09"
_DIV: Final = b"\x0c\x0c"
_HSBW: Final = b"\x0d"
_ENDCHAR: Final = b"\x0e"
_RMOVETO: Final = b"\x15"


def encode_outline(outline: Outline, width: float) -> bytes:
    """The charstring of an outline that is given in the font's own units."""
    parts = [_integer(0), _number(round(width * _FRACTION)), _HSBW]
    point = [0, 0]
    for contour in outline:
        for index, step in enumerate(contour):
            for place, exact in enumerate(step):
                rounded = round(exact * _FRACTION)
                parts.append(_number(rounded - point[place % 2]))
                point[place % 2] = rounded
            parts.append(_RRCURVETO if len(step) == 6 else _RLINETO if index else _RMOVETO)
        parts.append(_CLOSEPATH)
    return b"".join([*parts, _ENDCHAR])


def _number(fractions: int) -> bytes:
    if fractions % _FRACTION == 0:
        return _integer(fractions // _FRACTION)
    return _integer(fractions) + _integer(_FRACTION) + _DIV


def _integer(value: int) -> bytes:
    if -107 <= value <= 107:
        return _SMALL_NUMBERS[value + 107 : value + 108]
    return b"\xff" + max(-(2**31), min(value, 2**31 - 1)).to_bytes(4, "big", signed=True)
