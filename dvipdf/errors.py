"""The one family of exceptions, and help with their wording. Each is a line that names the file and cause."""

import errno
import sys
from collections.abc import Iterable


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


class HarmlessContentError(ContentError):
    """A fault that changes nothing that is painted, such as a restore too many."""


class ContentLimitError(ContentError):
    """One piece of a page is past a limit. Viewers may well show it."""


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


def is_out_of_memory(error: BaseException) -> bool:
    """Whether an exception, or one that led to it, says that the system refused memory."""
    cause: BaseException | None = error
    while cause is not None:
        if isinstance(cause, MemoryError) or (isinstance(cause, OSError) and cause.errno == errno.ENOMEM):
            return True
        # Pillow and the loader of shared libraries tell it in words alone.
        if isinstance(cause, (OSError, ImportError)) and not getattr(cause, "filename", None):
            phrases = ("out of memory", "failed to map segment", "cannot map zero-fill", "allocate memory")
            if any(phrase in str(cause) for phrase in phrases):
                return True
        cause = cause.__context__
    return False


def reraise_at_memory_limit(error: BaseException) -> None:
    """Raise MemoryError if `error` comes from a limit on the process's memory.

    Code that forgives any exception calls this first. Without such a limit, a refused request was absurd and
    shows damaged input. With one, the input may be sound, and the job must not go on without it.
    """
    if sys.platform != "win32" and is_out_of_memory(error):
        import resource

        if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
            raise MemoryError from error


def describe_failure(error: Exception, source: str | None = None) -> str:
    if isinstance(error, DvipdfError):
        return str(error)
    if isinstance(error, OSError):
        source, cause = error.filename or source, error.strerror or str(error)
    elif isinstance(error, MemoryError):
        cause = "the memory ran out"
    else:
        cause = (
            f"a fault in dvipdf itself ({type(error).__name__}: {str(error)[:200]}); "
            "DVIPDF_TRACEBACK=1 shows where"
        )
    return f"{source}: {cause}" if source else cause


def suggest(word: str, choices: Iterable[str]) -> str:
    """Return "; did you mean NAME?" if `word` looks like a slip for one of the choices, or else ""."""
    import difflib

    for choice in difflib.get_close_matches(word[:60], list(choices), 5, 0.5):
        typed, meant = word[:60].lstrip("-"), choice.lstrip("-")
        # A slip is an abbreviation, letters in the wrong order, or a few wrong, missing or extra letters.
        allowed = 0 if len(typed) < 3 else 1 if len(typed) < 8 else 2
        matcher = difflib.SequenceMatcher(None, typed, meant)
        wrong = max(len(typed), len(meant)) - sum(block.size for block in matcher.get_matching_blocks())
        if wrong <= allowed or sorted(typed) == sorted(meant) or (allowed and meant.startswith(typed)):
            return f"; did you mean {choice}?"
    return ""
