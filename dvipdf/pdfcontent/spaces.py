"""PDF's colour spaces (ISO 32000-1, section 8.6) as the spaces and colours of the graphics state."""

from __future__ import annotations

from typing import Final

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.color import CMYK, GRAY, RGB, Color, ColorSpace
from dvipdf.graphics.color_spaces import INK_FAMILIES, component_count, device_conversion
from dvipdf.pdfcontent.program import device_color

# A coloured pattern brings its own colours, so the space beneath it does not matter.
DEVICE_SPACES: Final = {"DeviceGray": GRAY, "DeviceRGB": RGB, "DeviceCMYK": CMYK, "Pattern": GRAY}


def color_space(definition: Value) -> ColorSpace:
    """The space for a `definition` that holds no references. A Pattern space gives its underlying space."""
    if isinstance(definition, list) and len(definition) == 1:
        definition = definition[0]
    if isinstance(definition, str) and definition in DEVICE_SPACES:
        return DEVICE_SPACES[definition]
    if isinstance(definition, list) and definition[:1] == ["Pattern"]:
        return color_space(definition[1])
    return ColorSpace(definition, component_count(definition))


def initial_color(space: ColorSpace) -> Color:
    """The colour that selecting a space sets (8.6.8)."""
    if space is CMYK:
        return device_color([0.0, 0.0, 0.0, 1.0])
    is_tinted = isinstance(space.definition, list) and space.definition[0] in INK_FAMILIES
    return color_in(space, [1.0 if is_tinted else 0.0] * space.components)


def color_in(space: ColorSpace, values: list[float]) -> Color:
    """A colour of `space`, with a rough alternate for devices that know only gray, RGB and CMYK."""
    if len(values) != space.components:
        raise ContentError(f"a colour has {len(values)} components where its space has {space.components}")
    if not isinstance(space.definition, list):
        return device_color(values)
    return Color(space, tuple(values), None, device_conversion(space.definition, rough=True)(values))
