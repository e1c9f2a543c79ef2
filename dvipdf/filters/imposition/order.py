"""Decides which pages share a side of a sheet, and in what order the sides are printed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dvipdf.hints import Final
from dvipdf.records import NamedTuple

PAGES_A_FOLDED_SHEET: Final = 4

# The page in each cell of a side, row by row from the top left. None leaves a cell blank.
Side = list[int | None]


class ImpositionOrder(NamedTuple):
    """How pages are dealt out to sides."""

    cells: int  # on each side
    booklet: bool = False
    signature: int | None = None  # the pages in each gathering of a booklet
    reverse: bool = False  # the pages come last first, and the sides are printed so too
    copies: int = 1  # each page comes this many times in a row, and each sheet is printed as often
    right_bound: bool = False  # a booklet's pages are read from right to left

    def sides(self, runs: Sequence[int]) -> list[Side]:
        """Deal out the pages, which are numbered from 0 as they come.

        `runs` has the number of pages in each collated copy. Each of those starts on a new sheet.
        """
        sides: list[Side] = []
        start = 0
        for length in runs:
            pages = range(start, start + length, self.copies)
            sheets = list(self._sheets(pages[::-1] if self.reverse else pages))
            if self.reverse:
                sheets = [sheet[::-1] for sheet in reversed(sheets)]
            sides += [
                [None if page is None else page + copy for page in side]
                for sheet in sheets
                for copy in range(self.copies)
                for side in sheet
            ]
            start += length
        return sides

    def is_back(self, side: int) -> bool:
        """Whether a booklet's side, counted from 0, is the inner one of its sheet."""
        return side % 2 != self.reverse

    def _sheets(self, pages: range) -> Iterator[list[Side]]:
        """The printed sides of each sheet, for pages in reading order."""
        if not self.booklet:
            for first in range(0, len(pages), self.cells):
                yield [_padded(pages[first : first + self.cells], self.cells)]
            return
        size = self.signature or len(pages) + -len(pages) % PAGES_A_FOLDED_SHEET
        for first in range(0, len(pages), size):
            gathering = _padded(pages[first : first + size], size)
            for outer in range(0, size // 2, 2):
                front = [gathering[-1 - outer], gathering[outer]]
                back = [gathering[outer + 1], gathering[-2 - outer]]
                yield [front[::-1], back[::-1]] if self.right_bound else [front, back]


def _padded(pages: range, length: int) -> Side:
    return [*pages, *[None] * (length - len(pages))]
