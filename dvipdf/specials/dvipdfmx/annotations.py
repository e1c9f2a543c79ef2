"""Annotations: in a given box, or around whatever is set between two specials."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.formats.pdf.parser import Reader
from dvipdf.specials.context import Context
from dvipdf.specials.dvipdfmx.objects import NamedObjects
from dvipdf.specials.dvipdfmx.placement import Placement
from dvipdf.specials.dvipdfmx.strings import TextStrings
from dvipdf.specials.links import Links, area_entries


class Annotations:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._objects = context.part(NamedObjects)
        self._strings = context.part(TextStrings)
        self._links = context.part(Links)
        self.margin = 0.0
        self._name: str | None = None  # of the open link

    def place(self, reader: Reader) -> None:
        context = self._context
        name = reader.label() if reader.at(b"@") else None
        area = Placement(reader, context.magnification).area()
        entries = self._strings.dictionary(reader)
        outline = area_entries(area, context.local_matrix(), self.margin)
        entries["Rect"] = outline["Rect"]
        if entries.get("Subtype") == "Link" and "QuadPoints" in outline:
            entries.setdefault("QuadPoints", outline["QuadPoints"])
        context.sheet.annotations.append(entries if name is None else self._objects.define(name, entries))

    def prepare_begin(self, reader: Reader) -> Callable[[], None]:
        name = reader.label() if reader.at(b"@") else None
        entries = self._strings.dictionary(reader)
        return lambda: self._begin(entries, name)

    def _begin(self, entries: Dictionary, name: str | None) -> None:
        self._links.begin(entries, self.margin)
        self._name = name

    def end(self) -> None:
        annotations = self._context.sheet.annotations
        first, name = len(annotations), self._name
        self._name = None
        self._links.end()
        # A link over several lines is several annotations, and the name goes to the first.
        if name is not None and first < len(annotations):
            annotations[first] = self._objects.define(name, annotations[first])

    def extend(self, reader: Reader) -> None:
        area = Placement(reader, self._context.magnification).area()
        self._links.include(area, self._context.local_matrix())

    def pause(self) -> None:
        self._links.paused = True

    def resume(self) -> None:
        self._links.paused = False
