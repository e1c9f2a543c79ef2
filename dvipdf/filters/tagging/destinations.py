"""Makes links and bookmarks lead to elements of the structure, as PDF/UA-2 demands (ISO 14289-2, 8.8)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from math import inf

from dvipdf.document.data import DocumentData
from dvipdf.document.navigation import destination_of
from dvipdf.document.tags import Mark, Tag, TagTree, own_entries
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.values import entries_of, followed, items_of
from dvipdf.hints import Final

_INLINE: Final = ("Span", "Em", "Strong", "Link", "Lbl", "Reference", "Quote", "Code", "Sub")
_SLACK: Final = 2.0  # big points by which a baseline may lie above a destination that is meant for it
_SIDEWAYS: Final = 0.1  # a distance across counts less than one down, so that a centred heading is found
# The places of the left and the top among the numbers of a view (ISO 32000-1, table 151).
_CORNERS: Final = {"XYZ": (1, 2), "FitH": (0, 1), "FitBH": (0, 1), "FitR": (1, 4)}


class StructureDestinations:
    """Finds the element at each destination. `starts` has the point where each marked content begins."""

    def __init__(self, tree: TagTree, starts: Mapping[Mark, tuple[float, float]], data: DocumentData) -> None:
        self._data = data
        self._first = tree.tags[0]
        self._tags = {id(tag.entries): tag for tag in tree.tags}
        self._pages: dict[int, list[tuple[float, float, Tag]]] = defaultdict(list)
        for tag in tree.tags:
            for mark in tag.marks():
                if mark in starts:
                    self._pages[mark[0]].append((*starts[mark], tag))

    def redirect(self, entries: Dictionary, key: str = "A") -> Tag | None:
        """Mend the destination or action of a link or a bookmark. Return the element that it leads to."""
        if followed(entries.get("Dest")) is not None:
            entries[key] = {"S": "GoTo", "D": entries.pop("Dest")}
        elif items_of(entries.get(key)):
            entries[key] = {"S": "GoTo", "D": entries[key]}
        action = own_entries(entries.get(key))
        if followed(action.get("S")) != "GoTo":
            return None
        given = items_of(action.get("SD"))
        if given and id(given[0]) in self._tags:
            return self._tags[id(given[0])]
        name = followed(action.get("D"))
        name = name.encode("latin-1") if isinstance(name, str) else name
        place = destination_of(self._data.destinations.get(name) if isinstance(name, bytes) else name)
        if place is None or not place.page >= 0:
            del entries[key]  # it leads nowhere
            return None
        tag = self._tag_at(place.page, place.view)
        entries[key] = {**action, "SD": [tag.reference, *place.view]}
        return tag

    def _tag_at(self, page: int, view: list[Value]) -> Tag:
        numbers = [view[at] if at < len(view) else None for at in _CORNERS.get(str(view[0]), (0, 0))]
        left, top = [number if isinstance(number, (int, float)) else inf for number in numbers]

        def distance(start: tuple[float, float, Tag]) -> tuple[bool, float]:
            x, y, _ = start
            across = 0.0 if left == inf else abs(x - left)
            return y > top + _SLACK, abs(top - y) + _SIDEWAYS * across

        tag = min(self._pages[page], key=distance)[2] if self._pages[page] else self._first
        while tag.role in _INLINE and tag.parent is not None and tag.parent.role:
            tag = tag.parent
        return tag


def refer_contents(tree: TagTree, targets: Mapping[int, Tag]) -> None:
    """Make each contents entry refer to where its link leads. `targets` has that by the link's StructParent.

    Contents without links become paragraphs, since an entry must have a target (ISO 14289-2, 8.2.5.8).
    """
    for contents in [tag for tag in tree.tags if tag.role == "TOC"]:
        entries = [tag for tag in contents.children if tag.role == "TOCI"]
        unreferred = [tag for tag in entries if not any("Ref" in inner.entries for inner in tag.within())]
        for entry in unreferred:
            objects = [own_entries(kid).get("Obj") for inner in entry.within() for kid in inner.kids]
            keys = [entries_of(item).get("StructParent") for item in objects]
            found = [targets[key] for key in keys if isinstance(key, int) and key in targets]
            if found:
                entry.entries["Ref"] = [found[0].reference]
        if len(entries) == len(contents.children) and any("Ref" not in tag.entries for tag in unreferred):
            for tag, role in [(contents, "Div"), *[(entry, "P") for entry in entries]]:
                tag.role = tag.entries["S"] = role
                tag.entries.pop("NS", None)
