"""Arithmetic operators (PLRM 3.6.2). Integers overflow into reals past 32 bits, and angles are in degrees."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Final

from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import MAX_INTEGER, MIN_INTEGER, OperatorTable, single, to_integer, to_number
from dvipdf.postscript.primitives import Primitive

if TYPE_CHECKING:
    from mypy_extensions import i64

OPERATORS: Final = OperatorTable()

_DEGREES_A_RADIAN: Final = 180.0 / math.pi
_RADIANS_A_DEGREE: Final = math.pi / 180.0
_SINES_OF_RIGHT_ANGLES: Final = [0.0, 1.0, 0.0, -1.0]


def _fitted(integer: int) -> object:
    if MIN_INTEGER <= integer <= MAX_INTEGER:
        return integer
    return single(float(integer))


@OPERATORS.define("max", ".max")
def op_max(vm: Interpreter) -> None:
    """a b -> the greater, as in Ghostscript"""
    vm.replace(2, vm.peek(1 if vm.peek_number(1) >= vm.peek_number() else 0))


@OPERATORS.define("min", ".min")
def op_min(vm: Interpreter) -> None:
    """a b -> the lesser, as in Ghostscript"""
    vm.replace(2, vm.peek(1 if vm.peek_number(1) <= vm.peek_number() else 0))


def _sine(degrees: float) -> float:
    """The sine, which is exact at right angles."""
    right_angles = int(degrees / 90.0)
    if right_angles * 90.0 == degrees:
        return _SINES_OF_RIGHT_ANGLES[right_angles % 4]
    return math.sin(degrees * _RADIANS_A_DEGREE)


@OPERATORS.define("rand")
def op_rand(vm: Interpreter) -> None:
    """-> integer"""
    # Park and Miller's minimal standard, as in other interpreters, so that random figures look the same.
    vm.random_state = vm.random_state * 16807 % MAX_INTEGER
    vm.stack.append(vm.random_state)


@OPERATORS.define("srand")
def op_srand(vm: Interpreter) -> None:
    """seed ->"""
    seed = vm.pop_int()
    vm.random_state = min(seed, MAX_INTEGER - 1) if seed > 0 else -seed % (MAX_INTEGER - 1) + 1


@OPERATORS.define("rrand")
def op_rrand(vm: Interpreter) -> None:
    """-> seed"""
    vm.stack.append(vm.random_state)


class Add(Primitive):
    """a b -> sum"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        a, b = stack[top - 2], stack[top - 1]
        if type(a) is float and type(b) is float:
            stack[top - 2] = single(a + b)
        elif type(a) is int and type(b) is int:
            stack[top - 2] = _fitted(a + b)
        else:
            stack[top - 2] = single(to_number(a) + to_number(b))
        return top - 1


class Sub(Primitive):
    """a b -> difference"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        a, b = stack[top - 2], stack[top - 1]
        if type(a) is float and type(b) is float:
            stack[top - 2] = single(a - b)
        elif type(a) is int and type(b) is int:
            stack[top - 2] = _fitted(a - b)
        else:
            stack[top - 2] = single(to_number(a) - to_number(b))
        return top - 1


class Mul(Primitive):
    """a b -> product"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        a, b = stack[top - 2], stack[top - 1]
        if type(a) is float and type(b) is float:
            stack[top - 2] = single(a * b)
        elif type(a) is int and type(b) is int:
            stack[top - 2] = _fitted(a * b)
        else:
            stack[top - 2] = single(to_number(a) * to_number(b))
        return top - 1


class Div(Primitive):
    """a b -> quotient"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        stack[top - 2] = single(to_number(stack[top - 2]) / to_number(stack[top - 1]))
        return top - 1


class Idiv(Primitive):
    """dividend divisor -> quotient, rounded toward zero"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        dividend, divisor = to_integer(stack[top - 2]), to_integer(stack[top - 1])
        quotient = abs(dividend) // abs(divisor)
        stack[top - 2] = _fitted(quotient if (dividend < 0) == (divisor < 0) else -quotient)
        return top - 1


class Mod(Primitive):
    """dividend divisor -> remainder, with the sign of the dividend"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        dividend, divisor = to_integer(stack[top - 2]), to_integer(stack[top - 1])
        remainder = abs(dividend) % abs(divisor)
        stack[top - 2] = -remainder if dividend < 0 else remainder
        return top - 1


class Neg(Primitive):
    """number -> negation"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        value = stack[top - 1]
        stack[top - 1] = _fitted(-value) if type(value) is int else 0.0 - to_number(value)
        return top


class Abs(Primitive):
    """number -> magnitude"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        value = stack[top - 1]
        stack[top - 1] = _fitted(abs(value)) if type(value) is int else abs(to_number(value))
        return top


class Atan(Primitive):
    """numerator denominator -> angle from 0 to 360"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        numerator, denominator = to_number(stack[top - 2]), to_number(stack[top - 1])
        if numerator == 0.0 and denominator == 0.0:
            raise PostScriptError("undefinedresult")
        stack[top - 2] = single(math.atan2(numerator, denominator) * _DEGREES_A_RADIAN % 360.0)
        return top - 1


class Exp(Primitive):
    """base exponent -> power"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        base, exponent = to_number(stack[top - 2]), to_number(stack[top - 1])
        if (base < 0.0 and exponent != math.floor(exponent)) or (base == 0.0 and exponent < 0.0):
            raise PostScriptError("undefinedresult")
        stack[top - 2] = single(math.pow(base, exponent))
        return top - 1


class Rounding(Primitive):
    """number -> whole number of the same type. This base class truncates."""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        value = stack[top - 1]
        if type(value) is not int:
            stack[top - 1] = float(self.of(to_number(value)))
        return top

    def of(self, x: float) -> int:
        return int(x)


class Ceiling(Rounding):
    """Rounding up."""

    def of(self, x: float) -> int:
        return math.ceil(x)


class Floor(Rounding):
    """Rounding down."""

    def of(self, x: float) -> int:
        return math.floor(x)


class Round(Rounding):
    """Rounding to the nearest. A half goes up."""

    def of(self, x: float) -> int:
        return math.floor(x + 0.5)


class RealFunction(Primitive):
    """number -> real. A subclass gives the function."""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        stack[top - 1] = single(self.of(to_number(stack[top - 1])))
        return top

    def of(self, x: float) -> float:
        return x


class Sqrt(RealFunction):
    """number -> root"""

    def of(self, x: float) -> float:
        return math.sqrt(x)


class Sin(RealFunction):
    """angle -> sine"""

    def of(self, x: float) -> float:
        return _sine(x)


class Cos(RealFunction):
    """angle -> cosine"""

    def of(self, x: float) -> float:
        return _sine(x + 90.0)


class Arcsin(RealFunction):
    """sine -> angle, as in Ghostscript"""

    def of(self, x: float) -> float:
        return math.asin(x) * _DEGREES_A_RADIAN


class Arccos(RealFunction):
    """cosine -> angle, as in Ghostscript"""

    def of(self, x: float) -> float:
        return math.acos(x) * _DEGREES_A_RADIAN


class Ln(RealFunction):
    """number -> natural logarithm"""

    def of(self, x: float) -> float:
        return math.log(x)


class Log(RealFunction):
    """number -> common logarithm"""

    def of(self, x: float) -> float:
        return math.log10(x)


OPERATORS.add_primitive("add", 2, Add())
OPERATORS.add_primitive("sub", 2, Sub())
OPERATORS.add_primitive("mul", 2, Mul())
OPERATORS.add_primitive("div", 2, Div())
OPERATORS.add_primitive("idiv", 2, Idiv())
OPERATORS.add_primitive("mod", 2, Mod())
OPERATORS.add_primitive("atan", 2, Atan())
OPERATORS.add_primitive("exp", 2, Exp())
OPERATORS.add_primitive("neg", 1, Neg())
OPERATORS.add_primitive("abs", 1, Abs())
OPERATORS.add_primitive("ceiling", 1, Ceiling())
OPERATORS.add_primitive("floor", 1, Floor())
OPERATORS.add_primitive("round", 1, Round())
OPERATORS.add_primitive("sqrt", 1, Sqrt())
OPERATORS.add_primitive("sin", 1, Sin())
OPERATORS.add_primitive("cos", 1, Cos())
OPERATORS.add_primitive("arcsin", 1, Arcsin())
OPERATORS.add_primitive("arccos", 1, Arccos())
OPERATORS.add_primitive("ln", 1, Ln())
OPERATORS.add_primitive("log", 1, Log())
OPERATORS.add_primitive("truncate", 1, Rounding())
