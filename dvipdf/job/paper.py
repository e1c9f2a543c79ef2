"""Chooses the size of the sheet, and where the DVI origin lies on it."""

from __future__ import annotations

from dvipdf.graphics.matrix import Matrix, multiply
from dvipdf.hints import Final
from dvipdf.job.settings import Settings
from dvipdf.notices import Notices
from dvipdf.records import NamedTuple
from dvipdf.specials.paper import PaperRequest, stock_paper

_METRE: Final = 72 / 0.0254
_LARGEST_LIKELY: Final = 2.5 * _METRE  # 4A0, the largest stock paper, is 2.38 m long
_LARGEST_IN_VIEWERS: Final = 14400.0  # ISO 32000-1, annex C.2


class Paper(NamedTuple):
    """The paper that was chosen. Sizes are in big points."""

    sheet: tuple[float, float]
    text: tuple[float, float]  # what the pages were laid out for, as they are read
    landscape: bool  # the pages lie on their side on the sheet
    origin: str  # what chose the size, in words for a message


def choose_paper(settings: Settings, request: PaperRequest, page: int | None = None) -> Paper:
    """Choose the paper from the settings and the document's specials.

    With no `page`, one size serves the whole document, as in dvips. With a `page`, the latest size asked
    for up to that page is used, as in dvipdfmx.
    """
    if settings.paper_rules == "dvipdfmx":
        return _dvipdfmx_paper(settings, request, page)
    asked = settings.paper_size or request.size(settings.first_paper_special, page)
    if asked is not None:
        origin = "the paper_size setting (-T)" if settings.paper_size else "the document's special"
        sheet = settings.paper or (stock_paper(asked) if page is None else None) or asked
        return Paper(sheet, asked, False, "the paper setting (-t)" if settings.paper else origin)
    sheet = settings.paper or settings.default_paper
    landscape = settings.landscape or request.landscape
    origin = "the paper setting (-t)" if settings.paper else "the default_paper setting"
    return Paper(sheet, (sheet[1], sheet[0]) if landscape else sheet, landscape, origin)


def _dvipdfmx_paper(settings: Settings, request: PaperRequest, page: int | None) -> Paper:
    """Choose the paper as dvipdfmx does.

    Landscape exchanges the sides of the paper with which the document starts, and leaves later sizes alone.
    """
    asked = request.size(settings.first_paper_special, page)
    size = settings.paper_size or asked or settings.paper or settings.default_paper
    is_first = settings.paper_size or asked in (None, request.size(settings.first_paper_special, 0))
    if (settings.landscape or request.landscape) and is_first:
        size = size[1], size[0]
    if settings.paper_size or not asked:
        origin = "the paper_size setting (-p)" if settings.paper_size else "the default_paper setting"
    else:
        origin = "the document's special"
    if settings.paper and (settings.paper_size or asked):
        return Paper(settings.paper, size, False, "the paper setting")
    return Paper(size, size, False, origin)


def warn_of_huge_paper(size: tuple[float, float], origin: str, notices: Notices) -> None:
    """Warn of a paper of several metres, which mostly comes of a missing or mistaken unit."""
    if max(size) > _LARGEST_LIKELY:
        harm = ", more than many viewers can show" if max(size) > _LARGEST_IN_VIEWERS else ""
        notices.warn(
            "option",
            f"{origin} gives a paper of {size[0] / _METRE:.2f} by {size[1] / _METRE:.2f} metres{harm}; "
            "if that is not meant, check the unit of each length, as in 210mm,297mm",
            f"huge paper from {origin}",
        )


def page_matrix(paper: Paper, settings: Settings) -> Matrix:
    """The matrix to the sheet from pixels, y down, with the origin an inch from the top and the left."""
    pixel = 72.0 / settings.resolution
    width, height = paper.text
    upright = (pixel, 0.0, 0.0, -pixel, 72.0 + settings.offset[0], height - 72.0 - settings.offset[1])
    return multiply(upright, (0.0, -1.0, 1.0, 0.0, 0.0, width)) if paper.landscape else upright
