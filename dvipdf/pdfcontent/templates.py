"""Forms that inherit colours and line parameters from the place where they are used.

A PDF form inherits the graphics state (ISO 32000-1, 8.10.1), but each operation of a Drawing carries a
complete state. So a form is recorded as a template, with placeholder values ("blanks") in its state. A
variant of the form, with the blanks filled in, is made for each state that it is used in.
"""

from __future__ import annotations

from typing import Final

from dvipdf.errors import ContentError
from dvipdf.graphics.color import GRAY, Color
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.operations import MarkContent, PaintForm, StrokePath
from dvipdf.graphics.state import GraphicsState

MAX_FORM_DEPTH: Final = 40
MAX_VARIANTS: Final = 4096

_BLANK: Final = -1
_BLANK_FILL: Final = Color(GRAY, (0.0,))
_BLANK_STROKE: Final = Color(GRAY, (0.0,))
_BLANK_DASH: Final[tuple[float, ...]] = (-1.0,)


def blank_state() -> GraphicsState:
    """A graphics state in which everything that a form can inherit is blank."""
    state = GraphicsState()
    state.fill, state.stroke, state.dash = _BLANK_FILL, _BLANK_STROKE, _BLANK_DASH
    state.line_width = state.miter_limit = float(_BLANK)
    state.line_cap = state.line_join = _BLANK
    return state


def _filled_in(own: GraphicsState, outer: GraphicsState) -> GraphicsState:
    """A copy of `own` whose blanks are replaced by the values in `outer`."""
    state = own.copy()
    if own.fill is _BLANK_FILL:
        state.fill = outer.fill
    if own.stroke is _BLANK_STROKE:
        state.stroke = outer.stroke
    if own.line_width == _BLANK:
        state.line_width = outer.line_width
    if own.miter_limit == _BLANK:
        state.miter_limit = outer.miter_limit
    if own.line_cap == _BLANK:
        state.line_cap = outer.line_cap
    if own.line_join == _BLANK:
        state.line_join = outer.line_join
    if own.dash == _BLANK_DASH:
        state.dash, state.dash_offset = outer.dash, outer.dash_offset
    return state


def _blanks(state: GraphicsState, strokes: bool) -> set[str]:
    """The parts of a state that are blank. Those that only strokes use count only if `strokes` is true."""
    found = {"fill": state.fill is _BLANK_FILL}
    if strokes:
        found["stroke"] = state.stroke is _BLANK_STROKE
        found["width"] = state.line_width == _BLANK
        found["shape"] = state.dash == _BLANK_DASH or _BLANK in (
            state.line_cap,
            state.line_join,
            state.miter_limit,
        )
    return {part for part, is_blank in found.items() if is_blank}


class _Template:
    """A form's operations with their blanks, and the variants that have been made from them."""

    def __init__(self, recorded: Drawing, inherits: set[str], depth: int) -> None:
        self.operations = recorded.operations
        self.inherits = inherits
        self.depth = depth
        self.variants: dict[tuple[object, ...], Drawing] = {}

    def key(self, state: GraphicsState) -> tuple[object, ...]:
        """The values that the form would inherit from `state`. States with equal keys share a variant."""
        fill, stroke = state.fill, state.stroke
        shape = (state.line_cap, state.line_join, state.miter_limit, state.dash, state.dash_offset)
        return (
            (fill.space, fill.values, fill.pattern) if "fill" in self.inherits else None,
            (stroke.space, stroke.values, stroke.pattern) if "stroke" in self.inherits else None,
            state.line_width if "width" in self.inherits else None,
            shape if "shape" in self.inherits else None,
        )


class Templates:
    """The templates of all recorded forms, by their drawings."""

    def __init__(self, scale: float) -> None:
        self._default = GraphicsState()
        self._default.line_width = scale
        self._templates: dict[Drawing, _Template] = {}

    def complete(self, drawing: Drawing) -> None:
        """Keep a drawing that began in `blank_state` as a template, and fill its blanks with PDF's
        defaults.
        """
        inherits: set[str] = set()
        depth = 1
        for operation in drawing.operations:
            if isinstance(operation, MarkContent):
                continue
            state = operation.state
            inner = self._templates.get(operation.drawing) if isinstance(operation, PaintForm) else None
            if inner is not None:
                depth = max(depth, inner.depth + 1)
                inherits |= inner.inherits & _blanks(state, True)
            else:
                inherits |= _blanks(state, isinstance(operation, StrokePath) or state.text_mode != 0)
        if depth > MAX_FORM_DEPTH:
            drawing.operations = []
            raise ContentError(f"forms nest more than {MAX_FORM_DEPTH} deep")
        template = self._templates[drawing] = _Template(drawing, inherits, depth)
        template.variants[template.key(self._default)] = drawing
        self._fill_in(template, drawing, self._default)

    def forget(self, drawing: Drawing) -> None:
        """Drop the template of a form that will not be used in a new state, and its variants."""
        template = self._templates.pop(drawing, None)
        if template is not None:
            for variant in template.variants.values():
                self._templates.pop(variant, None)
            template.variants.clear()

    def for_state(self, drawing: Drawing, state: GraphicsState) -> Drawing:
        """The variant of `drawing` to paint in `state`."""
        template = self._templates.get(drawing)
        # Inside another form, `state` may have blanks too. They are filled in when the outer form is used.
        if template is None or template.inherits & _blanks(state, True):
            return drawing
        key = template.key(state)
        variant = template.variants.get(key)
        if variant is None:
            if len(template.variants) >= MAX_VARIANTS:
                raise ContentError(f"a form inherits more than {MAX_VARIANTS} different pens and colours")
            variant = template.variants[key] = Drawing(drawing.box)
            self._templates[variant] = template
            variant.group, variant.entries = drawing.group, drawing.entries
            self._fill_in(template, variant, state)
        return variant

    def _fill_in(self, template: _Template, drawing: Drawing, outer: GraphicsState) -> None:
        drawing.operations = []
        for operation in template.operations:
            if isinstance(operation, PaintForm):
                state = _filled_in(operation.state, outer)
                operation = PaintForm(self.for_state(operation.drawing, state), operation.matrix, state)
            elif not isinstance(operation, MarkContent):
                operation = operation._replace(state=_filled_in(operation.state, outer))
            drawing.operations.append(operation)
