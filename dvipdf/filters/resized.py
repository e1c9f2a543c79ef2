"""Keeps a document's own page boxes from undoing a new page size."""

from __future__ import annotations

from dvipdf.filters.base import Filter
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.device import Device
from dvipdf.graphics.document_data import DocumentData, Sheet


class Resized(Filter):
    """Drops the MediaBox and CropBox that specials give, for pages that have marks or are cropped tight.

    Such a CropBox would cut off the marks. Without one, a viewer shows the whole of the new MediaBox.
    """

    def __init__(self, device: Device, data: DocumentData) -> None:
        super().__init__(device)
        self._data = data

    def end_page(self, sheet: Sheet) -> None:
        # A section's file is finished long before the document is, so this cannot wait for `finish`.
        _drop_sizes(sheet.entries, self._data.page_tree, self._data.page_entries.get(sheet.index, {}))
        super().end_page(sheet)

    def finish(self, marks: DocumentData) -> None:
        _drop_sizes(marks.page_tree, *marks.page_entries.values())
        super().finish(marks)


def _drop_sizes(*dictionaries: Dictionary) -> None:
    for entries in dictionaries:
        entries.pop("MediaBox", None)
        entries.pop("CropBox", None)
