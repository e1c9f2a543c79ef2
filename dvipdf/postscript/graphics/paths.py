"""Operators that examine or rework the whole current path."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.graphics.curves import Polyline, from_polylines, polylines, reverse
from dvipdf.graphics.path import CLOSE, CURVE, MOVE, Path
from dvipdf.graphics.state import GraphicsState
from dvipdf.graphics.stroker import stroke_outline
from dvipdf.hints import Final
from dvipdf.postscript.graphics.rendering import flatness
from dvipdf.postscript.graphics.state import PIXELS_PER_POINT
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import OperatorTable

OPERATORS: Final = OperatorTable()
_OUTLINE_TOLERANCE: Final = 0.02  # big points: the outline of a stroke is painted, so no facet may show


def charge_for(vm: Interpreter, path: Path) -> None:
    """Charge work on a whole path to the budget, because a single operator may do a great deal of it."""
    vm.budget.charge(64 * len(path.points))


def polylines_of(vm: Interpreter, path: Path) -> list[Polyline]:
    charge_for(vm, path)
    try:
        return polylines(path, flatness(vm) / PIXELS_PER_POINT, vm.limits.path_points)
    except OverflowError:
        raise vm.graphics.path.too_long() from None


def outline_of_stroke(vm: Interpreter, path: Path, state: GraphicsState) -> Path:
    vm.budget.check()
    try:
        return stroke_outline(path, state, _OUTLINE_TOLERANCE, vm.limits.path_points)
    except OverflowError:
        raise vm.graphics.path.too_long() from None


def user_box(vm: Interpreter) -> list[float]:
    """The bounding box of the current path in user space, as pathbbox returns it."""
    path = vm.graphics.path
    box = path.box
    if box is None:
        path.need_point()
        charge_for(vm, path.shape)
        steps, points = path.shape.steps, path.shape.points
        # A move at the end, such as charpath leaves, does not count.
        end = len(points) - 2 if len(steps) > 1 and steps[-1] == MOVE else len(points)
        xs, ys = points[0:end:2], points[1:end:2]
        box = (min(xs), min(ys), max(xs), max(ys))
    corners = [vm.graphics.to_user(x, y) for x in (box[0], box[2]) for y in (box[1], box[3])]
    xs, ys = [corner[0] for corner in corners], [corner[1] for corner in corners]
    return [min(xs), min(ys), max(xs), max(ys)]


def user_segments(vm: Interpreter) -> list[tuple[int, list[float]]]:
    """Each step of the current path, with its coordinates in user space."""
    shape = vm.graphics.path.shape
    charge_for(vm, shape)
    segments: list[tuple[int, list[float]]] = []
    at = 0
    for step in shape.steps:
        numbers: list[float] = []
        for _ in range(0 if step == CLOSE else 3 if step == CURVE else 1):
            numbers.extend(vm.graphics.to_user(shape.points[at], shape.points[at + 1]))
            at += 2
        segments.append((step, numbers))
    return segments


@OPERATORS.define("pathbbox")
def op_pathbbox(vm: Interpreter) -> None:
    """-> left bottom right top"""
    vm.stack.extend(user_box(vm))


@OPERATORS.define("pathforall")
def op_pathforall(vm: Interpreter) -> None:
    """move line curve close ->"""
    procedures = [vm.peek_procedure(depth) for depth in (3, 2, 1, 0)]
    segments = user_segments(vm)
    vm.drop(4)
    for step, numbers in segments:
        vm.stack.extend(numbers)
        if not vm.call_in_loop(procedures[step]):
            break


@OPERATORS.define("flattenpath")
def op_flattenpath(vm: Interpreter) -> None:
    path = vm.graphics.path
    path.replace(from_polylines(polylines_of(vm, path.shape)))


@OPERATORS.define("reversepath")
def op_reversepath(vm: Interpreter) -> None:
    path = vm.graphics.path
    charge_for(vm, path.shape)
    path.replace(reverse(path.shape))


@OPERATORS.define("strokepath")
def op_strokepath(vm: Interpreter) -> None:
    path = vm.graphics.path
    path.replace(outline_of_stroke(vm, path.shape, vm.graphics.surface.state))
