"""The hooks: procedures that a document leaves in userdict for the driver to call."""

from __future__ import annotations

from dvipdf.graphics.color import BLACK
from dvipdf.graphics.state import GraphicsState
from dvipdf.postscript.files import File
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import make_string
from dvipdf.specials.context import Context
from dvipdf.specials.dvips.guard import Guard
from dvipdf.specials.dvips.page_device import PageDevice
from dvipdf.specials.dvips.preamble import start_hook_operands


class DvipsHooks:
    """Calls start-hook, bop-hook, eop-hook and end-hook, in default coordinates and with dvips's operands."""

    def __init__(self, context: Context, vm: Interpreter, guard: Guard, device: PageDevice) -> None:
        self._context = context
        self._vm = vm
        self._guard = guard
        self._device = device

    def has(self, name: str) -> bool:
        return name in self._vm.userdict.entries

    def start_document(self) -> None:
        numbers, name = start_hook_operands(self._context)
        self.run("start-hook", [*numbers, make_string(name)])

    def begin_page(self, following: File | None) -> None:
        """Run the page device's procedures and bop-hook.

        The page keeps the graphics state that they leave.
        """
        context = self._context
        before = context.surface.state
        context.surface.state = GraphicsState()
        self._device.begin_page()
        self.run("bop-hook", [context.page.counts[0], context.page.sheet.index], following)
        self._device.watch()
        state = context.surface.state
        if before.fill is not BLACK:
            state.fill, state.stroke = before.fill, before.stroke

    def run(self, name: str, operands: list[object], following: File | None = None) -> None:
        """Call a hook if it is defined. It can read the code `following` through `currentfile`."""
        if self.has(name):
            self._vm.files.append(following or File())
            self._guard.call(self._vm.userdict.entries[name], operands, name)
            self._vm.files.pop()
