"""The PDF objects that a page of PostScript output borrows from a page that is left out or printed later.

pgf defines each fading as a form, with pdfmarks, on the first page that uses it. When such a page is
skipped, its specials are recorded. They are written again, invisibly, on the first printed page that needs
them.
"""

from __future__ import annotations

import re

from dvipdf.graphics.color import BLACK, Color
from dvipdf.graphics.direction import ACROSS
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.hints import Final
from dvipdf.notices import Notices, excerpt
from dvipdf.records import NamedTuple

# This code brackets the borrowed specials. It discards the operands, dictionaries and states they leave.
BEGIN_BORROWING: Final = b"""TeXDict /.borrowing save put
TeXDict /.lent-operands count 2 sub put TeXDict /.lent-dictionaries countdictstack put
"""
END_BORROWING: Final = b"""countdictstack TeXDict /.lent-dictionaries get sub
dup 0 gt { { end } repeat } { pop } ifelse
/.lent-operands TeXDict /.drop-to get exec TeXDict /.borrowing get restore
"""

# What is painted outside the forms is moved far off the sheet. Inside a form the move is undone, because
# Ghostscript would drop the form's contents.
_SHIFT: Final = b"ps::matrix currentmatrix dup 4 2 copy get %d add put setmatrix"
_OFF_SHEET: Final = _SHIFT % -200_000
_ON_SHEET: Final = _SHIFT % 200_000

_NAMES_OBJECT: Final = rb"/_objdef\s*\{([^{}\s]{1,200})\}"
_IN_BRACES: Final = rb"\{([^{}\s]{1,200})\}"
_BUILDS_OBJECT: Final = rb"/(?:OBJ|PUT|PUTINTERVAL|APPEND|CLOSE|EP)\s+pdfmark"
_BELONGS_TO_PAGE: Final = rb"/(?:ANN|LNK|DEST|OUT|PAGE|PAGELABEL|ARTICLE)\s+pdfmark|\{(?:ThisPage|Catalog)\}"


class BorrowedStep(NamedTuple):
    """One recorded item of a skipped page, with its DVI position and its colour.

    The item is a special, or else text or a rule that lies inside a form.
    """

    item: bytes | GlyphRun | Rule
    h: int
    v: int
    direction: int
    color: Color


class BorrowedObjects:
    """Tracks which pages use the named PDF objects of other pages, and records how those objects are made."""

    def __init__(self, notices: Notices) -> None:
        self._notices = notices
        self._defining_pages: dict[bytes, int] = {}  # where each object is first named
        self._lenders: dict[int, set[int]] = {}  # for each page, the earlier pages whose objects it mentions
        self._steps: dict[int, list[BorrowedStep]] = {}
        self._lengths: dict[int, int] = {}  # how many steps it takes to finish a page's objects
        self._written: set[int] = set()  # the pages that are in this file
        self._borrowed: set[int] = set()  # those whose objects are in it under other names
        self._page = 0
        self._open_forms = 0
        self.has_objects = False
        self._output: object = None

    def prescan(self, text: bytes, page: int) -> None:
        """Note the objects that a special defines or mentions, during the first pass."""
        if b"_objdef" in text and not text.startswith(b"!"):
            for name in re.findall(_NAMES_OBJECT, text):
                self._defining_pages.setdefault(name, page)
                self.has_objects = True
        if self.has_objects and b"pdfmark" in text:
            for name in re.findall(_IN_BRACES, text):
                origin = self._defining_pages.get(name, page)
                if origin < page:
                    self._lenders.setdefault(page, set()).add(origin)

    def begin_recording(self, page: int) -> None:
        self._page, self._open_forms = page, 0
        self._steps[page], self._lengths[page] = [BorrowedStep(_OFF_SHEET, 0, 0, ACROSS, BLACK)], 0

    def record(self, step: BorrowedStep) -> None:
        """Keep a step of the skipped page if it can help to build an object.

        Code is kept unless it makes an annotation or the like. Anything else is kept only inside a form.
        """
        item, steps = step.item, self._steps[self._page]
        if not isinstance(item, bytes) or not item.startswith(b"ps:"):
            if self._open_forms > 0:
                steps.append(step)
        elif not re.search(_BELONGS_TO_PAGE, item):
            begun, ended = len(re.findall(rb"/BP\s+pdfmark", item)), len(re.findall(rb"/EP\s+pdfmark", item))
            if begun and self._open_forms == 0:
                steps.append(step._replace(item=_ON_SHEET))
            steps.append(step)
            self._open_forms += begun - ended
            if ended and self._open_forms == 0:
                steps.append(step._replace(item=_OFF_SHEET))
            if re.search(_BUILDS_OBJECT, item):
                self._lengths[self._page] = len(steps)

    def end_recording(self) -> None:
        """Drop the steps that follow the page's last object."""
        del self._steps[self._page][self._lengths[self._page] :]

    def begin_page(self, page: int, output: object) -> list[list[BorrowedStep]]:
        """Return the steps of each page that `page` must borrow from.

        `output` identifies the file that the page goes into. A new file has none of the earlier objects.
        """
        if output is not self._output:
            self._output, self._written, self._borrowed = output, set(), set()
        self._page = page
        self._written.add(page)
        needed: set[int] = set()
        waiting = [page]
        while waiting:
            lacking = self._lenders.get(waiting.pop(), set()) - self._written - self._borrowed - needed
            needed |= lacking
            waiting += lacking
        for lender in sorted(needed):
            if self._steps.get(lender):
                self._borrowed.add(lender)
            else:
                self._report(lender)
        return [self._steps[lender] for lender in sorted(needed & self._borrowed)]

    @property
    def is_borrowing(self) -> bool:
        return bool(self._borrowed)

    def renamed(self, text: bytes) -> bytes:
        """The special with a new name for each borrowed object, whose own page may yet define it again."""
        return re.sub(_IN_BRACES, self._new_name, text) if self._borrowed and b"pdfmark" in text else text

    def _new_name(self, match: re.Match[bytes]) -> bytes:
        origin = self._defining_pages.get(match[1])
        return b"{%b.borrowed}" % match[1] if origin in self._borrowed and origin != self._page else match[0]

    def _report(self, lender: int) -> None:
        name = next(name for name, origin in self._defining_pages.items() if origin == lender)
        self._notices.warn(
            "unsupported",
            f"the page uses a PDF object of page {lender + 1}, such as {{{excerpt(name)}}}, which this "
            "PostScript file lacks; put that page before it, or write PDF",
            "objects of other pages",
        )
