"""Halftones and other rendering parameters (PLRM chapter 7).

They are remembered, but do not affect the output.
"""

from __future__ import annotations

from functools import partial

from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Dict, OperatorTable, is_procedure, to_number

OPERATORS: Final = OperatorTable()
_SCREEN: Final = b"60.0 45.0 {dup mul exch dup mul add 1 exch sub}"


def keep(vm: Interpreter, name: str, values: list[object]) -> None:
    vm.graphics.rendering = {**vm.graphics.rendering, name: values}


def flatness(vm: Interpreter) -> float:
    """The current flatness, in device pixels."""
    kept = vm.graphics.rendering.get("flat")
    return 1.0 if kept is None else to_number(kept[0])


def _pop_checked(vm: Interpreter, kinds: str) -> list[object]:
    """Pop an operand for each letter of `kinds`: n(umber), b(ool), d(ict), p(rocedure), or s(pot function or
    halftone).
    """
    vm.need(len(kinds))
    values = vm.stack[-len(kinds) :]
    for index, kind in enumerate(kinds):
        value = values[index]
        if kind == "n":
            values[index] = to_number(value)
        elif not (
            (kind in "ds" and type(value) is Dict)
            or (kind in "ps" and is_procedure(value))
            or (kind == "b" and type(value) is bool)
        ):
            raise PostScriptError("typecheck")
    vm.drop(len(kinds))
    return values


def _give(name: str, default: bytes, vm: Interpreter) -> None:
    kept = vm.graphics.rendering.get(name)
    if kept is None:
        vm.run_text(default)
    else:
        vm.stack.extend(kept)


def define_kept(table: OperatorTable, name: str, kinds: str, default: bytes, prefix: str = "") -> None:
    """Define the operators that set and give `name`. The PostScript code `default` pushes its first value."""
    table.add(f"{prefix}set{name}", lambda vm: keep(vm, name, _pop_checked(vm, kinds)))
    table.add(f"{prefix}current{name}", partial(_give, name, default))


define_kept(OPERATORS, "strokeadjust", "b", b"false")
define_kept(OPERATORS, "smoothness", "n", b"0.02")
define_kept(OPERATORS, "blackgeneration", "p", b"{pop 0}")
define_kept(OPERATORS, "undercolorremoval", "p", b"{pop 0}")
define_kept(OPERATORS, "colorrendering", "d", b"/DefaultColorRendering /ColorRendering findresource")
OPERATORS.add("currentflat", partial(_give, "flat", b"1.0"))
OPERATORS.add("currentscreen", partial(_give, "screen", _SCREEN))
OPERATORS.add("currentcolorscreen", partial(_give, "colorscreen", b" ".join([_SCREEN] * 4)))


@OPERATORS.define("setflat")
def op_setflat(vm: Interpreter) -> None:
    """pixels ->"""
    keep(vm, "flat", [min(max(vm.pop_number(), 0.2), 100.0)])


def _set_screens(vm: Interpreter, screens: list[object]) -> None:
    """Record the red, green, blue and gray screens. The three ways to set a halftone replace each other."""
    keep(vm, "screen", screens[9:])
    keep(vm, "colorscreen", screens)


@OPERATORS.define("setscreen")
def op_setscreen(vm: Interpreter) -> None:
    """frequency angle spot ->"""
    _set_screens(vm, _pop_checked(vm, "nns") * 4)


@OPERATORS.define("setcolorscreen")
def op_setcolorscreen(vm: Interpreter) -> None:
    """frequency angle spot, four times ->"""
    _set_screens(vm, _pop_checked(vm, "nns" * 4))


@OPERATORS.define("sethalftone")
def op_sethalftone(vm: Interpreter) -> None:
    """halftone ->"""
    halftone = vm.pop_dict()
    screen: list[object] = [
        halftone.entries.get("Frequency", 60.0),
        halftone.entries.get("Angle", 0.0),
        halftone,
    ]
    _set_screens(vm, screen * 4)


@OPERATORS.define("currenthalftone")
def op_currenthalftone(vm: Interpreter) -> None:
    """-> halftone"""
    vm.operator("currentscreen")
    frequency, angle, spot = vm.peek(2), vm.peek(1), vm.peek()
    if type(spot) is not Dict:
        spot = vm.new_dict({"HalftoneType": 1, "Frequency": frequency, "Angle": angle, "SpotFunction": spot})
    vm.replace(3, spot)
