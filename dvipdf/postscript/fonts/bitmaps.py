"""Type 32 fonts, whose glyphs are bitmaps loaded by BitmapFontInit's operators (PLRM 5.11.3)."""

from __future__ import annotations

from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.entries import font_name
from dvipdf.postscript.fonts.procedures import ProcedureSource
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import GLOBAL_EPOCH, Array, Dict, Operator, OperatorTable, make_string

BITMAP_OPERATORS: Final = OperatorTable()
_GLYPHS_KEY: Final = ".dvipdfBitmaps"


def make_drawable(vm: Interpreter, font: Dict) -> None:
    """Give the font a table for its bitmaps, and a BuildGlyph that paints them."""
    # A printer keeps the bitmaps in its font cache, which `restore` leaves alone.
    vm.force_put(font, _GLYPHS_KEY, Dict({}, GLOBAL_EPOCH))
    vm.force_put(font, "BuildGlyph", Operator("BuildGlyph", _build_glyph))


def _glyphs(font: Dict) -> dict[object, object]:
    table = font.entries.get(_GLYPHS_KEY)
    if type(table) is not Dict:
        raise PostScriptError("invalidfont", "expected a Type 32 font")
    return table.entries


def _build_glyph(vm: Interpreter) -> None:
    """font cid ->"""
    font, cid = vm.peek_dict(1), vm.peek_int()
    vm.drop(2)
    record = _glyphs(font).get(cid)
    if record is None:
        message = f"the font {font_name(font)} of PostScript code has no glyph {cid}; it is left out"
        vm.notices.warn("missing-character", message, font_name(font))
        record = _glyphs(font).get(0)
    if type(record) is not Array:
        return
    bitmap, *metrics = record.values()
    left, bottom, right, top = record.interval(3, 4).numbers()
    vm.stack.extend(metrics)
    vm.operator("setcachedevice" if len(metrics) == 6 else "setcachedevice2")
    if left < right and bottom < top:
        matrix = vm.new_array([1, 0, 0, 1, -left, -bottom])
        vm.stack.extend([int(right - left), int(top - bottom), True, matrix, bitmap])
        vm.operator("imagemask")


@BITMAP_OPERATORS.define("addglyph")
def op_addglyph(vm: Interpreter) -> None:
    """metrics bitmap cid font ->"""
    metrics, bitmap = vm.peek_array(3).numbers(), vm.peek_string(2).value()
    if len(metrics) not in (6, 10):
        raise PostScriptError("rangecheck", "a glyph's metrics are 6 or 10 numbers")
    vm.budget.charge(len(bitmap))
    _glyphs(vm.peek_dict())[vm.peek_int(1)] = Array([make_string(bitmap), *metrics], GLOBAL_EPOCH)
    vm.drop(4)


@BITMAP_OPERATORS.define("removeglyphs")
def op_removeglyphs(vm: Interpreter) -> None:
    """first last font ->"""
    first, last, glyphs = vm.peek_int(2), vm.peek_int(1), _glyphs(vm.peek_dict())
    for cid in [cid for cid in glyphs if type(cid) is int and first <= cid <= last]:
        del glyphs[cid]
    _forget_drawings(vm.peek_dict())
    vm.drop(3)


@BITMAP_OPERATORS.define("removeall")
def op_removeall(vm: Interpreter) -> None:
    """font ->"""
    _glyphs(vm.peek_dict()).clear()
    _forget_drawings(vm.pop_dict())


def _forget_drawings(font: Dict) -> None:
    source = font.entries.get("FID")
    if isinstance(source, ProcedureSource):
        source.forget()
