"""The protocol by which whole pages are placed on the sides of larger sheets."""

from __future__ import annotations

from collections.abc import Sequence

from dvipdf.document.data import Sheet
from dvipdf.graphics.device import Device
from dvipdf.graphics.matrix import Box, Matrix
from dvipdf.hints import Protocol
from dvipdf.records import NamedTuple


class Cell(NamedTuple):
    """The place of one stored page on a side of a sheet."""

    page: int  # counts the stored pages from 0
    number: int  # its place, from 0, in the file as that would be without imposition
    matrix: Matrix  # from the page's space to the side's
    clip: Box  # the part of the page that shows, in the page's space


class ImposingDevice(Device, Protocol):
    """A device that can put pages aside, and later print them in any order and at any place.

    The writers do this themselves. So the pages wait on disk and not in memory, and PostScript that is
    passed through without being run moves with its page.
    """

    def store_page(self, sheet: Sheet) -> None:
        """End the open page as `end_page` would, but keep only what is painted on it, and print nothing."""

    def add_side(self, side: Sheet, cells: Sequence[Cell]) -> None:
        """Add a page to the output that shows the stored pages of `cells`."""
