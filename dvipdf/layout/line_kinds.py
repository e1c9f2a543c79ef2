"""Tells what each line of a column is: a note, a display, a table's row, a contents entry or an item."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re

from dvipdf.hints import Final
from dvipdf.layout.lines import CAPTION, CONTENTS, DISPLAY, FIGURE, ROW, TEXT, Column, TextLine
from dvipdf.layout.measures import Norms

_BULLET: Final = re.compile(r"[^\w\s()\[\]{}<\\\"'“‘`%#$&/.,;:=|]|\ufffd")
_ENUMERATOR: Final = re.compile(r"[(\[]?(\d{1,3}(\.\d+)*|[a-zA-Z]|[ivxIVX]{1,5})[.)\]]|\[[^\]]{1,12}\]")
_NOTE_MARK: Final = re.compile(r"[\d*∗†‡§¶‖⋆]{1,3}[.)]?|[a-z]\)?")
_PAGE_NUMBER: Final = re.compile(r"(?:^|\s)(?:[A-Z][-–.]?)?(?:\d{1,4}|[ivxlc]{1,7})$")
_EQUATION_NUMBER: Final = re.compile(r"\([\w.′'∗*-]{1,8}\)")
_CAPTION: Final = re.compile(
    r"(?:(?:fig(?:ur[ea]?)?|tab(?:le|elle|la|ela|ella|leau|el|ulka)?|abb(?:ildung)?|listing|algorithm|plate"
    r"|scheme|chart|exhibit|rys(?:unek)?|obr(?:ázek)?|рис(?:унок)?|таблица|그림|표)\.? ?"
    r"(?:[A-Z]\.?)?[\dIVX]+(?:[.-]\d+)*[a-z]?(?: ?[:.–—](?!\d)|$)|[図表图] ?\d+(?:[.-]\d+)*[ :])",
    re.IGNORECASE,
)
_THEOREM: Final = re.compile(r"[^\W\d]{3,}\.? ?[A-Z]?[\d.]*\d\.?( \(.*\))?\.?|Proof.*")


def classify_lines(column: Column, norms: Norms, has_boxes: bool) -> None:
    lines = column.lines
    if not has_boxes:
        for line in lines:
            _divide_at_tabs(line, norms)
    _mark_notes(column, norms)
    for line in lines:
        if line.kind != TEXT:
            continue
        if _is_contents_entry(line):
            line.kind = CONTENTS
        elif _is_display(line, norms):
            line.kind = DISPLAY
        elif _is_row(line):
            line.kind = ROW
        elif _CAPTION.match(line.text) and (line.above is None or norms.skip_above(line) > 0.2):
            line.kind = CAPTION
        elif not line.is_note:
            line.is_item = line.is_item or _has_item_label(line, has_boxes)
    for line in lines:
        _join_neighbours(line, norms)
    column.is_aside = column.is_aside or _is_aside(column, norms)


def _divide_at_tabs(line: TextLine, norms: Norms) -> None:
    """Find the label or the cells of a line that has no boxes, by what its parts are in line with."""
    pieces, em = line.pieces, line.size
    starts = [at for at in range(1, len(pieces)) if pieces[at].h - pieces[at - 1].end > 0.45 * em]
    if not starts or line.leaders or line.math > line.prose:
        return
    above, below, tab = line.above, line.below, pieces[starts[0]].h
    hangs = below is not None and abs(below.left - tab) < em // 20 and norms.skip_above(below) < 0.12
    follows_item = above is not None and above.is_item and above.text_left() == tab
    cells = [at for at in starts if pieces[at].h - pieces[at - 1].end > em]
    if hangs or follows_item:
        line.label, line.is_item = starts[0], True
        words = sum([sum(piece.spaces) for piece in pieces[: line.label]])
        line.label_text = " ".join(line.text.split(" ")[:words])
    elif cells and not line.stretch() and not _is_marker(line.label_text):
        line.cells = [0, *cells]


def has_note_mark(line: TextLine) -> bool:
    if not line.label or line.label >= len(line.pieces):
        return False
    mark = line.pieces[0]
    is_raised = mark.v < line.v - line.size // 6 and mark.style.size < line.size
    return (is_raised and len(line.label_text) <= 4) or bool(_NOTE_MARK.fullmatch(line.label_text))


def _mark_notes(column: Column, norms: Norms) -> None:
    """Mark the footnotes, which are the lines below a short rule, or small lines that begin with a mark."""
    lines = column.lines
    start = len(lines)
    is_small = True
    for at in range(len(lines) - 1, 0, -1):
        line, rule = lines[at], lines[at].rule_above
        if line.prose > 10 and line.size > 0.97 * norms.size and not line.typewriter:
            is_small = False
        is_marked = has_note_mark(line)
        if rule is not None:
            width = column.right - column.left
            is_short = rule.width < 0.6 * width and abs(rule.h - column.left) < norms.size
            is_small = is_small and line.size < norms.size
            is_thin = rule.height < norms.size // 8
            if (
                is_thin
                and (is_marked or not line.cells)
                and int(is_short) + int(is_small) + int(is_marked) >= 2
            ):
                start = at
            break
        if is_small and is_marked and line.pieces[0].v < line.v and line.size < norms.size and not line.math:
            start = at if norms.skip_above(line) > 0.5 else start
    for line in lines[start:]:
        line.is_note = True


def _is_contents_entry(line: TextLine) -> bool:
    """Whether a line ends in a page number: after leaders, at the margin, or as the lines beside it do."""
    if not _ends_in_page_number(line) or line.is_note:
        return False
    if line.leaders:
        return True
    neighbours = [other for other in (line.above, line.below) if other is not None]
    if line.cells and (
        len(line.cells) > 3 or any(other.cells and not other.stressed for other in neighbours)
    ):
        return False
    if abs(line.shortfall()) < line.size and line.pieces[-1].h - line.pieces[-2].end > 1.5 * line.size:
        return not line.cells or line.stressed > 0
    return not line.cells and any(_ends_in_page_number(other) for other in neighbours)


def _ends_in_page_number(line: TextLine) -> bool:
    pieces = line.pieces
    if len(pieces) < 2 or not line.prose or len(pieces[-1].spaces) > 2 or pieces[-1].style.is_typewriter:
        return False
    is_apart = bool(line.leaders) or pieces[-1].h - pieces[-2].end > 0.8 * line.size
    return is_apart and _PAGE_NUMBER.search(line.text[-12:]) is not None


def _is_display(line: TextLine, norms: Norms) -> bool:
    """Whether a line is mathematics that is set apart from the lines of its paragraph."""
    if not line.formula or line.typewriter * 2 > line.characters:
        return False
    above, em = line.above, line.size
    if (
        line.label_depth > 1
        and _is_marker(line.label_text)
        and line.label < len(line.pieces)
        and not line.cells
    ):
        return False
    share = line.math / line.characters
    prose = line.prose / line.characters
    if line.cells:
        if line.rule_above is not None or (above is not None and above.kind == ROW):
            return False
        return share > 0.2 or _is_numbered(line) or (prose < 0.5 and len(line.cells) < 5 and share > 0.08)
    if above is not None and above.kind == TEXT and above.stretch() > 0 and above.shortfall() < em:
        return False
    if line.label == len(line.pieces) and prose < 0.4 and share >= 0.2:
        return True  # a row with one cell, or a display that is too wide for its number
    if line.is_centred() and line.indent() > em and not line.stretch():
        is_skipped = above is None or norms.skip_above(line) > 0.1
        return share >= 0.1 and (prose < 0.5 or (is_skipped and em <= norms.size))
    if prose > 0.6:
        return False
    if not line.prose and share > 0.3 and above is not None and above.shortfall() > 2 * em:
        return True
    # TeX leaves no space above a display if the line before it ends further left.
    is_apart = above is None or norms.skip_above(line) > 0.25 or above.right < line.left
    if line.indent() > 3.5 * em and line.shortfall() > em and is_apart:
        return above is None or above.left != line.left or above.kind == DISPLAY
    below = line.below
    is_apart = is_apart and (below is None or norms.skip_above(below) > 0.25)
    return is_apart and prose < 0.25 and share >= 0.2


def _is_numbered(line: TextLine) -> bool:
    words = line.text.split()
    return bool(_EQUATION_NUMBER.fullmatch(words[0]) or _EQUATION_NUMBER.fullmatch(words[-1]))


def _is_row(line: TextLine) -> bool:
    if len(line.cells) < 2 or (line.label_depth > 1 and _is_marker(line.label_text)):
        return False
    return any(other is not None and len(other.cells) > 1 for other in (line.above, line.below))


def _is_marker(text: str) -> bool:
    return bool(_BULLET.fullmatch(text) or _ENUMERATOR.fullmatch(text))


def _has_item_label(line: TextLine, has_boxes: bool) -> bool:
    """Whether a line begins with a label. LaTeX puts any label in two boxes, and plain TeX in one."""
    if not line.label:
        return False
    is_marker = _is_marker(line.label_text)
    if line.label >= len(line.pieces):
        return line.label_depth > 1 and (is_marker or _hangs(line))
    gap = line.text_left() - line.pieces[line.label - 1].end
    if gap < 0.3 * line.size:
        return False
    if line.label_depth == 0:
        return is_marker and (not has_boxes or line.label_text == "•")
    if line.label_depth == 1 or is_marker:
        return is_marker and (
            line.label_depth > 1 or line.indent() != 0 or _hangs(line) or not line.stretch()
        )
    if len(line.cells) > 2 or (line.formula and line.label > 3 and len(line.label_text) < 2 * line.label):
        return False  # a listing has a box for each word, and a formula has boxes too
    return gap > 0.42 * line.size and (_hangs(line) or not _THEOREM.fullmatch(line.label_text))


def _hangs(line: TextLine) -> bool:
    below = line.below
    return below is not None and line.size < below.left - line.left < 8 * line.size


def _join_neighbours(line: TextLine, norms: Norms) -> None:
    """Let a line without the signs of a table or a display take the kind of the rows around it."""
    above, below = line.above, line.below
    if line.kind != TEXT or above is None or line.is_item:
        return
    if (
        above.kind == DISPLAY
        and not line.prose
        and line.formula == ""
        and _EQUATION_NUMBER.fullmatch(line.text)
    ):
        line.kind, line.formula = DISPLAY, line.text
    is_one_cell = line.label == len(line.pieces) and line.label_depth > 0
    if is_one_cell and above.kind in (ROW, DISPLAY):
        line.kind = above.kind if above.kind == ROW or line.formula else TEXT
    elif is_one_cell and below is not None and below.kind == ROW and norms.skip_above(below) < 0.5:
        line.kind = ROW


def _prose_lines(lines: list[TextLine]) -> int:
    """The number of lines of running text, but for those of a caption."""
    count = 0
    is_caption = False
    for line in lines:
        is_caption = line.kind == CAPTION or (is_caption and line.step < 1.4 * line.size)
        count += line.kind == TEXT and not is_caption and line.prose > 20 + line.typewriter
    return count


def _is_aside(column: Column, norms: Norms) -> bool:
    """Whether a column is a float or a marginal note, which the text around it runs past."""
    lines = column.lines
    if not lines:
        return False
    width = max([line.right for line in lines]) - min([line.left for line in lines])
    first = lines[0]
    is_marginal = first.size < norms.size or first.indent() < 0 or first.shortfall() < 0
    if width < 0.4 * norms.measure and len(lines) < 15 and is_marginal:
        return True
    floating = sum([line.kind in (CAPTION, FIGURE, ROW) for line in lines])
    return floating > 0 and _prose_lines(lines) < 4 + floating // 8
