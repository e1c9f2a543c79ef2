"""How a font overrides its glyphs' own metrics (PLRM 5.9.2)."""

from __future__ import annotations

from dvipdf.graphics.curves import exact_box
from dvipdf.graphics.matrix import multiply, translation
from dvipdf.postscript.fonts.faces import glyph_path
from dvipdf.postscript.fonts.glyphs import PostScriptGlyph
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, Dict, is_procedure, to_number


def apply_metrics(vm: Interpreter, glyph: PostScriptGlyph, font: Dict, key: str | int) -> PostScriptGlyph:
    """Apply the font's Metrics and Metrics2 entries to a glyph, and then its CDevProc."""
    given = _metrics(font, "Metrics", key)
    if len(given) == 1:
        glyph.dx, glyph.dy = given[0], 0.0
    elif len(given) in (2, 4):
        x, y, glyph.dx, glyph.dy = given if len(given) == 4 else [given[0], 0.0, given[1], 0.0]
        glyph.shift = (x - glyph.side_bearing[0], y - glyph.side_bearing[1])
    vertical = _metrics(font, "Metrics2", key)
    if len(vertical) == 4:
        glyph.vertical = vertical
    procedure = font.entries.get("CDevProc")
    if is_procedure(procedure):
        _adjust(vm, glyph, procedure, key)
    return glyph


def _adjust(vm: Interpreter, glyph: PostScriptGlyph, procedure: object, key: str | int) -> None:
    """Run CDevProc, which takes setcachedevice2's operands and the glyph's key, and returns new operands."""
    placement = multiply(glyph.placement, translation(glyph.shift[0], glyph.shift[1]))
    box = None if glyph.font is None else exact_box(glyph_path(glyph.font.face, glyph.code, placement))
    vm.stack.extend([glyph.dx, glyph.dy])
    vm.stack.extend([0.0] * 4 if box is None else list(box))
    vm.stack.extend(glyph.vertical or [glyph.dx, glyph.dy, 0.0, 0.0])
    vm.push(key)
    vm.call(procedure)
    numbers = vm.pop_numbers(10)
    glyph.dx, glyph.dy = numbers[0], numbers[1]
    glyph.vertical = numbers[6:]


def _metrics(font: Dict, table: str, key: str | int) -> list[float]:
    metrics = font.entries.get(table)
    value = metrics.entries.get(key) if type(metrics) is Dict else None
    if value is None:
        return []
    return value.numbers() if type(value) is Array else [to_number(value)]
