"""A worker process: converts the documents that its parent sends, keeping its fonts between them."""

from __future__ import annotations

import contextlib
import os
import pickle
import signal
import sys
import time
import traceback

from dvipdf.errors import DvipdfError, describe_failure
from dvipdf.job.batch.evidence import gather_evidence
from dvipdf.job.batch.pool import Reply, WorkOrder
from dvipdf.job.batch.tasks import BatchOutcome, Task, failure
from dvipdf.job.convert import Converter
from dvipdf.job.file_names import check_target
from dvipdf.job.process_limits import enforced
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
    # When the parent has gone, writing fails: with BrokenPipeError, or on Windows with a plain OSError.
    with contextlib.suppress(EOFError, OSError), replies:
        while True:
            order: WorkOrder = pickle.load(sys.stdin.buffer)
            if converter is None or order.batch != batch:
                _enter(order.folder)
                converter, batch = Converter(order.settings), order.batch
            pickle.dump(_convert(converter, order.task), replies)
            replies.flush()


def _enter(folder: str) -> None:
    """Change to the caller's folder.

    A machine of a cluster may lack it, and must then not search the previous caller's folder.
    """
    try:
        os.chdir(folder)
    except OSError:
        os.chdir(os.path.dirname(__file__))


def _exit_once(number: int, frame: object) -> None:
    """A signal handler that exits by an exception, so that the job removes its partial file.

    A second signal must not interrupt that.
    """
    signal.signal(number, lambda number, frame: None)
    sys.exit(128 + number)


def _convert(converter: Converter, task: Task) -> Reply:
    start = time.monotonic()
    notices: list[Notice] = []
    try:
        check_target(task.source, task.target)
        if os.path.isfile(task.source):
            os.makedirs(os.path.dirname(task.target), exist_ok=True)
        with enforced(converter.settings.limits) as lift:
            result = converter.convert(task.source, task.target, notices.append, before_commit=lift)
    except Exception as error:
        if os.environ.get("DVIPDF_TRACEBACK") and not isinstance(error, DvipdfError):
            traceback.print_exc()
        return Reply(
            failure(task, describe_failure(error, task.source))._replace(warnings=_messages(notices))
        )
    outcome = BatchOutcome(
        *task,
        status="converted",
        pages=result.pages,
        seconds=round(time.monotonic() - start, 3),
        warnings=_messages(notices),
        inputs=tuple(os.path.abspath(path) for path in result.inputs),
        outputs=tuple(result.outputs),
    )
    assert converter.last_finder is not None
    return Reply(outcome, gather_evidence(task.source, result, converter.last_finder))


def _messages(notices: list[Notice]) -> tuple[str, ...]:
    messages = [str(notice) for notice in notices]
    if len(messages) > MAX_WARNINGS_KEPT:
        messages[MAX_WARNINGS_KEPT - 1 :] = [f"and {len(messages) - MAX_WARNINGS_KEPT + 1} more warnings"]
    return tuple(messages)


if __name__ == "__main__":
    serve()
