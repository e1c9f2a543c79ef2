"""Translates colour spaces, colours and shadings from PDF values into PostScript code."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from dvipdf.devices.postscript.functions import procedure
from dvipdf.devices.postscript.requirements import Requirements
from dvipdf.devices.postscript.syntax import Unprintable, array, hexadecimal
from dvipdf.devices.postscript.values import Code, kept_stream, serialize
from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Stream, Value
from dvipdf.formats.pdf.values import entries_of, items_of
from dvipdf.graphics.color import BLACK, Color, ColorSpace
from dvipdf.graphics.color.spaces import CalibratedSpace, IndexedSpace, InkSpace, read_space
from dvipdf.graphics.images.pixels import palette_pixels

if TYPE_CHECKING:
    from dvipdf.graphics.color.management import Calibration

_STREAM_KEYS: Final = ("Filter", "DecodeParms", "Length")
_DEEPEST: Final = 8  # functions within functions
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
    space, calibrated = color.space, calibration(color.space, requirements)
    if calibrated is not None:
        space, values = space.device, calibrated.color(values)
    return b"%s setcolorspace\n%s aload pop" % (serialize(color_space(space, requirements)), array(values))


def calibration(space: ColorSpace | None, requirements: Requirements) -> Calibration | None:
    """The converter for the values of a calibrated space, or None if they need no conversion."""
    if not isinstance(space, CalibratedSpace):
        return None
    if space.components == 4:
        # A conversion would turn pure black into four inks.
        requirements.cannot_hold("CMYK profiles", "the inks are printed as they are given")
    try:
        return space.calibration()
    except ContentError:
        requirements.cannot_hold(_DAMAGED, "they are painted in the printer's own gray or RGB")
        return None


def color_space(space: ColorSpace, requirements: Requirements) -> Value:
    """The PostScript space that takes the same values. Raises Unprintable."""
    if isinstance(space, IndexedSpace):
        base, table = palette(space, requirements)
        highest = min(max(space.highest, 0), 255)
        size = (highest + 1) * space.base.components  # PDF's readers forgive another length, but no printer
        return ["Indexed", base, highest, Code(hexadecimal(table[:size].ljust(size, b"\0")))]
    if isinstance(space, InkSpace):
        if space.family == "DeviceN":
            requirements.need_level_3()
        base = color_space(space.base, requirements)
        return [space.family, space.names, base, Code(procedure(space.tint_transform))]
    if space.family == "Pattern":
        raise Unprintable(_ODD_SPACE)
    if (calibrated := calibration(space, requirements)) is None:
        return space.device.definition
    from dvipdf.devices.postscript.calibrated import cie_based

    return cie_based(calibrated, requirements)


def palette(space: IndexedSpace, requirements: Requirements) -> tuple[Value, bytes]:
    """The base and the table of an Indexed space. Calibrated colours in the table are converted."""
    try:
        table = space.table
    except ContentError:
        raise Unprintable("damaged colour tables") from None
    if (calibrated := calibration(space.base, requirements)) is None:
        return color_space(space.base, requirements), table
    colors = palette_pixels(space.base, table)
    return space.device.definition, calibrated.convert(colors.picture(colors.samples)).tobytes()[: len(table)]


def shading(definition: Value, requirements: Requirements) -> bytes:
    """Code that pushes a shading dictionary. Raises Unprintable."""
    entries = _with_data(definition)
    try:
        entries["ColorSpace"] = color_space(read_space(entries.get("ColorSpace")), requirements)
    except ContentError:
        raise Unprintable(_ODD_SPACE) from None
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
