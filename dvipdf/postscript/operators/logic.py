"""Relational, boolean and bitwise operators (PLRM 3.6.4)."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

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
    to_integer,
    to_key,
    to_number,
)
from dvipdf.postscript.primitives import Primitive

if TYPE_CHECKING:
    from mypy_extensions import i64

OPERATORS: Final = OperatorTable()

_NEAR: Final = 2.0**-22


def _difference(a: float, b: float) -> float:
    difference = a - b
    # Graphics operators return double precision, and the extra bits must not affect a comparison.
    return single(a) - single(b) if abs(difference) < abs(a) * _NEAR else difference


def _same_bytes(a: String, b: String) -> bool:
    if a.length != b.length or (a.length > 0 and a.data[a.start] != b.data[b.start]):
        return False
    is_whole = len(a.data) == a.length and len(b.data) == b.length
    return a.data == b.data if is_whole else a.value() == b.value()


def _equal(a: object, b: object) -> bool:
    if type(a) is int and type(b) is int:
        return a == b
    if type(a) is float or type(a) is int:
        return (type(b) is float or type(b) is int) and _difference(to_number(a), to_number(b)) == 0.0
    if type(a) is String and type(b) is String:
        return _same_bytes(a, b)
    if type(a) is str or type(a) is Name or type(a) is String:
        return (type(b) is str or type(b) is Name or type(b) is String) and to_key(a) == to_key(b)
    if type(a) is Array and type(b) is Array:
        return a.length == b.length and (a.length == 0 or (a.items is b.items and a.start == b.start))
    if type(a) is Operator and type(b) is Operator:
        return a.name == b.name
    return (a.file if type(a) is ExecutableFile else a) is (b.file if type(b) is ExecutableFile else b)


def _order(a: object, b: object) -> float:
    """A number that is negative, zero or positive, as `a` is less than, equal to or greater than `b`."""
    if type(a) is int and type(b) is int:
        return float(a - b)
    if type(a) is String and type(b) is String:
        first, second = a.value(), b.value()
        return -1.0 if first < second else 0.0 if first == second else 1.0
    return _difference(to_number(a), to_number(b))


class Equality(Primitive):
    """a b -> bool, which is `if_equal` for equal operands"""

    def __init__(self, if_equal: bool) -> None:
        self._if_equal = if_equal

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        stack[top - 2] = _equal(stack[top - 2], stack[top - 1]) == self._if_equal
        return top - 1


class Comparison(Primitive):
    """a b -> bool, with the given result for each order of two numbers or two strings"""

    def __init__(self, less: bool = False, equal: bool = False, greater: bool = False) -> None:
        self._less, self._equal, self._greater = less, equal, greater

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        order = _order(stack[top - 2], stack[top - 1])
        stack[top - 2] = self._less if order < 0.0 else self._greater if order > 0.0 else self._equal
        return top - 1


class And(Primitive):
    """a b -> conjunction, of booleans or of bits"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        a, b = stack[top - 2], stack[top - 1]
        if type(a) is bool and type(b) is bool:
            stack[top - 2] = a and b
        else:
            stack[top - 2] = to_integer(a) & to_integer(b)
        return top - 1


class Or(Primitive):
    """a b -> disjunction, of booleans or of bits"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        a, b = stack[top - 2], stack[top - 1]
        if type(a) is bool and type(b) is bool:
            stack[top - 2] = a or b
        else:
            stack[top - 2] = to_integer(a) | to_integer(b)
        return top - 1


class Xor(Primitive):
    """a b -> exclusive or, of booleans or of bits"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        a, b = stack[top - 2], stack[top - 1]
        if type(a) is bool and type(b) is bool:
            stack[top - 2] = a != b
        else:
            stack[top - 2] = to_integer(a) ^ to_integer(b)
        return top - 1


class Not(Primitive):
    """a -> negation, of a boolean or of bits"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        value = stack[top - 1]
        if type(value) is bool:
            stack[top - 1] = not value
        else:
            stack[top - 1] = ~to_integer(value)
        return top


class Bitshift(Primitive):
    """integer places -> integer; zeros are shifted in"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        bits, places = to_integer(stack[top - 2]) & 0xFFFFFFFF, to_integer(stack[top - 1])
        bits = (bits << min(places, 32)) & 0xFFFFFFFF if places >= 0 else bits >> min(-places, 32)
        stack[top - 2] = bits - (1 << 32) if bits > MAX_INTEGER else bits
        return top - 1


OPERATORS.add_primitive("eq", 2, Equality(True))
OPERATORS.add_primitive("ne", 2, Equality(False))
OPERATORS.add_primitive("lt", 2, Comparison(less=True))
OPERATORS.add_primitive("le", 2, Comparison(less=True, equal=True))
OPERATORS.add_primitive("gt", 2, Comparison(greater=True))
OPERATORS.add_primitive("ge", 2, Comparison(greater=True, equal=True))
OPERATORS.add_primitive("and", 2, And())
OPERATORS.add_primitive("or", 2, Or())
OPERATORS.add_primitive("xor", 2, Xor())
OPERATORS.add_primitive("not", 1, Not())
OPERATORS.add_primitive("bitshift", 2, Bitshift())
