"""Forms (PLRM 4.7). Each is drawn once and stored once, however often it is painted."""

from __future__ import annotations

from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.matrix import IDENTITY, invert, multiply, transform_box
from dvipdf.graphics.path import rectangle
from dvipdf.hints import Final
from dvipdf.postscript.graphics.clips import narrow_clip
from dvipdf.postscript.graphics.entries import Entries
from dvipdf.postscript.graphics.matrices import concat
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import OperatorTable

OPERATORS: Final = OperatorTable()
_FORMS_KEPT: Final = 512  # the most recently used
_MOST_ENLARGEMENT: Final = 3.0  # of a drawing, whose coordinates have the digits for its first size


def _inheritance(vm: Interpreter, form: Entries) -> object:
    """The cache key of a form: the form itself, and all that it inherits from the graphics state."""
    graphics, state = vm.graphics, vm.graphics.surface.state
    return (
        (form.dictionary, form.get("PaintProc"), form.box("BBox"), graphics.font, graphics.transfer),
        (state.fill.space, state.fill.values, state.fill.pattern, state.print_parameters),
        (state.line_width, state.line_cap, state.line_join, state.miter_limit, state.dash, state.dash_offset),
    )


def _run(vm: Interpreter, form: Entries) -> None:
    narrow_clip(vm, rectangle(form.box("BBox")).transformed(vm.graphics.surface.state.ctm), False)
    vm.graphics.path.clear()
    vm.push(form.dictionary)
    vm.call(form.get("PaintProc"))


def _paint_stored(vm: Interpreter, form: Entries) -> None:
    """Paint a form from its cached drawing.

    The drawing is recorded in the page space of its first use, because its patterns are fixed in that space.
    """
    graphics = vm.graphics
    ctm = graphics.surface.state.ctm
    from_page = invert(ctm)
    if from_page is None:
        return
    key = _inheritance(vm, form)
    stored = graphics.forms.pop(key, None)
    move = IDENTITY if stored is None else multiply(stored[1], ctm)
    if stored is None or max(abs(move[0]), abs(move[1]), abs(move[2]), abs(move[3])) > _MOST_ENLARGEMENT:
        stored, move = (Drawing(transform_box(form.box("BBox"), ctm)), from_page), IDENTITY
        token = graphics.begin_recording(stored[0], ctm)
        try:
            _run(vm, form)
        finally:
            graphics.restore(token)
    graphics.forms[key] = stored
    if len(graphics.forms) > _FORMS_KEPT:
        del graphics.forms[next(iter(graphics.forms))]
    graphics.surface.painter.form(stored[0], move, graphics.surface.state)


@OPERATORS.define("execform")
def op_execform(vm: Interpreter) -> None:
    """form ->"""
    form = Entries(vm.peek())
    form.choice("FormType", (1,))
    form.procedure("PaintProc")
    form.box("BBox")
    matrix = form.matrix("Matrix")
    vm.drop(1)
    token = vm.graphics.save()
    try:
        concat(vm, matrix)
        if vm.graphics.surface.state.fill.pattern is None:
            _paint_stored(vm, form)
        else:
            _run(vm, form)  # an inherited pattern must not move with the form
    finally:
        vm.graphics.restore(token)
