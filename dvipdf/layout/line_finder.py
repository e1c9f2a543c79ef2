"""Takes a page's tree of boxes apart into columns and lines."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.graphics.events import Rule
from dvipdf.hints import Final, final
from dvipdf.layout.boxes import Box
from dvipdf.layout.formulas import linear_text, pieces_in
from dvipdf.layout.graphics import Graphic
from dvipdf.layout.lines import FIGURE, Column, PageLines, TextLine
from dvipdf.layout.words import Piece

_TALLEST_FURNITURE: Final = 3  # in lines
_TALLEST_CELL: Final = 12
_PROSE_A_LINE: Final = 25  # a drawing with longer lines of text in it is only a frame around them
_FEWEST_LEADERS: Final = 3


def find_lines(page_box: Box, index: int, folio: int) -> PageLines:
    page = PageLines(index, folio)
    page.has_boxes = any(part.boxes for part in page_box.boxes) and not page_box.has_own_text
    outside, around = _boxes_outside_body(page_box)
    finder = _LineFinder(page, outside, around)
    if page_box.has_own_text:
        finder.add_unboxed(page_box)
    else:
        finder.add(page_box, Column(), False)
    return page


def _boxes_outside_body(page_box: Box) -> tuple[list[Box], list[Box]]:
    """The small boxes that an output routine puts beside the body of a page, and the boxes around them."""
    outside: list[Box] = []
    path: list[Box] = []
    around: list[Box] = []
    box = page_box
    while not box.has_own_text:
        parts = [part for part in box.boxes if part.characters]
        if not 0 < len(parts) <= 4:
            break
        body = parts[0]
        for part in parts:
            if (part.rows, part.characters) > (body.rows, body.characters):
                body = part
        if len(parts) == 3 and parts[1].is_vertical and body.rows <= _TALLEST_FURNITURE:
            body = parts[1]
        others = [part for part in parts if part is not body]
        if others and (body.has_own_text or any(part.rows > _TALLEST_FURNITURE for part in others)):
            break
        outside += others
        path.append(box)
        if others:
            around = path.copy()
        # A background is put beside the whole page, which has its head and foot further in.
        if len(others) > (1 if box is page_box else 0):
            break
        box = body
    return outside, around


def _holds_paragraphs(box: Box) -> bool:
    """Whether a box is or holds a vertical list of text or a table, and not a formula or a drawing."""
    is_prose = 2 * box.prose >= box.characters
    if box.rows < 2 or not (is_prose or 5 * box.math < box.characters):
        return False
    own = [item for item in box.items if isinstance(item, Piece)]
    if any(piece.style.is_math for piece in own) and sum(piece.prose for piece in own) < 8:
        return False  # the cases of a formula
    if box.is_vertical and len(box.boxes) > 1:
        is_table = sum(_has_cells(part) for part in box.boxes) > 1
        return is_table or box.prose > 4 * box.rows or any(_holds_paragraphs(part) for part in box.boxes)
    if box.graphics and box.prose < _PROSE_A_LINE * box.rows and not box.is_vertical and len(box.boxes) > 2:
        return False
    return any(_holds_paragraphs(part) for part in box.boxes)


def _has_cells(box: Box) -> bool:
    return not (box.is_vertical or box.has_own_text) and len(box.boxes) > 1 and box.rows <= _TALLEST_CELL


@final
class _LineFinder:
    def __init__(self, page: PageLines, outside: list[Box], around: list[Box]) -> None:
        self._around = around
        self._page = page
        self._outside = outside
        self._is_outside = False
        self._rule: Rule | None = None

    def add(self, box: Box, column: Column, is_row: bool) -> None:
        """Add the lines of a box that is an item of `column`."""
        was_outside = self._is_outside
        self._is_outside = was_outside or box in self._outside
        if box.is_vertical:
            self._add_list(box)
        elif not is_row and (_holds_paragraphs(box) or self._wraps_list(box)):
            self._add_side_by_side(box, column)
        else:
            self._add_line(box.items, column, box)
        self._is_outside = was_outside

    def _wraps_list(self, box: Box) -> bool:
        """Whether a box holds the body of the page, whatever that consists of."""
        if box.has_own_text:
            return False
        is_first = not self._page.lines or self._page.lines[-1].is_outside
        is_tall = box.rows > (_TALLEST_CELL if box.math else 1)
        return (is_first and is_tall and not box.graphics) or box in self._around

    def _add_list(self, box: Box) -> None:
        column, boxes = Column(), box.boxes
        at = 0
        self._rule = None
        for item in box.items:
            if isinstance(item, Rule):
                self._rule = item
            elif isinstance(item, Graphic):
                self._add_line([item], column, None)
            elif isinstance(item, Box) and (item.characters or item.graphics):
                is_row = _has_cells(item) and (
                    (at > 0 and _has_cells(boxes[at - 1]))
                    or (at + 1 < len(boxes) and _has_cells(boxes[at + 1]))
                )
                if not self._page.has_boxes and at > 0 and _begins_column(item, boxes[at - 1], column):
                    column = Column()
                self.add(item, column, is_row)
                at += 1
            elif isinstance(item, Box) and len(item.items) == 1 and isinstance(item.items[0], Rule):
                self._rule = item.items[0]
        self._rule = None

    def _add_side_by_side(self, box: Box, column: Column) -> None:
        """Add a horizontal box that holds columns, tables or the like, and any text between them."""
        between: list[Box | Piece | Rule | Graphic] = []
        for item in box.items:
            if isinstance(item, Box) and (_holds_paragraphs(item) or not box.has_own_text):
                self._add_line(between, column, None)
                between = []
                if item.characters or not _is_frame(item, box):
                    self.add(item, column if len(box.boxes) == 1 else Column(), False)
            elif not isinstance(item, Graphic) or item.name:
                between.append(item)
        self._add_line(between, column, None)

    def add_unboxed(self, box: Box) -> None:
        """Add text that has no box for each line, by where it returns to the left or to the top."""
        column = Column()
        items: list[Box | Piece | Rule | Graphic] = []
        first: Piece | None = None
        last: Piece | None = None
        rule: Rule | None = None
        for item in _leaves(box.items):
            if isinstance(item, Piece):
                if first is not None and last is not None and _begins_line(item, first, last):
                    self._add_line(items, column, None)
                    self._rule = rule if rule is not None and first.v < rule.v < item.v else None
                    if item.v < first.v - 10 * item.style.size and item.h > last.end:
                        column = Column()
                    items, first, rule = [], None, None
                if first is None or item.style.size > first.style.size:
                    first = item
                last = item
            elif isinstance(item, Rule):
                rule = item
            elif isinstance(item, Graphic) and item.name:
                self._add_line(items, column, None)
                self._add_line([item], column, None)
                items, first = [], None
                continue
            items.append(item)
        self._add_line(items, column, None)

    def _add_line(self, items: list[Box | Piece | Rule | Graphic], column: Column, box: Box | None) -> None:
        leaves = _leaves(items)
        pieces = [leaf for leaf in leaves if isinstance(leaf, Piece)]
        graphics = [leaf for leaf in leaves if isinstance(leaf, Graphic)]
        if not pieces and not graphics:
            return
        leaders = _leaders(pieces)
        if leaders:
            dots = set(leaders)
            pieces = [piece for piece in pieces if piece not in dots]
        line = TextLine(self._page.index, column, pieces)
        line.graphics, line.leaders = graphics, leaders
        line.rule_above, self._rule = self._rule, None
        line.is_outside = self._is_outside
        if not pieces:
            line.kind, line.left, line.right, line.v = FIGURE, graphics[0].h, graphics[0].h, graphics[0].v
        elif box is not None and box.graphics and not box.has_own_text and not _has_cells(box):
            line.kind = FIGURE
        elif not leaders:
            _find_cells(line, box)
        if pieces:
            _find_label(line, items)
        if line.math and (line.prose < 8 * line.math or len(line.text) < 50):
            line.formula = linear_text(items)
        if line.formula or line.kind == FIGURE:
            line.rules = [leaf for leaf in leaves if isinstance(leaf, Rule)]
        for piece in pieces:
            piece.text = ""
        if not column.lines:
            self._page.columns.append(column)
        column.lines.append(line)
        self._page.lines.append(line)


def _leaves(items: list[Box | Piece | Rule | Graphic]) -> list[Box | Piece | Rule | Graphic]:
    leaves: list[Box | Piece | Rule | Graphic] = []
    for item in items:
        if isinstance(item, Box):
            leaves += _leaves(item.items)
        else:
            leaves.append(item)
    return leaves


def _begins_column(line: Box, before: Box, column: Column) -> bool:
    """Whether a line of a page that has no boxes for its columns lies at the top of the next one."""
    if not (line.characters and before.characters and len(column.lines) > _TALLEST_CELL):
        return False
    return line.baseline < column.lines[-_TALLEST_CELL].v and line.left > before.left


def _is_frame(drawing: Box, box: Box) -> bool:
    """Whether a drawing begins where the text of its box does, and so is an ornament around that."""
    reach = (box.right - box.left) // 6
    graphics = [leaf for leaf in _leaves(drawing.items) if isinstance(leaf, Graphic)]
    return all(not graphic.name and box.left - reach <= graphic.h <= box.right for graphic in graphics)


def _begins_line(piece: Piece, first: Piece, last: Piece) -> bool:
    size, step = max(piece.style.size, first.style.size), abs(piece.v - first.v)
    return (
        step > 2 * size
        or (step > 0.75 * size and piece.h < last.end - 2 * size)
        or (step > 0.95 * size and piece.v > last.v and piece.prose > 0)
    )


def _leaders(pieces: list[Piece]) -> list[Piece]:
    """The dots that lead the eye to the last words of a line."""
    end = len(pieces) - 1
    while end > 0 and len(pieces) - end <= 3 and not _is_dots(pieces[end]):
        end -= 1
    start, dots = end + 1, 0
    while start > 1 and _is_dots(pieces[start - 1]):
        start -= 1
        dots += pieces[start].text.count(".")
    return pieces[start : end + 1] if dots >= _FEWEST_LEADERS and end < len(pieces) - 1 else []


def _is_dots(piece: Piece) -> bool:
    """Whether a piece is dots that are no ellipsis. TeX boxes each dot of its leaders, and groff none."""
    return piece.text[0] == "." and not piece.text.strip(". ") and piece.text.count(".") != 3


def _find_cells(line: TextLine, box: Box | None) -> None:
    if box is None or box.has_own_text or len(box.boxes) < 2:
        return
    at = 0
    for cell in box.boxes:
        count = len(pieces_in(cell.items))
        if count:
            line.cells.append(at)
        at += count


def _find_label(line: TextLine, items: list[Box | Piece | Rule | Graphic]) -> None:
    """Note the box that begins a line, or else a first piece that is short and stands apart."""
    pieces = line.pieces
    for item in items:
        if isinstance(item, Box) and item.characters:
            inner = item
            line.label_depth = 1
            while not inner.has_own_text and len(inner.boxes) == 1 and not inner.is_vertical:
                inner = inner.boxes[0]
                line.label_depth += 1
            if inner.is_vertical:
                line.label_depth = 1
            line.label = min(len(pieces_in(item.items)), len(pieces))
            break
        if isinstance(item, Piece):
            is_apart = len(pieces) > 1 and (
                pieces[1].h - item.end > 0.4 * line.size or item.v < line.v - line.size // 5
            )
            line.label = 1 if is_apart and len(item.text) <= 8 else 0
            break
    line.label_text = "".join([piece.text + " " * piece.spaces[-1] for piece in pieces[: line.label]]).strip()
