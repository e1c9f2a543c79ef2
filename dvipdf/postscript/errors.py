"""The exceptions that end PostScript execution early: errors (PLRM 3.11), limits, and changes of control."""

from dvipdf.errors import DvipdfError, FormatError, LimitError
from dvipdf.hints import Final


class PostScriptError(DvipdfError):
    """An error that the language defines, by its name in errordict. `detail` explains it to the user."""

    def __init__(self, name: str, detail: str = "") -> None:
        super().__init__(name, detail)
        self.name = name
        self.detail = detail
        self.command = ""

    def __str__(self) -> str:
        place = f" in {self.command}" if self.command else ""
        return f"{self.name}{place} ({self.detail})" if self.detail else f"{self.name}{place}"


class BudgetError(LimitError):
    """The program has passed a limit of time, memory or depth.

    Neither errordict nor `stopped` can catch this.
    """


class InternalError(DvipdfError):
    """An operator failed through a fault of dvipdf. Neither errordict nor `stopped` may hide that."""


class Stop(Exception):
    """A jump out to the nearest `stopped`. `error` is the cause, unless the `stop` operator was run."""

    def __init__(self, error: PostScriptError | None = None) -> None:
        super().__init__()
        self.error = error


class Exit(Exception):
    """A jump out of the innermost loop, made by `exit`."""


class Quit(Exception):
    """The end of the running special or figure, made by `quit`."""


def too_deep(limit: int, things: str) -> BudgetError:
    return BudgetError(f"it nests more than {limit} {things} (limits.postscript_depth)")


OPERATOR_FAULTS: Final[tuple[type[Exception], ...]] = (
    PostScriptError,
    FormatError,
    ArithmeticError,
    AttributeError,
    LookupError,
    TypeError,
    ValueError,
)
# Some operators read their one operand, divide or take a root without checking first. These tables say which
# exceptions they may raise on a program's behalf.
_UNCHECKED_OPERAND: Final = (
    *("cvlit", "cvn", "cvx", "executeonly", "gcheck", "noaccess", "rcheck"),
    *("readonly", "restore", "scheck", "type", "wcheck", "where", "xcheck"),
)
_DIVIDING: Final = ("div", "idiv", "mod")
_WITH_A_DOMAIN: Final = ("arccos", "arcsin", "ln", "log", "sqrt")


def language_error(error: Exception, operator: str, stack: list[object]) -> PostScriptError:
    """The program's error behind an exception in an operator. Raises InternalError if it has made none."""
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
