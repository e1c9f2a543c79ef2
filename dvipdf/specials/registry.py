"""Sends each special to its dialect. A dialect's module is imported only when a document uses it."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable, Mapping

from dvipdf.errors import DvipdfError
from dvipdf.hints import Final
from dvipdf.notices import excerpt
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import Dialect

# Each dialect is given as "module:class".
# Pages begin in this order and end in the reverse one: dvips's bop-hook comes first, then
# the background, then the rest.
DIALECTS: Final[Mapping[str, str]] = {
    "dvips": "dvipdf.specials.dvips.dialect:DvipsDialect",
    "color": "dvipdf.specials.color_specials:ColorDialect",
    "paper": "dvipdf.specials.paper_specials:PaperDialect",
    "dvipdfmx": "dvipdf.specials.dvipdfmx.dialect:DvipdfmxDialect",
    "tpic": "dvipdf.specials.tpic:TpicDialect",
    "emtex": "dvipdf.specials.emtex:EmtexDialect",
    "html": "dvipdf.specials.html:HtmlDialect",
}
SILENT: Final = "source"  # source positions for editors and previewers
UNKNOWN: Final = "unknown"
# Every LaTeX document for dvips has this special. It only defines procedures, so alone it loads no dialect.
LATEX_HEADER: Final = b"header=l3backend-dvips.pro"

_BY_PREFIX: Final = {
    b"x": "dvipdfmx",
    b"dvipdfmx": "dvipdfmx",
    b"pst": "dvips",
    b"PST": "dvips",
    b"em": "emtex",
    b"html": "html",
    b"src": SILENT,
    b"pos": SILENT,
    b"xtex": SILENT,
}
_OF_OLDER_DRIVERS: Final = (
    b"illustration |postscript|rawpostscript |epsf=|dvitops:|language |language=".split(b"|")
)
_BY_START: Final = (
    (b"color push spot ", "dvipdfmx"),
    (b"color spot ", "dvipdfmx"),
    (b"background spot ", "dvipdfmx"),
    (b"color", "color"),
    (b'"', "dvips"),
    (b"!", "dvips"),
    (b"header", "dvips"),
    (b"background", "color"),
    (b"papersize", "paper"),
    (b"landscape", "paper"),
    *[(start, "dvips") for start in _OF_OLDER_DRIVERS],
    (b"pdfcolorstack", "dvipdfmx"),
    (b"pdffontattr", "dvipdfmx"),
)
_TPIC: Final = frozenset(b"pn pa fp ip da dt sp ar ia sh wh bk tx rt".split())
_LONGEST_PREFIX: Final = 9
_SPACE: Final = 32


def dialect_name(text: bytes) -> str:
    """The name of the dialect that a special belongs to. `text` must have no outer blanks."""
    # Test for the commonest specials first.
    if text.startswith(b"pdf:"):
        return "dvipdfmx"
    if text.startswith(b"ps:"):
        return "dvips"
    if text.startswith(b"color p") and not text.startswith(b"color push spot "):
        return "color"
    colon = text.find(b":", 0, _LONGEST_PREFIX)
    if colon > 0:
        found = _BY_PREFIX.get(text[:colon])
        if found is not None:
            return found
    for start, name in _BY_START:
        # A special such as "colorful.eps" names a file, not a colour.
        if text.startswith(start) and (name != "color" or not text[len(start) : len(start) + 1].isalpha()):
            return name
    if text[:2] in _TPIC and not text[2:3].isalpha():
        return "tpic"
    if b"psfile" in text.lower():
        return "dvips"
    return UNKNOWN if text else SILENT


def stripped(text: bytes) -> bytes:
    """The text without outer blanks. Compiled code is quicker for the usual one space at the end, or none."""
    last = len(text) - 1
    if last > 0 and text[0] > _SPACE:
        if text[last] > _SPACE:
            return text
        if text[last] == _SPACE and text[last - 1] > _SPACE:
            return text[:last]
    return text.strip()


class Specials:
    """The dialects that a document uses, and the dispatch of its specials to them."""

    def __init__(self, context: Context, dialects: Mapping[str, str] = DIALECTS) -> None:
        self._context = context
        self._classes = dialects
        self._live: dict[str, Dialect] = {}
        self._has_begun = False
        self._latex_header_page: int | None = None  # while the header waits for the dvips dialect
        self._page: int | None = None
        context.hooks.run_postscript = self._run_postscript
        self._dialect("color")
        if context.options.headers:
            self._dialect("dvips")

    def uses(self, name: str) -> bool:
        return name in self._live

    def prescan(self, texts: list[bytes], page: int) -> None:
        self._context.notices.page = page + 1
        code: list[bytes] = []
        joins_code = "dvips" in self._live
        for raw in texts:
            if joins_code and raw.startswith(b"ps::"):
                code.append(raw)
                continue
            # Most of a drawing's specials are of this kind, which has no part in the first pass.
            if raw.startswith(b"pdf:code ") and "dvipdfmx" in self._live:
                continue
            text = stripped(raw)
            name = dialect_name(text)
            if name == "dvips" and self._waits(text):
                self._latex_header_page = page
            elif name != UNKNOWN and name != SILENT:
                try:
                    self._dialect(name).prescan(text, page)
                except DvipdfError as error:
                    self._complain(text, error)
        if code:
            self._live["dvips"].prescan_code(code, page)

    def begin_document(self) -> None:
        for dialect in self._in_order():
            self._guarded(dialect.begin_document)
        self._has_begun = True

    def begin_page(self, page: int) -> None:
        self._page = page
        for dialect in self._in_order():
            try:
                dialect.begin_page(page)
            except DvipdfError as error:
                self._context.notices.warn("bad-special", str(error))

    def run_series(self, texts: list[bytes]) -> None:
        """Run specials that stand at one place."""
        hooks, at = self._context.hooks, 0
        while at < len(texts):
            count = 0
            if hooks.copy_code is not None and texts[at].startswith(b"ps::"):
                count = hooks.copy_code(texts, at)
            if not count:
                self.run(texts[at])
            at += count or 1

    def run(self, raw: bytes) -> None:
        text = stripped(raw)
        name = dialect_name(text)
        if name == UNKNOWN and self._names_a_figure(text):
            name = "dvips"
        if name == UNKNOWN:
            kind = excerpt(text.replace(b":", b" ").replace(b"=", b" ").strip(), 20).partition(" ")[0]
            self._context.notices.warn(
                "ignored-special", f"ignored the unknown special '{excerpt(text)}'", kind
            )
        elif name != SILENT and not (self._latex_header_page is not None and self._waits(text)):
            try:
                self._dialect(name).run(text)
            except DvipdfError as error:
                self._complain(text, error)

    def end_page(self) -> None:
        for dialect in reversed(self._in_order()):
            self._guarded(dialect.end_page)
        self._page = None

    def end_document(self) -> None:
        for dialect in reversed(self._in_order()):
            self._guarded(dialect.end_document)
        for step in self._context.hooks.after_pages:
            self._guarded(step)

    def _waits(self, text: bytes) -> bool:
        return text == LATEX_HEADER and "dvips" not in self._live

    def _run_postscript(self, code: bytes) -> None:
        self._dialect("dvips").run_inline(code)

    def _names_a_figure(self, text: bytes) -> bool:
        words = text.split(None, 1)
        name = words[0].decode("utf-8", "replace")
        return len(name) < 256 and "." in name and self._context.finder.find(name, "figure") is not None

    def _dialect(self, name: str) -> Dialect:
        dialect = self._live.get(name)
        if dialect is None:
            module, _, class_name = self._classes[name].partition(":")
            made: Dialect = getattr(__import__(module, fromlist=[class_name]), class_name)(self._context)
            dialect = self._live[name] = made
            if name == "dvips" and self._latex_header_page is not None:
                dialect.prescan(LATEX_HEADER, self._latex_header_page)
                self._latex_header_page = None
            if self._has_begun:
                dialect.begin_document()
            if self._page is not None:
                dialect.begin_page(self._page)
        return dialect

    def _in_order(self) -> list[Dialect]:
        return [self._live[name] for name in self._classes if name in self._live]

    def _guarded(self, step: Callable[[], None]) -> None:
        try:
            step()
        except DvipdfError as error:
            self._context.notices.warn("bad-special", str(error))

    def _complain(self, text: bytes, error: DvipdfError) -> None:
        self._context.notices.warn(
            "bad-special", f"the special '{excerpt(text)}' failed: {error}", str(error)
        )
