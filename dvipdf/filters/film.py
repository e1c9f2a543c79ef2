"""Mirrored and negative pages, for film."""

from dvipdf.filters.base import Filter
from dvipdf.graphics.device import Device
from dvipdf.graphics.document_data import Sheet


class Film(Filter):
    """Asks the writer to mirror or invert each page.

    The writer does the work, because it must also reach PostScript that is passed through without being run.
    """

    def __init__(self, device: Device, mirror: bool, negative: bool) -> None:
        super().__init__(device)
        self._mirror, self._negative = mirror, negative

    def end_page(self, sheet: Sheet) -> None:
        sheet.mirror, sheet.negative = self._mirror, self._negative
        super().end_page(sheet)
