"""Operators on virtual memory (PLRM 3.7): save and restore, local and global allocation, user objects."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.memory import Snapshot
from dvipdf.postscript.objects import GLOBAL_EPOCH, MAX_INTEGER, Array, Dict, OperatorTable

OPERATORS: Final = OperatorTable()

_MAX_USER_OBJECTS: Final = 65535


@OPERATORS.define("save")
def op_save(vm: Interpreter) -> None:
    """-> save"""
    vm.stack.append(vm.save())


@OPERATORS.define("restore")
def op_restore(vm: Interpreter) -> None:
    """save ->"""
    snapshot = vm.stack[-1]
    if type(snapshot) is not Snapshot:
        raise PostScriptError("typecheck")
    is_newest = len(vm.snapshots) > vm.save_floor and vm.snapshots[-1] is snapshot
    if not is_newest and snapshot not in vm.snapshots[vm.save_floor :]:
        raise PostScriptError("invalidrestore")
    vm.stack.pop()
    vm.restore(snapshot)


@OPERATORS.define("setglobal", "setshared")
def op_setglobal(vm: Interpreter) -> None:
    """bool ->"""
    vm.allocate_globally(vm.pop_bool())


@OPERATORS.define("currentglobal", "currentshared")
def op_currentglobal(vm: Interpreter) -> None:
    """-> bool"""
    vm.stack.append(vm.allocates_globally())


@OPERATORS.define("gcheck", "scheck")
def op_gcheck(vm: Interpreter) -> None:
    """any -> bool"""
    value = vm.stack[-1]
    if type(value) is Array or type(value) is Dict:
        vm.stack[-1] = value.epoch == GLOBAL_EPOCH
    else:
        vm.stack[-1] = type(value) is not Snapshot


@OPERATORS.define("vmstatus")
def op_vmstatus(vm: Interpreter) -> None:
    """-> level used maximum; the use is nominal, so that output does not depend on the machine"""
    vm.stack.extend([len(vm.snapshots), 1 << 20, min(vm.limits.megabytes << 20, MAX_INTEGER)])


def _user_objects(vm: Interpreter) -> Array:
    table = vm.userdict.entries.get("UserObjects")
    return table if type(table) is Array else Array([])


@OPERATORS.define("defineuserobject")
def op_defineuserobject(vm: Interpreter) -> None:
    """index any ->"""
    index, table = vm.peek_int(1), _user_objects(vm)
    if index > _MAX_USER_OBJECTS:
        raise PostScriptError("limitcheck")
    if index >= table.length:
        nulls: list[object] = [None] * (index + 1 - table.length)
        table = Array(table.values() + nulls, vm.epoch)
        vm.put(vm.userdict, "UserObjects", table)
    vm.store(table, index, [vm.peek()])
    vm.drop(2)


@OPERATORS.define("undefineuserobject")
def op_undefineuserobject(vm: Interpreter) -> None:
    """index ->"""
    vm.store(_user_objects(vm), vm.peek_int(), [None])
    vm.drop(1)


@OPERATORS.define("execuserobject")
def op_execuserobject(vm: Interpreter) -> None:
    """index ->"""
    index, table = vm.peek_int(), _user_objects(vm)
    if not 0 <= index < table.length:
        raise PostScriptError("rangecheck")
    vm.drop(1)
    vm.call(table.items[table.start + index])
