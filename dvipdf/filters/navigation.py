"""Lists a document's links and counts its bookmarks."""

from __future__ import annotations

from typing import TypedDict

from dvipdf.filters.base import Filter
from dvipdf.formats.pdf.objects import Shared, Value
from dvipdf.graphics.device import Device
from dvipdf.graphics.document_data import Bookmark, DocumentData, Sheet


class LinkReport(TypedDict):
    page: int
    target: str


class Navigation(Filter):
    """Notes the page and target of each link in `links`, and the number of bookmarks in `bookmarks`."""

    def __init__(self, device: Device | None = None) -> None:
        super().__init__(device)
        self.links: list[LinkReport] = []
        self.bookmarks = 0

    def end_page(self, sheet: Sheet) -> None:
        for entries in map(_plain, sheet.annotations):
            if isinstance(entries, dict) and entries.get("Subtype") == "Link":
                self.links.append({"page": sheet.index + 1, "target": _target(entries)})
        super().end_page(sheet)

    def finish(self, marks: DocumentData) -> None:
        found: list[Bookmark] = list(marks.bookmarks)
        for bookmark in found:
            found.extend(bookmark.children)
        self.bookmarks = len(found)
        super().finish(marks)


def _plain(value: Value) -> Value:
    return value.value if isinstance(value, Shared) else value


def _target(entries: dict[str, Value]) -> str:
    """Where a link leads: a URI, a file, #destination or a named action (ISO 32000-1, section 12.6.4)."""
    action = _plain(entries.get("A"))
    found = {**entries, **action} if isinstance(action, dict) else entries
    for key, prefix in (("URI", ""), ("F", ""), ("Dest", "#"), ("D", "#"), ("N", "")):
        value = _plain(found.get(key))
        if isinstance(value, (bytes, str)):
            return prefix + (value if isinstance(value, str) else value.decode("utf-8", "replace"))
    return "a place in the document"
