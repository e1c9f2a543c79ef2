"""The pdfmarks of a PostScript file, whose page numbers count the file's pages and not the output's."""

from __future__ import annotations

from collections.abc import Mapping

from dvipdf.formats.pdf.objects import Value
from dvipdf.hints import Final
from dvipdf.specials.context import Context
from dvipdf.specials.dvips.marks import InterpreterMarks

NO_PAGE: Final = -2  # the index of a page that is not printed; the indices beside it are invalid too
_NAMING_PAGES: Final = ("ANN", "LNK", "DEST", "OUT", "DOCVIEW", "ARTICLE")
_NEARBY: Final = {"Next": 1, "Prev": -1}


class SelectedPageMarks(InterpreterMarks):
    """Renumbers the pages that pdfmarks name. `places` has the place in the output of each printed page."""

    def __init__(self, context: Context, places: Mapping[int, int]) -> None:
        super().__init__(context)
        self._page = context.page
        self._notices = context.notices
        self._places = places

    def carry_out(self, kind: str, operands: list[Value]) -> None:
        page, was_skipping = self._page, self._page.skipping
        keys = operands[::2] if kind in _NAMING_PAGES else []
        own_key = {"ANN": "SrcPg", "LNK": "SrcPg", "DEST": "Page", "ARTICLE": "Page"}.get(kind)
        for place, (key, value) in enumerate(zip(keys, operands[1::2], strict=False)):
            is_local = key == "SrcPg" or (key == "Page" and "File" not in keys)
            if is_local and (index := self._index(value)) is not None:
                operands[2 * place + 1] = self._places.get(index, NO_PAGE) + 1
                if key == own_key:
                    page.skipping = index not in self._places
        # Bookmarks often stand together before the first page, and one that is left out upsets the rest.
        page.skipping = page.skipping and kind != "OUT"
        try:
            super().carry_out(kind, operands)
        finally:
            page.skipping = was_skipping

    def _index(self, value: Value) -> int | None:
        if isinstance(value, str) and value in _NEARBY:
            return (self._notices.page or 1) - 1 + _NEARBY[value]
        return value - 1 if isinstance(value, int) and value > 0 else None
