"""How much memory this process holds, which each operating system tells in its own way."""

from __future__ import annotations

import functools
import os
import sys
from collections.abc import Callable


def resident_bytes() -> int:
    """The memory of this process now, or at its peak on a system that tells no more."""
    if sys.platform == "win32":
        return _windows_gauge()()
    return (_macos_gauge()() if sys.platform == "darwin" else _bytes_by_proc()) or _peak_bytes()


def _bytes_by_proc() -> int:
    """The resident size on Linux, or 0 where there is no /proc."""
    try:
        with open("/proc/self/statm", "rb") as status:
            return int(status.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        return 0


def _peak_bytes() -> int:
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else peak * 1024


@functools.cache
def _macos_gauge() -> Callable[[], int]:
    """Make a function that gives the physical footprint, or 0 if the system refuses.

    Unlike the resident size, the footprint still counts pages that macOS has compressed.
    """
    import ctypes

    # struct rusage_info_v0 in <sys/resource.h>: a UUID and ten 64-bit counts, the eighth being the footprint.
    usage_type = ctypes.c_uint64 * 12
    try:
        ask = ctypes.CDLL("/usr/lib/libSystem.B.dylib").proc_pid_rusage
    except (OSError, AttributeError):
        return lambda: 0

    def measure() -> int:
        usage = usage_type()
        return int(usage[9]) if ask(os.getpid(), 0, usage) == 0 else 0

    return measure


if sys.platform == "win32":

    @functools.cache
    def _windows_gauge() -> Callable[[], int]:
        """Make a function that gives the commit charge.

        Unlike the working set, the commit charge still counts pages that Windows has moved to disk.
        """
        import ctypes

        class Counters(ctypes.Structure):
            """PROCESS_MEMORY_COUNTERS in <psapi.h>."""

            _fields_ = (
                ("cb", ctypes.c_uint32),
                ("PageFaultCount", ctypes.c_uint32),
                ("working_set_and_pool_sizes", ctypes.c_size_t * 6),
                ("PagefileUsage", ctypes.c_size_t),
                ("PeakPagefileUsage", ctypes.c_size_t),
            )

        ask = ctypes.WinDLL("kernel32").K32GetProcessMemoryInfo
        this_process = ctypes.c_void_p(-1)  # what GetCurrentProcess returns

        def measure() -> int:
            counters = Counters(cb=ctypes.sizeof(Counters))
            ask(this_process, ctypes.byref(counters), counters.cb)
            return int(counters.PagefileUsage)

        return measure
