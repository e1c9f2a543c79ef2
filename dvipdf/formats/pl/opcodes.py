"""How a virtual character's DVI commands move along each axis, and set a character."""

from dvipdf.formats.dvi.opcodes import DOWN1, RIGHT1, SET1, W0, X0, Y0, Z0
from dvipdf.hints import Final
from dvipdf.records import NamedTuple


class Axis(NamedTuple):
    """The opcodes that move along one axis.

    `move` is the plain move with an operand of one byte. Each of `registers` moves by the amount in its
    register, and the four opcodes after it set that amount as they move.
    """

    move: int
    registers: tuple[int, int]


HORIZONTAL: Final = Axis(RIGHT1, (W0, X0))
VERTICAL: Final = Axis(DOWN1, (Y0, Z0))


def set_character(code: int) -> bytes:
    return bytes([code] if code < SET1 else [SET1, code])
