"""The spot colour operators of Adobe's Technical Note 5044.

Without them, Illustrator's files use process inks.
"""

from __future__ import annotations

from functools import partial

from dvipdf.graphics.color.spaces import PROCESS_INKS
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.graphics.images import paint_tints
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, OperatorTable, to_number, to_text

OPERATORS: Final = OperatorTable()


def _procedure(vm: Interpreter, words: list[object]) -> Array:
    return vm.new_array([vm.systemdict.entries[word] if type(word) is str else word for word in words], True)


def _set_space(vm: Interpreter, space: list[object], tints: list[float]) -> None:
    vm.stack.extend(tints)
    vm.push(vm.new_array(space))
    vm.operator("setcolorspace")
    vm.operator("setcolor")


def _set_ink(vm: Interpreter, ink: list[object], tint: float) -> None:
    """Select a tint of a spot colour. `ink` holds its CMYK or RGB equivalent, followed by its name."""
    if len(ink) not in (4, 5):
        raise PostScriptError("rangecheck", "expected a custom colour")
    is_process = len(ink) == 5
    words: list[object] = []
    for value in ink[:-1]:
        level = to_number(value)
        words.extend(
            ["dup", level, "mul", "exch"] if is_process else ["dup", level - 1, "mul", 1, "add", "exch"]
        )
    alternate = "DeviceCMYK" if is_process else "DeviceRGB"
    _set_space(vm, ["Separation", to_text(ink[-1]), alternate, _procedure(vm, [*words, "pop"])], [tint])


def _set_all_inks(vm: Interpreter, tint: float) -> None:
    _set_space(vm, ["Separation", "All", "DeviceCMYK", _procedure(vm, ["dup", "dup", "dup"])], [tint])


def _find_ink(count: int, vm: Interpreter) -> None:
    """cyan magenta yellow black name -> ink | red green blue name -> ink"""
    vm.need(count)
    vm.replace(count, vm.new_array(vm.stack[-count:]))


OPERATORS.add("findcmykcustomcolor", partial(_find_ink, 5))
OPERATORS.add("findrgbcustomcolor", partial(_find_ink, 4))


@OPERATORS.define("setcustomcolor")
def op_setcustomcolor(vm: Interpreter) -> None:
    """ink tint ->"""
    _set_ink(vm, vm.peek_array(1).values(), vm.peek_number())
    vm.drop(2)


@OPERATORS.define("setseparationgray")
def op_setseparationgray(vm: Interpreter) -> None:
    """level ->"""
    _set_all_inks(vm, 1.0 - vm.pop_number())


@OPERATORS.define("setcmykoverprint")
def op_setcmykoverprint(vm: Interpreter) -> None:
    """cyan magenta yellow black ->. An ink given as -1 is left as it is."""
    levels = vm.pop_numbers(4)
    used = [index for index in range(4) if levels[index] >= 0.0]
    if len(used) in (0, 4):
        _set_space(vm, ["DeviceCMYK"], levels)
        return
    words: list[object] = []
    for index in range(4):
        words.extend([len(used) - 1 - used.index(index) + index, "index"] if index in used else [0])
    words.extend([len(used) + 4, 4, "roll", *["pop"] * len(used)])
    names = vm.new_array([PROCESS_INKS[index] for index in used])
    _set_space(vm, ["DeviceN", names, "DeviceCMYK", _procedure(vm, words)], [levels[index] for index in used])


def _paint_in(vm: Interpreter, ink: list[object] | None) -> None:
    token = vm.graphics.save()
    try:
        if ink is None:
            _set_all_inks(vm, 1.0)
        else:
            _set_ink(vm, ink, 1.0)
        paint_tints(vm)
    finally:
        vm.graphics.restore(token)


@OPERATORS.define("customcolorimage")
def op_customcolorimage(vm: Interpreter) -> None:
    """width height bits matrix source ink ->"""
    _paint_in(vm, vm.pop_array().values())


@OPERATORS.define("separationimage")
def op_separationimage(vm: Interpreter) -> None:
    """width height bits matrix source ->"""
    _paint_in(vm, None)
