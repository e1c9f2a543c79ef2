"""Lists a document's links and counts its bookmarks."""

from __future__ import annotations

from typing import TypedDict

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.formats.pdf.values import entries_of
from dvipdf.graphics.device import NullDevice


class LinkReport(TypedDict):
    page: int
    target: str


class LinkSurvey(NullDevice):
    """Notes the page and target of each link in `links`, and the number of bookmarks in `bookmarks`."""

    def __init__(self) -> None:
        self.links: list[LinkReport] = []
        self.bookmarks = 0

    def end_page(self, sheet: Sheet) -> None:
        for entries in map(entries_of, sheet.annotations):
            if entries.get("Subtype") == "Link":
                self.links.append({"page": sheet.index + 1, "target": _target(entries)})

    def finish(self, marks: DocumentData) -> None:
        self.bookmarks = len(list(marks.outline()))


def _target(entries: Dictionary) -> str:
    """Where a link leads: a URI, a file, #destination or a named action (ISO 32000-1, section 12.6.4)."""
    found = entries | entries_of(entries.get("A"))
    for key, prefix in (("URI", ""), ("F", ""), ("Dest", "#"), ("D", "#"), ("N", "")):
        if isinstance(value := found.get(key), (bytes, str)):
            return prefix + (value if isinstance(value, str) else value.decode("utf-8", "replace"))
    return "a place in the document"
