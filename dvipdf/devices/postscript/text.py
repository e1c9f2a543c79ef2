"""Glyph runs as moves, font selections and `show`, which obey whatever state the specials have left."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from dvipdf.devices.postscript.fonts.encoded import ShownFont
from dvipdf.graphics.events import GlyphRun

_STEPS_A_UNIT: Final = 10  # a move along a line is rounded to these steps, and the next makes up for it
_LONGEST_STRING: Final = 64
_FULL_LINE: Final = 80


def coordinate(value: float) -> bytes:
    return (b"%.2f" % value).rstrip(b"0").rstrip(b".")


class TextCursor:
    """Writes text, and remembers the current font and point so as not to set them again.

    Like dvips, it moves relatively along a line.
    """

    def __init__(self, write: Callable[[bytes], object], unit: float) -> None:
        self._write = write
        self._unit = unit  # the length of a run's unit in user space
        self._selector = b""
        self._x = 0.0
        self._v: int | None = None

    def forget(self) -> None:
        """Assume nothing about the font and the point, because other code may have changed them."""
        self._selector = b""
        self._v = None

    def move(self, h: int, v: int) -> None:
        self._write(self._move(h, v) + b"\n")

    def _move(self, h: int, v: int) -> bytes:
        x = h * self._unit
        if v != self._v:
            self._x, self._v = x, v
            return b"%s %s .m" % (coordinate(x), coordinate(v * self._unit))
        distance = round((x - self._x) * _STEPS_A_UNIT) / _STEPS_A_UNIT
        self._x += distance
        return b"%.7g .r" % distance if distance else b""

    def show(self, run: GlyphRun, font: ShownFont) -> None:
        """Write a run.

        Glyphs are joined into one string wherever their advances already place them rightly.
        """
        parts = [self._move(run.h, run.v)]
        unit, x, h, known = self._unit, self._x, run.h, font.words
        waiting = b""
        column = 0
        for word, gap in zip(run.words, run.gaps, strict=True):
            h += gap
            for selector, text, advance, width in known.get(word) or font.learn(word):
                distance = round((h * unit - x) * _STEPS_A_UNIT) / _STEPS_A_UNIT
                if waiting and (distance or selector is not self._selector or len(waiting) > _LONGEST_STRING):
                    parts.append(b"(%s)%.7g .w" % (waiting, distance) if distance else b"(%s).s" % waiting)
                    x += distance
                    waiting = b""
                    column += len(parts[-1])
                    if column > _FULL_LINE:
                        parts.append(b"\n")
                        column = 0
                if selector is not self._selector:
                    self._selector = selector
                    parts.append(selector)
                    column += len(selector)
                waiting += text
                x += advance
                h += width
        parts.append(b"(%s).s\n" % waiting)
        self._x = x
        self._write(b"".join(parts))
