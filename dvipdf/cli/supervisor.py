"""Runs a job in a child process under the job's limits, so that the command outlives it and can report."""

from __future__ import annotations

import contextlib
import os
import pickle
import signal
import sys
import time
import traceback
from collections.abc import Callable
from typing import NoReturn

from dvipdf.errors import DvipdfError, LimitError
from dvipdf.hints import TypeVar, cast
from dvipdf.job.config.model import Limits
from dvipdf.job.partial_files import remove_partial_files
from dvipdf.job.process_limits import GRACE_SECONDS, enforced, passed_limit

T = TypeVar("T")
# A job's work. It gets the function that lifts the limits.
Work = Callable[[Callable[[], None]], T]

_POLL_SECONDS = 0.02


def supervise(work: Work[T], limits: Limits, name: str, target: str | None) -> T:
    """Return or raise what `work` does. Raises LimitError if it passes a limit.

    `name` is the document's, and `target` the path of the output, if there is one. Windows cannot fork, so
    there the work runs in this process, with no limits.
    """
    if sys.platform == "win32":
        return work(lambda: None)
    # With SIGCHLD ignored, which a caller may pass on to us, the child's exit status would be lost.
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    reading, writing = os.pipe()
    child = os.fork()
    if child == 0:
        os.close(reading)
        _work_and_answer(work, limits, writing)
    os.close(writing)
    status = None
    try:
        with os.fdopen(reading, "rb") as pipe:
            answer = pipe.read()
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    finally:
        if status is None:
            _stop(child)
        if status != 0 and target is not None:
            remove_partial_files(target, child)
    if status != 0:
        if cause := passed_limit(status, limits):
            raise LimitError(f"{name}: not converted: {cause}")
        ending = f"signal {-status}" if status < 0 else f"status {status}"
        raise DvipdfError(f"{name}: not converted: its process died ({ending})")
    result, error = pickle.loads(answer)
    if error is not None:
        raise error
    return cast(T, result)


def _work_and_answer(work: Work[object], limits: Limits, pipe: int) -> NoReturn:
    """The child's whole life. It never returns, since it must not go on with its parent's work."""
    status = 1
    try:
        answer: tuple[object, BaseException | None]
        try:
            with enforced(limits) as lift:
                answer = work(lift), None
            if sys.stdout is not None:
                sys.stdout.flush()
        except BaseException as error:
            if os.environ.get("DVIPDF_TRACEBACK"):
                error.add_note(traceback.format_exc())
            answer = None, _portable(error)
        with os.fdopen(pipe, "wb") as out:
            pickle.dump(answer, out)
        status = 0
    finally:
        os._exit(status)


def _portable(error: BaseException) -> BaseException:
    """The exception itself if it survives pickling, or else one with its message."""
    try:
        pickle.loads(pickle.dumps(error))
    except (pickle.PickleError, TypeError, AttributeError):
        return DvipdfError(str(error)) if isinstance(error, DvipdfError) else RuntimeError(repr(error))
    return error


def _stop(child: int) -> None:
    """Ask the child to end, so that it stops Metafont too, and kill it if it does not."""
    if sys.platform != "win32":
        with contextlib.suppress(ProcessLookupError, ChildProcessError):
            os.kill(child, signal.SIGTERM)
            deadline = time.monotonic() + GRACE_SECONDS
            while os.waitpid(child, os.WNOHANG)[0] == 0:
                if time.monotonic() > deadline:
                    os.kill(child, signal.SIGKILL)
                time.sleep(_POLL_SECONDS)
