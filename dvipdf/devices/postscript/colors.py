"""Translates colour spaces, colours and shadings from PDF values into PostScript code."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from dvipdf.devices.postscript.functions import procedure, stream_bytes
from dvipdf.devices.postscript.requirements import Requirements
from dvipdf.devices.postscript.syntax import Unprintable, array, hexadecimal
from dvipdf.devices.postscript.values import Code, kept_stream, serialize
from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Stream, Value
from dvipdf.formats.pdf.values import entries_of, followed, items_of
from dvipdf.graphics.color import BLACK, Color

if TYPE_CHECKING:
    from dvipdf.graphics.calibrated import LabSpace, ProfileSpace

_DEVICE_NAMES: Final[dict[object, str]] = {1: "DeviceGray", 3: "DeviceRGB", 4: "DeviceCMYK"}
_CALIBRATED: Final = {"CalGray": 1, "CalRGB": 3, "Lab": 3, "ICCBased": None}  # and their components
_STREAM_KEYS: Final = ("Filter", "DecodeParms", "Length")
_DEEPEST: Final = 8  # spaces within spaces, and functions within functions
_MOST_FUNCTIONS: Final = 10_000  # in one shading
_DAMAGED: Final = "colours whose profile or calibration is damaged"
_ODD_SPACE: Final = "malformed colour spaces"


def set_color(color: Color, requirements: Requirements) -> bytes:
    """Code that sets a colour other than a pattern, or its alternate if its space cannot be translated."""
    try:
        return ink(color, requirements) + b" setcolor\n"
    except Unprintable as things:
        requirements.cannot_hold(str(things), "a rough likeness is painted")
        return set_color(color.alternate or BLACK, requirements)


def ink(color: Color, requirements: Requirements) -> bytes:
    """Code that sets the colour's space and pushes its components. Raises Unprintable."""
    values = list(color.values) or [0.0] * color.space.components
    calibrated = calibration(color.space.definition, requirements)
    if calibrated is None:
        space = color_space(color.space.definition, requirements)
    else:
        values = calibrated.color(values)
        space = _DEVICE_NAMES[len(values)]
    return b"%s setcolorspace\n%s aload pop" % (serialize(space), array(values))


def calibration(definition: Value, requirements: Requirements) -> LabSpace | ProfileSpace | None:
    """The converter for the values of a calibrated space, or None if they need no conversion."""
    parts = items_of(definition)
    if len(parts) < 2 or not isinstance(parts[0], str) or parts[0] not in _CALIBRATED:
        return None
    if entries_of(parts[1]).get("N") == 4:
        # A conversion would turn pure black into four inks.
        requirements.cannot_hold("CMYK profiles", "the inks are printed as they are given")
        return None
    from dvipdf.graphics.calibrated import calibrated_space

    try:
        if id(definition) not in requirements.calibrations:
            requirements.calibrations[id(definition)] = (definition, calibrated_space(definition))
        return requirements.calibrations[id(definition)][1]
    except ContentError:
        requirements.cannot_hold(_DAMAGED, "they are painted in the printer's own gray or RGB")
        return None


def color_space(definition: Value, requirements: Requirements, depth: int = 0) -> Value:
    """The PostScript space that takes the same values. Raises Unprintable."""
    definition = followed(definition)
    parts = items_of(definition) or [definition]
    family = parts[0]
    if depth > _DEEPEST or not isinstance(family, str):
        raise Unprintable(_ODD_SPACE)
    if family in _DEVICE_NAMES.values():
        return family
    if family in _CALIBRATED and len(parts) > 1:
        calibrated = calibration(definition, requirements)
        if calibrated is not None:
            from dvipdf.devices.postscript.calibrated import cie_based

            space = cie_based(calibrated)
            if items_of(space)[0] == "CIEBasedDEF":
                requirements.need_level_3()
            return space
        if (count := _CALIBRATED[family] or entries_of(parts[1]).get("N")) in (1, 3, 4):
            return _DEVICE_NAMES[count]
    if family == "Indexed" and len(parts) > 3:
        base, table = palette(parts, requirements, depth)
        return [family, base, parts[2], Code(hexadecimal(table))]
    if family in ("Separation", "DeviceN") and len(parts) > 3:
        if family == "DeviceN":
            requirements.need_level_3()
        return [family, parts[1], color_space(parts[2], requirements, depth + 1), Code(procedure(parts[3]))]
    raise Unprintable(_ODD_SPACE)


def palette(indexed: list[Value], requirements: Requirements, depth: int = 0) -> tuple[Value, bytes]:
    """The base and the table of an Indexed space. Calibrated colours in the table are converted."""
    table = stream_bytes(indexed[3])
    calibrated = calibration(indexed[1], requirements)
    if calibrated is None:
        return color_space(indexed[1], requirements, depth + 1), table
    import PIL.Image

    count = len(calibrated.mode)
    colors = PIL.Image.frombytes(calibrated.mode, (256, 1), table.ljust(256 * count, b"\0"))
    return _DEVICE_NAMES[count], calibrated.convert(colors).tobytes()[: len(table)]


def shading(definition: Value, requirements: Requirements) -> bytes:
    """Code that pushes a shading dictionary. Raises Unprintable."""
    entries = _with_data(definition)
    entries["ColorSpace"] = color_space(entries.get("ColorSpace"), requirements)
    if "Function" in entries:
        entries["Function"] = _function(entries["Function"], requirements, [_MOST_FUNCTIONS], 0)
    return serialize(entries)


def _function(function: Value, requirements: Requirements, allowance: list[int], depth: int) -> Value:
    allowance[0] -= 1
    if depth > _DEEPEST or allowance[0] < 0:
        raise Unprintable("shadings of very many functions")
    if several := items_of(function):
        return [_function(each, requirements, allowance, depth + 1) for each in several]
    if entries_of(function).get("FunctionType") == 4:
        own = {key: entry for key, entry in entries_of(function).items() if key not in _STREAM_KEYS}
        requirements.cannot_hold(
            "shadings by calculator functions", "Ghostscript paints them, but a printer may fail"
        )
        return {**own, "Function": Code(procedure(function))}
    entries = _with_data(function)
    if "Functions" in entries:
        entries["Functions"] = _function(entries["Functions"], requirements, allowance, depth)
    return entries


def _with_data(value: Value) -> dict[str, Value]:
    entries = {key: entry for key, entry in entries_of(value).items() if key not in _STREAM_KEYS}
    if isinstance(value, Stream):
        entries["DataSource"] = kept_stream(value)
    return entries
