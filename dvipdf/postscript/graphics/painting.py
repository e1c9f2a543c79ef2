"""Operators that fill and stroke (PLRM 4.5)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.graphics.matrix import Matrix, multiply
from dvipdf.graphics.path import MOVE, Path
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final
from dvipdf.postscript.binary_tokens import number_string
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.graphics.current_path import CurrentPath
from dvipdf.postscript.graphics.matrices import to_matrix
from dvipdf.postscript.graphics.paths import charge_for
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, OperatorTable, String

OPERATORS: Final = OperatorTable()


def _take_path(vm: Interpreter) -> Path:
    """The current path, without the move that the driver or `show` may have left at its end."""
    path = vm.graphics.path.take()
    if path.steps and path.steps[-1] == MOVE:
        path.steps.pop()
        del path.points[-2:]
    charge_for(vm, path)
    return path


def fill(vm: Interpreter, path: Path, even_odd: bool) -> None:
    if path.steps:
        surface = vm.graphics.surface
        surface.painter.fill(path, even_odd, surface.state)


def state_with_pen(vm: Interpreter, pen: Matrix | None) -> GraphicsState:
    """The state to stroke in. The matrix `pen` affects the line's width and dashes, but not the path."""
    state = vm.graphics.surface.state
    if pen is not None:
        state = state.copy()
        state.ctm = multiply(pen, state.ctm)
    return state


def stroke(vm: Interpreter, path: Path, pen: Matrix | None) -> None:
    """Stroke a path in page space."""
    if path.steps:
        vm.graphics.surface.painter.stroke(path, state_with_pen(vm, pen))


def peek_pen(vm: Interpreter) -> Matrix | None:
    """The matrix that may follow the operands of rectstroke and ustroke."""
    top = vm.peek()
    if type(top) is Array and top.length == 6 and all(type(item) in (int, float) for item in top.values()):
        return to_matrix(top)
    return None


def to_numbers(value: object) -> list[float]:
    """The numbers in an array or in an encoded number string."""
    if type(value) is String:
        return number_string(value)
    if type(value) is Array:
        return value.numbers()
    raise PostScriptError("typecheck")


def pop_rectangles(vm: Interpreter, above: int = 0) -> Path:
    """Take x y width height, or an array or string of such, and the `above` operands on top of them."""
    top = vm.peek(above)
    if type(top) is Array or type(top) is String:
        numbers = to_numbers(top)
        if len(numbers) % 4:
            raise PostScriptError("typecheck", "a rectangle has four numbers")
        vm.drop(above + 1)
    else:
        numbers = [vm.peek_number(above + depth) for depth in (3, 2, 1, 0)]
        vm.drop(above + 4)
    a, b, c, d, e, f = vm.graphics.surface.state.ctm
    path = CurrentPath(vm.limits.path_points)
    for at in range(0, len(numbers), 4):
        x, y, width, height = numbers[at : at + 4]
        # All run anticlockwise, so that overlapping ones add up.
        left, bottom = min(x, x + width), min(y, y + height)
        right, top_side = max(x, x + width), max(y, y + height)
        path.move_to(a * left + c * bottom + e, b * left + d * bottom + f)
        path.line_to(a * right + c * bottom + e, b * right + d * bottom + f)
        path.line_to(a * right + c * top_side + e, b * right + d * top_side + f)
        path.line_to(a * left + c * top_side + e, b * left + d * top_side + f)
        path.close()
    charge_for(vm, path.shape)
    return path.shape


@OPERATORS.define("fill")
def op_fill(vm: Interpreter) -> None:
    fill(vm, _take_path(vm), False)


@OPERATORS.define("eofill")
def op_eofill(vm: Interpreter) -> None:
    fill(vm, _take_path(vm), True)


@OPERATORS.define("stroke")
def op_stroke(vm: Interpreter) -> None:
    stroke(vm, _take_path(vm), None)


@OPERATORS.define("rectfill")
def op_rectfill(vm: Interpreter) -> None:
    """x y width height -> | numbers ->"""
    fill(vm, pop_rectangles(vm), False)


@OPERATORS.define("rectstroke")
def op_rectstroke(vm: Interpreter) -> None:
    """x y width height [matrix] -> | numbers [matrix] ->"""
    pen = peek_pen(vm)
    stroke(vm, pop_rectangles(vm, 0 if pen is None else 1), pen)
