"""Colours, and what all colour spaces have in common. All but the device's are in spaces.py."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable, Sequence

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Value
from dvipdf.hints import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from dvipdf.graphics.patterns import Pattern


class ColorSpace:
    """A colour space (ISO 32000-1, section 8.6). Its methods raise ContentError.

    `definition` is the space as PDF writes it: the name of its `family`, or an array that begins with it.
    """

    def __init__(self, family: str, definition: Value, components: int) -> None:
        self.family = family
        self.definition = definition
        self.components = components
        self.ranges: list[float] = [0.0, 1.0] * components  # the least and the greatest value of each in turn
        self.inks: list[str] = []  # the names of the colorants, if the space gives them

    @property
    def process(self) -> ColorSpace:
        """The device or CIE-based space that lies beneath any palette, inks or pattern."""
        return self

    @property
    def device(self) -> DeviceSpace:
        """The space in which `device_color` answers."""
        return DEVICE_SPACES[self.process.components]

    def initial_values(self) -> list[float]:
        """The colour that selecting the space sets (8.6.8)."""
        return [0.0, 0.0, 0.0, 1.0] if self is CMYK else [0.0] * self.components

    def process_values(self, values: Sequence[float]) -> Sequence[float]:
        """A colour's components in the `process` space."""
        if len(values) != self.components:
            raise ContentError(f"a colour has {len(values)} components where its space has {self.components}")
        return values

    def device_color(self, values: Sequence[float], rough: bool = False) -> Color:
        """A colour as gray, sRGB or CMYK.

        A `rough` one is cheap: it ignores gammas and profiles, and shows inks as gray unless their tint
        transform is an exponential function.
        """
        return device_color(self.process_values(values))

    def color(self, values: Sequence[float]) -> Color:
        """A colour of this space, with a rough alternate."""
        ColorSpace.process_values(self, values)  # checks their number
        return Color(self, tuple(values), None, self.device_color(values, True))

    def rebuilt(self, change: Callable[[ColorSpace], ColorSpace]) -> ColorSpace:
        """The result of applying `change` to each space within this one, and lastly to this one."""
        return change(self)


class DeviceSpace(ColorSpace):
    """Gray, RGB or CMYK. There is one instance of each.

    `mode` is Pillow's name for it, and `operator` sets a fill colour of it in a content stream.
    """

    def __init__(self, family: str, mode: str, operator: bytes) -> None:
        super().__init__(family, family, len(mode))
        self.mode = mode
        self.operator = operator

    def color(self, values: Sequence[float]) -> Color:
        return self.device_color(values)


GRAY: Final = DeviceSpace("DeviceGray", "L", b"g")
RGB: Final = DeviceSpace("DeviceRGB", "RGB", b"rg")
CMYK: Final = DeviceSpace("DeviceCMYK", "CMYK", b"k")
DEVICE_SPACES: Final = {1: GRAY, 3: RGB, 4: CMYK}  # by the number of components, or of letters in the mode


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

    def under(self, pattern: Pattern | None) -> Color:
        """An uncoloured pattern in this colour."""
        return Color(self.space, self.values, pattern, self.alternate)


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


def device_color(values: Sequence[float]) -> Color:
    """The gray, RGB or CMYK colour that has these one, three or four components."""
    if len(values) == 1:
        return gray(values[0])
    if len(values) == 3:
        return rgb(values[0], values[1], values[2])
    return cmyk(values[0], values[1], values[2], values[3])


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
