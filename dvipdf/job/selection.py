"""Which pages are printed, and in what order, as dvips or dvipdfmx chooses them."""

from __future__ import annotations

from collections.abc import Sequence

from dvipdf.errors import DvipdfError
from dvipdf.job.settings import PageNumber, Settings
from dvipdf.walker.document import PageEntry


def select_pages(pages: Sequence[PageEntry], settings: Settings, file: str) -> list[PageEntry]:
    if not pages:
        raise DvipdfError(f"{file}: the file has no pages")
    start, end = settings.first_page, settings.last_page
    # In dvips, an equals sign on either -p or -l makes both count places in the file.
    if start is not None and end is not None and start.absolute != end.absolute:
        start, end = start._replace(absolute=True), end._replace(absolute=True)
    first = 0 if start is None else _place_of(start, pages)
    last = None if end is None else _place_of(end, pages)
    chosen: list[PageEntry] = []
    if first is not None:
        span = pages[first:] if last is None or last < first else pages[first : last + 1]
        if settings.page_sequence:
            span = _in_sequence(span, settings.page_sequence)
        chosen = [page for page in span if _is_wanted(page.counts[0], settings)][: settings.max_pages]
    if not chosen and settings.page_sequence:
        raise DvipdfError(f"{file}: no page is selected; the file has {len(pages)} in all")
    if not chosen:
        numbers = [page.counts[0] for page in pages]
        raise DvipdfError(
            f"{file}: no page is selected; its pages have numbers from {min(numbers)} to {max(numbers)}"
        )
    return chosen[::-1] if settings.reverse else chosen


def _in_sequence(pages: Sequence[PageEntry], ranges: Sequence[tuple[int, int]]) -> list[PageEntry]:
    """The pages at the places that `ranges` give, in that order. Places beyond `pages` are passed over."""
    before = pages[0].index
    chosen: list[PageEntry] = []
    for start, end in ranges:
        low, high = sorted((start - before, end - before))
        part = pages[max(low - 1, 0) : max(high, 0)]
        chosen += part if start <= end else reversed(part)
    return chosen


def _place_of(limit: PageNumber, pages: Sequence[PageEntry]) -> int | None:
    """The index of the page that -p or -l names, or None if there is no such page."""
    if limit.absolute:
        return limit.number - 1 if 1 <= limit.number <= len(pages) else None
    places = [page.index for page in pages if page.counts[0] == limit.number]
    return places[limit.occurrence] if limit.occurrence < len(places) else None


def _is_wanted(number: int, settings: Settings) -> bool:
    if settings.parity is not None and (number % 2 == 1) != (settings.parity == "odd"):
        return False
    return not settings.page_ranges or any(low <= number <= high for low, high in settings.page_ranges)
