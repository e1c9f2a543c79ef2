"""Type 1 fonts made of plain outlines: those of contour, TrueType and OpenType faces."""

from __future__ import annotations

import re
import zlib
from collections.abc import Mapping
from typing import Final

from dvipdf.devices.postscript.fonts.encoded import EncodedFont
from dvipdf.errors import FormatError
from dvipdf.formats.glyphs import Outline
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.formats.type1.font import STANDARD_MATRIX, Type1Font
from dvipdf.formats.type1.writer import encrypt_charstring
from dvipdf.notices import Notices

_PARTS: Final = 8  # of a unit, 1000 of which make the em
_LARGEST: Final = 32_000 * _PARTS
_LEN_IV: Final = 4
_DIVIDE: Final = b"\x0c\x0c"
_SIDE_BEARING_AND_WIDTH: Final = b"\x0d"
_MOVE: Final = b"\x15"
_LINE: Final = b"\x05"
_CURVE: Final = b"\x08"
_CLOSE: Final = b"\x09"
_END: Final = b"\x0e"


def outline_font(font: EncodedFont, names: Mapping[int, str], notices: Notices) -> Type1Font:
    charstrings = {NOTDEF: _charstring((), 0.0)}
    points = [0.0, 0.0]
    for slot, name in names.items():
        try:
            outline = font.face.outline(font.codes[slot])
        except FormatError as error:
            notices.warn("damaged-file", f"{error}; the glyph is left blank", error.file)
            outline = ()
        charstrings[name] = _charstring(outline, font.advance(font.codes[slot]))
        points += [1000 * value for contour in outline for step in contour for value in step]
    xs, ys = points[0::2], points[1::2]
    box = (round(min(xs)) - 1, round(min(ys)) - 1, round(max(xs)) + 1, round(max(ys)) + 1)
    encoding = tuple([names.get(slot, NOTDEF) for slot in range(256)])
    digest = zlib.crc32(repr(charstrings).encode())
    tag = "".join([chr(65 + digest // 26**place % 26) for place in range(6)])
    name = tag + "+" + re.sub(r"[^A-Za-z0-9.-]", "", font.face.name)[:60]
    return Type1Font(name, STANDARD_MATRIX, box, encoding, charstrings, {}, _LEN_IV, {}, {}, {})


def _charstring(outline: Outline, advance: float) -> bytes:
    code = [_number(0), _number(_parts(advance)), _SIDE_BEARING_AND_WIDTH]
    point = [0, 0]
    for contour in outline:
        for index, step in enumerate(contour):
            for place, value in enumerate(map(_parts, step)):
                code.append(_number(value - point[place % 2]))
                point[place % 2] = value
            code.append(_CURVE if len(step) == 6 else _LINE if index else _MOVE)
        code.append(_CLOSE)
    return encrypt_charstring(b"".join([*code, _END]), _LEN_IV)


def _parts(em: float) -> int:
    return max(-_LARGEST, min(_LARGEST, round(em * 1000 * _PARTS)))


def _number(parts: int) -> bytes:
    return _integer(parts) + _integer(_PARTS) + _DIVIDE if parts % _PARTS else _integer(parts // _PARTS)


def _integer(value: int) -> bytes:
    """Adobe Type 1 Font Format, section 6.2."""
    if abs(value) <= 107:
        return bytes([value + 139])
    if abs(value) <= 1131:
        high, low = divmod(abs(value) - 108, 256)
        return bytes([high + (247 if value > 0 else 251), low])
    return b"\xff" + value.to_bytes(4, "big", signed=True)
