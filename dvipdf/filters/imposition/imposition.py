"""The filter that takes pages and gives sides of sheets."""

from __future__ import annotations

import copy
from collections.abc import Callable, Sequence

from dvipdf.document.data import Bookmark, DocumentData, Sheet
from dvipdf.document.labels import LabelRange, labels_of
from dvipdf.errors import UsageError
from dvipdf.filters.base import Filter
from dvipdf.filters.imposition.annotation_spool import AnnotationSpool
from dvipdf.filters.imposition.geometry import Geometry, Grid, LayoutError, Shape
from dvipdf.filters.imposition.order import Side
from dvipdf.filters.imposition.references import PageReferences
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.syntax import text_string
from dvipdf.formats.pdf.values import entries_of, references_in
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.imposed import Cell, ImposingDevice
from dvipdf.graphics.matrix import IDENTITY, Box, Matrix, multiply, rotation, scaling, transform_box, union
from dvipdf.graphics.page_boxes import PRINT_BOXES, box_with_area, box_within
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final
from dvipdf.notices import Notices
from dvipdf.records import NamedTuple

# Entries that describe a page's own space or content, and so would be untrue of its side.
_OF_THE_PAGE_ALONE: Final = frozenset(
    {*PRINT_BOXES, "MediaBox", "CropBox", "Rotate", "UserUnit", "StructParents", "Thumb", "VP"}
)
_LOST_ENTRIES: Final = {"Thumb": "thumbnails", "VP": "measuring scales"}
_OF_READING_ORDER: Final = ("StructTreeRoot", "MarkInfo")


class ImpositionPlan(NamedTuple):
    """The imposition of one output file."""

    grid: Grid
    sides: Sequence[Side]  # their pages are numbered as they come
    numbers: Sequence[int]  # the place that each of those would have without imposition
    first_page: int  # the index of the file's first page in a document that is split
    is_preflighted: bool
    flip: str | None  # the edge, short or long, about which the printer turns a booklet's sheets over
    is_back: Callable[[int], bool]  # of a side, by its index


class _PageToImpose(NamedTuple):
    """What is kept of a stored page."""

    sheet: Sheet
    turn: int  # clockwise, in degrees, unless the document gives a Rotate
    annotations: int | None  # their place in the spool


class Imposition(Filter):
    """Has the device store each page, and adds the sides when the last page is known.

    So the pages can come in reading order, whatever the order of the sides.
    `turn` tells how far the open page must be turned clockwise to be read.
    """

    def __init__(
        self, device: ImposingDevice, plan: ImpositionPlan, turn: Callable[[], int], notices: Notices
    ) -> None:
        super().__init__(device)
        self._imposing = device
        self._plan = plan
        self._turn = turn
        self._notices = notices
        self._pages: list[_PageToImpose] = []
        self._spool = AnnotationSpool()

    def end_page(self, sheet: Sheet) -> None:
        self._imposing.store_page(sheet)
        kept = copy.copy(sheet)
        kept.annotations, kept.resources = [], {}
        self._pages.append(_PageToImpose(kept, self._turn(), self._spool.write(sheet.annotations)))

    def finish(self, marks: DocumentData) -> None:
        shapes = [_shape(page, self._entries(index, marks)) for index, page in enumerate(self._pages)]
        layout = self._lay_out(shapes)
        references = PageReferences([cells for _, cells in layout], self._plan.first_page)
        for index, (size, cells) in enumerate(layout):
            side = self._blank_side(size, index, cells)
            for cell in cells:
                self._add_page_data(side, cell, marks, references)
            # A blank side is trimmed like the first side that has a page.
            model = cells or next(others for _, others in layout if others)
            side.entries.update(self._boxes(side, model, shapes, marks))
            self._imposing.add_side(side, cells)
        super().finish(self._document_data(marks, references))
        references.restore()

    def _entries(self, index: int, data: DocumentData) -> Dictionary:
        """The entries of a page, with those that it inherits and those that other pages gave it."""
        inherited = {key: entry for key, entry in data.page_tree.items() if key in _OF_THE_PAGE_ALONE}
        return entries_of(
            {**inherited, **self._pages[index].sheet.entries, **data.page_entries.get(index, {})}
        )

    def _lay_out(self, shapes: Sequence[Shape]) -> list[tuple[tuple[float, float], list[Cell]]]:
        """The size and the cells of each side. Raises UsageError if a page cannot be placed."""
        layout, subject = [], ""
        scales: list[float] = []  # of the pages whose size matters
        try:
            geometry = Geometry(self._plan.grid, shapes)
            for index, side in enumerate(self._plan.sides):
                pages = [(slot, page) for slot, page in enumerate(side) if page is not None]
                size = geometry.sheet([shapes[page] for _, page in pages])
                cells = []
                for slot, page in pages:
                    subject = f"page {self._pages[page].sheet.label} "
                    placement = geometry.place(shapes[page], slot, size)
                    matrix = multiply(placement.matrix, self._against_flip(index, size))
                    cells.append(Cell(page, self._plan.numbers[page], matrix, placement.clip))
                    is_trimmed = shapes[page].trim != shapes[page].visible
                    if self._plan.is_preflighted or (is_trimmed and not self._plan.grid.fit):
                        scales.append(placement.scale)
                layout.append((size, cells))
        except LayoutError as error:
            raise UsageError(f"{self._notices.file}: {subject}{error}") from None
        self._warn_of_scale(max(scales, key=lambda scale: abs(scale - 1.0), default=1.0))
        return layout

    def _against_flip(self, side: int, size: tuple[float, float]) -> Matrix:
        """The half turn that keeps a back upright if the printer turns the sheet head over heels."""
        width, height = size
        across_the_fold = "long" if width > height else "short"
        is_turned = self._plan.flip == across_the_fold and self._plan.is_back(side)
        return (-1.0, 0.0, 0.0, -1.0, width, height) if is_turned else IDENTITY

    def _warn_of_scale(self, scale: float) -> None:
        if self._plan.is_preflighted:
            harm = "but the preflight measured their lines and images at full size"
        else:
            harm = "which changes their trimmed size; choose a larger --sheet, or accept that with --fit"
        if scale != 1.0:
            self._notices.warn("option", f"pages are scaled to {scale:.1%}, {harm}")

    def _blank_side(self, size: tuple[float, float], index: int, cells: Sequence[Cell]) -> Sheet:
        first = self._pages[cells[0].page if cells else 0].sheet
        side = Sheet(*size, index, first.label if self._is_single() else str(index + 1))
        side.mirror, side.negative = first.mirror, first.negative  # a film is turned over as a whole
        if self._plan.flip is not None:
            side.entries["Rotate"] = 0  # or a distiller would set the turned backs upright again
        return side

    def _is_single(self) -> bool:
        return self._plan.grid.columns * self._plan.grid.rows == 1

    def _add_page_data(self, side: Sheet, cell: Cell, data: DocumentData, references: PageReferences) -> None:
        """Give a side the annotations and the entries of one of its pages."""
        annotations = [
            *self._spool.read(self._pages[cell.page].annotations),
            *data.page_annotations.get(cell.page, []),
        ]
        side.annotations += [references.annotation(annotation, cell) for annotation in annotations]
        for key, entry in self._entries(cell.page, data).items():
            if key == "B" and isinstance(entry, list):  # the beads of articles
                side.entries[key] = [*references_in(side.entries.get(key)), *map(references.moved, entry)]
            elif key in _LOST_ENTRIES:
                self._warn_of_loss(_LOST_ENTRIES[key])
            elif key not in _OF_THE_PAGE_ALONE:
                side.entries.setdefault(key, references.moved(entry))

    def _warn_of_loss(self, what: str) -> None:
        message = f"the document's {what} describe single pages, and imposition leaves them out"
        self._notices.warn("option", message)

    def _boxes(
        self, side: Sheet, cells: Sequence[Cell], shapes: Sequence[Shape], data: DocumentData
    ) -> Dictionary:
        """The boxes of a side, each of which holds the same box of all its pages."""
        boxes: dict[str, Box] = {}
        for cell in cells:
            entries = self._entries(cell.page, data)
            if self._is_single() and "ArtBox" not in entries:
                entries["TrimBox"] = shapes[cell.page].trim
            for key in PRINT_BOXES:
                if key in entries:
                    box = transform_box(_within(entries[key], cell.clip), cell.matrix)
                    boxes[key] = union(boxes.get(key), box)
                    if self._plan.grid.folded and len(cells) == 1:  # the blank page is trimmed too
                        boxes[key] = union(box, (side.width - box[2], box[1], side.width - box[0], box[3]))
        return {
            key: [round(edge, 3) for edge in _within(box, side.media_box())] for key, box in boxes.items()
        }

    def _document_data(self, data: DocumentData, references: PageReferences) -> DocumentData:
        """A copy of the document's data that speaks of sides."""
        own, moved = copy.copy(data), references.moved_entries
        if "StructTreeRoot" in data.catalog:
            self._warn_of_loss("tags")
        kept = {key: entry for key, entry in data.full_catalog().items() if key not in _OF_READING_ORDER}
        own.catalog = moved(kept)
        if not self._is_single():
            own.page_labels = {}
            own.catalog.pop("PageLayout", None)  # a side is a spread already
            labels = labels_of(data, self._plan.numbers)
            for index, side in enumerate(self._plan.sides if labels else ()):  # as in "iv, 1"
                named = ", ".join(labels[page] for page in side if page is not None)
                own.page_labels[index] = LabelRange(prefix=text_string(named))
        own.page_tree = {key: entry for key, entry in data.page_tree.items() if key not in _OF_THE_PAGE_ALONE}
        own.page_entries, own.page_annotations, own.threads = {}, {}, {}
        own.destinations = moved(data.destinations)
        own.names = moved(data.names)
        own.name_trees = {kind: moved(tree) for kind, tree in data.name_trees.items()}
        copies = {item: Bookmark(moved(item.entries), item.is_open) for item in data.outline()}
        for item, its_copy in copies.items():
            its_copy.children = [copies[child] for child in item.children]
        own.bookmarks = [copies[item] for item in data.bookmarks]
        return own


class RecordedPages(Filter):
    """Lets a caller's device be imposed on: each page is recorded in memory, and is a form on its side."""

    def __init__(self, device: Device) -> None:
        super().__init__(device)
        self._pages: list[Drawing] = []

    def begin_page(self, sheet: Sheet) -> None:
        self._pages.append(Drawing())
        self.painter = self._pages[-1]

    def store_page(self, sheet: Sheet) -> None:
        """The page is already stored."""

    def add_side(self, side: Sheet, cells: Sequence[Cell]) -> None:
        self.device.begin_page(side)
        for cell in cells:
            page = self._pages[cell.page]
            page.box = cell.clip
            self.device.form(page, cell.matrix, GraphicsState())
        self.device.end_page(side)


def _shape(page: _PageToImpose, entries: Dictionary) -> Shape:
    """The outline of a page as a viewer would show it (ISO 32000-1, sections 7.7.3.3 and 14.11.2)."""
    sheet = page.sheet
    media = box_with_area(entries.get("MediaBox")) or (0.0, 0.0, sheet.width, sheet.height)
    visible = sheet.media or _within(entries.get("CropBox"), media)
    turn, unit = entries.get("Rotate"), entries.get("UserUnit")
    turn = turn if isinstance(turn, (int, float)) and turn % 90 == 0 else page.turn
    unit = unit if isinstance(unit, (int, float)) and unit > 0 else 1.0
    paper = (media[2] - media[0], media[3] - media[1])
    upright = multiply(scaling(unit, unit), rotation(-turn))
    return Shape(visible, _within(entries.get("TrimBox"), visible), paper, upright)


def _within(value: Value, outer: Box) -> Box:
    """The part of a rectangle that lies in `outer`. If there is none, `outer` stands in."""
    return box_within(value, outer) or outer
