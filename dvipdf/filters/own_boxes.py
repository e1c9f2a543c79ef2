"""Gives each page the boxes that its document sets, from the moment that the page begins."""

from __future__ import annotations

from collections.abc import Sequence

from dvipdf.filters.base import Filter
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.device import Device
from dvipdf.graphics.document_data import DocumentData, Sheet
from dvipdf.graphics.matrix import grown, union
from dvipdf.graphics.page_boxes import PRINT_BOXES, box_with_area, box_within

_SAME_EDGE = 0.05  # big points, by which packages round


class OwnBoxes(Filter):
    """Makes the sheet the one place that holds a page's boxes, so that other filters may replace them.

    `boxes` has the entries of each page of the output, as an earlier pass found them. Each has a MediaBox.
    """

    def __init__(self, device: Device, boxes: Sequence[Dictionary], data: DocumentData) -> None:
        super().__init__(device)
        self._boxes = boxes
        self._data = data

    def begin_page(self, sheet: Sheet) -> None:
        given = self._boxes[sheet.index]
        paper = box_with_area(given["MediaBox"]) or sheet.media_box()
        if trim := box_within(given.get("TrimBox"), paper):
            sheet.own_paper, sheet.own_trim = paper, trim
            bleed, edge = box_within(given.get("BleedBox"), paper), grown(trim, _SAME_EDGE)
            if bleed and union(bleed, edge) != edge:
                sheet.own_bleed = union(bleed, trim)
        super().begin_page(sheet)

    def end_page(self, sheet: Sheet) -> None:
        given = self._boxes[sheet.index]
        sheet.entries.update({key: box for key, box in given.items() if key != "MediaBox"})
        # A section's file is finished long before the document is, so this cannot wait for `finish`.
        _drop_boxes(self._data.page_tree, self._data.page_entries.get(sheet.index, {}))
        super().end_page(sheet)

    def finish(self, marks: DocumentData) -> None:
        _drop_boxes(marks.page_tree, *marks.page_entries.values())
        super().finish(marks)


def _drop_boxes(*dictionaries: Dictionary) -> None:
    for entries in dictionaries:
        for key in PRINT_BOXES:
            entries.pop(key, None)
