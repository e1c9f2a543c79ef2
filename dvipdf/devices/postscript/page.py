"""The body of a page: one program, in which DVI text, the specials' code and graphics take turns."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.devices.postscript.fonts.encoded import ShownFont
from dvipdf.devices.postscript.shared_objects import SharedObjects
from dvipdf.devices.postscript.syntax import array, device_color
from dvipdf.devices.postscript.text import TextCursor, operation
from dvipdf.fonts.font import Font
from dvipdf.graphics.color import BLACK, Color
from dvipdf.graphics.direction import ACROSS, DIRECTION_NAMES, turned_matrix
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.matrix import IDENTITY, Matrix, invert, multiply, scaling
from dvipdf.graphics.passthrough import INHERITED, DviPage
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import TYPE_CHECKING, Final, final

if TYPE_CHECKING:
    from dvipdf.devices.postscript.content import PostScriptPainter

_THINNEST_RULE: Final = 0.01
_MOST_COLORS: Final = 1000  # whose code is kept


def _is_plain(state: GraphicsState) -> bool:
    """Whether a state has no clip, transparency or print parameters, so that only its colour must be set."""
    return (
        state.clip is None
        and state.fill_alpha == 1.0
        and state.blend_mode == "Normal"
        and state.soft_mask is None
        and not state.print_parameters
    )


@final
class PageBody:
    """The writer of one page's body.

    It implements `PostScriptPage`, which describes the methods that take code.

    User space is dvips's, or whatever the specials' code has made of it. Text and rules in a plain state are
    written directly in that space. Everything else goes to a `PostScriptPainter` between gsave and grestore.
    That is placed relative to the same space, so it turns with the text when code rotates the page.

    In vertical text, user space is turned to the writing direction, as it is in dvips's output.
    """

    def __init__(self, parts: list[bytes], file: SharedObjects, page: DviPage, whole_pixels: bool) -> None:
        self.file = file
        self._parts = parts
        self._page_matrix = page.matrix
        self._text_matrix = multiply(scaling(page.unit, page.unit), page.matrix)
        self._direction = ACROSS
        self._across_matrix = self._text_matrix
        self._unit = page.unit
        self._whole_pixels = whole_pixels
        self._cursor = TextCursor(parts, page.unit)
        self._shown: dict[Font, ShownFont] = {}
        self._color = BLACK
        self._content: PostScriptPainter | None = None
        self._has_ended = False

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        shown = self._shown.get(run.font)
        if shown is None:
            shown = self._shown[run.font] = self.file.encodings.sized(
                run.font, self._unit, self._whole_pixels
            )
        if shown.is_ordinary and state.text_mode == 0 and self._enter(matrix, state):
            self._cursor.show(run, shown)
        else:
            self.content(state.fill).glyphs(run, matrix, state)

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        if self._enter(matrix, state):
            x, y, width, height = [length * self._unit for length in rule]
            sides = [x, y, max(width, _THINNEST_RULE), -max(height, _THINNEST_RULE)]
            self._parts.append(operation(sides, b".v\n"))
        else:
            self.content(state.fill).rule(rule, matrix, state)

    def content(self, color: Color | None = None) -> PostScriptPainter:
        """The painter for all but plain text and rules. `color` is the colour that it is about to use."""
        if color is INHERITED and self._content is not None and self._content.pen.color is not INHERITED:
            self._leave_content()
        if self._content is None:
            import dvipdf.devices.postscript.content as content

            to_page_space = invert(turned_matrix(self._page_matrix, self._direction)) or IDENTITY
            self._parts.append(b"gsave %s concat newpath\n" % array(to_page_space))
            self._content = content.PostScriptPainter(self._parts.append, self.file, self._color, True, 3)
        return self._content

    def turn(self, direction: int) -> None:
        if direction != self._direction:
            self._leave_content()
            self._parts.append(b"%d rotate\n" % (90 * (direction - self._direction)))
            self._text_matrix = turned_matrix(self._text_matrix, direction - self._direction)
            self._direction = direction
            self._cursor.forget()

    def fragment(self, code: bytes, state: GraphicsState, place: tuple[int, int] | None) -> None:
        self._cursor.forget()
        if place is not None:
            self.move(place[0], place[1])
        self.inline(code, state)

    def special(
        self, code: bytes, state: GraphicsState, direction: int, place: tuple[int, int] | None, returns: bool
    ) -> None:
        self.turn(direction)
        self.fragment(self.file.include_code(code), state, place)
        if returns and place is not None:
            self._cursor.forget()
            self._cursor.move(place[0], place[1])

    def inline(self, code: bytes, state: GraphicsState) -> None:
        self._leave_content()
        self._set_color(state.fill)
        self._parts.append(code)
        self._color = state.fill = state.stroke = INHERITED

    def move(self, h: int, v: int) -> None:
        self._leave_content()
        self._cursor.move(h, v)

    def enclosed(self, code: bytes, state: GraphicsState, h: int, v: int) -> None:
        if state.ctm == self._page_matrix and _is_plain(state):
            self.move(h, v)
            self._parts.append(code)
        elif invert(state.ctm) is not None:
            content = self.content()
            content.prepare(state, None)
            move = operation([h * self._unit, v * self._unit], b".m\n")
            content.within(turned_matrix(state.ctm, self._direction), move + code)

    def end(self) -> None:
        self._leave_content()
        self.turn(ACROSS)
        if not self._has_ended:
            self._has_ended = True
            self._parts.append(b"TeXDict /.end-body get exec\n")
            self._cursor.forget()
            self._color = BLACK

    def _enter(self, matrix: Matrix, state: GraphicsState) -> bool:
        """Get ready to write text or a rule directly in user space.

        Return False if `matrix` or `state` does not allow that.
        """
        if not _is_plain(state) or state.fill.pattern is not None:
            return False
        if matrix != self._text_matrix:
            directions = [
                each for each in DIRECTION_NAMES if turned_matrix(self._across_matrix, each) == matrix
            ]
            if not directions:
                return False
            self.turn(directions[0])
        if self._content is not None:
            self._leave_content()
        if state.fill is not self._color:
            self._set_color(state.fill)
        return True

    def _set_color(self, color: Color) -> None:
        if color is self._color or color.pattern is not None:
            return
        code = self.file.color_codes.get(color) or device_color(color)
        if code is None:
            from dvipdf.devices.postscript.colors import set_color

            code = set_color(color, self.file.requirements)
        if len(self.file.color_codes) < _MOST_COLORS:
            self.file.color_codes[color] = code
        self._parts.append(code)
        self._color = color

    def _leave_content(self) -> None:
        if self._content is not None:
            self._content.finish()
            self._content = None
            self._parts.append(b"grestore\n")
