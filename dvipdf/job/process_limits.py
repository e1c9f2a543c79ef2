"""limits.job_seconds and limits.job_megabytes, which the operating system enforces on a whole process.

The process that passes one ends. Its parent, the command or a batch, reports that and tidies up.
"""

from __future__ import annotations

import contextlib
import math
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator

from dvipdf.errors import is_out_of_memory
from dvipdf.job.config.model import Limits

if sys.platform != "win32":
    import resource

# The exit statuses by which a process tells its parent of a limit.
OUT_OF_TIME, OUT_OF_MEMORY = 124, 125
# How long a process that is told to stop may take to tidy up.
GRACE_SECONDS = 2


class _TimeIsUp(BaseException):
    """Unwinds the job. It is no Exception, so code that forgives a bad figure or font lets it pass."""


@contextlib.contextmanager
def enforced(limits: Limits) -> Iterator[Callable[[], None]]:
    """Hold this process to the limits, and end it if it passes one.

    It yields a function that lifts them. A job calls that before it replaces any file, so that it is never
    stopped with only some of its outputs in place.
    """
    try:
        with contextlib.ExitStack() as imposed:
            if limits.job_seconds is not None:
                _limit_time(limits.job_seconds, imposed)
            if limits.job_megabytes is not None:
                _limit_memory(limits.job_megabytes, imposed)
            yield imposed.close
    except _TimeIsUp:
        os._exit(OUT_OF_TIME)
    except Exception as error:
        if limits.job_megabytes is not None and is_out_of_memory(error):
            os._exit(OUT_OF_MEMORY)
        raise


def passed_limit(status: int, limits: Limits) -> str | None:
    """Describe the limit that ended a process, if one did. A negative `status` is a signal's number."""
    ending = signal.Signals(-status).name if -status in set(signal.Signals) else status
    if limits.job_seconds is not None and ending in (OUT_OF_TIME, "SIGXCPU"):
        return f"it ran past the time limit of {limits.job_seconds:g} s (limits.job_seconds)"
    if limits.job_megabytes is None:
        return None
    limit = f"the memory limit of {limits.job_megabytes} MB (limits.job_megabytes)"
    # A library written in C may answer a failed allocation with a crash.
    if ending in ("SIGABRT", "SIGSEGV", "SIGBUS"):
        return f"it crashed with {ending}, most likely at {limit}"
    return f"it needs more than {limit}" if ending == OUT_OF_MEMORY else None


def unenforced(limits: Limits, in_batch: bool) -> str | None:
    """A message on the limits that are set but that this system does not enforce, if there are any."""
    keys: list[str] = []
    if limits.job_seconds is not None and sys.platform == "win32" and not in_batch:
        keys.append("limits.job_seconds (but for --batch)")
    if limits.job_megabytes is not None and sys.platform in ("win32", "darwin"):
        keys.append("limits.job_megabytes")
    return f"this system does not enforce {' or '.join(keys)}" if keys else None


def _limit_time(seconds: float, imposed: contextlib.ExitStack) -> None:
    if sys.platform != "win32":

        def give_up(number: int, frame: object) -> None:
            raise _TimeIsUp

        imposed.callback(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, give_up))
        imposed.callback(signal.setitimer, signal.ITIMER_REAL, 0)
        # The alarm repeats, because Python drops an exception that is raised inside a finalizer.
        signal.setitimer(signal.ITIMER_REAL, seconds, GRACE_SECONDS)
        # Compiled code may never pause for the alarm's handler. Then the system kills the process.
        signal.signal(signal.SIGXCPU, signal.SIG_DFL)
        _lower(resource.RLIMIT_CPU, math.ceil(time.process_time() + seconds + 1), imposed)
        _lower(resource.RLIMIT_CORE, 0, imposed)


def _limit_memory(megabytes: int, imposed: contextlib.ExitStack) -> None:
    # macOS reserves far more address space for each process than any useful limit would allow.
    if sys.platform != "win32" and sys.platform != "darwin":
        _lower(resource.RLIMIT_CORE, 0, imposed)
        _lower(resource.RLIMIT_AS, megabytes << 20, imposed)


def _lower(which: int, value: int, imposed: contextlib.ExitStack) -> None:
    """Lower one of the system's limits until `imposed` closes. One that is lower already stays."""
    if sys.platform != "win32":
        soft, hard = resource.getrlimit(which)
        if soft == resource.RLIM_INFINITY or value < soft:
            imposed.callback(resource.setrlimit, which, (soft, hard))
            resource.setrlimit(which, (value, hard))
