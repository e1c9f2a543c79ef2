"""A worker process: converts the documents that its parent sends, keeping its fonts between them."""

from __future__ import annotations

import contextlib
import os
import pickle
import signal
import sys
import time

from dvipdf.job.batch.pool import Order
from dvipdf.job.batch.tasks import Outcome, Task, failure
from dvipdf.job.convert import Converter
from dvipdf.job.failures import describe_failure
from dvipdf.notices import Notice

MAX_WARNINGS_KEPT = 100


def serve() -> None:
    signal.signal(signal.SIGTERM, _exit_once)
    # Ctrl-C is the parent's to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Whatever a library prints must not get among the replies.
    replies = open(os.dup(1), "wb")  # noqa: SIM115
    os.dup2(2, 1)
    converter, batch = None, None
    with contextlib.suppress(EOFError, BrokenPipeError), replies:
        while True:
            order: Order = pickle.load(sys.stdin.buffer)
            if converter is None or order.batch != batch:
                # A machine of a cluster need not have the folder.
                with contextlib.suppress(OSError):
                    os.chdir(order.folder)
                converter, batch = Converter(order.settings), order.batch
            pickle.dump(_convert(converter, order.task), replies)
            replies.flush()


def _exit_once(number: int, frame: object) -> None:
    """Exiting unwinds the job, which removes its partial file. A second signal must not cut that short."""
    signal.signal(number, lambda number, frame: None)
    sys.exit(128 + number)


def _convert(converter: Converter, task: Task) -> Outcome:
    start = time.monotonic()
    notices: list[Notice] = []
    try:
        if os.path.isfile(task.source):
            os.makedirs(os.path.dirname(task.target), exist_ok=True)
        result = converter.convert(task.source, task.target, notices.append)
    except Exception as error:
        return failure(task, describe_failure(error, task.source))._replace(warnings=_messages(notices))
    return Outcome(
        *task,
        status="converted",
        pages=result.pages,
        seconds=round(time.monotonic() - start, 3),
        warnings=_messages(notices),
        inputs=tuple(os.path.abspath(path) for path in result.inputs),
        outputs=tuple(result.outputs),
    )


def _messages(notices: list[Notice]) -> tuple[str, ...]:
    return tuple(str(notice) for notice in notices[:MAX_WARNINGS_KEPT])


if __name__ == "__main__":
    serve()
