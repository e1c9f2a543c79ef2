"""The paper that a document asks for, and dvips's `papersize` and `landscape` specials."""

from __future__ import annotations

import bisect
from typing import Final

from dvipdf.formats.dimensions import paper_size, parse_dimension
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import Dialect, SpecialError

_NEAR: Final = 5.0  # big points, within which dvips takes a size for a stock paper
_STOCK: Final = "a4 letter legal executive statement folio ledger tabloid a0 a1 a2 a3 a5 a6 b2 b3 b4 b5 b6"


def stock_paper(size: tuple[float, float]) -> tuple[float, float] | None:
    """The stock paper that dvips would take `size` for, if any."""
    for width, height in map(paper_size, _STOCK.split()):
        if abs(width - size[0]) <= _NEAR and abs(height - size[1]) <= _NEAR:
            return width, height
    return None


class PaperRequest:
    """Filled in by the first pass. Sizes are in big points."""

    def __init__(self, context: Context) -> None:
        self._pages: list[int] = []
        self._sizes: list[tuple[float, float]] = []
        self._for_one_page: dict[int, tuple[float, float]] = {}
        self.landscape = False

    def request(self, width: float, height: float, page: int, lasting: bool = True) -> None:
        if not lasting:
            self._for_one_page[page] = (width, height)
            return
        self._pages.append(page)
        self._sizes.append((width, height))

    def size(self, first: bool, page: int | None) -> tuple[float, float] | None:
        """The first or the last request, in the document or up to the end of `page`."""
        if page is not None and page in self._for_one_page and not first:
            return self._for_one_page[page]
        count = len(self._pages) if page is None else bisect.bisect_right(self._pages, page)
        return None if not count else self._sizes[0 if first else count - 1]


class PaperDialect(Dialect):
    def prescan(self, text: bytes, page: int) -> None:
        request = self.context.part(PaperRequest)
        if text.startswith(b"landscape"):
            request.landscape = True
            return
        lengths = text[len(b"papersize") :].decode("latin-1").strip(" =").split(",")
        if len(lengths) != 2:
            raise SpecialError("it needs a width and a height with one comma, as in papersize=21.0cm,29.7cm")
        try:
            width, height = parse_dimension(lengths[0]), parse_dimension(lengths[1])
        except ValueError as problem:
            raise SpecialError(str(problem)) from None
        if min(width, height) <= 0.0:
            raise SpecialError("a paper's width and height must be positive")
        request.request(width, height, page)
