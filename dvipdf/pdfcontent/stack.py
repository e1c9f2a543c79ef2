"""PDF's user space and graphics state stack (ISO 32000-1, 8.4.2), kept on top of the shared state."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.matrix import Matrix
from dvipdf.graphics.path import Path
from dvipdf.graphics.state import Clip, GraphicsState, Surface
from dvipdf.hints import Final
from dvipdf.pdfcontent import program as op
from dvipdf.pdfcontent.program import ContentStep

MAX_SCALE: Final = 1e15


class TextStyle:
    """The text state parameters (ISO 32000-1, 9.3) that the shared graphics state lacks.

    Saved states share an instance, so it must be copied before it is changed.
    """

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


def dash_pattern(lengths: list[float], scale: float) -> tuple[float, ...]:
    """The dashes in the units of the shared state. A negative length makes the line solid, as in viewers."""
    if lengths and min(lengths) < 0.0:
        return ()
    return tuple([length * scale for length in lengths])


def set_style(state: GraphicsState, step: ContentStep, scale: float) -> None:
    """Run an operator that sets a device colour or a line parameter."""
    kind, numbers = step.kind, step.numbers
    if kind == op.FILL_COLOR:
        state.fill = step.color
    elif kind == op.STROKE_COLOR:
        state.stroke = step.color
    elif kind == op.LINE_WIDTH:
        state.line_width = abs(numbers[0]) * scale
    elif kind == op.LINE_CAP:
        state.line_cap = min(max(int(numbers[0]), 0), 2)
    elif kind == op.LINE_JOIN:
        state.line_join = min(max(int(numbers[0]), 0), 2)
    elif kind == op.DASH:
        state.dash = dash_pattern(numbers[:-1], scale) if len(numbers) > 1 else ()
        state.dash_offset = numbers[-1] * scale
    else:
        state.miter_limit = max(numbers[0], 1.0)


class _Saved:
    """What `q` saves: the graphics state, the origin of user space and the text state."""

    def __init__(self, state: GraphicsState, x: float, y: float, style: TextStyle) -> None:
        self.state = state
        self.x = x
        self.y = y
        self.style = style


class StateStack:
    """The current user space, and the states that `q` has saved.

    The matrix in the shared state is always the one that DVI text needs, with y pointing down. PDF's user
    space is described relative to it: its origin is at (`x`, `y`), its y points up, and its unit is `scale`
    units long.

    dvipdfmx moves the origin with `cm`, and then corrects the position of all text. We change only `x` and
    `y`, so the text needs no correction.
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
        """The matrix from PDF's user space to page space."""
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
        """Intersect the clip with the outlines of any text that was shown in a clipping mode."""
        if self.text_clip is not None:
            state = self.surface.state
            state.clip, self.text_clip = Clip(self.text_clip, False, state.clip), None

    def save(self) -> None:
        self.end_text()
        self._saved.append(_Saved(self.surface.state.copy(), self.x, self.y, self.style))

    def restore(self) -> bool:
        """Restore the last saved state. Return False if there is none."""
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
        """Change the page's initial line width, which is one dvips pixel, to PDF's, which is one unit."""
        for state in [self.surface.state, *[saved.state for saved in self._saved]]:
            if state.line_width == 1.0:
                state.line_width = self.scale
