"""The dvips dialect for output that needs its PostScript to be run."""

from __future__ import annotations

import re

from dvipdf.graphics.matrix import multiply
from dvipdf.hints import TYPE_CHECKING
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import Dialect
from dvipdf.specials.dvips.document import DvipsDocument
from dvipdf.specials.dvips.syntax import Fragment, Header, Literal, PrologueDefinitions, parse_special

if TYPE_CHECKING:
    from dvipdf.specials.dvips.bridge import Bridge


class DvipsDialect(Dialect):
    """Sends each special to the interpreter, which is not loaded until something needs it."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._document = context.part(DvipsDocument)
        self._preamble = self._document.preamble
        self._bridge: Bridge | None = None
        self._pages_with_code: set[int] = set()

    def _started_bridge(self) -> Bridge:
        self._bridge = self._document.bridge
        return self._bridge

    def prescan(self, text: bytes, page: int) -> None:
        self.context.document_data.request.note_claim(text)
        self._document.figure_rules.prescan(text)
        special = parse_special(text) if text.startswith((b"!", b"header")) else None
        if isinstance(special, (Header, PrologueDefinitions)):
            self._preamble.add(special)
            if b"/BorderArrayPatch" in text:
                # Since 2019, hyperref has an empty version of it, for Ghostscript 9.28 and later.
                is_old = not re.search(rb"/BorderArrayPatch\s*\{\s*\}", text)
                self.context.provenance.has_borders_in_pixels = is_old
        else:
            self._pages_with_code.add(page)

    def begin_document(self) -> None:
        context = self.context
        if context.page.landscape and self._preamble.reverses_landscape():
            height, width = context.page.paper
            context.page.matrix = multiply(context.page.matrix, (-1.0, 0.0, 0.0, -1.0, width, height))
        if self._preamble.acts_unasked():
            self._started_bridge()

    def begin_page(self, page: int) -> None:
        # Code can use the font and the point that earlier text has left, so the bridge must see that text.
        if self._bridge is not None or page in self._pages_with_code:
            self._started_bridge().begin_page()

    def run(self, text: bytes) -> None:
        if self._bridge is not None and self._bridge.run_if_bare(text):
            return
        special = self._document.sources.special(text)
        if isinstance(special, Fragment):
            special.code = self._document.recoded(special.code)
            self._started_bridge().run_fragment(special, text)
        elif isinstance(special, Literal):
            self._started_bridge().run_literal(Literal(self._document.recoded(special.code)), text)
        elif not isinstance(special, (Header, PrologueDefinitions)):
            self._started_bridge().run_figure(self._document.figure_rules.for_dvips(special, text))
        elif not self._preamble.has(special):
            # The first pass does not look into virtual characters.
            self._started_bridge().run_late(special)

    def run_inline(self, code: bytes) -> None:
        self._started_bridge().run_inline(code)

    def end_page(self) -> None:
        if self._bridge is not None:
            self._bridge.end_page()

    def end_document(self) -> None:
        if self._bridge is not None:
            self._bridge.end_document()
