"""The operators that use resources: colours, graphics states, shadings, XObjects and marked content."""

from __future__ import annotations

from dvipdf.errors import ContentError, HarmlessContentError
from dvipdf.formats.pdf.objects import BLEND_MODES, Dictionary, Shared, Stream, Value
from dvipdf.formats.pdf.values import items_of, numbers_of, require_dictionary
from dvipdf.graphics.color import DEVICE_SPACES, Color, device_color
from dvipdf.graphics.color.spaces import NAMED_SPACES
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.state import GraphicsState, SoftMask
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.pdfcontent.inheritance import resets_opacity
from dvipdf.pdfcontent.painted import NO_PAINT
from dvipdf.pdfcontent.program import LINE_CAP, LINE_JOIN, LINE_WIDTH, MITER_LIMIT, ContentStep
from dvipdf.pdfcontent.scopes import Scope
from dvipdf.pdfcontent.stack import StateStack, dash_pattern, set_style
from dvipdf.pdfcontent.templates import is_inherited

if TYPE_CHECKING:
    from dvipdf.pdfcontent.resource_cache import ResourceCache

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
# The entries that do the same as an operator.
_PEN_PARAMETERS: Final = {"LW": LINE_WIDTH, "LC": LINE_CAP, "LJ": LINE_JOIN, "ML": MITER_LIMIT}
_DRAWING_PARAMETERS: Final[dict[str, tuple[type, ...]]] = {
    **dict.fromkeys(["ca", "CA", *_PEN_PARAMETERS], _NUMBER),
    **dict.fromkeys(["D", "Font"], (list,)),
    "BM": (str, list),
    "SMask": (str, dict),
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
            resources.use(self._find("XObject", name), self._scope, self._stack)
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
            if self._resources.figure is not None and self._selects_patterns(name):
                return Color(space, (), NO_PAINT)
            return space.color(space.initial_values())
        last = step.operands[-1] if step.operands else None
        if not isinstance(last, str):
            if is_inherited(current) and len(step.numbers) in DEVICE_SPACES:
                return device_color(step.numbers)  # the space comes from the form's user
            return current.space.color(step.numbers)
        pattern = self._resources.pattern(self._find("Pattern", last), self._scope)
        if not step.numbers:
            return Color(current.space, (), pattern)
        return current.space.color(step.numbers).under(pattern)

    def _selects_patterns(self, name: str) -> bool:
        definition = name if name in NAMED_SPACES else self._lookup.follow(self._find("ColorSpace", name))
        return (items_of(definition) or [definition])[0] == "Pattern"

    def _inline_image(self, given: Value, data: Value) -> None:
        entries = require_dictionary(given, "an inline image")
        assert isinstance(data, bytes)
        image = self._resources.image(Stream(entries, data), self._scope)
        self._resources.paint(image, self._stack.user_matrix(), self._stack.surface)

    def _begin_marked(self, tag: str, properties: Value) -> None:
        found: Value = None
        if tag == "OC" and self._resources.figure is not None:
            # The figure's layers were fixed as it was read. Any that remain have no settings, and so show.
            tag, properties = "Layer", None
        try:
            found = self._find("Properties", properties) if isinstance(properties, str) else properties
        except ContentError as error:
            raise HarmlessContentError(str(error)) from None
        finally:
            # The sequence must open even if its properties are missing, or its EMC would close another.
            self._stack.surface.painter.mark(tag, found if isinstance(found, (dict, Shared)) else None)
            self._marked_depth += 1

    def _end_marked(self) -> None:
        if not self._marked_depth:
            raise HarmlessContentError("EMC has no BMC or BDC before it on this page")
        self._marked_depth -= 1
        self._stack.surface.painter.mark(None, None)

    def end_marked_content(self) -> None:
        while self._marked_depth:
            self._end_marked()

    def set_parameters(self, given: Value) -> None:
        """Apply a graphics state parameter dictionary (ISO 32000-1, 8.4.5).

        An entry of the wrong type is passed over, and is reported when the others have taken effect.
        """
        entries = self._lookup.entries(given, "a graphics state")
        types = {**_DRAWING_PARAMETERS, **_PRINT_PARAMETERS}
        wrong = [key for key, entry in entries.items() if not _fits(entry, types.get(key))]
        entries = {key: entry for key, entry in entries.items() if key not in wrong}
        numbers = {key: float(entry) for key, entry in entries.items() if isinstance(entry, _NUMBER)}
        state = self._stack.surface.state
        state.fill_alpha = min(max(numbers.get("ca", state.fill_alpha), 0.0), 1.0)
        state.stroke_alpha = min(max(numbers.get("CA", state.stroke_alpha), 0.0), 1.0)
        if "BM" in entries:
            modes = items_of(entries["BM"]) or [entries["BM"]]
            known = [mode for mode in modes if isinstance(mode, str) and mode in BLEND_MODES]
            state.blend_mode = known[0] if known else "Normal"
        if resets_opacity(entries):
            self._resources.note_reset(self._stack.surface.painter)
        for key, step_kind in _PEN_PARAMETERS.items():
            if key in numbers:
                set_style(state, ContentStep(step_kind, key, 0, [numbers[key]]), self._stack.scale)
        self._set_print_parameters(entries, state)
        if entries.get("D") is not None and not self._set_dash(entries["D"], state):
            wrong.append("D")
        if entries.get("Font") is not None and not self._set_font(entries["Font"]):
            wrong.append("Font")
        if "SMask" in entries:
            state.soft_mask = None  # in case the new one is damaged
            if isinstance(entries["SMask"], dict):
                state.soft_mask = self._soft_mask(entries["SMask"])
        if wrong:
            kind = HarmlessContentError if _PRINT_PARAMETERS.keys() >= set(wrong) else ContentError
            raise kind(f"a graphics state's {', '.join(wrong)} has a value of the wrong type")

    def _set_print_parameters(self, entries: Dictionary, state: GraphicsState) -> None:
        """Keep the entries that only a printer uses, such as overprinting and halftones."""
        if "OP" in entries:
            entries = {"op": entries["OP"], **entries}
        for key in _PRINT_PARAMETERS:
            if key not in entries:
                continue
            value = entries[key]
            if key in ("TR", "BG", "UCR"):
                state.set_print_parameter(key + "2", None)  # an earlier one would take precedence
            if isinstance(value, (dict, list)):
                value = self._wrapped.setdefault(id(value), Shared(value))
            state.set_print_parameter(key, value)

    def _set_dash(self, given: Value, state: GraphicsState) -> bool:
        """Apply the entry D, and return whether it is well formed."""
        parts = items_of(self._lookup.plain(given))
        if len(parts) != 2 or not isinstance(parts[0], list) or not isinstance(parts[1], _NUMBER):
            return False
        state.dash = dash_pattern([float(length) for length in numbers_of(parts[0])], self._stack.scale)
        state.dash_offset = parts[1] * self._stack.scale
        return True

    def _set_font(self, given: Value) -> bool:
        """Apply the entry Font, and return whether it is well formed."""
        parts = [self._lookup.follow(part) for part in given] if isinstance(given, list) else []
        if len(parts) != 2 or not isinstance(parts[0], dict) or not isinstance(parts[1], _NUMBER):
            return False
        style = self._stack.style = self._stack.style.copy()
        style.font, style.size = parts[0], float(parts[1])
        return True

    def _soft_mask(self, given: Value) -> SoftMask:
        """Read a soft-mask dictionary (ISO 32000-1, 11.6.5.2)."""
        definition = dict(require_dictionary(given, "a soft mask"))
        group = self._resources.xobject(definition.get("G"), self._scope)
        if not isinstance(group, Drawing):
            raise ContentError("a soft mask's G must be a form")
        definition["G"] = group
        return SoftMask(definition, self._stack.user_matrix())


def _fits(entry: Value, types: tuple[type, ...] | None) -> bool:
    return entry is None or types is None or isinstance(entry, types)
