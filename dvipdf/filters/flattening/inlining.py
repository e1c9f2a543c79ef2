"""Opens the forms that hold transparency, so that what they paint after it can stay as vectors."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from dvipdf.errors import LimitError
from dvipdf.filters.flattening.transparency import BLENDS, TRANSPARENT, Traits
from dvipdf.formats.pdf.values import NORMAL_MODES, entries_of
from dvipdf.graphics.color import Color
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.matrix import Matrix, invert, multiply
from dvipdf.graphics.operations import FillPath, MarkContent, Operation, PaintForm, StrokePath
from dvipdf.graphics.path import rectangle
from dvipdf.graphics.patterns import Pattern, moved_pattern
from dvipdf.graphics.state import Clip, GraphicsState, SoftMask, unknown_clips
from dvipdf.hints import Final

MOST_OPERATIONS: Final = 2_000_000  # that the forms of one page may come to


class Inlining:
    """Replaces the forms of one page by their operations, where that paints the same."""

    def __init__(self, traits: Traits) -> None:
        self._traits = traits
        self._entered: set[Drawing] = set()
        self._count = 0

    def operations(self, operations: Iterable[Operation]) -> Iterator[Operation]:
        for operation in operations:
            if not isinstance(operation, PaintForm) or (content := self._content(operation)) is None:
                yield operation
            elif content not in self._entered and invert(operation.matrix):
                self._entered.add(content)
                yield from self.operations(
                    map(self._counted, map(_Placement(content, operation).of, content))
                )
                self._entered.remove(content)

    def _content(self, form: PaintForm) -> Drawing | None:
        if not self._traits.of(form) & TRANSPARENT:
            return None
        content = self._traits.content(form.drawing)
        if isinstance(content, PdfForm):
            return None
        if content.group is None:
            return content
        # A group equals its elements only under the conditions of ISO 32000-1, section 11.4.4.
        group, blends = entries_of(content.group), self._traits.inside(content) & BLENDS
        is_whole = self._traits.own(form) & TRANSPARENT or group.get("K") or (group.get("I") and blends)
        return None if is_whole else content

    def _counted(self, operation: Operation) -> Operation:
        self._count += 1
        if self._count > MOST_OPERATIONS:
            raise LimitError(f"its transparent forms paint more than {MOST_OPERATIONS:,} things")
        return operation


class _Placement:
    """Moves operations out of one form, and gives them what they inherit from its user."""

    def __init__(self, content: Drawing, form: PaintForm) -> None:
        self._content, self._matrix, self._outer = content, form.matrix, form.state
        clip = form.state.clip
        if content.box is not None:
            clip = Clip(rectangle(content.box).transformed(form.matrix), False, clip)
        self._clips: dict[Clip | None, Clip | None] = {None: clip}
        self._patterns: dict[Pattern, Pattern] = {}
        self._masks: dict[SoftMask, SoftMask] = {}
        self._latest: tuple[GraphicsState, GraphicsState] | None = None

    def of(self, operation: Operation) -> Operation:
        if isinstance(operation, MarkContent):
            properties = entries_of(operation.properties)
            # The identifier would be taken for one of the page's own.
            return (
                operation._replace(properties={**properties, "MCID": None})
                if "MCID" in properties
                else operation
            )
        if self._latest is None or self._latest[0] is not operation.state:
            self._latest = (operation.state, self._state(operation.state))
        state = self._latest[1]
        if isinstance(operation, (FillPath, StrokePath)):
            return operation._replace(path=operation.path.transformed(self._matrix), state=state)
        return operation._replace(matrix=self._placed(operation.matrix), state=state)

    def _placed(self, matrix: Matrix) -> Matrix:
        return multiply(matrix, self._matrix)

    def _state(self, own: GraphicsState) -> GraphicsState:
        state, outer = own.copy(), self._outer
        state.ctm, state.clip = self._placed(own.ctm), self._clip(own.clip)
        if self._content.colored:
            state.fill, state.stroke = self._color(own.fill), self._color(own.stroke)
        else:
            state.fill, state.stroke = outer.fill, outer.stroke
        if (mask := own.soft_mask) is not None:
            state.soft_mask = self._masks.setdefault(
                mask, SoftMask(mask.definition, self._placed(mask.matrix))
            )
        for key, value in outer.print_parameters:
            if own.print_parameter(key) is None:
                state.set_print_parameter(key, value)
        if self._content.group is None:  # a group starts afresh (section 11.6.6)
            state.fill_alpha = outer.fill_alpha if own.fill_alpha == 1 else own.fill_alpha
            state.stroke_alpha = outer.stroke_alpha if own.stroke_alpha == 1 else own.stroke_alpha
            state.blend_mode = outer.blend_mode if own.blend_mode in NORMAL_MODES else own.blend_mode
            state.soft_mask = state.soft_mask or outer.soft_mask
        return state

    def _clip(self, clip: Clip | None) -> Clip | None:
        for new in unknown_clips(clip, self._clips):
            self._clips[new] = Clip(new.path.transformed(self._matrix), new.even_odd, self._clips[new.outer])
        return self._clips[clip]

    def _color(self, color: Color) -> Color:
        if (pattern := color.pattern) is None:
            return color
        if pattern not in self._patterns:
            self._patterns[pattern] = moved_pattern(pattern, self._matrix)
        return color.under(self._patterns[pattern])
