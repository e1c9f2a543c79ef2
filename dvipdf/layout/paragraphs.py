"""Tells where a paragraph ends, by what TeX does to its last line and to the first line of the next."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import Final
from dvipdf.layout.lines import TextLine
from dvipdf.layout.measures import Norms
from dvipdf.layout.words import is_ideographic

_SENTENCE_ENDS: Final = ".!?:。．！？"
_LEAST_SKIP: Final = 0.12  # in em: less space between two lines comes of stretching the page
_CLOSERS: Final = ")]’”'\"」』）"


def ends_sentence(text: str) -> bool:
    text = text.rstrip(_CLOSERS)
    return bool(text) and text[-1] in _SENTENCE_ENDS


def is_verbatim(line: TextLine) -> bool:
    return line.typewriter * 10 > line.characters * 9 and not line.stretch()


def runs_on(lines: list[TextLine], line: TextLine, norms: Norms) -> bool:
    """Whether a line goes on with the paragraph that has `lines` so far."""
    last = lines[-1]
    if line.direction != last.direction:
        return False
    is_next = line.above is last
    skip = norms.skip_above(line) if is_next else 0.0
    shift = _shift(last, line)
    is_open = not ends_sentence(last.text)
    is_flush = _is_flush(lines, line)
    is_chance = last.column.is_ragged and (skip > _LEAST_SKIP or not is_open)
    # The last line of a paragraph ends in glue that stretches without limit, so its spaces never stretch.
    if last.stretch() > 0 and is_flush and not is_chance and (is_next or _are_alike(last, line)):
        is_indented = not is_next and len(lines) > 1 and shift > 0
        return is_open or not (line.is_item or is_indented)
    if line.is_item or not _are_alike(last, line):
        return False
    if is_verbatim(last) and is_verbatim(line) and is_verbatim(lines[0]):
        return skip < 1.5
    is_lower_case = line.text[:1].islower()
    if skip > _LEAST_SKIP:
        has_tall_formula = skip < 1.0 and last.math + line.math > 2 and not last.is_item
        if not (is_flush and is_open and (is_lower_case or has_tall_formula)):
            return False
    if last.is_centred() and line.is_centred() and not is_flush:
        return is_open
    if not is_flush and last.stretch() >= 0:
        return _runs_on_after_short_line(lines, line, norms)
    if len(lines) > 1:
        return shift == 0 or (is_open and is_lower_case)
    return is_open or shift != 0 or not _begins_indented(last, norms)


def _shift(last: TextLine, line: TextLine) -> int:
    """How much further in a line begins than the last. A protruding letter counts for nothing."""
    shift = line.indent() - last.indent()
    return shift if abs(shift) > 0.3 * last.size else 0


def _runs_on_after_short_line(lines: list[TextLine], line: TextLine, norms: Norms) -> bool:
    last = lines[-1]
    em, column, shift = last.size, last.column, _shift(last, line)
    is_open = not ends_sentence(last.text)
    if len(lines) > 1:
        is_justified = not column.is_ragged and lines[-2].stretch() != 0 and lines[-2].shortfall() < em // 4
        if is_justified or shift != 0:
            return False
    is_long = 2 * (last.right - last.left) > column.right - column.left
    if line.above is last and is_long and not is_verbatim(last) and not _begins_indented(line, norms):
        # With neither a skip nor an indent, nothing would show a reader that a paragraph begins.
        if last.is_item and abs(line.left - last.text_left()) < 0.3 * em:
            return True
        if is_open and (shift < 0 or (shift == 0 and (column.is_ragged or line.indent() < em))):
            return True
        shows_starts = norms.indent > 0 or norms.has_skips
        if column.is_ragged and shows_starts and shift <= 0 and last.shortfall() < 8 * em:
            return True
    return _runs_on_ragged(lines, line, shift, is_open)


def _begins_indented(line: TextLine, norms: Norms) -> bool:
    return norms.indent > 0 and abs(line.indent() - norms.indent) < line.size // 10


def _runs_on_ragged(lines: list[TextLine], line: TextLine, shift: int, is_open: bool) -> bool:
    """In ragged text, a line that is not the last has no room for the next word."""
    last = lines[-1]
    word = line.text.partition(" ")[0]
    if word and is_ideographic(word[0]):
        return is_open and shift <= 0 and last.shortfall() < 3 * last.size
    width = (line.right - line.left) * (len(word) + 1) // max(len(line.text), 1)
    if is_open and line.text[:1].islower():
        return last.shortfall() < width + 5 * last.size and not is_verbatim(line)
    if last.shortfall() > width + last.size // 2 or (shift > 0 and not lines[0].is_item):
        return False
    return is_open or last.column.is_ragged


def _are_alike(last: TextLine, line: TextLine) -> bool:
    """Whether two lines are of one size, or do not show theirs. Code and kanji have sizes of their own."""
    return (
        abs(last.size - line.size) * 20 < last.size
        or min(last.prose, line.prose) < 20
        or bool(last.typewriter or line.typewriter or last.smallest == line.smallest)
        or any(is_ideographic(text[0]) for text in (last.text, line.text) if text)
    )


def _is_flush(lines: list[TextLine], line: TextLine) -> bool:
    """Whether the last of some lines reaches the right margin, which a quotation draws in."""
    last = lines[-1]
    em = last.size
    # Japanese punctuation is half as wide as its box, and margin kerning lets other punctuation protrude.
    slack = (0.25 if last.stretch() else 0.06) * em
    if last.text and is_ideographic(last.text[-1]):
        slack = 0.6 * em
    if last.shortfall() < slack:
        return True
    if last.prose < 20 or is_verbatim(last):
        return False
    if last.stretch() and abs(last.shortfall() - line.indent()) < 0.3 * em:
        return True
    if len(lines) > 1 and abs(lines[-2].shortfall() - last.shortfall()) < 0.02 * em:
        return True
    return line.column is last.column and abs(line.right - last.right) < 0.02 * em


def resumes_after_display(lines: list[TextLine], display: TextLine, line: TextLine, norms: Norms) -> bool:
    """Whether a line goes on with the paragraph that holds a display."""
    if line.is_item or not lines:
        return not line.is_item and line.text[:1].islower()
    last = lines[-1]
    margin = last.indent()
    if len(lines) == 1:
        margin = last.text_left() - last.column.left if last.is_item else min(margin, line.indent())
        if not last.is_item and line.indent() > 0.5 * line.size and line.indent() == last.indent():
            return line.text[:1].islower()
    if abs(line.indent() - margin) > 0.5 * line.size:
        return line.text[:1].islower() and line.indent() < margin + 4 * line.size
    if line.text[:1].islower():
        return True
    first = line.pieces[0].style
    if first.is_bold or first.is_small_capitals or line.label_depth > 1 or line.text.startswith("Proof"):
        return False
    return norms.indent > 0 or not ends_sentence(display.text)
