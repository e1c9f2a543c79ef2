"""Primitives and loops: the two kinds of operator that run inside the interpreter's own loop.

An ordinary operator is a function that pushes and pops `Interpreter.stack`. Calling it and resizing the list
take several times as long as an addition. So while the interpreter runs, it keeps the stack's height in a
variable, `top`, and lets the list hold stale items above that height. Primitives and loops work on the stack
in this form, and compiled code calls them directly. The list is trimmed before any other code sees it.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import TYPE_CHECKING, Final, final
from dvipdf.postscript.objects import to_key

if TYPE_CHECKING:
    from mypy_extensions import i64

    from dvipdf.postscript.interpreter import Interpreter
    from dvipdf.postscript.objects import Array
    from dvipdf.postscript.registers import Register

FINISHED: Final = -1


class Primitive:
    """The code of one of the commonest operators. `OperatorTable.add_primitive` gives it its name."""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        """Do the operator's work on `stack[:top]`, and return the new height.

        The interpreter has checked that there are enough operands. An error must leave them as they are.
        """
        return top


class Calculation(Primitive):
    """A primitive that makes one result from one or two operands, and changes nothing else."""

    def __init__(self, operand_count: i64) -> None:
        self.operand_count: Final[i64] = operand_count

    def calculate(self, vm: Interpreter, a: Register, b: Register, result: Register) -> None:
        """Set the result. With one operand, it is in `a`."""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        first = top - self.operand_count
        vm.a.set(stack[first])
        if self.operand_count == 2:
            vm.b.set(stack[first + 1])
        self.calculate(vm, vm.a, vm.b, vm.result)
        stack[first] = vm.result.value()
        return first + 1


class Shuffle(Primitive):
    """A primitive that moves, copies or drops operands and looks at none but the topmost `counts`.

    It therefore works as well on a list of registers.
    """

    def __init__(self, counts: int = 0) -> None:
        self.counts: Final = counts


@final
class Def(Primitive):
    """key value ->"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        key, value = stack[top - 2], stack[top - 1]
        name = vm.recent_name(key)
        if name is None:
            vm.put(vm.current, to_key(key), value)
        else:
            vm.define(name, value)
        return top - 2


class Loop:
    """A running loop. A looping operator returns one, and the interpreter runs its body over and over.

    This base class is the endless loop of the `loop` operator.
    """

    def __init__(self, body: Array) -> None:
        self.body: Final = body

    def next_turn(self, stack: list[object], top: i64) -> i64:
        """Push the operands of the body's next turn and return the new height, or else return FINISHED.

        A loop that has finished says so again each time that it is asked.
        """
        return top


def push(stack: list[object], top: i64, value: object) -> i64:
    """Push a value on a stack of height `top`, and return the new height."""
    if top < len(stack):
        stack[top] = value
    else:
        stack.append(value)
    return top + 1


def trim(stack: list[object], top: i64) -> None:
    """Remove the stale items above the height `top`."""
    while len(stack) > top:
        stack.pop()
