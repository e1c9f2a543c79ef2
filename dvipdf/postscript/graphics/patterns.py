"""Tiling and shading patterns (PLRM 4.9)."""

from __future__ import annotations

import math

from dvipdf.graphics.color import BLACK, GRAY, Color
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.matrix import Matrix, invert, multiply, scaling, transform_box
from dvipdf.graphics.patterns import Pattern, Shading, ShadingPattern, TilingPattern
from dvipdf.hints import Final, final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.graphics.entries import Entries
from dvipdf.postscript.graphics.matrices import inverse_of, to_matrix
from dvipdf.postscript.graphics.selection import PostScriptPatterns, Selection, blank_pattern, no_pattern
from dvipdf.postscript.graphics.state import PIXELS_PER_POINT, GraphicsFrame, reset_compositing
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import READ_ONLY, Dict, OperatorTable

OPERATORS: Final = OperatorTable()
_UNDISTORTED: Final = 2  # the other tiling types ask for a spacing of whole pixels
_FEWEST_PIXELS: Final = 3


def _on_whole_pixels(matrix: Matrix, entries: Entries) -> Matrix:
    """Stretch upright cells that touch each other to a whole number of pixels, as a distiller does."""
    a, b, c, d, e, f = matrix
    left, bottom, right, top = entries.box("BBox")
    k = PIXELS_PER_POINT
    across, up = abs(a * entries.number("XStep")) * k, abs(d * entries.number("YStep")) * k
    gap = max(abs(across - abs(a) * (right - left) * k), abs(up - abs(d) * (top - bottom) * k))
    if b != 0.0 or c != 0.0 or gap >= 0.5 or min(across, up) < _FEWEST_PIXELS:
        return matrix
    a, d = a * round(across) / across, d * round(up) / up
    x, y = round((a * left + e) * k) / k, round((d * bottom + f) * k) / k
    return (a, 0.0, 0.0, d, x - a * left, y - d * bottom)


@final
class Instance:
    """A pattern that makepattern has fixed to the page.

    Its cell is drawn at first use, as many are never used.
    """

    def __init__(self, vm: Interpreter, entries: Entries, matrix: Matrix) -> None:
        self.entries = entries
        self._frame = GraphicsFrame(vm.graphics, None, False)
        self._matrix = multiply(multiply(matrix, self._frame.state.ctm), vm.graphics.initial.to_page)
        self._placed: dict[Matrix, Pattern] = {}
        self._shading: Shading | None = None
        self._cell: Drawing | None = None
        self.is_colored = True
        if entries.choice("PatternType", (1, 2)) == 2:
            from dvipdf.postscript.graphics.shadings import to_shading

            self._shading = to_shading(vm, entries.get("Shading"))
            return
        self.is_colored = entries.choice("PaintType", (1, 2)) == 1
        entries.procedure("PaintProc")
        left, bottom, right, top = entries.box("BBox")
        if entries.number("XStep") == 0.0 or entries.number("YStep") == 0.0 or left == right or bottom == top:
            raise PostScriptError("rangecheck", "the cell of a pattern must have an area")
        if entries.integer("TilingType", 1) != _UNDISTORTED:
            self._matrix = _on_whole_pixels(self._matrix, entries)

    def type_name(self) -> str:
        return "structtype"

    def pattern(self, vm: Interpreter) -> Pattern:
        """The pattern, placed in the coordinate space of the page or drawing that is being painted."""
        to_page = vm.graphics.initial.to_page
        if to_page not in self._placed:
            from_page = inverse_of(to_page)
            if invert(self._matrix) is None:
                self._placed[to_page] = blank_pattern()
            elif self._shading is not None:
                self._placed[to_page] = ShadingPattern(self._shading, multiply(self._matrix, from_page))
            else:
                self._placed[to_page] = self._tiling(vm, from_page)
        return self._placed[to_page]

    def _tiling(self, vm: Interpreter, from_page: Matrix) -> Pattern:
        # The cell is drawn at its size on the page, where hairlines and rounding to pixels make sense.
        a, b, c, d, _, _ = self._matrix
        across, up = math.hypot(a, b), math.hypot(c, d)
        to_cell = scaling(across, up)
        to_page = multiply(inverse_of(to_cell), self._matrix)
        if self._cell is None:
            self._cell = self._draw_cell(vm, to_cell, multiply(to_page, from_page))
        step = (abs(self.entries.number("XStep")) * across, abs(self.entries.number("YStep")) * up)
        return TilingPattern(self._cell, step, multiply(to_page, from_page))

    def _draw_cell(self, vm: Interpreter, to_cell: Matrix, to_outer: Matrix) -> Drawing:
        graphics = vm.graphics
        cell = Drawing(transform_box(self.entries.box("BBox"), to_cell))
        cell.colored = self.is_colored
        depth = len(vm.stack)
        token = graphics.begin_recording(cell, to_cell, to_outer)
        try:
            state = graphics.surface.state = self._frame.state.copy()
            state.ctm, state.clip = to_cell, None
            reset_compositing(state)
            if state.fill.pattern is not None:
                state.set_color(BLACK)
            graphics.font, graphics.transfer = self._frame.font, self._frame.transfer
            graphics.selection = self._frame.selection
            vm.push(self.entries.dictionary)
            vm.call(self.entries.get("PaintProc"))
        finally:
            graphics.restore(token)
        del vm.stack[depth:]
        return cell


def pop_pattern(vm: Interpreter, space: PostScriptPatterns) -> Selection:
    if vm.peek() is None:
        vm.drop(1)
        return no_pattern(space)
    dictionary = vm.peek_dict()
    instance = dictionary.entries.get("Implementation")
    if type(instance) is not Instance:
        raise PostScriptError("undefined", "the dictionary did not come from makepattern")
    if instance.is_colored:
        vm.drop(1)
        return Selection(space, [], Color(GRAY, (), instance.pattern(vm)), dictionary)
    if space.base is None:
        raise PostScriptError("rangecheck", "an uncoloured pattern needs a space for its ink")
    count = space.base.components
    values = space.base.limit([vm.peek_number(depth) for depth in range(count, 0, -1)])
    vm.drop(count + 1)
    ink = space.base.color(vm, values)
    if vm.graphics.transfer is not None:
        ink = vm.graphics.transfer.color(ink)
    return Selection(space, values, ink.under(instance.pattern(vm)), dictionary)


@OPERATORS.define("makepattern")
def op_makepattern(vm: Interpreter) -> None:
    """prototype matrix -> pattern"""
    matrix = to_matrix(vm.peek())
    pattern: Dict = vm.new_dict(dict(vm.peek_dict(1).entries))
    pattern.entries["Implementation"] = Instance(vm, Entries(pattern), matrix)
    pattern.access = READ_ONLY
    vm.replace(2, pattern)
