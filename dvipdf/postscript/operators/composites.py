"""Operators on arrays and strings, and those that also take dictionaries (PLRM 3.6.3)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.memory import MISSING
from dvipdf.postscript.objects import (
    MARK,
    MAX_LENGTH,
    READ_ONLY,
    UNLIMITED,
    Array,
    Dict,
    OperatorTable,
    String,
    to_count,
    to_integer,
    to_key,
    to_text,
)
from dvipdf.postscript.primitives import Calculation, Primitive, Shuffle, push, trim
from dvipdf.postscript.registers import Register

if TYPE_CHECKING:
    from mypy_extensions import i64

OPERATORS: Final = OperatorTable()


def _size(vm: Interpreter, operand: object, bytes_each: int) -> int:
    size = to_count(operand)
    if size > MAX_LENGTH:
        raise PostScriptError("limitcheck", f"more than {MAX_LENGTH} elements")
    vm.budget.charge(size * bytes_each)
    return size


class NewArray(Primitive):
    """size -> array"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        nulls: list[object] = [None] * _size(vm, stack[top - 1], 8)
        stack[top - 1] = vm.new_array(nulls)
        return top


@OPERATORS.define("string")
def op_string(vm: Interpreter) -> None:
    """size -> string"""
    vm.stack[-1] = String(bytearray(_size(vm, vm.peek(), 1)))


@OPERATORS.define("packedarray")
def op_packedarray(vm: Interpreter) -> None:
    """any ... count -> packedarray"""
    count = _size(vm, vm.peek(), 8)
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


def _overwrite(vm: Interpreter, target: object, index: int, source: object) -> None:
    """Copy an array or a string into another, from `index` on."""
    if type(target) is Array and type(source) is Array:
        vm.budget.charge(8 * source.length)
        vm.store(target, index, source.values())
    elif type(target) is String and type(source) is String:
        vm.budget.charge(source.length)
        target.store(index, source.value())
    else:
        raise PostScriptError("typecheck")


class PutInterval(Primitive):
    """array|string index array|string ->"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        _overwrite(vm, stack[top - 3], to_integer(stack[top - 2]), stack[top - 1])
        return top - 3


class Astore(Primitive):
    """any ... array -> array"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        target = stack[top - 1]
        if type(target) is not Array:
            raise PostScriptError("typecheck")
        count: i64 = target.length
        first = top - 1 - count
        if first < 0:
            raise PostScriptError("stackunderflow")
        if count > 16:
            vm.budget.charge(8 * count)
        start: i64 = vm.prepare_to_store(target, 0, count)
        for offset in range(count):
            target.items[start + offset] = stack[first + offset]
        stack[first] = target
        return first + 1


@OPERATORS.define("search")
def op_search(vm: Interpreter) -> None:
    """string sought -> after match before true, or string false"""
    text, sought = vm.peek_string(1), vm.peek_string()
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
    if text.data.startswith(sought.value(), text.start, text.start + text.length):
        vm.stack[-2:] = [text.interval(end, text.length - end), text.interval(0, end), True]
    else:
        vm.stack[-1] = False


class CloseArray(Primitive):
    """mark any ... -> array"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        start = top
        while start > 0 and stack[start - 1] is not MARK:
            start -= 1
        if start == 0:
            raise PostScriptError("unmatchedmark")
        stack[start - 1] = vm.new_array(stack[start:top])
        return start


class Length(Calculation):
    """array|string|dict|name -> length"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        value = a.value()
        if type(value) is Array or type(value) is String:
            result.set_integer(value.length)
        elif type(value) is Dict:
            result.set_integer(value.size())
        else:
            result.set_integer(len(to_text(value)))


class Get(Calculation):
    """array|string|dict index|key -> any"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        source = a.value()
        if type(source) is Array:
            result.set(source.items[source.start + _readable_index(b, source.length, source.access)])
        elif type(source) is String:
            result.set_integer(source.data[source.start + _readable_index(b, source.length, source.access)])
        elif type(source) is not Dict:
            raise PostScriptError("typecheck")
        elif (value := source.entries.get(to_key(key := b.value()), MISSING)) is MISSING:
            raise PostScriptError("undefined", f"no entry /{key}" if type(key) is str else "")
        else:
            result.set(value)


def _readable_index(key: Register, length: i64, access: int) -> i64:
    index = key.integer()
    if access < READ_ONLY:
        raise PostScriptError("invalidaccess")
    if index < 0 or index >= length:
        raise PostScriptError("rangecheck")
    return index


class Put(Primitive):
    """array|string|dict index|key any ->"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        target, key, value = stack[top - 3], stack[top - 2], stack[top - 1]
        if type(target) is Array:
            target.items[vm.prepare_to_store(target, to_integer(key), 1)] = value
        elif type(target) is String:
            index, byte = to_integer(key), to_integer(value)
            if target.access < UNLIMITED:
                raise PostScriptError("invalidaccess")
            if index < 0 or index >= target.length or byte < 0 or byte > 255:
                raise PostScriptError("rangecheck")
            target.data[target.start + index] = byte
        elif type(target) is Dict:
            vm.put(target, to_key(key), value)
        else:
            raise PostScriptError("typecheck")
        return top - 3


class GetInterval(Primitive):
    """array|string index count -> subarray|substring"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        source, index, count = stack[top - 3], to_integer(stack[top - 2]), to_integer(stack[top - 1])
        if type(source) is not Array and type(source) is not String:
            raise PostScriptError("typecheck")
        if source.access < READ_ONLY:
            raise PostScriptError("invalidaccess")
        if index < 0 or count < 0 or index + count > source.length:
            raise PostScriptError("rangecheck")
        stack[top - 3] = source.interval(index, count)
        return top - 2


class Copy(Shuffle):
    """any ... count -> any ... any ...; or source target -> the part of the target that was written"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        if type(stack[top - 1]) is not int:
            trim(stack, top)
            _copy_composite(vm)
            return len(stack)
        count = to_count(stack[top - 1])
        if count >= top:
            raise PostScriptError("stackunderflow")
        return _push_all(vm, stack, top - 1, stack, top - 1 - count, count)


def _copy_composite(vm: Interpreter) -> None:
    target = vm.peek()
    if type(target) is Dict:
        entries = vm.peek_dict(1).entries
        vm.budget.charge(100 * len(entries))
        for key, value in list(entries.items()):
            vm.put(target, key, value)
        vm.replace(2, target)
    elif type(target) is Array or type(target) is String:
        source = vm.peek(1)
        _overwrite(vm, target, 0, source)
        assert type(source) is Array or type(source) is String
        vm.replace(2, target.interval(0, source.length))
    else:
        vm.need(2)
        vm.operator(".copygstate")


def _push_all(
    vm: Interpreter, stack: list[object], top: i64, items: list[object], start: i64, count: i64
) -> i64:
    """Push `count` of the `items`, from `start` on, and return the stack's new height."""
    if count > 16:
        vm.make_room(max(top + count - len(stack), 0))
        vm.budget.charge(8 * count)
    while len(stack) < top + count:
        stack.append(None)
    for offset in range(count):
        stack[top + offset] = items[start + offset]
    return top + count


class Aload(Primitive):
    """array -> any ... array"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        source = stack[top - 1]
        if type(source) is not Array:
            raise PostScriptError("typecheck")
        if source.access < READ_ONLY:
            raise PostScriptError("invalidaccess")
        return push(stack, _push_all(vm, stack, top - 1, source.items, source.start, source.length), source)


OPERATORS.add_primitive("array", 1, NewArray())
OPERATORS.add_primitive("astore", 1, Astore())
OPERATORS.add_primitive("]", 0, CloseArray())
OPERATORS.add_calculation("length", Length(1))
OPERATORS.add_calculation("get", Get(2))
OPERATORS.add_primitive("put", 3, Put())
OPERATORS.add_primitive("getinterval", 3, GetInterval())
OPERATORS.add_primitive("copy", 1, Copy(counts=1))
OPERATORS.add_primitive("aload", 1, Aload())
OPERATORS.add_primitive("putinterval", 3, PutInterval())
