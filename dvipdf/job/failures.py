"""Describes any exception that ended a job in one line for the user."""

from dvipdf.errors import DvipdfError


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
