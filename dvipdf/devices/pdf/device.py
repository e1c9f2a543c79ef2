"""Writes a PDF file page by page."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.devices.pdf.catalog import catalog_entries
from dvipdf.devices.pdf.conformance import Conformance
from dvipdf.devices.pdf.content import PdfPainter
from dvipdf.devices.pdf.fonts.used_fonts import FontResources
from dvipdf.devices.pdf.page_entries import BOXES, MirroredAnnotations, page_box, sound_entries
from dvipdf.devices.pdf.resource_names import ResourceNames
from dvipdf.devices.pdf.writer import PdfWriter
from dvipdf.devices.pdf.xobjects import for_film, form_entries, image_stream, page_form, side_content
from dvipdf.document.data import DocumentData, Encryption, Sheet, creation_date
from dvipdf.formats.pdf.objects import Dictionary, Indirect, PageRef, Ref, Shared, Stream, Value
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import Box, Matrix
from dvipdf.graphics.page_boxes import printed_entries
from dvipdf.graphics.path import Path
from dvipdf.graphics.patterns import Shading, TilingPattern
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import TYPE_CHECKING, BinaryIO, Final
from dvipdf.notices import Notices
from dvipdf.version import VERSION

if TYPE_CHECKING:
    from collections.abc import Sequence

    from dvipdf.devices.pdf.fonts.figure_fonts import FigureFonts
    from dvipdf.devices.pdf.rewriting import Rewriter
    from dvipdf.graphics.imposed import Cell

_PAGES_A_NODE: Final = 128
_SETTLED_LAST: Final = ("Metadata", "OutputIntents")  # the conformance profile may replace them


class _FinishedPdfPage:
    """What is kept of a finished page. Its object is written last, as a later page may still annotate it."""

    def __init__(self, entries: dict[str, bytes], contents: int, annotations: list[int]) -> None:
        self.entries = entries
        self.contents = contents
        self.annotations = annotations
        self.named: Dictionary = {}  # the entries that are named objects, which may not be defined yet
        self.boxes: Dictionary | None = None  # kept only if a standard has rules for them


class PdfDevice:
    """The device that writes PDF. It keeps little of a page once that has ended."""

    def __init__(
        self,
        out: BinaryIO,
        notices: Notices | None = None,
        version: str = "1.7",
        compression: int = 6,
        first_page: int = 0,
        conformance: Conformance | None = None,
        encryption: Encryption | None = None,
        may_fork: bool = False,
        linearize: bool = False,
    ) -> None:
        """`first_page` is the place of this file's first page in a document that is split."""
        self._first_page = first_page
        self._notices = notices or Notices()
        self._conformance = conformance or Conformance(version, self._notices)
        self._rules = self._conformance.rules
        self._compression = compression
        self._figure_fonts: FigureFonts | None = None
        self._rewriter: Rewriter | None = None
        if encryption is not None or linearize:
            import dvipdf.devices.pdf.rewriting

            self._rewriter = dvipdf.devices.pdf.rewriting.Rewriter(
                out, self._conformance, encryption, linearize, compression > 0
            )
            out = self._rewriter.plain
        self._writer = PdfWriter(
            out, self._conformance.version, compression, self._adapt, self._conformance, may_fork
        )
        self._fonts = FontResources(self._writer, self._notices, self._render)
        self._resources = ResourceNames(self._writer, self._fonts)
        self._content = PdfPainter(self._resources, True, True, False)
        self._page_refs: dict[int, Ref] = {}
        self._pages: list[_FinishedPdfPage] = []
        self._mirrored = MirroredAnnotations()
        self._stored: list[Ref] = []  # the pages that wait for imposition
        self._serializations: dict[bytes, bytes] = {}
        self._media: dict[Box, bytes] = {}

    def begin_page(self, sheet: Sheet) -> None:
        self._content = PdfPainter(self._resources, True, True, False)

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        self._content.glyphs(run, matrix, state)

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        self._content.rule(rule, matrix, state)

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        self._content.fill(path, even_odd, state)

    def stroke(self, path: Path, state: GraphicsState) -> None:
        self._content.stroke(path, state)

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        self._content.image(image, matrix, state)

    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None:
        self._content.shade(shading, matrix, state)

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        self._content.form(drawing, matrix, state)

    def mark(self, tag: str | None, properties: Value) -> None:
        self._content.mark(tag, properties)

    def end_page(self, sheet: Sheet) -> None:
        self._add_page(sheet, *self._finish_content(sheet))

    def store_page(self, sheet: Sheet) -> None:
        data, resources = self._finish_content(sheet)
        self._stored.append(self._writer.write(page_form(data, self._resources.once(resources))))

    def add_side(self, side: Sheet, cells: Sequence[Cell]) -> None:
        self._add_page(side, *side_content(cells, self._stored))

    def _finish_content(self, sheet: Sheet) -> tuple[bytes, Dictionary]:
        """The content stream of the open page, and its resources."""
        data = self._content.finish()
        resources = self._content.use.dictionary()
        for category, named in sheet.resources.items():
            ours = resources.get(category)
            resources[category] = {**named, **ours} if isinstance(ours, dict) else named
        return data, resources

    def _add_page(self, sheet: Sheet, data: bytes, resources: Dictionary) -> None:
        writer = self._writer
        if sheet.mirror or sheet.negative:
            data, resources = for_film(data, resources, sheet)
            self._mirrored.add_page(len(self._pages), sheet)
        contents = writer.write(Stream({}, data))
        entries = sound_entries(printed_entries(sheet), self._notices) if sheet.entries else {}
        if sheet.media is not None:
            entries.update({"MediaBox": page_box(sheet.media), "CropBox": None})
        entries["Resources"] = self._resources.once(resources)
        annotations = self._annotate(sheet.annotations, len(self._pages))
        named: Dictionary = {key: value for key, value in entries.items() if isinstance(value, Shared)}
        serialized = {
            "MediaBox": self._serialize_media(sheet.media_box()),
            **self._serialize_entries({key: value for key, value in entries.items() if key not in named}),
        }
        self._pages.append(_FinishedPdfPage(serialized, contents.number, annotations))
        self._pages[-1].named = named
        if self._rules is not None:
            boxes: Dictionary = {key: entries[key] for key in BOXES if key in entries}
            self._pages[-1].boxes = {"MediaBox": page_box(sheet.media_box()), **boxes}
        writer.write_waiting()

    def finish(self, marks: DocumentData) -> None:
        writer = self._writer
        for index, later in marks.page_annotations.items():
            if 0 <= index < len(self._pages):
                self._pages[index].annotations += self._annotate(later, index)
        catalog = catalog_entries(writer, marks, self._write_page_tree(marks))
        info: Dictionary = {**marks.info, "Producer": f"dvipdf {VERSION}".encode("ascii")}
        # The verdict on conformance needs everything else written, with all that the catalogue refers to.
        writer.serialize({key: value for key, value in catalog.items() if key not in _SETTLED_LAST})
        writer.write_waiting()
        writer.write_shared()
        self._fonts.finish()
        writer.write_shared()
        self._conformance.finish(catalog, info, creation_date(self._notices))
        for index, ref in self._page_refs.items():
            if not 0 <= index < len(self._pages):
                writer.write(None, ref)
        writer.close(catalog, info or None, marks.identifier)
        if self._rewriter is not None:
            self._rewriter.finish()

    def _serialize_media(self, box: Box) -> bytes:
        if box not in self._media:
            self._media[box] = b"/MediaBox" + self._writer.serialize(page_box(box))
        return self._media[box]

    def _serialize_entries(self, entries: Dictionary) -> dict[str, bytes]:
        serialized = {key: self._writer.serialize({key: value})[2:-2] for key, value in entries.items()}
        # Most entries are the same on every page, and are kept once.
        return {key: self._serializations.setdefault(entry, entry) for key, entry in serialized.items()}

    def _annotate(self, annotations: list[Value], place: int) -> list[int]:
        return [self._writer.number_of(self._mirrored.placed(each, place)) for each in annotations]

    def _page_ref(self, index: int) -> Ref:
        if index not in self._page_refs:
            self._page_refs[index] = self._writer.reserve()
        return self._page_refs[index]

    def _write_page_tree(self, data: DocumentData) -> Ref:
        """Write a page tree of one or two levels (ISO 32000-1, section 7.7.3), and return its root."""
        writer = self._writer
        count = len(self._pages)
        root = writer.reserve()
        kids: list[Ref] = []
        for start in range(0, count, _PAGES_A_NODE):
            indexes = range(start, min(start + _PAGES_A_NODE, count))
            node = writer.reserve() if count > _PAGES_A_NODE else root
            leaves = [self._write_page(index, node, data) for index in indexes]
            if node is root:
                kids = leaves
            else:
                entries: Dictionary = {"Type": "Pages", "Parent": root, "Count": len(leaves), "Kids": leaves}
                kids.append(writer.write(entries, node))
        inherited = sound_entries(data.page_tree, self._notices)
        return writer.write({**inherited, "Type": "Pages", "Count": count, "Kids": kids}, root)

    def _write_page(self, index: int, parent: Ref, data: DocumentData) -> Ref:
        page = self._pages[index]
        later = sound_entries({**page.named, **data.page_entries.get(index, {})}, self._notices)
        if self._rules is not None and page.boxes is not None:
            given = {**sound_entries(data.page_tree, self._notices), **page.boxes, **later}
            boxes: Dictionary = {key: given[key] for key in BOXES if key in given}
            self._rules.check_boxes(boxes, self._first_page + index + 1)
        annotations = b" ".join([b"%d 0 R" % number for number in page.annotations])
        more = b"/Annots[%s]" % annotations if annotations else b""
        entries = page.entries | self._serialize_entries(later)
        own = b"".join(entries.values())
        serialized = b"<</Type/Page%s/Contents %d 0 R/Parent %d 0 R%s>>" % (
            own,
            page.contents,
            parent.number,
            more,
        )
        return self._writer.write_serialized(serialized, self._page_ref(index))

    def _adapt(self, value: Indirect) -> Value:
        """The PDF value of a page reference, image, shading, form or tiling pattern."""
        if isinstance(value, PageRef):
            return self._page_ref(value.index - self._first_page)
        if isinstance(value, Image):
            return image_stream(value, self._compression)
        if isinstance(value, Shading):
            return value.definition
        if isinstance(value, PdfForm):
            if value.file:
                self._compact_fonts(value.stream)
            return value.stream
        if isinstance(value, Drawing):
            data, resources = self._render(value, self._resources.is_enlarged(value))
            return Stream({**form_entries(value), "Resources": resources}, data)
        assert isinstance(value, TilingPattern)
        data, resources = self._render(value.cell, True)
        return Stream({**value.entries(), "Matrix": value.matrix, "Resources": resources}, data)

    def _compact_fonts(self, figure: Stream) -> None:
        if self._figure_fonts is None:
            import dvipdf.devices.pdf.fonts.figure_fonts

            self._figure_fonts = dvipdf.devices.pdf.fonts.figure_fonts.FigureFonts(self._writer)
        self._figure_fonts.compact(figure)

    def _render(self, drawing: Drawing, precise: bool = False) -> tuple[bytes, Dictionary]:
        content = PdfPainter(self._resources, False, drawing.colored, precise)
        drawing.replay(content)
        return content.finish(), content.use.dictionary()
