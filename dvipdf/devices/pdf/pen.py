"""The graphics state that a content stream has reached, and the operators that change it."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.devices.pdf.resource_names import ResourceUse
from dvipdf.formats.pdf.syntax import number
from dvipdf.graphics.color import BLACK, CMYK, GRAY, RGB, Color, ColorSpace, same_color
from dvipdf.graphics.state import GraphicsState, PrintParameters, SoftMask
from dvipdf.hints import Final, final

_UNKNOWN: Final = Color(GRAY, ())


@final
class Pen:
    """The state that a content stream is in. Each setter writes operators only if the value differs.

    A form inherits its colours and line style from wherever it is used, so in a form they start unknown.
    """

    def __init__(self, parts: list[bytes], use: ResourceUse, is_page: bool) -> None:
        self._parts = parts
        self._use = use
        self.font = b""
        self._fill = self._stroke = BLACK if is_page else _UNKNOWN
        self._width = 1.0 if is_page else -1.0
        self._cap = self._join = 0 if is_page else -1
        self._miter = 10.0 if is_page else -1.0
        self._dash = b"[]0 d " if is_page else b""
        self._text_mode = 0 if is_page else -1
        self._fill_alpha = self._stroke_alpha = 1.0
        self._blend_mode = "Normal"
        self._print_parameters: PrintParameters = ()
        self._soft_mask: SoftMask | None = None
        self._checked_space: ColorSpace = GRAY  # the device space that the standard's rules saw last

    def copy(self) -> Pen:
        twin = Pen(self._parts, self._use, True)
        twin.font, twin._fill, twin._stroke = self.font, self._fill, self._stroke
        twin._width, twin._cap, twin._join = self._width, self._cap, self._join
        twin._miter, twin._dash, twin._text_mode = self._miter, self._dash, self._text_mode
        twin._fill_alpha, twin._stroke_alpha = self._fill_alpha, self._stroke_alpha
        twin._blend_mode, twin._print_parameters = self._blend_mode, self._print_parameters
        twin._soft_mask = self._soft_mask
        return twin

    def set_fill(self, color: Color) -> None:
        if color is not self._fill:
            if not same_color(color, self._fill):
                self._parts.append(self._color_operators(color, False))
            self._fill = color

    def set_stroke(self, color: Color) -> None:
        if color is not self._stroke:
            if not same_color(color, self._stroke):
                self._parts.append(self._color_operators(color, True))
            self._stroke = color

    def set_text_mode(self, mode: int) -> None:
        if mode != self._text_mode:
            self._parts.append(b"%d Tr " % mode)
            self._text_mode = mode

    def set_line(self, state: GraphicsState, scale: float) -> None:
        """Set the line style. `scale` is the length of a unit of user space in the content stream."""
        parts = self._parts
        width = abs(state.line_width) * scale
        if abs(width - self._width) > width * 1e-4:
            parts.append(self._use.resources.line_width_operator(width))
            self._width = width
        if state.line_cap != self._cap:
            parts.append(b"%d J " % state.line_cap)
            self._cap = state.line_cap
        if state.line_join != self._join:
            parts.append(b"%d j " % state.line_join)
            self._join = state.line_join
        if state.miter_limit != self._miter:
            parts.append(number(max(state.miter_limit, 1.0)) + b" M ")
            self._miter = state.miter_limit
        dash = b"[]0 d "
        if state.dash and max(state.dash) > 0.0:
            lengths = b" ".join([number(abs(length) * scale) for length in state.dash])
            offset = state.dash_offset
            if offset < 0.0:
                offset %= 2.0 * sum([abs(length) for length in state.dash])
            dash = b"[%s]%s d " % (lengths, number(offset * scale))
        if dash != self._dash:
            parts.append(dash)
            self._dash = dash

    def set_compositing(self, state: GraphicsState) -> None:
        """Set what needs a graphics state dictionary: alpha, blend mode, print parameters and soft mask."""
        if (
            state.fill_alpha != self._fill_alpha
            or state.stroke_alpha != self._stroke_alpha
            or state.blend_mode != self._blend_mode
        ):
            self._fill_alpha, self._stroke_alpha = state.fill_alpha, state.stroke_alpha
            self._blend_mode = state.blend_mode
            self._parts.append(self._use.compositing(state) + b" gs ")
        if state.print_parameters != self._print_parameters:
            self._parts.append(
                self._use.print_change(self._print_parameters, state.print_parameters) + b" gs "
            )
            self._print_parameters = state.print_parameters
        if state.soft_mask is not self._soft_mask:
            self._soft_mask = state.soft_mask
            self._parts.append(self._use.soft_mask(state.soft_mask) + b" gs ")

    def _color_operators(self, color: Color, stroking: bool) -> bytes:
        values, space = self._use.resources.color_operands(color.values), color.space
        rules = self._use.resources.rules
        is_device = color.pattern is None and (space is GRAY or space is RGB or space is CMYK)
        if is_device:
            if rules is not None and space is not GRAY and space is not self._checked_space:
                rules.colors.check(space)
                self._checked_space = space
            operator = b"g " if space is GRAY else b"rg " if space is RGB else b"k "
            return values + (operator.upper() if stroking else operator)
        if color.pattern is None:
            space_name = self._use.color_space(space, False)
        else:
            space_name = self._use.color_space(space, True) if values else b"/Pattern"
            values += self._use.pattern(color.pattern) + b" "
        return (b"%s CS %sSCN " if stroking else b"%s cs %sscn ") % (space_name, values)
