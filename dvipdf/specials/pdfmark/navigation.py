"""Reads the pdfmarks for bookmarks, articles, page labels and the opening view."""

from __future__ import annotations

from typing import Final

from dvipdf.document.data import Bookmark
from dvipdf.document.labels import label_page
from dvipdf.document.navigation import Thread
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.matrix import transform_box
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.pdfmark.operands import as_box, as_integer, as_string, as_text
from dvipdf.specials.pdfmark.targets import settle_target, take_page

DEEPEST_BOOKMARK: Final = 100


class NavigationPdfmarks:
    """Carries out OUT, DOCVIEW, PAGELABEL and ARTICLE."""

    def __init__(self, context: Context) -> None:
        self._document, self._page, self._surface = context.document_data, context.page, context.surface
        self._parents: list[tuple[Bookmark, int]] = []  # each with the number of children it has announced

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
        self._document.add_bookmark(bookmark, parents[-1][0] if parents else None)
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
        self._document.set_view(pairs)

    def page_label(self, pairs: Dictionary) -> None:
        if "Label" in pairs:
            label = as_text(as_string(pairs["Label"], "/Label"))
            label_page(self._document, self._page.sheet.index, label, self._page.total)

    def article(self, pairs: Dictionary) -> None:
        title = as_string(pairs.get("Title"), "/Title")
        box = transform_box(as_box(pairs.pop("Rect", None), "/Rect"), self._surface.state.ctm)
        page = take_page(pairs, self._page.sheet.index)
        thread = self._document.threads.setdefault(title, Thread())
        thread.information.update({key: as_text(value) for key, value in pairs.items()})
        thread.add_bead(page, self._document.entries_of_page(page, self._page.sheet), box)
