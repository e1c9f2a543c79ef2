"""Collects what breaks a standard, and reports what was changed to keep it."""

from __future__ import annotations

from typing import Final

from dvipdf.devices.pdf.standards.levels import Standard
from dvipdf.errors import DvipdfError
from dvipdf.notices import Notices

_MOST_PAGES_NAMED: Final = 8
_MOST_FAULTS_NAMED: Final = 30


class ConformanceError(DvipdfError):
    """The document cannot be made to keep the standard that was asked for."""


class Findings:
    """The faults of one file against one standard, each with the pages where it was found."""

    def __init__(self, standard: Standard, notices: Notices) -> None:
        self.standard = standard
        self.notices = notices
        self._pages: dict[str, dict[int, None]] = {}

    def fault(self, cause: str, remedy: str, page: int | None = None) -> None:
        """Note something that cannot be mended. It lies on the open page, unless `page` names another."""
        pages = self._pages.setdefault(f"{cause}; {remedy}", {})
        page = page or self.notices.page
        if page is not None:
            pages[page] = None

    def mended(self, forbidden: str, change: str = "they are left out") -> None:
        """Warn of a change that a reader or a printer may notice."""
        self.notices.warn("unsupported", f"{self.standard.name} does not allow {forbidden}, so {change}")

    def faults(self) -> list[str]:
        lines = [_place(sorted(pages)) + text for text, pages in self._pages.items()]
        if len(lines) > _MOST_FAULTS_NAMED:
            lines[_MOST_FAULTS_NAMED:] = [f"and {len(lines) - _MOST_FAULTS_NAMED} more faults"]
        return lines

    def error(self) -> ConformanceError:
        head = f"{self.notices.file}: it cannot be made {self.standard.name}, and nothing was written:"
        return ConformanceError("\n  ".join([head, *self.faults()]))


def _place(pages: list[int]) -> str:
    if not pages:
        return ""
    more = f" and {len(pages) - _MOST_PAGES_NAMED} more" if len(pages) > _MOST_PAGES_NAMED else ""
    return f"page{'s' if len(pages) > 1 else ''} {', '.join(map(str, pages[:_MOST_PAGES_NAMED]))}{more}: "
