"""The protocols by which a document's own PostScript passes, without being run, into PostScript output.

The device implements `PostScriptFile` and `PostScriptPage`, and the dvips dialect implements
`PostScriptSource`. Neither side imports the other.
"""

from __future__ import annotations

from dvipdf.graphics.color import GRAY, Color
from dvipdf.graphics.matrix import Matrix
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final, Protocol
from dvipdf.records import NamedTuple

# The colour of a graphics state after code has been passed through. Only the printer knows its real value.
INHERITED: Final = Color(GRAY, (0.0,))

_LONG_CODE: Final = 8000  # bytes


def has_any(code: bytes, *words: bytes) -> bool:
    """Whether code holds any of some words. In long code, it pays to look for a missing letter first."""
    is_short = len(code) < _LONG_CODE
    return any((is_short or all(map(code.__contains__, word))) and code.find(word) >= 0 for word in words)


class PostScriptFile(Protocol):
    """One output file. Each method returns code that is fit to stand in that file, and writes nothing."""

    def format_code(self, code: bytes) -> bytes:
        """Break a special's code into lines that follow the Document Structuring Conventions."""

    def include_code(self, code: bytes) -> bytes:
        """Format `code`, and note the fonts and the language level that it needs."""

    def include_file(self, program: bytes, name: str) -> bytes:
        """Do the same for a whole header or figure."""


class PostScriptPage(Protocol):
    """The open page of an output file. It takes code that `file` has formatted."""

    @property
    def file(self) -> PostScriptFile: ...

    def turn(self, direction: int) -> None:
        """Give user space the axes of a writing direction, for the code and the positions that follow."""

    def fragment(self, code: bytes, state: GraphicsState, place: tuple[int, int] | None) -> None:
        """Write code whose effects last. The current point first moves to `place`, a DVI position, if any."""

    def special(
        self, code: bytes, state: GraphicsState, direction: int, place: tuple[int, int] | None, returns: bool
    ) -> None:
        """Turn to `direction`, and write a fragment of code that `file` has yet to include.

        If it `returns`, the current point moves to `place` afterwards as well.
        """

    def inline(self, code: bytes, state: GraphicsState) -> None:
        """Write code that may set a colour, but leaves the current point and the font alone."""

    def enclosed(self, code: bytes, state: GraphicsState, h: int, v: int) -> None:
        """Write code that runs at a DVI position and undoes all its own changes, as a figure does."""

    def end(self) -> None:
        """Undo what the code has done. Crop marks and the like may still be painted afterwards."""


class DviPage(NamedTuple):
    """What a page's PostScript must know of the DVI page that it prints."""

    matrix: Matrix  # from dvips's user space to page space
    unit: float  # the length of a DVI unit in that user space
    count0: int  # TeX's page number, which bop-hook is given


class PostScriptSource(Protocol):
    """The document, as a PostScript device sees it."""

    def dvi_page(self) -> DviPage:
        """Describe the page that is about to begin."""

    def write_to(self, page: PostScriptPage) -> None:
        """Send the specials' code to `page` from now on."""

    def is_landscape(self) -> bool: ...

    def procedures(self) -> bytes:
        """The definitions that packages expect of the driver. They make TeXDict."""

    def prolog(self, file: PostScriptFile) -> bytes:
        """The document's own code that runs before the pages."""

    def start_hook_operands(self) -> tuple[tuple[int, ...], bytes]:
        """The numbers and the file name that start-hook is given."""

    def paper_request(self, size: tuple[float, float]) -> bytes:
        """Code that must follow the device's own request for paper of this size. It is usually empty."""
