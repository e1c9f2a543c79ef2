"""Builds an interpreter, with all its operators and standard dictionaries."""

from __future__ import annotations

from typing import Final

from dvipdf.fonts.library import FontLibrary
from dvipdf.graphics.state import Surface
from dvipdf.notices import Notices
from dvipdf.postscript.budget import PostScriptLimits
from dvipdf.postscript.fonts.operators import OPERATORS as FONT_OPERATORS
from dvipdf.postscript.fonts.state import PostScriptFonts
from dvipdf.postscript.graphics.operators import OPERATORS as GRAPHICS_OPERATORS
from dvipdf.postscript.graphics.state import Graphics
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import GLOBAL_EPOCH, READ_ONLY, Array, OperatorTable
from dvipdf.postscript.operators import (
    arithmetic,
    composites,
    control,
    conversions,
    dictionaries,
    environment,
    logic,
    saving,
    stack,
    streams,
)

_OPERATORS: Final = OperatorTable(
    arithmetic.OPERATORS,
    composites.OPERATORS,
    control.OPERATORS,
    conversions.OPERATORS,
    dictionaries.OPERATORS,
    environment.OPERATORS,
    logic.OPERATORS,
    saving.OPERATORS,
    stack.OPERATORS,
    streams.OPERATORS,
    GRAPHICS_OPERATORS,
    FONT_OPERATORS,
)
_OPERATORS.add_from(
    "dvipdf.postscript.operators.resources",
    "defineresource undefineresource findresource resourcestatus resourceforall findencoding "
    "findcolorrendering",
)
# Other interpreters have these as procedures, so programs count on `bind` leaving the names alone.
_PROCEDURES: Final = (
    "=",
    "==",
    "findencoding",
    "findfont",
    "handleerror",
    "max",
    "min",
    "pstack",
    "stack",
    "start",
)


def make_interpreter(
    surface: Surface, library: FontLibrary | None, notices: Notices, limits: PostScriptLimits | None = None
) -> Interpreter:
    vm = Interpreter(limits or PostScriptLimits(), notices)
    vm.systemdict.entries.update(_OPERATORS.operators.items())
    environment.install_environment(vm)
    for name in _PROCEDURES:
        vm.systemdict.entries[name] = Array([vm.systemdict.entries[name]], GLOBAL_EPOCH, executable=True)
    vm.graphics = Graphics(vm, surface)
    vm.fonts = PostScriptFonts(vm, library)
    vm.systemdict.access = READ_ONLY
    return vm
