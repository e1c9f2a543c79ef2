"""The pieces of LaTeX's picture environment: the line, arrowhead and circle fonts, worked out from codes."""

import math
import re

from dvipdf.fonts.standins import pen
from dvipdf.formats.glyphs import Outline
from dvipdf.hints import Final

_PICTURE_FONT: Final = re.compile(r"(line|l?circle)(w?)10")
# A slope is a step across and a step up. These are the codes that \vector picks for a rising line.
_RIGHT_HEADS: Final = {
    18: (1, 1), 42: (2, 1), 49: (3, 1), 58: (4, 1), 21: (1, 2), 51: (3, 2),
    14: (1, 3), 30: (2, 3), 62: (4, 3), 23: (1, 4), 55: (3, 4),
}  # fmt: skip
_LEFT_HEADS: Final = {16 * across + 2 * up - 9: (across, up) for across, up in _RIGHT_HEADS.values()}
# The tip of each level or upright arrowhead, and the way that it points.
_STRAIGHT_HEADS: Final = {27: (0, 0, -1, 0), 45: (1, 0, 1, 0), 54: (0, 1, 0, 1), 63: (0, 0, 0, -1)}
_FALLING: Final = 64  # added to the code of a rising piece
_FIRST_CIRCLE: Final = 96
_FIRST_DISC: Final = 112


def is_picture_font(name: str) -> bool:
    return _PICTURE_FONT.fullmatch(name) is not None


def picture_piece(name: str, code: int) -> Outline:
    """A character of line10, linew10, lcircle10 or lcirclew10."""
    thickness = 0.08 if name.endswith("w10") else 0.04
    return _line_piece(code, thickness) if name.startswith("line") else _circle_piece(code, thickness)


def _line_piece(code: int, thickness: float) -> Outline:
    if code in _STRAIGHT_HEADS:
        return _arrowhead(*_STRAIGHT_HEADS[code], thickness)
    rising = code % _FALLING
    across, up = _RIGHT_HEADS.get(rising) or _LEFT_HEADS.get(rising) or (rising // 8 + 1, rising % 8 + 1)
    width, height = across / max(across, up), up / max(across, up)
    start, end = (0.0, height) if code < _FALLING else (height, 0.0)
    if rising in _RIGHT_HEADS:
        return _arrowhead(width, end, width, end - start, thickness)
    if rising in _LEFT_HEADS:
        return _arrowhead(0, start, -width, start - end, thickness)
    ends = (pen.disc(0, start, thickness / 2), pen.disc(width, end, thickness / 2))
    return pen.stroked([(0, start, 1), (width, end, 1)], thickness) + ends


def _arrowhead(x: float, y: float, dx: float, dy: float, thickness: float) -> Outline:
    length = 0.2 + 5 * thickness
    dx, dy = dx * length / math.hypot(dx, dy), dy * length / math.hypot(dx, dy)
    # Each corner is so far back from the tip and so far to the side, in lengths of the head.
    corners = ((0, 0), (0.55, 0.14), (1, 0.37), (1, -0.37), (0.55, -0.14))
    return pen.filled([[(x - back * dx - side * dy, y - back * dy + side * dx) for back, side in corners]])


def _circle_piece(code: int, thickness: float) -> Outline:
    if code >= _FIRST_DISC:
        return (pen.disc(0, 0, (code - _FIRST_DISC + 1) / 20),)
    if code >= _FIRST_CIRCLE:
        return pen.stroked(pen.arc(0, 0, (code - _FIRST_CIRCLE + 1) / 20), thickness)
    # Quarter circles go clockwise from the upper right. Each rounds off a corner that two rules would make
    # at the origin.
    radius, quarter = (code // 4 + 1) / 5, code % 4
    x = thickness / 2 + (-radius if quarter < 2 else radius)
    y = thickness / 2 + (radius if quarter in (1, 2) else -radius)
    line = pen.arc(x, y, radius, -90 * quarter, 90 - 90 * quarter, step=3)
    ends = [pen.disc(end[0], end[1], thickness / 2) for end in (line[0], line[-1])]
    return (*pen.stroked(line, thickness), *ends)
