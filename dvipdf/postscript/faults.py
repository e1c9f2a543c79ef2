"""Decides whether a Python exception in an operator is the program's error or a fault of dvipdf.

Some operators read their one operand, divide or take a root without checking first. These tables say which
exceptions they may raise on a program's behalf.
"""

from __future__ import annotations

from typing import Final

from dvipdf.errors import FormatError
from dvipdf.postscript.errors import InternalError, PostScriptError

OPERATOR_FAULTS: Final[tuple[type[Exception], ...]] = (
    PostScriptError,
    FormatError,
    ArithmeticError,
    AttributeError,
    LookupError,
    TypeError,
    ValueError,
)
_UNCHECKED_OPERAND: Final = (
    *("cvlit", "cvn", "cvx", "executeonly", "gcheck", "noaccess", "rcheck"),
    *("readonly", "restore", "scheck", "type", "wcheck", "where", "xcheck"),
)
_DIVIDING: Final = ("div", "idiv", "mod")
_WITH_A_DOMAIN: Final = ("arccos", "arcsin", "ln", "log", "sqrt")


def language_error(error: Exception, operator: str, stack: list[object]) -> PostScriptError:
    """The error that the program has made. Raises InternalError if it has made none."""
    if isinstance(error, PostScriptError):
        return error
    if isinstance(error, FormatError):
        return PostScriptError("ioerror", error.problem)
    if isinstance(error, IndexError) and not stack and operator in _UNCHECKED_OPERAND:
        return PostScriptError("stackunderflow")
    if isinstance(error, OverflowError) or (isinstance(error, ZeroDivisionError) and operator in _DIVIDING):
        return PostScriptError("undefinedresult")
    if isinstance(error, ValueError) and operator in _WITH_A_DOMAIN:
        return PostScriptError("rangecheck")
    raise InternalError(f"{type(error).__name__} in the operator {operator}: {error}") from error
