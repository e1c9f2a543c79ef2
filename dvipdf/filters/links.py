"""Leaves links out, for pages that are only printed."""

from __future__ import annotations

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.filters.base import Filter
from dvipdf.formats.pdf.objects import Value
from dvipdf.formats.pdf.values import entries_of
from dvipdf.graphics.device import Device


class WithoutLinks(Filter):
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


def _without_links(annotations: list[Value]) -> list[Value]:
    return [annotation for annotation in annotations if entries_of(annotation).get("Subtype") != "Link"]
