"""Control operators (PLRM 3.6.5).

`exec`, `if` and `ifelse` return the object to run, so that PostScript calls do not nest on Python's stack.
"""

from __future__ import annotations

from typing import Final

from dvipdf.postscript.errors import Exit, PostScriptError, Quit, Stop
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import (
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
)

OPERATORS: Final = OperatorTable()


@OPERATORS.define("exec")
def op_exec(vm: Interpreter) -> object:
    """any ->"""
    return None if vm.stack[-1] is None else vm.stack.pop()


@OPERATORS.define("if")
def op_if(vm: Interpreter) -> object:
    """bool procedure ->"""
    stack = vm.stack
    condition, body = stack[-2], stack[-1]
    if type(condition) is not bool or type(body) is not Array:
        raise PostScriptError("typecheck")
    del stack[-2:]
    return body if condition else None


@OPERATORS.define("ifelse")
def op_ifelse(vm: Interpreter) -> object:
    """bool procedure procedure ->"""
    stack = vm.stack
    condition, then, otherwise = stack[-3], stack[-2], stack[-1]
    if type(condition) is not bool or type(then) is not Array or type(otherwise) is not Array:
        raise PostScriptError("typecheck")
    del stack[-3:]
    return then if condition else otherwise


@OPERATORS.define("for")
def op_for(vm: Interpreter) -> None:
    """initial increment limit procedure ->"""
    limit, body = vm.peek_number(1), vm.peek_procedure()
    initial, increment = vm.peek(3), vm.peek(2)
    if type(initial) is int and type(increment) is int:
        vm.drop(4)
        _count_integers(vm, initial, increment, int(limit), body)
    else:
        first, step = vm.peek_number(3), vm.peek_number(2)
        vm.drop(4)
        _count_reals(vm, single(first), single(step), single(limit), body)


def _count_integers(vm: Interpreter, counter: int, step: int, limit: int, body: Array) -> None:
    if step == 0 and counter == limit:
        return
    while counter <= limit if step >= 0 else counter >= limit:
        vm.stack.append(counter)
        if not vm.call_in_loop(body):
            return
        counter += step


def _count_reals(vm: Interpreter, counter: float, step: float, limit: float, body: Array) -> None:
    if step == 0.0 and counter == limit:
        return
    while counter <= limit if step >= 0.0 else counter >= limit:
        vm.stack.append(counter)
        if not vm.call_in_loop(body):
            return
        counter = single(counter + step)


@OPERATORS.define("repeat")
def op_repeat(vm: Interpreter) -> None:
    """count procedure ->"""
    count, body = vm.peek_int(1), vm.peek_procedure()
    if count < 0:
        raise PostScriptError("rangecheck")
    vm.drop(2)
    while count > 0 and vm.call_in_loop(body):
        count -= 1


@OPERATORS.define("loop")
def op_loop(vm: Interpreter) -> None:
    """procedure ->"""
    body = vm.peek_procedure()
    vm.drop(1)
    while vm.call_in_loop(body):
        pass


@OPERATORS.define("forall")
def op_forall(vm: Interpreter) -> None:
    """array|string|dict procedure ->"""
    source, body = vm.peek(1), vm.peek_procedure()
    stack = vm.stack
    if type(source) is Array or type(source) is String:
        if source.access < READ_ONLY:
            raise PostScriptError("invalidaccess")
        vm.drop(2)
        for index in range(source.start, source.start + source.length):
            stack.append(source.items[index] if isinstance(source, Array) else source.data[index])
            if not vm.call_in_loop(body):
                return
    elif type(source) is Dict:
        vm.drop(2)
        for key in list(source.entries):
            if key in source.entries:
                stack.append(from_key(key))
                stack.append(source.entries[key])
                if not vm.call_in_loop(body):
                    return
    else:
        raise PostScriptError("typecheck")


@OPERATORS.define("exit")
def op_exit(vm: Interpreter) -> None:
    """->"""
    raise Exit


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
        vm.journal_array(procedure)
        vm.budget.charge(64 * procedure.length)
        items = procedure.items
        for index in range(procedure.start, procedure.start + procedure.length):
            item = items[index]
            if type(item) is Name:
                value = item.builtin or vm.lookup(item.text)
                if type(value) is Operator:
                    items[index] = value
            elif type(item) is Array and item.executable and (item.packed or item.access == UNLIMITED):
                # The bound copy is read-only, which also stops the recursion if a procedure contains itself.
                bound = item.interval(0, item.length)
                bound.access = min(item.access, READ_ONLY)
                items[index] = bound
                waiting.append(item)
