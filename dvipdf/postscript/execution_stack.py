"""The execution stack (PLRM 3.4), which holds the running loops and the rest of each unfinished procedure."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import TYPE_CHECKING, Final, final
from dvipdf.postscript.errors import Exit, too_deep
from dvipdf.postscript.objects import NOTHING, Array

if TYPE_CHECKING:
    from mypy_extensions import i64

    from dvipdf.postscript.primitives import Loop
    from dvipdf.postscript.tracing.points import Trace


@final
class ExecutionFrame:
    """An entry of the execution stack: a `loop`, or else `body.items` from `index` on.

    If there is a `trace`, it does the same as those items.
    """

    def __init__(self) -> None:
        self.loop: Loop | None = None
        self.body = NOTHING
        self.index: i64 = 0
        self.trace: Trace | None = None


@final
class ExecutionStack:
    """The stack is `frames[:depth]`. The frames above are kept for reuse."""

    def __init__(self, limit: int) -> None:
        self.frames: Final[list[ExecutionFrame]] = []
        self.depth: i64 = 0
        self._limit = limit

    def _new_frame(self) -> ExecutionFrame:
        if self.depth == len(self.frames):
            if self.depth >= self._limit:
                raise too_deep(self._limit, "procedure calls and loops")
            self.frames.append(ExecutionFrame())
        self.depth += 1
        return self.frames[self.depth - 1]

    def suspend(self, body: Array, index: i64, trace: Trace | None) -> None:
        """Push the rest of a procedure."""
        frame = self._new_frame()
        frame.loop = None
        frame.body = body
        frame.index = index
        frame.trace = trace

    def enter_loop(self, loop: Loop) -> None:
        self._new_frame().loop = loop

    def loop_of(self, trace: Trace, floor: i64) -> Loop | None:
        """The loop on top of the stack, if it lies above `floor` and the trace runs its whole body."""
        loop = self.frames[self.depth - 1].loop if self.depth > floor else None
        return loop if loop is not None and loop.body.trace is trace else None

    def leave_loop(self, floor: i64) -> None:
        """Pop the innermost loop. If it lies below `floor`, raise Exit for the loop's owner to catch."""
        while self.depth > floor:
            self.depth -= 1
            if self.frames[self.depth].loop is not None:
                return
        raise Exit
