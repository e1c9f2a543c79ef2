"""PostScript's colour spaces (PLRM 4.8), and their conversion to PDF's.

These run the program's own procedures. Once a space is a PDF value, graphics/color/spaces.py evaluates it.
"""

from __future__ import annotations

from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.color import Color, ColorSpace
from dvipdf.graphics.color.spaces import indexed_space, ink_space
from dvipdf.graphics.functions import fractions, spread
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.graphics.entries import clamp, evaluate
from dvipdf.postscript.graphics.functions import sample_procedure
from dvipdf.postscript.graphics.selection import DEVICE_SPACES, PostScriptPatterns, PostScriptSpace
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, String, is_procedure, to_text

MOST_COLORANTS: Final = 16
_MOST_INDEXES: Final = 4096


class PostScriptPalette(PostScriptSpace):
    """An Indexed space: a table of colours in a `base` space.

    A lookup procedure is run once for each entry.
    """

    def __init__(
        self, vm: Interpreter, source: Array, base: PostScriptSpace, highest: object, lookup: object
    ) -> None:
        super().__init__("Indexed", 1, base.device, source)
        if type(highest) is not int:
            raise PostScriptError("typecheck")
        if not 0 <= highest < _MOST_INDEXES or base.family in ("Indexed", "Pattern"):
            raise PostScriptError("rangecheck")
        self.base = base
        self.ranges = [0.0, float(highest)]
        size = (highest + 1) * base.components
        if type(lookup) is String:
            if lookup.length < size:
                raise PostScriptError("rangecheck", "the colour table is too short")
            self.table = lookup.value()[:size]
        elif is_procedure(lookup):
            self.table = b"".join([self._entry(vm, lookup, index) for index in range(highest + 1)])
        else:
            raise PostScriptError("typecheck")

    def _entry(self, vm: Interpreter, lookup: object, index: int) -> bytes:
        vm.push(index)
        values = self.base.limit(evaluate(vm, lookup, [], self.base.components))
        return bytes([round(255 * unit) for unit in fractions(values, self.base.ranges)])

    def limit(self, values: list[float]) -> list[float]:
        return [float(int(clamp(values[0], 0.0, self.ranges[1])))]

    def color(self, vm: Interpreter, values: list[float]) -> Color:
        count = self.base.components
        entry = self.table[int(values[0]) * count :][:count]
        return self.base.color(vm, spread([byte / 255 for byte in entry], self.base.ranges))

    def output(self, vm: Interpreter) -> ColorSpace:
        return indexed_space(self.base.output(vm), self.table)


class PostScriptInks(PostScriptSpace):
    """A Separation or DeviceN space: named inks, and a tint transform that imitates them in an `alternate`
    space.
    """

    def __init__(
        self, source: Array, family: str, names: list[str], alternate: PostScriptSpace, tint: object
    ) -> None:
        super().__init__(family, len(names), alternate.device, source)
        if not is_procedure(tint):
            raise PostScriptError("typecheck")
        if not names or alternate.family in ("Indexed", "Pattern", "Separation", "DeviceN"):
            raise PostScriptError("rangecheck")
        if len(names) > MOST_COLORANTS:
            raise PostScriptError("limitcheck", f"more than {MOST_COLORANTS} inks")
        self._names = names
        self._alternate = alternate
        self._tint = tint
        self._output: ColorSpace | None = None

    def initial(self) -> list[float]:
        return [1.0] * self.components

    def device_color(self, vm: Interpreter, values: list[float]) -> Color:
        return self._alternate.device_color(vm, evaluate(vm, self._tint, values, self._alternate.components))

    def color(self, vm: Interpreter, values: list[float]) -> Color:
        return Color(self.output(vm), tuple(values), None, self.device_color(vm, values))

    def output(self, vm: Interpreter) -> ColorSpace:
        if self._output is None:
            function = sample_procedure(self.components, lambda tints: self.device_color(vm, tints).values)
            # Programs set the space anew for each object, and the file should still have it once.
            key = (self.family, tuple(self._names), function.samples)
            if key not in vm.graphics.color_spaces:
                names: Value = self._names if self.family == "DeviceN" else self._names[0]
                vm.graphics.color_spaces[key] = ink_space(names, self.device, function.definition)
            self._output = vm.graphics.color_spaces[key]
        return self._output


def to_space(vm: Interpreter, value: object, depth: int = 0) -> PostScriptSpace:
    """The space that a name or an array describes."""
    source = value if type(value) is Array else None
    items = [value] if source is None else source.values()
    if not items or depth > 3:
        raise PostScriptError("rangecheck")
    family = to_text(items[0])
    if family in DEVICE_SPACES:
        return DEVICE_SPACES[family]
    if family == "Pattern":
        base = to_space(vm, items[1], depth + 1) if len(items) > 1 else None
        if isinstance(base, PostScriptPatterns):
            raise PostScriptError("rangecheck")
        return PostScriptPatterns(source, base)
    if family in ("Indexed", "Separation", "DeviceN"):
        if source is None or len(items) < 4:
            raise PostScriptError("rangecheck")
        if family == "Indexed":
            return PostScriptPalette(vm, source, to_space(vm, items[1], depth + 1), items[2], items[3])
        names = items[1].values() if type(items[1]) is Array and family == "DeviceN" else [items[1]]
        alternate = to_space(vm, items[2], depth + 1)
        return PostScriptInks(source, family, [to_text(name) for name in names], alternate, items[3])
    from dvipdf.postscript.graphics.calibrated import calibrated_space

    return calibrated_space(family, source)
