"""Messages and the progress bar, on standard error."""

from __future__ import annotations

import os
import sys
import time

from dvipdf.cli.standard_streams import enable_colours, is_terminal

PROGRESS_AFTER_SECONDS = 1.0

_REDRAW_SECONDS = 0.1
_BAR_WIDTH = 24
_RED, _YELLOW = "31", "33"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


class Console:
    """The writer of errors, warnings and progress to standard error."""

    def __init__(self) -> None:
        self.quiet = False
        self.is_terminal = sys.stderr is not None and is_terminal(sys.stderr)
        self._draws = self.is_terminal and os.environ.get("TERM") != "dumb"
        self._colours = self._draws and not os.environ.get("NO_COLOR") and enable_colours(sys.stderr)
        self._next_draw = 0.0
        self._bar_length = 0

    def error(self, message: str) -> None:
        self._line(message, "error", _RED)

    def warn(self, message: str) -> None:
        if not self.quiet:
            self._line(message, "warning", _YELLOW)

    def tell(self, message: str) -> None:
        if not self.quiet:
            self._line(message)

    def start_progress(self) -> None:
        self._next_draw = time.monotonic() + PROGRESS_AFTER_SECONDS

    def progress(self, done: int, total: int) -> None:
        if not self._draws or self.quiet or time.monotonic() < self._next_draw:
            return
        self._next_draw = time.monotonic() + _REDRAW_SECONDS
        filled = min(_BAR_WIDTH * done // max(total, 1), _BAR_WIDTH)
        bar = f"[{'#' * filled}{'.' * (_BAR_WIDTH - filled)}] {done}/{total}"
        self._bar_length = len(bar)
        self._write(f"\r{bar}")

    def clear_progress(self) -> None:
        if self._bar_length:
            self._write(f"\r{' ' * self._bar_length}\r")
            self._bar_length = 0

    def _line(self, message: str, label: str = "", colour: str = "") -> None:
        self.clear_progress()
        if label and self._colours:
            label = f"\x1b[1;{colour}m{label}\x1b[0m"
        # A message can quote a stranger's document, so its control characters must not reach the terminal.
        shown = "".join(letter if letter.isprintable() or letter == "\n" else "?" for letter in message)
        self._write(f"dvipdf: {label}: {shown}\n" if label else f"dvipdf: {shown}\n")

    def _write(self, text: str) -> None:
        # With nowhere to put a message, the job itself can still succeed.
        if sys.stderr is not None:
            try:
                sys.stderr.write(text)
                sys.stderr.flush()
            except OSError:
                pass
