"""Hands the tasks of a batch to an Executor, and yields what became of each."""

from __future__ import annotations

import contextlib
import os
import queue
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor

from dvipdf.job.batch.environment import Environment
from dvipdf.job.batch.ledger import Ledger, Record
from dvipdf.job.batch.pool import Reply, WorkerPool, WorkOrder, run_in_shared_pool
from dvipdf.job.batch.tasks import Task, failure
from dvipdf.job.partial_files import remove_abandoned_files
from dvipdf.job.settings import Settings

DEFAULT_TIMEOUT_SECONDS = 300.0
MAX_JOBS = 1024

# Enough to feed a large cluster, without a Future for each of a million files.
_IN_FLIGHT = 2 * MAX_JOBS
# A signal may land on any thread, and Python handles it only when the main one wakes.
_WAKE_SECONDS = 0.1

# Raises if the Executor will never answer. Its argument is true when a task has just been lost.
HealthCheck = Callable[[bool], None]


def usable_processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_batch(
    tasks: Iterable[Task],
    settings: Settings,
    ledger: Ledger,
    executor: Executor | None = None,
    jobs: int | None = None,
    timeout: float = DEFAULT_TIMEOUT_SECONDS,
    check: HealthCheck = lambda at_once: None,
) -> Generator[Record, None, None]:
    """Convert the tasks, and yield the record of each as it finishes."""
    dispatcher = _Dispatcher(executor, jobs or usable_processors(), check)
    folder, environment, batch = os.getcwd(), Environment.of_caller(), os.urandom(8).hex()
    tidied: set[str] = set()
    try:
        for task in tasks:
            if (output_folder := os.path.dirname(os.path.realpath(task.target))) not in tidied:
                tidied.add(output_folder)
                remove_abandoned_files(output_folder)
            if (record := ledger.settle(task)) is not None:
                yield record
                continue
            dispatcher.submit(WorkOrder(task, settings, timeout, folder, environment, batch))
            while len(dispatcher.pending) >= _IN_FLIGHT or dispatcher.has_reply():
                yield ledger.enter(*dispatcher.next_reply())
        while dispatcher.pending:
            yield ledger.enter(*dispatcher.next_reply())
    finally:
        dispatcher.close()


class _Dispatcher:
    """The sender of tasks to the caller's Executor.

    It uses workers of its own if there is no Executor, or if that one breaks for good.
    """

    def __init__(self, executor: Executor | None, jobs: int, check: HealthCheck) -> None:
        self._check = check
        self.pending: dict[Future[Reply], WorkOrder] = {}
        self._executor = executor
        self._threads = ThreadPoolExecutor(jobs)
        self._workers = WorkerPool()
        self._finished: queue.SimpleQueue[Future[Reply]] = queue.SimpleQueue()

    def submit(self, order: WorkOrder) -> None:
        if self._executor is not None:
            try:
                future = self._executor.submit(run_in_shared_pool, order)
            except BrokenExecutor:
                self._executor = None
            except Exception:
                self._check(True)
                raise
        if self._executor is None:
            future = self._threads.submit(self._workers.run, order)
        self.pending[future] = order
        future.add_done_callback(self._finished.put)

    def has_reply(self) -> bool:
        return not self._finished.empty()

    def next_reply(self) -> Reply:
        while True:
            future = self._next_finished()
            order = self.pending.pop(future)
            try:
                return future.result()
            except BrokenExecutor:
                self._executor = None
                self.submit(order)
            except Exception as error:
                self._check(True)
                cause = f"{type(error).__name__}: {error}"
                return Reply(failure(order.task, f"{order.task.source}: its worker was lost ({cause})"))

    def _next_finished(self) -> Future[Reply]:
        while True:
            with contextlib.suppress(queue.Empty):
                return self._finished.get(timeout=_WAKE_SECONDS)
            self._check(False)

    def close(self) -> None:
        for future in self.pending:
            future.cancel()
        self._workers.close()
        self._threads.shutdown()
