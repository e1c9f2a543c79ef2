"""Finds running heads, running feet and folios."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re
from collections import Counter

from dvipdf.hints import Final
from dvipdf.layout.lines import FURNITURE, PageLines, TextLine

_DIGITS: Final = re.compile(r"\d+")
_NUMERALS: Final = re.compile(r"(?<![=.,\d])\d+(?![.,\d])|\b[ivxlc]+\b")
_AROUND_FOLIO: Final = " -–—−[]()"
_ROMAN: Final = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100}
_LEAST_DISTANCE: Final = 1.45  # in em, between a running head's baseline and the text's


def mark_furniture(pages: list[PageLines]) -> None:
    """Mark the lines at the top and bottom of each page that belong to the page, and not to the text."""
    edges = [(page, row) for page in pages for row in _edge_rows(page)]
    repeats = Counter([_pattern(row) for _, row in edges])
    top, bottom = _extent_of_body(pages)
    outside = Counter([row[0].v for _, row in edges if row[0].is_outside])
    numbered = {page.index for page, row in edges if row[0].is_outside and _shows_folio(row, page.folio)}
    places: Counter[int] = Counter()
    for page, row in edges:
        v, has_folio = row[0].v, _shows_folio(row, page.folio)
        is_beyond = v < top or v > bottom
        if all(line.is_outside for line in row):
            is_furniture = has_folio or (is_beyond and (outside[v] > 1 or page.index in numbered))
        elif page.has_boxes:
            is_furniture = has_folio and (is_beyond or _is_numeral(row))
        else:
            is_furniture = has_folio or repeats[_pattern(row)] > 1 or _is_three_part_title(row)
        if is_furniture:
            places[v] += 1
            _mark(row)
    for page, row in edges:
        if places[row[0].v] > (0 if page.has_boxes else 1):
            _mark(row)
    for page in pages:
        direction = _direction_of(page)
        has_furniture = any(line.kind == FURNITURE for line in page.lines)
        for line in page.lines:
            # In vertical text, heads and folios are set across. Others may have a second line, or a logo.
            is_further = has_furniture and not top - line.size <= line.v <= bottom + line.size
            is_turned = line.direction != direction and bool(line.pieces)
            if line.is_outside and (is_further or is_turned or line.text == str(page.folio)):
                line.kind = FURNITURE


def _is_numeral(row: list[TextLine]) -> bool:
    return len(row) == 1 and _NUMERALS.fullmatch(row[0].text.lower().strip(_AROUND_FOLIO)) is not None


def _is_three_part_title(row: list[TextLine]) -> bool:
    """Whether a row is the head of a manual page, which has the page's name at both ends."""
    words = " ".join([line.text for line in row]).split()
    return len(words) > 1 and words[0] == words[-1] and words[0].endswith(")")


def _mark(row: list[TextLine]) -> None:
    for line in row:
        line.kind = FURNITURE


def _direction_of(page: PageLines) -> int:
    inside = [line for line in page.lines if line.pieces and not line.is_outside]
    return inside[len(inside) // 2].direction if inside else 0


def _extent_of_body(pages: list[PageLines]) -> tuple[int, int]:
    """The highest and lowest baselines of the text, but for the odd page that is overfull or blank."""
    tops: list[int] = []
    bottoms: list[int] = []
    for page in pages:
        inside = [line.v for line in page.lines if line.pieces and not line.is_outside]
        if len(inside) > 3 or (inside and len(pages) < 3):
            tops.append(min(inside))
            bottoms.append(max(inside))
    if not tops:
        return -(1 << 40), 1 << 40
    odd = len(tops) // 10
    return sorted(tops)[odd], sorted(bottoms)[-1 - odd]


def _edge_rows(page: PageLines) -> list[list[TextLine]]:
    """The lines on a page's first baseline and those on its last, if they stand apart from the rest."""
    direction = _direction_of(page)
    lines = [line for line in page.lines if line.pieces and line.direction == direction]
    baselines = sorted({line.v for line in lines})
    rows: list[list[TextLine]] = []
    for edge, inner in [(0, 1), (-1, -2)][: len(baselines)]:
        row = [line for line in lines if line.v == baselines[edge]]
        if len(baselines) == 1 or abs(baselines[edge] - baselines[inner]) > _LEAST_DISTANCE * row[0].size:
            rows.append(row)
    return rows


def _pattern(row: list[TextLine]) -> tuple[int, str]:
    return row[0].v, _DIGITS.sub("", "".join([line.text for line in row]))


def _shows_folio(row: list[TextLine], folio: int) -> bool:
    """Whether a row begins or ends with the page's number. Plain TeX counts roman folios below zero."""
    text = " ".join([line.text for line in row]).lower().strip(_AROUND_FOLIO)
    for numeral in _NUMERALS.finditer(text):
        if (numeral.start() == 0 or numeral.end() == len(text)) and _value(numeral[0]) == abs(folio):
            return True
    return False


def _value(numeral: str) -> int:
    if numeral.isdecimal():
        return int(numeral[:9])
    values = [_ROMAN[letter] for letter in numeral]
    return sum([-value if value < max(values[at:]) else value for at, value in enumerate(values[:12])])
