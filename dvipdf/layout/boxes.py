"""The tree of one page's boxes, as far as the DVI file shows it."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.fonts.font import Font
from dvipdf.graphics.direction import ACROSS
from dvipdf.graphics.events import GlyphRun, Rule, Special
from dvipdf.hints import Final, final
from dvipdf.layout.graphics import Graphic, GraphicFinder
from dvipdf.layout.styles import TypeStyle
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
        self.last_baseline = 0
        self.left = 0  # the edges of its text
        self.right = 0

    def _take_in(self, left: int, right: int, baseline: int, last_baseline: int) -> None:
        if self.characters:
            self.left, self.right = min(self.left, left), max(self.right, right)
        else:
            self.left, self.right, self.baseline = left, right, baseline
        self.last_baseline = last_baseline

    def add_piece(self, piece: Piece) -> None:
        self.items.append(piece)
        if piece.style.is_drawing:
            self.graphics += 1
            return
        self._take_in(piece.h, piece.end, piece.v, piece.v)
        self.has_own_text = True
        self.characters += len(piece.text)
        self.prose += piece.prose
        self.math += len(piece.text) if piece.style.is_math else 0

    def add_box(self, box: Box) -> None:
        self.items.append(box)
        if box.characters or box.graphics:
            self.boxes.append(box)
        if box.characters:
            self._take_in(box.left, box.right, box.baseline, box.last_baseline)
        self.characters += box.characters
        self.prose += box.prose
        self.math += box.math
        self.graphics += box.graphics

    def close(self) -> None:
        self.is_vertical = self.is_vertical and not self.has_own_text
        rows = 1 if self.has_own_text else 0
        for box in self.boxes:
            rows = rows + max(box.rows, 1) if self.is_vertical else max(rows, box.rows)
        self.rows = rows


def _find_stacks(box: Box) -> None:
    """Tell vertical lists by where their boxes lie. LuaTeX moves down inside a box, and not before it."""
    above: Box | None = None
    for part in box.boxes:
        _find_stacks(part)
        if part.characters:
            if above is not None and part.baseline > above.last_baseline and part.left < above.right:
                box.is_vertical = True
            above = part
    box.close()


@final
class BoxReader:
    """The walker's sink for text and for boxes. It builds the tree of each page."""

    def __init__(self) -> None:
        self._styles: dict[Font, TypeStyle] = {}
        self._open = [Box()]
        self._graphics = GraphicFinder()
        self._has_stacks = False
        self._excess = 0
        self._direction = ACROSS

    def take_page(self) -> Box:
        """The page that has just been walked."""
        self._excess = 0
        while len(self._open) > 1:
            self.end_box()
        page, self._open = self._open[0], [Box()]
        page.close()
        if not self._has_stacks:
            _find_stacks(page)
        self._has_stacks = False
        return page

    def begin_box(self, v: int, is_stacked: bool) -> None:
        if len(self._open) > _DEEPEST:
            self._excess += 1
            return
        if is_stacked:
            self._open[-1].is_vertical = self._has_stacks = True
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
            style = self._styles[run.font] = TypeStyle(run.font)
        for piece in cut_run(run, style, self._direction):
            self._open[-1].add_piece(piece)

    def rule(self, rule: Rule, depth: int) -> None:
        self._open[-1].items.append(rule)

    def special(self, special: Special, depth: int) -> None:
        graphic = self._graphics.find(special.h, special.v, special.text)
        if graphic is not None:
            self._open[-1].items.append(graphic)
            self._open[-1].graphics += 1

    def turn(self, direction: int) -> None:
        self._direction = direction
