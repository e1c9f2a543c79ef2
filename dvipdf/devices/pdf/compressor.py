"""Compresses streams, and hands them back in the order that they came."""

from __future__ import annotations

import os
import sys
from collections import deque

import deflate  # libdeflate: twice as quick as zlib, and a little smaller

from dvipdf.hints import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from dvipdf.devices.pdf.compressing_process import CompressingProcess

# Both bounds depend on the input alone, so the file's bytes never depend on timing.
_MOST_STREAMS: Final = 32
_MOST_BYTES: Final = 8 << 20

_BYTES_WORTH_A_PROCESS: Final = 300_000  # compressing them takes as long as forking does
_STREAMS_A_MESSAGE: Final = 8


class Compressor:
    """A queue of streams that are being compressed. The caller takes the oldest whenever it is full.

    If it `may_fork`, it gives a long document's streams to a second process. Whatever that does not deliver
    is compressed here, to the same bytes.
    """

    def __init__(self, level: int, may_fork: bool = False) -> None:
        self._level = level
        self._may_fork = may_fork
        self._process: CompressingProcess | None = None
        self._sent: deque[bytes] = deque()
        self._unsent: deque[bytes] = deque()  # these are newer than all that were sent
        self._size = 0  # of those two together
        self._size_so_far = 0

    def add(self, data: bytes) -> None:
        self._unsent.append(data)
        self._size += len(data)
        self._size_so_far += len(data)
        if len(self._unsent) < _STREAMS_A_MESSAGE:
            return
        if self._may_fork and self._size_so_far >= _BYTES_WORTH_A_PROCESS:
            self._may_fork = False
            self._process = _start_process(self._level)
        if self._process is not None:
            self._process.send(self._unsent)
            self._sent += self._unsent
            self._unsent.clear()

    def is_full(self) -> bool:
        return len(self._sent) + len(self._unsent) > _MOST_STREAMS or self._size > _MOST_BYTES

    def take(self) -> bytes:
        """Remove the oldest stream and return it compressed."""
        compressed = self._process.receive() if self._sent and self._process is not None else None
        data = (self._sent or self._unsent).popleft()
        self._size -= len(data)
        return compressed or bytes(deflate.zlib_compress(data, self._level))

    def close(self) -> None:
        if self._process is not None:
            self._process.stop()


def _start_process(level: int) -> CompressingProcess | None:
    if sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2:
        return None
    from dvipdf.devices.pdf.compressing_process import CompressingProcess

    try:
        return CompressingProcess(level)
    except OSError:
        return None
