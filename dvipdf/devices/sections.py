"""Starts a new device, and so a new file, after every so many pages."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.devices.relay import Relay
from dvipdf.graphics.device import Device
from dvipdf.graphics.marks import Marks, Sheet


class Sections(Relay):
    """`make` gets the section's number, from 1. Bookmarks belong to no one section, and are left out."""

    def __init__(self, make: Callable[[int], Device], pages: int, marks: Marks) -> None:
        super().__init__()
        self._make = make
        self._pages = pages
        self._marks = marks

    def begin_page(self, sheet: Sheet) -> None:
        if sheet.index % self._pages == 0:
            self.finish(self._marks)
            self.devices = (self._make(sheet.index // self._pages + 1),)
        super().begin_page(sheet)

    def finish(self, marks: Marks) -> None:
        own = Marks()
        own.info = marks.info
        super().finish(own)
