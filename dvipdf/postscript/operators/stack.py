"""Operators that rearrange the operand stack (PLRM 3.6.1)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import MARK, OperatorTable, to_count, to_integer
from dvipdf.postscript.primitives import Shuffle, push

if TYPE_CHECKING:
    from mypy_extensions import i64

OPERATORS: Final = OperatorTable()


@OPERATORS.define("clear")
def op_clear(vm: Interpreter) -> None:
    """any ... ->"""
    vm.stack.clear()


@OPERATORS.define("count")
def op_count(vm: Interpreter) -> None:
    """-> depth"""
    vm.stack.append(len(vm.stack))


@OPERATORS.define("cleartomark")
def op_cleartomark(vm: Interpreter) -> None:
    """mark any ... ->"""
    vm.pop_to_mark()


@OPERATORS.define("counttomark")
def op_counttomark(vm: Interpreter) -> None:
    """mark any ... -> mark any ... count"""
    vm.stack.append(vm.count_to_mark())


class Pop(Shuffle):
    """any ->"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        return top - 1


class Exch(Shuffle):
    """a b -> b a"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        stack[top - 2], stack[top - 1] = stack[top - 1], stack[top - 2]
        return top


class Dup(Shuffle):
    """any -> any any"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        return push(stack, top, stack[top - 1])


class IndexPrimitive(Shuffle):
    """any(n) ... any(0) n -> any(n) ... any(0) any(n)"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        depth = to_count(stack[top - 1])
        if depth > top - 2:
            raise PostScriptError("stackunderflow")
        stack[top - 1] = stack[top - 2 - depth]
        return top


class Roll(Shuffle):
    """any(n-1) ... any(0) n steps -> the same, turned upward"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        steps, count = to_integer(stack[top - 1]), to_count(stack[top - 2])
        top -= 2
        if count > top:
            raise PostScriptError("stackunderflow")
        if count > 1000:
            vm.budget.charge(8 * count)
        if count > 1:
            # Reversing both parts and then the whole swaps the parts, with no list to allocate.
            cut: i64 = top - steps % count
            _reverse(stack, top - count, cut)
            _reverse(stack, cut, top)
            _reverse(stack, top - count, top)
        return top


def _reverse(stack: list[object], start: i64, end: i64) -> None:
    while start < end - 1:
        end -= 1
        stack[start], stack[end] = stack[end], stack[start]
        start += 1


class PushMark(Shuffle):
    """-> mark"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        return push(stack, top, MARK)


OPERATORS.add_primitive("pop", 1, Pop())
OPERATORS.add_primitive("exch", 2, Exch())
OPERATORS.add_primitive("dup", 1, Dup())
OPERATORS.add_primitive("index", 1, IndexPrimitive(counts=1))
OPERATORS.add_primitive("roll", 2, Roll(counts=2))
OPERATORS.add_primitive("mark", 0, PushMark())
OPERATORS.add_primitive("[", 0, PushMark())
OPERATORS.add_primitive("<<", 0, PushMark())
