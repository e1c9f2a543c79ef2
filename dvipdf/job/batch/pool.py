"""Worker processes that can be stopped one at a time, which no Executor offers."""

from __future__ import annotations

import atexit
import contextlib
import functools
import os
import pickle
import subprocess
import sys
import threading

from dvipdf.job.batch.environment import Environment
from dvipdf.job.batch.evidence import Evidence
from dvipdf.job.batch.tasks import BatchOutcome, Task, failure
from dvipdf.job.partial_files import remove_partial_files
from dvipdf.job.process_limits import GRACE_SECONDS, OUT_OF_MEMORY, OUT_OF_TIME, passed_limit
from dvipdf.job.settings import Settings
from dvipdf.records import NamedTuple


class WorkOrder(NamedTuple):
    """The message that asks a worker to convert one document."""

    task: Task
    settings: Settings
    seconds: float
    folder: str
    environment: Environment
    # A worker keeps its fonts within a batch only: files may change between two.
    batch: str


class Reply(NamedTuple):
    """A worker's answer to an Order."""

    outcome: BatchOutcome
    evidence: Evidence | None = None


class Worker:
    """One child process, which converts one document at a time."""

    def __init__(self, environment: Environment) -> None:
        self._environment = environment
        # The worker gets our module path. Without -P it would add the current folder, perhaps a stranger's.
        module_path = os.pathsep.join(os.path.abspath(folder) for folder in sys.path)
        program, variables = sys.executable, {**environment.for_worker(), "PYTHONPATH": module_path}
        if sys.platform == "win32" and sys.prefix != sys.base_prefix:
            # A virtual environment's python.exe only starts the real one, but we must know and stop the
            # process that does the work. The standard library's multiprocessing goes past it in this way.
            program = getattr(sys, "_base_executable", program)
            variables["__PYVENV_LAUNCHER__"] = sys.executable
        self._process = subprocess.Popen(
            [program, "-P", "-m", "dvipdf.job.batch.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=variables,
        )
        self._told_to_stop = False
        self._has_worked = False
        # Whether it died at the memory limit while it may have held the fonts of earlier documents.
        self.died_burdened = False

    def can_run(self, order: WorkOrder) -> bool:
        return (
            order.environment == self._environment and not self._told_to_stop and self._process.poll() is None
        )

    def run(self, order: WorkOrder) -> Reply:
        orders, replies = self._process.stdin, self._process.stdout
        assert orders is not None and replies is not None
        limits = order.settings.limits
        # Windows has no alarm that a worker could set for itself.
        job_seconds = limits.job_seconds if sys.platform == "win32" else None
        seconds = min(order.seconds, job_seconds or order.seconds)
        timer = threading.Timer(seconds, self.stop)
        timer.start()
        try:
            pickle.dump(order, orders)
            orders.flush()
            reply: Reply = pickle.load(replies)
            self._has_worked = True
            return reply
        except (OSError, EOFError, pickle.UnpicklingError):
            timed_out = self._told_to_stop
            self.stop()
            remove_partial_files(order.task.target, self._process.pid)
            status = self._process.returncode
            if timed_out and seconds == order.seconds:
                cause = f"gave up after {order.seconds:g} s"
            elif limit := passed_limit(OUT_OF_TIME if timed_out else status, limits):
                cause = f"not converted: {limit}"
                self.died_burdened = self._has_worked and status == OUT_OF_MEMORY
            else:
                cause = f"its worker died ({f'signal {-status}' if status < 0 else f'status {status}'})"
            return Reply(failure(order.task, f"{order.task.source}: {cause}"))
        finally:
            timer.cancel()

    def stop(self) -> None:
        self._told_to_stop = True
        self._process.terminate()
        try:
            self._process.wait(GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def close(self) -> None:
        self.stop()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with contextlib.suppress(OSError):
                pipe.close()


class WorkerPool:
    """A pool of workers, which grows to the number of threads that call `run` at once."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._closed = False

    def run(self, order: WorkOrder, needs_new_worker: bool = False) -> Reply:
        with self._lock:
            if self._closed:
                return Reply(failure(order.task, f"{order.task.source}: the batch was stopped"))
            while self._idle and not self._idle[-1].can_run(order):
                self._idle.pop().close()
            worker = self._idle.pop() if self._idle and not needs_new_worker else Worker(order.environment)
            self._busy.add(worker)
        try:
            reply = worker.run(order)
        finally:
            with self._lock:
                self._busy.remove(worker)
                if self._closed:
                    worker.close()
                else:
                    self._idle.append(worker)
        # A document must not fail for the memory that others have used.
        return self.run(order, needs_new_worker=True) if worker.died_burdened else reply

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._busy:
                worker.stop()
            while self._idle:
                self._idle.pop().close()


def run_in_shared_pool(order: WorkOrder) -> Reply:
    """The function that a caller's Executor runs, in whatever thread, process or machine it likes."""
    return _shared_pool(os.getpid()).run(order)


# An Executor keeps no state between tasks, so workers that outlast a task are kept in a global.
@functools.cache
def _shared_pool(process_id: int) -> WorkerPool:
    pool = WorkerPool()
    atexit.register(pool.close)
    return pool
