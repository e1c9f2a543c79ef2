"""The guard that turns a fault in PostScript code into a warning."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable

from dvipdf.errors import DvipdfError, LimitError, reraise_at_memory_limit
from dvipdf.graphics.matrix import invert
from dvipdf.hints import final
from dvipdf.notices import Kind, excerpt
from dvipdf.postscript.budget import SLOW_SECONDS, PostScriptLimits
from dvipdf.postscript.errors import Exit, InternalError, Quit, Stop
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.startup import make_interpreter
from dvipdf.specials.context import Context


def start_interpreter(context: Context) -> Interpreter:
    """An interpreter that paints on the document's surface, under the job's limits."""
    options = context.options
    limits = PostScriptLimits(
        options.postscript_seconds,
        options.postscript_megabytes,
        options.postscript_stack,
        options.postscript_depth,
        options.postscript_path_points,
        options.image_pixels,
    )
    return make_interpreter(context.surface, context.fonts, context.notices, limits)


@final
class Guard:
    """Runs code, and after a fault puts the interpreter's stacks and graphics state back as they were."""

    def __init__(self, context: Context, vm: Interpreter) -> None:
        self._context = context
        self._vm = vm
        self._depth = 0
        vm.budget.on_slow = self._say_running

    def _say_running(self) -> None:
        limit = f"the limit is {self._vm.limits.seconds:g} s of processor time"
        self._context.notices.inform(
            f"{self._vm.source_name()} has been running for {SLOW_SECONDS:g} s; {limit}"
        )

    def run(self, action: Callable[[], None], source: bytes | str) -> bool:
        """Run `action`, and return whether it finished. `source` is the special, or words that name a file.

        Calls may nest, as a figure's does in its special's. They share the outermost call's time limit.
        """
        vm, surface = self._vm, self._context.surface
        if vm.budget.is_exhausted:
            message = "runaway code has used up the document's time, so all further PostScript is left out"
            self._context.notices.warn("limit", message)
            return False
        operands, dictionaries = len(vm.stack), vm.dictionaries.copy()
        saves, frames = len(vm.snapshots), len(vm.graphics.frames)
        state = surface.state
        matrix, clip, fill, stroke = state.ctm, state.clip, state.fill, state.stroke
        if self._depth == 0:
            vm.budget.restart()
        self._depth += 1
        outer_source, vm.source = vm.source, source
        try:
            action()
            return True
        except (Stop, Exit, Quit, DvipdfError, RecursionError, MemoryError) as fault:
            reraise_at_memory_limit(fault)
            if self._depth > 1 and isinstance(fault, LimitError):
                raise
            if isinstance(fault, (LimitError, RecursionError, MemoryError)):
                vm.budget.count_runaway()
            del vm.stack[operands:]
            vm.set_dictionaries(dictionaries)
            if len(vm.snapshots) > saves:
                vm.restore(vm.snapshots[saves])
            if len(vm.graphics.frames) > frames:
                vm.graphics.restore(vm.graphics.frames[frames])
            if len(vm.graphics.frames) == frames:
                state = surface.state
                state.ctm, state.clip, state.fill, state.stroke = matrix, clip, fill, stroke
            if invert(surface.state.ctm) is None:
                surface.state.ctm = self._context.page.matrix
            vm.graphics.new_path()
            self.report(fault, source)
            return False
        finally:
            self._depth -= 1
            vm.source = outer_source
            if self._depth == 0:
                # The driver's own code runs next, and must not be stopped by this special's deadline.
                vm.budget.restart()

    def call(self, procedure: object, operands: list[object], source: str) -> object:
        """Run a procedure on `operands`. Return the top of what it leaves on the stack, and drop the rest."""
        vm = self._vm
        depth = len(vm.stack)
        vm.stack.extend(operands)
        self.run(lambda: vm.call(procedure), source)
        result = vm.stack[-1] if len(vm.stack) > depth else None
        del vm.stack[depth:]
        return result

    def report(self, fault: BaseException, source: bytes | str) -> None:
        """Warn of a fault in `source`. The operator `quit` ends the code, but is not a fault."""
        if isinstance(fault, Quit):
            return
        place = source if isinstance(source, str) else f"the special '{excerpt(source)}'"
        kind: Kind = "postscript-error"
        if isinstance(fault, (LimitError, RecursionError, MemoryError)):
            kind = "limit"
            cause = str(fault) if isinstance(fault, LimitError) else "it needs more memory than there is"
            message = f"{place} was stopped: {cause}"
        elif isinstance(fault, InternalError):
            cause = excerpt(str(fault).encode("utf-8", "replace"), 160)
            message = f"a fault in dvipdf ({cause}) leaves out the rest of {place}; please report it"
        else:
            cause = excerpt(cause_of(fault).encode("utf-8", "replace"), 160)
            message = f"PostScript error {cause}; the rest of {place} is left out"
        self._context.notices.warn(kind, message, cause + place if isinstance(source, str) else cause)


def cause_of(fault: BaseException) -> str:
    """The PostScript error that ended some code, with its operator."""
    if isinstance(fault, Stop):
        return "stop outside stopped" if fault.error is None else str(fault.error)
    return "invalidexit in exit" if isinstance(fault, Exit) else str(fault)
