"""The PostScript device."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import os
from collections.abc import Sequence

from dvipdf.devices.postscript.fonts.definitions import FontDefinitions
from dvipdf.devices.postscript.imposed import (
    CELL_CLOSING,
    cell_opening,
    table_of_places,
    warn_of_page_pdfmarks,
)
from dvipdf.devices.postscript.page import PageBody
from dvipdf.devices.postscript.pdfmarks import PdfmarkWriter
from dvipdf.devices.postscript.shared_objects import SharedObjects
from dvipdf.devices.postscript.spool import Spool
from dvipdf.devices.postscript.structure import DscLayout, PrintOptions, SpooledPage
from dvipdf.devices.postscript.syntax import comment_text, string
from dvipdf.document.data import DocumentData, Sheet
from dvipdf.fonts.library import FontLibrary
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.values import numbers_of
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.matrix import Matrix
from dvipdf.graphics.page_boxes import printed_entries
from dvipdf.graphics.passthrough import DviPage, PostScriptSource
from dvipdf.graphics.path import Path
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import TYPE_CHECKING, BinaryIO, Final

if TYPE_CHECKING:
    from dvipdf.graphics.drawing import Drawing
    from dvipdf.graphics.image import Image
    from dvipdf.graphics.imposed import Cell
    from dvipdf.graphics.patterns import Shading

_PAGE_BOXES: Final = ("TrimBox", "BleedBox", "ArtBox", "CropBox")


class PostScriptDevice:
    """A `Device` that writes one PostScript or EPS file.

    The pages wait in a spool until `finish`, because the fonts that they use must come before them.
    """

    _body: PageBody
    _dvi_page: DviPage

    def __init__(
        self,
        out: BinaryIO,
        source: PostScriptSource,
        fonts: FontLibrary,
        options: PrintOptions,
        first_page: int = 0,
    ) -> None:
        """`first_page` is the index of this file's first page in a document that is split."""
        self._out = out
        self._source = source
        self._fonts = fonts
        self._options = options
        self._resources = SharedObjects(fonts.notices, options.strip_comments)
        self._spool = Spool()
        self._parts: list[bytes] = []
        self._pages: list[SpooledPage] = []
        self._stored: list[SpooledPage] = []  # the pages that wait for imposition
        self._origins: list[tuple[float, float]] = []
        self._page_entries: dict[int, Dictionary] = {}
        self._pdfmarks = PdfmarkWriter(self._resources.requirements, first_page, self._origins)

    def begin_page(self, sheet: Sheet) -> None:
        self._dvi_page = self._source.dvi_page()
        self._body = PageBody(self._parts, self._resources, self._dvi_page, self._options.whole_pixels)
        self._source.write_to(self._body)

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        self._body.glyphs(run, matrix, state)

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        self._body.rule(rule, matrix, state)

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        self._body.content(state.fill).fill(path, even_odd, state)

    def stroke(self, path: Path, state: GraphicsState) -> None:
        self._body.content(state.stroke).stroke(path, state)

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        self._body.content(state.fill).image(image, matrix, state)

    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None:
        self._body.content().shade(shading, matrix, state)

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        self._body.content(state.fill).form(drawing, matrix, state)

    def mark(self, tag: str | None, properties: Value) -> None:
        self._body.content().mark(tag, properties)

    def end_page(self, sheet: Sheet) -> None:
        self._body.end()
        self._parts.append(b".sheet-space\n")
        self._add_page(sheet, self._dvi_page, ())

    def store_page(self, sheet: Sheet) -> None:
        self._body.end()
        warn_of_page_pdfmarks(b"".join(self._parts), self._fonts.notices)
        self._stored.append(self._spooled(sheet, self._dvi_page, ()))

    def add_side(self, side: Sheet, cells: Sequence[Cell]) -> None:
        self._add_page(side, None, cells)

    def _add_page(self, sheet: Sheet, dvi: DviPage | None, cells: Sequence[Cell]) -> None:
        self._parts += map(self._pdfmarks.annotation, sheet.annotations)
        if sheet.entries:
            entries = self._page_entries[len(self._pages)] = printed_entries(sheet)
            if sheet.media is not None and "TrimBox" in entries:
                entries["CropBox"] = sheet.media  # one that the document's code gives would hide the marks
        self._pages.append(self._spooled(sheet, dvi, cells))

    def _spooled(self, sheet: Sheet, dvi: DviPage | None, cells: Sequence[Cell]) -> SpooledPage:
        """Move the code that has gathered to the spool, as the body of a page."""
        self._resources.review_code()
        body = self._spool.write(b"".join(self._parts))
        self._parts.clear()
        media = sheet.media_box()
        return SpooledPage(sheet.label, sheet.index, dvi, media, sheet.mirror, sheet.negative, body, cells)

    def finish(self, marks: DocumentData) -> None:
        out, data = self._out, marks
        layout = DscLayout(self._pages, self._options, self._source.is_landscape())
        self._origins += map(layout.origin, self._pages)
        self._write_front(layout)
        destinations = self._pdfmarks.destinations(data)
        for place, page in enumerate(self._pages):
            out.write(layout.page_opening(page, place + 1))
            for cell in page.cells:
                out.write(cell_opening(cell, self._stored[cell.page]))
                self._spool.copy(self._stored[cell.page].body, out)
                out.write(CELL_CLOSING)
            self._spool.copy(page.body, out)
            out.writelines(map(self._pdfmarks.annotation, data.page_annotations.get(place, [])))
            out.writelines(destinations.get(place, []))
            out.write(self._page_pdfmark(place, data))
            out.write(b"end showpage\n%%PageTrailer\n")
        document = self._pdfmarks.document(data)
        out.write(b"%%Trailer\nTeXDict begin\n" + document + b"/end-hook .hook end\n%%EOF\n")

    def _write_front(self, layout: DscLayout) -> None:
        """Write all that precedes the pages: the header comments, the prolog and the document's setup."""
        out, resources = self._out, self._resources
        prolog = self._source.prolog(resources)
        resources.review_code()
        fonts = FontDefinitions(resources.encodings, self._fonts, self._options.compress_bitmaps)
        fonts.build(resources.named_fonts, self._stored_glyph)
        if fonts.needs_level_3:
            resources.requirements.need_level_3()
        out.write(layout.header(resources.requirements.language_level, fonts.needed, fonts.programs))
        out.writelines([b"%%BeginProlog\n", self._procedure_set(layout.is_imposed)])
        if layout.is_imposed:
            out.writelines(table_of_places(self._pages))
        out.writelines([*fonts.programs.values(), prolog])
        out.write(b"%%EndProlog\n%%BeginSetup\n")
        out.writelines([b"%%IncludeResource: font " + comment_text(font) + b"\n" for font in fonts.needed])
        out.writelines([b"TeXDict begin\n", self._start_hook(), *fonts.setup])
        resources.definitions.copy(range(resources.definitions.size), out)
        out.write(layout.device_setup(self._source.paper_request) + b"end\n%%EndSetup\n")

    def _stored_glyph(self, glyph: Drawing) -> bytes:
        from dvipdf.devices.postscript.content import render

        return self._resources.stored(glyph, lambda: render(glyph, self._resources))

    def _procedure_set(self, is_imposed: bool) -> bytes:
        """The procedures that packages expect and those that our pages call, without their comment lines."""
        code = self._source.procedures()
        wanted = {"procedures": True, "without_links": not self._options.links, "imposition": is_imposed}
        for name in [name for name, is_wanted in wanted.items() if is_wanted]:
            with open(os.path.join(os.path.dirname(__file__), f"{name}.ps"), "rb") as file:
                code += file.read()
        code = b"".join([line for line in code.splitlines(True) if line.strip()[:1] not in (b"", b"%")])
        return b"%%BeginResource: procset dvipdf 1 0\n" + code + b"%%EndResource\n"

    def _start_hook(self) -> bytes:
        """Code that calls start-hook, and then drops whatever the hook leaves on the stack."""
        numbers, name = self._source.start_hook_operands()
        call = b"%d %d %d %d %d\n" % numbers + string(name) + b"\n/start-hook .hook"
        return b"count /.before-hook exch def\n%s /.before-hook .drop-to\n/.first-height vsize def\n" % call

    def _page_pdfmark(self, place: int, data: DocumentData) -> bytes:
        """The pdfmark that gives a page its rotation and boxes, with those that it inherits or got later."""
        given = {**data.page_tree, **self._page_entries.get(place, {}), **data.page_entries.get(place, {})}
        if not given:
            return b""
        entries: Dictionary = {"Rotate": given["Rotate"]} if "Rotate" in given else {}
        for key in _PAGE_BOXES:
            sides = numbers_of(given.get(key))
            if len(sides) == 4:
                entries[key] = [side - self._origins[place][axis % 2] for axis, side in enumerate(sides)]
        return self._pdfmarks.pdfmark("PAGE", entries) if entries else b""
