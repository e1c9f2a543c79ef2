"""Places that a reader is led to: destinations, and the threads of articles."""

from __future__ import annotations

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Dictionary, PageRef, Shared, Value
from dvipdf.formats.pdf.values import entries_of, items_of
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

# For each kind of view, the axes along which its numbers lie (ISO 32000-1, table 151).
_VIEW_AXES: Final = {"XYZ": "xy", "FitH": "y", "FitBH": "y", "FitV": "x", "FitBV": "x", "FitR": "xyxy"}


class Destination(NamedTuple):
    """A page of the output and a view of it, such as ["FitH", 700] (ISO 32000-1, 12.3.2.2)."""

    page: int
    view: list[Value]

    def as_array(self) -> list[Value]:
        return [PageRef(self.page), *self.view]

    def view_from(self, x: float, y: float) -> list[Value]:
        """The view in coordinates that have their origin at a point of the page."""
        view = list(self.view)
        for place, axis in zip(range(1, len(view)), _VIEW_AXES.get(str(view[0]), ""), strict=False):
            if isinstance(number := view[place], (int, float)):
                view[place] = number - (x if axis == "x" else y)
        return view


def destination_of(value: Value) -> Destination | None:
    """Where an array, or a dictionary with a D, leads. Ask late, as its parts may be named objects."""
    page, *view = items_of(entries_of(value).get("D", value)) or [None]
    return Destination(page.index, view) if view and isinstance(page, PageRef) else None


def link_target(entries: Dictionary) -> str:
    """Where a link leads: a URI, a file, #destination or a named action (ISO 32000-1, section 12.6.4)."""
    found = entries | entries_of(entries.get("A"))
    for key, prefix in (("URI", ""), ("F", ""), ("Dest", "#"), ("D", "#"), ("N", "")):
        if isinstance(value := found.get(key), (bytes, str)):
            return prefix + (value if isinstance(value, str) else value.decode("utf-8", "replace"))
    return "a place in the document"


class Thread(Shared):
    """An article (ISO 32000-1, 12.4.3). Its beads are linked in a ring."""

    def __init__(self) -> None:
        self.information: Dictionary = {}
        self.entries: Dictionary = {"Type": "Thread", "I": self.information}
        self.beads: list[tuple[Shared, Dictionary]] = []
        super().__init__(self.entries)

    def add_bead(self, page: int, page_entries: Dictionary, box: tuple[float, ...]) -> None:
        """Continue the article in `box` on a page, and list the bead among that page's entries."""
        on_page = page_entries.setdefault("B", [])
        if not isinstance(on_page, list):
            raise ContentError("the document has set /B itself")
        entries: Dictionary = {"P": PageRef(page), "R": list(box), "Type": "Bead", "T": self}
        bead = Shared(entries)
        previous, previous_entries = self.beads[-1] if self.beads else (bead, entries)
        self.beads.append((bead, entries))
        first, first_entries = self.beads[0]
        entries.update({"V": previous, "N": first})
        previous_entries["N"] = first_entries["V"] = bead
        self.entries["F"] = first
        on_page.append(bead)
