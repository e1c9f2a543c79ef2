"""Leaves links out, for pages that are only printed."""

from __future__ import annotations

from collections.abc import Iterable

from dvipdf.filters.base import Filter
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.formats.pdf.values import entries_of, followed
from dvipdf.graphics.device import Device
from dvipdf.graphics.document_data import DocumentData, Sheet


class WithoutLinks(Filter):
    """Drops link annotations, and so their boxes. Destinations, bookmarks and other annotations stay."""

    def __init__(self, device: Device, data: DocumentData) -> None:
        super().__init__(device)
        self._data = data

    def end_page(self, sheet: Sheet) -> None:
        sheet.annotations = _without_links(sheet.annotations)
        _drop_listed_links(sheet.entries)
        # A section's file is finished long before the document is. A link that runs on from the page before
        # is added to that page late.
        for page in self._data.page_annotations.keys() & {sheet.index - 1, sheet.index}:
            self._data.page_annotations[page] = _without_links(self._data.page_annotations[page])
        super().end_page(sheet)

    def finish(self, marks: DocumentData) -> None:
        marks.page_annotations = {page: _without_links(late) for page, late in marks.page_annotations.items()}
        for entries in marks.page_entries.values():
            _drop_listed_links(entries)
        super().finish(marks)


def _drop_listed_links(entries: Dictionary) -> None:
    """Drop the links that a special has put in a page's own Annots."""
    listed = followed(entries.get("Annots"))
    if isinstance(listed, list):
        entries["Annots"] = _without_links(listed)


def _without_links(annotations: Iterable[Value]) -> list[Value]:
    return [annotation for annotation in annotations if entries_of(annotation).get("Subtype") != "Link"]
