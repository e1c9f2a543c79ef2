"""Finds the flags under which a document that one standard refuses can be written."""

from __future__ import annotations

from collections.abc import Callable, Collection

from dvipdf.devices.pdf.standards.levels import OFFERED, Standard
from dvipdf.records import NamedTuple


class Demand(NamedTuple):
    """What something in a document demands: a standard that `allows` it, and at least a `version` of PDF.

    `needs_flag` says that a claim of the document's own is not enough, as only --standard mends it.
    """

    allows: Callable[[Standard], bool]
    version: str = ""
    needs_flag: bool = False


class Choice(NamedTuple):
    """The standard of a file, with the versions of PDF that the settings and the document ask for."""

    standard: Standard
    given_version: str | None = None
    document_version: str | None = None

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
        for standard in first + later:
            versions = standard.versions
            if max(versions) < needed or not all(demand.allows(standard) for demand in demands):
                continue
            flags = [f"--standard {standard.setting}"] if standard != own or needs_flag else []
            version = self._replace(standard=standard).version
            if version < needed or version not in versions:
                flags.append(f"--pdf-version {needed if needed in versions else versions[0]}")
            return "use " + " ".join(flags)
        return None
