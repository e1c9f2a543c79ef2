"""The procedures that a document leaves in userdict for the driver to call."""

from __future__ import annotations

import os
from typing import Final

from dvipdf.graphics.color import BLACK
from dvipdf.graphics.matrix import multiply, translation
from dvipdf.graphics.state import GraphicsState
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.files import File
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, Dict, make_string
from dvipdf.specials.context import Context
from dvipdf.specials.dvips.guard import Guard

_SCALED_POINTS: Final = 65781.76  # in a big point
_LARGEST_SHEET: Final = 14400.0


class Hooks:
    """Each runs in default coordinates, and may read on in the file that it is given."""

    def __init__(self, context: Context, vm: Interpreter, guard: Guard) -> None:
        self._context = context
        self._vm = vm
        self._guard = guard
        self._request: Dict | None = None  # the last that code on this page gave to setpagedevice
        self._lasting_size: tuple[float, float] | None = None

    def has(self, name: str) -> bool:
        return name in self._vm.userdict.entries

    def start_document(self) -> None:
        context = self._context
        width, height = (round(side * _SCALED_POINTS) for side in context.paper)
        resolution, name = (
            round(context.resolution),
            make_string(os.fsencode(os.path.basename(context.notices.file))),
        )
        self.run(
            "start-hook", [width, height, round(1000 * context.magnification), resolution, resolution, name]
        )

    def begin_page(self, following: File | None) -> None:
        """The page goes on in the graphics state that bop-hook leaves."""
        context, graphics = self._context, self._vm.graphics
        before = context.surface.state
        context.surface.state = GraphicsState()
        graphics.on_page_device = self._change_sheet
        self.run("bop-hook", [context.counts[0], context.sheet.index], following)
        self.watch_page_device()
        state = context.surface.state
        if before.fill is not BLACK:
            state.fill, state.stroke = before.fill, before.stroke

    def watch_page_device(self) -> None:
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

    def carry_sheet(self) -> None:
        if self._lasting_size is not None:
            self._context.sheet.width, self._context.sheet.height = self._lasting_size

    def run(self, name: str, operands: list[object], following: File | None = None) -> None:
        vm = self._vm
        if not self.has(name):
            return
        depth = len(vm.stack)
        vm.stack.extend(operands)
        vm.files.append(following or File())
        self._guard.run(lambda: vm.call(vm.userdict.entries[name]), name)
        vm.files.pop()
        del vm.stack[depth:]

    def _change_sheet(self, request: Dict) -> None:
        """preview's tightpage cuts each sheet to its box in this way."""
        size, offset = _pair(request, "PageSize"), _pair(request, "PageOffset")
        if size is not None:
            if not 0.0 < min(size) <= max(size) <= _LARGEST_SHEET:
                raise PostScriptError("configurationerror", "no sheet has that size")
            self._context.sheet.width, self._context.sheet.height = size
        if offset is not None:
            state = self._context.surface.state
            state.ctm = multiply(state.ctm, translation(offset[0], offset[1]))
            self._vm.graphics.set_default_matrix(state.ctm)


def _pair(request: Dict, key: str) -> tuple[float, float] | None:
    value = request.entries.get(key)
    if type(value) is not Array or value.length != 2:
        return None
    first, second = value.numbers()
    return (first, second)
