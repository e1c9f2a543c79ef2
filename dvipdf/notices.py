"""A job's warnings, kept as values so that the command can print them and the library can return them."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.errors import DvipdfError
from dvipdf.hints import Literal

Kind = Literal[
    "missing-font",
    "missing-character",
    "checksum",
    "damaged-file",
    "missing-figure",
    "missing-file",
    "ignored-special",
    "bad-special",
    "postscript-error",
    "refused",
    "limit",
    "unsupported",
    "option",
]


class Notice:
    """One warning. `page` is where it first arose, counted from 1 in the DVI file."""

    __slots__ = ("count", "file", "kind", "message", "page")

    def __init__(self, kind: Kind, message: str, file: str, page: int | None) -> None:
        self.kind = kind
        self.message = message
        self.file = file
        self.page = page
        self.count = 1

    def __str__(self) -> str:
        place = [self.file] if self.file else []
        if self.page is not None:
            place.append(f"page {self.page}")
        return ": ".join([*place, self.message])

    def __repr__(self) -> str:
        return f"<Notice {self.kind}: {self}>"


class StrictError(DvipdfError):
    """The setting `strict` allows no warning, and the job gave these `warnings`."""

    def __init__(self, file: str, warnings: tuple[Notice, ...]) -> None:
        super().__init__(file, warnings)
        self.file = file
        self.warnings = warnings

    def __str__(self) -> str:
        first, more = self.warnings[0], len(self.warnings) - 1
        place = "" if first.page is None else f"page {first.page}: "
        rest = f" (and {more} more)" if more else ""
        return f"{self.verdict()}: {place}{first.message}{rest}"

    def verdict(self) -> str:
        """The message for someone who has seen the warnings."""
        return f"{self.file}: not converted, because --strict allows no warning"


class Notices:
    """Collects the warnings of one job. Repeats are counted, not reported again."""

    def __init__(
        self,
        file: str = "",
        report: Callable[[Notice], None] | None = None,
        tell: Callable[[str], None] | None = None,
    ) -> None:
        self.file = file
        self.page: int | None = None
        self.figure = ""  # the file of a figure that is being run straight on the page
        self.muted: set[Kind] = set()
        self.tell = tell
        self._report = report
        self._seen: dict[tuple[Kind, str], Notice] = {}

    def warn(self, kind: Kind, message: str, key: str | None = None) -> None:
        """Add a warning. It repeats an earlier one of its kind that has the same `key`, or else message."""
        if kind in self.muted:
            return
        identity = (kind, message if key is None else key)
        if identity in self._seen:
            self._seen[identity].count += 1
            return
        notice = self._seen[identity] = Notice(kind, message, self.file, self.page)
        if self._report is not None:
            self._report(notice)

    def take_from(self, other: Notices) -> None:
        """Add the warnings of a pass that collected its own, with their pages and counts."""
        for identity, notice in other._seen.items():
            if self._seen.setdefault(identity, notice) is notice and self._report is not None:
                self._report(notice)

    def inform(self, message: str) -> None:
        """Say what a long job is doing. Unlike a warning, it is only shown by the command, and not kept."""
        if self.tell is not None:
            self.tell(str(Notice("limit", message, self.file, self.page)))

    def all(self) -> list[Notice]:
        return list(self._seen.values())


def excerpt(text: bytes, length: int = 60) -> str:
    """The start of a document's text, on one line and safe to print on a terminal."""
    shown = " ".join(text[:length].decode("utf-8", "replace").split())
    shown = "".join(letter if letter.isprintable() else "?" for letter in shown)
    return shown + "..." if len(text) > length else shown
