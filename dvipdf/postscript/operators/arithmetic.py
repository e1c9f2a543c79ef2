"""Arithmetic operators (PLRM 3.6.2). Integers overflow into reals past 32 bits, and angles are in degrees."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import math

from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import MAX_INTEGER, OperatorTable, single
from dvipdf.postscript.primitives import Calculation
from dvipdf.postscript.registers import Register

if TYPE_CHECKING:
    from mypy_extensions import i64

OPERATORS: Final = OperatorTable()

_DEGREES_A_RADIAN: Final = 180.0 / math.pi
_RADIANS_A_DEGREE: Final = math.pi / 180.0
_SINES_OF_RIGHT_ANGLES: Final = [0.0, 1.0, 0.0, -1.0]


def _magnitude(integer: i64) -> i64:
    return -integer if integer < 0 else integer


def _set_like(operand: Register, result: Register, number: float) -> None:
    """Give a result that has the operand's type and needs no rounding."""
    if operand.is_integer:
        result.set_number(number, True)
    else:
        result.set_real(number)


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


class Add(Calculation):
    """a b -> sum"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        result.set_number(a.real() + b.real(), a.is_integer and b.is_integer)


class Sub(Calculation):
    """a b -> difference"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        result.set_number(a.real() - b.real(), a.is_integer and b.is_integer)


class Mul(Calculation):
    """a b -> product"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        result.set_number(a.real() * b.real(), a.is_integer and b.is_integer)


class Div(Calculation):
    """a b -> quotient"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        result.set_real(single(a.real() / b.real()))


class Idiv(Calculation):
    """dividend divisor -> quotient, rounded toward zero"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        dividend, divisor = a.integer(), b.integer()
        quotient = _magnitude(dividend) // _magnitude(divisor)
        result.set_integer(quotient if (dividend < 0) == (divisor < 0) else -quotient)


class Mod(Calculation):
    """dividend divisor -> remainder, with the sign of the dividend"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        dividend, divisor = a.integer(), b.integer()
        remainder = _magnitude(dividend) % _magnitude(divisor)
        result.set_integer(-remainder if dividend < 0 else remainder)


class Neg(Calculation):
    """number -> negation"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        _set_like(a, result, 0.0 - a.real())


class Abs(Calculation):
    """number -> magnitude"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        _set_like(a, result, abs(a.real()))


class Max(Calculation):
    """a b -> the greater, as in Ghostscript"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        chosen = a if a.real() >= b.real() else b
        _set_like(chosen, result, chosen.number)


class Min(Calculation):
    """a b -> the lesser, as in Ghostscript"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        chosen = a if a.real() <= b.real() else b
        _set_like(chosen, result, chosen.number)


class Atan(Calculation):
    """numerator denominator -> angle from 0 to 360"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        numerator, denominator = a.real(), b.real()
        if numerator == 0.0 and denominator == 0.0:
            raise PostScriptError("undefinedresult")
        result.set_real(single(math.atan2(numerator, denominator) * _DEGREES_A_RADIAN % 360.0))


class Exp(Calculation):
    """base exponent -> power"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        base, exponent = a.real(), b.real()
        if (base < 0.0 and exponent != math.floor(exponent)) or (base == 0.0 and exponent < 0.0):
            raise PostScriptError("undefinedresult")
        result.set_real(single(math.pow(base, exponent)))


class Rounding(Calculation):
    """number -> whole number of the same type. This base class truncates."""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        _set_like(a, result, float(self.of(a.real())))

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


class RealFunction(Calculation):
    """number -> real. A subclass gives the function."""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        result.set_real(single(self.of(a.real())))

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


OPERATORS.add_calculation("add", Add(2))
OPERATORS.add_calculation("sub", Sub(2))
OPERATORS.add_calculation("mul", Mul(2))
OPERATORS.add_calculation("div", Div(2))
OPERATORS.add_calculation("idiv", Idiv(2))
OPERATORS.add_calculation("mod", Mod(2))
OPERATORS.add_calculation("atan", Atan(2))
OPERATORS.add_calculation("exp", Exp(2))
OPERATORS.add_calculation("neg", Neg(1))
OPERATORS.add_calculation("abs", Abs(1))
OPERATORS.add_calculation("ceiling", Ceiling(1))
OPERATORS.add_calculation("floor", Floor(1))
OPERATORS.add_calculation("round", Round(1))
OPERATORS.add_calculation("sqrt", Sqrt(1))
OPERATORS.add_calculation("sin", Sin(1))
OPERATORS.add_calculation("cos", Cos(1))
OPERATORS.add_calculation("arcsin", Arcsin(1))
OPERATORS.add_calculation("arccos", Arccos(1))
OPERATORS.add_calculation("ln", Ln(1))
OPERATORS.add_calculation("log", Log(1))
OPERATORS.add_calculation("truncate", Rounding(1))
OPERATORS.add_calculation("max", Max(2))
OPERATORS.add_calculation(".max", Max(2))
OPERATORS.add_calculation("min", Min(2))
OPERATORS.add_calculation(".min", Min(2))
