"""The code that runs stored pages in their cells. It calls the procedures of imposition.ps."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re
from collections.abc import Iterator, Sequence

from dvipdf.devices.postscript.structure import SpooledPage, begin_page
from dvipdf.devices.postscript.syntax import array, numbers
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.notices import Notices

if TYPE_CHECKING:
    from dvipdf.graphics.imposed import Cell

CELL_CLOSING: Final = b".end-cell\n"
_PAGE_LABELS: Final = rb"/PAGELABEL\b|/PageLabels\b"
_NAMED_PAGE: Final = rb"\{\s*(?:Page\d+|PrevPage|NextPage)\s*\}"


def warn_of_page_pdfmarks(code: bytes, notices: Notices) -> None:
    """Warn of the pdfmarks in a page's code that imposition.ps cannot move to the page's side."""
    remedy = "PDF output keeps them"
    if re.search(_PAGE_LABELS, code):
        notices.warn(
            "option", f"imposed PostScript leaves out page labels that are given as pdfmarks; {remedy}"
        )
    if re.search(_NAMED_PAGE, code):
        message = "in imposed PostScript, pdfmarks that name a page, such as {Page2}, may reach another side"
        notices.warn("option", f"{message}; {remedy} in place")


def table_of_places(sides: Sequence[SpooledPage]) -> Iterator[bytes]:
    """The definition of `.places`, which has the side, the matrix and the clip of each page."""
    yield b"TeXDict /.places %d array put\n" % sum(len(side.cells) for side in sides)
    for ordinal, side in enumerate(sides, 1):
        for cell in side.cells:
            left, bottom, right, top = cell.clip
            clip = numbers((left, bottom, right - left, top - bottom))
            yield b"TeXDict /.places get %d [%d %s %s] put\n" % (
                cell.number,
                ordinal,
                array(cell.matrix),
                clip,
            )


def cell_opening(cell: Cell, page: SpooledPage) -> bytes:
    return b"%d .begin-cell\n" % cell.number + begin_page(page)
