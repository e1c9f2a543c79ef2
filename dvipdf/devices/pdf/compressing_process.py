"""A forked process that compresses streams while the next pages are made. It is for Linux only.

A thread would do the same work, but would take Python's global lock from the pages once for every stream.
Both pipes carry streams one after another, each behind its length.
"""

from __future__ import annotations

import _signal as signal  # type: ignore[import-not-found]  # the module signal is slow to import
import gc
import os
import select
import sys
from collections.abc import Iterable
from contextlib import suppress

import deflate

from dvipdf.hints import Final

if sys.platform != "win32":
    import fcntl

_LENGTH_BYTES: Final = 8
_PIPE_BYTES: Final = 1 << 20  # the most that Linux gives by default


def _with_length(data: bytes | bytearray) -> bytes:
    return len(data).to_bytes(_LENGTH_BYTES, "big") + data


def _widen(pipe: int) -> None:
    with suppress(OSError):
        fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


def _serve(requests: int, answers: int, level: int) -> None:
    gc.disable()  # garbage belongs to the parent, and freeing a file object here would write to its file
    with open(requests, "rb") as source, open(answers, "wb") as out:
        while length := source.read(_LENGTH_BYTES):
            data = source.read(int.from_bytes(length, "big"))
            out.write(_with_length(deflate.zlib_compress(data, level)))
            out.flush()


class CompressingProcess:
    """The process, as its parent sees it. If it dies, nothing more is sent and nothing more comes back."""

    def __init__(self, level: int) -> None:
        self._pid = 0
        self._received = bytearray()
        parent, pipes = os.getpid(), list[int]()
        try:
            pipes += os.pipe()
            pipes += os.pipe()
            its_requests, self._requests, self._answers, its_answers = pipes
            _widen(self._requests)
            _widen(self._answers)
            os.set_blocking(self._requests, False)
            self._pid = os.fork()
            pipes = [its_requests, its_answers]
            if self._pid == 0:
                os.close(self._requests)
                os.close(self._answers)
                _serve(its_requests, its_answers, level)
        finally:
            # Even after a signal, the child must not go on with the parent's work or clean up after it.
            if os.getpid() != parent:
                os._exit(0)
            for pipe in pipes:
                os.close(pipe)

    def send(self, streams: Iterable[bytes]) -> None:
        rest = memoryview(b"".join(map(_with_length, streams)))
        while rest and self._pid:
            try:
                rest = rest[os.write(self._requests, rest) :]
            except BlockingIOError:
                self._wait_for_room()
            except BrokenPipeError:
                self.stop()

    def _wait_for_room(self) -> None:
        """Wait, but accept answers meanwhile, since the child may be waiting for room as well."""
        pipes = select.poll()
        pipes.register(self._requests, select.POLLOUT)
        pipes.register(self._answers, select.POLLIN)
        if any(pipe == self._answers for pipe, _ in pipes.poll()):
            self._read()

    def receive(self) -> bytes | None:
        """The oldest of the streams that were sent, compressed, or None if the process has died."""
        length = self._take(_LENGTH_BYTES)
        return None if length is None else self._take(int.from_bytes(length, "big"))

    def _take(self, count: int) -> bytes | None:
        while self._pid and len(self._received) < count:
            self._read()
        if not self._pid:
            return None
        data = bytes(self._received[:count])
        del self._received[:count]
        return data

    def _read(self) -> None:
        if data := os.read(self._answers, 1 << 16):
            self._received += data
        else:
            self.stop()

    def stop(self) -> None:
        pid, self._pid = self._pid, 0
        if pid:
            os.close(self._requests)
            os.close(self._answers)
            with suppress(ProcessLookupError, ChildProcessError):  # where SIGCHLD is ignored, it may be gone
                os.kill(pid, signal.SIGKILL)
                os.waitpid(pid, 0)

    def __del__(self) -> None:
        self.stop()
