"""What a dialect of special can see and change."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeVar

from dvipdf.graphics.device import Painter, Surface
from dvipdf.graphics.document_data import DocumentData, Sheet
from dvipdf.graphics.events import GlyphRun, Rule, StackFloor
from dvipdf.graphics.matrix import IDENTITY, Matrix, apply, multiply
from dvipdf.notices import Notices

if TYPE_CHECKING:
    from dvipdf.fonts.library import FontLibrary
    from dvipdf.texmf.finder import Finder

Part = TypeVar("Part")


class SpecialOptions(NamedTuple):
    headers: tuple[str, ...]  # PostScript files to run before all else
    draft_figures: bool  # draw each figure as a labelled box
    postscript_seconds: float
    postscript_megabytes: int
    postscript_stack: int
    postscript_depth: int
    postscript_path_points: int
    image_pixels: int
    bleed: float = 0.0  # how far a background reaches past the sheet
    pdf_version: str | None = None  # of the output, if that is PDF


class Typesetter(Protocol):
    """Takes the text and rules of the DVI file."""

    def glyphs(self, run: GlyphRun) -> None: ...
    def rule(self, rule: Rule) -> None: ...

    def in_order(self, action: Callable[[], None]) -> None:
        """Run `action` when the text around it is painted: now, unless a PostScript procedure is open."""


class DirectTypesetter:
    """Paints at once, through the current matrix."""

    def __init__(self, context: Context) -> None:
        self._context = context

    def glyphs(self, run: GlyphRun) -> None:
        surface = self._context.surface
        surface.painter.glyphs(run, self._context.text_matrix(), surface.state)

    def rule(self, rule: Rule) -> None:
        surface = self._context.surface
        surface.painter.rule(rule, self._context.text_matrix(), surface.state)

    def in_order(self, action: Callable[[], None]) -> None:
        action()


class Context:
    """One document, and the page of it that is open.

    A page starts with `page_matrix` as its matrix, so user space is dvips's: `resolution` units to the
    inch, y down, from the DVI origin. A DVI unit measures `unit` there, magnification included.
    """

    def __init__(
        self, surface: Surface, finder: Finder, fonts: FontLibrary, notices: Notices, options: SpecialOptions
    ) -> None:
        self.surface = surface
        self.finder = finder
        self.fonts = fonts
        self.notices = notices
        self.options = options
        self.document_data = DocumentData()
        self.typesetter: Typesetter = DirectTypesetter(self)
        # Each sees all text and rules before the typesetter does, as a link does to find its extent.
        self.watchers: list[Callable[[GlyphRun | Rule], None]] = []
        # Runs code in the page's PostScript, as a colour that only PostScript can make needs.
        self.run_postscript: Callable[[bytes], None] = lambda code: None
        self.postscript_sets_colors = False  # a header has redefined a colour operator, as for separations
        self.resolution = 600.0
        self.unit = 1.0
        self.magnification = 1.0
        self.paper = (612.0, 792.0)  # as requested, in big points; turned if `landscape`
        self.landscape = False
        self.page_count = 0  # of the output
        self.sheet = Sheet(*self.paper)
        self.page_matrix: Matrix = IDENTITY
        self.counts: tuple[int, ...] = (0,) * 10
        self.h = 0  # where the special stands, in DVI units
        self.v = 0
        self.depth = 0  # of the DVI stack at the special or text
        self.floor = StackFloor()
        self.device: Painter = surface.painter  # paints the open page; a form being recorded has its own
        self.after_repeat: list[Callable[[], None]] = []  # called at the end of a page that is `repeating`
        self.after_pages: list[Callable[[], None]] = []  # called when the last page is done
        self.skipping = False  # the page is run only for what it defines, and its marks go nowhere
        self.repeating = False  # the page has run before, skipped or as a copy, so its definitions exist
        self._parts: dict[object, object] = {}

    def part(self, make: Callable[[Context], Part]) -> Part:
        """The document's one instance of a class that dialects share, made on first use."""
        if make not in self._parts:
            self._parts[make] = make(self)
        return self._parts[make]  # type: ignore[return-value]

    def text_matrix(self) -> Matrix:
        """From DVI units to page space."""
        return multiply((self.unit, 0.0, 0.0, self.unit, 0.0, 0.0), self.surface.state.ctm)

    def point(self) -> tuple[float, float]:
        """Where the special stands, in page space."""
        return apply(self.surface.state.ctm, self.h * self.unit, self.v * self.unit)

    def local_matrix(self) -> Matrix:
        """To page space from magnified big points, y up, with the origin where the special stands."""
        scale = self.magnification * self.resolution / 72.0
        local = (scale, 0.0, 0.0, -scale, self.h * self.unit, self.v * self.unit)
        return multiply(local, self.surface.state.ctm)
