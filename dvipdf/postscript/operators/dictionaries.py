"""Operators on dictionaries and the dictionary stack (PLRM 3.6.3)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.memory import MISSING, PERMANENT_DICTIONARIES
from dvipdf.postscript.objects import UNLIMITED, Dict, OperatorTable, to_count, to_key
from dvipdf.postscript.primitives import Calculation, Def, Primitive
from dvipdf.postscript.registers import Register

if TYPE_CHECKING:
    from mypy_extensions import i64

OPERATORS: Final = OperatorTable()


@OPERATORS.define(">>")
def op_close_dict(vm: Interpreter) -> None:
    """mark key value ... -> dict"""
    count = vm.count_to_mark()
    if count % 2:
        raise PostScriptError("rangecheck")
    stack = vm.stack
    entries = {to_key(stack[index]): stack[index + 1] for index in range(len(stack) - count, len(stack), 2)}
    vm.replace(count + 1, vm.new_dict(entries))


@OPERATORS.define("maxlength")
def op_maxlength(vm: Interpreter) -> None:
    """dict -> capacity"""
    source = vm.peek_dict()
    # A dictionary that has grown has room left, which old programs ask for before they define.
    size = len(source.entries)
    vm.stack[-1] = source.capacity if size <= source.capacity else 2 * size


@OPERATORS.define("where")
def op_where(vm: Interpreter) -> None:
    """key -> dict true, or false"""
    holder = vm.holder_of(to_key(vm.stack[-1]))
    vm.stack[-1:] = [False] if holder is None else [holder, True]


@OPERATORS.define("undef")
def op_undef(vm: Interpreter) -> None:
    """dict key ->"""
    target = vm.peek_dict(1)
    if target.access < UNLIMITED:
        raise PostScriptError("invalidaccess")
    vm.remove(target, to_key(vm.peek()))
    vm.drop(2)


@OPERATORS.define("currentdict")
def op_currentdict(vm: Interpreter) -> None:
    """-> dict"""
    vm.stack.append(vm.dictionaries[-1])


@OPERATORS.define("countdictstack")
def op_countdictstack(vm: Interpreter) -> None:
    """-> count"""
    vm.stack.append(len(vm.dictionaries))


@OPERATORS.define("dictstack")
def op_dictstack(vm: Interpreter) -> None:
    """array -> subarray"""
    target = vm.peek_array()
    vm.store(target, 0, list(vm.dictionaries))
    vm.replace(1, target.interval(0, len(vm.dictionaries)))


@OPERATORS.define("cleardictstack")
def op_cleardictstack(vm: Interpreter) -> None:
    """->"""
    vm.set_dictionaries(vm.dictionaries[:PERMANENT_DICTIONARIES])


class NewDict(Primitive):
    """capacity -> dict"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        made = vm.new_dict()
        made.capacity = to_count(stack[top - 1])
        stack[top - 1] = made
        return top


class Begin(Primitive):
    """dict ->"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        target = stack[top - 1]
        if type(target) is not Dict:
            raise PostScriptError("typecheck")
        vm.begin(target)
        return top - 1


class End(Primitive):
    """->"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        vm.end()
        return top


class Load(Calculation):
    """key -> value"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        key = to_key(a.value())
        value = vm.lookup(key)
        if value is MISSING:
            raise PostScriptError("undefined", f"no entry /{key}" if type(key) is str else "")
        result.set(value)


class Known(Calculation):
    """dict key -> bool"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        source, key = a.value(), b.value()
        if type(source) is not Dict:
            raise PostScriptError("typecheck")
        result.set(key is not None and source.has(to_key(key)))


class Store(Primitive):
    """key value ->"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        key = to_key(stack[top - 2])
        vm.put(vm.holder_of(key) or vm.current, key, stack[top - 1])
        return top - 2


OPERATORS.add_primitive("dict", 1, NewDict())
OPERATORS.add_primitive("begin", 1, Begin())
OPERATORS.add_primitive("end", 0, End())
OPERATORS.add_primitive("def", 2, Def())
OPERATORS.add_calculation("load", Load(1))
OPERATORS.add_calculation("known", Known(2))
OPERATORS.add_primitive("store", 2, Store())
