"""TeX--XeT's right-to-left segments, which are laid out left to right and then reversed."""

from __future__ import annotations

from dvipdf.graphics.events import GlyphRun, Rule, Special
from dvipdf.hints import Final
from dvipdf.walker.runs import RunBuilder, Sink

MAX_REFLECTION_DEPTH: Final = 100


class Reflection:
    """A sink that holds the events of a segment until its width is known."""

    def __init__(self, start: int, outer: Sink) -> None:
        self.outer = outer
        self._start = start
        self._events: list[tuple[GlyphRun | Rule | Special | int, int]] = []

    def glyphs(self, run: GlyphRun, depth: int) -> None:
        self._events.append((run, depth))

    def rule(self, rule: Rule, depth: int) -> None:
        self._events.append((rule, depth))

    def special(self, special: Special, depth: int) -> None:
        self._events.append((special, depth))

    def turn(self, direction: int) -> None:
        self._events.append((direction, 0))

    def release(self, end: int) -> None:
        """Send the events to the outer sink, mirrored between the start of the segment and `end`."""
        mirror = self._start + end
        runs = RunBuilder(self.outer)
        for event, depth in self._events:
            if isinstance(event, int):
                runs.turn(event)
            elif isinstance(event, Rule):
                runs.rule(event._replace(h=mirror - event.h - event.width), depth)
            elif isinstance(event, Special):
                runs.specials(mirror - event.h, event.v, [event.text], depth)
            else:
                font = event.font
                for code, h in event.glyphs():
                    width = font.widths[code]
                    codes = code.to_bytes(font.face.code_bytes, "big")
                    runs.add(font, codes, mirror - h - width, event.v, width, depth)
        runs.flush()
