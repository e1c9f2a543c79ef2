"""Relational, boolean and bitwise operators (PLRM 3.6.4)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import Final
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
)
from dvipdf.postscript.primitives import Calculation
from dvipdf.postscript.registers import Register

OPERATORS: Final = OperatorTable()

_NEAR: Final = 2.0**-22


def _difference(a: Register, b: Register) -> float:
    first, second = a.real(), b.real()
    difference = first - second
    # Graphics operators return double precision, and the extra bits must not affect a comparison.
    if abs(difference) < abs(first) * _NEAR and not (a.is_integer and b.is_integer):
        return single(first) - single(second)
    return difference


def _same_bytes(a: String, b: String) -> bool:
    if a.length != b.length or (a.length > 0 and a.data[a.start] != b.data[b.start]):
        return False
    is_whole = len(a.data) == a.length and len(b.data) == b.length
    return a.data == b.data if is_whole else a.value() == b.value()


def _spelling(value: object) -> object:
    """The text of a name or a string. Unlike a key, it may have any length."""
    return value.text() if type(value) is String else value.text if type(value) is Name else value


def _equal(vm: Interpreter, a: object, b: object) -> bool:
    """Whether two objects that are not numbers are equal."""
    if type(a) is str and type(b) is str:
        return a == b
    vm.charge_string(a)
    vm.charge_string(b)
    if type(a) is String and type(b) is String:
        return _same_bytes(a, b)
    if type(a) is str or type(a) is Name or type(a) is String:
        return (type(b) is str or type(b) is Name or type(b) is String) and _spelling(a) == _spelling(b)
    if type(a) is Array and type(b) is Array:
        return a.length == b.length and (a.length == 0 or (a.items is b.items and a.start == b.start))
    if type(a) is Operator and type(b) is Operator:
        return a.name == b.name
    return (a.file if type(a) is ExecutableFile else a) is (b.file if type(b) is ExecutableFile else b)


def _order(vm: Interpreter, a: Register, b: Register) -> float:
    """A number that is negative, zero or positive, as `a` is less than, equal to or greater than `b`."""
    if a.is_number:
        return _difference(a, b)
    first, second = a.value(), b.value()
    if type(first) is not String or type(second) is not String:
        raise PostScriptError("typecheck")
    vm.charge_string(first)
    vm.charge_string(second)
    return -1.0 if first.value() < second.value() else 0.0 if _same_bytes(first, second) else 1.0


def _are_booleans(a: Register, b: Register) -> bool:
    return not a.is_number and type(a.value()) is bool and type(b.value()) is bool


class Equality(Calculation):
    """a b -> bool, which is `if_equal` for equal operands"""

    def __init__(self, if_equal: bool) -> None:
        super().__init__(2)
        self._if_equal = if_equal

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        if a.is_number or b.is_number:
            is_equal = a.is_number and b.is_number and _difference(a, b) == 0.0
        else:
            is_equal = _equal(vm, a.value(), b.value())
        result.set(is_equal == self._if_equal)


class Comparison(Calculation):
    """a b -> bool, with the given result for each order of two numbers or two strings"""

    def __init__(self, less: bool = False, equal: bool = False, greater: bool = False) -> None:
        super().__init__(2)
        self._less, self._equal, self._greater = less, equal, greater

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        order = _order(vm, a, b)
        result.set(self._less if order < 0.0 else self._greater if order > 0.0 else self._equal)


class And(Calculation):
    """a b -> conjunction, of booleans or of bits"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        if _are_booleans(a, b):
            result.set(a.value() is True and b.value() is True)
        else:
            result.set_integer(a.integer() & b.integer())


class Or(Calculation):
    """a b -> disjunction, of booleans or of bits"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        if _are_booleans(a, b):
            result.set(a.value() is True or b.value() is True)
        else:
            result.set_integer(a.integer() | b.integer())


class Xor(Calculation):
    """a b -> exclusive or, of booleans or of bits"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        if _are_booleans(a, b):
            result.set(a.value() is not b.value())
        else:
            result.set_integer(a.integer() ^ b.integer())


class Not(Calculation):
    """a -> negation, of a boolean or of bits"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        if _are_booleans(a, a):
            result.set(a.value() is False)
        else:
            result.set_integer(~a.integer())


class Bitshift(Calculation):
    """integer places -> integer; zeros are shifted in"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        bits, places = a.integer() & 0xFFFFFFFF, b.integer()
        bits = (bits << min(places, 32)) & 0xFFFFFFFF if places >= 0 else bits >> min(-places, 32)
        result.set_integer(bits - (1 << 32) if bits > MAX_INTEGER else bits)


OPERATORS.add_calculation("eq", Equality(True))
OPERATORS.add_calculation("ne", Equality(False))
OPERATORS.add_calculation("lt", Comparison(less=True))
OPERATORS.add_calculation("le", Comparison(less=True, equal=True))
OPERATORS.add_calculation("gt", Comparison(greater=True))
OPERATORS.add_calculation("ge", Comparison(greater=True, equal=True))
OPERATORS.add_calculation("and", And(2))
OPERATORS.add_calculation("or", Or(2))
OPERATORS.add_calculation("xor", Xor(2))
OPERATORS.add_calculation("not", Not(1))
OPERATORS.add_calculation("bitshift", Bitshift(2))
