"""Limits on what a PostScript program may take, which the program itself cannot lift or catch."""

from __future__ import annotations

import math
import os
import sys
import time
from collections.abc import Callable
from typing import Final, NamedTuple

from dvipdf.postscript.errors import BudgetError

_MEGABYTE: Final = 1 << 20
_BYTES_BETWEEN_LOOKS: Final = 8 * _MEGABYTE
_BYTES_WHEN_FULL: Final = 1 << 15
_SECONDS_BETWEEN_LOOKS: Final = 0.02
SLOW_SECONDS: Final = 10.0  # by the wall clock, after which the user is told what is running
_LEAST_SECONDS: Final = 0.001
_FORFEITED: Final = 7 / 8  # of a runaway's time, so that the first few take at most 8/7 of the limit
_MOST_WASTED: Final = 7 / 6  # of the limit, by all runaways


class Limits(NamedTuple):
    seconds: float = 120.0  # for one special, header or figure
    megabytes: int = 700
    stack: int = 500_000
    depth: int = 10_000  # of procedure calls, and of the dictionary, save and graphics stacks
    path_points: int = 2_000_000
    image_pixels: int = 200_000_000


def resident_bytes() -> int:
    """The memory of this process now, or else at its peak, or else 0."""
    try:
        with open("/proc/self/statm", "rb") as status:
            return int(status.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        if sys.platform == "win32":
            return 0
        import resource

        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        return peak if sys.platform == "darwin" else peak * 1024


class Budget:
    """Time is the thread's processor time, so that a busy machine gives the same output.

    Memory is the growth of the process, so garbage costs nothing and nothing is missed.
    """

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self._seconds = limits.seconds
        self._deadline = 0.0
        self._next_look = 0.0
        self._baseline = resident_bytes()
        self._unseen_bytes = 0
        self._wasted = 0.0
        self._slow_from = 0.0
        self.on_slow: Callable[[], None] | None = None
        self.is_exhausted = False  # no more code is to be run

    def restart(self) -> None:
        """A new special begins. Most end before the first check, and so never pay for reading the clock."""
        self._deadline = 0.0

    def forfeit(self) -> None:
        """A special was stopped by a limit. A file full of such must not cost the full time for each."""
        if self._deadline != 0.0:
            used = self._seconds + time.thread_time() - self._deadline
            self._seconds = max(self._seconds - used * _FORFEITED, _LEAST_SECONDS)
            self._wasted += used
            self.is_exhausted = self._wasted > self.limits.seconds * _MOST_WASTED

    def check(self) -> None:
        """An operator that may work for long calls this now and then."""
        now = time.thread_time()
        if self._deadline == 0.0:
            self._deadline = now + self._seconds
            self._slow_from = time.monotonic() + SLOW_SECONDS
        elif now > self._deadline:
            share = "" if self._seconds > self.limits.seconds / 2 else "what runaway code has left of "
            limit = f"the time limit of {self.limits.seconds:g} s"
            raise BudgetError(f"it ran past {share}{limit} (limits.postscript_seconds)")
        if now > self._next_look:
            self._next_look = now + _SECONDS_BETWEEN_LOOKS
            self._look(0)
            if self.on_slow is not None and time.monotonic() > self._slow_from:
                self._slow_from = math.inf
                self.on_slow()

    def charge(self, size: int) -> None:
        """Call before allocating, copying or searching `size` bytes."""
        self._unseen_bytes += size
        if self._unseen_bytes > _BYTES_BETWEEN_LOOKS:
            self._look(size)
            self.check()

    def _look(self, wanted: int) -> None:
        grown = resident_bytes() - self._baseline
        room = self.limits.megabytes * _MEGABYTE - grown
        # The nearer the limit, the sooner the next look, or many specials could each pass it by a little.
        self._unseen_bytes = max(_BYTES_BETWEEN_LOOKS - max(room, _BYTES_WHEN_FULL), 0)
        if wanted > room:
            limit = f"the memory limit of {self.limits.megabytes} MB"
            raise BudgetError(f"it needs more than {limit} (limits.postscript_megabytes)")
