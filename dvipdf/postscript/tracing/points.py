"""Traces, and the points at which they hand the work back to the interpreter."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import TYPE_CHECKING, Final, final
from dvipdf.postscript.objects import NOTHING, Array, Name
from dvipdf.postscript.registers import Register

if TYPE_CHECKING:
    from mypy_extensions import i64

    from dvipdf.postscript.interpreter import Interpreter


class Node:
    """A part of a trace: its start, a step or a point."""

    def run(self, vm: Interpreter) -> Node:
        """Do this part's work, and return the part that follows."""
        return self

    def after_error(self, error: Exception) -> Node:
        """The part that follows if an operator has failed in `run`."""
        raise error

    def replace(self, old: Node, new: Node) -> None:
        """Let `new` follow where `old` did."""


@final
class TracePlace:
    """What is left to execute: `body.items` from `index` on, which is never empty, and then `outer`."""

    def __init__(self, body: Array, index: i64, outer: TracePlace | None) -> None:
        self.body: Final = body
        self.index: Final[i64] = index
        self.outer: Final = outer
        self.trace: Trace | None = None  # the one that starts here, once it was asked for


@final
class Meaning:
    """A list of what names are known to mean, newest first.

    The `value` is an operator, a procedure or the Register of a variable.
    """

    def __init__(self, name: Name, value: object, older: Meaning | None) -> None:
        self.name: Final = name
        self.value: Final = value
        self.older: Final = older


@final
class Point(Node):
    """The state of execution between two steps.

    To go on from here, push the `operands`, execute `item`, and then execute what is left at `place`.
    """

    def __init__(self, operands: list[Register], item: object, place: TracePlace | None) -> None:
        self.operands: Final = operands
        self.item = item
        self.place = place
        self.meanings: Meaning | None = None
        self.length: i64 = 0  # the tokens since the start of the trace
        self.forks: i64 = 0  # the ways out that were taken since then
        self.visits_left: i64 = 0  # before steps are recorded from here
        self.is_final = False  # no steps will ever be

    def copy(self) -> Point:
        twin = Point(self.operands.copy(), self.item, self.place)
        twin.meanings = self.meanings
        twin.length = self.length
        twin.forks = self.forks
        return twin


@final
class Trace(Node):
    """The start of a trace, which executes `body.items` from `index` on.

    It is valid while its `era` is that of the interpreter's memory.
    """

    def __init__(self, body: Array, index: i64, era: i64) -> None:
        self.body: Final = body
        self.index: Final[i64] = index
        self.era: Final[i64] = era
        self.first: Node = Point([], NOTHING, TracePlace(body, index, None))
        self.size: i64 = 0  # in steps

    def replace(self, old: Node, new: Node) -> None:
        self.first = new
