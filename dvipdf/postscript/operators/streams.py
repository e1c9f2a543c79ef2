"""File operators (PLRM 3.8).

A program reads only what `Interpreter.read_file` allows, and changes no file.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from binascii import unhexlify
from collections.abc import Callable
from functools import partial

from dvipdf.formats.eps import decode_postscript
from dvipdf.formats.text import decode_file_name
from dvipdf.hints import Final
from dvipdf.notices import excerpt
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.files import File
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.memory import MISSING
from dvipdf.postscript.objects import OperatorTable, String
from dvipdf.postscript.text_forms import plain_text, source_text

OPERATORS: Final = OperatorTable()

_MAX_KEPT_OUTPUT: Final = 1 << 16
_NOT_HEX: Final = bytes(range(256)).translate(None, b"0123456789ABCDEFabcdef")


def _print(vm: Interpreter, text: bytes) -> None:
    vm.budget.charge(len(text))
    vm.output += text[: _MAX_KEPT_OUTPUT - len(vm.output)]


class _StandardOutput(File):
    """The program's standard output, which the interpreter collects."""

    def __init__(self, vm: Interpreter) -> None:
        super().__init__()
        self.writable = True
        self._vm = vm

    def write(self, content: bytes) -> None:
        _print(self._vm, content)


def _refuse(vm: Interpreter, action: str, name: String) -> PostScriptError:
    vm.notices.warn("refused", f"PostScript code may not {action} '{excerpt(name.value())}'")
    return PostScriptError("invalidfileaccess", excerpt(name.value()))


def _content(vm: Interpreter, name: String) -> bytes:
    text = name.text()
    if text in ("%stdin", "%lineedit", "%statementedit"):
        return b""
    if text.startswith(("%pipe%", "|")):
        raise _refuse(vm, "run the command", name)
    content = vm.read_file(decode_file_name(name.value()))
    if content is None:
        raise PostScriptError("undefinedfilename", excerpt(name.value()))
    vm.budget.charge(len(content))
    return content


@OPERATORS.define("file")
def op_file(vm: Interpreter) -> None:
    """name access -> file"""
    name, access = vm.peek_string(1), vm.peek_string().text()
    if name.text() in ("%stdout", "%stderr"):
        vm.replace(2, _StandardOutput(vm))
    elif access == "r":
        vm.replace(2, File(_content(vm, name)))
    else:
        raise _refuse(vm, "write to", name)


@OPERATORS.define("run")
def op_run(vm: Interpreter) -> None:
    """name ->"""
    name = vm.peek_string()
    file = File(decode_postscript(_content(vm, name), name.text()))
    vm.drop(1)
    vm.run_file(file)


@OPERATORS.define("deletefile")
def op_deletefile(vm: Interpreter) -> None:
    """name ->"""
    raise _refuse(vm, "delete", vm.peek_string())


@OPERATORS.define("renamefile")
def op_renamefile(vm: Interpreter) -> None:
    """old new ->"""
    raise _refuse(vm, "rename", vm.peek_string(1))


@OPERATORS.define("filenameforall")
def op_filenameforall(vm: Interpreter) -> None:
    """template procedure scratch ->; a program is shown no folder"""
    vm.peek_string(2)
    vm.drop(3)


@OPERATORS.define("status")
def op_status(vm: Interpreter) -> None:
    """file -> bool; or name -> pages bytes referenced created true, or false"""
    name = vm.peek()
    if type(name) is not String:
        vm.replace(1, not vm.peek_file().closed)
        return
    content = vm.read_file(decode_file_name(name.value()))
    vm.budget.charge(len(content or b""))
    vm.stack[-1:] = [False] if content is None else [(len(content) + 1023) // 1024, len(content), 0, 0, True]


@OPERATORS.define("currentfile")
def op_currentfile(vm: Interpreter) -> None:
    """-> file"""
    vm.stack.append(vm.files[-1] if vm.files else File())


@OPERATORS.define("closefile")
def op_closefile(vm: Interpreter) -> None:
    """file ->"""
    file = vm.peek_file()
    vm.drop(1)
    file.close()


@OPERATORS.define("flushfile")
def op_flushfile(vm: Interpreter) -> None:
    """file ->; the rest of an input file is skipped"""
    file = vm.peek_file()
    vm.drop(1)
    while file.read_some(1 << 20):
        pass


@OPERATORS.define("resetfile")
def op_resetfile(vm: Interpreter) -> None:
    """file ->"""
    file = vm.peek_file()
    vm.drop(1)
    if file.reusable:
        file.position = 0


@OPERATORS.define("fileposition")
def op_fileposition(vm: Interpreter) -> None:
    """file -> position"""
    file = vm.peek_file()
    vm.replace(1, file.position)


@OPERATORS.define("setfileposition")
def op_setfileposition(vm: Interpreter) -> None:
    """file position ->"""
    file, position = vm.peek_file(1), vm.peek_int()
    if type(file) is not File or not 0 <= position <= len(file.buffer):
        raise PostScriptError("ioerror")
    file.position = position
    vm.drop(2)


@OPERATORS.define("bytesavailable")
def op_bytesavailable(vm: Interpreter) -> None:
    """file -> count, or -1 at the end"""
    file = vm.peek_file()
    vm.replace(1, len(file.buffer) - file.position if file.peek(1) or file.reusable else -1)


@OPERATORS.define("read")
def op_read(vm: Interpreter) -> None:
    """file -> byte true, or false"""
    content = vm.peek_file().read(1)
    if content:
        vm.stack[-1] = content[0]
        vm.stack.append(True)
    else:
        vm.stack[-1] = False


@OPERATORS.define("readstring")
def op_readstring(vm: Interpreter) -> None:
    """file string -> substring filled"""
    file, target = vm.peek_file(1), vm.peek_string()
    content = file.read(target.length)
    vm.stack[-2], vm.stack[-1] = target.overwrite(content), len(content) == target.length


@OPERATORS.define("readhexstring")
def op_readhexstring(vm: Interpreter) -> None:
    """file string -> substring filled"""
    file, target = vm.peek_file(1), vm.peek_string()
    wanted = 2 * target.length
    digits = file.read(wanted).translate(None, _NOT_HEX)
    if len(digits) < wanted:
        gathered = bytearray(digits)
        while len(gathered) < wanted and (piece := file.read(wanted - len(gathered))):
            gathered += piece.translate(None, _NOT_HEX)
        digits = bytes(gathered[: len(gathered) & ~1])
    content = unhexlify(digits)
    vm.stack[-2], vm.stack[-1] = target.overwrite(content), len(content) == target.length


@OPERATORS.define("readline")
def op_readline(vm: Interpreter) -> None:
    """file string -> substring ended"""
    file, target = vm.peek_file(1), vm.peek_string()
    line, ended = file.read_line(target.length)
    vm.stack[-2:] = [target.overwrite(line), ended]


@OPERATORS.define("token")
def op_token(vm: Interpreter) -> None:
    """file -> any true, or false; string -> rest any true, or false"""
    source = vm.peek()
    vm.charge_string(source)
    file = File(source.value()) if type(source) is String else vm.peek_file()
    token = vm.scanner.read_token(file)
    if token is MISSING:
        vm.stack[-1] = False
    elif type(source) is String:
        vm.stack[-1:] = [source.interval(file.position, source.length - file.position), token, True]
    else:
        vm.stack[-1:] = [token, True]


def _write(vm: Interpreter, content: bytes) -> None:
    vm.budget.charge(len(content))
    vm.peek_file(1).write(content)
    vm.drop(2)


@OPERATORS.define("write")
def op_write(vm: Interpreter) -> None:
    """file byte ->"""
    _write(vm, bytes([vm.peek_int() & 255]))


@OPERATORS.define("writestring")
def op_writestring(vm: Interpreter) -> None:
    """file string ->"""
    _write(vm, vm.peek_string().value())


@OPERATORS.define("writehexstring")
def op_writehexstring(vm: Interpreter) -> None:
    """file string ->"""
    _write(vm, vm.peek_string().value().hex().encode())


@OPERATORS.define("print")
def op_print(vm: Interpreter) -> None:
    """string ->"""
    _print(vm, vm.pop_string().value())


def _print_object(text_form: Callable[[object], bytes], ending: bytes, vm: Interpreter) -> None:
    """any ->"""
    _print(vm, text_form(vm.pop()) + ending)


OPERATORS.add("=", partial(_print_object, plain_text, b"\n"))
OPERATORS.add("=only", partial(_print_object, plain_text, b""))
OPERATORS.add("==", partial(_print_object, source_text, b"\n"))
OPERATORS.add("==only", partial(_print_object, source_text, b""))


@OPERATORS.define("stack", "pstack")
def op_pstack(vm: Interpreter) -> None:
    """->"""
    for value in reversed(vm.stack):
        if len(vm.output) >= _MAX_KEPT_OUTPUT:
            return
        _print(vm, source_text(value) + b"\n")
