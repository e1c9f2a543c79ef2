"""Destinations, bookmarks, articles, page labels and the opening view."""

from __future__ import annotations

from typing import Final

from dvipdf.formats.pdf.objects import Dictionary, PageRef
from dvipdf.graphics.document_data import Bookmark, DocumentData
from dvipdf.graphics.matrix import transform_box
from dvipdf.graphics.state import Surface
from dvipdf.specials.articles import Articles, Thread
from dvipdf.specials.context import CurrentPage
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.pdfmark.operands import as_box, as_integer, as_string, as_text
from dvipdf.specials.pdfmark.targets import settle_target, take_page, take_view

DEEPEST_BOOKMARK: Final = 100


class Navigation:
    """Carries out the pdfmarks DEST, OUT, DOCVIEW, PAGELABEL and ARTICLE."""

    def __init__(
        self, document: DocumentData, page: CurrentPage, surface: Surface, articles: Articles
    ) -> None:
        self._articles = articles
        self._document = document
        self._page = page
        self._surface = surface
        self._parents: list[tuple[Bookmark, int]] = []  # each with the number of children it has announced
        self._threads: dict[bytes, tuple[Thread, Dictionary]] = {}

    def destination(self, pairs: Dictionary) -> None:
        name = as_string(pairs.get("Dest"), "/Dest")
        page = PageRef(take_page(pairs, self._page.sheet.index))
        self._document.destinations[name] = take_view(pairs, page)

    def bookmark(self, pairs: Dictionary) -> None:
        count = as_integer(pairs.pop("Count", 0), "/Count")
        pairs["Title"] = as_text(as_string(pairs.get("Title"), "/Title"))
        if "Color" in pairs:
            pairs["C"] = pairs.pop("Color")
        if not pairs.keys() & {"Action", "A", "Dest"}:
            pairs.setdefault("Page", 0)
        settle_target(pairs, self._page.sheet.index)
        parents = self._parents
        while parents and len(parents[-1][0].children) >= parents[-1][1]:
            parents.pop()
        bookmark = Bookmark(pairs, count > 0)
        (parents[-1][0].children if parents else self._document.bookmarks).append(bookmark)
        if count and len(parents) + 1 >= DEEPEST_BOOKMARK:
            raise SpecialError(f"bookmarks nest more than {DEEPEST_BOOKMARK} deep")
        if count:
            parents.append((bookmark, abs(count)))

    def opening_view(self, pairs: Dictionary) -> None:
        settle_target(pairs, self._page.sheet.index)
        if "Dest" in pairs:
            target = pairs.pop("Dest")
            pairs["OpenAction"] = {"S": "GoTo", "D": target} if isinstance(target, bytes) else target
        if "A" in pairs:
            pairs["OpenAction"] = pairs.pop("A")
        self._document.catalog.update(pairs)

    def page_label(self, pairs: Dictionary) -> None:
        if "Label" not in pairs:
            return
        labels, index = self._document.page_labels, self._page.sheet.index
        labels[index] = {"P": as_text(as_string(pairs["Label"], "/Label"))}
        # A label is for one page, so the pages after it are labelled with their numbers.
        if index + 1 < self._page.total:
            labels.setdefault(index + 1, {"S": "D", "St": index + 2})

    def article(self, pairs: Dictionary) -> None:
        title = as_string(pairs.get("Title"), "/Title")
        box = transform_box(as_box(pairs.pop("Rect", None), "/Rect"), self._surface.state.ctm)
        page = take_page(pairs, self._page.sheet.index)
        if title not in self._threads:
            information: Dictionary = {}
            self._threads[title] = (self._articles.begin(information), information)
        thread, information = self._threads[title]
        information.update({key: as_text(value) for key, value in pairs.items()})
        self._articles.add_bead(thread, page, box)
