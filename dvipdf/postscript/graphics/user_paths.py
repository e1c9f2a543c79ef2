"""User paths, which describe a whole path as data (PLRM 4.6)."""

from __future__ import annotations

from functools import partial

from dvipdf.graphics.path import Path
from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.graphics.current_path import CurrentPath
from dvipdf.postscript.graphics.painting import fill, peek_pen, state_with_pen, stroke, to_numbers
from dvipdf.postscript.graphics.paths import outline_of_stroke, user_box, user_segments
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Array, Name, Operator, OperatorTable, String, to_number

OPERATORS: Final = OperatorTable()

# With their counts of operands, in the order of their codes (PLRM table 4.3).
_PATH_OPERATORS: Final = {
    "setbbox": 4,
    "moveto": 2,
    "rmoveto": 2,
    "lineto": 2,
    "rlineto": 2,
    "curveto": 6,
    "rcurveto": 6,
    "arc": 5,
    "arcn": 5,
    "arct": 5,
    "closepath": 0,
    "ucache": 0,
}
_REPEAT: Final = 32  # a code above this repeats the next one
_STEP_NAMES: Final = ("moveto", "lineto", "curveto", "closepath")


def _decode(numbers: list[float], codes: bytes) -> list[tuple[str, list[float]]]:
    names = list(_PATH_OPERATORS)
    commands: list[tuple[str, list[float]]] = []
    at, repeats = 0, 1
    for code in codes:
        if code > _REPEAT:
            repeats = code - _REPEAT
            continue
        if code >= len(names):
            raise PostScriptError("rangecheck", f"{code} is no operator of a user path")
        count = _PATH_OPERATORS[names[code]]
        for _ in range(repeats if count else 1):
            if at + count > len(numbers):
                raise PostScriptError("typecheck", "a user path has too few numbers")
            commands.append((names[code], numbers[at : at + count]))
            at += count
        repeats = 1
    return commands


def _commands(user_path: Array) -> list[tuple[str, list[float]]]:
    items = user_path.values()
    if len(items) == 2 and type(codes := items[1]) is String:
        return _decode(to_numbers(items[0]), codes.value())
    commands: list[tuple[str, list[float]]] = []
    numbers: list[float] = []
    for item in items:
        name = item.text if type(item) is Name else item.name if type(item) is Operator else None
        if name is None:
            numbers.append(to_number(item))
        elif _PATH_OPERATORS.get(name) == len(numbers):
            commands.append((name, numbers))
            numbers = []
        else:
            raise PostScriptError("typecheck", f"{name} cannot stand there in a user path")
    if numbers:
        raise PostScriptError("typecheck", "a user path ends with numbers")
    return commands


def _append(vm: Interpreter, user_path: Array) -> None:
    for name, numbers in _commands(user_path):
        vm.stack.extend(numbers)
        vm.operator(name)


def pop_user_path(vm: Interpreter, above: int = 0) -> Path:
    """Take a user path and the `above` operands on top of it. The current path is left unchanged."""
    user_path, graphics = vm.peek_array(above), vm.graphics
    current, graphics.path = graphics.path, CurrentPath(vm.limits.path_points)
    try:
        _append(vm, user_path)
        vm.drop(above + 1)
        return graphics.path.shape
    finally:
        graphics.path = current


def pop_stroked_user_path(vm: Interpreter) -> Path:
    """Take a user path and perhaps a matrix, and return the outline of its stroke."""
    pen = peek_pen(vm)
    return outline_of_stroke(vm, pop_user_path(vm, 0 if pen is None else 1), state_with_pen(vm, pen))


@OPERATORS.define("uappend")
def op_uappend(vm: Interpreter) -> None:
    """userpath ->"""
    _append(vm, vm.peek_array())
    vm.drop(1)


@OPERATORS.define("upath")
def op_upath(vm: Interpreter) -> None:
    """cached -> userpath"""
    items: list[object] = [vm.name("ucache")] if vm.peek_bool() else []
    items.extend(user_box(vm) if vm.graphics.path.shape.steps else [0.0, 0.0, 0.0, 0.0])
    items.append(vm.name("setbbox"))
    for step, numbers in user_segments(vm):
        items.extend(numbers)
        items.append(vm.name(_STEP_NAMES[step]))
    vm.replace(1, vm.new_array(items, True))


def _fill_user_path(vm: Interpreter, even_odd: bool) -> None:
    """userpath ->"""
    fill(vm, pop_user_path(vm), even_odd)


OPERATORS.add("ufill", partial(_fill_user_path, even_odd=False))
OPERATORS.add("ueofill", partial(_fill_user_path, even_odd=True))


@OPERATORS.define("ustroke")
def op_ustroke(vm: Interpreter) -> None:
    """userpath [matrix] ->"""
    pen = peek_pen(vm)
    stroke(vm, pop_user_path(vm, 0 if pen is None else 1), pen)


@OPERATORS.define("ustrokepath")
def op_ustrokepath(vm: Interpreter) -> None:
    """userpath [matrix] ->"""
    vm.graphics.path.replace(pop_stroked_user_path(vm))
