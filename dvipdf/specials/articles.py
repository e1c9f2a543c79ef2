"""Article threads (ISO 32000-1, 12.4.3), which pdfmarks and dvipdfmx's specials both make."""

from __future__ import annotations

from dvipdf.formats.pdf.objects import Dictionary, PageRef, Shared, Value
from dvipdf.graphics.matrix import Box
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError


class Thread:
    """An article. Its beads are linked in a ring."""

    def __init__(self, information: Value) -> None:
        self._entries: Dictionary = {"Type": "Thread", "I": information}
        self.shared = Shared(self._entries)
        self.beads: list[tuple[Shared, Dictionary]] = []

    def add_bead(self, entries: Dictionary) -> Shared:
        bead = Shared(entries)
        self.beads.append((bead, entries))
        first, first_entries = self.beads[0]
        previous, previous_entries = self.beads[max(len(self.beads) - 2, 0)]
        entries.update({"Type": "Bead", "T": self.shared, "V": previous, "N": first})
        previous_entries["N"] = first_entries["V"] = bead
        self._entries["F"] = first
        return bead


class Articles:
    """The document's threads. Those that have beads enter the catalogue after the last page."""

    def __init__(self, context: Context) -> None:
        self._document = context.document_data
        self._page = context.page
        self._threads: list[Thread] = []
        context.hooks.after_pages.append(self._finish)

    def begin(self, information: Value) -> Thread:
        self._threads.append(Thread(information))
        return self._threads[-1]

    def add_bead(self, thread: Thread, page: int, box: Box) -> None:
        """Continue a thread in `box` on any page of the output."""
        sheet = self._page.sheet
        entries = sheet.entries if page == sheet.index else self._document.page_entries.setdefault(page, {})
        on_page = entries.setdefault("B", [])
        if not isinstance(on_page, list):
            raise SpecialError("the document has set /B itself")
        on_page.append(thread.add_bead({"P": PageRef(page), "R": list(box)}))

    def _finish(self) -> None:
        threads: list[Value] = [thread.shared for thread in self._threads if thread.beads]
        if threads:
            given = self._document.catalog.get("Threads")
            given = given.value if isinstance(given, Shared) else given
            self._document.catalog["Threads"] = Shared(
                given + threads if isinstance(given, list) else threads
            )
