"""Builds an interpreter, with all its operators and standard dictionaries.

It is compiled because the compiled modules that it names then load without a search for their files.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.fonts.library import FontLibrary
from dvipdf.graphics.state import Surface
from dvipdf.hints import Final
from dvipdf.notices import Notices
from dvipdf.postscript.budget import PostScriptLimits
from dvipdf.postscript.fonts.operators import OPERATORS as FONTS
from dvipdf.postscript.fonts.showing import OPERATORS as SHOWING
from dvipdf.postscript.fonts.state import PostScriptFonts
from dvipdf.postscript.graphics.operators import OPERATORS as GRAPHICS
from dvipdf.postscript.graphics.state import Graphics
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import GLOBAL_EPOCH, READ_ONLY, Array, OperatorTable
from dvipdf.postscript.operators.arithmetic import OPERATORS as ARITHMETIC
from dvipdf.postscript.operators.composites import OPERATORS as COMPOSITES
from dvipdf.postscript.operators.control import OPERATORS as CONTROL
from dvipdf.postscript.operators.conversions import OPERATORS as CONVERSIONS
from dvipdf.postscript.operators.dictionaries import OPERATORS as DICTIONARIES
from dvipdf.postscript.operators.environment import OPERATORS as ENVIRONMENT
from dvipdf.postscript.operators.environment import install_environment
from dvipdf.postscript.operators.logic import OPERATORS as LOGIC
from dvipdf.postscript.operators.saving import OPERATORS as SAVING
from dvipdf.postscript.operators.stack import OPERATORS as STACK
from dvipdf.postscript.operators.streams import OPERATORS as STREAMS

_OPERATORS: Final = OperatorTable(
    ARITHMETIC,
    COMPOSITES,
    CONTROL,
    CONVERSIONS,
    DICTIONARIES,
    ENVIRONMENT,
    LOGIC,
    SAVING,
    STACK,
    STREAMS,
    GRAPHICS,
    FONTS,
    SHOWING,
)
_OPERATORS.add_from("dvipdf.postscript.filters", "eexec")
_OPERATORS.add_from("dvipdf.postscript.operators.filtering", "filter")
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
    install_environment(vm)
    for name in _PROCEDURES:
        vm.systemdict.entries[name] = Array([vm.systemdict.entries[name]], GLOBAL_EPOCH, executable=True)
    vm.graphics = Graphics(vm, surface)
    vm.fonts = PostScriptFonts(vm, library)
    vm.systemdict.access = READ_ONLY
    return vm
