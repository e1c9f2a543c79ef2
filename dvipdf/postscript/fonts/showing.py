"""The show operators, and those that measure text or take its outline (PLRM 5.1)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from functools import partial

from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.fonts.composite import Level, ShownCharacter, characters
from dvipdf.postscript.fonts.glyphs import NO_CODE
from dvipdf.postscript.fonts.typesetter import PostScriptTypesetter, advance, is_vertical
from dvipdf.postscript.graphics.painting import to_numbers
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import OperatorTable, to_text

OPERATORS: Final = OperatorTable()
_NO_MOVE = (0.0, 0.0)


def _peek_characters(vm: Interpreter, depth: int = 0) -> list[ShownCharacter]:
    return characters(vm, vm.fonts.current(), vm.peek_string(depth).value())


def _peek_pair(vm: Interpreter, depth: int) -> tuple[float, float]:
    return (vm.peek_number(depth + 1), vm.peek_number(depth))


def _show(
    vm: Interpreter, operands: int, spacing: tuple[float, float], widened: int, widening: tuple[float, float]
) -> PostScriptTypesetter:
    text = _peek_characters(vm)
    setter = PostScriptTypesetter(vm, vm.fonts.current())
    vm.drop(operands)
    for character in text:
        dx, dy = setter.show(character)
        setter.move(dx + spacing[0], dy + spacing[1])
        if character.number == widened:
            setter.move(widening[0], widening[1])
    setter.finish()
    return setter


def _show_one(vm: Interpreter, character: ShownCharacter) -> None:
    setter = PostScriptTypesetter(vm, vm.fonts.current())
    dx, dy = setter.show(character)
    setter.move(dx, dy)
    setter.finish()


@OPERATORS.define("show")
def op_show(vm: Interpreter) -> None:
    """string ->"""
    text, font, layouts = vm.peek_string().value(), vm.fonts.current(), vm.fonts.layouts
    if layouts.show_again(vm, font, text):
        vm.drop(1)
    elif (layout := _show(vm, 1, _NO_MOVE, NO_CODE, _NO_MOVE).layout()) is not None:
        layouts.keep(vm, font, text, layout)


@OPERATORS.define("ashow")
def op_ashow(vm: Interpreter) -> None:
    """ax ay string ->"""
    _show(vm, 3, _peek_pair(vm, 1), NO_CODE, _NO_MOVE)


@OPERATORS.define("widthshow")
def op_widthshow(vm: Interpreter) -> None:
    """cx cy character string ->"""
    _show(vm, 4, _NO_MOVE, vm.peek_int(1), _peek_pair(vm, 2))


@OPERATORS.define("awidthshow")
def op_awidthshow(vm: Interpreter) -> None:
    """cx cy character ax ay string ->"""
    _show(vm, 6, _peek_pair(vm, 1), vm.peek_int(3), _peek_pair(vm, 4))


def _show_displaced(vm: Interpreter, across: bool, up: bool) -> None:
    """string numbers ->"""
    text, numbers = _peek_characters(vm, 1), to_numbers(vm.peek())
    step = int(across) + int(up)
    if len(numbers) < step * len(text):
        raise PostScriptError("rangecheck", "there are fewer displacements than glyphs")
    setter = PostScriptTypesetter(vm, vm.fonts.current(), uses_widths=False)
    vm.drop(2)
    for index, character in enumerate(text):
        setter.show(character)
        setter.move(numbers[index * step] if across else 0.0, numbers[index * step + step - 1] if up else 0.0)
    setter.finish()


OPERATORS.add("xshow", partial(_show_displaced, across=True, up=False))
OPERATORS.add("yshow", partial(_show_displaced, across=False, up=True))
OPERATORS.add("xyshow", partial(_show_displaced, across=True, up=True))


@OPERATORS.define("glyphshow")
def op_glyphshow(vm: Interpreter) -> None:
    """name|cid ->"""
    key, level = vm.peek(), Level(vm.fonts.current(), None)
    if level.map_type:
        raise PostScriptError("invalidfont", "a composite font has no glyphs of its own")
    character = ShownCharacter(level, key if type(key) is int else to_text(key), NO_CODE, NO_CODE)
    vm.graphics.path.need_point()
    vm.drop(1)
    _show_one(vm, character)


@OPERATORS.define("kshow")
def op_kshow(vm: Interpreter) -> None:
    """procedure string ->"""
    between, text, font = vm.peek_procedure(1), vm.peek_string().value(), vm.fonts.current()
    if Level(font, None).map_type:
        raise PostScriptError("invalidfont", "kshow does not take a composite font")
    vm.graphics.path.need_point()
    vm.drop(2)
    for index, character in enumerate(characters(vm, font, text)):
        if index:
            vm.stack.extend([text[index - 1], text[index]])
            goes_on = vm.call_in_loop(between)
            vm.graphics.font = font
            if not goes_on:
                return
        _show_one(vm, character)


@OPERATORS.define("cshow")
def op_cshow(vm: Interpreter) -> None:
    """procedure string ->"""
    each, text, fonts = vm.peek_procedure(1), _peek_characters(vm), vm.fonts
    root, outer = fonts.current(), fonts.selected
    vm.drop(2)
    try:
        for character in text:
            level = character.level
            dx, dy = advance(character, character.glyph(vm), is_vertical(root))
            vm.stack.extend([character.number & 255 if character.code == NO_CODE else character.code, dx, dy])
            vm.graphics.font = (
                root if level.parent is None else fonts.transformed(level.font, level.parent.matrix)
            )
            fonts.selected = (root, character)
            if not vm.call_in_loop(each):
                return
    finally:
        vm.graphics.font, fonts.selected = root, outer


@OPERATORS.define("stringwidth")
def op_stringwidth(vm: Interpreter) -> None:
    """string -> dx dy"""
    text, vertical = _peek_characters(vm), is_vertical(vm.fonts.current())
    vm.drop(1)
    x = y = 0.0
    for character in text:
        dx, dy = advance(character, character.glyph(vm), vertical)
        x, y = x + dx, y + dy
    vm.stack.extend([x, y])


@OPERATORS.define("charpath")
def op_charpath(vm: Interpreter) -> None:
    """string for_filling ->"""
    text, for_filling = _peek_characters(vm, 1), vm.peek_bool()
    setter = PostScriptTypesetter(vm, vm.fonts.current())
    vm.drop(2)
    for character in text:
        dx, dy = setter.trace(character, for_filling)
        setter.move(dx, dy)
    setter.finish()
