"""Limits on what a PostScript program may take, which the program itself cannot lift or catch."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import math
import time
from collections.abc import Callable

from dvipdf.hints import Final
from dvipdf.postscript.errors import BudgetError
from dvipdf.postscript.process_size import resident_bytes

_MEGABYTE: Final = 1 << 20
_BYTES_BETWEEN_LOOKS: Final = 8 * _MEGABYTE
_BYTES_WHEN_FULL: Final = 1 << 15
_SECONDS_BETWEEN_LOOKS: Final = 0.02
SLOW_SECONDS: Final = 10.0  # after this much wall-clock time, the user is told what is running
_LEAST_SHARE: Final = 0.1  # of the time limit, which a special gets however much runaways have used
_RUNAWAYS_AFTER_LIMIT: Final = 3
_BYTES_A_PIXEL: Final = 4  # of the largest image that is free of charge
_COPIES_OF_AN_IMAGE: Final = 4  # that exist while it is read
_KEPT_BY_ALLOCATOR: Final = 64 * _MEGABYTE  # of those copies, after they are freed


class PostScriptLimits:
    """The most time, memory and nesting that PostScript code may use."""

    def __init__(
        self,
        seconds: float = 120.0,
        megabytes: int = 700,
        stack: int = 500_000,
        depth: int = 10_000,
        path_points: int = 2_000_000,
        image_pixels: int = 200_000_000,
    ) -> None:
        self.seconds = seconds  # for one special, header or figure
        self.megabytes = megabytes
        self.stack = stack
        self.depth = depth  # of procedure calls, and of the dictionary, save and graphics stacks
        self.path_points = path_points
        self.image_pixels = image_pixels


class Budget:
    """Measures the time and memory that code uses, and raises BudgetError when a limit is passed.

    Time is the thread's processor time, so that a busy machine gives the same output. Memory is the growth
    of the process, so garbage costs nothing and no allocation is missed. Pictures do not count: neither
    the growth between `pause` and `resume`, nor the samples of the images in figures.

    A runaway is a special that some limit has stopped. All runaways share one time limit: later specials get
    what is left of it, but at least a tenth, and once it is spent, three more runaways end all PostScript.
    """

    def __init__(self, limits: PostScriptLimits) -> None:
        self.limits = limits
        self._seconds = limits.seconds  # what the next special gets
        self._deadline = 0.0
        self._next_look = 0.0
        self._baseline = resident_bytes()
        self._excused = 0  # the growth during pauses
        self._paused_at = 0  # the size of the process when the present pause began
        self._image_room = 0  # for reading a figure's images
        self._unseen_bytes = 0
        self._seconds_left = limits.seconds  # of the one time limit that all runaways share
        self._late_runaways = 0  # those that were stopped after that limit was spent
        self._slow_from = 0.0
        self.on_slow: Callable[[], None] | None = None
        self.image_bytes: Callable[[], int] | None = None  # tells how much the images of figures hold
        self.is_in_figure = False
        self.is_exhausted = False  # no more code is to be run

    def restart(self) -> None:
        """Begin a new special. Its clock starts at the first check, which most specials never reach."""
        self._deadline = 0.0
        self.resume()

    def pause(self) -> None:
        """Stop charging for memory, because what follows is no PostScript. Any code that runs ends this."""
        if not self._paused_at:
            self._paused_at = resident_bytes()
        if not self.is_in_figure:
            self._image_room = min(self._image_room, _KEPT_BY_ALLOCATOR)

    def resume(self) -> None:
        if self._paused_at:
            self._excused = max(self._excused + resident_bytes() - self._paused_at, 0)
            self._paused_at = 0

    def expect_image(self, size: int) -> None:
        """Make room to read an image of `size` bytes, if it belongs to a figure."""
        if not self.is_in_figure:
            return
        room = _COPIES_OF_AN_IMAGE * self._free_of_charge(size)
        if size > _MEGABYTE and self.image_bytes is not None:
            # The allocator may also keep what the page's earlier images took, after they are put away.
            room += min(self.image_bytes(), _KEPT_BY_ALLOCATOR)
        self._image_room = max(self._image_room, room)

    def _free_of_charge(self, image_bytes: int) -> int:
        return min(image_bytes, _BYTES_A_PIXEL * self.limits.image_pixels)

    def count_runaway(self) -> None:
        """Deduct the time of a special that a limit has stopped from the time of later specials."""
        if self._deadline == 0.0:
            return
        if self._seconds_left <= 0.0:
            self._late_runaways += 1
            self.is_exhausted = self._late_runaways >= _RUNAWAYS_AFTER_LIMIT
        self._seconds_left -= self._seconds + time.thread_time() - self._deadline
        self._seconds = max(self._seconds_left, self.limits.seconds * _LEAST_SHARE)

    def check(self) -> None:
        """Check the time and the memory. An operator that may work for long calls this now and then."""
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
        """Account for `size` bytes that are about to be allocated, copied or searched."""
        self._unseen_bytes += size
        if self._unseen_bytes > _BYTES_BETWEEN_LOOKS:
            self._look(size)
            self.check()

    def _look(self, wanted: int) -> None:
        """Measure the memory, and raise BudgetError unless there is room for `wanted` more bytes."""
        self.resume()
        grown = max(resident_bytes() - self._baseline, 0)  # what the caller's own code frees gives no room
        self._excused = min(self._excused, grown)  # some of it may have been freed since
        room = self.limits.megabytes * _MEGABYTE - grown + self._excused + self._image_room
        if room - wanted < _BYTES_BETWEEN_LOOKS and self.image_bytes is not None:
            room += self._free_of_charge(self.image_bytes())
        # Near the limit we look more often. Otherwise many specials could each exceed it by a little.
        self._unseen_bytes = max(_BYTES_BETWEEN_LOOKS - max(room, _BYTES_WHEN_FULL), 0)
        if wanted > room:
            limit = f"the memory limit of {self.limits.megabytes} MB"
            raise BudgetError(f"it needs more than {limit} (limits.postscript_megabytes)")
