"""Tells a link's own lines from the footnotes, floats and running heads that TeX sets between them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable

from dvipdf.graphics.events import GlyphRun
from dvipdf.hints import Final
from dvipdf.layout.inference import read_lines
from dvipdf.layout.lines import FURNITURE, Column, TextLine
from dvipdf.layout.link_areas import LinkSegment
from dvipdf.walker.document import PageEntry
from dvipdf.walker.runs import Sink
from dvipdf.walker.walker import Walker

_FLOAT_SKIP: Final = 0.5  # in em; the lines of a paragraph have less space between them

_Part = tuple[LinkSegment, TextLine | None]  # the layout does not know a line that has no text


class LinkLines:
    """The layout of the pages that a link runs over, with each line known by the position of its text."""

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

    def own_lines(self, segments: list[LinkSegment]) -> list[LinkSegment]:
        """Regroup a link's segments by lines, and keep those that belong to it."""
        parts = [part for segment in segments for part in self._divided(segment)]
        lines = [line for _, line in parts if line is not None]
        is_kept = [
            line is not None and self._is_read_between(line, lines[0], lines[-1], bool(segment.own_text))
            for segment, line in parts
        ]
        is_kept[0] = is_kept[-1] = True
        last_kept = {segment.column: at for at, (segment, _) in enumerate(parts) if is_kept[at]}
        kept = parts[:1]
        for at, (segment, line) in enumerate(parts[1:], 1):
            before = kept[-1][0]
            is_inside = before.column == segment.column and at < last_kept.get(segment.column, 0)
            if _is_beside(kept[-1], parts[at]):
                before.items += segment.items  # each cell of a table is a box, but a row is one area
            elif is_kept[at] or (line is None and is_inside):
                kept.append(parts[at])
        return [segment for segment, _ in kept]

    def _divided(self, segment: LinkSegment) -> list[_Part]:
        """A segment with its line, or a part for each line if it has no text of its own and holds several."""
        if segment.own_text is not None:
            return [(segment, self._line_at(segment.items[0].dvi_page, segment.own_text))]
        parts: list[_Part] = [(LinkSegment([], segment.column), None)]
        for linked in segment.items:
            part, known = parts[-1]
            line = self._line_at(linked.dvi_page, linked.item) or known
            if known is None or line is known:
                part.items.append(linked)
                parts[-1] = part, line
            else:
                parts.append((LinkSegment([linked], segment.column), line))
        return parts

    def _line_at(self, dvi_page: int, item: object) -> TextLine | None:
        return self._lines.get((dvi_page, item.h, item.v)) if isinstance(item, GlyphRun) else None

    def _is_read_between(self, line: TextLine, first: TextLine, last: TextLine, is_as_deep: bool) -> bool:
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


def _is_beside(first: _Part, second: _Part) -> bool:
    (left, line), (right, other_line) = first, second
    if left.own_text is not None and right.own_text is not None:
        return left.column == right.column and left.own_text.v == right.own_text.v
    return line is not None and line is other_line
