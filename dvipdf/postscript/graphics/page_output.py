"""The page device of a program that is a whole document, and so ends its own pages (PLRM 6.1 and 6.2)."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy

from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.matrix import IDENTITY, Matrix, multiply, translation
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.entries import numbers_of
from dvipdf.postscript.objects import Array, Dict

if TYPE_CHECKING:
    from dvipdf.postscript.interpreter import Interpreter

Size = tuple[float, float]

# The reasons that EndPage is given.
_SHOWPAGE: Final = 0
_DEACTIVATION: Final = 2
_LARGEST_SIDE: Final = 1e6  # big points
_PROCEDURES: Final = ("Install", "BeginPage", "EndPage")


class PageOutput:
    """Records what is painted, and calls `transmit`, which takes the page, when the program shows it.

    Until then the page may still be erased, change its size, or never be shown at all. The device's
    parameters are `Graphics.page_device`, which belongs to the graphics state.
    """

    def __init__(self, vm: Interpreter, paper: Size, origin: Matrix, transmit: Callable[[], None]) -> None:
        """`origin` leads from default user space to the sheet."""
        self.is_size_fixed = False  # requests for another paper are passed over
        self.ignores_requests = False  # as in an EPS figure
        self._vm = vm
        self._paper = paper
        self._origin = origin
        self._transmit = transmit
        self._page = Drawing()
        self._shown = 0
        self._background = 0  # the number of operations that BeginPage has painted

    def start(self) -> None:
        graphics = self._vm.graphics
        graphics.page_output, graphics.surface.painter = self, self._page
        self._install()

    def size(self) -> Size:
        """The page's size in default user space."""
        width, height = numbers_of(self._vm.graphics.page_device.get("PageSize")) or self._paper
        return width, height

    def is_marked(self) -> bool:
        """Whether the program has painted since the page began."""
        return self._operation_count() > self._background

    def show_page(self, resets_graphics: bool = True) -> None:
        """Do the work of showpage. At LanguageLevel 3, copypage differs only in keeping the state."""
        self._end_page(self._vm.graphics.page_device, _SHOWPAGE)
        self._shown += 1
        if resets_graphics:
            self._vm.graphics.init_graphics()
        self._begin_page()

    def erase_page(self) -> None:
        self._page.clear()
        self._background = 0

    def set_up(self, request: Dict) -> None:
        """Do the work of setpagedevice."""
        if self.ignores_requests:
            return
        graphics = self._vm.graphics
        changes = dict(request.entries)
        for key in _PROCEDURES:
            if key in changes and type(changes[key]) is not Array:
                raise PostScriptError("typecheck", f"{key} must be a procedure")
        size = changes.pop("PageSize", None)
        if size is not None and not self.is_size_fixed:
            sides = numbers_of(size)
            if len(sides) != 2 or not 0.0 < min(sides) <= max(sides) <= _LARGEST_SIDE:
                raise PostScriptError("configurationerror", "no sheet has that size")
            changes["PageSize"] = Array(list(sides))  # the program may use its own array again
        self.deactivate()
        graphics.page_device = {**graphics.page_device, **changes}
        self.erase_page()
        self._install()

    def deactivate(self) -> None:
        """Let EndPage send out a page that it has held back."""
        self._end_page(self._vm.graphics.page_device, _DEACTIVATION)

    def reinstate(self, left: dict[object, object]) -> None:
        """Change to the device that grestore or restore has brought back. `left` is the one it replaces."""
        self._end_page(left, _DEACTIVATION)
        self._size_sheet()
        if "BeginPage" in left or "BeginPage" in self._vm.graphics.page_device:
            self.erase_page()
            self._vm.graphics.init_graphics()
            self._begin_page()

    def _install(self) -> None:
        graphics = self._vm.graphics
        offset = numbers_of(graphics.page_device.get("PageOffset"))
        shift = translation(offset[0], offset[1]) if len(offset) == 2 else IDENTITY
        graphics.set_default_matrix(multiply(multiply(self._size_sheet(), shift), self._origin))
        graphics.init_graphics()
        if "Install" in graphics.page_device:
            self._vm.call(graphics.page_device["Install"])
            graphics.set_default_matrix(graphics.surface.state.ctm)
            self.erase_page()
            graphics.init_graphics()
        self._begin_page()

    def _size_sheet(self) -> Matrix:
        """Give the sheet the device's size. Return the matrix that its Orientation asks for."""
        graphics = self._vm.graphics
        width, height = self.size()
        orientation = graphics.page_device.get("Orientation")
        turns = orientation & 3 if type(orientation) is int and not self.is_size_fixed else 0
        graphics.sheet.width, graphics.sheet.height = (height, width) if turns & 1 else (width, height)
        return (
            IDENTITY,
            (0.0, 1.0, -1.0, 0.0, height, 0.0),
            (-1.0, 0.0, 0.0, -1.0, width, height),
            (0.0, -1.0, 1.0, 0.0, 0.0, width),
        )[turns]

    def _begin_page(self) -> None:
        procedure = self._vm.graphics.page_device.get("BeginPage")
        if procedure is not None:
            before = self._operation_count()
            self._vm.push(self._shown)
            self._vm.call(procedure)
            self._background += self._operation_count() - before

    def _end_page(self, parameters: dict[object, object], reason: int) -> None:
        vm, is_wanted = self._vm, reason != _DEACTIVATION
        if "EndPage" in parameters:
            was_marked = self.is_marked()
            vm.stack.extend([self._shown, reason])
            vm.call(parameters["EndPage"])
            is_wanted = vm.pop_bool()
            if not was_marked:
                self._background = self._operation_count()
        if is_wanted:
            self.send_page()

    def send_page(self) -> None:
        """Transmit the page as it stands."""
        graphics = self._vm.graphics
        while graphics.groups:
            graphics.end_group()
        self._transmit()

    def take_page(self) -> Drawing:
        """The finished page, which the device then forgets."""
        page = copy(self._page)
        self.erase_page()
        return page

    def _operation_count(self) -> int:
        return sum(1 for _ in self._page.without_paths())
