"""Overprinting (PLRM 4.8.5) and the rendering intent, which go into the output for the printer to obey."""

from __future__ import annotations

from dvipdf.graphics.color.colorimetry import RENDERING_INTENTS
from dvipdf.hints import Final
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import OperatorTable

OPERATORS: Final = OperatorTable()


@OPERATORS.define("setoverprint")
def op_setoverprint(vm: Interpreter) -> None:
    """bool ->"""
    vm.graphics.surface.state.overprint = vm.pop_bool()


@OPERATORS.define(".setfilloverprint")
def op_setfilloverprint(vm: Interpreter) -> None:
    """bool ->"""
    state = vm.graphics.surface.state
    stroke = state.stroke_overprint
    state.overprint = vm.pop_bool()  # which also gives the mode its default
    state.stroke_overprint = stroke


@OPERATORS.define(".setstrokeoverprint")
def op_setstrokeoverprint(vm: Interpreter) -> None:
    """bool ->"""
    state = vm.graphics.surface.state
    fill = state.fill_overprint
    state.overprint = vm.pop_bool()
    state.fill_overprint = fill


@OPERATORS.define("currentoverprint", ".currentfilloverprint")
def op_currentoverprint(vm: Interpreter) -> None:
    """-> bool"""
    vm.push(vm.graphics.surface.state.fill_overprint)


@OPERATORS.define(".currentstrokeoverprint")
def op_currentstrokeoverprint(vm: Interpreter) -> None:
    """-> bool"""
    vm.push(vm.graphics.surface.state.stroke_overprint)


@OPERATORS.define("setoverprintmode")
def op_setoverprintmode(vm: Interpreter) -> None:
    """bool ->"""
    vm.graphics.surface.state.overprint_mode = int(vm.pop_bool())


@OPERATORS.define("currentoverprintmode")
def op_currentoverprintmode(vm: Interpreter) -> None:
    """-> bool"""
    vm.push(vm.graphics.surface.state.overprint_mode == 1)


@OPERATORS.define(".setoverprintmode")
def op_set_numbered_overprint_mode(vm: Interpreter) -> None:
    """0|1 ->"""
    vm.graphics.surface.state.overprint_mode = vm.pop_choice(2)


@OPERATORS.define(".currentoverprintmode")
def op_current_numbered_overprint_mode(vm: Interpreter) -> None:
    """-> 0|1"""
    vm.push(vm.graphics.surface.state.overprint_mode)


@OPERATORS.define(".setrenderingintent")
def op_setrenderingintent(vm: Interpreter) -> None:
    """number ->"""
    vm.graphics.surface.state.rendering_intent = RENDERING_INTENTS[vm.pop_choice(len(RENDERING_INTENTS))]
