"""Turn any DVI file into PDF or PostScript. These names are the public API; each loads on first use."""

from __future__ import annotations

from dvipdf.version import VERSION as __version__

TYPE_CHECKING = False  # the command imports `typing` later, when it has turned the garbage collector off

if TYPE_CHECKING:
    from dvipdf.api import convert, read
    from dvipdf.errors import ConfigError, DvipdfError, FormatError, LimitError, PreflightError, UsageError
    from dvipdf.graphics.device import Device, NullDevice
    from dvipdf.graphics.events import GlyphRun, Rule, Special
    from dvipdf.job.batch.many import convert_many
    from dvipdf.job.convert import Result
    from dvipdf.job.reading import Document, Page
    from dvipdf.notices import Notice, StrictError

_NAMES_BY_MODULE = {
    "api": ("convert", "read"),
    "errors": ("ConfigError", "DvipdfError", "FormatError", "LimitError", "PreflightError", "UsageError"),
    "graphics.device": ("Device", "NullDevice"),
    "graphics.events": ("GlyphRun", "Rule", "Special"),
    "job.batch.many": ("convert_many",),
    "job.convert": ("Result",),
    "job.reading": ("Document", "Page"),
    "notices": ("Notice", "StrictError"),
}

__all__ = [
    "ConfigError",
    "Device",
    "Document",
    "DvipdfError",
    "FormatError",
    "GlyphRun",
    "LimitError",
    "Notice",
    "NullDevice",
    "Page",
    "PreflightError",
    "Result",
    "Rule",
    "Special",
    "StrictError",
    "UsageError",
    "__version__",
    "convert",
    "convert_many",
    "read",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _NAMES_BY_MODULE.items():
            if name in names:
                return getattr(__import__(f"{__name__}.{module}", fromlist=[name]), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
