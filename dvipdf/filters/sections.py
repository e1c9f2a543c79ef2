"""Starts a new device, and so a new file, for each section of the pages."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate, islice

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.document.navigation import destination_of
from dvipdf.filters.base import Filter
from dvipdf.graphics.device import Device
from dvipdf.notices import Notices

_WHOLE_DOCUMENT_ENTRIES = {"AcroForm", "StructTreeRoot", "Threads", "AF"}


class Sections(Filter):
    """Passes each section to a device of its own. `sizes` holds the number of pages in each.

    `make` returns that device. It gets the section's number, from 1, and the index of its first page.
    Bookmarks and the catalogue's entries belong to no one section, and are left out, except for the layers.
    """

    def __init__(
        self, make: Callable[[int, int], Device], sizes: Sequence[int], data: DocumentData, notices: Notices
    ) -> None:
        super().__init__()
        self._notices = notices
        self._make = make
        self._numbers = {first: number for number, first in enumerate(accumulate(sizes, initial=0), 1)}
        self._data = data
        self._destinations_seen = 0
        self._pages = range(0)  # those of the open section

    def begin_page(self, sheet: Sheet) -> None:
        if sheet.index in self._numbers:
            self.finish(self._data)
            self.painter = self.device = self._make(self._numbers[sheet.index], sheet.index)
            self._pages = range(sheet.index, sheet.index)
        self._pages = range(self._pages.start, sheet.index + 1)
        super().begin_page(sheet)

    def finish(self, marks: DocumentData) -> None:
        if marks.bookmarks or marks.name_trees or marks.full_catalog().keys() & _WHOLE_DOCUMENT_ENTRIES:
            self._notices.warn(
                "option",
                "with a file for each section (-i), what belongs to the whole document is left out: "
                "bookmarks, attachments, form fields and tags",
            )
        own = DocumentData()
        own.info = marks.info
        own.page_tree = marks.page_tree
        if "OCProperties" in marks.catalog:
            own.catalog["OCProperties"] = marks.catalog["OCProperties"]
        new = islice(reversed(marks.destinations.items()), len(marks.destinations) - self._destinations_seen)
        for name, value in new:
            if (found := destination_of(value)) and found.page in self._pages:
                own.destinations[name] = value
        self._destinations_seen = len(marks.destinations)
        for place, index in enumerate(self._pages):
            own.page_annotations[place] = marks.page_annotations.get(index, [])
            own.page_entries[place] = marks.page_entries.get(index, {})
        super().finish(own)
