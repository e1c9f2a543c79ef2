"""The lines of a few pages by the position of their text, for a link that runs over them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable

from dvipdf.graphics.events import GlyphRun
from dvipdf.hints import Final
from dvipdf.layout.inference import read_lines
from dvipdf.layout.lines import FURNITURE, Column, TextLine
from dvipdf.walker.document import PageEntry
from dvipdf.walker.runs import Sink
from dvipdf.walker.walker import Walker

_FLOAT_SKIP: Final = 0.5  # in em; the lines of a paragraph have less space between them


class LineIndex:
    """Finds the line of a run that was painted, and tells the lines of a paragraph from those around it."""

    def __init__(self, make_walker: Callable[[Sink], Walker], entries: Iterable[PageEntry]) -> None:
        pages, self._norms = read_lines(make_walker, entries)
        self._lines: dict[tuple[int, int, int], TextLine] = {}
        self._rules_before: dict[TextLine, int] = {}
        rules: Counter[Column] = Counter()
        for page in pages:
            for line in page.lines:
                rules[line.column] += line.rule_above is not None
                self._rules_before[line] = rules[line.column]
                for piece in line.pieces + line.leaders:
                    self._lines[page.index + 1, piece.h, piece.v] = line

    def line_at(self, dvi_page: int, run: GlyphRun) -> TextLine | None:
        """The line in which a run begins. Pages count from 1."""
        return self._lines.get((dvi_page, run.h, run.v))

    def is_read_between(self, line: TextLine, first: TextLine, last: TextLine, is_as_deep: bool) -> bool:
        """Whether a line goes on from `first` to `last`. It `is_as_deep` if as many boxes hold it as them."""
        if line is first or line is last:
            return True
        if line.kind == FURNITURE or (not is_as_deep and self._is_set_off(line)):
            return False
        if line.column is first.column is last.column:
            return line.is_note == first.is_note
        for end in (first, last):
            if line.column is end.column:
                # A rule parts the footnotes from the text, even where they are not known as such.
                return line.is_note == end.is_note and self._rules_before[line] == self._rules_before[end]
        return is_as_deep and line.is_note == first.is_note and not (line.is_outside or line.column.is_aside)

    def _is_set_off(self, line: TextLine) -> bool:
        """Whether a line has space above or below it, as a float has, or is level with the line before."""
        if line.above is not None and line.step < line.size // 2:
            return True
        return any(self._norms.skip_above(lower) > _FLOAT_SKIP for lower in (line, line.below or line))
