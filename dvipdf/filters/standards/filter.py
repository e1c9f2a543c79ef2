"""The last filter before the writer of a file that keeps to a standard."""

from __future__ import annotations

import copy
from collections.abc import Sequence

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.document.findings import Findings
from dvipdf.document.standards import Standard
from dvipdf.filters.standards.attachments import Attachments
from dvipdf.filters.standards.colors import LegalColors
from dvipdf.filters.standards.lettering import Lettering
from dvipdf.filters.standards.metadata import mend_metadata
from dvipdf.filters.standards.painting import PaintMending
from dvipdf.formats.icc import Profile
from dvipdf.formats.pdf.objects import Dictionary, Shared, Value
from dvipdf.formats.pdf.values import followed
from dvipdf.graphics.imposed import Cell, ImposingDevice
from dvipdf.graphics.matrix import Box
from dvipdf.graphics.page_boxes import PRINT_BOXES, box_with_area, printed_entries
from dvipdf.hints import Final, cast

_BOXES: Final = ("MediaBox", "CropBox", *PRINT_BOXES)


class StandardMending(PaintMending):
    """Mends all that goes into one file. What the document has yet to define or may change is mended last.

    `intent` is the output intent of a standard that the user asked for. It is None if the document itself
    makes the claim. `first_page` is the place of this file's first page in a document that is split.
    """

    def __init__(
        self,
        writer: ImposingDevice,
        findings: Findings,
        intent: Profile | None,
        lettering: Lettering,
        now: bytes,
        access: Standard | None,
        first_page: int,
    ) -> None:
        self._writer, self._is_accessible, self._first_page = writer, access is not None, first_page
        self._attachments = Attachments(findings, now, self._is_accessible)
        colors = LegalColors(findings, intent)
        super().__init__(writer, findings, colors, self._attachments, lettering, access)
        self._pages: list[tuple[Dictionary, Dictionary]] = []  # the named entries of each, and its boxes

    def end_page(self, sheet: Sheet) -> None:
        super().end_page(self._legal_sheet(sheet))

    def store_page(self, sheet: Sheet) -> None:
        self._writer.store_page(self._with_legal_resources(sheet))
        self.forget_page()

    def add_side(self, side: Sheet, cells: Sequence[Cell]) -> None:
        self._writer.add_side(self._legal_sheet(side), cells)

    def finish(self, marks: DocumentData) -> None:
        objects, legal = self._objects, copy.copy(marks)
        objects.is_complete = True
        late = marks.page_annotations.items()
        legal.page_annotations = {place: objects.annotations(annotations) for place, annotations in late}
        legal.page_tree, legal.info = objects.entries(marks.page_tree), objects.entries(marks.info)
        legal.page_entries = {place: self._late_entries(place, marks) for place in range(len(self._pages))}
        legal.name_trees = {category: self._tree(tree) for category, tree in marks.name_trees.items()}
        legal.destinations, legal.names = self._tree(marks.destinations), objects.entries(marks.names)
        for bookmark in marks.outline():
            bookmark.entries = objects.entries(bookmark.entries)
        catalog, legal.threads = {**marks.full_catalog(), "Type": "Catalog"}, {}
        is_asked = self._colors.intent is not None
        mend_metadata(catalog, marks.info, self._findings, is_asked, self._is_accessible)
        legal.catalog = objects.entries(catalog)
        try:
            objects.mend_named()
            self._attachments.complete(legal)
            super().finish(legal)
        finally:
            objects.restore()

    def _with_legal_resources(self, sheet: Sheet) -> Sheet:
        legal = copy.copy(sheet)
        legal.resources = cast("dict[str, Dictionary]", self._objects.value(sheet.resources))
        return legal

    def _legal_sheet(self, sheet: Sheet) -> Sheet:
        self._objects.is_mirrored = sheet.mirror
        legal = self._with_legal_resources(sheet)
        named: Dictionary = {key: value for key, value in sheet.entries.items() if isinstance(value, Shared)}
        direct = {key: value for key, value in sheet.entries.items() if key not in named}
        legal.entries = {**sheet.entries, **self._objects.entries(direct)}
        legal.annotations = self._objects.annotations(sheet.annotations)
        boxes: Dictionary = {}
        if self._findings.standard.is_for_print:
            boxes = {"MediaBox": sheet.media_box(), **_boxes_in(printed_entries(sheet))}
            boxes.update({} if sheet.media is None else {"MediaBox": sheet.media, "CropBox": None})
        self._pages.append((named, boxes))
        return legal

    def _late_entries(self, place: int, marks: DocumentData) -> Dictionary:
        """The entries that replace or add to those with which a page was passed on."""
        (named, boxes), given = self._pages[place], marks.page_entries.get(place, {})
        entries = self._objects.entries({**named, **given})
        late = {key: value for key, value in entries.items() if key in given or value is not named[key]}
        if boxes:
            boxes = {**_boxes_in(marks.page_tree), **boxes, **_boxes_in(late)}
            sound = {key: box for key, value in boxes.items() if (box := box_with_area(value))}
            late.update(_nested_boxes(sound, self._first_page + place + 1, self._findings))
        return late

    def _tree(self, tree: dict[bytes, Value]) -> dict[bytes, Value]:
        return dict(zip(tree, cast("list[Value]", self._objects.value(list(tree.values()))), strict=True))


def _boxes_in(entries: Dictionary) -> Dictionary:
    """The boxes that the writer takes. One that is null removes an earlier one."""
    return {
        key: value
        for key, value in entries.items()
        if key in _BOXES and (box_with_area(value) or (followed(value) is None and key != "MediaBox"))
    }


def _nested_boxes(boxes: dict[str, Box], page: int, findings: Findings) -> Dictionary:
    """The entries that give a page a TrimBox and no ArtBox, and nest its `boxes` (ISO 15930-7, 6.12)."""
    outer = boxes["MediaBox"]
    boxes.setdefault("TrimBox", boxes.get("ArtBox") or boxes.get("CropBox") or outer)
    changes: Dictionary = {"ArtBox": None}
    for key in ("CropBox", "BleedBox", "TrimBox"):
        if key in boxes:
            left, bottom, right, top = boxes[key]
            outer = (max(left, outer[0]), max(bottom, outer[1]), min(right, outer[2]), min(top, outer[3]))
            changes[key] = [round(side, 3) for side in outer]
            if outer[0] >= outer[2] or outer[1] >= outer[3]:
                findings.fault(f"the {key} lies outside the page", "correct the special that sets it", page)
                changes[key] = list(boxes[key])
    return changes
