"""CIE-based colour spaces (PLRM 4.8.3)."""

from __future__ import annotations

import math

from dvipdf.formats.pdf.objects import Dictionary, Stream
from dvipdf.graphics.color import DEVICE_SPACES, GRAY, RGB, Color, ColorSpace
from dvipdf.graphics.color.colorimetry import IDENTITY_3X3, adapt_to_d50, srgb_of, transform
from dvipdf.graphics.color.profiles import gray_profile, table_profile
from dvipdf.graphics.color.spaces import IccSpace
from dvipdf.graphics.functions import Function, SampledFunction, clipped, grid, spread
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.graphics.entries import Entries, evaluate
from dvipdf.postscript.graphics.selection import PostScriptSpace
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, String, to_number

_COMPUTED: Final = ("CIEBasedA", "CIEBasedABC", "CIEBasedDEF")
_TAKEN_AS_DEVICE: Final = {
    "CIEBasedDEFG": 4,
    "CalGray": 1,
    "CalRGB": 3,
    "ICCBased": None,
}  # with their components
_GRID: Final = 17
_NEAR: Final = 0.02  # a space that strays no farther from sRGB is taken for it


class _Stage:
    """One stage of the conversion to XYZ: the Range, Decode and Matrix entries whose keys end in `suffix`."""

    def __init__(self, entries: Entries, suffix: str) -> None:
        count = len(suffix)
        self.ranges = _ranges(entries, "Range" + suffix, count)
        self.matrix = entries.numbers("Matrix" + suffix, 3 * count, [1.0] * 3 if count == 1 else IDENTITY_3X3)
        key = "Decode" + suffix
        self._procedures = (
            [] if not entries.has(key) else [entries.get(key)] if count == 1 else entries.array(key)
        )
        if self._procedures and len(self._procedures) != count:
            raise PostScriptError("rangecheck", f"{key} must have {count} procedures")

    def apply(self, vm: Interpreter, values: list[float]) -> list[float]:
        values = clipped(values, self.ranges)
        for at, procedure in enumerate(self._procedures):
            values[at] = evaluate(vm, procedure, [values[at]], 1)[0]
        return transform(self.matrix, values)


def _ranges(entries: Entries, key: str, count: int) -> list[float]:
    ranges = entries.numbers(key, 2 * count, [0.0, 1.0] * count)
    if any(ranges[at] > ranges[at + 1] for at in range(0, 2 * count, 2)):
        raise PostScriptError("rangecheck", f"{key} runs backwards")
    return ranges


def _table(entries: Entries, results: list[float]) -> Function:
    """The Table of a CIEBasedDEF space as a function of J, I and H, whose values span `results`."""
    table = entries.array("Table")
    planes = table[3] if len(table) == 4 else None
    if type(planes) is not Array:
        raise PostScriptError("rangecheck", "Table must have three sizes and an array")
    sizes = [int(to_number(size)) for size in table[:3]]
    samples = b"".join([plane.value() for plane in planes.values() if type(plane) is String])
    if min(sizes) < 2 or len(samples) != 3 * math.prod(sizes):
        raise PostScriptError("rangecheck", "the strings of Table do not fit its sizes")
    ends = _ranges(entries, "RangeHIJ", 3)
    layout: Dictionary = {"Domain": ends[4:] + ends[2:4] + ends[:2], "Size": sizes[::-1], "BitsPerSample": 8}
    return SampledFunction(Stream({**layout, "Decode": results}, samples))


class CieBasedSpace(PostScriptSpace):
    """A CIE-based space.

    Single colours become sRGB; images and shadings keep their samples and get an ICC profile.
    """

    def __init__(self, source: Array, family: str, entries: Entries) -> None:
        count = 1 if family == "CIEBasedA" else 3
        super().__init__(family, count, DEVICE_SPACES[count], source)
        self._white = entries.numbers("WhitePoint", 3)
        if min(self._white) <= 0.0:
            raise PostScriptError("rangecheck", "WhitePoint must be positive")
        self._before = _Stage(entries, "DEF") if family == "CIEBasedDEF" else None
        self._first = _Stage(entries, "A" if count == 1 else "ABC")
        self._table = _table(entries, self._first.ranges) if family == "CIEBasedDEF" else None
        self._second = _Stage(entries, "LMN")
        self.ranges = (self._before or self._first).ranges
        self._output: ColorSpace | None = None

    def _xyz(self, vm: Interpreter, values: list[float]) -> list[float]:
        if self._before is not None and self._table is not None:
            values = self._table(self._before.apply(vm, values)[::-1])
        return adapt_to_d50(self._second.apply(vm, self._first.apply(vm, values)), self._white)

    def color(self, vm: Interpreter, values: list[float]) -> Color:
        red, green, blue = srgb_of(self._xyz(vm, values))
        if self.device is GRAY:
            return Color(GRAY, (0.3 * red + 0.59 * green + 0.11 * blue,))
        return Color(RGB, (red, green, blue))

    def _grid(self, size: int) -> list[list[float]]:
        return [point[::-1] for point in grid(self.components, size)]

    def output(self, vm: Interpreter) -> ColorSpace:
        if self._output is None:
            probes = self._grid(5)
            seen = [self.color(vm, spread(probe, self.ranges)).values for probe in probes]
            strays = [
                abs(seen[n][at] - value) for n, probe in enumerate(probes) for at, value in enumerate(probe)
            ]
            key = (self.family, tuple(seen))
            if key not in vm.graphics.color_spaces:
                vm.graphics.color_spaces[key] = self.device if max(strays) < _NEAR else self._profiled(vm)
            self._output = vm.graphics.color_spaces[key]
        return self._output

    def _profiled(self, vm: Interpreter) -> ColorSpace:
        points = self._grid(256 if self.components == 1 else _GRID)
        colors = [self._xyz(vm, spread(point, self.ranges)) for point in points]
        profile = (
            gray_profile([xyz[1] for xyz in colors]) if self.components == 1 else table_profile(colors, _GRID)
        )
        return IccSpace(["ICCBased", Stream({"N": self.components}, profile)])


def calibrated_space(family: str, source: Array | None) -> PostScriptSpace:
    """Make a CIE-based space.

    CIEBasedDEFG describes a press, so it stays CMYK; PDF's families become device spaces.
    """
    if family not in (*_COMPUTED, *_TAKEN_AS_DEVICE):
        raise PostScriptError("undefined", f"there is no colour space {family}")
    if source is None or source.length < 2:
        raise PostScriptError("rangecheck", f"{family} needs a dictionary")
    entries = Entries(source.values()[1])
    if family in _COMPUTED:
        return CieBasedSpace(source, family, entries)
    count = _TAKEN_AS_DEVICE[family] or entries.choice("N", (1, 3, 4))
    return PostScriptSpace(family, count, DEVICE_SPACES[count], source)
