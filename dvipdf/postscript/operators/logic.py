"""Relational, boolean and bitwise operators (PLRM 3.6.4)."""

from __future__ import annotations

from typing import Final

from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.files import ExecutableFile
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import (
    MAX_INTEGER,
    Array,
    Name,
    Operator,
    OperatorTable,
    String,
    single,
    to_key,
)

OPERATORS: Final = OperatorTable()

_NEAR: Final = 2.0**-22


def _difference(a: float, b: float) -> float:
    difference = a - b
    # Graphics operators return double precision, and the extra bits must not affect a comparison.
    return single(a) - single(b) if abs(difference) < abs(a) * _NEAR else difference


def _equal(a: object, b: object) -> bool:
    if type(a) is int and type(b) is int:
        return a == b
    if type(a) is float or type(a) is int:
        return (type(b) is float or type(b) is int) and _difference(a, b) == 0.0
    if type(a) is str or type(a) is Name or type(a) is String:
        return (type(b) is str or type(b) is Name or type(b) is String) and to_key(a) == to_key(b)
    if type(a) is Array and type(b) is Array:
        return a.length == b.length and (a.length == 0 or (a.items is b.items and a.start == b.start))
    if type(a) is Operator and type(b) is Operator:
        return a.name == b.name
    return (a.file if type(a) is ExecutableFile else a) is (b.file if type(b) is ExecutableFile else b)


def _pop_order(vm: Interpreter) -> float:
    """Pop and compare two operands.

    The result is negative, zero or positive, as the first is less, equal or greater.
    """
    stack = vm.stack
    a, b = stack[-2], stack[-1]
    if type(a) is int and type(b) is int:
        order = float(a - b)
    elif (type(a) is float or type(a) is int) and (type(b) is float or type(b) is int):
        order = _difference(a, b)
    elif type(a) is String and type(b) is String:
        first, second = a.value(), b.value()
        order = -1.0 if first < second else 0.0 if first == second else 1.0
    else:
        raise PostScriptError("typecheck")
    del stack[-2:]
    return order


@OPERATORS.define("eq")
def op_eq(vm: Interpreter) -> None:
    """a b -> bool"""
    stack = vm.stack
    stack[-2] = _equal(stack[-2], stack[-1])
    stack.pop()


@OPERATORS.define("ne")
def op_ne(vm: Interpreter) -> None:
    """a b -> bool"""
    stack = vm.stack
    stack[-2] = not _equal(stack[-2], stack[-1])
    stack.pop()


@OPERATORS.define("lt")
def op_lt(vm: Interpreter) -> None:
    """a b -> bool"""
    vm.stack.append(_pop_order(vm) < 0.0)


@OPERATORS.define("le")
def op_le(vm: Interpreter) -> None:
    """a b -> bool"""
    vm.stack.append(_pop_order(vm) <= 0.0)


@OPERATORS.define("gt")
def op_gt(vm: Interpreter) -> None:
    """a b -> bool"""
    vm.stack.append(_pop_order(vm) > 0.0)


@OPERATORS.define("ge")
def op_ge(vm: Interpreter) -> None:
    """a b -> bool"""
    vm.stack.append(_pop_order(vm) >= 0.0)


@OPERATORS.define("and")
def op_and(vm: Interpreter) -> None:
    """a b -> conjunction, of booleans or of bits"""
    a, b = vm.stack[-2], vm.stack[-1]
    if type(a) is bool and type(b) is bool:
        vm.replace(2, a and b)
    else:
        vm.replace(2, vm.peek_int(1) & vm.peek_int())


@OPERATORS.define("or")
def op_or(vm: Interpreter) -> None:
    """a b -> disjunction, of booleans or of bits"""
    a, b = vm.stack[-2], vm.stack[-1]
    if type(a) is bool and type(b) is bool:
        vm.replace(2, a or b)
    else:
        vm.replace(2, vm.peek_int(1) | vm.peek_int())


@OPERATORS.define("xor")
def op_xor(vm: Interpreter) -> None:
    """a b -> exclusive or, of booleans or of bits"""
    a, b = vm.stack[-2], vm.stack[-1]
    if type(a) is bool and type(b) is bool:
        vm.replace(2, a != b)
    else:
        vm.replace(2, vm.peek_int(1) ^ vm.peek_int())


@OPERATORS.define("not")
def op_not(vm: Interpreter) -> None:
    """a -> negation, of a boolean or of bits"""
    value = vm.stack[-1]
    if type(value) is bool:
        vm.stack[-1] = not value
    else:
        vm.stack[-1] = ~vm.peek_int()


@OPERATORS.define("bitshift")
def op_bitshift(vm: Interpreter) -> None:
    """integer places -> integer; zeros are shifted in"""
    bits, places = vm.peek_int(1) & 0xFFFFFFFF, vm.peek_int()
    bits = (bits << min(places, 32)) & 0xFFFFFFFF if places >= 0 else bits >> min(-places, 32)
    vm.replace(2, bits - (1 << 32) if bits > MAX_INTEGER else bits)
