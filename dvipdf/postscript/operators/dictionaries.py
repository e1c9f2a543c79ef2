"""Operators on dictionaries and the dictionary stack (PLRM 3.6.3)."""

from __future__ import annotations

from typing import Final

from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.memory import MISSING, PERMANENT_DICTIONARIES
from dvipdf.postscript.objects import UNLIMITED, Dict, OperatorTable, to_key

OPERATORS: Final = OperatorTable()


@OPERATORS.define("dict")
def op_dict(vm: Interpreter) -> None:
    """capacity -> dict"""
    capacity = vm.peek_int()
    if capacity < 0:
        raise PostScriptError("rangecheck")
    made = vm.new_dict()
    made.capacity = capacity
    vm.stack[-1] = made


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


@OPERATORS.define("begin")
def op_begin(vm: Interpreter) -> None:
    """dict ->"""
    target = vm.stack[-1]
    if type(target) is not Dict:
        raise PostScriptError("typecheck")
    vm.begin(target)
    vm.stack.pop()


@OPERATORS.define("end")
def op_end(vm: Interpreter) -> None:
    """->"""
    vm.end()


@OPERATORS.define("def")
def op_def(vm: Interpreter) -> None:
    """key value ->"""
    stack = vm.stack
    key = stack[-2]
    target = vm.dictionaries[-1]
    if target.access < UNLIMITED:
        raise PostScriptError("invalidaccess")
    vm.force_put(target, key if type(key) is str else to_key(key), stack[-1])
    del stack[-2:]


@OPERATORS.define("load")
def op_load(vm: Interpreter) -> None:
    """key -> value"""
    key = to_key(vm.stack[-1])
    value = vm.lookup(key)
    if value is MISSING:
        raise PostScriptError("undefined", f"no entry /{key}" if type(key) is str else "")
    vm.stack[-1] = value


def _holder(vm: Interpreter, key: object) -> Dict | None:
    for each in reversed(vm.dictionaries):
        if key in each.entries:
            return each
    return None


@OPERATORS.define("store")
def op_store(vm: Interpreter) -> None:
    """key value ->"""
    key = to_key(vm.peek(1))
    vm.put(_holder(vm, key) or vm.dictionaries[-1], key, vm.peek())
    vm.drop(2)


@OPERATORS.define("where")
def op_where(vm: Interpreter) -> None:
    """key -> dict true, or false"""
    holder = _holder(vm, to_key(vm.stack[-1]))
    vm.stack[-1:] = [False] if holder is None else [holder, True]


@OPERATORS.define("undef")
def op_undef(vm: Interpreter) -> None:
    """dict key ->"""
    target = vm.peek_dict(1)
    if target.access < UNLIMITED:
        raise PostScriptError("invalidaccess")
    vm.remove(target, to_key(vm.peek()))
    vm.drop(2)


@OPERATORS.define("known")
def op_known(vm: Interpreter) -> None:
    """dict key -> bool"""
    source, key = vm.peek_dict(1), vm.peek()
    vm.replace(2, key is not None and to_key(key) in source.entries)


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
