"""Finds headings, and gives them their levels."""

from __future__ import annotations

import re
from typing import Final

from dvipdf.layout.elements import Element
from dvipdf.layout.lines import CONTENTS, DISPLAY, HEADING, TEXT, Column, Line
from dvipdf.layout.measures import Norms
from dvipdf.layout.paragraphs import ends_sentence

_NUMBER: Final = re.compile(r"§? ?((?:\d{1,3}|[A-Z]|[IVX]+)(?:\.\d+)*)\.?(?= |$)")
_DIVISION: Final = re.compile(r"[^\W\d]+ (?:\d+|[A-Z]|[IVX]+)|第 ?\w+ ?[章部]|\d+")
_LARGE: Final = 1.15  # times the size of the text
_MOST_LINES: Final = 4
_DEEPEST_LEVEL: Final = 6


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


def continues_heading(last: Line, line: Line, norms: Norms) -> bool:
    """Whether two lines are close enough, and enough alike, to be parts of one heading."""
    if line.above is not last or line.kind not in (TEXT, HEADING) or _has_number(line):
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


def _is_large(line: Line, norms: Norms) -> bool:
    return line.size > _LARGE * norms.size and (line.prose > 0 or not line.math)


def _is_stressed(line: Line) -> bool:
    number = len(line.label_text) if _has_number(line) else 0
    plain = line.characters - line.stressed - line.typewriter - line.math - number
    return line.stressed > 0 and plain * 4 <= line.stressed


def _has_number(line: Line) -> bool:
    """Whether a line begins with a section's number, which is set in a box and followed by a wide space."""
    if not 0 < line.label < len(line.pieces) or not _NUMBER.fullmatch(line.label_text):
        return False
    return line.text_left() - line.pieces[line.label - 1].end > 0.45 * line.size


def _has_dotted_number(line: Line) -> bool:
    return _has_number(line) and "." in line.label_text and not line.label_text.endswith(".")


def _may_begin_heading(line: Line, norms: Norms) -> bool:
    if line.kind != TEXT or line.is_note:
        return False
    if line.above is not None and line.above.kind == TEXT and line.above.text.endswith("-"):
        return False
    if line.label_depth > 1 and not _is_large(line, norms) and not _has_dotted_number(line):
        # The label of a list is set in the type of the text, and a section's number in that of its heading.
        style = line.pieces[0].style
        if not _has_number(line) or style is norms.style or line.label_text.endswith("."):
            return False
        if line.style is not style and not line.typewriter:
            return False
    above = line.above
    return above is None or above.kind == HEADING or _is_large(line, norms) or norms.skip_above(line) > 0.25


def _is_heading(lines: list[Line], norms: Norms) -> bool:
    first, last, body = lines[0], lines[-1], norms.style
    style, below = first.style, last.below
    if len(lines) > _MOST_LINES or style is None or body is None or not any(map(str.isalnum, first.text)):
        return False
    if _is_large(first, norms):
        return first.smallest > norms.size or first.stressed > 0
    if first.size < 0.88 * norms.size or (last.stretch() != 0 and last.shortfall() < last.size // 4):
        return False
    if below is not None and below.kind == CONTENTS and norms.skip_above(below) < 0.3 and not below.label:
        return False
    if first.text[0].islower() and first.style is first.pieces[0].style and not _is_stressed(first):
        return False
    number_style = first.pieces[0].style
    is_distinct = style is not body and not style.is_typewriter and not style.is_math
    is_alike = number_style is style or style.is_typewriter or _is_stressed(first)
    is_alike = is_alike and (first.size > 0.95 * norms.size or _is_stressed(first))
    if _has_number(first) and is_alike and (is_distinct or number_style.is_bold or number_style.is_italic):
        return not (ends_sentence(last.text) and not _is_stressed(last))
    if all([_is_stressed(line) for line in lines]) and not body.is_bold:
        is_code = first.typewriter > first.stressed and (
            first.pieces[0].style.is_typewriter or "{" in first.text
        )
        is_sentence = last.text[-1] in (",;.:" if first.stretch() else ",;")
        is_theorem = last.text[-1] == "." and below is not None and (below.kind == DISPLAY or below.is_item)
        return first.prose > 0 and not (is_code or is_sentence or is_theorem)
    skip_below = 0.0 if below is None else norms.skip_above(below)
    above = first.above
    is_apart = above is None or above.kind == HEADING or norms.skip_above(first) > max(0.4, skip_below + 0.2)
    if (
        not is_apart
        or below is None
        or len(lines) > 2
        or first.prose == 0
        or last.text[-1] in ",;:"
        or ends_sentence(last.text.rstrip("?"))
    ):
        return False
    if first.indent() > first.size // 2 and not first.is_centred():
        return False
    if _has_dotted_number(first):
        return True
    if first.is_item or below.kind == DISPLAY:
        return False
    is_uniform = all([piece.style is not body for piece in first.pieces])
    return (is_distinct and is_uniform and (style.is_italic or style.is_sans_serif)) or (
        first.text.isupper() and len(lines) == 1 and first.prose > 3 and not first.typewriter
    )


def assign_levels(headings: list[tuple[Element, Line]], bookmarks: list[tuple[int, str]]) -> None:
    """Give each heading a level: its bookmark's, or else one by its type and the depth of its number.

    The largest heading of the first page becomes the title if no other is set like it.
    """
    looks = [_look(line) for _, line in headings]
    if len(headings) > 0 and headings[0][0].page == 0:
        at = looks.index(min(looks))
        element, line = headings[at]
        if element.page == 0 and looks.count(looks[at]) == 1 and at < 3 and not _number_depth(element.text):
            if len(headings) > 1 or line.is_centred():
                element.role = "Title"
                _demote_byline(headings[at + 1 :], looks[at + 1 :])
    kept = [at for at, (element, _) in enumerate(headings) if element.role == "H"]
    shallowest: dict[tuple[int, bool, bool], int] = {}
    for at in kept:
        depth = _number_depth(headings[at][0].text)
        if depth:
            shallowest[looks[at]] = min(depth, shallowest.get(looks[at], depth))
    ranks = [
        (looks[at][0], _number_depth(headings[at][0].text) or shallowest.get(looks[at], 9), looks[at])
        for at in kept
    ]
    marked = _bookmark_levels([headings[at][0] for at in kept], bookmarks)
    open_ranks: list[tuple[tuple[int, int, tuple[int, bool, bool]], int]] = []
    level = 0
    for at, rank, wanted in zip(kept, ranks, marked, strict=True):
        same = 0
        while open_ranks and open_ranks[-1][0] >= rank:
            closed, closed_level = open_ranks.pop()
            same = closed_level if closed == rank else 0
        # PDF/UA lets no level be skipped on the way down.
        level = min(wanted or same or (open_ranks[-1][1] + 1 if open_ranks else 1), level + 1, _DEEPEST_LEVEL)
        headings[at][0].level = level
        open_ranks.append((rank, level))


def _demote_byline(headings: list[tuple[Element, Line]], looks: list[tuple[int, bool, bool]]) -> None:
    """Make paragraphs of the authors and the date, which follow the title in large, light, centred type."""
    for (element, line), look in zip(headings, looks, strict=True):
        if element.page or line.stressed or _number_depth(element.text) or line.indent() < line.size:
            return
        if any([other.page > 0 and own == look for (other, _), own in zip(headings, looks, strict=True)]):
            return
        element.role, element.text = "P", ""


def _look(line: Line) -> tuple[int, bool, bool]:
    """What sets a heading's type apart. Looks that are more prominent sort first."""
    style = line.pieces[0].style if _has_number(line) else line.style
    return (0, True, True) if style is None else (-style.size, not style.is_bold, style.is_italic)


def _number_depth(text: str) -> int:
    number = _NUMBER.match(text)
    if number is None or number[0].isalpha():
        return 0
    return str(number[1]).count(".") + 1


def _bookmark_levels(headings: list[Element], bookmarks: list[tuple[int, str]]) -> list[int]:
    """For each heading, the level of the next bookmark that has its words, or 0."""
    waiting: dict[str, list[int]] = {}
    for level, title in reversed(bookmarks):
        waiting.setdefault(_letters(title), []).append(level)
    levels: list[int] = []
    for heading in headings:
        # A bookmark may leave out the "Chapter 3" of its heading.
        found = waiting.get(_letters(heading.text)) or waiting.get(_letters(heading.text.split(" ", 2)[-1]))
        levels.append(found.pop() if found else 0)
    return levels


def _letters(text: str) -> str:
    number = _NUMBER.match(text)
    return "".join(filter(str.isalpha, text[0 if number is None else number.end() :].lower()))
