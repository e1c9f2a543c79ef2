"""The base of every dialect of special."""

from dvipdf.errors import DvipdfError
from dvipdf.specials.context import Context


class SpecialError(DvipdfError):
    """A special cannot be carried out. It becomes a warning, and spoils nothing else."""


class Dialect:
    """One instance serves a document. It is made when the first pass, or a page, first meets its prefix.

    One that is made in the middle of a page, by a special in a virtual character, gets `begin_document`
    and `begin_page` then.
    """

    def __init__(self, context: Context) -> None:
        self.context = context

    def prescan(self, text: bytes, page: int) -> None:
        """See a special before any page is painted, on skipped pages too. `page` counts DVI pages from 0."""

    def begin_document(self) -> None:
        """The first pass is over and the paper is known."""

    def begin_page(self, page: int) -> None:
        """DVI page `page` is open, and nothing is painted on it yet."""

    def run(self, text: bytes) -> None:
        """Carry out a special. `text` still has its prefix, but no outer blanks."""

    def run_inline(self, code: bytes) -> None:
        """Run PostScript amid the page's text. Only the dialect that speaks it is asked."""

    def end_page(self) -> None:
        """All of the page is painted."""

    def end_document(self) -> None:
        """The last page is done, and the device is about to get the marks."""
