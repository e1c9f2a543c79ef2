"""The first opcode of each family (DVI Driver Standard, appendix A), and the reading of operands."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from mypy_extensions import i64

SET1: Final = 128
SET3: Final = 130
SET4: Final = 131
SET_RULE: Final = 132
PUT1: Final = 133
PUT_RULE: Final = 137
NOP: Final = 138
BOP: Final = 139
EOP: Final = 140
PUSH: Final = 141
POP: Final = 142
RIGHT1: Final = 143
W0: Final = 147
X0: Final = 152
DOWN1: Final = 157
Y0: Final = 161
Z0: Final = 166
FNT_NUM_0: Final = 171
FNT1: Final = 235
XXX1: Final = 239
FNT_DEF1: Final = 243
PRE: Final = 247
POST: Final = 248
POST_POST: Final = 249
BEGIN_REFLECT: Final = 250
END_REFLECT: Final = 251
PIC_FILE: Final = 251  # in XDV version 5, which has no reflection
NATIVE_FONT_DEF: Final = 252
GLYPHS: Final = 253
TEXT_AND_GLYPHS: Final = 254
DIRECTION: Final = 255

BOP_LENGTH: Final = 45
FIRST_XDV_ID: Final = 5

_ONE_TO_FOUR: Final = [2, 3, 4, 5]
# The length of each command that a page may hold, or 0 where the opcode alone does not tell.
LENGTHS: Final = bytes(
    [1] * 128
    + [*_ONE_TO_FOUR, 9] * 2
    + [1, 0, 0, 1, 1]
    + [*_ONE_TO_FOUR, 1, *_ONE_TO_FOUR, 1, *_ONE_TO_FOUR] * 2
    + [1] * 64
    + _ONE_TO_FOUR
    + [0] * 11
    + [1, 1, 0, 0, 0, 2]
)
FIRST_XDV_LENGTHS: Final = LENGTHS[:PIC_FILE] + b"\0" + LENGTHS[PIC_FILE + 1 :]


def unsigned(data: bytes, start: i64, length: i64) -> int:
    """An unsigned big-endian operand. Like `signed`, it raises IndexError past the end of `data`."""
    value: i64 = data[start]
    for index in range(start + 1, start + length):
        value = (value << 8) + data[index]
    return value


def signed(data: bytes, start: i64, length: i64) -> int:
    value: i64 = data[start]
    if value >= 128:
        value -= 256
    for index in range(start + 1, start + length):
        value = (value << 8) + data[index]
    return value


def code_operand(data: bytes, start: int, length: int) -> int:
    """A character code or a font number. It is signed only when it takes four bytes."""
    return signed(data, start, 4) if length == 4 else unsigned(data, start, length)


def take(data: bytes, start: i64, length: i64) -> bytes:
    if start + length > len(data):
        raise IndexError(start + length)
    return data[start : start + length]
