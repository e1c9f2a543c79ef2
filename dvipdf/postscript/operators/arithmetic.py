"""Arithmetic operators (PLRM 3.6.2). Integers overflow into reals past 32 bits, and angles are in degrees."""

from __future__ import annotations

import math
from typing import Final

from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import MAX_INTEGER, MIN_INTEGER, OperatorTable, single

OPERATORS: Final = OperatorTable()

_SINES_OF_RIGHT_ANGLES: Final = [0.0, 1.0, 0.0, -1.0]


def _fitted(integer: int) -> object:
    if MIN_INTEGER <= integer <= MAX_INTEGER:
        return integer
    return single(float(integer))


# The four basic operators check their operands inline, because a plot runs them millions of times.
@OPERATORS.define("add")
def op_add(vm: Interpreter) -> None:
    """a b -> sum"""
    stack = vm.stack
    a, b = stack[-2], stack[-1]
    if type(a) is int and type(b) is int:
        stack[-2] = _fitted(a + b)
    elif (type(a) is float or type(a) is int) and (type(b) is float or type(b) is int):
        stack[-2] = single(a + b)
    else:
        raise PostScriptError("typecheck")
    stack.pop()


@OPERATORS.define("sub")
def op_sub(vm: Interpreter) -> None:
    """a b -> difference"""
    stack = vm.stack
    a, b = stack[-2], stack[-1]
    if type(a) is int and type(b) is int:
        stack[-2] = _fitted(a - b)
    elif (type(a) is float or type(a) is int) and (type(b) is float or type(b) is int):
        stack[-2] = single(a - b)
    else:
        raise PostScriptError("typecheck")
    stack.pop()


@OPERATORS.define("mul")
def op_mul(vm: Interpreter) -> None:
    """a b -> product"""
    stack = vm.stack
    a, b = stack[-2], stack[-1]
    if type(a) is int and type(b) is int:
        stack[-2] = _fitted(a * b)
    elif (type(a) is float or type(a) is int) and (type(b) is float or type(b) is int):
        stack[-2] = single(a * b)
    else:
        raise PostScriptError("typecheck")
    stack.pop()


@OPERATORS.define("div")
def op_div(vm: Interpreter) -> None:
    """a b -> quotient"""
    stack = vm.stack
    a, b = stack[-2], stack[-1]
    if (type(a) is float or type(a) is int) and (type(b) is float or type(b) is int):
        stack[-2] = single(a / b)
    else:
        raise PostScriptError("typecheck")
    stack.pop()


@OPERATORS.define("idiv")
def op_idiv(vm: Interpreter) -> None:
    """dividend divisor -> quotient, rounded toward zero"""
    dividend, divisor = vm.peek_int(1), vm.peek_int()
    quotient = abs(dividend) // abs(divisor)
    vm.replace(2, _fitted(quotient if (dividend < 0) == (divisor < 0) else -quotient))


@OPERATORS.define("mod")
def op_mod(vm: Interpreter) -> None:
    """dividend divisor -> remainder, with the sign of the dividend"""
    dividend, divisor = vm.peek_int(1), vm.peek_int()
    remainder = abs(dividend) % abs(divisor)
    vm.replace(2, -remainder if dividend < 0 else remainder)


@OPERATORS.define("neg")
def op_neg(vm: Interpreter) -> None:
    """number -> negation"""
    value = vm.stack[-1]
    vm.stack[-1] = _fitted(-value) if type(value) is int else 0.0 - vm.peek_number()


@OPERATORS.define("abs")
def op_abs(vm: Interpreter) -> None:
    """number -> magnitude"""
    value = vm.stack[-1]
    vm.stack[-1] = _fitted(abs(value)) if type(value) is int else abs(vm.peek_number())


@OPERATORS.define("max", ".max")
def op_max(vm: Interpreter) -> None:
    """a b -> the greater, as in Ghostscript"""
    vm.replace(2, vm.peek(1 if vm.peek_number(1) >= vm.peek_number() else 0))


@OPERATORS.define("min", ".min")
def op_min(vm: Interpreter) -> None:
    """a b -> the lesser, as in Ghostscript"""
    vm.replace(2, vm.peek(1 if vm.peek_number(1) <= vm.peek_number() else 0))


@OPERATORS.define("ceiling")
def op_ceiling(vm: Interpreter) -> None:
    """number -> number of the same type"""
    if type(vm.stack[-1]) is not int:
        vm.stack[-1] = float(math.ceil(vm.peek_number()))


@OPERATORS.define("floor")
def op_floor(vm: Interpreter) -> None:
    """number -> number of the same type"""
    if type(vm.stack[-1]) is not int:
        vm.stack[-1] = float(math.floor(vm.peek_number()))


@OPERATORS.define("round")
def op_round(vm: Interpreter) -> None:
    """number -> number of the same type; a half goes up"""
    if type(vm.stack[-1]) is not int:
        vm.stack[-1] = float(math.floor(vm.peek_number() + 0.5))


@OPERATORS.define("truncate")
def op_truncate(vm: Interpreter) -> None:
    """number -> number of the same type"""
    if type(vm.stack[-1]) is not int:
        vm.stack[-1] = float(int(vm.peek_number()))


@OPERATORS.define("sqrt")
def op_sqrt(vm: Interpreter) -> None:
    """number -> root"""
    vm.stack[-1] = single(math.sqrt(vm.peek_number()))


@OPERATORS.define("atan")
def op_atan(vm: Interpreter) -> None:
    """numerator denominator -> angle from 0 to 360"""
    numerator, denominator = vm.peek_number(1), vm.peek_number()
    if numerator == 0.0 and denominator == 0.0:
        raise PostScriptError("undefinedresult")
    vm.replace(2, single(math.degrees(math.atan2(numerator, denominator)) % 360.0))


def _sine(degrees: float) -> float:
    if degrees % 90.0 == 0.0:
        return _SINES_OF_RIGHT_ANGLES[int(degrees / 90.0) % 4]
    return single(math.sin(degrees * (math.pi / 180.0)))


@OPERATORS.define("sin")
def op_sin(vm: Interpreter) -> None:
    """angle -> sine"""
    vm.stack[-1] = _sine(vm.peek_number())


@OPERATORS.define("cos")
def op_cos(vm: Interpreter) -> None:
    """angle -> cosine"""
    vm.stack[-1] = _sine(vm.peek_number() + 90.0)


@OPERATORS.define("arcsin")
def op_arcsin(vm: Interpreter) -> None:
    """sine -> angle, as in Ghostscript"""
    vm.stack[-1] = single(math.degrees(math.asin(vm.peek_number())))


@OPERATORS.define("arccos")
def op_arccos(vm: Interpreter) -> None:
    """cosine -> angle, as in Ghostscript"""
    vm.stack[-1] = single(math.degrees(math.acos(vm.peek_number())))


@OPERATORS.define("exp")
def op_exp(vm: Interpreter) -> None:
    """base exponent -> power"""
    base, exponent = vm.peek_number(1), vm.peek_number()
    if (base < 0.0 and exponent != math.floor(exponent)) or (base == 0.0 and exponent < 0.0):
        raise PostScriptError("undefinedresult")
    vm.replace(2, single(math.pow(base, exponent)))


@OPERATORS.define("ln")
def op_ln(vm: Interpreter) -> None:
    """number -> natural logarithm"""
    vm.stack[-1] = single(math.log(vm.peek_number()))


@OPERATORS.define("log")
def op_log(vm: Interpreter) -> None:
    """number -> common logarithm"""
    vm.stack[-1] = single(math.log10(vm.peek_number()))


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
