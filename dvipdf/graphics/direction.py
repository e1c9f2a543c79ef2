"""pTeX's writing directions, and the turned coordinates that go with them.

A direction is a number of quarter turns clockwise, which is also the operand of the DVI command `dir`. In
each direction h runs along the line and v runs from one line to the next. The axes turn about the DVI
origin, so text, rules and links need only one geometry, and a matrix carries them to the page.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.graphics.matrix import Matrix
from dvipdf.hints import Final

ACROSS: Final = 0
DOWN: Final = 1
UP: Final = 3
DIRECTION_NAMES: Final = {ACROSS: "across", DOWN: "down", UP: "up"}


def turned_point(h: int, v: int, turns: int) -> tuple[int, int]:
    """A point whose axes are turned clockwise by `turns` quarters, in the axes from before the turn."""
    turns &= 3
    if turns == 0:
        return h, v
    if turns == 1:
        return -v, h
    if turns == 2:
        return -h, -v
    return v, -h


def turned_matrix(matrix: Matrix, turns: int) -> Matrix:
    """The matrix of a space with y down, once its axes are turned clockwise by `turns` quarters."""
    a, b, c, d, e, f = matrix
    for _ in range(turns & 3):
        a, b, c, d = c, d, -a, -b
    return (a, b, c, d, e, f)
