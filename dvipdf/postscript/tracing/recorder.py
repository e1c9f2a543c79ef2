"""Makes the steps of a trace, one at a time, just before each runs for the first time."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import TYPE_CHECKING, Final, final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.objects import NOTHING, Array, Name, Operator, String
from dvipdf.postscript.primitives import Calculation, Def, Primitive, Shuffle
from dvipdf.postscript.registers import Register, constant
from dvipdf.postscript.tracing.points import Meaning, Node, Point, TracePlace
from dvipdf.postscript.tracing.steps import (
    Calculate,
    Call,
    Define,
    ExpectMeaning,
    ExpectValue,
    Fetch,
    Take,
    is_data,
)

if TYPE_CHECKING:
    from dvipdf.postscript.interpreter import Interpreter

# A trace ends where it would pass one of these limits, and another starts there.
_MAX_TOKENS: Final = 1000
_MAX_OPERANDS: Final = 48
_MAX_FORKS: Final = 10
_MAX_DEPTH: Final = 20

_MAX_COUNT: Final = 16  # `roll`, `index` and `copy` with a greater count are left to work on the stack


@final
class Recorder:
    """Follows the interpreter's rules from a point on, until it meets work that needs a step.

    Execution stands at that point, so the registers and the names show what will happen this time. The
    methods return the step, or None if they could do their part without one.
    """

    def __init__(self, vm: Interpreter, start: Point, patience: int, registers: list[Register]) -> None:
        self._vm: Final = vm
        self._point: Final = start.copy()  # it moves on, and ends as the point after the step
        self._patience: Final = patience
        self._registers: Final = registers  # it gets each new one

    def record(self) -> Node:
        """The next step, or else the final point of the trace."""
        point = self._point
        while point.length < _MAX_TOKENS and len(point.operands) < _MAX_OPERANDS:
            item = point.item
            node: Node | None = None
            if type(item) is Name:
                node = self._look_up(item)
            elif type(item) is Operator:
                node = self._apply(item)
            elif item is NOTHING:
                if point.place is None:
                    break
                self._read_token(point.place)
            elif is_data(item):
                self._finish(0, constant(item))
            elif type(item) is Array and self._may_enter(item):
                self._enter(item)
            else:
                break
            if node is not None:
                return node
        return self._end()

    def _end(self) -> Node:
        self._point.is_final = True
        return self._point

    def _way_out(self) -> Point:
        way_out = self._point.copy()
        way_out.forks += 1
        way_out.is_final = way_out.forks > _MAX_FORKS
        way_out.visits_left = self._patience
        return way_out

    def _new_register(self) -> Register:
        self._registers.append(Register())
        return self._registers[-1]

    def _finish(self, operand_count: int, result: Register | None = None) -> None:
        """Be done with the item, which takes some operands and may leave a result."""
        operands = self._point.operands
        del operands[len(operands) - operand_count :]
        if result is not None:
            operands.append(result)
        self._point.item = NOTHING

    def _read_token(self, place: TracePlace) -> None:
        point, body = self._point, place.body
        token = body.items[place.index]
        is_last = place.index + 1 == body.start + body.length
        point.place = place.outer if is_last else TracePlace(body, place.index + 1, place.outer)
        point.length += 1
        if type(token) is Name or type(token) is Operator or (type(token) is String and token.executable):
            point.item = token
        else:
            point.operands.append(constant(token))

    def _may_enter(self, body: Array) -> bool:
        """Whether the trace may follow a call. It does not follow a recursion, or calls that nest deeply."""
        place, depth = self._point.place, 0
        while place is not None:
            depth += 1
            if place.body is body or depth == _MAX_DEPTH:
                return False
            place = place.outer
        return True

    def _enter(self, body: Array) -> None:
        if body.length:
            self._vm.watch(body)
            self._point.place = TracePlace(body, body.start, self._point.place)
        self._finish(0)

    def _look_up(self, name: Name) -> Node | None:
        point = self._point
        known = point.meanings
        while known is not None and known.name is not name:
            known = known.older
        if known is not None:
            if type(known.value) is Register:
                self._finish(0, known.value)
            else:
                point.item = known.value
            return None
        value, way_out = self._vm.value_of(name), self._way_out()
        if is_data(value):
            register = self._new_register()
            self._learn(name, register)
            return Fetch(way_out, point, name, register)
        if type(value) is Operator or type(value) is Array:
            self._learn(name, value)
            return ExpectMeaning(way_out, point, name, value)
        return self._end()

    def _learn(self, name: Name, value: object) -> None:
        self._point.meanings = Meaning(name, value, self._point.meanings)

    def _apply(self, operator: Operator) -> Node | None:
        primitive = operator.primitive
        if primitive is None or not (
            operator.executes_result or isinstance(primitive, (Calculation, Shuffle, Def))
        ):
            return self._call(operator)
        held = self._point.operands
        if len(held) < operator.operand_count:
            return self._take()
        operands = held[len(held) - operator.operand_count :]
        if isinstance(primitive, Calculation):
            way_out, result = self._way_out(), self._new_register()
            self._finish(len(operands), result)
            return Calculate(way_out, self._point, primitive, operands, result)
        if isinstance(primitive, Shuffle):
            return self._shuffle(operator, primitive)
        if isinstance(primitive, Def):
            return self._define(operator, operands[0], operands[1])
        return self._choose(primitive, operands)

    def _take(self) -> Node:
        way_out, register = self._way_out(), self._new_register()
        self._point.operands.insert(0, register)
        return Take(way_out, self._point, register)

    def _call(self, operator: Operator) -> Node:
        point = self._point
        operands = point.operands.copy()
        self._finish(len(operands))
        point.meanings = None
        after = point.copy()
        after.is_final = True
        return Call(after, point, operator, operands, self._vm.era)

    def _shuffle(self, operator: Operator, shuffle: Shuffle) -> Node | None:
        """Let the operator rearrange the registers themselves, which it can if its counts are constants."""
        held = self._point.operands
        stack: list[object] = list(held)
        for index in range(len(held) - shuffle.counts, len(held)):
            count = held[index]
            if not (count.is_constant and count.is_integer and abs(count.number) <= _MAX_COUNT):
                return self._call(operator)
            stack[index] = count.value()
        try:
            top = shuffle.run(self._vm, stack, len(stack))
        except PostScriptError as error:
            return self._take() if error.name == "stackunderflow" else self._end()
        held[:] = [each if type(each) is Register else constant(each) for each in stack[:top]]
        self._finish(0)
        return None

    def _define(self, operator: Operator, key: Register, register: Register) -> Node:
        text = key.value()
        if not key.is_constant or type(text) is not str or not is_data(register.value()):
            return self._call(operator)
        way_out, name = self._way_out(), self._vm.name(text)
        self._finish(2)
        self._learn(name, register)
        return Define(way_out, self._point, name, register)

    def _choose(self, primitive: Primitive, operands: list[Register]) -> Node | None:
        """Settle what `if`, `ifelse` or `exec` executes, once checks have made constants of its operands."""
        point = self._point
        for register in operands:
            if not register.is_constant:
                way_out, settled = self._way_out(), constant(register.value())
                point.operands[:] = [settled if each is register else each for each in point.operands]
                return ExpectValue(way_out, point, register)
        stack = [register.value() for register in operands]
        try:
            primitive.run(self._vm, stack, len(stack))
        except PostScriptError:
            return self._end()
        self._finish(len(operands))
        point.item = stack[0]
        return None
