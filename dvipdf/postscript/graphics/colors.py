"""Operators that set and return colours (PLRM 4.8) and transfer functions (PLRM 7.3)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import colorsys

from dvipdf.graphics.color import CMYK, GRAY, Color, cmyk, gray, hsb, rgb, to_rgb
from dvipdf.hints import Final
from dvipdf.postscript.graphics.entries import clamp, evaluate
from dvipdf.postscript.graphics.selection import (
    DEVICE_SPACES,
    PostScriptPatterns,
    PostScriptSpace,
    Selection,
    current_selection,
    no_pattern,
    select,
)
from dvipdf.postscript.graphics.transfer import Transfer
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, OperatorTable, single

OPERATORS: Final = OperatorTable()


def _set_device_color(vm: Interpreter, color: Color) -> None:
    graphics = vm.graphics
    if graphics.transfer is None or graphics.transfer.is_identity:
        graphics.surface.state.set_color(color)
    else:
        select(graphics, Selection(DEVICE_SPACES[color.space.family], list(color.values), color))


def _device_color(vm: Interpreter) -> Color:
    color = current_selection(vm.graphics).plain
    return gray(0.0) if color.pattern is not None else color.alternate or color


@OPERATORS.define("setgray")
def op_setgray(vm: Interpreter) -> None:
    """level ->"""
    _set_device_color(vm, gray(vm.pop_number()))


@OPERATORS.define("setrgbcolor")
def op_setrgbcolor(vm: Interpreter) -> None:
    """red green blue ->"""
    red, green, blue = vm.pop_numbers(3)
    _set_device_color(vm, rgb(red, green, blue))


@OPERATORS.define("sethsbcolor")
def op_sethsbcolor(vm: Interpreter) -> None:
    """hue saturation brightness ->"""
    hue, saturation, brightness = vm.pop_numbers(3)
    _set_device_color(vm, hsb(hue, saturation, brightness))


@OPERATORS.define("setcmykcolor")
def op_setcmykcolor(vm: Interpreter) -> None:
    """cyan magenta yellow black ->"""
    cyan, magenta, yellow, black = vm.pop_numbers(4)
    _set_device_color(vm, cmyk(cyan, magenta, yellow, black))


@OPERATORS.define("currentgray")
def op_currentgray(vm: Interpreter) -> None:
    """-> level"""
    color = _device_color(vm)
    values = color.values
    if color.space is GRAY:
        vm.push(values[0])
        return
    weighted = 0.3 * values[0] + 0.59 * values[1] + 0.11 * values[2]
    vm.push(single(clamp(1.0 - weighted - values[3]) if color.space is CMYK else weighted))


@OPERATORS.define("currentrgbcolor")
def op_currentrgbcolor(vm: Interpreter) -> None:
    """-> red green blue"""
    vm.stack.extend(to_rgb(_device_color(vm)))


@OPERATORS.define("currenthsbcolor")
def op_currenthsbcolor(vm: Interpreter) -> None:
    """-> hue saturation brightness"""
    vm.stack.extend(colorsys.rgb_to_hsv(*to_rgb(_device_color(vm))))


def _adjusted(vm: Interpreter, parameter: str, black: float) -> float:
    kept = vm.graphics.rendering.get(parameter)
    return 0.0 if kept is None else evaluate(vm, kept[0], [black], 1)[0]


@OPERATORS.define("currentcmykcolor")
def op_currentcmykcolor(vm: Interpreter) -> None:
    """-> cyan magenta yellow black"""
    color = _device_color(vm)
    if color.space is CMYK:
        vm.stack.extend(color.values)
    elif color.space is GRAY:
        vm.stack.extend([0.0, 0.0, 0.0, 1.0 - color.values[0]])
    else:
        inks = [1.0 - value for value in color.values]
        removed = _adjusted(vm, "undercolorremoval", min(inks))
        black = _adjusted(vm, "blackgeneration", min(inks))
        vm.stack.extend([clamp(ink - removed) for ink in inks] + [clamp(black)])


def _set_color(vm: Interpreter, space: PostScriptSpace, values: list[float]) -> None:
    values = space.limit(values)
    select(vm.graphics, Selection(space, values, space.color(vm, values)))


def _set_pattern(vm: Interpreter, space: PostScriptPatterns) -> None:
    from dvipdf.postscript.graphics.patterns import pop_pattern

    select(vm.graphics, pop_pattern(vm, space))


def _to_space(vm: Interpreter, value: object) -> PostScriptSpace:
    family = value.items[value.start] if type(value) is Array and value.length else value
    if type(family) is str and family in DEVICE_SPACES:
        return DEVICE_SPACES[family]
    from dvipdf.postscript.graphics.spaces import to_space

    return to_space(vm, value)


@OPERATORS.define("setcolorspace")
def op_setcolorspace(vm: Interpreter) -> None:
    """space ->"""
    space = _to_space(vm, vm.peek())
    vm.drop(1)
    if isinstance(space, PostScriptPatterns):
        select(vm.graphics, no_pattern(space))
    else:
        _set_color(vm, space, space.initial())


@OPERATORS.define("currentcolorspace")
def op_currentcolorspace(vm: Interpreter) -> None:
    """-> space"""
    space = current_selection(vm.graphics).space
    vm.push(space.source or vm.new_array([space.family]))


@OPERATORS.define("setcolor")
def op_setcolor(vm: Interpreter) -> None:
    """components -> | [components] pattern ->"""
    space = current_selection(vm.graphics).space
    if isinstance(space, PostScriptPatterns):
        _set_pattern(vm, space)
    else:
        _set_color(vm, space, vm.pop_numbers(space.components))


@OPERATORS.define("setpattern")
def op_setpattern(vm: Interpreter) -> None:
    """[components] pattern ->"""
    space = current_selection(vm.graphics).space
    if not isinstance(space, PostScriptPatterns):
        space = PostScriptPatterns(
            vm.new_array(["Pattern", space.source or vm.new_array([space.family])]), space
        )
    _set_pattern(vm, space)


@OPERATORS.define("currentcolor")
def op_currentcolor(vm: Interpreter) -> None:
    """-> components | [components] pattern"""
    selection = current_selection(vm.graphics)
    if selection.space.family == "Indexed":
        vm.push(int(selection.values[0]))
    else:
        vm.stack.extend(selection.values)
    if selection.space.family == "Pattern":
        vm.push(selection.pattern)


def _set_transfer(vm: Interpreter, procedures: list[Array]) -> None:
    transfer = Transfer(vm, procedures)
    old = current_selection(vm.graphics)
    vm.graphics.transfer = transfer
    select(vm.graphics, Selection(old.space, old.values, old.plain, old.pattern))


def _transfer_procedures(vm: Interpreter) -> list[Array]:
    transfer = vm.graphics.transfer
    return [vm.new_array([], True)] * 4 if transfer is None else transfer.procedures


@OPERATORS.define("settransfer")
def op_settransfer(vm: Interpreter) -> None:
    """procedure ->"""
    procedure = vm.peek_procedure()
    vm.drop(1)
    _set_transfer(vm, [procedure] * 4)


@OPERATORS.define("setcolortransfer")
def op_setcolortransfer(vm: Interpreter) -> None:
    """red green blue gray ->"""
    procedures = [vm.peek_procedure(depth) for depth in (3, 2, 1, 0)]
    vm.drop(4)
    _set_transfer(vm, procedures)


@OPERATORS.define("currenttransfer")
def op_currenttransfer(vm: Interpreter) -> None:
    """-> procedure"""
    vm.push(_transfer_procedures(vm)[3])


@OPERATORS.define("currentcolortransfer")
def op_currentcolortransfer(vm: Interpreter) -> None:
    """-> red green blue gray"""
    vm.stack.extend(_transfer_procedures(vm))
