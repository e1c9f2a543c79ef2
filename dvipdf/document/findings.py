"""Collects what breaks a standard, finds the flags that would allow it, and reports what was mended."""

from __future__ import annotations

from collections.abc import Callable, Collection

from dvipdf.document.standards import OFFERED, Standard, common_versions
from dvipdf.errors import DvipdfError
from dvipdf.hints import Final
from dvipdf.notices import Notices
from dvipdf.records import NamedTuple

_MOST_PAGES_NAMED: Final = 8
_MOST_FAULTS_NAMED: Final = 30


class ConformanceError(DvipdfError):
    """The document cannot be made to keep the standard that was asked for."""


class Demand(NamedTuple):
    """What something in a document demands: a standard that `allows` it, and at least a `version` of PDF.

    `needs_flag` says that a claim of the document's own is not enough, as only --standard mends it.
    """

    allows: Callable[[Standard], bool]
    version: str = ""
    needs_flag: bool = False


class StandardChoice(NamedTuple):
    """The standard of a file, with the versions of PDF that the settings and the document ask for."""

    standard: Standard
    given_version: str | None = None
    document_version: str | None = None
    companion: Standard | None = None  # a part of PDF/UA that was asked for with it

    @property
    def version(self) -> str:
        versions = self.standard.versions
        return self.given_version or next(
            (version for version in versions if version == self.document_version), versions[0]
        )

    def meets(self, demand: Demand) -> bool:
        return not demand.needs_flag and demand.allows(self.standard) and demand.version <= self.version

    def advice(self, demands: Collection[Demand]) -> str | None:
        """The nearest flags that meet all the demands. They never lead back to an earlier part."""
        own = self.standard
        needed = max([demand.version for demand in demands], default="")
        needs_flag = any(demand.needs_flag for demand in demands)
        first = [own] if own in OFFERED or not needs_flag else []
        later = [other for other in OFFERED if other.family == own.family and other.part >= own.part]
        # Advice neither adds the need for tags nor drops it.
        later = [other for other in later if other.needs_tags == own.needs_tags]
        companions = [] if self.companion is None else [self.companion]
        for standard in first + later:
            versions = common_versions([standard, *companions])
            if (
                not versions
                or max(versions) < needed
                or not all(demand.allows(standard) for demand in demands)
            ):
                continue
            setting = ",".join(each.setting for each in [*companions, standard])
            flags = [f"--standard {setting}"] if standard != own or needs_flag else []
            version = self._replace(standard=standard).version
            if version < needed or version not in versions:
                flags.append(f"--pdf-version {needed if needed in versions else versions[0]}")
            return "use " + " ".join(flags)
        return None


class Findings:
    """The faults of one file against one standard, each with the pages where it was found."""

    def __init__(self, choice: StandardChoice, notices: Notices) -> None:
        self.standard, self.version = choice.standard, choice.version
        self.notices = notices
        self._choice = choice
        self._pages: dict[tuple[str, str], dict[int, None]] = {}  # by cause and remedy
        self._demands: dict[str, Demand] = {}  # by cause, whether they are met or not
        if self.version not in self.standard.versions:
            self._demands[f"it cannot be PDF {self.version}"] = Demand(lambda standard: True)
            self.fault(f"it cannot be PDF {self.version}", "leave pdf_version unset")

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

    def needs_flag(self, cause: str, page: int | None = None) -> None:
        """Note a fault in a document with a claim of its own, which --standard would mend."""
        self.demand(Demand(lambda standard: True, needs_flag=True), cause, "", page)

    def mended(self, forbidden: str, change: str = "they are left out") -> None:
        """Warn of a change that a reader or a printer may notice."""
        self.notices.warn("unsupported", f"{self.standard.name} does not allow {forbidden}, so {change}")

    def unmended(self, forbidden: str) -> None:
        """Note something that has reached the writer, although the filters are meant to mend it."""
        self.fault(f"{forbidden} could not be mended", "remove the special that gives it")

    def faults(self) -> list[str]:
        # One piece of advice serves for all the faults that any standard allows.
        possible = {cause: demand for cause, demand in self._demands.items() if self._choice.advice([demand])}
        advice = self._choice.advice(possible.values()) if self._pages else None
        lines = []
        for (cause, remedy), pages in self._pages.items():
            remedies = filter(None, [remedy, advice if cause in possible else None])
            lines.append(f"{pages_named(sorted(pages))}{cause}; {', or '.join(remedies)}")
        if len(lines) > _MOST_FAULTS_NAMED:
            lines[_MOST_FAULTS_NAMED:] = [f"and {len(lines) - _MOST_FAULTS_NAMED} more faults"]
        return lines

    def error(self, *others: Findings) -> ConformanceError:
        """The error that lists the faults, with those against the `others` of the same file."""
        names = " and ".join(findings.standard.name for findings in (self, *others))
        head = f"{self.notices.file}: it cannot be made {names}, and nothing was written:"
        faults = [fault for findings in (self, *others) for fault in findings.faults()]
        return ConformanceError("\n  ".join([head, *faults]))


def pages_named(pages: list[int]) -> str:
    if not pages:
        return ""
    more = f" and {len(pages) - _MOST_PAGES_NAMED} more" if len(pages) > _MOST_PAGES_NAMED else ""
    return f"page{'s' if len(pages) > 1 else ''} {', '.join(map(str, pages[:_MOST_PAGES_NAMED]))}{more}: "
