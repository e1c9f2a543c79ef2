"""The interpreter, which executes objects (PLRM 3.5) and routes errors through errordict (PLRM 3.11)."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Final, final

from dvipdf.errors import FormatError
from dvipdf.notices import Notices, excerpt
from dvipdf.postscript.budget import Limits
from dvipdf.postscript.errors import BudgetError, Exit, PostScriptError, Stop
from dvipdf.postscript.faults import language_error
from dvipdf.postscript.files import ExecutableFile, File
from dvipdf.postscript.memory import MISSING, Memory, Snapshot
from dvipdf.postscript.objects import Array, Dict, Name, Operator, String
from dvipdf.postscript.scanner import Scanner, Syntax

if TYPE_CHECKING:
    from dvipdf.postscript.fonts.state import Fonts
    from dvipdf.postscript.graphics.state import Graphics

# Loops, `stopped` and other operators that call back nest on Python's stack; plain calls do not.
MAX_NESTED_OPERATORS: Final = 200
_STEPS_BETWEEN_CHECKS: Final = 2000
_OPERATOR_FAULTS: Final[tuple[type[Exception], ...]] = (
    PostScriptError,
    FormatError,
    ArithmeticError,
    AttributeError,
    LookupError,
    TypeError,
    ValueError,
)


def _no_file(name: str) -> bytes | None:
    return None


@final
class Interpreter(Memory):
    """One PostScript interpreter.

    Use `startup.make_interpreter`, which adds the operators, graphics and fonts.
    """

    graphics: Graphics
    fonts: Fonts

    def __init__(self, limits: Limits, notices: Notices) -> None:
        super().__init__(limits)
        self.notices = notices
        self.read_file: Callable[[str], bytes | None] = _no_file
        self.errordict = Dict({})
        self.error_record = Dict({})
        self.resources: dict[object, tuple[Dict, Dict]] = {}  # local and global instances, by category
        self.scanner = Scanner(self)
        self.files: list[File] = []  # those being executed, innermost last
        self.random_state = 1
        self.clock = 0
        self.source: bytes | str = "PostScript code"  # the special that is running, or words that name a file
        self.last_error: PostScriptError | None = None
        self.on_pdfmark: Callable[[list[object]], None] | None = None
        self.output = bytearray()  # the start of what the program has printed
        self.save_floor = 0  # this many saves belong to the driver, and no program may restore them
        self._nesting = 0
        self._steps_left = _STEPS_BETWEEN_CHECKS

    def source_name(self) -> str:
        """Describe the running special or file, for a message."""
        source = self.source
        return source if isinstance(source, str) else f"the special '{excerpt(source)}'"

    def operator(self, name: str) -> None:
        """Run what systemdict has under `name`, whatever the document has redefined."""
        self.call(self.systemdict.entries[name])

    def call(self, target: object) -> None:
        """Execute an object as `exec` does, and return when it has finished."""
        if type(target) is Array and target.executable:
            self.run(target.items, target.start, target.start + target.length)
        elif type(target) is ExecutableFile:
            self.run_file(target.file)
        elif type(target) is String and target.executable:
            self.run_file(File(target.value()), is_current=False)
        else:
            self.run([target], 0, 1)

    def call_in_loop(self, body: Array) -> bool:
        """Run one turn of a loop, and tell whether it may go on."""
        try:
            self.run(body.items, body.start, body.start + body.length)
        except Exit:
            return False
        return True

    def run_text(self, code: bytes) -> None:
        self.run_file(File(code))

    def run_file(
        self, file: File, is_current: bool = True, open_bodies: list[list[object]] | None = None
    ) -> None:
        """Execute a file.

        With `open_bodies`, a procedure may stay open at its end for a later file to close.
        """
        bodies: list[list[object]] = [] if open_bodies is None else open_bodies
        self._spend(len(file.pending) + 1)
        if is_current:
            self.files.append(file)
        self._nesting += 1
        try:
            while True:
                if not bodies:
                    self._run_pending(file.pending)
                    if not file.pending and type(file) is File and file.position >= len(file.buffer):
                        return
                try:
                    if not self.scanner.advance(file, bodies):
                        if bodies and open_bodies is None:
                            bodies.clear()
                            raise PostScriptError("syntaxerror", "a { is never closed")
                        return
                except PostScriptError as error:
                    self.handle(error, file)
                except FormatError as error:
                    self.handle(PostScriptError("ioerror", error.problem), file)
                    return
                self._spend(1)
        finally:
            self._nesting -= 1
            if is_current:
                self.files.pop()

    def _run_pending(self, pending: list[object]) -> None:
        """Execute the tokens that are already scanned, until none is left or a brace is reached."""
        stack = self.stack
        while pending:
            token = pending.pop()
            if type(token) is Name:
                operator = token.builtin
                if operator is None:
                    self.run([token], 0, 1)
                    continue
                try:
                    result = operator.function(self)
                except _OPERATOR_FAULTS as error:
                    self.handle(language_error(error, operator.name, stack), operator)
                    continue
                if result is not None:
                    self.call(result)
            elif type(token) is not Syntax:
                stack.append(token)
            else:
                pending.append(token)
                return

    def run(self, items: list[object], index: int, end: int) -> None:
        """Execute `items[index:end]` as the body of a procedure."""
        stack = self.stack
        scopes = self.scopes
        callers: list[tuple[list[object], int, int]] = []
        self._steps_left -= end - index + 1
        if self._steps_left < 0 or self._nesting >= MAX_NESTED_OPERATORS:
            self._check_budgets()
        self._nesting += 1
        try:
            while True:
                if index >= end:
                    if not callers:
                        return
                    items, index, end = callers.pop()
                item = items[index]
                index += 1
                if type(item) is Name:
                    if item.builtin is not None:
                        item = item.builtin
                    else:
                        text = item.text
                        for scope in scopes:
                            if text in scope:
                                item = scope[text]
                                break
                        else:
                            self.handle(PostScriptError("undefined"), item)
                            continue
                elif type(item) is not Operator:
                    if type(item) is String and item.executable:
                        self.call(item)
                    else:
                        stack.append(item)
                    continue
                if type(item) is Operator:
                    try:
                        result = item.function(self)
                    except _OPERATOR_FAULTS as error:
                        self.handle(language_error(error, item.name, stack), item)
                        continue
                    if result is None:
                        continue
                    item = result
                if type(item) is Array and item.executable:
                    if index < end:
                        callers.append((items, index, end))
                    items = item.items
                    index = item.start
                    end = index + item.length
                    self._steps_left -= item.length + 1
                    if self._steps_left < 0:
                        self._check_budgets()
                        if len(callers) > self.limits.depth:
                            raise BudgetError(f"it nests more than {self.limits.depth} procedure calls")
                elif type(item) is float or type(item) is int or type(item) is Dict:
                    stack.append(item)
                else:
                    self.call(item)
        finally:
            self._nesting -= 1

    def _spend(self, steps: int) -> None:
        self._steps_left -= steps
        if self._steps_left < 0 or self._nesting >= MAX_NESTED_OPERATORS:
            self._check_budgets()

    def _check_budgets(self) -> None:
        self._steps_left = _STEPS_BETWEEN_CHECKS
        if self._nesting >= MAX_NESTED_OPERATORS:
            raise BudgetError(f"it nests more than {MAX_NESTED_OPERATORS} loops, files or other operators")
        self.make_room(0)
        self.budget.check()

    def make_room(self, count: int) -> None:
        """Check that the operand stack has room, before many operands are pushed at once."""
        if len(self.stack) + count > self.limits.stack:
            raise BudgetError(f"it needs more than {self.limits.stack} operands on the stack")
        self.budget.charge(8 * count)

    def handle(self, error: PostScriptError, command: object) -> None:
        """Run the document's own handler from errordict, or else record the error and stop."""
        if not error.command:
            error.command = _command_name(command)
        self.last_error = error
        handler = self.errordict.entries.get(error.name, MISSING)
        if handler is MISSING or (type(handler) is Operator and handler.name == error.name):
            self.record_error(error.name, command)
            raise Stop(error)
        self.stack.append(command)
        self.call(handler)

    def record_error(self, name: str, command: object) -> None:
        self.force_put(self.error_record, "newerror", True)
        self.force_put(self.error_record, "errorname", name)
        self.force_put(self.error_record, "command", command)
        self.allocate_globally(False)

    def save(self) -> Snapshot:
        snapshot = self.save_memory()
        snapshot.graphics = self.graphics.save()
        return snapshot

    def restore(self, snapshot: Snapshot) -> None:
        self.restore_memory(snapshot)
        self.graphics.restore(snapshot.graphics)


def _command_name(command: object) -> str:
    if type(command) is Operator:
        return command.name
    return command.text if type(command) is Name else ""
