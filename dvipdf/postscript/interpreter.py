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
from dvipdf.postscript.primitives import FINISHED, Loop, push, trim
from dvipdf.postscript.scanner import Scanner, Syntax

if TYPE_CHECKING:
    from mypy_extensions import i64

    from dvipdf.postscript.fonts.state import Fonts
    from dvipdf.postscript.graphics.state import Graphics

# Files, `stopped` and other operators that call back nest on Python's stack; calls and loops do not.
MAX_NESTED_OPERATORS: Final = 200
_STEPS_BETWEEN_CHECKS: Final = 2000
_WHOLE_LIST: Final = 1 << 60  # the stack's height while other code has it, so that nothing is trimmed
NOTHING: Final = Array([], executable=True)  # the empty procedure
EXIT: Final = object()  # what `exit` gives the interpreter to execute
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
class _Frame:
    """An entry of the execution stack: a loop, or else the rest of a procedure, `items[index:end]`."""

    def __init__(self) -> None:
        self.loop: Loop | None = None
        self.items: list[object] = []
        self.index: i64 = 0
        self.end: i64 = 0


@final
class Interpreter(Memory):
    """One PostScript interpreter.

    Use `startup.make_interpreter`, which adds the operators, graphics and fonts.
    """

    graphics: Graphics
    fonts: Fonts
    # The operators that the inner loop joins with the objects before them.
    exch_operator: object
    def_operator: object
    ifelse_operator: object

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
        self._steps_left: i64 = _STEPS_BETWEEN_CHECKS
        self._frames: Final[list[_Frame]] = []  # the execution stack, and above it frames kept for reuse
        self._depth: i64 = 0  # the height of the execution stack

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
                operator = self.value_of(token)
                if type(operator) is not Operator or operator.primitive is not None:
                    self.call(token)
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

    def call(self, item: object) -> None:
        """Execute an object as `exec` does, and return when it has finished (PLRM 3.5.5).

        This is the interpreter's inner loop. The body that is running is `items[index:end]`. It is read in
        place, so a procedure may be changed even while it runs. primitives.py explains `top`.
        """
        stack = self.stack
        top: i64 = len(stack)
        items = stack
        index: i64 = 0
        end: i64 = 0
        outer_depth = self._depth
        self._spend(1)
        self._nesting += 1
        try:
            while True:
                if type(item) is Operator:
                    try:
                        if item.primitive is None:
                            trim(stack, top)
                            top = _WHOLE_LIST
                            result = item.function(self)
                            top = len(stack)
                            if result is not None:
                                item = result
                                continue
                        elif top < item.operand_count:
                            raise PostScriptError("stackunderflow")
                        else:
                            top = item.primitive.run(self, stack, top)
                            if item.executes_result:
                                top -= 1
                                item = stack[top]
                                continue
                    except Exit:
                        top = len(stack)
                        item = EXIT
                        continue
                    except _OPERATOR_FAULTS as error:
                        trim(stack, top)
                        top = _WHOLE_LIST
                        item = self._recover(language_error(error, _command_name(item), stack), item)
                        top = len(stack)
                        continue
                elif type(item) is Name:
                    name = item
                    item = self.value_of(name)
                    if type(item) is Name:
                        # This takes a frame, so that a name that stands for itself soon meets the limit.
                        self._suspend(items, index, end)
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
                        self._suspend(items, index, end)
                    items = item.items
                    index = item.start
                    end = index + item.length
                    self._count_steps(end - index + 1)
                elif (
                    type(item) is Array
                    or type(item) is Dict
                    or (type(item) is String and not item.executable)
                ):
                    top = push(stack, top, item)
                elif isinstance(item, Loop):
                    if index < end:
                        self._suspend(items, index, end)
                    self._new_frame().loop = item
                    index = end
                elif item is EXIT:
                    self._leave_loop(outer_depth)
                    index = end
                elif type(item) is ExecutableFile or type(item) is String:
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
                        item = items[index]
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
                        elif type(item) is str:
                            # `/x exch def` names an operand, and is one step if `def` can take its short cut.
                            if (
                                index + 1 < end
                                and self._stands_for(items[index], self.exch_operator)
                                and self._stands_for(items[index + 1], self.def_operator)
                                and top > 0
                                and self.redefine(item, stack[top - 1])
                            ):
                                top -= 1
                                index += 2
                                continue
                        elif type(item) is Array:
                            # `{...} {...} ifelse` picks a body without pushing the two first.
                            if (
                                index + 1 < end
                                and self._stands_for(items[index + 1], self.ifelse_operator)
                                and type(items[index]) is Array
                                and top > 0
                                and type(condition := stack[top - 1]) is bool
                            ):
                                item = item if condition is True else items[index]
                                top -= 1
                                index += 2
                                break
                        elif type(item) is String and item.executable:
                            break
                        # This is `push`, written out because it is the commonest step of all.
                        if top < len(stack):
                            stack[top] = item
                        else:
                            stack.append(item)
                        top += 1
                        continue
                    if self._depth == outer_depth:
                        return
                    frame = self._frames[self._depth - 1]
                    loop = frame.loop
                    if loop is None:
                        items, index, end = frame.items, frame.index, frame.end
                        self._depth -= 1
                    elif (height := loop.next_turn(stack, top)) == FINISHED:
                        frame.loop = None
                        self._depth -= 1
                    else:
                        top = height
                        items = loop.body.items
                        index = loop.body.start
                        end = index + loop.body.length
                        self._count_steps(end - index + 1)
        finally:
            trim(stack, top)
            self._depth = outer_depth
            self._nesting -= 1

    def _stands_for(self, item: object, operator: object) -> bool:
        """Whether an item of a procedure is the operator, or a name that is known to mean it."""
        if type(item) is Name:
            return (
                item.value is operator and item.generation == self.generation and item.holder.open_count > 0
            )
        return item is operator

    def _new_frame(self) -> _Frame:
        if self._depth == len(self._frames):
            if self._depth >= self.limits.depth:
                raise BudgetError(f"it nests more than {self.limits.depth} procedure calls and loops")
            self._frames.append(_Frame())
        self._depth += 1
        return self._frames[self._depth - 1]

    def _suspend(self, items: list[object], index: i64, end: i64) -> None:
        """Put the rest of a procedure on the execution stack."""
        frame = self._new_frame()
        frame.loop = None
        frame.items = items
        frame.index = index
        frame.end = end

    def _leave_loop(self, outer_depth: i64) -> None:
        """Pop the innermost loop. If it belongs to an outer `call`, raise Exit for that call to catch."""
        while self._depth > outer_depth:
            self._depth -= 1
            if self._frames[self._depth].loop is not None:
                return
        raise Exit

    def _run_source(self, source: ExecutableFile | String) -> object:
        """Execute a file or a string, and return what to execute next."""
        try:
            if type(source) is String:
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

    def _count_steps(self, steps: i64) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            self._check_budgets()

    def _spend(self, steps: int) -> None:
        """Count the steps of work that is about to nest on Python's stack."""
        if self._nesting >= MAX_NESTED_OPERATORS:
            raise BudgetError(f"it nests more than {MAX_NESTED_OPERATORS} files or operators that run code")
        self._count_steps(steps)

    def _check_budgets(self) -> None:
        self._steps_left = _STEPS_BETWEEN_CHECKS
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
