"""PDF's colour spaces (ISO 32000-1, section 8.6) as the spaces and colours of the graphics state."""

from __future__ import annotations

from typing import Final

from dvipdf.formats.pdf.objects import Stream, Value
from dvipdf.graphics.color import CMYK, GRAY, RGB, Color, ColorSpace, gray, rgb
from dvipdf.graphics.colorimetry import srgb_of, xyz_of_lab
from dvipdf.pdfcontent.program import device_color
from dvipdf.pdfcontent.values import entries_of, number_of, numbers_of
from dvipdf.specials.dialect import SpecialError

# A coloured pattern brings its own colours, so the space beneath it does not matter.
DEVICE_SPACES: Final = {"DeviceGray": GRAY, "DeviceRGB": RGB, "DeviceCMYK": CMYK, "Pattern": GRAY}
_COMPONENTS: Final = {"CalGray": 1, "CalRGB": 3, "Lab": 3, "Indexed": 1, "Separation": 1}
_LEAST_LENGTH: Final = {"Indexed": 4, "Separation": 4, "DeviceN": 4}
_TINTED: Final = ("Separation", "DeviceN")


def color_space(definition: Value) -> ColorSpace:
    """`definition` holds no references. For a Pattern space, this is the space of an uncoloured one's ink."""
    if isinstance(definition, list) and len(definition) == 1:
        definition = definition[0]
    if isinstance(definition, str) and definition in DEVICE_SPACES:
        return DEVICE_SPACES[definition]
    family = definition[0] if isinstance(definition, list) and definition else None
    if not isinstance(definition, list) or not isinstance(family, str):
        raise SpecialError("a colour space must be a device space's name or an array")
    if len(definition) < _LEAST_LENGTH.get(family, 2):
        raise SpecialError(f"a {family!r} colour space lacks some of its parts")
    if family == "Pattern":
        return color_space(definition[1])
    if family == "ICCBased":
        count = int(number_of(entries_of(definition[1], "an ICC profile").get("N"), "an ICC profile's N"))
        if count not in (1, 3, 4):
            raise SpecialError("an ICC profile's N must be 1, 3 or 4")
        return ColorSpace(definition, count)
    if family == "DeviceN" and isinstance(definition[1], list) and definition[1]:
        return ColorSpace(definition, len(definition[1]))
    if family not in _COMPONENTS:
        raise SpecialError(f"{family!r} is not a kind of colour space")
    return ColorSpace(definition, _COMPONENTS[family])


def initial_color(space: ColorSpace) -> Color:
    if space is CMYK:
        return device_color([0.0, 0.0, 0.0, 1.0])
    is_tinted = isinstance(space.definition, list) and space.definition[0] in _TINTED
    return color_in(space, [1.0 if is_tinted else 0.0] * space.components)


def color_in(space: ColorSpace, values: list[float]) -> Color:
    if len(values) != space.components:
        raise SpecialError(f"a colour has {len(values)} components where its space has {space.components}")
    if not isinstance(space.definition, list):
        return device_color(values)
    return Color(space, tuple(values), None, _nearest(space.definition, values))


def _nearest(definition: list[Value], values: list[float]) -> Color:
    """A stand-in for devices that know only gray, RGB and CMYK."""
    family = definition[0]
    if family == "Lab":
        return rgb(*srgb_of(xyz_of_lab(values)))
    if family == "Indexed":
        return _from_table(color_space(definition[1]), definition[3], int(values[0]))
    if family not in _TINTED:
        return device_color(values)
    function = definition[3]
    if isinstance(function, dict) and function.get("FunctionType") == 2:
        share = min(max(values[0], 0.0), 1.0) ** abs(number_of(function.get("N", 1), "a function's N"))
        starts = numbers_of(function.get("C0", [0]), "C0")
        ends = numbers_of(function.get("C1", [1]), "C1", len(starts))
        mixed = [start + share * (end - start) for start, end in zip(starts, ends, strict=True)]
        color = color_in(color_space(definition[2]), mixed)
        return color.alternate or color
    return gray(1.0 - max(values))


def _from_table(base: ColorSpace, table: Value, index: int) -> Color:
    data = table.data if isinstance(table, Stream) else table if isinstance(table, bytes) else b""
    start = max(index, 0) * base.components
    entry = data[start : start + base.components].ljust(base.components, b"\0")
    values = [byte / 255.0 for byte in entry]
    if isinstance(base.definition, list) and base.definition[0] == "Lab":
        ranges = entries_of(base.definition[1], "a Lab space").get("Range", [-100, 100] * 2)
        ends = [0.0, 100.0, *numbers_of(ranges, "Range", 4)]
        values = [ends[2 * at] + value * (ends[2 * at + 1] - ends[2 * at]) for at, value in enumerate(values)]
    color = color_in(base, values)
    return color.alternate or color
