"""The effect of `setpagedevice` on a document's sheets (PostScript Language Reference, section 6.2)."""

from __future__ import annotations

from dvipdf.document.data import Sheet
from dvipdf.graphics.matrix import multiply, translation
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, Dict
from dvipdf.specials.context import Context
from dvipdf.specials.dvips.guard import Guard
from dvipdf.specials.dvips.preamble import paper_code

Size = tuple[float, float]

_LARGEST_SHEET: Final = 14400.0
_SAME_PAPER: Final = 5.0  # big points, within which a printer takes two sizes for one paper
_FOR_EVERY_PAGE: Final = ("PageOffset", "Install", "BeginPage", "EndPage")
_SHOWPAGE: Final = 0  # the reason that EndPage is given


class PageDevice:
    """Applies the requests of `setpagedevice` that would take effect under dvips.

    Those are the requests in a header, in bop-hook, or on a page that then calls `bop`.
    """

    def __init__(self, context: Context, vm: Interpreter, guard: Guard) -> None:
        self._context = context
        self._vm = vm
        self._guard = guard
        self._request: Dict | None = None  # the last that code on this page made
        self._lasting_size: Size | None = None
        self._setup = Dict({})  # what the headers asked of every page

    def begin_setup(self) -> None:
        """Start to collect the requests of the headers, which run on a scratch sheet."""
        self._vm.graphics.on_page_device = self._note_setup

    def _note_setup(self, request: Dict) -> None:
        _resize(self._vm.graphics.sheet, request)
        self._setup.entries.update(
            {key: request.entries[key] for key in _FOR_EVERY_PAGE if key in request.entries}
        )

    def end_setup(self) -> None:
        """Ask for the document's paper as dvips does, through operators that a header may have wrapped."""
        context, vm = self._context, self._vm
        sheet = vm.graphics.sheet
        paper, asked = (context.page.sheet.width, context.page.sheet.height), (sheet.width, sheet.height)
        self._guard.run(lambda: vm.run_text(paper_code(paper)), "the request for the document's paper")
        size = (sheet.width, sheet.height)
        if _distance(size, paper) > 0.01:
            self._lasting_size = size
        elif _distance(asked, paper) > _SAME_PAPER and context.paper_request.size(True, None) is None:
            # A papersize special overrides a header without a warning, because powerdot gives both.
            self._say_ignored("a header", asked)
        if _pair(self._setup, "PageOffset") == (0.0, 0.0):
            del self._setup.entries["PageOffset"]
        vm.graphics.on_page_device = None

    def acts_on_pages(self) -> bool:
        """Whether the headers installed an offset or a procedure for every page."""
        return bool(self._setup.entries)

    def carry_sheet(self) -> None:
        """Give a new sheet the size that an earlier request has set for the rest of the document."""
        if self._lasting_size is not None:
            self._context.page.sheet.width, self._context.page.sheet.height = self._lasting_size

    def begin_page(self) -> None:
        """Run what the headers installed. Until `watch` is called, a request takes effect at once."""
        graphics = self._vm.graphics
        self._shift(self._setup)
        self._call("Install", [])
        graphics.set_default_matrix(self._context.surface.state.ctm)
        self._call("BeginPage", [self._context.page.sheet.index])
        graphics.on_page_device = self._change_sheet

    def watch(self) -> None:
        """From now on, hold each request until the page calls `bop`."""
        self._request = None
        self._vm.graphics.on_page_device = self._note_request

    def _note_request(self, request: Dict) -> None:
        self._request = request

    def restart_page(self) -> None:
        """Apply the request that was held for `bop`. Later pages keep its size.

        standalone and typearea change the paper in this way.
        """
        request, self._request = self._request, None
        if request is not None:
            self._vm.graphics.init_graphics()
            self._change_sheet(request)
            self._lasting_size = _pair(request, "PageSize") or self._lasting_size

    def end_page(self) -> None:
        """Run the EndPage procedure, and warn of a request that never took effect."""
        request, self._request = self._request, None
        sheet = self._context.page.sheet
        size = None if request is None else _pair(request, "PageSize")
        if size is not None and _distance(size, (sheet.width, sheet.height)) > _SAME_PAPER:
            self._say_ignored("code on the page", size)
        if self._call("EndPage", [sheet.index, _SHOWPAGE]) is False:
            message = "a header's EndPage asks for several pages on a sheet, but each gets its own"
            self._context.notices.warn("unsupported", message)

    def _call(self, key: str, operands: list[object]) -> object:
        """Run one of the device's procedures, and return what it leaves on top of the stack."""
        procedure = self._setup.entries.get(key)
        source = f"the page device's {key}"
        return None if procedure is None else self._guard.call(procedure, operands, source)

    def _change_sheet(self, request: Dict) -> None:
        """Apply a request's size and offset at once, as preview's tightpage option needs."""
        _resize(self._context.page.sheet, request)
        self._shift(request)

    def _shift(self, request: Dict) -> None:
        offset = _pair(request, "PageOffset")
        if offset is not None:
            state = self._context.surface.state
            state.ctm = multiply(state.ctm, translation(offset[0], offset[1]))
            self._vm.graphics.set_default_matrix(state.ctm)

    def _say_ignored(self, who: str, size: Size) -> None:
        self._context.notices.warn(
            "unsupported",
            f"{who} asks for a sheet of {size[0]:g} by {size[1]:g} bp, but the document's paper prevails, "
            f"as under dvips; to get that sheet, use --paper-size {size[0]:g}bp,{size[1]:g}bp",
        )


def _resize(sheet: Sheet, request: Dict) -> None:
    size = _pair(request, "PageSize")
    if size is not None:
        if not 0.0 < min(size) <= max(size) <= _LARGEST_SHEET:
            raise PostScriptError("configurationerror", "no sheet has that size")
        sheet.width, sheet.height = size


def _distance(first: Size, second: Size) -> float:
    return max(abs(first[0] - second[0]), abs(first[1] - second[1]))


def _pair(request: Dict, key: str) -> Size | None:
    """An entry of the request, if it is an array of two numbers."""
    value = request.entries.get(key)
    if type(value) is not Array or value.length != 2 or not {*map(type, value.values())} <= {int, float}:
        return None
    first, second = value.numbers()
    return (first, second)
