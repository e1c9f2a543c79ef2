"""The current colour as the program chose it."""

from __future__ import annotations

from typing import TYPE_CHECKING, final

from dvipdf.graphics.color import Color
from dvipdf.postscript.graphics.spaces import DEVICE_SPACES, PostScriptSpace
from dvipdf.postscript.objects import Dict

if TYPE_CHECKING:
    from dvipdf.postscript.graphics.state import Graphics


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
