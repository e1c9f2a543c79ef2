"""Annotations: in a given box, or around whatever is set between two specials."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable

from dvipdf.formats.pdf.objects import Dictionary, Shared, Value
from dvipdf.formats.pdf.parser import Reader
from dvipdf.specials.context import Context
from dvipdf.specials.dvipdfmx.objects import NamedObjects
from dvipdf.specials.dvipdfmx.placement import FigurePlacement
from dvipdf.specials.dvipdfmx.reversed_lines import Line, ReversedLines
from dvipdf.specials.dvipdfmx.strings import TextStrings
from dvipdf.specials.links import Links, area_entries

_USUAL_LINE = (-2.0, 7.0)  # the depth and height of 10 pt text


class DvipdfmxAnnotations:
    """Carries out `pdf:ann`, `pdf:bann`, `pdf:eann` and the specials that adjust an open link."""

    def __init__(self, context: Context, objects: NamedObjects, strings: TextStrings, links: Links) -> None:
        self._context = context
        self._objects = objects
        self._strings = strings
        self._links = links
        self.margin = context.options.link_margin  # around the text of a link
        self._name: str | None = None  # of the open link
        self._unplaced: dict[str, Shared] = {}  # named annotations that were defined on a skipped page
        self._start = (0, 0, 0)  # the page, v and h at which the open link began
        self._blank: tuple[float, float] | None = None  # how far down and up links cover blank space
        self._lines = ReversedLines(context)
        self._line: Line | None = None  # that of the latest link special, if pages are read ahead
        self._waiting: list[tuple[Callable[[], None], int]] | None = None  # its specials, each with its h
        self._enclosings: dict[tuple[int | None, int, int], bool] = {}  # by DVI page, h and v

    def place(self, reader: Reader) -> None:
        context = self._context
        name = reader.label() if reader.at(b"@") else None
        area = FigurePlacement(reader, context.units.magnification).area()
        entries = self._strings.dictionary(reader)
        outline = area_entries(area, context.upright_matrix())  # dvipdfmx does not turn it in a column
        entries["Rect"] = outline["Rect"]
        if entries.get("Subtype") == "Link" and "QuadPoints" in outline:
            entries.setdefault("QuadPoints", outline["QuadPoints"])
        context.page.sheet.annotations.append(entries if name is None else self._named(name, entries))

    def _named(self, name: str, annotation: Value) -> Shared:
        """Name an annotation. If its page ran before as a skipped page, reuse the object made then."""
        shared = self._unplaced.pop(name, None) or self._objects.define(name, annotation)
        if self._context.page.skipping:
            self._unplaced[name] = shared
        return shared

    def prepare_begin(self, reader: Reader) -> Callable[[], None]:
        name = reader.label() if reader.at(b"@") else None
        entries = self._strings.dictionary(reader)
        return lambda: self._in_reading_order(lambda: self._begin(entries, name), True)

    def end(self) -> None:
        self._in_reading_order(self._end, False)

    def _in_reading_order(self, action: Callable[[], None], begins: bool) -> None:
        """Begin or end a link. Those of a right-to-left line wait for its last, and then run backwards."""
        links = self._links
        line = self._lines.line_here(begins, not begins and links.is_reversed() is None)
        if line is not None and line is not self._line:
            self._line, self._waiting = line, [] if line.is_reversed(self._enclosing()) else None
        if line is None or self._waiting is None:
            action()
            return
        self._waiting.append((action, self._context.position.h))
        if len(self._waiting) == len(line.begins):
            waiting, self._line = self._waiting, None
            self._run_backwards(line, waiting)

    def _enclosing(self) -> bool | None:
        """Whether the link that is open here runs leftwards. A page that runs again is told as before."""
        context, is_reversed = self._context, self._links.is_reversed()
        place = (context.notices.page, context.position.h, context.position.v)
        if is_reversed is not None:
            self._enclosings[place] = is_reversed
        return self._enclosings.get(place)

    def _run_backwards(self, line: Line, waiting: list[tuple[Callable[[], None], int]]) -> None:
        position, last = self._context.position, len(waiting) - 1
        here = position.h
        try:
            for index in range(last, -1, -1):
                action, position.h = waiting[index]
                if index == last and not line.begins[index]:
                    self._links.take_reversed(line.items(), line.leftwards(index + 1), line.floor)
                action()
                if line.begins[index]:
                    self._links.take_reversed(line.items(), line.leftwards(index), position.depth)
        finally:
            position.h = here

    def _begin(self, entries: Dictionary, name: str | None) -> None:
        self._links.begin(entries, self.margin, covers_drawings=False)
        self._name = name
        self._start = (self._context.page.sheet.index, self._context.position.v, self._context.position.h)

    def _end(self) -> None:
        annotations = self._context.page.sheet.annotations
        first, name = len(annotations), self._name
        self._name = None
        if self._blank is not None:
            self._cover_blank(self._blank)
        self._links.end()
        # A link over several lines is several annotations, and the name goes to the first.
        if name is not None and first < len(annotations):
            annotations[first] = self._objects.define(name, annotations[first])

    def catch_blanks(self, reader: Reader) -> None:
        """Make links cover blank space too, since beamer's links under XeTeX hold nothing but a kern."""
        switch = reader.value()
        _, bottom, _, top = FigurePlacement(reader, self._context.units.magnification).area()
        self._blank = None if not switch else (bottom, top) if top > bottom else _USUAL_LINE

    def _cover_blank(self, extent: tuple[float, float]) -> None:
        context, here, units = self._context, self._context.position, self._context.units
        page, v, h = self._start
        if (page, v) == (context.page.sheet.index, here.v) and h != here.h:
            across = (h - here.h) * units.dvi_unit * 72.0 / units.resolution / units.magnification
            self._links.include((across, extent[0], 0.0, extent[1]), context.local_matrix())

    def extend(self, reader: Reader) -> None:
        area = FigurePlacement(reader, self._context.units.magnification).area()
        self._links.include(area, self._context.local_matrix())

    def pause(self) -> None:
        self._links.paused = True

    def resume(self) -> None:
        self._links.paused = False
