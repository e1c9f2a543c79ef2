"""The one graphics state that DVI text and every dialect of special paint in."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Container

from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.graphics.color import BLACK, Color, same_color
from dvipdf.graphics.matrix import IDENTITY, Matrix
from dvipdf.graphics.path import Path
from dvipdf.hints import TYPE_CHECKING, Final, TypeAlias, TypeVar, final

if TYPE_CHECKING:
    from dvipdf.graphics.device import Painter

# The entries of a PDF graphics state dictionary that instruct a printer, such as OP, RI and TR (ISO 32000-1,
# table 58), sorted by key. One that is absent has its initial value, or in a form the value of its user.
# Arrays and dictionaries are wrapped in Shared, so the whole can be hashed.
PrintParameters: TypeAlias = "tuple[tuple[str, Value], ...]"
_Pen = TypeVar("_Pen")

INVISIBLE_TEXT: Final = 3  # the text mode that neither fills nor strokes


class Clip:
    """A clipping region: the inside of `path`, in page space, within the `outer` clip. It never changes."""

    __slots__ = ("even_odd", "outer", "path")

    def __init__(self, path: Path, even_odd: bool, outer: Clip | None) -> None:
        self.path = path
        self.even_odd = even_odd
        self.outer = outer


def unknown_clips(clip: Clip | None, known: Container[object]) -> list[Clip]:
    """The links of a chain of clips that lie within its innermost `known` one, outermost first."""
    unknown: list[Clip] = []
    while clip is not None and clip not in known:
        unknown.append(clip)
        clip = clip.outer
    unknown.reverse()
    return unknown


def change_clip(saved: dict[Clip, _Pen], old: Clip | None, new: Clip | None) -> tuple[list[_Pen], list[Clip]]:
    """The way from one clip to another, for a writer that can undo a clip only by restoring its state.

    `saved` has each clip in force, outermost first, with the pen outside it. Those that must be left are
    removed. The result is their pens, innermost first, and the clips to enter, outermost first.
    """
    restored: list[_Pen] = []
    missing = unknown_clips(new, saved)
    kept = missing[0].outer if missing else new
    while old is not kept:
        left, pen = saved.popitem()
        restored.append(pen)
        old = left.outer
    return restored, missing


class SoftMask:
    """A soft mask (ISO 32000-1, section 11.6.5.2), placed on the page by `matrix`.

    `definition` is PDF's soft-mask dictionary, except that its G may be a Drawing.
    """

    __slots__ = ("definition", "matrix")

    def __init__(self, definition: Dictionary, matrix: Matrix) -> None:
        self.definition = definition
        self.matrix = matrix


class GraphicsState:
    """The parameters that painting depends on (ISO 32000-1, section 8.4).

    `ctm` maps user space to page space, which is in big points from the sheet's lower left corner, with y up.
    """

    def __init__(self) -> None:
        self.ctm: Matrix = IDENTITY
        self.clip: Clip | None = None
        self.fill: Color = BLACK
        self.stroke: Color = BLACK
        self.line_width = 1.0
        self.line_cap = 0
        self.line_join = 0
        self.miter_limit = 10.0
        self.dash: tuple[float, ...] = ()
        self.dash_offset = 0.0
        self.fill_alpha = 1.0
        self.stroke_alpha = 1.0
        self.blend_mode = "Normal"
        self.soft_mask: SoftMask | None = None
        self.print_parameters: PrintParameters = ()
        self.text_mode = 0  # as PDF's Tr: 0 fill, 1 stroke, 2 both, 3 neither

    def set_color(self, color: Color) -> None:
        self.fill = color
        self.stroke = color

    def print_parameter(self, key: str) -> Value:
        """The value of one print parameter, or None if it was never set."""
        for name, value in self.print_parameters:
            if name == key:
                return value
        return None

    def set_print_parameter(self, key: str, value: Value) -> None:
        """Set one print parameter, or remove it if `value` is None."""
        entries = dict(self.print_parameters)
        entries[key] = value
        self.print_parameters = tuple(
            [(name, entries[name]) for name in sorted(entries) if entries[name] is not None]
        )

    @property
    def fill_overprint(self) -> bool:
        return self.print_parameter("op") is True

    @fill_overprint.setter
    def fill_overprint(self, value: bool) -> None:
        self.set_print_parameter("op", value)

    @property
    def stroke_overprint(self) -> bool:
        return self.print_parameter("OP") is True

    @stroke_overprint.setter
    def stroke_overprint(self, value: bool) -> None:
        self.set_print_parameter("OP", value)

    @property
    def overprint(self) -> bool:
        """Whether fills or strokes overprint. Setting it is PostScript's `setoverprint`, which sets both."""
        return self.fill_overprint or self.stroke_overprint

    @overprint.setter
    def overprint(self, value: bool) -> None:
        self.fill_overprint = value
        self.stroke_overprint = value
        if value and self.print_parameter("OPM") is None:
            self.overprint_mode = 1  # distillers use this mode by default

    @property
    def overprint_mode(self) -> int:
        """In mode 1, a CMYK component of zero leaves the ink beneath it. In mode 0 it erases that ink."""
        return 1 if self.print_parameter("OPM") == 1 else 0

    @overprint_mode.setter
    def overprint_mode(self, value: int) -> None:
        self.set_print_parameter("OPM", value)

    @property
    def rendering_intent(self) -> str:
        intent = self.print_parameter("RI")
        return intent if isinstance(intent, str) else "RelativeColorimetric"

    @rendering_intent.setter
    def rendering_intent(self, value: str) -> None:
        self.set_print_parameter("RI", value)

    def snapshot(self, earlier: GraphicsState | None) -> GraphicsState:
        """A copy that will not be changed. An `earlier` snapshot serves again if nothing differs from it."""
        if (
            earlier is not None
            and earlier.ctm == self.ctm
            and earlier.clip is self.clip
            and same_color(earlier.fill, self.fill)
            and same_color(earlier.stroke, self.stroke)
            and earlier.line_width == self.line_width
            and earlier.line_cap == self.line_cap
            and earlier.line_join == self.line_join
            and earlier.miter_limit == self.miter_limit
            and earlier.dash == self.dash
            and earlier.dash_offset == self.dash_offset
            and earlier.fill_alpha == self.fill_alpha
            and earlier.stroke_alpha == self.stroke_alpha
            and earlier.blend_mode == self.blend_mode
            and earlier.soft_mask is self.soft_mask
            and earlier.print_parameters is self.print_parameters
            and earlier.text_mode == self.text_mode
        ):
            return earlier
        return self.copy()

    def copy(self) -> GraphicsState:
        twin = GraphicsState()
        twin.ctm = self.ctm
        twin.clip = self.clip
        twin.fill = self.fill
        twin.stroke = self.stroke
        twin.line_width = self.line_width
        twin.line_cap = self.line_cap
        twin.line_join = self.line_join
        twin.miter_limit = self.miter_limit
        twin.dash = self.dash
        twin.dash_offset = self.dash_offset
        twin.fill_alpha = self.fill_alpha
        twin.stroke_alpha = self.stroke_alpha
        twin.blend_mode = self.blend_mode
        twin.soft_mask = self.soft_mask
        twin.print_parameters = self.print_parameters
        twin.text_mode = self.text_mode
        return twin


@final
class Surface:
    """The current painter and graphics state.

    Specials replace the painter to record a form, and the state to restore a saved one.
    """

    __slots__ = ("painter", "state")

    def __init__(self, painter: Painter, state: GraphicsState) -> None:
        self.painter = painter
        self.state = state
