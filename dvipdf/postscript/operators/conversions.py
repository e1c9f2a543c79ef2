"""Type, attribute and conversion operators (PLRM 3.6.6)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from functools import partial

from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.files import ExecutableFile, File
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.memory import MISSING
from dvipdf.postscript.objects import (
    EXECUTE_ONLY,
    MAX_INTEGER,
    MIN_INTEGER,
    NO_ACCESS,
    READ_ONLY,
    UNLIMITED,
    Array,
    Dict,
    Name,
    Operator,
    OperatorTable,
    String,
    to_number,
    to_text,
)
from dvipdf.postscript.primitives import Calculation
from dvipdf.postscript.registers import Register
from dvipdf.postscript.text_forms import plain_text, type_name

OPERATORS: Final = OperatorTable()


@OPERATORS.define("type")
def op_type(vm: Interpreter) -> None:
    """any -> name"""
    vm.stack[-1] = vm.name(type_name(vm.stack[-1]))


def _set_executable(executable: bool, vm: Interpreter) -> None:
    """any -> any"""
    value = vm.stack[-1]
    if type(value) is Array or type(value) is String:
        twin = value.interval(0, value.length)
        twin.executable = executable
        vm.stack[-1] = twin
    elif executable:
        if type(value) is str:
            vm.stack[-1] = vm.name(value)
        elif isinstance(value, File):
            vm.stack[-1] = ExecutableFile(value)
    elif type(value) is Name:
        vm.stack[-1] = value.text
    elif type(value) is ExecutableFile:
        vm.stack[-1] = value.file


OPERATORS.add("cvx", partial(_set_executable, True))
OPERATORS.add("cvlit", partial(_set_executable, False))


@OPERATORS.define("xcheck")
def op_xcheck(vm: Interpreter) -> None:
    """any -> bool"""
    value = vm.stack[-1]
    if type(value) is Array or type(value) is String:
        vm.stack[-1] = value.executable
    else:
        vm.stack[-1] = type(value) is Name or type(value) is Operator or type(value) is ExecutableFile


def _restrict(access: int, vm: Interpreter) -> None:
    """composite -> composite"""
    value = vm.stack[-1]
    if type(value) is Array or type(value) is String:
        if value.access < access:
            raise PostScriptError("invalidaccess")
        twin = value.interval(0, value.length)
        twin.access = access
        vm.stack[-1] = twin
    elif type(value) is Dict and access != EXECUTE_ONLY:
        # The driver and later specials define in these, so no figure may lock them.
        if value is not vm.userdict and value is not vm.globaldict:
            vm.journal(value)
            value.access = min(access, value.access)
    else:
        vm.peek_file()


OPERATORS.add("readonly", partial(_restrict, READ_ONLY))
OPERATORS.add("executeonly", partial(_restrict, EXECUTE_ONLY))
OPERATORS.add("noaccess", partial(_restrict, NO_ACCESS))


@OPERATORS.define("rcheck")
def op_rcheck(vm: Interpreter) -> None:
    """composite -> bool"""
    value = vm.stack[-1]
    if isinstance(value, (Array, String, Dict)):
        vm.stack[-1] = value.access >= READ_ONLY
    else:
        vm.stack[-1] = not vm.peek_file().writable


@OPERATORS.define("wcheck")
def op_wcheck(vm: Interpreter) -> None:
    """composite -> bool"""
    value = vm.stack[-1]
    if isinstance(value, (Array, String, Dict)):
        vm.stack[-1] = value.access == UNLIMITED
    else:
        vm.stack[-1] = vm.peek_file().writable


def _numeral(vm: Interpreter, operand: Register) -> float:
    if operand.is_number:
        return operand.number
    value = operand.value()
    if type(value) is String:
        vm.charge_string(value)
        value = vm.scanner.read_token(File(value.value()))
        if value is MISSING:
            raise PostScriptError("syntaxerror")
    return to_number(value)


def _truncated(real: float) -> int:
    integer = int(real)
    if not MIN_INTEGER <= integer <= MAX_INTEGER:
        raise PostScriptError("rangecheck")
    return integer


@OPERATORS.define("cvn")
def op_cvn(vm: Interpreter) -> None:
    """string -> name"""
    if type(vm.stack[-1]) is not str:
        source = vm.peek_string()
        text = to_text(source)
        vm.stack[-1] = vm.name(text) if source.executable else text


@OPERATORS.define("cvs")
def op_cvs(vm: Interpreter) -> None:
    """any string -> substring"""
    value, target = vm.peek(1), vm.peek_string()
    vm.charge_string(value)
    vm.replace(2, target.overwrite(plain_text(value)))


@OPERATORS.define("cvrs")
def op_cvrs(vm: Interpreter) -> None:
    """number radix string -> substring"""
    number, radix, target = vm.peek_number(2), vm.peek_int(1), vm.peek_string()
    if not 2 <= radix <= 36:
        raise PostScriptError("rangecheck")
    text = plain_text(vm.peek(2))
    if radix != 10:
        rest = _truncated(number) & 0xFFFFFFFF
        text = b""
        while rest or not text:
            rest, digit = divmod(rest, radix)
            text = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[digit : digit + 1] + text
    vm.replace(3, target.overwrite(text))


class Cvi(Calculation):
    """number|string -> integer"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        result.set_integer(_truncated(_numeral(vm, a)))


class Cvr(Calculation):
    """number|string -> real"""

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        result.set_real(_numeral(vm, a))


OPERATORS.add_calculation("cvi", Cvi(1))
OPERATORS.add_calculation("cvr", Cvr(1))
