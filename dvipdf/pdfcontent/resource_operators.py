"""The operators that use resources: colours, graphics states, shadings, XObjects and marked content."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.formats.pdf.values import require_dictionary, require_number, require_numbers
from dvipdf.graphics.color import Color
from dvipdf.graphics.color.spaces import NAMED_SPACES
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.state import GraphicsState, SoftMask
from dvipdf.pdfcontent.program import ContentStep
from dvipdf.pdfcontent.scopes import Scope
from dvipdf.pdfcontent.stack import StateStack

if TYPE_CHECKING:
    from dvipdf.pdfcontent.resource_cache import ResourceCache

_BLEND_MODES: Final = frozenset(
    [
        *["Normal", "Multiply", "Screen", "Overlay", "Darken", "Lighten", "ColorDodge", "ColorBurn"],
        *["HardLight", "SoftLight", "Difference", "Exclusion", "Hue", "Saturation", "Color", "Luminosity"],
    ]
)
_NUMBER: Final = (int, float)
_FUNCTION: Final = (dict, Stream, list, str)  # a function, an array of them, or a name such as Identity
# The entries that are kept for the printer, and the types that each may have.
_PRINT_PARAMETERS: Final[dict[str, tuple[type, ...]]] = {
    **dict.fromkeys(["OP", "op", "SA", "AIS", "TK"], (bool,)),
    **dict.fromkeys(["OPM", "FL", "SM"], _NUMBER),
    **dict.fromkeys(["RI", "UseBlackPtComp"], (str,)),
    **dict.fromkeys(["TR", "TR2", "BG", "BG2", "UCR", "UCR2", "HT"], _FUNCTION),
    "HTO": (list,),
}
# What each key of a graphics state dictionary means when a page begins (ISO 32000-1, tables 52 and 58).
INITIAL_PARAMETERS: Final[Dictionary] = {
    **{"LW": 1, "LC": 0, "LJ": 0, "ML": 10, "D": [[], 0]},
    **{"CA": 1, "ca": 1, "BM": "Normal", "SMask": "None"},
    **dict.fromkeys([*_PRINT_PARAMETERS, "Font"]),
}


class ResourceOperators:
    """Runs the steps of kind RESOURCE for one content stream. They include inline images."""

    def __init__(self, stack: StateStack, scope: Scope, resources: ResourceCache) -> None:
        self._stack = stack
        self._scope = scope
        self._resources = resources
        self._lookup = resources.lookup
        self._marked_depth = 0
        self._wrapped: dict[int, Shared] = {}  # functions and halftones, by their identity

    def take(self, step: ContentStep) -> None:
        operator, surface, resources = step.operator, self._stack.surface, self._resources
        name = step.operands[0] if step.operands and isinstance(step.operands[0], str) else ""
        if operator == "gs":
            self.set_parameters(self._find("ExtGState", name))
        elif operator == "ri":
            surface.state.rendering_intent = name
        elif operator == "i":
            surface.state.set_print_parameter("FL", min(max(step.numbers[0], 0.0), 100.0))
        elif operator == "sh":
            shading = resources.shading(self._find("Shading", name))
            surface.painter.shade(shading, self._stack.user_matrix(), surface.state)
        elif operator == "Do":
            xobject = resources.xobject(self._find("XObject", name), self._scope)
            resources.paint(xobject, self._stack.user_matrix(), surface)
        elif operator == "BI":
            self._inline_image(step.operands[0], step.operands[1])
        elif operator in ("BMC", "BDC"):
            self._begin_marked(name, step.operands[1] if operator == "BDC" else None)
        elif operator == "EMC":
            self._end_marked()
        elif operator.islower():
            surface.state.fill = self._color(step, name, surface.state.fill)
        else:
            surface.state.stroke = self._color(step, name, surface.state.stroke)

    def _find(self, category: str, name: str) -> Value:
        return self._lookup.resource(self._scope, category, name)

    def _color(self, step: ContentStep, name: str, current: Color) -> Color:
        """The colour that cs, sc or scn selects, or their stroking forms (ISO 32000-1, 8.6.8)."""
        if step.operator in ("cs", "CS"):
            space = self._resources.named_space(self._scope, name)
            return space.color(space.initial_values())
        last = step.operands[-1] if step.operands else None
        if not isinstance(last, str):
            return current.space.color(step.numbers)
        pattern = self._resources.pattern(self._find("Pattern", last), self._scope)
        if not step.numbers:
            return Color(current.space, (), pattern)
        return current.space.color(step.numbers).under(pattern)

    def _inline_image(self, given: Value, data: Value) -> None:
        entries = dict(require_dictionary(given, "an inline image"))
        space = entries.get("ColorSpace")
        if isinstance(space, str) and space not in NAMED_SPACES:
            entries["ColorSpace"] = self._find("ColorSpace", space)
        assert isinstance(data, bytes)
        image = self._resources.image(Stream(entries, data))
        self._resources.paint(image, self._stack.user_matrix(), self._stack.surface)

    def _begin_marked(self, tag: str, properties: Value) -> None:
        found: Value = None
        try:
            found = self._find("Properties", properties) if isinstance(properties, str) else properties
        finally:
            # The sequence must open even if its properties are missing, or its EMC would close another.
            self._stack.surface.painter.mark(tag, found if isinstance(found, (dict, Shared)) else None)
            self._marked_depth += 1

    def _end_marked(self) -> None:
        if not self._marked_depth:
            raise ContentError("EMC has no BMC or BDC before it on this page")
        self._marked_depth -= 1
        self._stack.surface.painter.mark(None, None)

    def end_marked_content(self) -> None:
        while self._marked_depth:
            self._end_marked()

    def set_parameters(self, given: Value) -> None:
        """Apply a graphics state parameter dictionary (ISO 32000-1, 8.4.5)."""
        entries = self._lookup.entries(given, "a graphics state")
        state = self._stack.surface.state
        if "ca" in entries:
            state.fill_alpha = min(max(require_number(entries["ca"], "ca"), 0.0), 1.0)
        if "CA" in entries:
            state.stroke_alpha = min(max(require_number(entries["CA"], "CA"), 0.0), 1.0)
        if "BM" in entries:
            modes = entries["BM"] if isinstance(entries["BM"], list) else [entries["BM"]]
            known = [mode for mode in modes if isinstance(mode, str) and mode in _BLEND_MODES]
            state.blend_mode = known[0] if known else "Normal"
        if "SMask" in entries:
            state.soft_mask = (
                None if entries["SMask"] in ("None", None) else self._soft_mask(entries["SMask"])
            )
        self._set_pen(entries, state)
        self._set_print_parameters(entries, state)
        if entries.get("Font") is not None:
            raise ContentError("the Font entry of a graphics state is not supported; select the font with Tf")

    def _set_print_parameters(self, entries: Dictionary, state: GraphicsState) -> None:
        """Keep the entries that only a printer uses, such as overprinting and halftones."""
        if "OP" in entries:
            entries = {"op": entries["OP"], **entries}
        wrong = []
        for key, types in _PRINT_PARAMETERS.items():
            if key not in entries:
                continue
            value = entries[key]
            if value is not None and not isinstance(value, types):
                wrong.append(key)
                continue
            if key in ("TR", "BG", "UCR"):
                state.set_print_parameter(key + "2", None)  # an earlier one would take precedence
            if isinstance(value, (dict, list)):
                value = self._wrapped.setdefault(id(value), Shared(value))
            state.set_print_parameter(key, value)
        if wrong:
            raise ContentError(f"a graphics state's {', '.join(wrong)} has a value of the wrong type")

    def _set_pen(self, entries: Dictionary, state: GraphicsState) -> None:
        scale = self._stack.scale
        if "LW" in entries:
            state.line_width = abs(require_number(entries["LW"], "LW")) * scale
        if "LC" in entries:
            state.line_cap = min(max(int(require_number(entries["LC"], "LC")), 0), 2)
        if "LJ" in entries:
            state.line_join = min(max(int(require_number(entries["LJ"], "LJ")), 0), 2)
        if "ML" in entries:
            state.miter_limit = max(require_number(entries["ML"], "ML"), 1.0)
        dash = entries.get("D")
        if isinstance(dash, list) and len(dash) == 2:
            state.dash = tuple(
                [length * scale for length in require_numbers(self._lookup.follow(dash[0]), "a dash pattern")]
            )
            state.dash_offset = require_number(dash[1], "a dash's phase") * scale
        elif dash is not None:
            raise ContentError("a graphics state's D must be an array of a dash pattern and its phase")

    def _soft_mask(self, given: Value) -> SoftMask:
        """Read a soft-mask dictionary (ISO 32000-1, 11.6.5.2)."""
        definition = dict(require_dictionary(given, "a soft mask"))
        group = self._resources.xobject(definition.get("G"), self._scope)
        if not isinstance(group, Drawing):
            raise ContentError("a soft mask's G must be a form")
        definition["G"] = group
        return SoftMask(definition, self._stack.user_matrix())
