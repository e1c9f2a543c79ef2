"""Where the standard streams of Windows differ from those of other systems."""

from __future__ import annotations

import errno
import io
import os
import sys

from dvipdf.hints import TextIO

_ENABLE_VIRTUAL_TERMINAL_PROCESSING = 4


def prepare_output() -> None:
    """Make standard output take any text, and on Windows write the same bytes as on other systems.

    Windows would write redirected text in a code page that lacks most letters, with line ends that break a
    shell script. Its console is not affected, since Python writes to that in Unicode.
    """
    if isinstance(sys.stdout, io.TextIOWrapper):
        is_default = sys.stdout is sys.__stdout__ and not os.environ.get("PYTHONIOENCODING")
        if sys.platform == "win32" and is_default and not is_terminal(sys.stdout):
            sys.stdout.reconfigure(encoding="utf-8", newline="\n")
        sys.stdout.reconfigure(errors="backslashreplace")


def is_closed_pipe(error: BaseException) -> bool:
    """Whether a failed write to a stream means that its reader has gone, as after `| head`.

    Windows reports that as EINVAL, which a bad file name gives too; but that error names its file.
    """
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)


def is_terminal(stream: TextIO) -> bool:
    """Whether a person sees the stream. On Windows, `isatty` is also true of NUL and of printers."""
    return stream.isatty() and _has_console_mode(stream, 0)


def enable_colours(terminal: TextIO) -> bool:
    """Have the terminal obey escape sequences, and return whether it does."""
    return _has_console_mode(terminal, _ENABLE_VIRTUAL_TERMINAL_PROCESSING)


def _has_console_mode(stream: TextIO, flags: int) -> bool:
    """Turn on flags of a Windows console. The result is false if the stream is no console, or refuses."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        try:
            handle = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))
        except OSError:
            return True  # An editor's own stream has no handle, and is what it says it is.
        kernel, mode = ctypes.WinDLL("kernel32"), ctypes.c_uint32()
        if not kernel.GetConsoleMode(handle, ctypes.byref(mode)):
            return False
        return mode.value & flags == flags or bool(kernel.SetConsoleMode(handle, mode.value | flags))
    return True
