"""Glyph runs as moves, font selections and `show`, which obey whatever state the specials have left."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.devices.postscript.fonts.encoded import ShownFont
from dvipdf.formats.pdf.syntax import append_thousandths, integer, thousandths
from dvipdf.graphics.events import GlyphRun
from dvipdf.hints import TYPE_CHECKING, Final, final

if TYPE_CHECKING:
    from mypy_extensions import i64

# A move along a line is a whole number of steps, and the next makes up for the rounding.
# The procedure .t in procedures.ps has these two numbers too.
_STEPS_A_UNIT: Final = 10
_LEAST_SPACE: Final = 100  # in steps. A move so long is remembered, and may be repeated without its number.
_FULL_LINE: Final = 160
_LEAST_LISTED_MOVE: Final = -1024
_LISTED_MOVES: Final = 4096
# What stands between two strings for each short move. An entry is made when it is first needed.
_MOVES: Final[list[bytes | None]] = [None] * _LISTED_MOVES
# The last two digits of an x and of a y, with what follows each. Formatting takes longer than looking up.
_X_ENDINGS: Final = [b"%02d " % digits for digits in range(100)]
_Y_ENDINGS: Final = [b"%02d{(" % digits for digits in range(100)]


def operation(coordinates: list[float], operator: bytes) -> bytes:
    """An operator behind its operands, which keep two decimals."""
    parts: list[bytes] = []
    for value in coordinates:
        append_thousandths(parts, 10 * thousandths(value / 10.0))
    parts.append(operator)
    return b"".join(parts)


def _append_coordinate(parts: list[bytes], steps: int, endings: list[bytes]) -> None:
    """Append a number of steps, and what follows the two digits in each of `endings`."""
    if steps >= 100:
        parts.append(integer(steps // 100))
        parts.append(endings[steps % 100])
    else:
        parts.append(b"%d%b" % (steps, endings[0][2:]))


def _nearest(value: float) -> int:
    return int(value + 0.5) if value >= 0.0 else int(value - 0.5)


def _move_text(steps: int) -> bytes:
    if not _LEAST_LISTED_MOVE <= steps < _LEAST_LISTED_MOVE + _LISTED_MOVES:
        return b")%d(" % steps
    index: i64 = steps - _LEAST_LISTED_MOVE
    text = _MOVES[index]
    if text is None:
        text = _MOVES[index] = b")%d(" % steps
    return text


@final
class TextCursor:
    """Writes text, and remembers the current font and point so as not to set them again.

    Like dvips, it moves relatively along a line. Strings and the moves between them go in lists for `.t`.
    """

    def __init__(self, parts: list[bytes], unit: float) -> None:
        self._parts: Final = parts
        self._unit = unit  # the length of a run's unit in user space
        self._selector = b""
        self._x = 0.0  # in steps
        self._v = 0
        self._has_point = False  # or else those two mean nothing
        self._moved_h = self._moved_v = 0  # the latest absolute move, which specials often repeat
        self._move_code = b"0 0 .m\n"

    def forget(self) -> None:
        """Assume nothing about the font and the point, because other code may have changed them."""
        self._selector = b""
        self._has_point = False

    def move(self, h: int, v: int) -> None:
        x = h * self._unit
        if v != self._v or not self._has_point:
            self._x, self._v, self._has_point = x * _STEPS_A_UNIT, v, True
            if h != self._moved_h or v != self._moved_v:
                self._moved_h, self._moved_v = h, v
                self._move_code = operation([x, v * self._unit], b".m\n")
            self._parts.append(self._move_code)
        elif steps := _nearest(x * _STEPS_A_UNIT - self._x):
            self._x += steps
            self._parts.append(operation([steps / _STEPS_A_UNIT], b".r\n"))

    def show(self, run: GlyphRun, font: ShownFont) -> None:
        """Write a run. Glyphs join into one string wherever their advances already place them rightly."""
        parts, words, gaps, scale = self._parts, run.words, run.gaps, self._unit * _STEPS_A_UNIT
        owed = run.h * scale - self._x  # how far the next glyph stands from the current point
        closing = b""  # of the open list
        column: i64 = 0
        space: i64 = 0
        count: i64 = len(words)
        for index in range(count):
            owed += gaps[index] * scale
            word = words[index]
            piece = font.plain if font.is_plain(word) else font.strings(word)
            while piece is not None:
                if column == 0 or column > _FULL_LINE or piece.selector is not self._selector:
                    if column:
                        parts.append(closing)
                    self._select(parts, piece.selector)
                    if run.v != self._v or not self._has_point:
                        x = self._x + owed
                        owed, closing = x - self._open_at(parts, x, run.v), b")}.a\n"
                    else:
                        owed, closing = owed - _open_after(parts, owed), b")}.t\n"
                    column, space = 1, 0
                elif space and -1.0 < owed - float(space) < 1.0:
                    parts.append(b")(")
                    owed -= float(space)
                    column += 2
                elif steps := _nearest(owed):
                    move = _move_text(steps)
                    parts.append(move)
                    owed -= steps
                    column += len(move)
                    if _LEAST_SPACE <= steps < _LISTED_MOVES:
                        space = steps
                    elif steps >= _LISTED_MOVES:
                        space = 0  # the printer remembers this move, which is too rare to repeat
                text = piece.text if len(piece.text) else word
                parts.append(text)
                column += len(text)
                owed += piece.lag * _STEPS_A_UNIT
                piece = piece.next
        if column:
            parts.append(closing)
            self._x = run.end * scale - owed

    def _select(self, parts: list[bytes], selector: bytes) -> None:
        if selector is not self._selector:
            self._selector = selector
            parts.append(selector)

    def _open_at(self, parts: list[bytes], x: float, v: int) -> int:
        """Begin a list for `.a` at `x`, which is in steps. Return where it does begin."""
        steps, self._v, self._has_point = _nearest(x), v, True
        _append_coordinate(parts, steps, _X_ENDINGS)
        _append_coordinate(parts, _nearest(v * self._unit * _STEPS_A_UNIT), _Y_ENDINGS)
        return steps


def _open_after(parts: list[bytes], distance: float) -> int:
    """Begin a list for `.t` with a move, which is in steps. Return how far it does move."""
    steps = _nearest(distance)
    parts.append(b"{" + _move_text(steps)[1:] if steps else b"{(")
    return steps
