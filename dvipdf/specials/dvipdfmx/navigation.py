"""What belongs to the whole document: destinations, bookmarks, name trees, articles, information and view."""

from __future__ import annotations

from dvipdf.formats.pdf.objects import Dictionary, PageRef, Shared, Value
from dvipdf.formats.pdf.parser import Reader
from dvipdf.graphics.document_data import Bookmark
from dvipdf.graphics.matrix import transform_box
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvipdfmx.objects import NamedObjects
from dvipdf.specials.dvipdfmx.placement import Placement
from dvipdf.specials.dvipdfmx.strings import TextStrings


class Navigation:
    """Carries out the specials that add to the document's catalog and information (ISO 32000-1, 12.3)."""

    def __init__(self, context: Context, objects: NamedObjects, strings: TextStrings) -> None:
        self._context = context
        self._objects = objects
        self._strings = strings
        self.open_depth = context.options.open_bookmarks  # bookmarks down to this depth start open
        self._ancestors: list[tuple[int, Bookmark]] = []  # the latest bookmark of each depth, with its level
        self._articles: dict[str, tuple[Shared, list[Shared]]] = {}

    def destination(self, reader: Reader) -> None:
        name, view = reader.string(), reader.value()
        if not isinstance(view, (list, dict, Shared)):
            raise SpecialError("a destination must be an array")
        self._context.document_data.destinations.setdefault(name, view)

    def bookmark(self, reader: Reader) -> None:
        is_open: bool | None = None
        if reader.take(b"["):
            is_open = not reader.take(b"-")
            if not reader.take(b"]"):
                raise reader.expected("[] or [-]")
        level = int(reader.real())
        entries = self._strings.dictionary(reader)
        ancestors = self._ancestors
        while ancestors and ancestors[-1][0] >= level:
            ancestors.pop()
        bookmark = Bookmark(entries, len(ancestors) < self.open_depth if is_open is None else is_open)
        (ancestors[-1][1].children if ancestors else self._context.document_data.bookmarks).append(bookmark)
        ancestors.append((level, bookmark))

    def names(self, reader: Reader) -> None:
        category, first = reader.name(), reader.value()
        pairs = first if isinstance(first, list) else [first, reader.value()]
        keys = [key for key in pairs[::2] if isinstance(key, bytes)]
        if 2 * len(keys) != len(pairs):
            raise SpecialError("a name tree takes a string and an object for each entry")
        if category == "Dests" and self._context.page.skipping:
            return
        document = self._context.document_data
        tree = document.destinations if category == "Dests" else document.name_trees.setdefault(category, {})
        for key, value in zip(keys, pairs[1::2], strict=True):
            tree.setdefault(key, value)

    def information(self, reader: Reader) -> None:
        self._context.document_data.info.update(self._strings.dictionary(reader))

    def identifier(self, reader: Reader) -> None:
        """Set the file's ID (ISO 32000-1, 14.4)."""
        given = reader.value()
        first, second = given if isinstance(given, list) and len(given) == 2 else (None, None)
        if not isinstance(first, bytes) or not isinstance(second, bytes):
            raise SpecialError("the ID must be an array of two strings")
        self._context.document_data.identifier = (first, second)

    def view(self, reader: Reader) -> None:
        catalog, entries = self._context.document_data.catalog, self._strings.dictionary(reader)
        earlier, added = catalog.get("ViewerPreferences"), entries.get("ViewerPreferences")
        if isinstance(earlier, dict) and isinstance(added, dict):
            entries["ViewerPreferences"] = {**earlier, **added}
        catalog.update(entries)

    def article(self, reader: Reader) -> None:
        name = reader.label()
        self._add_to_article(name, self._strings.dictionary(reader))

    def _add_to_article(self, name: str, entries: Dictionary) -> list[Shared]:
        if name not in self._articles:
            self._articles[name] = (self._objects.define(name, {}), [])
        information, beads = self._articles[name]
        assert isinstance(information.value, dict)
        information.value.update(entries)
        return beads

    def bead(self, reader: Reader) -> None:
        context, name = self._context, reader.label()
        area = transform_box(Placement(reader, context.units.magnification).area(), context.upright_matrix())
        beads = self._add_to_article(name, self._strings.dictionary(reader) if reader.at(b"<<") else {})
        beads.append(Shared({"P": PageRef(context.page.sheet.index), "R": list(area)}))
        on_page = context.page.sheet.entries.setdefault("B", [])
        if isinstance(on_page, list):
            on_page.append(beads[-1])

    def finish(self) -> None:
        threads: list[Value] = [_thread(info, beads) for info, beads in self._articles.values() if beads]
        if threads:
            self._context.document_data.catalog["Threads"] = Shared(threads)


def _thread(information: Shared, beads: list[Shared]) -> Shared:
    """An article thread, with its beads linked in a ring (ISO 32000-1, 12.4.3)."""
    thread = Shared({"Type": "Thread", "I": information, "F": beads[0]})
    for index, bead in enumerate(beads):
        assert isinstance(bead.value, dict)
        bead.value.update({"T": thread, "V": beads[index - 1], "N": beads[(index + 1) % len(beads)]})
    return thread
