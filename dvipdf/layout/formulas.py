"""A formula's text in linear form, read from the boxes that TeX builds (The TeXbook, appendix G)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.fonts.built.spelling import joined_text
from dvipdf.graphics.events import Rule
from dvipdf.hints import Final
from dvipdf.layout.boxes import Box
from dvipdf.layout.graphics import Graphic
from dvipdf.layout.styles import UNKNOWN
from dvipdf.layout.words import Piece, is_accent, is_space

_SCRIPT_SIZE: Final = 0.9  # of the size of its base, at most
_LEAST_SHIFT: Final = 0.1  # in em

# A tall delimiter is a stack of parts. Its top stands for the whole.
_WHOLE_DELIMITERS: Final = str.maketrans("⎛⎞⎡⎤⎧⎫", "()[]{}", "⎜⎝⎟⎠⎢⎣⎥⎦⎨⎩⎪⎬⎭" + UNKNOWN)


class _Linear:
    """The text of a horizontal list, with the baseline and size from which its scripts are told."""

    def __init__(self, baseline: int, size: int) -> None:
        self.text = ""
        self.baseline = baseline
        self.size = size
        self.end: int | None = None

    def add(self, text: str, pieces: list[Piece]) -> None:
        if self.end is not None and self.text and text:
            gap = min([piece.h for piece in pieces]) - self.end
            self.text += " " if is_space(gap, self.size, self.text, text) else ""
        self.text += text
        self.end = max([piece.end for piece in pieces])


def pieces_in(items: list[Box | Piece | Rule | Graphic]) -> list[Piece]:
    found: list[Piece] = []
    for item in items:
        if isinstance(item, Piece):
            found.append(item)
        elif isinstance(item, Box):
            found += pieces_in(item.items)
    return found


def linear_text(items: list[Box | Piece | Rule | Graphic]) -> str:
    """The text of a formula, with ^ and _ for scripts and limits, / for fractions and ; between rows."""
    return joined_text(_list_text(items))


def _list_text(items: list[Box | Piece | Rule | Graphic]) -> str:
    pieces = pieces_in(items)
    if not pieces:
        return ""
    own = [item for item in items if isinstance(item, Piece)]
    size = max([piece.style.size for piece in own or pieces])
    baselines = [piece.v for piece in own or pieces if piece.style.size == size]
    line = _Linear(sorted(baselines)[len(baselines) // 2], size)
    for item in items:
        if isinstance(item, Piece):
            text = item.text.translate(_WHOLE_DELIMITERS)
            # groff sets scripts with no box around them.
            if line.text and item.style.size < _SCRIPT_SIZE * size and item.v != line.baseline:
                line.text += ("^" if item.v < line.baseline else "_") + _grouped(text, "{}")
                line.end = item.end
            else:
                line.add(text, [item])
        elif isinstance(item, Box) and item.characters:
            _add_box(line, item, bool(own))
    return line.text.strip()


def _add_box(line: _Linear, box: Box, has_baseline: bool) -> None:
    pieces = pieces_in(box.items)
    is_small = max([piece.style.size for piece in pieces]) < _SCRIPT_SIZE * line.size
    is_shifted = abs(box.baseline - line.baseline) > _LEAST_SHIFT * line.size
    follows = line.end is not None and abs(pieces[0].h - line.end) < 0.6 * line.size
    if line.text and follows and is_small and (is_shifted or not has_baseline) and not _has_bar(box):
        scripts = box.boxes if box.is_vertical and len(box.boxes) == 2 else [box]
        for script in reversed(scripts):
            is_raised = script is scripts[0] if len(scripts) == 2 else script.baseline < line.baseline
            text = _box_text(script)
            line.text += text if not text.strip("′") else ("^" if is_raised else "_") + _grouped(text, "{}")
        line.end = max([piece.end for piece in pieces])
    else:
        line.add(_box_text(box), pieces)


def _has_bar(box: Box) -> bool:
    """Whether a box is a fraction, which TeX wraps in boxes with its empty delimiters."""
    while len(box.boxes) == 1 and not box.has_own_text:
        box = box.boxes[0]
    return box.is_vertical and any(isinstance(item, Rule) for item in box.items)


def _box_text(box: Box) -> str:
    if not box.is_vertical:
        return _list_text(box.items)
    rows = [row for row in box.boxes if row.characters]
    texts = [_box_text(row) for row in rows]
    has_rule = any(isinstance(item, Rule) for item in box.items)
    if has_rule and len(rows) == 2:
        return f"{_grouped(texts[0], '()')}/{_grouped(texts[1], '()')}"
    if len(rows) == 1:
        return _grouped(texts[0], "()") if has_rule else texts[0]
    if len(rows) == 2 and is_accent(texts[0]):
        return texts[0] + _grouped(texts[1], "()")
    sizes = [max([piece.style.size for piece in pieces_in(row.items)]) for row in rows]
    if 2 <= len(rows) <= 3 and sizes.count(max(sizes)) == 1:
        base = sizes.index(max(sizes))
        below = "".join(["_" + _grouped(text, "{}") for text in texts[base + 1 :]])
        return texts[base] + below + "".join(["^" + _grouped(text, "{}") for text in texts[:base]])
    if all(row.characters == 1 and not row.boxes and row.math for row in rows) and not texts[0].isalnum():
        return texts[0]  # a tall delimiter is a stack of parts
    return "; ".join([text for text in texts if text])


def _grouped(text: str, brackets: str) -> str:
    is_simple = len(text) <= 1 or text.isdigit()
    return text if is_simple else brackets[0] + text + brackets[1]
