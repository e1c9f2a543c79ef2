"""The conversion of colours in any PDF colour space (ISO 32000-1, 8.6) to gray, RGB or CMYK."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Final, TypeAlias

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Value
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import entries_of, followed, items_of, numbers_of
from dvipdf.graphics.color import Color, cmyk, gray, rgb
from dvipdf.graphics.colorimetry import srgb_of, xyz_of_lab
from dvipdf.graphics.functions import clipped, read_function, spread

Conversion: TypeAlias = Callable[[Sequence[float]], Color]

INK_FAMILIES: Final = ("Separation", "DeviceN")
_COMPONENTS: Final = {
    **{"DeviceGray": 1, "DeviceRGB": 3, "DeviceCMYK": 4},
    **{"CalGray": 1, "CalRGB": 3, "Lab": 3, "Indexed": 1, "Separation": 1},
}
_DEEPEST: Final = 8  # spaces within spaces


def _parts(definition: Value) -> tuple[str, list[Value]]:
    """The family of a space, and the parameters that follow it."""
    family, *parameters = items_of(definition) or [followed(definition)]
    if not isinstance(family, str):
        raise ContentError("a colour space must be a device space's name or an array")
    if family not in (*_COMPONENTS, "ICCBased", "DeviceN"):
        raise ContentError(f"{family!r} is not a kind of colour space")
    needed = 3 if family in ("Indexed", *INK_FAMILIES) else 0 if family.startswith("Device") else 1
    if len(parameters) < needed:
        raise ContentError(f"a {family!r} colour space lacks some of its parts")
    return family, parameters


def component_count(definition: Value) -> int:
    """How many numbers make a colour in a space other than Pattern. Raises ContentError."""
    family, parameters = _parts(definition)
    if family == "ICCBased":
        count = entries_of(parameters[0]).get("N")
        if not isinstance(count, (int, float)) or count not in (1, 3, 4):
            raise ContentError("an ICC profile's N must be 1, 3 or 4")
        return int(count)
    if family == "DeviceN" and not items_of(parameters[0]):
        raise ContentError("a 'DeviceN' colour space needs an array of inks")
    return _COMPONENTS.get(family) or len(items_of(parameters[0]))


def component_ranges(definition: Value) -> list[float]:
    """The least and the greatest value of each component in turn. Raises ContentError."""
    family, parameters = _parts(definition)
    if family == "Indexed":
        return [0, *(numbers_of(parameters[1:2]) or [255])]
    count = component_count(definition)
    given = numbers_of(entries_of(parameters[0]).get("Range")) if family in ("Lab", "ICCBased") else []
    if family == "Lab":
        return [0.0, 100.0, *(given if len(given) == 4 else [-100.0, 100.0] * 2)]
    return given if len(given) == 2 * count else [0.0, 1.0] * count


def device_conversion(definition: Value, rough: bool = False, depth: int = 0) -> Conversion:
    """A function from the components of a colour to a device colour. It and its making raise ContentError.

    Calibrated colours become sRGB or gray, except that a CMYK profile's inks are kept as they are.
    A `rough` conversion is cheap to make: it ignores gammas and profiles, and shows inks as gray unless
    their tint transform is an exponential function.
    """
    if depth > _DEEPEST:
        raise ContentError(f"colour spaces nest more than {_DEEPEST} deep")
    family, parameters = _parts(definition)
    ranges = component_ranges(definition)
    convert: Conversion = _device_color
    if family == "Lab":
        convert = _lab_color
    elif family == "Indexed":
        convert = _indexed(parameters, device_conversion(parameters[0], rough, depth + 1))
    elif family in INK_FAMILIES and rough and entries_of(parameters[2]).get("FunctionType") != 2:
        convert = _darkest_tint
    elif family in INK_FAMILIES:
        convert = _tinted(parameters[2], device_conversion(parameters[1], rough, depth + 1))
    elif family in ("CalGray", "CalRGB", "ICCBased") and not rough and component_count(definition) < 4:
        convert = _calibrated(definition)

    def checked(values: Sequence[float]) -> Color:
        if 2 * len(values) != len(ranges):
            raise ContentError(
                f"a colour has {len(values)} components where its space has {len(ranges) // 2}"
            )
        return convert(clipped(values, ranges))

    return checked


def _device_color(values: Sequence[float]) -> Color:
    return gray(*values) if len(values) == 1 else rgb(*values) if len(values) == 3 else cmyk(*values)


def _lab_color(values: Sequence[float]) -> Color:
    return rgb(*srgb_of(xyz_of_lab(list(values))))


def _darkest_tint(tints: Sequence[float]) -> Color:
    return gray(1.0 - max(tints))


def _tinted(tint_transform: Value, alternate: Conversion) -> Conversion:
    """Separation and DeviceN (8.6.6.4 and 8.6.6.5)."""
    function = read_function(tint_transform)
    return lambda tints: alternate(function(tints))


def _indexed(parameters: list[Value], base: Conversion) -> Conversion:
    """Each byte of the table spans the range of its component (8.6.6.3). A short table ends in zeros."""
    table, ranges = data_of(parameters[2]), component_ranges(parameters[0])
    count = len(ranges) // 2

    def look_up(values: Sequence[float]) -> Color:
        start = max(int(values[0]), 0) * count
        entry = table[start : start + count].ljust(count, b"\0")
        return base(spread([byte / 255.0 for byte in entry], ranges))

    return look_up


def _calibrated(definition: Value) -> Conversion:
    from dvipdf.graphics.calibrated import calibrated_space

    space = calibrated_space(definition)
    return _device_color if space is None else lambda values: _device_color(space.color(values))
