"""Operators that test whether painting would touch a point or an aperture (PLRM 4.5.3)."""

from __future__ import annotations

from functools import partial

from dvipdf.graphics.curves import Polyline
from dvipdf.graphics.matrix import apply
from dvipdf.graphics.path import Path, rectangle
from dvipdf.hints import Final
from dvipdf.postscript.graphics.paths import outline_of_stroke, polylines_of
from dvipdf.postscript.graphics.state import PIXELS_PER_POINT
from dvipdf.postscript.graphics.user_paths import pop_stroked_user_path, pop_user_path
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, OperatorTable

OPERATORS: Final = OperatorTable()
Edge = tuple[float, float, float, float]


def _edges(lines: list[Polyline]) -> list[Edge]:
    return [
        (line.xs[index - 1], line.ys[index - 1], line.xs[index], line.ys[index])
        for line in lines
        if len(line.xs) > 1
        for index in range(len(line.xs))
    ]


def _side(edge: Edge, x: float, y: float) -> float:
    """Tell on which side of an edge a point lies. The result is positive on the left."""
    x0, y0, x1, y1 = edge
    return (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)


def _encloses(edges: list[Edge], x: float, y: float, even_odd: bool) -> bool:
    winding = 0
    for edge in edges:
        if edge[1] <= y < edge[3] and _side(edge, x, y) > 0.0:
            winding += 1
        elif edge[3] <= y < edge[1] and _side(edge, x, y) < 0.0:
            winding -= 1
    return winding % 2 == 1 if even_odd else winding != 0


def _straddles(edge: Edge, other: Edge) -> bool:
    return _side(edge, other[0], other[1]) * _side(edge, other[2], other[3]) < 0.0


def _pop_aperture(vm: Interpreter) -> Path:
    """Pop the area to test: a user path, or a point, which stands for the pixel around it."""
    if type(vm.peek()) is Array:
        return pop_user_path(vm)
    x, y = vm.pop_point()
    x, y = apply(vm.graphics.surface.state.ctm, x, y)
    half = 0.5 / PIXELS_PER_POINT
    return rectangle((x - half, y - half, x + half, y + half))


def _test(vm: Interpreter, area: Path, even_odd: bool) -> None:
    """Test the aperture against `area`.

    They meet if their edges cross, or if one holds a corner of the other.
    """
    aperture, edges = polylines_of(vm, _pop_aperture(vm)), polylines_of(vm, area)
    inner, outer = _edges(aperture), _edges(edges)
    for edge in inner:
        vm.budget.check()
        if _encloses(outer, edge[0], edge[1], even_odd) or any(
            _straddles(edge, other) and _straddles(other, edge) for other in outer
        ):
            vm.push(True)
            return
    vm.push(any(_encloses(inner, edge[0], edge[1], False) for edge in outer))


def _in_fill(vm: Interpreter, even_odd: bool) -> None:
    """x y -> bool | aperture -> bool"""
    _test(vm, vm.graphics.path.shape, even_odd)


def _in_user_fill(vm: Interpreter, even_odd: bool) -> None:
    """x y userpath -> bool | aperture userpath -> bool"""
    _test(vm, pop_user_path(vm), even_odd)


OPERATORS.add("infill", partial(_in_fill, even_odd=False))
OPERATORS.add("ineofill", partial(_in_fill, even_odd=True))
OPERATORS.add("inufill", partial(_in_user_fill, even_odd=False))
OPERATORS.add("inueofill", partial(_in_user_fill, even_odd=True))


@OPERATORS.define("instroke")
def op_instroke(vm: Interpreter) -> None:
    """x y -> bool | aperture -> bool"""
    _test(vm, outline_of_stroke(vm, vm.graphics.path.shape, vm.graphics.surface.state), False)


@OPERATORS.define("inustroke")
def op_inustroke(vm: Interpreter) -> None:
    """x y userpath [matrix] -> bool | aperture userpath [matrix] -> bool"""
    _test(vm, pop_stroked_user_path(vm), False)
