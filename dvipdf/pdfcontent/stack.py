"""PDF's user space and its saved states, laid over the shared graphics state."""

from __future__ import annotations

from typing import Final

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.device import Surface
from dvipdf.graphics.matrix import Matrix
from dvipdf.graphics.path import Path
from dvipdf.graphics.state import Clip, GraphicsState

MAX_SCALE: Final = 1e15


class TextStyle:
    """The parts of PDF's text state that the shared state lacks. Saved states share one until it changes."""

    def __init__(self) -> None:
        self.font: Dictionary | None = None
        self.size = 0.0
        self.letter_space = 0.0
        self.word_space = 0.0
        self.stretch = 1.0
        self.leading = 0.0
        self.rise = 0.0
        self.clips = False

    def copy(self) -> TextStyle:
        twin = TextStyle()
        twin.font, twin.size, twin.stretch, twin.clips = self.font, self.size, self.stretch, self.clips
        twin.letter_space, twin.word_space = self.letter_space, self.word_space
        twin.leading, twin.rise = self.leading, self.rise
        return twin


class _Saved:
    def __init__(self, state: GraphicsState, x: float, y: float, style: TextStyle) -> None:
        self.state = state
        self.x = x
        self.y = y
        self.style = style


class StateStack:
    """The shared matrix always suits DVI text. PDF's user space has its origin at (`x`, `y`) in that
    matrix's space, y up, and `scale` units there to one of its own.

    dvipdfmx moves the origin with `cm` and makes up for it in the text's positions. Here only the origin
    moves, so text stays put without any arithmetic.
    """

    def __init__(self, surface: Surface, scale: float) -> None:
        self.surface = surface
        self.scale = scale
        self.x = 0.0
        self.y = 0.0
        self.style = TextStyle()
        self.text_clip: Path | None = None  # the outlines of text that will clip once it ends
        self._saved: list[_Saved] = []

    def depth(self) -> int:
        return len(self._saved)

    def user_matrix(self) -> Matrix:
        """From PDF's user space to page space."""
        a, b, c, d, e, f = self.surface.state.ctm
        scale, x, y = self.scale, self.x, self.y
        return (a * scale, b * scale, -c * scale, -d * scale, a * x + c * y + e, b * x + d * y + f)

    def concat(self, matrix: Matrix) -> None:
        self.concat_at(matrix, self.x, self.y)

    def concat_at(self, matrix: Matrix, x: float, y: float) -> None:
        """Apply a matrix of PDF's user space as if the origin were at (`x`, `y`)."""
        a, b, c, d, e, f = matrix
        across = x + self.scale * e - a * x + c * y
        down = y - self.scale * f + b * x - d * y
        state = self.surface.state
        p, q, r, s, t, u = state.ctm
        a, b, c, d = a * p - b * r, a * q - b * s, d * r - c * p, d * s - c * q
        e, f = across * p + down * r + t, across * q + down * s + u
        if abs(a) + abs(b) + abs(c) + abs(d) + abs(e) + abs(f) > MAX_SCALE:
            raise ContentError(f"the matrix would grow past {MAX_SCALE:g}")
        state.ctm = (a, b, c, d, e, f)

    def end_text(self) -> None:
        if self.text_clip is not None:
            state = self.surface.state
            state.clip, self.text_clip = Clip(self.text_clip, False, state.clip), None

    def save(self) -> None:
        self.end_text()
        self._saved.append(_Saved(self.surface.state.copy(), self.x, self.y, self.style))

    def restore(self) -> bool:
        """Return whether anything was saved."""
        if not self._saved:
            return False
        saved = self._saved.pop()
        state = self.surface.state = saved.state
        self.style, self.text_clip = saved.style, None
        # User space comes back as it was, so text shifts if the origin has moved since. pgf relies on that.
        across, down = saved.x - self.x, saved.y - self.y
        if across != 0.0 or down != 0.0:
            a, b, c, d, e, f = state.ctm
            state.ctm = (a, b, c, d, a * across + c * down + e, b * across + d * down + f)
        return True

    def start_pen(self) -> None:
        """A page's first pen is one of dvips's pixels wide, but PDF content expects one of its own units."""
        for state in [self.surface.state, *[saved.state for saved in self._saved]]:
            if state.line_width == 1.0:
                state.line_width = self.scale
