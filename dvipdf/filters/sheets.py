"""Filters that change a page's sheet, and leave what is painted on it alone."""

from __future__ import annotations

from collections.abc import Sequence

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.filters.base import SheetFilter
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.values import entries_of
from dvipdf.graphics.device import Device
from dvipdf.graphics.matrix import Box, grown, union
from dvipdf.graphics.page_boxes import PRINT_BOXES, box_with_area, box_within

_SAME_EDGE = 0.05  # big points, by which packages round


class WithoutBoxes(SheetFilter):
    """Drops the page boxes named in `keys`, wherever specials have put them."""

    def __init__(self, device: Device, keys: Sequence[str], data: DocumentData) -> None:
        super().__init__(device)
        self._keys, self._data = keys, data

    def end_page(self, sheet: Sheet) -> None:
        # A section's file is finished long before the document is, so this cannot wait for `finish`.
        _drop(self._keys, self._data.page_tree, self._data.page_entries.get(sheet.index, {}))
        self._settle(sheet)
        super().end_page(sheet)

    def _settle(self, sheet: Sheet) -> None:
        _drop(self._keys, sheet.entries)

    def finish(self, marks: DocumentData) -> None:
        _drop(self._keys, marks.page_tree, *marks.page_entries.values())
        super().finish(marks)


class OwnBoxes(WithoutBoxes):
    """Makes the sheet the one place that holds a page's boxes, so that other filters may replace them.

    `boxes` has the entries of each page of the output, as an earlier pass found them. Each has a MediaBox.
    """

    def __init__(self, device: Device, boxes: Sequence[Dictionary], data: DocumentData) -> None:
        super().__init__(device, PRINT_BOXES, data)
        self._boxes = boxes

    def begin_page(self, sheet: Sheet) -> None:
        given = self._boxes[sheet.index]
        paper = box_with_area(given["MediaBox"]) or sheet.media_box()
        if trim := box_within(given.get("TrimBox"), paper):
            sheet.own_paper, sheet.own_trim = paper, trim
            bleed, edge = box_within(given.get("BleedBox"), paper), grown(trim, _SAME_EDGE)
            if bleed and union(bleed, edge) != edge:
                sheet.own_bleed = union(bleed, trim)
        super().begin_page(sheet)

    def _settle(self, sheet: Sheet) -> None:
        sheet.entries.update({key: box for key, box in self._boxes[sheet.index].items() if key != "MediaBox"})


class WithoutLinks(SheetFilter):
    """Drops link annotations, and so their boxes. Destinations, bookmarks and other annotations stay."""

    def __init__(self, device: Device, data: DocumentData) -> None:
        super().__init__(device)
        self._data = data

    def end_page(self, sheet: Sheet) -> None:
        sheet.annotations = _without_links(sheet.annotations)
        # A section's file is finished long before the document is. A link that runs on from the page before
        # is added to that page late.
        for page in self._data.page_annotations.keys() & {sheet.index - 1, sheet.index}:
            self._data.page_annotations[page] = _without_links(self._data.page_annotations[page])
        super().end_page(sheet)

    def finish(self, marks: DocumentData) -> None:
        marks.page_annotations = {page: _without_links(late) for page, late in marks.page_annotations.items()}
        super().finish(marks)


class TightBox(SheetFilter):
    """Crops each page to its ink and a margin. `ink` holds the measured box of each page of the output."""

    def __init__(self, device: Device, ink: Sequence[Box | None], margin: float) -> None:
        super().__init__(device)
        self._ink, self._margin = ink, margin

    def begin_page(self, sheet: Sheet) -> None:
        # They describe the page before it is cropped.
        sheet.own_trim = sheet.own_bleed = sheet.own_paper = None
        super().begin_page(sheet)

    def end_page(self, sheet: Sheet) -> None:
        _drop(PRINT_BOXES, sheet.entries)
        # No reader accepts a page without area, so a blank or flat page keeps a small one.
        blank = (72.0, sheet.height - 73.0, 73.0, sheet.height - 72.0)
        left, bottom, right, top = self._ink[sheet.index] or blank
        sheet.media = grown((left, bottom, max(right, left + 0.1), max(top, bottom + 0.1)), self._margin)
        super().end_page(sheet)


class Film(SheetFilter):
    """Asks the writer to mirror or invert each page.

    The writer does the work, because it must also reach PostScript that is passed through without being run.
    """

    def __init__(self, device: Device, mirror: bool, negative: bool) -> None:
        super().__init__(device)
        self._mirror, self._negative = mirror, negative

    def end_page(self, sheet: Sheet) -> None:
        sheet.mirror, sheet.negative = self._mirror, self._negative
        super().end_page(sheet)


def _without_links(annotations: list[Value]) -> list[Value]:
    return [annotation for annotation in annotations if entries_of(annotation).get("Subtype") != "Link"]


def _drop(keys: Sequence[str], *dictionaries: Dictionary) -> None:
    for entries in dictionaries:
        for key in keys:
            entries.pop(key, None)
