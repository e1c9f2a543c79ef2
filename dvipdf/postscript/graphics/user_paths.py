"""User paths, which describe a whole path as data (PLRM 4.6)."""

from __future__ import annotations

from typing import Final

from dvipdf.graphics.matrix import Matrix, multiply
from dvipdf.graphics.path import Path
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.graphics.current_path import CurrentPath
from dvipdf.postscript.graphics.painting import fill, peek_pen, stroke, to_numbers
from dvipdf.postscript.graphics.paths import outline_of_stroke, user_box, user_segments
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import MARK, Array, Name, Operator, OperatorTable, String, to_number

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


def peek_user_path(vm: Interpreter, depth: int = 0) -> Path:
    """Build the user path on the stack in page space, leaving the current path unchanged."""
    user_path, graphics = vm.peek_array(depth), vm.graphics
    current, graphics.path = graphics.path, CurrentPath(vm.limits.path_points)
    try:
        _append(vm, user_path)
        return graphics.path.shape
    finally:
        graphics.path = current


def pop_stroked_user_path(vm: Interpreter) -> Path:
    """Take a user path and perhaps a matrix, and return the outline of its stroke."""
    path, pen = _pop_with_pen(vm)
    state = vm.graphics.surface.state
    ctm = state.ctm
    try:
        if pen is not None:
            state.ctm = multiply(pen, ctm)
        return outline_of_stroke(vm, path)
    finally:
        state.ctm = ctm


def _pop_with_pen(vm: Interpreter) -> tuple[Path, Matrix | None]:
    pen = peek_pen(vm)
    path = peek_user_path(vm, 0 if pen is None else 1)
    vm.drop(1 if pen is None else 2)
    return path, pen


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


@OPERATORS.define("ufill")
def op_ufill(vm: Interpreter) -> None:
    """userpath ->"""
    fill(vm, peek_user_path(vm), False)
    vm.drop(1)


@OPERATORS.define("ueofill")
def op_ueofill(vm: Interpreter) -> None:
    """userpath ->"""
    fill(vm, peek_user_path(vm), True)
    vm.drop(1)


@OPERATORS.define("ustroke")
def op_ustroke(vm: Interpreter) -> None:
    """userpath [matrix] ->"""
    path, pen = _pop_with_pen(vm)
    stroke(vm, path, pen)


@OPERATORS.define("ustrokepath")
def op_ustrokepath(vm: Interpreter) -> None:
    """userpath [matrix] ->"""
    vm.graphics.path.replace(pop_stroked_user_path(vm))


@OPERATORS.define("ucache")
def op_ucache(vm: Interpreter) -> None:
    """Asks to keep a raster of the path, and there are no rasters."""


@OPERATORS.define("ucachestatus")
def op_ucachestatus(vm: Interpreter) -> None:
    """-> mark bsize bmax rsize rmax blimit"""
    vm.stack.extend([MARK, 0, 0, 0, 0, 0])


@OPERATORS.define("setucacheparams")
def op_setucacheparams(vm: Interpreter) -> None:
    """mark limit ->"""
    vm.pop_to_mark()
