"""Compresses streams on a second thread, and hands them back in the order that they came."""

from __future__ import annotations

import _thread
from collections import deque
from typing import Final

import deflate  # libdeflate: twice as quick as zlib, and a little smaller

# Both bounds depend on the input alone, so the file's bytes never depend on timing.
_MOST_STREAMS: Final = 32
_MOST_BYTES: Final = 8 << 20


class _Task:
    """One stream, which either thread may compress."""

    def __init__(self, data: bytes) -> None:
        self.size = len(data)
        self.data = data
        self.is_compressed = False
        self.lock = _thread.allocate_lock()

    def compress(self, level: int) -> bytes:
        """Do the work, or wait for the thread that is doing it."""
        with self.lock:
            if not self.is_compressed:
                self.data = bytes(deflate.zlib_compress(self.data, level))
                self.is_compressed = True
        return self.data


class Compressor:
    """A queue of streams that are being compressed. The caller takes the oldest whenever it is full."""

    def __init__(self, level: int) -> None:
        self._level = level
        self._held: deque[_Task] = deque()
        self._untouched: deque[_Task] = deque()
        self._size = 0
        self._is_working = False

    def add(self, data: bytes) -> None:
        task = _Task(data)
        self._held.append(task)
        self._untouched.append(task)
        self._size += task.size
        if not self._is_working and len(self._untouched) >= _MOST_STREAMS // 4:
            self._is_working = True
            try:
                _thread.start_new_thread(self._work, ())
            except RuntimeError:
                return  # no thread can be started, so `take` does the work

    def is_full(self) -> bool:
        return len(self._held) > _MOST_STREAMS or self._size > _MOST_BYTES

    def take(self) -> bytes:
        """Remove the oldest stream and return it compressed."""
        task = self._held.popleft()
        self._size -= task.size
        # Rather than wait for the other thread, share its backlog.
        while not task.is_compressed and self._compress_next():
            pass
        return task.compress(self._level)

    def _compress_next(self) -> bool:
        try:
            task = self._untouched.popleft()
        except IndexError:
            return False
        task.compress(self._level)
        return True

    def _work(self) -> None:
        while self._compress_next():
            pass
        self._is_working = False
