"""Collects what breaks a standard, and reports what was changed to keep it."""

from __future__ import annotations

from typing import Final

from dvipdf.devices.pdf.standards.advice import Choice, Demand
from dvipdf.errors import DvipdfError
from dvipdf.notices import Notices

_MOST_PAGES_NAMED: Final = 8
_MOST_FAULTS_NAMED: Final = 30


class ConformanceError(DvipdfError):
    """The document cannot be made to keep the standard that was asked for."""


class Findings:
    """The faults of one file against one standard, each with the pages where it was found."""

    def __init__(self, choice: Choice, notices: Notices) -> None:
        self.standard = choice.standard
        self.notices = notices
        self._choice = choice
        self._pages: dict[tuple[str, str], dict[int, None]] = {}  # by cause and remedy
        self._demands: dict[str, Demand] = {}  # by cause, whether they are met or not

    def fault(self, cause: str, remedy: str, page: int | None = None) -> None:
        """Note something that cannot be mended. It lies on the open page, unless `page` names another."""
        pages = self._pages.setdefault((cause, remedy), {})
        page = page or self.notices.page
        if page is not None:
            pages[page] = None

    def demand(self, demand: Demand, cause: str, remedy: str, page: int | None = None) -> bool:
        """Note something that only some standards allow, and return whether this one does.

        If not, it is a fault. It is noted either way, so that the standard which is advised allows it too.
        """
        self._demands[cause] = demand
        is_met = self._choice.meets(demand)
        if not is_met:
            self.fault(cause, remedy, page)
        return is_met

    def refuse_version(self) -> None:
        """Note that the settings give a version of PDF that the standard does not allow."""
        cause = f"it cannot be PDF {self._choice.version}"
        self._demands[cause] = Demand(lambda standard: True)
        self.fault(cause, "leave pdf_version unset")

    def needs_flag(self, cause: str, page: int | None = None) -> None:
        """Note a fault in a document with a claim of its own, which --standard would mend."""
        self.demand(Demand(lambda standard: True, needs_flag=True), cause, "", page)

    def mended(self, forbidden: str, change: str = "they are left out") -> None:
        """Warn of a change that a reader or a printer may notice."""
        self.notices.warn("unsupported", f"{self.standard.name} does not allow {forbidden}, so {change}")

    def faults(self) -> list[str]:
        # One piece of advice serves for all the faults that any standard allows.
        possible = {cause: demand for cause, demand in self._demands.items() if self._choice.advice([demand])}
        advice = self._choice.advice(possible.values()) if self._pages else None
        lines = []
        for (cause, remedy), pages in self._pages.items():
            remedies = filter(None, [remedy, advice if cause in possible else None])
            lines.append(f"{_place(sorted(pages))}{cause}; {', or '.join(remedies)}")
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
