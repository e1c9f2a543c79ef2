"""Gathers glyphs into runs, and hands events to a sink in order."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from abc import abstractmethod

from dvipdf.fonts.font import Font
from dvipdf.graphics.events import GlyphRun, Rule, Special
from dvipdf.hints import TYPE_CHECKING, Any, Final, Protocol, final

if TYPE_CHECKING:
    from mypy_extensions import i64

_WIDEST_GAP: Final = 16  # in em: readers limit the size of a move inside a string


class Sink(Protocol):
    """The receiver of a page's events. `depth` is the depth of the DVI stack at each event."""

    def glyphs(self, run: GlyphRun, depth: int) -> None: ...
    def rule(self, rule: Rule, depth: int) -> None: ...
    def special(self, special: Special, depth: int) -> None: ...

    def turn(self, direction: int) -> None:
        """Take the positions that follow in the axes of this writing direction. A page begins across."""


class DirectSink:
    """A sink that compiled code calls directly. Making a `Special` would cost more than running most do."""

    @abstractmethod
    def glyphs(self, run: GlyphRun, depth: int) -> None: ...

    @abstractmethod
    def specials_at(self, h: int, v: int, texts: list[bytes], depth: int) -> None:
        """Take specials that follow each other with no command between them, as a drawing's do."""

    def special(self, special: Special, depth: int) -> None:
        h, v, text = special
        self.specials_at(h, v, [text], depth)


@final
class RunBuilder:
    """Joins glyphs of one font on one baseline into a run, which ends at any other event."""

    def __init__(self, sink: Sink) -> None:
        self.sink = sink
        self._run: GlyphRun | None = None
        self._depth = 0
        # The open run's end and baseline, as machine integers. It gets its own `end` when it is sent.
        self._end: i64 = 0
        self._v: i64 = 0
        self._widest: i64 = 0
        # Gaps recur, and compiled code would make a new object for each. A gap is kept by its last bits.
        self._gaps: Final[list[Any]] = [0] * 256

    def add(self, font: Font, codes: bytes, h: i64, v: i64, advance: i64, depth: i64) -> None:
        run = self._run
        if run is not None:
            gap = h - self._end
            if run.font is font and self._v == v and -self._widest < gap < self._widest:
                run.words.append(codes)
                kept: Any = self._gaps[gap & 255]
                value: int = kept
                if value != gap:
                    kept = gap
                    self._gaps[gap & 255] = kept
                run.gaps.append(kept)
                self._end = h + advance
                return
            self._send(run)
        self._run = GlyphRun(font, h, v, [codes], [0], h)
        self._end, self._v = h + advance, v
        self._depth = depth
        self._widest = font.size * _WIDEST_GAP

    def label(self, text: str) -> None:
        """Give the open run its Unicode text, unless it has one already."""
        if self._run is not None and self._run.text is None:
            self._run.text = text

    def flush(self) -> None:
        run = self._run
        if run is not None:
            self._run = None
            self._send(run)

    def _send(self, run: GlyphRun) -> None:
        run.end = self._end
        sink = self.sink
        if isinstance(sink, DirectSink):
            direct: DirectSink = sink
            direct.glyphs(run, self._depth)
        else:
            sink.glyphs(run, self._depth)

    def rule(self, rule: Rule, depth: int) -> None:
        self.flush()
        self.sink.rule(rule, depth)

    def turn(self, direction: int) -> None:
        self.flush()
        self.sink.turn(direction)

    def specials(self, h: int, v: int, texts: list[bytes], depth: int) -> None:
        self.flush()
        sink = self.sink
        if isinstance(sink, DirectSink):
            direct: DirectSink = sink
            direct.specials_at(h, v, texts, depth)
        else:
            for text in texts:
                sink.special(Special(h, v, text), depth)
