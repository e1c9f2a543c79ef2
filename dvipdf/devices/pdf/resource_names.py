"""Names for what content streams use, the same throughout a document."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from _weakref import ref as weak_reference

from dvipdf.devices.pdf.fonts.used_fonts import FontResources
from dvipdf.devices.pdf.text import SPACE_WIDTH, TextFont
from dvipdf.devices.pdf.writer import MAX_NESTING, PdfWriter
from dvipdf.devices.pdf.xobjects import pattern_object, soft_mask_entry
from dvipdf.fonts.faces import Face
from dvipdf.formats.pdf.objects import Dictionary, Indirect, Ref, Shared, Value
from dvipdf.formats.pdf.syntax import number
from dvipdf.graphics.color import ColorSpace
from dvipdf.graphics.patterns import Pattern
from dvipdf.graphics.state import GraphicsState, PrintParameters, SoftMask
from dvipdf.hints import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from dvipdf.graphics.built_letters import BuiltLetters

# The entry that gives each print parameter its initial value again (ISO 32000-1, tables 52, 53 and 58).
# The initial smoothness is the device's own, and 0.02 is Ghostscript's.
_RESETS: Final[dict[str, Dictionary]] = {
    **{key: {key: False} for key in ("OP", "op", "SA", "AIS")},
    **{key: {key: "Default"} for key in ("TR2", "BG2", "UCR2", "HT", "UseBlackPtComp")},
    **{key: {key + "2": "Default"} for key in ("TR", "BG", "UCR")},
    "OPM": {"OPM": 0},
    "RI": {"RI": "RelativeColorimetric"},
    "FL": {"FL": 1},
    "SM": {"SM": 0.02},
    "TK": {"TK": True},
    "HTO": {"HTO": [0, 0]},
}
_MOST_REMEMBERED: Final = 4096  # colours or line widths


class ResourceNames:
    """What all content streams of a document share. Each resource is written once."""

    def __init__(self, writer: PdfWriter, fonts: FontResources) -> None:
        self.writer = writer
        self.rules = writer.conformance.rules
        self._fonts = fonts
        self._text_fonts: dict[Face, TextFont] = {}
        self._built_letters: BuiltLetters | None = None
        self._space_face: Face | None = None
        self._by_serialization: dict[bytes, Ref] = {}
        self._color_operands: dict[tuple[float, ...], bytes] = {}
        self._line_widths: dict[float, bytes] = {}
        self._enlarged: set[object] = set()  # weak references, so that a drawing is freed with its page

    def note_enlarged(self, drawing: Indirect) -> None:
        """Note that a drawing is painted so large that its coordinates need more digits."""
        self._enlarged.add(weak_reference(drawing, self._enlarged.discard))

    def is_enlarged(self, drawing: Indirect) -> bool:
        return weak_reference(drawing) in self._enlarged

    def color_operands(self, values: tuple[float, ...]) -> bytes:
        operands = self._color_operands.get(values)
        if operands is None:
            if len(self._color_operands) >= _MOST_REMEMBERED:
                self._color_operands.clear()
            operands = b"".join([number(round(value, 5)) + b" " for value in values])
            self._color_operands[values] = operands
        return operands

    def line_width_operator(self, width: float) -> bytes:
        operator = self._line_widths.get(width)
        if operator is None:
            if len(self._line_widths) >= _MOST_REMEMBERED:
                self._line_widths.clear()
            operator = self._line_widths[width] = number(float(f"{width:.5g}")) + b" w "
        return operator

    def font(self, face: Face) -> TextFont:
        font = self._text_fonts.get(face)
        if font is None:
            embedded = self._fonts.add(face)
            name = f"F{len(self._text_fonts) + 1}"
            font = self._text_fonts[face] = TextFont(name, embedded.ref, embedded.used, face)
        return font

    def space_face(self) -> Face:
        if self._space_face is None:
            from dvipdf.devices.pdf.fonts.space import space_face

            self._space_face = space_face(SPACE_WIDTH)
            self.font(self._space_face).learn(b" ")
        return self._space_face

    def built_letters(self) -> BuiltLetters:
        if self._built_letters is None:
            import dvipdf.graphics.built_letters

            self._built_letters = dvipdf.graphics.built_letters.BuiltLetters()
        return self._built_letters

    def once(self, value: Value) -> Ref:
        """A reference to an object with this value. Equal values share one object."""
        serialized = self.writer.serialize(value)
        ref = self._by_serialization.get(serialized)
        if ref is None:
            ref = self._by_serialization[serialized] = self.writer.write_serialized(serialized)
        return ref


class ResourceUse:
    """One content stream's resources (ISO 32000-1, section 7.8.3). A method adds one and returns its name."""

    def __init__(self, resources: ResourceNames) -> None:
        self.resources = resources
        self._entries: dict[str, Dictionary] = {}
        self._fonts: dict[Face, TextFont] = {}
        self._names: dict[object, bytes] = {}

    def dictionary(self) -> Dictionary:
        entries: Dictionary = dict(self._entries)
        if self._fonts:
            entries["Font"] = {font.name: font.ref for font in self._fonts.values()}
        return entries

    def font(self, face: Face) -> TextFont:
        font = self._fonts.get(face)
        if font is None:
            font = self._fonts[face] = self.resources.font(face)
            if self.resources.rules is not None:
                self.resources.rules.check_face(face)
        return font

    def space_font(self) -> TextFont:
        return self.font(self.resources.space_face())

    def xobject(self, xobject: Indirect) -> bytes:
        return self._names.get(xobject) or self._add(xobject, "XObject", xobject)

    def shading(self, shading: Indirect) -> bytes:
        return self._names.get(shading) or self._add(shading, "Shading", shading)

    def pattern(self, pattern: Pattern) -> bytes:
        return self._names.get(pattern) or self._add(pattern, "Pattern", pattern_object(pattern))

    def color_space(self, space: ColorSpace, under_pattern: bool) -> bytes:
        key = (space, under_pattern)
        if key in self._names:
            return self._names[key]
        if self.resources.rules is not None:
            self.resources.rules.colors.check(space)
        if isinstance(space.definition, str) and not under_pattern:
            return self.resources.writer.serialize(space.definition)
        definition = ["Pattern", space.definition] if under_pattern else space.definition
        is_direct = not isinstance(definition, Indirect)
        return self._add(key, "ColorSpace", self.resources.once(definition) if is_direct else definition)

    def compositing(self, state: GraphicsState) -> bytes:
        key = (state.fill_alpha, state.stroke_alpha, state.blend_mode)
        if key in self._names:
            return self._names[key]
        entries: Dictionary = {"ca": state.fill_alpha, "CA": state.stroke_alpha, "BM": state.blend_mode}
        return self._add(key, "ExtGState", self.resources.once(entries))

    def print_change(self, old: PrintParameters, new: PrintParameters) -> bytes:
        """A graphics state dictionary that leads from the `old` print parameters to the `new`."""
        key = (old, new)
        if key in self._names:
            return self._names[key]
        entries: Dictionary = dict(new)
        for name, _ in old:
            if name.removesuffix("2") not in entries:
                entries = {**_RESETS[name], **entries}
        if "OP" in entries:
            entries.setdefault("op", False)  # or OP would set it too
        return self._add(key, "ExtGState", self.resources.once(entries))

    def soft_mask(self, mask: SoftMask | None) -> bytes:
        return self._names.get(mask) or self._add(mask, "ExtGState", {"SMask": soft_mask_entry(mask)})

    def properties(self, properties: Value) -> bytes:
        """The operand of BDC: the dictionary itself, or its name if it refers to indirect objects."""
        named = properties.value if isinstance(properties, Shared) else None
        # Some readers find an MCID only in the content stream itself.
        if isinstance(named, dict) and "MCID" in named and _is_direct(named, 0):
            properties = named
        if isinstance(properties, dict) and _is_direct(properties, 0):
            return self.resources.writer.serialize(properties)
        return self._add(len(self._names), "Properties", properties)

    def _add(self, key: object, category: str, value: Value) -> bytes:
        # The dot keeps our names apart from those that documents give their own resources.
        name = f"{category[0]}.{len(self._names)}"
        self._entries.setdefault(category, {})[name] = value
        serialized = self._names[key] = b"/" + name.encode("ascii")
        return serialized


def _is_direct(value: Value, depth: int) -> bool:
    """Whether a value holds no indirect object, and so may stand in a content stream (section 14.6.2)."""
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, (list, tuple)):
        return depth < MAX_NESTING and all(_is_direct(item, depth + 1) for item in value)
    return not isinstance(value, Indirect)
