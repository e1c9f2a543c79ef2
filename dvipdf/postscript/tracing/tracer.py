"""Keeps an interpreter's traces, runs them, and decides when they grow and when they are dropped."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import TYPE_CHECKING, Final, final
from dvipdf.postscript.errors import OPERATOR_FAULTS
from dvipdf.postscript.objects import NOTHING, Array
from dvipdf.postscript.primitives import FINISHED, Loop
from dvipdf.postscript.registers import Register
from dvipdf.postscript.tracing.points import Node, Point, Trace, TracePlace
from dvipdf.postscript.tracing.recorder import Recorder
from dvipdf.postscript.tracing.steps import push_registers

if TYPE_CHECKING:
    from mypy_extensions import i64

    from dvipdf.postscript.interpreter import Interpreter

# Recording a step takes about as long as interpreting a hundred tokens.
_PATIENCE: Final = 100
_MAX_PATIENCE: Final = 10_000
_MAX_STEPS_IN_A_TRACE: Final = 2000
_MAX_STEPS: Final = 20_000  # they take about 10 MB


@final
class Tracer:
    """The traces of one interpreter. Code is traced once it has run more often than `patience` says."""

    def __init__(self) -> None:
        self.patience: i64 = _PATIENCE
        self._traces: Final[dict[tuple[Array, int], Trace]] = {}
        self._era: i64 = 0  # that of all the traces
        self._size: i64 = 0  # their steps
        self._registers: Final[list[Register]] = []

    def trace_at(self, vm: Interpreter, body: Array, index: i64) -> Trace:
        """The trace that executes `body.items` from `index` on."""
        if self._era != vm.era:
            self._drop_traces(vm.era)
        trace = self._traces.get((body, index))
        if trace is None:
            vm.watch(body)
            trace = self._traces[body, index] = Trace(body, index, vm.era)
            self._size += 1
            if index == body.start:
                body.trace = trace
        return trace

    def _drop_traces(self, era: i64) -> None:
        for trace in self._traces.values():
            trace.body.trace = None
            trace.body.runs = 0
        self._traces.clear()
        self.empty_registers()
        self._registers.clear()
        self._era, self._size = era, 0
        # A program that keeps changing its procedures must not spend its time on recording them.
        self.patience = min(2 * self.patience, _MAX_PATIENCE)

    def empty_registers(self) -> None:
        """Let go of the objects that steps last worked on, which may be large and otherwise dead."""
        for register in self._registers:
            register.set(None)

    def run(self, vm: Interpreter, trace: Trace, loop: Loop | None) -> object:
        """Run a trace on `vm.stack[:vm.top]`, and go on with further turns if it is the body of a `loop`.

        Return the object to execute next, and put whatever else is left to do on the execution stack.
        """
        if self._size > _MAX_STEPS and self._era == vm.era:
            vm.era += 1
        if trace.era != vm.era:
            trace = self.trace_at(vm, trace.body, trace.index)
        while True:
            end = self._follow(vm, trace)
            push_registers(vm, end.operands)
            vm.count_steps(end.length + 1)
            if end.place is not None:
                self._suspend(vm, end.place, end.is_final and trace.era == vm.era)
                return end.item
            if loop is None or end.item is not NOTHING or trace.era != vm.era:
                return end.item
            height = loop.next_turn(vm.stack, vm.top)
            if height == FINISHED:
                return NOTHING
            vm.top = height

    def _follow(self, vm: Interpreter, trace: Trace) -> Point:
        """Run the steps, record new ones where that is due, and return the point at which they end."""
        previous: Node = trace
        node = trace.first
        while True:
            try:
                while type(node) is not Point:
                    previous = node
                    node = node.run(vm)
            except OPERATOR_FAULTS as error:
                node = previous.after_error(error)
                continue
            if node.is_final:
                return node
            if node.visits_left > 0:
                node.visits_left -= 1
                return node
            if trace.size < _MAX_STEPS_IN_A_TRACE:
                step = Recorder(vm, node, self.patience // 2, self._registers).record()
                previous.replace(node, step)
                node = step
                trace.size += 1
                self._size += 1
            else:
                node.is_final = True

    def _suspend(self, vm: Interpreter, place: TracePlace, is_hot: bool) -> None:
        if place.outer is not None:
            self._suspend(vm, place.outer, is_hot)
        if is_hot and place.trace is None:
            place.trace = self.trace_at(vm, place.body, place.index)
        vm.execution.suspend(place.body, place.index, place.trace if is_hot else None)
