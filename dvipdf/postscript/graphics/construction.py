"""Operators that build the current path (PLRM 4.4)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import math

from dvipdf.graphics.curves import add_arc, direction
from dvipdf.graphics.matrix import transform_box, union
from dvipdf.graphics.path import Path
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import OperatorTable, single

OPERATORS: Final = OperatorTable()


@OPERATORS.define("newpath")
def op_newpath(vm: Interpreter) -> None:
    vm.graphics.path.clear()


@OPERATORS.define("currentpoint")
def op_currentpoint(vm: Interpreter) -> None:
    """-> x y"""
    path = vm.graphics.path
    path.need_point()
    x, y = vm.graphics.to_user(path.x, path.y)
    vm.stack.append(x)
    vm.stack.append(y)


@OPERATORS.define("moveto")
def op_moveto(vm: Interpreter) -> None:
    """x y ->"""
    x, y = vm.pop_point()
    vm.graphics.move_to(x, y)


@OPERATORS.define("rmoveto")
def op_rmoveto(vm: Interpreter) -> None:
    """dx dy ->"""
    path = vm.graphics.path
    if not path.shape.steps:
        raise _no_current_point(vm, 2)
    x, y = vm.pop_point()
    a, b, c, d, _, _ = vm.graphics.surface.state.ctm
    path.move_to(a * x + c * y + path.x, b * x + d * y + path.y)


@OPERATORS.define("lineto")
def op_lineto(vm: Interpreter) -> None:
    """x y ->"""
    path = vm.graphics.path
    if not path.shape.steps:
        raise _no_current_point(vm, 2)
    x, y = vm.pop_point()
    a, b, c, d, e, f = vm.graphics.surface.state.ctm
    path.line_to(a * x + c * y + e, b * x + d * y + f)


@OPERATORS.define("rlineto")
def op_rlineto(vm: Interpreter) -> None:
    """dx dy ->"""
    path = vm.graphics.path
    if not path.shape.steps:
        raise _no_current_point(vm, 2)
    x, y = vm.pop_point()
    a, b, c, d, _, _ = vm.graphics.surface.state.ctm
    path.line_to(a * x + c * y + path.x, b * x + d * y + path.y)


def _no_current_point(vm: Interpreter, operands: int) -> PostScriptError:
    """The nocurrentpoint error. The operands are checked first, because their errors take precedence."""
    for depth in range(operands):
        vm.peek_number(depth)
    return PostScriptError("nocurrentpoint")


def _add_curve(vm: Interpreter, is_relative: bool) -> None:
    path = vm.graphics.path
    if not path.shape.steps:
        raise _no_current_point(vm, 6)
    x1, y1, x2, y2, x3, y3 = vm.pop_numbers(6)
    a, b, c, d, e, f = vm.graphics.surface.state.ctm
    if is_relative:
        e, f = path.x, path.y
    path.curve_to(
        a * x1 + c * y1 + e,
        b * x1 + d * y1 + f,
        a * x2 + c * y2 + e,
        b * x2 + d * y2 + f,
        a * x3 + c * y3 + e,
        b * x3 + d * y3 + f,
    )


@OPERATORS.define("curveto")
def op_curveto(vm: Interpreter) -> None:
    """x1 y1 x2 y2 x3 y3 ->"""
    _add_curve(vm, False)


@OPERATORS.define("rcurveto")
def op_rcurveto(vm: Interpreter) -> None:
    """dx1 dy1 dx2 dy2 dx3 dy3 ->"""
    _add_curve(vm, True)


@OPERATORS.define("closepath")
def op_closepath(vm: Interpreter) -> None:
    vm.graphics.path.close()


def _go_to(vm: Interpreter, x: float, y: float) -> None:
    """Draw a line to a point in user space, or move there if there is no current point."""
    path = vm.graphics.path
    a, b, c, d, e, f = vm.graphics.surface.state.ctm
    if path.shape.steps:
        path.line_to(a * x + c * y + e, b * x + d * y + f)
    else:
        path.move_to(a * x + c * y + e, b * x + d * y + f)


def _add_arc(vm: Interpreter, x: float, y: float, radius: float, start: float, sweep: float) -> None:
    path = vm.graphics.path
    if abs(sweep) / 30.0 > path.most_points:
        raise path.too_long()
    start %= 360.0
    cosine, sine = direction(start)
    _go_to(vm, x + radius * cosine, y + radius * sine)
    curves = Path()
    add_arc(curves, vm.graphics.surface.state.ctm, x, y, radius, start, start + sweep)
    vm.budget.charge(32 * len(curves.points))
    path.append(curves)


@OPERATORS.define("arc")
def op_arc(vm: Interpreter) -> None:
    """x y radius start end ->"""
    x, y, radius, start, end = vm.pop_numbers(5)
    _add_arc(vm, x, y, radius, start, end - start if end >= start else (end - start) % 360.0)


@OPERATORS.define("arcn")
def op_arcn(vm: Interpreter) -> None:
    """x y radius start end ->"""
    x, y, radius, start, end = vm.pop_numbers(5)
    _add_arc(vm, x, y, radius, start, end - start if end <= start else -((start - end) % 360.0))


def _round_corner(vm: Interpreter) -> list[float]:
    """Take x1 y1 x2 y2 radius, and return the two points where the arc touches the lines."""
    graphics = vm.graphics
    if not graphics.path.shape.steps:
        raise _no_current_point(vm, 5)
    x0, y0 = graphics.to_user(graphics.path.x, graphics.path.y)
    x1, y1, x2, y2, radius = [vm.peek_number(depth) for depth in range(4, -1, -1)]
    before, after = math.hypot(x0 - x1, y0 - y1), math.hypot(x2 - x1, y2 - y1)
    vm.drop(5)
    cross = (x0 - x1) * (y2 - y1) - (y0 - y1) * (x2 - x1)
    if abs(cross) <= 1e-9 * before * after:
        _go_to(vm, x1, y1)
        return [x1, y1, x1, y1]
    back_x, back_y, on_x, on_y = (x0 - x1) / before, (y0 - y1) / before, (x2 - x1) / after, (y2 - y1) / after
    corner = math.atan2(abs(cross) / (before * after), back_x * on_x + back_y * on_y)
    reach = abs(radius) / math.tan(corner / 2.0)
    touches = [x1 + back_x * reach, y1 + back_y * reach, x1 + on_x * reach, y1 + on_y * reach]
    # One curve, whose handles lie on the two lines.
    inset = reach - abs(radius) * 4.0 / 3.0 * math.tan((math.pi - corner) / 4.0)
    curve = Path()
    curve.line_to(touches[0], touches[1])
    curve.curve_to(
        x1 + back_x * inset, y1 + back_y * inset, x1 + on_x * inset, y1 + on_y * inset, touches[2], touches[3]
    )
    graphics.path.append(curve.transformed(graphics.surface.state.ctm))
    return [single(value) for value in touches]


@OPERATORS.define("arct")
def op_arct(vm: Interpreter) -> None:
    """x1 y1 x2 y2 radius ->"""
    _round_corner(vm)


@OPERATORS.define("arcto")
def op_arcto(vm: Interpreter) -> None:
    """x1 y1 x2 y2 radius -> xt1 yt1 xt2 yt2"""
    vm.stack.extend(_round_corner(vm))


@OPERATORS.define("setbbox")
def op_setbbox(vm: Interpreter) -> None:
    """left bottom right top ->"""
    left, bottom, right, top = vm.peek_number(3), vm.peek_number(2), vm.peek_number(1), vm.peek_number()
    if left > right or bottom > top:
        raise PostScriptError("rangecheck")
    path = vm.graphics.path
    path.box = union(path.box, transform_box((left, bottom, right, top), vm.graphics.surface.state.ctm))
    vm.drop(4)
