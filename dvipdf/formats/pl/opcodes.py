"""The DVI commands that a virtual character may use. Each family's first opcode is named."""

from typing import Final

from dvipdf.records import NamedTuple

SET1: Final = 128
SET_RULE: Final = 132
PUT1: Final = 133
PUT_RULE: Final = 137
NOP: Final = 138
PUSH: Final = 141
POP: Final = 142
FNT_NUM_0: Final = 171
FNT1: Final = 235
XXX1: Final = 239
XXX4: Final = 242


class Axis(NamedTuple):
    """The opcodes that move along one axis.

    `move` is the plain move with an operand of one byte. Each of `registers` moves by the amount in its
    register, and the four opcodes after it set that amount as they move.
    """

    move: int
    registers: tuple[int, int]


HORIZONTAL: Final = Axis(143, (147, 152))
VERTICAL: Final = Axis(157, (161, 166))


def set_character(code: int) -> bytes:
    return bytes([code] if code < SET1 else [SET1, code])
