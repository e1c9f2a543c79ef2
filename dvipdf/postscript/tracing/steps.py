"""The steps of a trace. They work on registers and on `vm.stack[:vm.top]`."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import TYPE_CHECKING, Final, final
from dvipdf.postscript.files import ExecutableFile
from dvipdf.postscript.memory import MISSING
from dvipdf.postscript.objects import NOTHING, Array, Name, Operator, String
from dvipdf.postscript.primitives import Calculation, push
from dvipdf.postscript.registers import Register
from dvipdf.postscript.tracing.points import Node, Point

if TYPE_CHECKING:
    from mypy_extensions import i64

    from dvipdf.postscript.interpreter import Interpreter


def is_data(value: object) -> bool:
    """Whether executing a name that has this value only pushes the value."""
    if type(value) is Array:
        return not value.executable
    if type(value) is String:
        return not value.executable
    return not (
        type(value) is Operator or type(value) is Name or type(value) is ExecutableFile or value is MISSING
    )


def push_registers(vm: Interpreter, registers: list[Register]) -> None:
    top = vm.top
    for register in registers:
        top = push(vm.stack, top, register.value())
    vm.top = top


class TraceStep(Node):
    """A piece of work. When it is done, `next` follows. If it cannot be done, `way_out` does."""

    def __init__(self, way_out: Point, following: Point) -> None:
        self.way_out: Node = way_out
        self.next: Node = following

    def after_error(self, error: Exception) -> Node:
        # The interpreter will meet the same error, and report it.
        return self.way_out

    def replace(self, old: Node, new: Node) -> None:
        if self.next is old:
            self.next = new
        else:
            self.way_out = new


@final
class Take(TraceStep):
    """Moves the top of the stack into a register."""

    def __init__(self, way_out: Point, following: Point, result: Register) -> None:
        super().__init__(way_out, following)
        self._result: Final = result

    def run(self, vm: Interpreter) -> Node:
        if vm.top == 0:
            return self.way_out
        vm.top -= 1
        self._result.set(vm.stack[vm.top])
        return self.next


@final
class Fetch(TraceStep):
    """Reads a variable into a register."""

    def __init__(self, way_out: Point, following: Point, name: Name, result: Register) -> None:
        super().__init__(way_out, following)
        self._name: Final = name
        self._result: Final = result

    def run(self, vm: Interpreter) -> Node:
        value = vm.value_of(self._name)
        self._result.set(value)
        return self.next if self._result.is_number or is_data(value) else self.way_out


@final
class ExpectMeaning(TraceStep):
    """Checks that a name still stands for an operator or a procedure."""

    def __init__(self, way_out: Point, following: Point, name: Name, expected: object) -> None:
        super().__init__(way_out, following)
        self._name: Final = name
        self._expected: Final = expected

    def run(self, vm: Interpreter) -> Node:
        return self.next if vm.value_of(self._name) is self._expected else self.way_out


@final
class ExpectValue(TraceStep):
    """Checks that a register holds the same condition or procedure as when the step was recorded."""

    def __init__(self, way_out: Point, following: Point, register: Register) -> None:
        super().__init__(way_out, following)
        self._register: Final = register
        self._expected: Final = register.value()

    def run(self, vm: Interpreter) -> Node:
        return self.next if self._register.value() is self._expected else self.way_out


@final
class Calculate(TraceStep):
    """Runs a calculation."""

    def __init__(
        self,
        way_out: Point,
        following: Point,
        calculation: Calculation,
        operands: list[Register],
        result: Register,
    ) -> None:
        super().__init__(way_out, following)
        self._calculation: Final = calculation
        self._a: Final = operands[0]
        self._b: Final = operands[-1]
        self._result: Final = result

    def run(self, vm: Interpreter) -> Node:
        self._calculation.calculate(vm, self._a, self._b, self._result)
        return self.next


@final
class Define(TraceStep):
    """Runs `def` with a constant name, for a value that is data and not code."""

    def __init__(self, way_out: Point, following: Point, name: Name, register: Register) -> None:
        super().__init__(way_out, following)
        self._name: Final = name
        self._register: Final = register

    def run(self, vm: Interpreter) -> Node:
        value = self._register.value()
        if not (self._register.is_number or is_data(value)):
            return self.way_out
        vm.define(self._name, value)
        return self.next


@final
class Call(TraceStep):
    """Pushes all operands and runs any operator.

    The operator may run PostScript code, even this trace, so no register is of use afterwards. Nor can its
    work be undone, so the way out lies after it, with whatever the operator leaves to be executed.
    """

    def __init__(
        self, way_out: Point, following: Point, operator: Operator, operands: list[Register], era: i64
    ) -> None:
        super().__init__(way_out, following)
        self._after: Final = way_out
        self._operator: Final = operator
        self._operands: Final = operands
        self._era: Final[i64] = era

    def run(self, vm: Interpreter) -> Node:
        push_registers(vm, self._operands)
        result = vm.apply(self._operator)
        if result is NOTHING and vm.era == self._era:
            return self.next
        self._after.item = result
        return self._after

    def after_error(self, error: Exception) -> Node:
        # `apply` has dealt with the program's errors, so this one is not for the interpreter.
        raise error
