"""Translates colour spaces and colours from PDF values into PostScript code."""

from __future__ import annotations

from dvipdf.devices.postscript.functions import tint_procedure
from dvipdf.devices.postscript.requirements import Requirements
from dvipdf.devices.postscript.syntax import Unprintable, array, hexadecimal
from dvipdf.devices.postscript.values import Code, serialize
from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.color import BLACK, Color, ColorSpace
from dvipdf.graphics.color.spaces import CalibratedSpace, IndexedSpace, InkSpace
from dvipdf.graphics.images.pixels import palette_pixels
from dvipdf.hints import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from dvipdf.graphics.color.management import Calibration

_DAMAGED: Final = "colours whose profile or calibration is damaged"
ODD_SPACE: Final = "malformed colour spaces"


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
        return [space.family, space.names, base, Code(tint_procedure(space))]
    if space.family == "Pattern":
        raise Unprintable(ODD_SPACE)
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
