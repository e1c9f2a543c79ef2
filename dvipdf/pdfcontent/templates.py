"""Forms that inherit colours and line parameters from the place where they are used.

A PDF form inherits the graphics state (ISO 32000-1, 8.10.1), but each operation of a Drawing carries a
complete state. So a form is recorded as a template, with placeholder values ("blanks") in its state. A
variant of the form, with the blanks filled in, is made for each state that it is used in. All variants
share the template's paths.
"""

from __future__ import annotations

import copy
from functools import lru_cache
from itertools import islice

from dvipdf.errors import ContentLimitError
from dvipdf.graphics.color import GRAY, Color
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.matrix import Matrix, invert
from dvipdf.graphics.operations import BLANK_GRAY, MarkContent, Operation, PaintForm, StrokePath
from dvipdf.graphics.patterns import moved_pattern
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

MAX_FORM_DEPTH: Final = 40
MAX_VARIANTS: Final = 4096
_MOST_IN_A_MARKER: Final = 4  # operations. A plot may give each of its markers a colour of its own.

# What a form can inherit. The colours pass for black, but differ from a black that the form sets itself.
_BLANKS: Final = {
    "fill": Color(GRAY, BLANK_GRAY),
    "stroke": Color(GRAY, BLANK_GRAY),
    "line_width": -1.0,
    "line_cap": -1,
    "line_join": -1,
    "miter_limit": -1.0,
    "dash": (-1.0,),
}


def blank_state() -> GraphicsState:
    """A graphics state in which everything that a form can inherit is blank."""
    state = GraphicsState()
    for part, blank in _BLANKS.items():
        setattr(state, part, blank)
    return state


def is_inherited(color: Color) -> bool:
    return color is _BLANKS["fill"] or color is _BLANKS["stroke"]


def _seen_from_form(color: Color, matrix: Matrix) -> Color:
    """A pattern stays where it is on the page when a form that `matrix` places inherits it (8.7.2)."""
    back = invert(matrix)
    return color if color.pattern is None or back is None else color.under(moved_pattern(color.pattern, back))


def _blanks(state: GraphicsState) -> set[str]:
    return {part for part, blank in _BLANKS.items() if getattr(state, part) == blank}


def _filled_in(own: GraphicsState, outer: GraphicsState) -> GraphicsState:
    """A copy of `own` whose blanks are replaced by the values in `outer`."""
    state = own.copy()
    for part in _blanks(own):
        setattr(state, part, getattr(outer, part))
        if part == "dash":
            state.dash_offset = outer.dash_offset
    return state


class _Template(NamedTuple):
    """A form's operations with their blanks, and the variants that have been made from them."""

    recorded: Drawing
    inherits: set[str]
    depth: int
    is_marker: bool
    variants: dict[tuple[object, ...], Drawing]

    def key(self, state: GraphicsState) -> tuple[object, ...]:
        """The values that the form would inherit from `state`. States with equal keys share a variant."""
        values = [getattr(state, part) for part in self.inherits]
        offset = state.dash_offset if "dash" in self.inherits else None
        return offset, *[(v.space, v.values, v.pattern) if isinstance(v, Color) else v for v in values]


class FormTemplates:
    """The templates of all recorded forms, by their drawings."""

    def __init__(self, scale: float) -> None:
        self._default = GraphicsState()
        self._default.line_width = scale
        self._templates: dict[Drawing, _Template] = {}

    def complete(self, drawing: Drawing) -> None:
        """Keep a drawing that began in `blank_state` as a template, and give its blanks PDF's defaults."""
        drawing.pack()
        inherits: set[str] = set()
        depth, previous = 1, None
        for operation in drawing.outline():
            if operation is previous or isinstance(operation, MarkContent):
                continue
            previous, state = operation, operation.state
            inner = self._templates.get(operation.drawing) if isinstance(operation, PaintForm) else None
            if inner is not None:
                depth = max(depth, inner.depth + 1)
                inherits |= inner.inherits & _blanks(state)
            elif isinstance(operation, StrokePath) or state.text_mode != 0:
                inherits |= _blanks(state)
            elif state.fill is _BLANKS["fill"]:
                inherits.add("fill")
        if depth > MAX_FORM_DEPTH:
            drawing.clear()
            raise ContentLimitError(f"forms nest more than {MAX_FORM_DEPTH} deep")
        is_marker = depth == 1 and not any(islice(drawing.outline(), _MOST_IN_A_MARKER, None))
        template = self._templates[drawing] = _Template(copy.copy(drawing), inherits, depth, is_marker, {})
        template.variants[template.key(self._default)] = drawing
        self._fill_in(template, drawing, self._default)

    def forget(self, drawing: Drawing) -> None:
        """Drop the template of a form that will not be used in a new state, and its variants."""
        template = self._templates.pop(drawing, None)
        if template is not None:
            for variant in template.variants.values():
                self._templates.pop(variant, None)
            template.variants.clear()

    def for_state(self, drawing: Drawing, state: GraphicsState, matrix: Matrix) -> Drawing:
        """The variant of `drawing` to paint in `state`, at the place that `matrix` gives."""
        template = self._templates.get(drawing)
        # Inside another form, `state` may have blanks too. They are filled in when the outer form is used.
        if template is None or template.inherits & _blanks(state):
            return drawing
        if state.fill.pattern is not None or state.stroke.pattern is not None:
            state = state.copy()
            state.fill, state.stroke = [
                _seen_from_form(color, matrix) for color in (state.fill, state.stroke)
            ]
        key = template.key(state)
        variant = template.variants.get(key)
        if variant is None:
            if len(template.variants) >= MAX_VARIANTS and not template.is_marker:
                raise ContentLimitError(
                    f"a form inherits more than {MAX_VARIANTS} different pens and colours"
                )
            variant = template.variants[key] = Drawing(drawing.box)
            self._templates[variant] = template
            variant.group, variant.entries = drawing.group, drawing.entries
            self._fill_in(template, variant, state)
        return variant

    def _fill_in(self, template: _Template, drawing: Drawing, outer: GraphicsState) -> None:
        filled_in = lru_cache(1)(lambda own: _filled_in(own, outer))  # operations in a row share their state

        def change(operation: Operation) -> Operation:
            if isinstance(operation, MarkContent):
                return operation
            state = filled_in(operation.state)
            if isinstance(operation, PaintForm):
                variant = self.for_state(operation.drawing, state, operation.matrix)
                return PaintForm(variant, operation.matrix, state)
            return operation._replace(state=state)

        drawing.take_from(template.recorded, change)
