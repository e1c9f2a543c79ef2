"""Finds the spaces between the words of a document that tags itself, since TeX writes none."""

from __future__ import annotations

from dvipdf.document.data import Sheet
from dvipdf.filters.base import Filter
from dvipdf.fonts.font import Font
from dvipdf.graphics.device import Device
from dvipdf.graphics.direction import ACROSS
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import IDENTITY, Matrix, apply, invert, multiply
from dvipdf.graphics.operations import Operation, OperationPainter, PaintGlyphs
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final
from dvipdf.layout.line_breaks import ends_in_space
from dvipdf.layout.styles import TypeStyle
from dvipdf.layout.words import Piece, begins_line, cut_run, join_pieces

_MOST_WAITING: Final = 2000  # operations; a line ends at any drawing that has more


class WordSpaces(OperationPainter, Filter):
    """Holds back each line until it ends, and then passes on its runs with their `spaces`.

    A space goes with the word before it, so that a paragraph keeps its last one on a page, whatever is
    painted next. Lines are told by position, as pages may be painted by PostScript or in turned boxes.
    """

    def __init__(self, device: Device) -> None:
        Filter.__init__(self, device)
        self._styles: dict[Font, TypeStyle] = {}
        self._state: GraphicsState | None = None
        self._waiting: list[tuple[Operation, list[Piece]]] = []
        self._line: list[Piece] = []
        self._matrix = IDENTITY  # of the line's first run, in whose units the pieces are placed

    def state_for(self, state: GraphicsState) -> GraphicsState:
        self._state = state.snapshot(self._state)
        return self._state

    def take(self, operation: Operation) -> None:
        pieces: list[Piece] = []
        if isinstance(operation, PaintGlyphs) and operation.run.spaces is None and any(operation.run.words):
            run, matrix = operation.run, operation.matrix
            pieces = cut_run(run, self._style(run.font), ACROSS)
            if not (self._line and self._continues_line(run, matrix, pieces)):
                self._end_line(pieces[0].text)
                self._matrix = matrix
            self._line += pieces
        self._waiting.append((operation, pieces))
        if not self._line or len(self._waiting) > _MOST_WAITING:
            self._end_line("")

    def end_page(self, sheet: Sheet) -> None:
        self._end_line("")
        super().end_page(sheet)

    def _style(self, font: Font) -> TypeStyle:
        if font not in self._styles:
            self._styles[font] = TypeStyle(font)
        return self._styles[font]

    def _continues_line(self, run: GlyphRun, matrix: Matrix, pieces: list[Piece]) -> bool:
        """Whether a run belongs to the open line. If so, its pieces are moved into that line's units."""
        if matrix == self._matrix:
            return not begins_line(pieces[0], self._line[-1])
        inverse = invert(self._matrix)
        if inverse is None:
            return False
        into_line = multiply(matrix, inverse)
        places = [(piece.h, piece.v, piece.end) for piece in pieces]
        for piece in pieces:
            (h, v), (end, _) = apply(into_line, piece.h, run.v), apply(into_line, piece.end, run.v)
            piece.h, piece.v, piece.end = round(h), round(v), round(end)
        if not begins_line(pieces[0], self._line[-1]):
            return True
        for piece, place in zip(pieces, places, strict=True):
            piece.h, piece.v, piece.end = place
        return False

    def _end_line(self, following: str) -> None:
        """Pass on all that waits. `following` is how the next line begins, if that is known."""
        if self._line:
            last = self._line[-1]
            last.spaces[-1] = ends_in_space(join_pieces(self._line), last.style, following)
        for operation, pieces in self._waiting:
            if isinstance(operation, PaintGlyphs) and pieces:
                self.painter.glyphs(_spaced(operation.run, pieces), operation.matrix, operation.state)
            else:
                operation.paint(self.painter)
        self._waiting, self._line = [], []


def _spaced(run: GlyphRun, pieces: list[Piece]) -> GlyphRun:
    spaced = GlyphRun(run.font, run.h, run.v, run.words, run.gaps, run.end)
    spaced.text, spaced.spaces = run.text, b"".join([piece.spaces for piece in pieces])
    return spaced
