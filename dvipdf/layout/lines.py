"""Lines, and the columns that hold them. They are all that is kept of a page."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.graphics.events import Rule
from dvipdf.hints import Final, final
from dvipdf.layout.elements import Passage
from dvipdf.layout.graphics import Graphic
from dvipdf.layout.styles import TypeStyle
from dvipdf.layout.words import Piece, join_pieces

# The kinds of line.
TEXT: Final = 0
FURNITURE: Final = 1  # a running head or foot, or a folio
DISPLAY: Final = 2
ROW: Final = 3
FIGURE: Final = 4
CONTENTS: Final = 5
HEADING: Final = 6
CAPTION: Final = 7

_BORROWED_SIGNS: Final = "{}\\⟨⟩•§¶†‡ "  # text takes these from the fonts for mathematics


@final
class Column:
    """A vertical list: a column of the page, or a float, a marginal note or another box of lines."""

    def __init__(self) -> None:
        self.lines: list[TextLine] = []
        self.left = 0
        self.right = 0
        self.is_ragged = False  # most of its long lines fall short of the margin
        self.is_aside = False  # it stands outside the flow of the text, as a float does


@final
class TextLine:
    """A line of text, a row of a table or of a display, or a figure. It runs from `left` to `right`."""

    __slots__ = (
        "above", "below", "cells", "characters", "column", "direction", "formula", "graphics", "is_item",
        "is_note", "is_outside", "kind", "label", "label_depth", "label_text", "leaders", "left", "math",
        "page", "pieces", "prose", "right", "rule_above", "rule_passage", "rules", "size", "smallest",
        "space", "space_style", "step", "stressed", "style", "text", "typewriter", "v",
    )  # fmt: skip

    def __init__(self, page: int, column: Column, pieces: list[Piece]) -> None:
        self.page = page
        self.column = column
        self.pieces = pieces
        self.rules: list[Rule] = []
        self.rule_passage: Passage | None = None
        self.graphics: list[Graphic] = []
        self.kind = TEXT
        self.text = join_pieces(pieces)
        self.formula = ""  # its text in linear form, if it may be a formula
        self.style: TypeStyle | None = None  # that of most of its text
        self.size = 1
        self.direction = 0
        self.left = self.right = self.v = 0
        self.characters = self.prose = self.math = self.typewriter = self.stressed = 0
        self.smallest = 0  # the size of the smallest prose on its baseline
        self.space = 0  # the width of its word spaces, and the style in which they were measured
        self.space_style: TypeStyle | None = None
        self.label = 0  # the number of pieces in a box or word that stands apart at its start
        self.label_text = ""
        self.label_depth = 0  # the number of boxes around those pieces
        self.cells: list[int] = []  # the first piece of each cell, if it consists of boxes alone
        self.leaders: list[Piece] = []
        self.rule_above: Rule | None = None
        self.is_outside = False  # it lies outside the box that holds the body of the page
        self.is_note = False
        self.is_item = False
        self.step = 0  # from the baseline above it in its column, or 0 at the top
        self.above: TextLine | None = None
        self.below: TextLine | None = None
        if pieces:
            self._measure()

    def _measure(self) -> None:
        main = self.pieces[0]
        weight = spaced = 0
        for piece in self.pieces:
            style, length = piece.style, len(piece.text)
            self.characters += length
            self.prose += piece.prose
            # Some fonts for mathematics are virtual, and take their letters from the text's italic.
            if style.is_math or (style.is_italic and length == 1 and piece.text.isalpha()):
                self.math += length if piece.text.strip(_BORROWED_SIGNS) else 0
            elif style.is_typewriter:
                self.typewriter += length
            elif style.is_bold or style.is_small_capitals:
                self.stressed += length
            own_weight = piece.prose * 4 * style.size + style.size * (2 if piece.text.isascii() else 1)
            if own_weight > weight:
                main, weight = piece, own_weight
            if piece.space and piece.prose > spaced and not style.is_typewriter:
                self.space, self.space_style, spaced = piece.space, style, piece.prose
        self.style, self.size, self.v, self.direction = main.style, main.style.size, main.v, main.direction
        self.left, self.right, self.smallest = main.h, main.end, self.size
        for piece in self.pieces:
            if piece.direction == main.direction:
                self.left, self.right = min(self.left, piece.h), max(self.right, piece.end)
                if piece.prose and piece.v == main.v:
                    self.smallest = min(self.smallest, piece.style.size)

    def indent(self) -> int:
        return self.left - self.column.left

    def shortfall(self) -> int:
        return self.column.right - self.right

    def text_left(self) -> int:
        """Where the text begins that follows the label."""
        return self.pieces[self.label].h if 0 < self.label < len(self.pieces) else self.left

    def is_centred(self) -> bool:
        return self.indent() > self.size // 2 and abs(self.indent() - self.shortfall()) < self.size // 2

    def stretch(self) -> int:
        """1 if its spaces are stretched, -1 if they are shrunk, and 0 if they are natural or unknown."""
        style = self.space_style
        if style is None or not style.space or abs(self.space - style.space) <= style.size // 2000 + 1:
            return 0
        return 1 if self.space > style.space else -1


@final
class PageLines:
    """A page's lines in the order of the DVI file. `index` counts from 0, and `folio` is \\count0."""

    def __init__(self, index: int, folio: int) -> None:
        self.index = index
        self.folio = folio
        self.lines: list[TextLine] = []
        self.columns: list[Column] = []
        self.has_boxes = True  # other than those of its lines, which are all that groff writes
