"""Runs pages that are left out, or printed later, for the sake of what they define for other pages."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from dvipdf.document.data import Sheet
from dvipdf.formats.dvi.scan import ScanFindings, skip_commands
from dvipdf.graphics.device import NullDevice
from dvipdf.graphics.events import GlyphRun, Rule, Special
from dvipdf.hints import Final
from dvipdf.specials.color import ColorStack
from dvipdf.specials.context import Context
from dvipdf.specials.registry import Specials, dialect_name
from dvipdf.walker.document import DviDocument, PageEntry
from dvipdf.walker.runs import Sink
from dvipdf.walker.walker import Walker

_NO_PAGE: Final = -2  # the index of a page that is not printed; the indices beside it are invalid too
_BEGINS_FORM: Final = re.compile(rb"pdf:\s*(?:bxobj|beginxobj|bform)\b", re.IGNORECASE)
_PDF_DEFINITION: Final = re.compile(
    rb"pdfcolorstack|pdf:\s*(?:(?:obj|object|f?stream|put|add|pageresources|bxobj|beginxobj|bform|[be]xgstate"
    rb"|names|docinfo|docview|tounicode|encrypt|trailerid)\b|(?:image|img|epdf|ann|annot|annotate|annotation)\s*@)",
    re.IGNORECASE,
)
_PDF_COLOR: Final = re.compile(rb"pdf:\s*(?:[bse]c(?:olor)?|(?:begin|set|end)color|[be]g(?:ray)?)\b")
_PDF_LINK: Final = re.compile(rb"pdf:\s*(?:[be]ann(?:ot)?|beginann|endann|link|nolink)\b")
_BEGINS_LINK: Final = re.compile(rb"pdf:\s*(?:bann|beginann)|(?i:html:\s*<\s*a\s)|ps:SDict begin H\.S end")
_ENDS_LINK: Final = re.compile(rb"pdf:\s*(?:eann|endann)|(?i:html:\s*<\s*/a)|ps:SDict begin H\.R end")
# Headers are loaded anyway. Figures, and hyperref's links and anchors, leave nothing for other pages.
_LOCAL_POSTSCRIPT: Final = re.compile(
    rb"!|header|(?i:psfile)"
    rb"|ps:SDict begin (?:[-\d. ]*H\.[A-Z]|(?!.*_objdef).*/(?:ANN|LNK|DEST) pdfmark) end$"
)


class SkippedPages:
    """A sink for the walker that paints nothing, and sets `page.skipping` to tell the dialects so.

    Most pages define nothing and are not run at all. If a page's definitions do not depend on their
    positions, only those specials are run. Otherwise the whole page is walked.
    """

    def __init__(
        self,
        context: Context,
        specials: Specials,
        page: Sink,
        document: DviDocument,
        printed: Sequence[PageEntry],
        make_walker: Callable[[Sink], Walker],
    ) -> None:
        self._context = context
        self._specials = specials
        self._document = document
        self._nowhere = NullDevice()
        self._page = page
        self._walker = make_walker(self)
        self._places = {page.index: place for place, page in reversed(list(enumerate(printed)))}

    def run(self, page: PageEntry, is_trailing: bool) -> bool:
        """Run a page if it defines anything, and return whether it does.

        `is_trailing` means that no printed page comes after it.
        """
        findings = ScanFindings()
        skip_commands(self._document.commands(page), 0, self._document.preamble.id, findings)
        texts = [text.strip() for text in findings.specials]
        definitions = [text for text in texts if _PDF_DEFINITION.match(text)]
        # Only a pdfmark can change a page that is already printed, as by hiding one of its layers.
        needs_walk = any(_BEGINS_FORM.match(text) for text in definitions) or any(
            dialect_name(text) == "dvips"
            and not _LOCAL_POSTSCRIPT.match(text)
            and (not is_trailing or b"pdfmark" in text)
            for text in texts
        )
        is_in_link = self._context.position.floor.is_watched
        needs_walk = needs_walk or is_in_link or self._leaves_link_open(texts)
        if not definitions and not needs_walk:
            return False
        muted = self._context.notices.muted
        # A definition that fails here is reported where a printed page uses it.
        self._context.notices.muted = {*muted, "postscript-error"}
        self._begin(page)
        if needs_walk:
            self._walker.walk(page)
        else:
            for text in definitions:
                self._specials.run(text)
        self._end()
        self._context.notices.muted = muted
        return True

    def glyphs(self, run: GlyphRun, depth: int) -> None:
        self._page.glyphs(run, depth)

    def rule(self, rule: Rule, depth: int) -> None:
        self._page.rule(rule, depth)

    def turn(self, direction: int) -> None:
        self._page.turn(direction)

    def special(self, special: Special, depth: int) -> None:
        text = special.text.strip()
        name = dialect_name(text)
        is_in_form = self._context.surface.painter is not self._nowhere
        if (
            is_in_form
            or name in ("dvips", "color", "html")
            or any(kind.match(text) for kind in (_PDF_DEFINITION, _PDF_COLOR, _PDF_LINK))
        ):
            self._page.special(special, depth)

    def _leaves_link_open(self, texts: list[bytes]) -> bool:
        count = sum(bool(_BEGINS_LINK.match(text)) - bool(_ENDS_LINK.match(text)) for text in texts)
        return count > 0

    def _begin(self, page: PageEntry) -> None:
        context = self._context
        context.page.skipping = True
        context.notices.page = page.index + 1
        place = self._places.get(page.index, _NO_PAGE)
        sheet = Sheet(context.page.sheet.width, context.page.sheet.height, place, str(page.counts[0]))
        context.begin_page(sheet, page.counts, self._nowhere)
        self._specials.begin_page(page.index)

    def _end(self) -> None:
        self._specials.end_page()
        self._context.part(ColorStack).forget_position()
        self._context.page.skipping = False
