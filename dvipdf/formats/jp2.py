"""The resolution that a JPEG 2000 file states (ISO/IEC 15444-1, I.5.3.7)."""

from __future__ import annotations

import struct

from dvipdf.hints import Final

_METRES_AN_INCH: Final = 0.0254
_RESOLUTION: Final = struct.Struct(">4H2b")


def _box(data: bytes, wanted: bytes) -> bytes:
    """The contents of the first box of a type in a sequence of boxes, or nothing (I.4)."""
    at = 0
    while at + 8 <= len(data):
        length, header = int.from_bytes(data[at : at + 4]), 8
        if length == 1:
            length, header = int.from_bytes(data[at + 8 : at + 16]), 16
        if length < header:
            break
        if data[at + 4 : at + 8] == wanted:
            return data[at + header : at + length]
        at += length
    return b""


def jp2_resolution(data: bytes) -> tuple[float, float] | None:
    """Pixels per inch, across and down. The resolution for display comes before that of capture."""
    resolutions = _box(_box(data, b"jp2h"), b"res ")
    for kind in (b"resd", b"resc"):
        stated = _box(resolutions, kind)
        if len(stated) == _RESOLUTION.size:
            rows, row_divisor, columns, column_divisor, row_power, column_power = _RESOLUTION.unpack(stated)
            if rows and row_divisor and columns and column_divisor:
                across = columns / column_divisor * 10.0**column_power
                down = rows / row_divisor * 10.0**row_power
                return across * _METRES_AN_INCH, down * _METRES_AN_INCH
    return None
