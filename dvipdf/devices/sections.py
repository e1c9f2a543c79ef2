"""Starts a new device, and so a new file, for each section of the pages."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate

from dvipdf.devices.relay import Relay
from dvipdf.graphics.device import Device
from dvipdf.graphics.marks import Marks, Sheet


class Sections(Relay):
    """`make` gets a section's number, from 1, and its first page's place in the whole output.

    Bookmarks belong to no one section, and are left out.
    """

    def __init__(self, make: Callable[[int, int], Device], sizes: Sequence[int], marks: Marks) -> None:
        super().__init__()
        self._make = make
        self._numbers = {first: number for number, first in enumerate(accumulate(sizes, initial=0), 1)}
        self._marks = marks

    def begin_page(self, sheet: Sheet) -> None:
        if sheet.index in self._numbers:
            self.finish(self._marks)
            self.devices = (self._make(self._numbers[sheet.index], sheet.index),)
        super().begin_page(sheet)

    def finish(self, marks: Marks) -> None:
        own = Marks()
        own.info = marks.info
        super().finish(own)
