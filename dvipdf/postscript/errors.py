"""The ways in which PostScript execution ends early."""

from dvipdf.errors import DvipdfError, LimitError


class PostScriptError(DvipdfError):
    """An error of the language, by its name in errordict. `detail` is for the user's eyes."""

    def __init__(self, name: str, detail: str = "") -> None:
        super().__init__(name, detail)
        self.name = name
        self.detail = detail
        self.command = ""

    def __str__(self) -> str:
        place = f" in {self.command}" if self.command else ""
        return f"{self.name}{place} ({self.detail})" if self.detail else f"{self.name}{place}"


class BudgetError(LimitError):
    """A budget is spent. Neither errordict nor `stopped` sees it."""


class InternalError(DvipdfError):
    """An operator failed through a fault of dvipdf. Neither errordict nor `stopped` may hide that."""


class Stop(Exception):
    """Unwinds to the nearest `stopped`. `error` is what caused it, unless the `stop` operator did."""

    def __init__(self, error: PostScriptError | None = None) -> None:
        super().__init__()
        self.error = error


class Exit(Exception):
    """Unwinds to the nearest loop."""


class Quit(Exception):
    """Ends the special or figure that is running."""
