"""A Dask cluster as an Executor. Its workers need dvipdf, and the same files under the same paths."""

from __future__ import annotations

import logging
import time
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from dvipdf.errors import DvipdfError
from dvipdf.hints import Any

CONNECT_SECONDS = 10
FIRST_WORKER_SECONDS = 5
# Dask restarts a worker that dies, which takes a while on a busy machine.
NEXT_WORKER_SECONDS = 20

_ASK_SECONDS = 1.0


class Cluster:
    """A connection to a Dask scheduler, with a check that it can still do work."""

    def __init__(self, client: Any, address: str) -> None:
        self.executor: Executor = client.get_executor(pure=False)
        self._client = client
        self._address = address
        self._next_question = 0.0
        self._deadline: float | None = None
        self._patience = FIRST_WORKER_SECONDS

    def check(self, at_once: bool) -> None:
        """Raise DvipdfError if the cluster can no longer answer.

        Unless `at_once` is set, the scheduler is asked only at intervals.
        """
        now = time.monotonic()
        if now < self._next_question and not at_once:
            return
        self._next_question = now + _ASK_SECONDS
        if self._count_workers():
            self._deadline, self._patience = None, NEXT_WORKER_SECONDS
        elif self._deadline is None:
            self._deadline = now + self._patience
        elif now >= self._deadline:
            raise DvipdfError(
                f"{self._address}: the Dask scheduler has had no worker for {self._patience} s; "
                f"start one with: dask worker {self._address}"
            )

    def _count_workers(self) -> int:
        client = self._client
        try:
            if client.status == "running":
                return len(client.sync(client.scheduler.ncores, callback_timeout=CONNECT_SECONDS))
        except (OSError, RuntimeError, AttributeError):
            # A client that is closing has no `scheduler`, and soon no event loop.
            pass
        raise DvipdfError(
            f"{self._address}: the Dask scheduler was lost; run the batch again, and it skips what is done"
        )


@contextmanager
def dask_cluster(address: str) -> Iterator[Cluster]:
    try:
        from distributed import Client
    except ImportError:
        raise DvipdfError("--scheduler needs Dask; install it with: pip install 'dvipdf[dask]'") from None
    # When the scheduler goes, Dask logs a traceback for each task. Our one line says the same.
    for name in ("distributed", "distributed.client", "tornado", "asyncio", "concurrent.futures"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise DvipdfError(f"{address}: no Dask scheduler answers there: {error}") from None
    try:
        yield Cluster(client, address)
    finally:
        try:
            client.close(timeout=2)
        except OSError:
            client.status = "closed"  # The scheduler is gone, and Dask would wait for it again at exit.
