"""The paper that a document asks for."""

from __future__ import annotations

from dvipdf.formats.dimensions import paper_size
from dvipdf.hints import Final

_NEAR: Final = 5.0  # big points, within which dvips takes a size for a stock paper
_STOCK: Final = "a4 letter legal executive statement folio ledger tabloid a0 a1 a2 a3 a5 a6 b2 b3 b4 b5 b6"


def stock_paper(size: tuple[float, float]) -> tuple[float, float] | None:
    """The stock paper that dvips would take `size` for, if any."""
    for width, height in map(paper_size, _STOCK.split()):
        if abs(width - size[0]) <= _NEAR and abs(height - size[1]) <= _NEAR:
            return width, height
    return None


class PaperRequest:
    """The paper sizes, in big points, that the first pass has found in specials of any dialect."""

    def __init__(self) -> None:
        self._pages: list[int] = []
        self._sizes: list[tuple[float, float]] = []
        self._for_one_page: dict[int, tuple[float, float]] = {}
        self.landscape = False

    def request(self, width: float, height: float, page: int, lasting: bool = True) -> None:
        """Note a size for DVI page `page` and, if it is `lasting`, for the pages after it."""
        if not lasting:
            self._for_one_page[page] = (width, height)
            return
        self._pages.append(page)
        self._sizes.append((width, height))

    def size(self, first: bool, page: int | None) -> tuple[float, float] | None:
        """The first or the last request, in the document or up to the end of `page`."""
        if page is not None and page in self._for_one_page and not first:
            return self._for_one_page[page]
        count = len(self._pages)
        if page is not None and count and self._pages[-1] > page:
            import bisect

            count = bisect.bisect_right(self._pages, page)
        return None if not count else self._sizes[0 if first else count - 1]
