"""The tree of one page's boxes, as far as the DVI file shows it."""

from __future__ import annotations

from typing import Final, final

from dvipdf.fonts.font import Font
from dvipdf.graphics.direction import ACROSS
from dvipdf.graphics.events import GlyphRun, Rule, Special
from dvipdf.layout.graphics import Graphic, graphic_of
from dvipdf.layout.styles import Style
from dvipdf.layout.words import Piece, cut_run

_DEEPEST: Final = 60  # deeper boxes merge with their parent, so that recursion over the tree is safe


@final
class Box:
    """A box that holds something visible. Its counts include the boxes inside it."""

    def __init__(self) -> None:
        self.items: list[Box | Piece | Rule | Graphic] = []
        self.boxes: list[Box] = []  # those of its items that hold text or graphics
        self.is_vertical = False
        self.has_own_text = False
        self.characters = 0
        self.prose = 0
        self.math = 0
        self.graphics = 0
        self.rows = 0  # the most lines that stand above each other in it
        self.baseline = 0  # of its first text

    def add_piece(self, piece: Piece) -> None:
        self.items.append(piece)
        if piece.style.is_drawing:
            self.graphics += 1
            return
        if not self.characters:
            self.baseline = piece.v
        self.has_own_text = True
        self.characters += len(piece.text)
        self.prose += piece.prose
        self.math += len(piece.text) if piece.style.is_math else 0

    def add_box(self, box: Box) -> None:
        self.items.append(box)
        if box.characters or box.graphics:
            self.boxes.append(box)
        if not self.characters:
            self.baseline = box.baseline
        self.characters += box.characters
        self.prose += box.prose
        self.math += box.math
        self.graphics += box.graphics

    def close(self) -> None:
        self.is_vertical = self.is_vertical and not self.has_own_text
        rows = 1 if self.has_own_text else 0
        for box in self.boxes:
            rows = rows + box.rows if self.is_vertical else max(rows, box.rows)
        self.rows = rows


@final
class BoxReader:
    """The walker's sink for text and for boxes. It builds the tree of each page."""

    def __init__(self) -> None:
        self._styles: dict[Font, Style] = {}
        self._open = [Box()]
        self._excess = 0
        self._direction = ACROSS

    def take_page(self) -> Box:
        """The page that has just been walked."""
        self._excess = 0
        while len(self._open) > 1:
            self.end_box()
        page, self._open = self._open[0], [Box()]
        page.close()
        return page

    def begin_box(self, v: int, is_stacked: bool) -> None:
        if len(self._open) > _DEEPEST:
            self._excess += 1
            return
        if is_stacked:
            self._open[-1].is_vertical = True
        self._open.append(Box())

    def end_box(self) -> None:
        if self._excess:
            self._excess -= 1
        elif len(self._open) > 1:
            box = self._open.pop()
            if box.items:
                box.close()
                self._open[-1].add_box(box)

    def glyphs(self, run: GlyphRun, depth: int) -> None:
        style = self._styles.get(run.font)
        if style is None:
            style = self._styles[run.font] = Style(run.font)
        for piece in cut_run(run, style, self._direction):
            self._open[-1].add_piece(piece)

    def rule(self, rule: Rule, depth: int) -> None:
        self._open[-1].items.append(rule)

    def special(self, special: Special, depth: int) -> None:
        graphic = graphic_of(special.h, special.v, special.text)
        if graphic is not None:
            self._open[-1].items.append(graphic)
            self._open[-1].graphics += 1

    def turn(self, direction: int) -> None:
        self._direction = direction
