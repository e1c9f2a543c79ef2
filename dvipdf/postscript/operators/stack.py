"""Operators that rearrange the operand stack (PLRM 3.6.1)."""

from __future__ import annotations

from typing import Final

from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import MARK, OperatorTable

OPERATORS: Final = OperatorTable()


@OPERATORS.define("pop")
def op_pop(vm: Interpreter) -> None:
    """any ->"""
    vm.stack.pop()


@OPERATORS.define("exch")
def op_exch(vm: Interpreter) -> None:
    """a b -> b a"""
    stack = vm.stack
    stack[-2], stack[-1] = stack[-1], stack[-2]


@OPERATORS.define("dup")
def op_dup(vm: Interpreter) -> None:
    """any -> any any"""
    stack = vm.stack
    stack.append(stack[-1])


@OPERATORS.define("index")
def op_index(vm: Interpreter) -> None:
    """any(n) ... any(0) n -> any(n) ... any(0) any(n)"""
    stack = vm.stack
    depth = stack[-1]
    if type(depth) is not int:
        raise PostScriptError("typecheck")
    if depth < 0:
        raise PostScriptError("rangecheck")
    stack[-1] = stack[-2 - depth]


@OPERATORS.define("roll")
def op_roll(vm: Interpreter) -> None:
    """any(n-1) ... any(0) n steps -> the same, turned upward"""
    stack = vm.stack
    count, steps = stack[-2], stack[-1]
    if type(count) is not int or type(steps) is not int:
        raise PostScriptError("typecheck")
    if count < 0:
        raise PostScriptError("rangecheck")
    top = len(stack) - 2
    if count > top:
        raise PostScriptError("stackunderflow")
    if count > 1000:
        vm.budget.charge(8 * count)
    cut = top - steps % count if count else top
    stack[top - count :] = stack[cut:top] + stack[top - count : cut]


@OPERATORS.define("clear")
def op_clear(vm: Interpreter) -> None:
    """any ... ->"""
    vm.stack.clear()


@OPERATORS.define("count")
def op_count(vm: Interpreter) -> None:
    """-> depth"""
    vm.stack.append(len(vm.stack))


@OPERATORS.define("mark", "[", "<<")
def op_mark(vm: Interpreter) -> None:
    """-> mark"""
    vm.stack.append(MARK)


@OPERATORS.define("cleartomark")
def op_cleartomark(vm: Interpreter) -> None:
    """mark any ... ->"""
    vm.pop_to_mark()


@OPERATORS.define("counttomark")
def op_counttomark(vm: Interpreter) -> None:
    """mark any ... -> mark any ... count"""
    vm.stack.append(vm.count_to_mark())
