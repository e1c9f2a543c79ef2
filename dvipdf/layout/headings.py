"""Finds the lines that are headings."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re

from dvipdf.hints import Final
from dvipdf.layout.lines import CONTENTS, DISPLAY, HEADING, TEXT, Column, TextLine
from dvipdf.layout.measures import Norms
from dvipdf.layout.paragraphs import ends_sentence
from dvipdf.layout.styles import TypeStyle

SECTION_NUMBER: Final = re.compile(r"§? ?((?:\d{1,3}|[A-Z]|[IVX]+)(?:\.\d+)*)\.?(?= |$)")
_DIVISION: Final = re.compile(r"[^\W\d]+ (?:\d+|[A-Z]|[IVX]+)|第 ?\w+ ?[章部]|\d+")
_LARGE: Final = 1.15  # times the size of the text
_SMALL: Final = 0.88
_MOST_LINES: Final = 4


def mark_headings(column: Column, norms: Norms) -> None:
    """Mark each short group of lines that stands apart, in a type of its own or with a section's number."""
    lines = column.lines
    at = 0
    while at < len(lines):
        end = at + 1
        if _may_begin_heading(lines[at], norms):
            while end < len(lines) and continues_heading(lines[end - 1], lines[end], norms):
                end += 1
            if _is_heading(lines[at:end], norms):
                for line in lines[at:end]:
                    line.kind, line.is_item = HEADING, False
        at = end


def continues_heading(last: TextLine, line: TextLine, norms: Norms) -> bool:
    """Whether two lines are close enough, and enough alike, to be parts of one heading."""
    if line.above is not last or line.kind not in (TEXT, HEADING) or has_number(line):
        return False
    if _is_large(last, norms):
        return (
            _is_large(line, norms)
            and abs(line.size - last.size) * 10 < last.size
            and line.step < 1.9 * last.size
        )
    is_code = line.typewriter == line.characters - line.text.count(" ") and last.shortfall() < 8 * last.size
    return (
        norms.skip_above(line) < 0.15
        and (_is_stressed(line) == _is_stressed(last) or is_code)
        and (
            line.style is last.style
            or (_is_stressed(last) and line.style is not norms.style)
            or last.shortfall() < last.size
        )
    )


def is_division_name(text: str) -> bool:
    """Whether a text is like "Chapter 3", which stands above the words of its heading."""
    return bool(_DIVISION.fullmatch(text))


def _is_large(line: TextLine, norms: Norms) -> bool:
    return line.size > _LARGE * norms.size and (line.prose > 0 or not line.math)


def _is_stressed(line: TextLine) -> bool:
    number = len(line.label_text) if has_number(line) else 0
    plain = line.characters - line.stressed - line.typewriter - line.math - number
    return line.stressed > 0 and plain * 4 <= line.stressed


def has_number(line: TextLine) -> bool:
    """Whether a line begins with a section's number, which is set in a box and followed by a wide space."""
    if not 0 < line.label < len(line.pieces) or not SECTION_NUMBER.fullmatch(line.label_text):
        return False
    return line.text_left() - line.pieces[line.label - 1].end > 0.45 * line.size


def _has_dotted_number(line: TextLine) -> bool:
    return has_number(line) and "." in line.label_text and not line.label_text.endswith(".")


def _may_begin_heading(line: TextLine, norms: Norms) -> bool:
    if line.kind != TEXT or line.is_note:
        return False
    if line.above is not None and line.above.kind == TEXT and line.above.text.endswith("-"):
        return False
    if line.label_depth > 1 and not _is_large(line, norms) and not _has_dotted_number(line):
        # The label of a list is set in the type of the text, and a section's number in that of its heading.
        style = line.pieces[0].style
        if not has_number(line) or style is norms.style or line.label_text.endswith("."):
            return False
        if line.style is not style and not line.typewriter:
            return False
    above = line.above
    return above is None or above.kind == HEADING or _is_large(line, norms) or norms.skip_above(line) > 0.25


def _is_heading(lines: list[TextLine], norms: Norms) -> bool:
    first, last, body = lines[0], lines[-1], norms.style
    style, below = first.style, last.below
    if len(lines) > _MOST_LINES or style is None or body is None or not any(map(str.isalnum, first.text)):
        return False
    if _is_large(first, norms):
        return first.smallest > norms.size or first.stressed > 0
    if first.size < _SMALL * norms.size or (last.stretch() != 0 and last.shortfall() < last.size // 4):
        return False
    if below is not None and below.kind == CONTENTS and norms.skip_above(below) < 0.3 and not below.label:
        return False  # the start of a long entry
    if first.text[0].islower() and style is first.pieces[0].style and not _is_stressed(first):
        return False
    if _is_numbered_heading(first, style, norms):
        return _is_stressed(last) or not ends_sentence(last.text)
    if all(_is_stressed(line) for line in lines) and not body.is_bold:
        return _is_stressed_heading(first, last)
    return len(lines) <= 2 and _stands_over_text(first, last, norms) and _is_plain_heading(lines, style, body)


def _is_distinct(style: TypeStyle, body: TypeStyle | None) -> bool:
    return style is not body and not style.is_typewriter and not style.is_math


def _is_numbered_heading(line: TextLine, style: TypeStyle, norms: Norms) -> bool:
    """Whether a line has a number, and shares with it a type that the text does not have."""
    if not has_number(line):
        return False
    number = line.pieces[0].style
    is_alike = (number is style or style.is_typewriter) and line.size > 0.95 * norms.size
    is_set_off = _is_distinct(style, norms.style) or number.is_bold or number.is_italic
    return is_set_off and (is_alike or _is_stressed(line))


def _is_stressed_heading(first: TextLine, last: TextLine) -> bool:
    """Whether lines in bold or small capitals are neither code, nor a sentence, nor the name of a theorem."""
    begins_as_code = first.pieces[0].style.is_typewriter or "{" in first.text
    if not first.prose or (begins_as_code and first.typewriter > first.stressed):
        return False
    end, below = last.text[-1], last.below
    if end == "." and below is not None and (below.kind == DISPLAY or below.is_item):
        return False
    return end not in (",;.:" if first.stretch() else ",;")


def _stands_over_text(first: TextLine, last: TextLine, norms: Norms) -> bool:
    """Whether some lines are no sentence, are not indented, and lie closer to what follows."""
    above, below = first.above, last.below
    if below is None or not first.prose or last.text[-1] in ",;" or ends_sentence(last.text.rstrip("?")):
        return False
    if below.kind == DISPLAY or (first.indent() > first.size // 2 and not first.is_centred()):
        return False
    if above is None or above.kind == HEADING:
        return True
    return norms.skip_above(first) > max(0.4, norms.skip_above(below) + 0.2)


def _is_plain_heading(lines: list[TextLine], style: TypeStyle, body: TypeStyle) -> bool:
    """Whether light type is set off by a number like 2.1, by italics, by sans serifs or by capitals."""
    first = lines[0]
    if _has_dotted_number(first):
        return True
    if first.is_item:
        return False
    if _is_distinct(style, body) and (style.is_italic or style.is_sans_serif):
        return all(piece.style is not body for piece in first.pieces)
    return first.text.isupper() and len(lines) == 1 and first.prose > 3 and not first.typewriter
