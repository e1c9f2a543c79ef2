"""The current colour as the program chose it, and the device spaces that it may be in."""

from __future__ import annotations

from dvipdf.graphics.color import CMYK, GRAY, RGB, Color, ColorSpace
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.matrix import IDENTITY
from dvipdf.graphics.patterns import Pattern, TilingPattern
from dvipdf.hints import Final, final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.graphics.entries import clamp
from dvipdf.postscript.graphics.state import Graphics
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, Dict


class PostScriptSpace:
    """A device colour space, and the base class of the others.

    `device` is the space that its colours reduce to.
    """

    def __init__(self, family: str, components: int, device: ColorSpace, source: Array | None = None) -> None:
        self.family = family
        self.components = components
        self.device = device
        self.source = source  # what currentcolorspace gives
        self.ranges = [0.0, 1.0] * components

    def limit(self, values: list[float]) -> list[float]:
        ranges = self.ranges
        return [clamp(value, ranges[2 * at], ranges[2 * at + 1]) for at, value in enumerate(values)]

    def initial(self) -> list[float]:
        return self.limit(self.device.initial_values())

    def color(self, vm: Interpreter, values: list[float]) -> Color:
        """The colour for `values`, which must already be within the space's ranges."""
        return Color(self.device, tuple(values))

    def output(self, vm: Interpreter) -> ColorSpace:
        """The PDF space for images and shadings. Unless it is indexed, its components run from 0 to 1."""
        return self.device

    def device_color(self, vm: Interpreter, values: list[float]) -> Color:
        color = self.color(vm, self.limit(values))
        return color.alternate or color


class PostScriptPatterns(PostScriptSpace):
    """A Pattern space. `base` is the space in which uncoloured patterns are given their colour."""

    def __init__(self, source: Array | None, base: PostScriptSpace | None) -> None:
        super().__init__("Pattern", 0, GRAY, source)
        self.base = base

    def output(self, vm: Interpreter) -> ColorSpace:
        raise PostScriptError("rangecheck", "samples cannot be patterns")


DEVICE_SPACES: Final = {
    space.family: PostScriptSpace(space.family, space.components, space) for space in (GRAY, RGB, CMYK)
}


@final
class Selection:
    """A colour in the program's own space.

    `plain` is before the transfer functions, and `shown` is after them.
    """

    __slots__ = ("pattern", "plain", "shown", "space", "values")

    def __init__(
        self, space: PostScriptSpace, values: list[float], plain: Color, pattern: Dict | None = None
    ) -> None:
        self.space = space
        self.values = values
        self.pattern = pattern
        self.plain = plain
        self.shown = plain


def blank_pattern() -> Pattern:
    return TilingPattern(Drawing((0.0, 0.0, 72.0, 72.0)), (72.0, 72.0), IDENTITY)


def no_pattern(space: PostScriptPatterns) -> Selection:
    """The initial colour of a Pattern space, which paints nothing."""
    return Selection(space, [], Color(GRAY, (), blank_pattern()))


def select(graphics: Graphics, selection: Selection) -> None:
    if graphics.transfer is not None:
        selection.shown = graphics.transfer.color(selection.plain)
    graphics.selection = selection
    graphics.surface.state.set_color(selection.shown)


def current_selection(graphics: Graphics) -> Selection:
    """The current colour.

    If a colour special has changed the Surface since setcolor, it is that special's.
    """
    selection, color = graphics.selection, graphics.surface.state.fill
    if selection is not None and selection.shown is color:
        return selection
    for candidate in (color, color.alternate):
        if (
            candidate is not None
            and candidate.values
            and (space := DEVICE_SPACES.get(candidate.space.family))
        ):
            return Selection(space, list(candidate.values), color)
    return Selection(DEVICE_SPACES["DeviceGray"], [0.0], color)
