"""Control operators (PLRM 3.6.5).

These operators hand the interpreter the object or the Loop to run next, so that PostScript's calls and loops
do not nest on Python's stack.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.postscript.errors import Exit, PostScriptError, Quit, Stop
from dvipdf.postscript.interpreter import EXIT, Interpreter
from dvipdf.postscript.objects import (
    MAX_REAL,
    NOTHING,
    READ_ONLY,
    UNLIMITED,
    Array,
    Dict,
    Name,
    Operator,
    OperatorTable,
    String,
    from_key,
    single,
    to_count,
)
from dvipdf.postscript.primitives import FINISHED, Loop, Primitive, push

if TYPE_CHECKING:
    from mypy_extensions import i64

OPERATORS: Final = OperatorTable()


class If(Primitive):
    """bool procedure -> the procedure to execute"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        condition, body = stack[top - 2], stack[top - 1]
        if type(condition) is not bool or type(body) is not Array:
            raise PostScriptError("typecheck")
        stack[top - 2] = body if condition else NOTHING
        return top - 1


class IfElse(Primitive):
    """bool procedure procedure -> the procedure to execute"""

    def run(self, vm: Interpreter, stack: list[object], top: i64) -> i64:
        condition, then, otherwise = stack[top - 3], stack[top - 2], stack[top - 1]
        if type(condition) is not bool or type(then) is not Array or type(otherwise) is not Array:
            raise PostScriptError("typecheck")
        stack[top - 3] = then if condition else otherwise
        return top - 2


OPERATORS.add_primitive("exec", 1, Primitive(), executes_result=True)
OPERATORS.add_primitive("if", 2, If(), executes_result=True)
OPERATORS.add_primitive("ifelse", 3, IfElse(), executes_result=True)


class IntegerLoop(Loop):
    """A `for` loop that counts in integers."""

    def __init__(self, body: Array, first: int, step: int, limit: int) -> None:
        super().__init__(body)
        self._counter, self._step, self._limit = first, step, limit

    def next_turn(self, stack: list[object], top: i64) -> i64:
        counter = self._counter
        if counter > self._limit if self._step >= 0 else counter < self._limit:
            return FINISHED
        self._counter += self._step
        return push(stack, top, counter)


class RealLoop(Loop):
    """A `for` loop that counts in reals of single precision."""

    def __init__(self, body: Array, first: float, step: float, limit: float) -> None:
        super().__init__(body)
        self._counter, self._step, self._limit = single(first), single(step), single(limit)

    def next_turn(self, stack: list[object], top: i64) -> i64:
        counter = self._counter
        if counter > self._limit if self._step >= 0.0 else counter < self._limit:
            return FINISHED
        following = counter + self._step
        self._counter = single(following) if abs(following) <= MAX_REAL else following
        return push(stack, top, counter)


@OPERATORS.define("for")
def op_for(vm: Interpreter) -> Loop | None:
    """initial increment limit procedure ->"""
    limit, body = vm.peek_number(1), vm.peek_procedure()
    initial, increment = vm.peek(3), vm.peek(2)
    first, step = vm.peek_number(3), vm.peek_number(2)
    loop: Loop
    if type(initial) is int and type(increment) is int:
        loop, is_at_limit = IntegerLoop(body, initial, increment, int(limit)), initial == int(limit)
    else:
        loop, is_at_limit = RealLoop(body, first, step, limit), single(first) == single(limit)
    vm.drop(4)
    # A loop that starts at its limit with no step is skipped, as in Ghostscript, and does not run for ever.
    return None if step == 0.0 and is_at_limit else loop


class RepeatLoop(Loop):
    """A loop of a given number of turns."""

    def __init__(self, body: Array, count: int) -> None:
        super().__init__(body)
        self._left = count

    def next_turn(self, stack: list[object], top: i64) -> i64:
        self._left -= 1
        return top if self._left >= 0 else FINISHED


@OPERATORS.define("repeat")
def op_repeat(vm: Interpreter) -> Loop:
    """count procedure ->"""
    loop = RepeatLoop(vm.peek_procedure(), to_count(vm.peek(1)))
    vm.drop(2)
    return loop


@OPERATORS.define("loop")
def op_loop(vm: Interpreter) -> Loop:
    """procedure ->"""
    loop = Loop(vm.peek_procedure())
    vm.drop(1)
    return loop


class ElementLoop(Loop):
    """A `forall` loop over an array or a string. It reads each element only when its turn comes."""

    def __init__(self, body: Array, source: Array | String) -> None:
        super().__init__(body)
        self._source = source
        self._index, self._end = source.start, source.start + source.length

    def next_turn(self, stack: list[object], top: i64) -> i64:
        source, index = self._source, self._index
        if index >= self._end:
            return FINISHED
        self._index += 1
        return push(stack, top, source.items[index] if type(source) is Array else source.data[index])


class EntryLoop(Loop):
    """A `forall` loop over the keys that a dictionary had at the start and still has."""

    def __init__(self, body: Array, source: Dict) -> None:
        super().__init__(body)
        self._source = source
        self._keys = list(source.entries)
        self._keys.reverse()

    def next_turn(self, stack: list[object], top: i64) -> i64:
        while self._keys:
            key = self._keys.pop()
            if self._source.has(key):
                return push(stack, push(stack, top, from_key(key)), self._source.entries[key])
        return FINISHED


@OPERATORS.define("forall")
def op_forall(vm: Interpreter) -> Loop:
    """array|string|dict procedure ->"""
    source, body = vm.peek(1), vm.peek_procedure()
    if not isinstance(source, (Array, String, Dict)):
        raise PostScriptError("typecheck")
    if type(source) is not Dict and source.access < READ_ONLY:
        raise PostScriptError("invalidaccess")
    vm.drop(2)
    return EntryLoop(body, source) if type(source) is Dict else ElementLoop(body, source)


@OPERATORS.define("exit")
def op_exit(vm: Interpreter) -> object:
    """->"""
    return EXIT


@OPERATORS.define("stop")
def op_stop(vm: Interpreter) -> None:
    """->"""
    raise Stop


@OPERATORS.define("quit")
def op_quit(vm: Interpreter) -> None:
    """->"""
    raise Quit


@OPERATORS.define("stopped")
def op_stopped(vm: Interpreter) -> None:
    """any -> bool"""
    target = vm.pop()
    try:
        vm.call(target)
    except Stop:
        vm.stack.append(True)
    except Exit:
        vm.record_error("invalidexit", vm.systemdict.entries["exit"])
        vm.stack.append(True)
    else:
        vm.stack.append(False)


@OPERATORS.define("countexecstack")
def op_countexecstack(vm: Interpreter) -> None:
    """-> count; only files are shown as being on the execution stack"""
    vm.stack.append(len(vm.files))


@OPERATORS.define("execstack")
def op_execstack(vm: Interpreter) -> None:
    """array -> subarray"""
    target = vm.peek_array()
    vm.store(target, 0, list(vm.files))
    vm.replace(1, target.interval(0, len(vm.files)))


@OPERATORS.define("bind")
def op_bind(vm: Interpreter) -> None:
    """procedure -> procedure"""
    waiting = [vm.peek_array()]
    while waiting:
        procedure = waiting.pop()
        if procedure.access < UNLIMITED and not procedure.packed:
            continue
        vm.budget.charge(64 * procedure.length)
        items = procedure.items
        for index in range(procedure.start, procedure.start + procedure.length):
            item = items[index]
            if type(item) is Name:
                value = vm.value_of(item)
                if type(value) is Operator:
                    vm.prepare_to_change(procedure)
                    items[index] = value
            elif type(item) is Array and item.executable and (item.packed or item.access == UNLIMITED):
                # The bound copy is read-only, which also stops the recursion if a procedure contains itself.
                bound = item.interval(0, item.length)
                bound.access = min(item.access, READ_ONLY)
                vm.prepare_to_change(procedure)
                items[index] = bound
                waiting.append(item)
