"""What a document's calls of `setpagedevice` do to its sheets (PLRM, section 6.2)."""

from __future__ import annotations

from typing import Final

from dvipdf.graphics.document_data import Sheet
from dvipdf.graphics.matrix import multiply, translation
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
    """A request counts in a header, in bop-hook, or on a page that then calls `bop`."""

    def __init__(self, context: Context, vm: Interpreter, guard: Guard) -> None:
        self._context = context
        self._vm = vm
        self._guard = guard
        self._request: Dict | None = None  # the last that code on this page made
        self._lasting_size: Size | None = None
        self._setup = Dict({})  # what the headers asked of every page

    def begin_setup(self) -> None:
        """The headers are about to run, on a sheet of their own."""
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
            # With a papersize special the document has said what it wants, as powerdot does beside `letter`.
            self._say_ignored("a header", asked)
        if _pair(self._setup, "PageOffset") == (0.0, 0.0):
            del self._setup.entries["PageOffset"]
        vm.graphics.on_page_device = None

    def acts_on_pages(self) -> bool:
        return bool(self._setup.entries)

    def carry_sheet(self) -> None:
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
        """From now on a request waits for `bop`."""
        self._request = None
        self._vm.graphics.on_page_device = self._note_request

    def _note_request(self, request: Dict) -> None:
        self._request = request

    def restart_page(self) -> None:
        """standalone and typearea ask for another sheet, and then call `bop`. Later pages keep the size."""
        request, self._request = self._request, None
        if request is not None:
            self._vm.graphics.init_graphics()
            self._change_sheet(request)
            self._lasting_size = _pair(request, "PageSize") or self._lasting_size

    def end_page(self) -> None:
        request, self._request = self._request, None
        sheet = self._context.page.sheet
        size = None if request is None else _pair(request, "PageSize")
        if size is not None and _distance(size, (sheet.width, sheet.height)) > _SAME_PAPER:
            self._say_ignored("code on the page", size)
        if self._call("EndPage", [sheet.index, _SHOWPAGE]) is False:
            message = "a header's EndPage asks for several pages on a sheet, but each gets its own"
            self._context.notices.warn("unsupported", message)

    def _call(self, key: str, operands: list[object]) -> object:
        """Run one of the device's procedures, and give what it leaves on top of the stack."""
        vm, procedure = self._vm, self._setup.entries.get(key)
        if procedure is None:
            return None
        depth = len(vm.stack)
        vm.stack.extend(operands)
        self._guard.run(lambda: vm.call(procedure), f"the page device's {key}")
        result = vm.stack[-1] if len(vm.stack) > depth else None
        del vm.stack[depth:]
        return result

    def _change_sheet(self, request: Dict) -> None:
        """preview's tightpage cuts each sheet to its box in this way."""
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
            f"as under dvips; to get that sheet, use -T {size[0]:g}bp,{size[1]:g}bp",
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
    value = request.entries.get(key)
    if type(value) is not Array or value.length != 2 or not {*map(type, value.values())} <= {int, float}:
        return None
    first, second = value.numbers()
    return (first, second)
