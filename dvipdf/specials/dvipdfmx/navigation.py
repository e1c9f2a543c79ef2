"""Reads the specials for destinations, bookmarks, name trees, articles, information and the view."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.document.data import Bookmark
from dvipdf.document.navigation import Thread
from dvipdf.formats.pdf.objects import Dictionary, Shared
from dvipdf.formats.pdf.parser import Reader
from dvipdf.graphics.matrix import transform_box
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvipdfmx.objects import NamedObjects
from dvipdf.specials.dvipdfmx.placement import FigurePlacement
from dvipdf.specials.dvipdfmx.strings import TextStrings


class NavigationSpecials:
    """Carries out the specials that add to the document's catalog and information (ISO 32000-1, 12.3)."""

    def __init__(self, context: Context, objects: NamedObjects, strings: TextStrings) -> None:
        self._context = context
        self._document = context.document_data
        self._objects = objects
        self._strings = strings
        self.open_depth = context.options.open_bookmarks  # bookmarks down to this depth start open
        self._ancestors: list[tuple[int, Bookmark]] = []  # the latest bookmark of each depth, with its level

    def destination(self, reader: Reader) -> None:
        name, view = reader.string(), reader.value()
        if not isinstance(view, (list, dict, Shared)):
            raise SpecialError("a destination must be an array")
        self._document.add_name("Dests", name, view)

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
        self._document.add_bookmark(bookmark, ancestors[-1][1] if ancestors else None)
        ancestors.append((level, bookmark))

    def names(self, reader: Reader) -> None:
        category, first = reader.name(), reader.value()
        pairs = first if isinstance(first, list) else [first, reader.value()]
        keys = [key for key in pairs[::2] if isinstance(key, bytes)]
        if 2 * len(keys) != len(pairs):
            raise SpecialError("a name tree takes a string and an object for each entry")
        if category == "Dests" and self._context.page.skipping:
            return
        for key, value in zip(keys, pairs[1::2], strict=True):
            self._document.add_name(category, key, value)

    def information(self, reader: Reader) -> None:
        self._document.info.update(self._strings.dictionary(reader))

    def identifier(self, reader: Reader) -> None:
        """Set the file's ID (ISO 32000-1, 14.4)."""
        given = reader.value()
        first, second = given if isinstance(given, list) and len(given) == 2 else (None, None)
        if not isinstance(first, bytes) or not isinstance(second, bytes):
            raise SpecialError("the ID must be an array of two strings")
        self._document.identifier = (first, second)

    def view(self, reader: Reader) -> None:
        self._document.set_view(self._strings.dictionary(reader), keeps_preferences=True)

    def article(self, reader: Reader) -> None:
        self._add_to_article(reader.label(), self._strings.dictionary(reader))

    def _add_to_article(self, name: str, entries: Dictionary) -> Thread:
        thread = self._document.threads.get(name)
        if thread is None:
            thread = Thread()
            thread.entries["I"] = self._objects.define(name, thread.information)
            self._document.threads[name] = thread
        thread.information.update(entries)
        return thread

    def bead(self, reader: Reader) -> None:
        context, name = self._context, reader.label()
        area = transform_box(
            FigurePlacement(reader, context.units.magnification).area(), context.upright_matrix()
        )
        thread = self._add_to_article(name, self._strings.dictionary(reader) if reader.at(b"<<") else {})
        thread.add_bead(context.page.sheet.index, context.page.sheet.entries, area)
