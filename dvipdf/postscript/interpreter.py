"""The interpreter, which executes objects (PLRM 3.5) and routes errors through errordict (PLRM 3.11)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable

from dvipdf.errors import FormatError
from dvipdf.hints import TYPE_CHECKING, Final, final
from dvipdf.notices import Notices, excerpt
from dvipdf.postscript.budget import PostScriptLimits
from dvipdf.postscript.errors import OPERATOR_FAULTS, BudgetError, Exit, PostScriptError, Stop, language_error
from dvipdf.postscript.execution_stack import ExecutionStack
from dvipdf.postscript.files import ExecutableFile, File
from dvipdf.postscript.memory import MISSING, Memory, Snapshot
from dvipdf.postscript.objects import NOTHING, Array, Dict, Name, Operator, String
from dvipdf.postscript.primitives import FINISHED, Loop, push, trim
from dvipdf.postscript.registers import Register
from dvipdf.postscript.scanner import Scanner
from dvipdf.postscript.tracing.points import Trace
from dvipdf.postscript.tracing.tracer import Tracer

if TYPE_CHECKING:
    from mypy_extensions import i64

    from dvipdf.postscript.fonts.state import PostScriptFonts
    from dvipdf.postscript.graphics.state import Graphics

# Files, `stopped` and other operators that call back nest on Python's stack; calls and loops do not.
MAX_NESTED_OPERATORS: Final = 200
_STEPS_BETWEEN_CHECKS: Final = 2000
_CHECKS_BETWEEN_CLEARINGS: Final = 500
# Steps are counted as a procedure starts. A longer one runs in pieces, so that it is checked on the way.
_LONGEST_PIECE: Final = 250
_WHOLE_LIST: Final = 1 << 60  # the stack's height while other code has it, so that nothing is trimmed
EXIT: Final = object()  # what `exit` gives the interpreter to execute


def _no_file(name: str) -> bytes | None:
    return None


@final
class Interpreter(Memory):
    """One PostScript interpreter.

    Use `startup.make_interpreter`, which adds the operators, graphics and fonts.
    """

    graphics: Graphics
    fonts: PostScriptFonts

    def __init__(self, limits: PostScriptLimits, notices: Notices) -> None:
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
        self._steps_left: i64 = _STEPS_BETWEEN_CHECKS
        self._checks = 0
        self.execution: Final = ExecutionStack(limits.depth)
        self.tracer: Final = Tracer()
        self.top: i64 = 0  # the stack's height while a trace or `apply` runs
        # The registers of the calculations that run outside traces.
        self.a: Final = Register()
        self.b: Final = Register()
        self.result: Final = Register()

    def source_name(self) -> str:
        """Describe the running special or file, for a message."""
        source = self.source
        return source if isinstance(source, str) else f"the special '{excerpt(source)}'"

    def operator(self, name: str) -> None:
        """Run what systemdict has under `name`, whatever the document has redefined."""
        self.call(self.systemdict.entries[name])

    def call_in_loop(self, body: Array) -> bool:
        """Run one turn of an operator's own loop, as `kshow` has, and tell whether it may go on."""
        try:
            self.call(body)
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
        self._spend(1)
        if is_current:
            self.files.append(file)
        self._nesting += 1
        try:
            while True:
                try:
                    token = self.scanner.next_object(file, bodies)
                    if token is MISSING and bodies and open_bodies is None:
                        bodies.clear()
                        raise PostScriptError("syntaxerror", "a { is never closed")
                except PostScriptError as error:
                    self.handle(error, file)
                    self.count_steps(1)
                    continue
                except FormatError as error:
                    self.handle(PostScriptError("ioerror", error.problem), file)
                    return
                if token is MISSING:
                    return
                self.count_steps(1)
                if type(token) is Name:
                    self._run_name(token)
                else:
                    self.stack.append(token)
        finally:
            self._nesting -= 1
            if is_current:
                self.files.pop()

    def _run_name(self, name: Name) -> None:
        """Execute a name in a file. Most are ordinary operators, which need no loop to run in."""
        operator = self.value_of(name)
        if type(operator) is not Operator or operator.primitive is not None:
            self.call(name)
            return
        try:
            result = operator.function(self)
        except OPERATOR_FAULTS as error:
            self.handle(language_error(error, operator.name, self.stack), operator)
            return
        if result is not None:
            self.call(result)

    def call(self, item: object) -> None:
        """Execute an object as `exec` does, and return when it has finished (PLRM 3.5.5).

        This is the interpreter's inner loop. What is running is `body.items[index:end]`. It is read in place,
        so a procedure may be changed even while it runs. primitives.py explains `top`.
        """
        stack, execution = self.stack, self.execution
        top: i64 = len(stack)
        body = NOTHING
        index: i64 = 0
        end: i64 = 0
        outer_depth = execution.depth
        self._spend(1)
        self._nesting += 1
        try:
            while True:
                if type(item) is Operator:
                    self.top = top
                    try:
                        item = self.apply(item)
                    finally:
                        top = self.top
                    if item is not NOTHING:
                        continue
                elif type(item) is Name:
                    name = item
                    item = self.value_of(name)
                    if type(item) is Name:
                        # This takes a frame, so that a name that stands for itself soon meets the limit.
                        execution.suspend(body, index, None)
                        index = end
                    elif item is MISSING:
                        trim(stack, top)
                        top = _WHOLE_LIST
                        item = self._recover(PostScriptError("undefined"), name)
                        top = len(stack)
                    continue
                elif type(item) is Array and item.executable:
                    # A call in last place needs no frame, so tail recursion can go on for ever.
                    if index < end:
                        execution.suspend(body, index, None)
                    body = item
                    index = body.start
                    end = index + body.length
                    if index < end:  # the empty procedure is shared by all interpreters, and is not counted
                        if body.runs >= self.tracer.patience:
                            item = body.trace or self.tracer.trace_at(self, body, index)
                            index = end
                            continue
                        body.runs += 1
                        if end - index > _LONGEST_PIECE:
                            execution.suspend(body, index, None)
                            index = end
                    self.count_steps(end - index + 1)
                elif type(item) is Trace:
                    self.top = top
                    try:
                        item = self.tracer.run(self, item, execution.loop_of(item, outer_depth))
                    finally:
                        top = self.top
                    if item is not NOTHING:
                        continue
                elif isinstance(item, Loop):
                    if index < end:
                        execution.suspend(body, index, None)
                    execution.enter_loop(item)
                    index = end
                elif item is EXIT:
                    execution.leave_loop(outer_depth)
                    index = end
                elif type(item) is ExecutableFile or (type(item) is String and item.executable):
                    trim(stack, top)
                    top = _WHOLE_LIST
                    item = self._run_source(item)
                    top = len(stack)
                    continue
                else:
                    top = push(stack, top, item)

                # Find the next object to execute. A procedure that is met in a body is only pushed.
                while True:
                    if index < end:
                        item = body.items[index]
                        index += 1
                        if type(item) is Operator:
                            break
                        if type(item) is Name:
                            # Most names are variables that hold numbers, so those take a short cut.
                            if item.generation != self.generation or item.holder.open_count == 0:
                                break
                            item = item.value
                            if type(item) is not float and type(item) is not int and type(item) is not str:
                                break
                        elif type(item) is String and item.executable:
                            break
                        top = push(stack, top, item)
                        continue
                    if execution.depth == outer_depth:
                        return
                    frame = execution.frames[execution.depth - 1]
                    loop = frame.loop
                    if loop is None:
                        execution.depth -= 1
                        if frame.trace is not None:
                            item = frame.trace
                            break
                        body, index = frame.body, frame.index
                        end = body.start + body.length
                        if end - index > _LONGEST_PIECE:
                            end = index + _LONGEST_PIECE
                            execution.suspend(body, end, None)
                            body = body.interval(index - body.start, _LONGEST_PIECE)
                            self.count_steps(_LONGEST_PIECE)
                    elif (height := loop.next_turn(stack, top)) == FINISHED:
                        frame.loop = None
                        execution.depth -= 1
                    else:
                        top = height
                        item = loop.body
                        break
        finally:
            trim(stack, top)
            execution.depth = outer_depth
            self._nesting -= 1

    def apply(self, operator: Operator) -> object:
        """Run an operator on `stack[:self.top]`, handle any error, and return what to execute next."""
        stack, top = self.stack, self.top
        try:
            if operator.primitive is None:
                trim(stack, top)
                top = _WHOLE_LIST
                result = operator.function(self)
                return NOTHING if result is None else result
            if top < operator.operand_count:
                raise PostScriptError("stackunderflow")
            top = operator.primitive.run(self, stack, top)
            if not operator.executes_result:
                return NOTHING
            top -= 1
            return stack[top]
        except Exit:
            return EXIT
        except OPERATOR_FAULTS as error:
            trim(stack, top)
            top = _WHOLE_LIST
            return self._recover(language_error(error, operator.name, stack), operator)
        finally:
            self.top = len(stack) if top == _WHOLE_LIST else top

    def _run_source(self, source: ExecutableFile | String) -> object:
        """Execute a file or a string, and return what to execute next."""
        try:
            if type(source) is String:
                self.charge_string(source)
                self.run_file(File(source.value()), is_current=False)
            else:
                self.run_file(source.file)
        except Exit:
            return EXIT
        return NOTHING

    def _recover(self, error: PostScriptError, command: object) -> object:
        """Handle an error, and return what to execute next."""
        try:
            self.handle(error, command)
        except Exit:
            return EXIT
        return NOTHING

    def count_steps(self, steps: i64) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            self._check_budgets()

    def _spend(self, steps: int) -> None:
        """Count the steps of work that is about to nest on Python's stack."""
        if self._nesting >= MAX_NESTED_OPERATORS:
            raise BudgetError(f"it nests more than {MAX_NESTED_OPERATORS} files or operators that run code")
        self.count_steps(steps)

    def _check_budgets(self) -> None:
        self._steps_left = _STEPS_BETWEEN_CHECKS
        self._checks += 1
        if self._checks % _CHECKS_BETWEEN_CLEARINGS == 0:
            self.tracer.empty_registers()  # steps are counted only while no register is in use
        self.make_room(0)
        self.budget.check()

    def make_room(self, count: int) -> None:
        """Check that the operand stack has room, before many operands are pushed at once."""
        if len(self.stack) + count > self.limits.stack:
            excess = f"more than {self.limits.stack} operands on the stack"
            raise BudgetError(f"it needs {excess} (limits.postscript_stack)")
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
