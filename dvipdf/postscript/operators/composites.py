"""Operators on arrays and strings, and those that also take dictionaries (PLRM 3.6.3)."""

from __future__ import annotations

from typing import Final

from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.memory import MISSING
from dvipdf.postscript.objects import (
    MAX_LENGTH,
    READ_ONLY,
    UNLIMITED,
    Array,
    Dict,
    Name,
    OperatorTable,
    String,
    to_key,
)

OPERATORS: Final = OperatorTable()


def _peek_size(vm: Interpreter, bytes_each: int) -> int:
    size = vm.peek_int()
    if size < 0:
        raise PostScriptError("rangecheck")
    if size > MAX_LENGTH:
        raise PostScriptError("limitcheck", f"more than {MAX_LENGTH} elements")
    vm.budget.charge(size * bytes_each)
    return size


@OPERATORS.define("array")
def op_array(vm: Interpreter) -> None:
    """size -> array"""
    nulls: list[object] = [None] * _peek_size(vm, 8)
    vm.stack[-1] = vm.new_array(nulls)


@OPERATORS.define("string")
def op_string(vm: Interpreter) -> None:
    """size -> string"""
    vm.stack[-1] = String(bytearray(_peek_size(vm, 1)))


@OPERATORS.define("]")
def op_close_array(vm: Interpreter) -> None:
    """mark any ... -> array"""
    vm.stack.append(vm.new_array(vm.pop_to_mark()))


@OPERATORS.define("packedarray")
def op_packedarray(vm: Interpreter) -> None:
    """any ... count -> packedarray"""
    count = _peek_size(vm, 8)
    vm.need(count + 1)
    packed = vm.new_array(vm.stack[-1 - count : -1])
    packed.packed = True
    packed.access = READ_ONLY
    vm.replace(count + 1, packed)


@OPERATORS.define("setpacking")
def op_setpacking(vm: Interpreter) -> None:
    """bool ->"""
    vm.packing = vm.pop_bool()


@OPERATORS.define("currentpacking")
def op_currentpacking(vm: Interpreter) -> None:
    """-> bool"""
    vm.stack.append(vm.packing)


@OPERATORS.define("length")
def op_length(vm: Interpreter) -> None:
    """array|string|dict|name -> length"""
    value = vm.stack[-1]
    if type(value) is Array or type(value) is String:
        vm.stack[-1] = value.length
    elif type(value) is Dict:
        vm.stack[-1] = len(value.entries)
    elif type(value) is str:
        vm.stack[-1] = len(value)
    elif type(value) is Name:
        vm.stack[-1] = len(value.text)
    else:
        raise PostScriptError("typecheck")


@OPERATORS.define("get")
def op_get(vm: Interpreter) -> None:
    """array|string|dict index|key -> any"""
    stack = vm.stack
    source, key = stack[-2], stack[-1]
    if type(source) is Dict:
        value = source.entries.get(key if type(key) is str else to_key(key), MISSING)
        if value is MISSING:
            raise PostScriptError("undefined", f"no entry /{key}" if type(key) is str else "")
    elif (type(source) is Array or type(source) is String) and type(key) is int:
        if source.access < READ_ONLY:
            raise PostScriptError("invalidaccess")
        if key < 0 or key >= source.length:
            raise PostScriptError("rangecheck")
        place = source.start + key
        value = source.items[place] if isinstance(source, Array) else source.data[place]
    else:
        raise PostScriptError("typecheck")
    stack.pop()
    stack[-1] = value


@OPERATORS.define("put")
def op_put(vm: Interpreter) -> None:
    """array|string|dict index|key any ->"""
    stack = vm.stack
    target, key, value = stack[-3], stack[-2], stack[-1]
    if type(target) is Dict:
        vm.put(target, to_key(key), value)
    elif type(target) is Array and type(key) is int:
        vm.store(target, key, [value])
    elif type(target) is String and type(key) is int and type(value) is int:
        if target.access < UNLIMITED:
            raise PostScriptError("invalidaccess")
        if key < 0 or key >= target.length or value < 0 or value > 255:
            raise PostScriptError("rangecheck")
        target.data[target.start + key] = value
    else:
        raise PostScriptError("typecheck")
    del stack[-3:]


@OPERATORS.define("getinterval")
def op_getinterval(vm: Interpreter) -> None:
    """array|string index count -> subarray|substring"""
    source, index, count = vm.peek(2), vm.peek_int(1), vm.peek_int()
    if not isinstance(source, (Array, String)):
        raise PostScriptError("typecheck")
    if source.access < READ_ONLY:
        raise PostScriptError("invalidaccess")
    if index < 0 or count < 0 or index + count > source.length:
        raise PostScriptError("rangecheck")
    vm.replace(3, source.interval(index, count))


def _overwrite(vm: Interpreter, target: object, index: int, source: object) -> Array | String:
    """Return the part of `target` that was written."""
    if type(target) is Array and type(source) is Array:
        vm.budget.charge(8 * source.length)
        vm.store(target, index, source.values())
        return target.interval(index, source.length)
    if type(target) is String and type(source) is String:
        if index < 0 or index > target.length:
            raise PostScriptError("rangecheck")
        vm.budget.charge(source.length)
        return target.interval(index, target.length - index).overwrite(source.value())
    raise PostScriptError("typecheck")


@OPERATORS.define("putinterval")
def op_putinterval(vm: Interpreter) -> None:
    """array|string index array|string ->"""
    _overwrite(vm, vm.peek(2), vm.peek_int(1), vm.peek())
    vm.drop(3)


@OPERATORS.define("copy")
def op_copy(vm: Interpreter) -> None:
    """any ... count -> any ... any ...; or source target -> the part of the target that was written"""
    stack = vm.stack
    top = stack[-1]
    if type(top) is int:
        if top < 0:
            raise PostScriptError("rangecheck")
        if top >= len(stack):
            raise PostScriptError("stackunderflow")
        if top > 16:
            vm.make_room(top)
        stack[-1:] = stack[-1 - top : -1]
    elif type(top) is Dict:
        entries = vm.peek_dict(1).entries
        vm.budget.charge(100 * len(entries))
        for key, value in list(entries.items()):
            vm.put(top, key, value)
        vm.replace(2, top)
    elif type(top) is Array or type(top) is String:
        vm.replace(2, _overwrite(vm, top, 0, stack[-2]))
    else:
        vm.need(2)
        vm.operator(".copygstate")


@OPERATORS.define("aload")
def op_aload(vm: Interpreter) -> None:
    """array -> any ... array"""
    source = vm.peek_array()
    if source.access < READ_ONLY:
        raise PostScriptError("invalidaccess")
    if source.length > 16:
        vm.make_room(source.length)
    vm.stack[-1:-1] = source.values()


@OPERATORS.define("astore")
def op_astore(vm: Interpreter) -> None:
    """any ... array -> array"""
    target = vm.peek_array()
    vm.need(target.length + 1)
    vm.store(target, 0, vm.stack[-1 - target.length : -1])
    vm.replace(target.length + 1, target)


@OPERATORS.define("search")
def op_search(vm: Interpreter) -> None:
    """string sought -> after match before true, or string false"""
    text, sought = vm.peek_string(1), vm.peek_string()
    vm.budget.charge(text.length)
    found = text.data.find(sought.value(), text.start, text.start + text.length)
    if found < 0:
        vm.stack[-1] = False
        return
    start = found - text.start
    end = start + sought.length
    after, match = text.interval(end, text.length - end), text.interval(start, sought.length)
    vm.stack[-2:] = [after, match, text.interval(0, start), True]


@OPERATORS.define("anchorsearch")
def op_anchorsearch(vm: Interpreter) -> None:
    """string sought -> after match true, or string false"""
    text, sought = vm.peek_string(1), vm.peek_string()
    end = sought.length
    vm.budget.charge(end)
    if text.data.startswith(sought.value(), text.start, text.start + text.length):
        vm.stack[-2:] = [text.interval(end, text.length - end), text.interval(0, end), True]
    else:
        vm.stack[-1] = False
