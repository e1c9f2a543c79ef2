"""Operators on coordinate systems and matrices (PLRM 4.3)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from functools import partial

from dvipdf.graphics.matrix import IDENTITY, Matrix, apply, invert, multiply, rotation
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.graphics.state import PIXELS_PER_POINT, solve
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, OperatorTable, single, to_number

OPERATORS: Final = OperatorTable()
_LARGEST_REAL: Final = 1e38


def to_matrix(value: object) -> Matrix:
    if type(value) is not Array:
        raise PostScriptError("typecheck")
    if value.length != 6:
        raise PostScriptError("rangecheck", "a matrix has six numbers")
    items, at = value.items, value.start
    a, b, c = to_number(items[at]), to_number(items[at + 1]), to_number(items[at + 2])
    return (a, b, c, to_number(items[at + 3]), to_number(items[at + 4]), to_number(items[at + 5]))


def inverse_of(matrix: Matrix) -> Matrix:
    inverse = invert(matrix)
    if inverse is None:
        raise PostScriptError("undefinedresult", "the matrix has no inverse")
    return inverse


def to_device(matrix: Matrix) -> Matrix:
    """Convert a matrix into page space to the one that a program sees, which leads to device pixels."""
    a, b, c, d, e, f = matrix
    k = PIXELS_PER_POINT
    return (a * k, b * k, c * k, d * k, e * k, f * k)


def concat(vm: Interpreter, matrix: Matrix) -> None:
    _set_matrix(vm, multiply(matrix, vm.graphics.surface.state.ctm))


def _set_matrix(vm: Interpreter, matrix: Matrix) -> None:
    a, b, c, d, e, f = matrix
    if not abs(a) + abs(b) + abs(c) + abs(d) + abs(e) + abs(f) < _LARGEST_REAL:
        raise PostScriptError("undefinedresult", "the matrix overflows")
    vm.graphics.surface.state.ctm = matrix


def _give(vm: Interpreter, operands: int, matrix: Matrix) -> None:
    """Store a matrix in the array on top of the stack, and leave that array in place of the operands."""
    target = vm.peek_array()
    if target.length != 6:
        raise PostScriptError("rangecheck", "a matrix has six numbers")
    a, b, c, d, e, f = matrix
    # Adding zero turns -0.0, which would print as such, into 0.0.
    vm.store(target, 0, [a + 0.0, b + 0.0, c + 0.0, d + 0.0, e + 0.0, f + 0.0])
    vm.replace(operands, target)


@OPERATORS.define("matrix")
def op_matrix(vm: Interpreter) -> None:
    """-> matrix"""
    vm.push(vm.new_array([1.0, 0.0, 0.0, 1.0, 0.0, 0.0]))


@OPERATORS.define("initmatrix")
def op_initmatrix(vm: Interpreter) -> None:
    vm.graphics.surface.state.ctm = vm.graphics.initial.matrix


@OPERATORS.define("identmatrix")
def op_identmatrix(vm: Interpreter) -> None:
    """matrix -> matrix"""
    _give(vm, 1, IDENTITY)


@OPERATORS.define("defaultmatrix")
def op_defaultmatrix(vm: Interpreter) -> None:
    """matrix -> matrix"""
    _give(vm, 1, to_device(vm.graphics.initial.default))
    vm.graphics.default_array = vm.peek_array()


@OPERATORS.define("currentmatrix")
def op_currentmatrix(vm: Interpreter) -> None:
    """matrix -> matrix"""
    _give(vm, 1, to_device(vm.graphics.surface.state.ctm))


@OPERATORS.define("setmatrix")
def op_setmatrix(vm: Interpreter) -> None:
    """matrix ->"""
    matrix, initial = to_matrix(vm.peek()), vm.graphics.initial
    if vm.peek() is vm.graphics.default_array and matrix == to_device(initial.default):
        _set_matrix(vm, initial.matrix)  # it means initmatrix, so a figure keeps its place
    else:
        a, b, c, d, e, f = matrix
        k = PIXELS_PER_POINT
        _set_matrix(vm, (a / k, b / k, c / k, d / k, e / k, f / k))
    vm.drop(1)


@OPERATORS.define("translate")
def op_translate(vm: Interpreter) -> None:
    """x y -> | x y matrix -> matrix"""
    if type(vm.peek()) is Array:
        _give(vm, 3, (1.0, 0.0, 0.0, 1.0, vm.peek_number(2), vm.peek_number(1)))
        return
    x, y = vm.pop_point()
    a, b, c, d, e, f = vm.graphics.surface.state.ctm
    _set_matrix(vm, (a, b, c, d, a * x + c * y + e, b * x + d * y + f))


@OPERATORS.define("scale")
def op_scale(vm: Interpreter) -> None:
    """x y -> | x y matrix -> matrix"""
    if type(vm.peek()) is Array:
        _give(vm, 3, (vm.peek_number(2), 0.0, 0.0, vm.peek_number(1), 0.0, 0.0))
        return
    x, y = vm.pop_point()
    a, b, c, d, e, f = vm.graphics.surface.state.ctm
    _set_matrix(vm, (a * x, b * x, c * y, d * y, e, f))


@OPERATORS.define("rotate")
def op_rotate(vm: Interpreter) -> None:
    """angle -> | angle matrix -> matrix"""
    if type(vm.peek()) is Array:
        _give(vm, 2, rotation(vm.peek_number(1)))
    else:
        concat(vm, rotation(vm.pop_number()))


@OPERATORS.define("concat")
def op_concat(vm: Interpreter) -> None:
    """matrix ->"""
    concat(vm, to_matrix(vm.peek()))
    vm.drop(1)


@OPERATORS.define("concatmatrix")
def op_concatmatrix(vm: Interpreter) -> None:
    """first then product -> product"""
    _give(vm, 3, multiply(to_matrix(vm.peek(2)), to_matrix(vm.peek(1))))


@OPERATORS.define("invertmatrix")
def op_invertmatrix(vm: Interpreter) -> None:
    """matrix inverse -> inverse"""
    _give(vm, 2, inverse_of(to_matrix(vm.peek(1))))


def _map_point(vm: Interpreter, is_distance: bool, backwards: bool) -> None:
    """x y -> x' y' | x y matrix -> x' y'"""
    top = vm.peek()
    depth = 1 if type(top) is Array else 0
    a, b, c, d, e, f = to_matrix(top) if depth else to_device(vm.graphics.surface.state.ctm)
    matrix = (a, b, c, d, 0.0, 0.0) if is_distance else (a, b, c, d, e, f)
    x, y = vm.peek_number(depth + 1), vm.peek_number(depth)
    x, y = solve(matrix, x, y) if backwards else apply(matrix, x, y)
    x, y = single(x), single(y)
    vm.replace(depth + 2, x)
    vm.push(y)


OPERATORS.add("transform", partial(_map_point, is_distance=False, backwards=False))
OPERATORS.add("dtransform", partial(_map_point, is_distance=True, backwards=False))
OPERATORS.add("itransform", partial(_map_point, is_distance=False, backwards=True))
OPERATORS.add("idtransform", partial(_map_point, is_distance=True, backwards=True))
