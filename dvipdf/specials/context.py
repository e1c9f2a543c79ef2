"""What a dialect of special can see and change."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.fonts.library import FontLibrary
from dvipdf.graphics.device import Painter
from dvipdf.graphics.direction import ACROSS, turned_matrix, turned_point
from dvipdf.graphics.events import GlyphRun, Rule, StackFloor
from dvipdf.graphics.matrix import IDENTITY, Matrix, apply, multiply
from dvipdf.graphics.state import GraphicsState, Surface
from dvipdf.hints import Any, Final, Protocol, TypeVar, final
from dvipdf.notices import Notices
from dvipdf.specials.options import SpecialOptions
from dvipdf.specials.paper import PaperRequest
from dvipdf.texmf.finder import Finder
from dvipdf.walker.document import PageEntry
from dvipdf.walker.runs import Sink
from dvipdf.walker.walker import Walker

Part = TypeVar("Part")


class DviTypesetter(Protocol):
    """The receiver of the DVI file's text and rules."""

    def glyphs(self, run: GlyphRun) -> None: ...
    def rule(self, rule: Rule) -> None: ...

    def in_order(self, action: Callable[[], None]) -> None:
        """Run `action` when the text around it is painted: now, unless a PostScript procedure is open."""


@final
class DirectTypesetter:
    """The usual typesetter, which paints at once through the current matrix."""

    def __init__(self, context: Context) -> None:
        self._context = context
        # Compiled code would make a new tuple of the text matrix for each run, so we keep one as an object.
        self._matrix = IDENTITY
        self._matrix_object: Any = IDENTITY

    def glyphs(self, run: GlyphRun) -> None:
        surface, matrix = self._context.surface, self._context.text_matrix()
        if matrix != self._matrix:
            self._matrix_object = self._matrix = matrix
        surface.painter.glyphs(run, self._matrix_object, surface.state)

    def rule(self, rule: Rule) -> None:
        surface = self._context.surface
        surface.painter.rule(rule, self._context.text_matrix(), surface.state)

    def in_order(self, action: Callable[[], None]) -> None:
        action()


class Units:
    """The document's scale, which is fixed before any special is read.

    A page's user space is dvips's: `resolution` pixels to the inch, y down, from the DVI origin.
    """

    def __init__(self, resolution: float, magnification: float, dvi_unit: float) -> None:
        self.resolution: Final = resolution
        self.magnification: Final = magnification  # 1.0 for TeX's \mag=1000
        self.dvi_unit: Final = dvi_unit  # in pixels, magnification included
        self.big_point: Final = magnification * resolution / 72.0  # in pixels, magnification included


class DviPosition:
    """The registers of the DVI machine that specials can read.

    h and v lie along the axes of `direction`. User space may have other axes: PostScript code runs with them
    turned to the direction, as under dvips, and literal PDF with the page's own, as under dvipdfmx.
    """

    def __init__(self) -> None:
        self.h = 0  # where the latest special stands, in DVI units
        self.v = 0
        self.depth = 0  # of the DVI stack at the latest special, text or rule
        self.floor = StackFloor()
        self.direction = ACROSS
        self.directions_used = {ACROSS}
        self.turns = 0  # the quarter turns clockwise from the axes of user space to those of `direction`


class CurrentPage:
    """The page that is open. One instance serves the whole document, so a class may keep it."""

    def __init__(self, device: Painter) -> None:
        self.paper = (612.0, 792.0)  # as the text is read, in big points; turned if `landscape`
        self.landscape = False
        self.sheet = Sheet(*self.paper)
        self.matrix: Matrix = IDENTITY  # from user space to page space, as the page begins
        self.counts: tuple[int, ...] = (0,) * 10  # TeX's \count0 to \count9
        self.total = 0  # the number of pages in the output
        self.device = device  # paints this page, whereas the surface may be recording a form
        self.skipping = False  # the page is run only for what it defines, and nothing is painted
        self.repeating = False  # the page has run before, skipped or as a copy, so its definitions exist


class Provenance:
    """What the first pass finds of the programs that a DVI file comes from and is meant for."""

    def __init__(self) -> None:
        self.comment = b""  # of the preamble
        self.is_xdv = False
        self.has_dvipdfmx_specials = False
        # Whether hyperref turns border widths into dvips's pixels. It is None if hyperref has no say.
        self.has_borders_in_pixels: bool | None = None


class DialectHooks:
    """Callbacks through which one dialect takes part in the work of the others."""

    def __init__(self) -> None:
        # Each watcher sees all text and rules before the typesetter does. A link finds its extent so.
        self.watchers: list[Callable[[GlyphRun | Rule], None]] = []
        self.after_repeat: list[Callable[[], None]] = []  # called at the end of a page that is `repeating`
        self.after_page: list[Callable[[], None]] = []  # called when the device is done with a page
        self.after_pages: list[Callable[[], None]] = []  # called when the last page is done
        # Runs code in the page's PostScript, for a colour that only PostScript can make.
        self.run_postscript: Callable[[bytes], None] = lambda code: None
        # Copies `ps::` specials, from an index on, into PostScript output at once. It returns how many.
        self.copy_code: Callable[[list[bytes], int], int] | None = None
        # Makes a further walker, which sends the events of any of `dvi_pages` to a sink that paints nothing.
        self.make_walker: Callable[[Sink, StackFloor], Walker] | None = None
        self.postscript_sets_colors = False  # a header has redefined a colour operator, as for separations


class Context:
    """The document as a dialect sees it: the job's services, the open page and the position on it.

    Only `typesetter` is ever replaced, so a class that needs few of the fields can be given just those.
    """

    def __init__(
        self,
        surface: Surface,
        finder: Finder,
        fonts: FontLibrary,
        notices: Notices,
        options: SpecialOptions,
        units: Units,
    ) -> None:
        self.surface: Final = surface
        self.finder: Final = finder
        self.fonts: Final = fonts
        self.notices: Final = notices
        self.options: Final = options
        self.units: Final = units
        self.page: Final = CurrentPage(surface.painter)
        self.position: Final = DviPosition()
        self.hooks: Final = DialectHooks()
        self.font_names: Final[list[str]] = []  # of the DVI file's fonts, when the first pass is done
        self.dvi_pages: Final[list[PageEntry]] = []  # likewise; a PostScript file has none
        self.provenance: Final = Provenance()
        self.paper_request: Final = PaperRequest()
        self.document_data: Final = DocumentData()
        self.typesetter: DviTypesetter = DirectTypesetter(self)
        self._parts: dict[object, object] = {}

    def part(self, make: Callable[[Context], Part]) -> Part:
        """The document's one instance of a service that dialects share. It is made on first use."""
        if make not in self._parts:
            self._parts[make] = make(self)
        return self._parts[make]  # type: ignore[return-value]

    def begin_page(self, sheet: Sheet, counts: tuple[int, ...], painter: Painter) -> None:
        """Open a page, printed or skipped, with the position and the graphics state as they are at a bop."""
        self.page.sheet, self.page.counts = sheet, counts
        self.position.h = self.position.v = self.position.depth = 0
        self.position.direction, self.position.turns = ACROSS, 0
        self.surface.painter, self.surface.state = painter, GraphicsState()
        self.surface.state.ctm = self.page.matrix

    def set_direction(self, direction: int) -> None:
        """Change the writing direction. The position stays where it is on the page."""
        position = self.position
        change = direction - position.direction
        position.h, position.v = turned_point(position.h, position.v, -change)
        position.direction, position.turns = direction, (position.turns + change) & 3
        position.directions_used.add(direction)

    def turn_user_space(self, direction: int) -> None:
        """Give user space the axes of `direction`. Whatever else specials have done to it is kept."""
        position, surface = self.position, self.surface
        turns = (position.direction - direction) & 3
        change = (position.turns - turns) & 3
        if change:
            position.turns = turns

            def turn() -> None:
                surface.state.ctm = turned_matrix(surface.state.ctm, change)

            self.typesetter.in_order(turn)

    def line_matrix(self) -> Matrix:
        """The matrix to page space from user space, with its axes turned to the writing direction."""
        turns = self.position.turns
        return turned_matrix(self.surface.state.ctm, turns) if turns else self.surface.state.ctm

    def text_matrix(self) -> Matrix:
        """The matrix from DVI units to page space."""
        unit = self.units.dvi_unit
        return multiply((unit, 0.0, 0.0, unit, 0.0, 0.0), self.line_matrix())

    def user_point(self) -> tuple[float, float]:
        """Where the special stands, in user space."""
        position, unit = self.position, self.units.dvi_unit
        h, v = position.h, position.v
        if position.turns:
            h, v = turned_point(h, v, position.turns)
        return h * unit, v * unit

    def point(self) -> tuple[float, float]:
        """Where the special stands, in page space."""
        x, y = self.user_point()
        return apply(self.surface.state.ctm, x, y)

    def local_matrix(self) -> Matrix:
        """The matrix to page space from magnified big points, with the origin at the special.

        x runs along the line, and y is up for the line's text.
        """
        scale, unit, position = self.units.big_point, self.units.dvi_unit, self.position
        return multiply((scale, 0.0, 0.0, -scale, position.h * unit, position.v * unit), self.line_matrix())

    def upright_matrix(self) -> Matrix:
        """Like `local_matrix`, but with the axes of user space whatever the writing direction."""
        scale = self.units.big_point
        x, y = self.user_point()
        return multiply((scale, 0.0, 0.0, -scale, x, y), self.surface.state.ctm)
