"""Pages cropped to their ink."""

from collections.abc import Sequence

from dvipdf.filters.base import Filter
from dvipdf.graphics.device import Device
from dvipdf.graphics.document_data import Sheet
from dvipdf.graphics.matrix import Box, grown
from dvipdf.graphics.page_boxes import PRINT_BOXES


class TightBox(Filter):
    """Crops each page to its ink and a margin. `ink` holds the measured box of each page of the output."""

    def __init__(self, device: Device, ink: Sequence[Box | None], margin: float) -> None:
        super().__init__(device)
        self._ink, self._margin = ink, margin

    def begin_page(self, sheet: Sheet) -> None:
        sheet.own_trim = sheet.own_bleed = sheet.own_paper = (
            None  # they describe the page before it is cropped
        )
        super().begin_page(sheet)

    def end_page(self, sheet: Sheet) -> None:
        for key in PRINT_BOXES:
            sheet.entries.pop(key, None)
        # No reader accepts a page without area, so a blank or flat page keeps a small one.
        blank = (72.0, sheet.height - 73.0, 73.0, sheet.height - 72.0)
        left, bottom, right, top = self._ink[sheet.index] or blank
        sheet.media = grown((left, bottom, max(right, left + 0.1), max(top, bottom + 0.1)), self._margin)
        super().end_page(sheet)
