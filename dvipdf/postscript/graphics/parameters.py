"""Operators that save and restore the graphics state, and set the style of lines (PLRM 4.2)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import Final, final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.graphics.paths import charge_for
from dvipdf.postscript.graphics.state import GraphicsFrame
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import OperatorTable

OPERATORS: Final = OperatorTable()


@final
class StateObject:
    """A gstate object."""

    def __init__(self, vm: Interpreter) -> None:
        self.capture(vm)

    def type_name(self) -> str:
        return "gstatetype"

    def capture(self, vm: Interpreter) -> None:
        charge_for(vm, vm.graphics.path.shape)
        self.frame = GraphicsFrame(vm.graphics, None, False)
        self.shape = vm.graphics.path.shape.copy()

    def install(self, vm: Interpreter) -> None:
        charge_for(vm, self.shape)
        vm.graphics.surface.state = self.frame.state.copy()
        vm.graphics.adopt(self.frame)
        vm.graphics.path.replace(self.shape)


def _peek_state_object(vm: Interpreter, depth: int = 0) -> StateObject:
    value = vm.peek(depth)
    if type(value) is not StateObject:
        raise PostScriptError("typecheck")
    return value


@OPERATORS.define("gsave")
def op_gsave(vm: Interpreter) -> None:
    vm.graphics.gsave()


@OPERATORS.define("grestore")
def op_grestore(vm: Interpreter) -> None:
    vm.graphics.grestore()


@OPERATORS.define("grestoreall")
def op_grestoreall(vm: Interpreter) -> None:
    vm.graphics.grestore_all()


@OPERATORS.define("initgraphics")
def op_initgraphics(vm: Interpreter) -> None:
    vm.graphics.init_graphics()


@OPERATORS.define("gstate")
def op_gstate(vm: Interpreter) -> None:
    """-> gstate"""
    vm.push(StateObject(vm))


@OPERATORS.define("currentgstate")
def op_currentgstate(vm: Interpreter) -> None:
    """gstate -> gstate"""
    _peek_state_object(vm).capture(vm)


@OPERATORS.define(".copygstate")
def op_copygstate(vm: Interpreter) -> None:
    """source target -> target"""
    source, target = _peek_state_object(vm, 1), _peek_state_object(vm)
    target.frame, target.shape = source.frame, source.shape
    vm.replace(2, target)


@OPERATORS.define("setgstate")
def op_setgstate(vm: Interpreter) -> None:
    """gstate ->"""
    _peek_state_object(vm).install(vm)
    vm.drop(1)


@OPERATORS.define("setlinewidth")
def op_setlinewidth(vm: Interpreter) -> None:
    """width ->"""
    vm.graphics.surface.state.line_width = abs(vm.pop_number())


@OPERATORS.define("currentlinewidth")
def op_currentlinewidth(vm: Interpreter) -> None:
    """-> width"""
    vm.push(vm.graphics.surface.state.line_width)


@OPERATORS.define("setlinecap")
def op_setlinecap(vm: Interpreter) -> None:
    """style ->"""
    vm.graphics.surface.state.line_cap = vm.pop_choice(3)


@OPERATORS.define("currentlinecap")
def op_currentlinecap(vm: Interpreter) -> None:
    """-> style"""
    vm.push(vm.graphics.surface.state.line_cap)


@OPERATORS.define("setlinejoin")
def op_setlinejoin(vm: Interpreter) -> None:
    """style ->"""
    vm.graphics.surface.state.line_join = vm.pop_choice(3)


@OPERATORS.define("currentlinejoin")
def op_currentlinejoin(vm: Interpreter) -> None:
    """-> style"""
    vm.push(vm.graphics.surface.state.line_join)


@OPERATORS.define("setmiterlimit")
def op_setmiterlimit(vm: Interpreter) -> None:
    """limit ->"""
    if vm.peek_number() < 1.0:
        raise PostScriptError("rangecheck")
    vm.graphics.surface.state.miter_limit = vm.pop_number()


@OPERATORS.define("currentmiterlimit")
def op_currentmiterlimit(vm: Interpreter) -> None:
    """-> limit"""
    vm.push(vm.graphics.surface.state.miter_limit)


@OPERATORS.define("setdash")
def op_setdash(vm: Interpreter) -> None:
    """lengths offset ->"""
    offset, lengths = vm.peek_number(), vm.peek_array(1).numbers()
    if lengths and (min(lengths) < 0.0 or max(lengths) == 0.0):
        raise PostScriptError("rangecheck")
    state = vm.graphics.surface.state
    state.dash, state.dash_offset = tuple(lengths), offset
    vm.drop(2)


@OPERATORS.define("currentdash")
def op_currentdash(vm: Interpreter) -> None:
    """-> lengths offset"""
    state = vm.graphics.surface.state
    vm.push(
        vm.new_array(
            [int(length) if length.is_integer() and length < 1e9 else length for length in state.dash]
        )
    )
    vm.push(state.dash_offset)
