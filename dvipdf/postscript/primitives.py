"""Primitives and loops: the two kinds of operator that run inside the interpreter's own loop.

An ordinary operator is a function that pushes and pops `Interpreter.stack`. Calling it and resizing the list
take several times as long as an addition. So while the interpreter runs, it keeps the stack's height in a
variable, `top`, and lets the list hold stale items above that height. Primitives and loops work on the stack
in this form, and compiled code calls them directly. The list is trimmed before any other code sees it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from mypy_extensions import i64

    from dvipdf.postscript.interpreter import Interpreter
    from dvipdf.postscript.objects import Array

FINISHED: Final = -1


class Primitive:
    """The code of one of the commonest operators. `OperatorTable.add_primitive` gives it its name."""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        """Do the operator's work on `stack[:top]`, and return the new height.

        The interpreter has checked that there are enough operands. An error must leave them as they are.
        """
        return top


class Loop:
    """A running loop. A looping operator returns one, and the interpreter runs its body over and over.

    This base class is the endless loop of the `loop` operator.
    """

    def __init__(self, body: Array) -> None:
        self.body: Final = body

    def next_turn(self, stack: list[object], top: i64) -> i64:
        """Push the operands of the body's next turn and return the new height, or else return FINISHED."""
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
