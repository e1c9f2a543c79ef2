"""The exceptions that end PostScript execution early: errors (PLRM 3.11), limits, and changes of control."""

from dvipdf.errors import DvipdfError, LimitError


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
