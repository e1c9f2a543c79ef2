"""Colours, in the spaces that PostScript and PDF share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from dvipdf.formats.pdf.objects import Value

if TYPE_CHECKING:
    from dvipdf.graphics.patterns import Pattern


class ColorSpace:
    """A colour space (ISO 32000-1, section 8.6).

    `definition` is the space as PDF writes it: a name, or an array such as Separation or Indexed.
    """

    __slots__ = ("components", "definition")

    def __init__(self, definition: Value, components: int) -> None:
        self.definition = definition
        self.components = components


GRAY: Final = ColorSpace("DeviceGray", 1)
RGB: Final = ColorSpace("DeviceRGB", 3)
CMYK: Final = ColorSpace("DeviceCMYK", 4)


class Color:
    """A colour, which is never changed once it is made.

    With a `pattern`, `values` are the colour of an uncoloured pattern, and are empty for any other.
    `alternate` is the nearest gray, RGB or CMYK colour, for devices that know no other space.
    """

    __slots__ = ("alternate", "pattern", "space", "values")

    def __init__(
        self,
        space: ColorSpace,
        values: tuple[float, ...],
        pattern: Pattern | None = None,
        alternate: Color | None = None,
    ) -> None:
        self.space = space
        self.values = values
        self.pattern = pattern
        self.alternate = alternate


def same_color(first: Color, second: Color) -> bool:
    return first is second or (
        first.space is second.space and first.pattern is second.pattern and first.values == second.values
    )


def _unit(value: float) -> float:
    return 0.0 if value < 0.0 else 1.0 if value > 1.0 else value


def gray(level: float) -> Color:
    return Color(GRAY, (_unit(level),))


def rgb(red: float, green: float, blue: float) -> Color:
    return Color(RGB, (_unit(red), _unit(green), _unit(blue)))


def cmyk(cyan: float, magenta: float, yellow: float, black: float) -> Color:
    return Color(CMYK, (_unit(cyan), _unit(magenta), _unit(yellow), _unit(black)))


def hsb(hue: float, saturation: float, brightness: float) -> Color:
    import colorsys

    return rgb(*colorsys.hsv_to_rgb(_unit(hue), _unit(saturation), _unit(brightness)))


def to_rgb(color: Color) -> tuple[float, float, float]:
    """The colour as RGB, converted as in the PostScript Language Reference, 3rd ed., section 7.2."""
    values = color.values
    if color.space is RGB and values:
        return (values[0], values[1], values[2])
    if color.space is GRAY and values:
        return (values[0], values[0], values[0])
    if color.space is CMYK and values:
        white = 1.0 - values[3]
        return (_unit(white - values[0]), _unit(white - values[1]), _unit(white - values[2]))
    return (0.0, 0.0, 0.0) if color.alternate is None else to_rgb(color.alternate)


BLACK: Final = gray(0.0)
