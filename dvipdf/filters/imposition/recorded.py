"""Imposition for a caller's own device, which cannot put pages aside."""

from __future__ import annotations

from collections.abc import Sequence

from dvipdf.document.data import Sheet
from dvipdf.filters.base import Filter
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.imposed import Cell
from dvipdf.graphics.state import GraphicsState


class RecordedPages(Filter):
    """An `ImposingDevice` that records each page in memory, and gives it to `device` as a form on a side."""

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
