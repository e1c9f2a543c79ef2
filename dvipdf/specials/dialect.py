"""The base of every dialect of special, and how one reports a fault."""

import re

from dvipdf.errors import ContentError
from dvipdf.specials.context import Context


class SpecialError(ContentError):
    """A special cannot be carried out. The error becomes a warning, and the page goes on."""


class Dialect:
    """The reader of one family of specials, such as dvips's or tpic's.

    One instance serves a document, and is made when the first of its specials is met. That is usually in
    the first pass. If a virtual character brings one in the middle of a page, the new dialect gets
    `begin_document` and `begin_page` at once.
    """

    def __init__(self, context: Context) -> None:
        self.context = context

    def prescan(self, text: bytes, page: int) -> None:
        """See a special before any page is painted, on skipped pages too. `page` counts DVI pages from 0."""

    def prescan_code(self, texts: list[bytes], page: int) -> None:
        """See all of a page's `ps::` specials, after its others. Only the dvips dialect is asked to."""
        self.prescan(b"\n".join(texts), page)

    def begin_document(self) -> None:
        """The first pass is over and the paper is known."""

    def begin_page(self, page: int) -> None:
        """DVI page `page` is open, and nothing is painted on it yet."""

    def run(self, text: bytes) -> None:
        """Carry out a special. `text` still has its prefix, but no outer blanks."""

    def run_inline(self, code: bytes) -> None:
        """Run PostScript amid the page's text. Only the dvips dialect is asked to."""

    def end_page(self) -> None:
        """All of the page is painted."""

    def end_document(self) -> None:
        """The last page is done, and the device is about to get the document data."""


def where_to_put(name: str, variable: str = "TEXPICTS") -> str:
    """Say where the file would be found. `variable` holds the search path for its kind."""
    if re.match(r"[/\\]|[A-Za-z]:[/\\]", name):
        return "put it at that path, or correct the name in the document"
    if "/" not in name:
        return f"put it beside the DVI file, or add its folder to {variable}"
    advice = "put it at that path from the DVI file's folder"
    # As in kpathsea, a name that starts with ./ or ../ is not sought along the search path.
    return advice if name.startswith(("./", "../")) else f"{advice}, or from a folder in {variable}"
