"""Records what a figure paints, without the transparency that it only sets (ISO 32000-1, 11.6.4.4).

matplotlib fills under a stroke opacity of 0, and Google Slides fills each text box at opacity 0. Neither is
translucent, so neither should cost a refusal, a warning or flattening.
"""

from __future__ import annotations

from weakref import WeakKeyDictionary

from dvipdf.graphics.drawing import Drawing, PdfForm, drawings_of
from dvipdf.graphics.matrix import IDENTITY
from dvipdf.graphics.operations import (
    MarkContent,
    Operation,
    OperationPainter,
    PaintForm,
    PaintGlyphs,
    PaintImage,
    PaintShading,
    StrokePath,
)
from dvipdf.graphics.patterns import TilingPattern
from dvipdf.hints import Final

# The pattern that selecting a Pattern space sets, which paints nothing (8.6.8).
NO_PAINT: Final = TilingPattern(Drawing((0.0, 0.0, 1.0, 1.0)), (1e3, 1e3), IDENTITY)

_FILLS: Final = 1
_STROKES: Final = 2
_SETS_OPACITY: Final = 4  # a form that is no group then does not take its user's
_BY_TEXT_MODE: Final = (_FILLS, _STROKES, _FILLS | _STROKES, 0)


class AsPainted(OperationPainter):
    """Passes operations to a drawing. It drops the invisible ones, and the opacity that the others ignore.

    In a group that `knocks_out`, an object of opacity 0 erases what is beneath it (11.4.6), so it stays.
    """

    def __init__(self, drawing: Drawing, knocks_out: bool) -> None:
        self._drawing = drawing
        self._knocks_out = knocks_out
        self._known: WeakKeyDictionary[Drawing, int] = WeakKeyDictionary()

    def take(self, operation: Operation) -> None:
        if isinstance(operation, MarkContent):
            return self._drawing.take(operation)
        state = operation.state
        if (
            state.fill_alpha == state.stroke_alpha == 1.0
            and state.fill.pattern is not NO_PAINT
            and state.stroke.pattern is not NO_PAINT
            and state.text_mode != 3
        ):
            return operation.paint(self._drawing)
        used = self._uses(operation)
        may_show = self._knocks_out or used & _SETS_OPACITY
        has_own_colors = isinstance(operation, (PaintForm, PaintShading)) or (
            isinstance(operation, PaintImage) and operation.image.space is not None
        )
        for paint, alpha, color in (
            (_FILLS, state.fill_alpha, state.fill),
            (_STROKES, state.stroke_alpha, state.stroke),
        ):
            if (alpha == 0.0 and not may_show) or (color.pattern is NO_PAINT and not has_own_colors):
                used &= ~paint
        state = state.copy()
        if isinstance(operation, PaintGlyphs):  # text that paints nothing can still be copied
            shown = used & _BY_TEXT_MODE[state.text_mode]
            if shown or not used:
                state.text_mode = _BY_TEXT_MODE.index(shown)
        elif not used:
            return None
        elif isinstance(operation, PaintForm):
            used = self._uses(operation)  # its invisible part must stay so
        if not used & _FILLS:
            state.fill_alpha = 1.0
        if not used & _STROKES:
            state.stroke_alpha = 1.0
        if not used:
            state.blend_mode, state.soft_mask = "Normal", None
        return operation._replace(state=state).paint(self._drawing)

    def _uses(self, operation: Operation) -> int:
        """Whether an operation takes the opacity for filling, that for stroking, or both."""
        if isinstance(operation, PaintGlyphs):
            used, drawn = _BY_TEXT_MODE[operation.state.text_mode], drawings_of(operation.run.font.face)
            for code, _ in operation.run.glyphs() if drawn and used else ():
                used |= self._inside(drawn[code]) if code in drawn else 0
            return used
        if isinstance(operation, PaintForm) and operation.drawing.group is None:
            return self._inside(operation.drawing)
        return _STROKES if isinstance(operation, StrokePath) else _FILLS

    def _inside(self, drawing: Drawing) -> int:
        if isinstance(drawing, PdfForm):
            return _FILLS | _STROKES | _SETS_OPACITY
        if drawing not in self._known:
            self._known[drawing] = 0
            for operation in drawing.without_paths():
                if not isinstance(operation, MarkContent):
                    is_faint = min(operation.state.fill_alpha, operation.state.stroke_alpha) < 1.0
                    self._known[drawing] |= self._uses(operation) | (_SETS_OPACITY if is_faint else 0)
        return self._known[drawing]
