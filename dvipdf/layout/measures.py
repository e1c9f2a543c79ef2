"""The norms of a document: the size of its text, its leading, its word spaces and its margins."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections import Counter

from dvipdf.hints import Final, final
from dvipdf.layout.lines import FIGURE, FURNITURE, Column, PageLines, TextLine
from dvipdf.layout.styles import TypeStyle

_MOST_MEASURES: Final = 8  # the commonest pairs of margins that a column is compared with


@final
class Norms:
    """What is usual in a document."""

    def __init__(self, pages: list[PageLines]) -> None:
        styles: Counter[TypeStyle] = Counter()
        sizes: Counter[int] = Counter()
        for page in pages:
            for line in page.lines:
                if line.style is not None:
                    weight = line.prose // 8 if line.style.is_typewriter else line.prose
                    styles[line.style] += weight
                    sizes[line.size] += weight
        self.style = styles.most_common(1)[0][0] if styles else None
        self.size = sizes.most_common(1)[0][0] if sizes else 1
        self.measure = 0  # the width of the usual column
        self.indent = 0  # of a paragraph's first line, or 0 if paragraphs are not indented
        self.has_skips = False  # whether paragraphs are parted by space
        self._leadings: dict[int, int] = {}
        _learn_spaces(pages)

    def measure_columns(self, pages: list[PageLines]) -> None:
        """Link the lines of each column and find its margins, once the running heads are known."""
        steps: Counter[tuple[int, int]] = Counter()
        margins: list[Counter[tuple[int, int]]] = [Counter(), Counter()]
        justified: set[Column] = set()
        for page in pages:
            for column in page.columns:
                column.lines = [line for line in column.lines if line.kind != FURNITURE]
                _link(column)
                steps.update([(line.size, line.step) for line in column.lines if _follows_prose(line)])
                if _find_margins(column):
                    justified.add(column)
                margins[page.folio & 1][column.left, column.right] += sum(
                    [line.prose for line in column.lines]
                )
        for (size, step), _ in steps.most_common():
            self._leadings.setdefault(size, step)
        for (left, right), _ in (margins[0] + margins[1]).most_common(1):
            self.measure = right - left
        usual = [[pair for pair, _ in counts.most_common(_MOST_MEASURES)] for counts in margins]
        for page in pages:
            for column in page.columns:
                side = page.folio & 1
                self._adopt_margins(column, usual[side] + usual[1 - side], column in justified)
                column.is_ragged = _is_ragged(column)
            page.columns += [note for column in page.columns for note in _take_marginal_notes(column)]
        starts = [line for page in pages for line in page.lines if _follows_short_line(line)]
        self.indent = _usual_indent(starts)
        self.has_skips = 4 * sum([self.skip_above(line) > 0.12 for line in starts]) > 3 * len(starts)

    def leading(self, size: int) -> int:
        """The usual distance between baselines in text of a size."""
        body = self._leadings.get(self.size, self.size * 6 // 5)
        scaled = body * size // self.size
        own = self._leadings.get(size, scaled)
        return own if own < 1.15 * scaled else scaled

    def skip_above(self, line: TextLine) -> float:
        """The space above a line beyond the usual leading, in em. It is 0 at the top of a column."""
        return (line.step - self.leading(line.size)) / line.size if line.step else 0.0

    def _adopt_margins(self, column: Column, usual: list[tuple[int, int]], is_justified: bool) -> None:
        """Give the usual margins to a column that has too few full lines to show them."""
        em = self.size
        for left, right in usual:
            if left - em > column.left or column.right > right + (em if is_justified else 6 * em):
                continue
            if not is_justified or (column.left - left < 8 * em and right - column.right < 4 * em):
                column.left, column.right = left, right
                return


def _learn_spaces(pages: list[PageLines]) -> None:
    """Find each font's natural space, which is the one width that recurs. Not all fonts state it."""
    spaces: Counter[tuple[TypeStyle, int]] = Counter()
    for page in pages:
        spaces.update([(line.space_style, line.space) for line in page.lines if line.space_style is not None])
    known: set[TypeStyle] = set()
    for (style, space), count in spaces.most_common():
        if style not in known and count > 1 and count > 2 * spaces[style, style.space]:
            style.space = space
        known.add(style)


def _follows_short_line(line: TextLine) -> bool:
    """Whether a line is most likely the first of a paragraph that has several."""
    above, below = line.above, line.below
    if above is None or below is None or line.label or line.prose < 20 or line.text[0].islower():
        return False
    return above.shortfall() > 4 * line.size > line.shortfall() and abs(below.indent()) < line.size // 4


def _usual_indent(starts: list[TextLine]) -> int:
    """How far the first lines of paragraphs are indented, if a fair part of them are."""
    indents = Counter([line.indent() if line.indent() > line.size // 4 else 0 for line in starts])
    flush = indents.pop(0, 0)
    for indent, count in indents.most_common(1):
        if indent > 0 and 5 * count > flush:
            return indent
    return 0


def _is_ragged(column: Column) -> bool:
    half = (column.right - column.left) // 2
    long = [line for line in column.lines if line.right - line.left > half and line.prose > line.typewriter]
    # A line that ends a sentence may well end a paragraph, and so tells nothing.
    inner = [line for line in long if line.text[-1].isalpha()]
    full = [line for line in inner if abs(line.shortfall()) < line.size // 4]
    return 2 * len(full) < len(inner)


def _take_marginal_notes(column: Column) -> list[Column]:
    """Give a column of its own to each line that lies wholly in the margin."""
    notes: list[Column] = []
    for line in column.lines:
        if line.pieces and (line.left > column.right or line.right < column.left):
            line.column = note = Column()
            note.lines, note.left, note.right, note.is_aside = [line], line.left, line.right, True
            notes.append(note)
    if notes:
        column.lines = [line for line in column.lines if line.column is column]
        for changed in [column, *notes]:
            _link(changed)
    return notes


def _link(column: Column) -> None:
    above: TextLine | None = None
    for line in column.lines:
        line.above, line.below, line.step = None, None, 0
        if above is not None:
            line.above, above.below, line.step = above, line, line.v - above.v
        above = line


def _follows_prose(line: TextLine) -> bool:
    above = line.above
    return above is not None and above.prose > 20 and above.size == line.size and line.step > 0


def _find_margins(column: Column) -> bool:
    """Set a column's margins from its own lines. Return whether some of them are justified."""
    lines = [line for line in column.lines if line.kind != FIGURE] or column.lines
    if not lines:
        return False
    # TeX rounds each space of a line, so that right edges differ by a few units.
    grain = max(lines[0].size // 200, 1)
    full = [line for line in lines if line.stretch() or (line.prose > 30 and not line.typewriter)]
    rights = Counter([line.right // grain for line in full])
    lefts = Counter([line.left for line in lines])
    column.left = min(
        [left for left, count in lefts.items() if count > 1 and count * 20 > len(lines)] or lefts
    )
    most = max(rights.values(), default=0)
    if most > 1:
        edge = max([right for right, count in rights.items() if count > 1 and 3 * count >= most])
        column.right = min([line.right for line in full if line.right // grain == edge])
        return True
    column.left = min(lefts)
    column.right = max([line.right for line in lines])
    return False
