"""The one family of exceptions. Each prints as a line that names the file and the cause."""


class DvipdfError(Exception):
    """The job could not be done."""


class UsageError(DvipdfError):
    """A flag or an option is wrong."""


class ConfigError(DvipdfError):
    """A configuration file is wrong."""


class LimitError(DvipdfError):
    """The input is past a limit of size, nesting or time."""


class ContentError(DvipdfError):
    """One piece of a page, such as a PDF object or a figure, is wrong. It spoils nothing else."""


class UnrecordedFormError(ContentError):
    """A form's content is needed, but the document records the form only later."""


class PreflightError(DvipdfError):
    """Camera copy has faults. Each of `faults` gives the page and the cause."""

    def __init__(self, file: str, faults: list[str]) -> None:
        super().__init__(file, faults)
        self.file = file
        self.faults = faults

    def __str__(self) -> str:
        return "\n  ".join([f"{self.file}: the preflight failed, and nothing was written:", *self.faults])


class FormatError(DvipdfError):
    """A file is damaged, or is not what it was taken for. `offset` counts bytes."""

    def __init__(self, file: str, offset: int | None, problem: str) -> None:
        super().__init__(file, offset, problem)
        self.file = file
        self.offset = offset
        self.problem = problem

    def __str__(self) -> str:
        place = "" if self.offset is None else f" byte {self.offset}:"
        return f"{self.file}:{place} {self.problem}"
