"""Decides whether a Python exception in an operator is the program's error or a fault of dvipdf.

The commonest operators index the stack and divide without checking first, because a plot runs them
millions of times. These tables say which exceptions they may raise on a program's behalf.
"""

from __future__ import annotations

from typing import Final

from dvipdf.errors import FormatError
from dvipdf.postscript.errors import InternalError, PostScriptError

_UNCHECKED_OPERANDS: Final = {
    1: "abs begin ceiling copy cvi cvlit cvn cvr cvx dup exec executeonly floor gcheck index length load neg "
    "noaccess not pop rcheck readonly restore round scheck truncate type wcheck where xcheck",
    2: "add and def div eq exch ge get gt if le lt mul ne or roll sub xor",
    3: "ifelse put",
}
_OPERAND_COUNTS: Final = {
    name: count for count, names in _UNCHECKED_OPERANDS.items() for name in names.split()
}
_DIVIDING: Final = ("div", "idiv", "mod")
_WITH_A_DOMAIN: Final = ("arccos", "arcsin", "ln", "log", "sqrt")


def language_error(error: Exception, operator: str, stack: list[object]) -> PostScriptError:
    """The error that the program has made. Raises InternalError if it has made none."""
    if isinstance(error, PostScriptError):
        return error
    if isinstance(error, FormatError):
        return PostScriptError("ioerror", error.problem)
    if isinstance(error, IndexError) and len(stack) < _operands_needed(operator, stack):
        return PostScriptError("stackunderflow")
    if isinstance(error, OverflowError) or (isinstance(error, ZeroDivisionError) and operator in _DIVIDING):
        return PostScriptError("undefinedresult")
    if isinstance(error, ValueError) and operator in _WITH_A_DOMAIN:
        return PostScriptError("rangecheck")
    raise InternalError(f"{type(error).__name__} in the operator {operator}: {error}") from error


def _operands_needed(operator: str, stack: list[object]) -> int:
    top = stack[-1] if stack else None
    if operator == "index" and type(top) is int:
        return top + 2
    if operator == "copy" and stack:
        return 2
    return _OPERAND_COUNTS.get(operator, 0)
