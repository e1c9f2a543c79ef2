"""Opacity, blend modes, groups and soft masks, by Ghostscript's operators."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.formats.pdf.objects import BLEND_MODES, Dictionary
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.matrix import IDENTITY, transform_box
from dvipdf.graphics.state import SoftMask
from dvipdf.hints import Final
from dvipdf.postscript.errors import BudgetError, PostScriptError
from dvipdf.postscript.graphics.entries import Entries, clamp, evaluate
from dvipdf.postscript.graphics.rendering import define_kept
from dvipdf.postscript.graphics.selection import current_selection
from dvipdf.postscript.graphics.state import Group, reset_compositing
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import OperatorTable, is_procedure, to_text

OPERATORS: Final = OperatorTable()
DEEPEST_GROUP: Final = 50

define_kept(OPERATORS, "alphaisshape", "b", b"false", ".")
define_kept(OPERATORS, "textknockout", "b", b"true", ".")


@OPERATORS.define(".setfillconstantalpha")
def op_setfillconstantalpha(vm: Interpreter) -> None:
    """alpha ->"""
    vm.graphics.surface.state.fill_alpha = clamp(vm.pop_number())


@OPERATORS.define(".setstrokeconstantalpha")
def op_setstrokeconstantalpha(vm: Interpreter) -> None:
    """alpha ->"""
    vm.graphics.surface.state.stroke_alpha = clamp(vm.pop_number())


@OPERATORS.define(".setopacityalpha", ".setshapealpha")
def op_setopacityalpha(vm: Interpreter) -> None:
    """alpha ->"""
    state = vm.graphics.surface.state
    state.fill_alpha = state.stroke_alpha = clamp(vm.pop_number())


@OPERATORS.define(".currentfillconstantalpha", ".currentopacityalpha", ".currentshapealpha")
def op_currentfillconstantalpha(vm: Interpreter) -> None:
    """-> alpha"""
    vm.push(vm.graphics.surface.state.fill_alpha)


@OPERATORS.define(".currentstrokeconstantalpha")
def op_currentstrokeconstantalpha(vm: Interpreter) -> None:
    """-> alpha"""
    vm.push(vm.graphics.surface.state.stroke_alpha)


@OPERATORS.define(".setblendmode")
def op_setblendmode(vm: Interpreter) -> None:
    """mode ->"""
    mode = to_text(vm.peek())
    if mode not in BLEND_MODES and mode != "Compatible":
        raise PostScriptError("rangecheck", f"there is no blend mode {mode}")
    vm.graphics.surface.state.blend_mode = mode if mode in BLEND_MODES else "Normal"
    vm.drop(1)


@OPERATORS.define(".currentblendmode")
def op_currentblendmode(vm: Interpreter) -> None:
    """-> mode"""
    vm.push(vm.graphics.surface.state.blend_mode)


@OPERATORS.define(".pushpdf14devicefilter")
def op_pushpdf14devicefilter(vm: Interpreter) -> None:
    """depth ->. Transparency is always on."""
    vm.pop_int()


@OPERATORS.define(".poppdf14devicefilter", ".abortpdf14devicefilter")
def op_poppdf14devicefilter(vm: Interpreter) -> None:
    """Transparency stays on."""


def _pop_group(vm: Interpreter) -> tuple[Entries, Drawing]:
    """Pop the operands "parameters left bottom right top". A group is painted in the page space around it."""
    x0, y0, x1, y1 = vm.peek_number(3), vm.peek_number(2), vm.peek_number(1), vm.peek_number()
    parameters = Entries(vm.peek(4))
    if len(vm.graphics.groups) >= DEEPEST_GROUP:
        raise BudgetError(f"it nests more than {DEEPEST_GROUP} transparency groups")
    vm.drop(5)
    return parameters, Drawing(transform_box((x0, y0, x1, y1), vm.graphics.surface.state.ctm))


def _begin(vm: Interpreter, drawing: Drawing, finish: Callable[[], None], is_mask: bool) -> None:
    surface = vm.graphics.surface
    vm.graphics.groups.append(Group(surface.painter, finish, is_mask))
    surface.painter = drawing
    surface.state.soft_mask = None


def _end(vm: Interpreter, is_mask: bool) -> None:
    graphics = vm.graphics
    outside = next((frame.group_count for frame in reversed(graphics.frames) if frame.is_from_save), 0)
    if len(graphics.groups) <= outside or graphics.groups[-1].is_mask != is_mask:
        raise PostScriptError("rangecheck", "no such group is open")
    graphics.end_group()


@OPERATORS.define(".begintransparencygroup", ".begintransparencypagegroup")
def op_begintransparencygroup(vm: Interpreter) -> None:
    """parameters left bottom right top ->"""
    parameters, drawing = _pop_group(vm)
    drawing.group = {"I": parameters.flag("Isolated"), "K": parameters.flag("Knockout")}
    surface = vm.graphics.surface
    outside = surface.state.copy()

    def finish() -> None:
        surface.painter.form(drawing, IDENTITY, outside)
        surface.state.soft_mask = outside.soft_mask

    _begin(vm, drawing, finish, False)


@OPERATORS.define(".endtransparencygroup")
def op_endtransparencygroup(vm: Interpreter) -> None:
    _end(vm, False)


@OPERATORS.define(".begintransparencymaskgroup")
def op_begintransparencymaskgroup(vm: Interpreter) -> None:
    """uses-current-space parameters left bottom right top ->"""
    uses_current_space = vm.peek_bool(5)
    parameters, drawing = _pop_group(vm)
    vm.drop(1)
    space = current_selection(vm.graphics).space.device
    drawing.group = {"CS": space.definition if uses_current_space else "DeviceGray"}
    kind = "Alpha" if to_text(parameters.get("Subtype")) == "Alpha" else "Luminosity"
    definition: Dictionary = {"S": kind, "G": drawing}
    if parameters.has("Background"):
        definition["BC"] = parameters.numbers("Background")
    transfer = parameters.get("TransferFunction", False)
    if is_procedure(transfer):
        from dvipdf.postscript.graphics.functions import sample_procedure

        definition["TR"] = sample_procedure(
            1, lambda level: tuple(evaluate(vm, transfer, level, 1))
        ).definition
    surface = vm.graphics.surface
    outside = surface.state.copy()

    def finish() -> None:
        state = surface.state
        state.fill_alpha, state.stroke_alpha = outside.fill_alpha, outside.stroke_alpha
        state.blend_mode = outside.blend_mode
        state.soft_mask = SoftMask(definition, IDENTITY)

    _begin(vm, drawing, finish, True)
    reset_compositing(surface.state)


@OPERATORS.define(".endtransparencymask")
def op_endtransparencymask(vm: Interpreter) -> None:
    """channel ->"""
    vm.peek_int()
    _end(vm, True)
    vm.drop(1)
