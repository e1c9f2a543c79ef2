"""The operators that define, find, scale and select fonts (PLRM 5.1)."""

from __future__ import annotations

from functools import partial

from dvipdf.graphics.matrix import scaling
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.graphics.matrices import to_matrix
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, Dict, OperatorTable, to_key

OPERATORS: Final = OperatorTable()
OPERATORS.add_from("dvipdf.postscript.fonts.composing", "composefont")


@OPERATORS.define("definefont")
def op_definefont(vm: Interpreter) -> None:
    """key font -> font"""
    font = vm.peek_dict()
    vm.fonts.define(to_key(vm.peek(1)), font)
    vm.replace(2, font)


@OPERATORS.define("undefinefont")
def op_undefinefont(vm: Interpreter) -> None:
    """key ->"""
    vm.fonts.undefine(to_key(vm.peek()))
    vm.drop(1)


@OPERATORS.define("findfont")
def op_findfont(vm: Interpreter) -> None:
    """key -> font"""
    vm.replace(1, vm.fonts.find(to_key(vm.peek())))


@OPERATORS.define("scalefont")
def op_scalefont(vm: Interpreter) -> None:
    """font scale -> font"""
    scale = vm.peek_number()
    vm.replace(2, vm.fonts.transformed(vm.peek_dict(1), scaling(scale, scale)))


@OPERATORS.define("makefont")
def op_makefont(vm: Interpreter) -> None:
    """font matrix -> font"""
    vm.replace(2, vm.fonts.transformed(vm.peek_dict(1), to_matrix(vm.peek())))


@OPERATORS.define("setfont")
def op_setfont(vm: Interpreter) -> None:
    """font ->"""
    vm.fonts.set_font(vm.peek_dict())
    vm.drop(1)


@OPERATORS.define("selectfont")
def op_selectfont(vm: Interpreter) -> None:
    """key scale|matrix ->"""
    key, size = vm.peek(1), vm.peek()
    matrix = to_matrix(size) if type(size) is Array else scaling(vm.peek_number(), vm.peek_number())
    font = key if type(key) is Dict else vm.fonts.find(to_key(key))
    vm.fonts.set_font(vm.fonts.transformed(font, matrix))
    vm.drop(2)


@OPERATORS.define("currentfont")
def op_currentfont(vm: Interpreter) -> None:
    """-> font"""
    vm.push(vm.fonts.current())


@OPERATORS.define("rootfont")
def op_rootfont(vm: Interpreter) -> None:
    """-> font"""
    selected = vm.fonts.selected
    vm.push(vm.fonts.current() if selected is None else selected[0])


def _declare(count: int, vm: Interpreter) -> None:
    """wx wy [left bottom right top [w1x w1y vx vy]] ->"""
    if not vm.fonts.declarations:
        raise PostScriptError("undefined", "no glyph is being built")
    vm.fonts.declarations[-1].declare(vm.pop_numbers(count))


OPERATORS.add("setcharwidth", partial(_declare, 2))
OPERATORS.add("setcachedevice", partial(_declare, 6))
OPERATORS.add("setcachedevice2", partial(_declare, 10))
