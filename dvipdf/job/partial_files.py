"""The files that hold outputs until their job has succeeded, and the removal of those that a dead job left.

A job's partial files in a folder are named .dvipdf-PROCESS-TOKEN-N.part. Beside them it holds a lock on
.dvipdf-PROCESS-TOKEN-lock.part, which the system releases however the process ends. Unlike a process's
number, a lock also means something in another container, or on another machine that shares the folder.
"""

from __future__ import annotations

import os
import re
import sys

if sys.platform != "win32":
    import fcntl


class PartialFiles:
    """The names of one job's partial files, and its locks."""

    def __init__(self) -> None:
        self._stem = f".dvipdf-{os.getpid()}-{os.urandom(6).hex()}"
        self._locks: dict[str, int] = {}  # a descriptor for each path
        self._count = 0

    def new_path(self, folder: str) -> str:
        """The path for a further partial file in `folder`. Raises OSError."""
        lock = os.path.join(folder, f"{self._stem}-lock.part")
        if lock not in self._locks:
            descriptor = self._locks[lock] = os.open(lock, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o666)
            # On Windows, a file that is open cannot be removed, and that serves as the lock.
            if sys.platform != "win32":
                try:
                    fcntl.flock(descriptor, fcntl.LOCK_EX)
                except OSError:
                    pass  # where a disk has no locks, nobody else gets one either
        self._count += 1
        return os.path.join(folder, f"{self._stem}-{self._count - 1}.part")

    def release(self) -> None:
        while self._locks:
            path, descriptor = self._locks.popitem()
            os.close(descriptor)
            remove_files([path])


def remove_partial_files(target: str, process_id: int) -> None:
    """Remove the partial files that a process, which has been killed, left beside its `target`."""
    folder = os.path.dirname(os.path.realpath(target))
    for stem, paths in _partial_files(folder).items():
        if _process_of(stem) == process_id:
            remove_files(paths)


def remove_abandoned_files(folder: str) -> None:
    """Remove the partial files of all jobs that are no longer running."""
    for stem, paths in _partial_files(folder).items():
        try:
            _remove_lock(os.path.join(folder, f"{stem}-lock.part"))
        except FileNotFoundError:
            # Release 0.1 made no lock.
            if _may_be_running(_process_of(stem)):
                continue
        except OSError:
            continue
        remove_files(paths)


def _partial_files(folder: str) -> dict[str, list[str]]:
    """The paths of the partial files in a folder, by the stem of their job."""
    found: dict[str, list[str]] = {}
    try:
        for name in os.listdir(folder):
            if match := re.fullmatch(r"(\.dvipdf-[0-9]{1,9}-[0-9a-f]+)-(?:[0-9]+|lock)\.part", name):
                found.setdefault(match[1], []).append(os.path.join(folder, name))
    except OSError:
        pass
    return found


def _process_of(stem: str) -> int:
    return int(stem.split("-")[1])


def _remove_lock(path: str) -> None:
    """Raises OSError if a job holds the lock."""
    if sys.platform == "win32":
        os.unlink(path)
    else:
        descriptor = os.open(path, os.O_WRONLY | os.O_NONBLOCK | os.O_NOFOLLOW)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            os.unlink(path)
        finally:
            os.close(descriptor)


def _may_be_running(process_id: int) -> bool:
    if sys.platform == "win32":
        return False  # there the file that a running job has open cannot be removed
    else:
        try:
            os.kill(process_id, 0)  # it sends no signal
        except OSError as error:
            return not isinstance(error, ProcessLookupError)
        return True


def remove_files(paths: list[str]) -> None:
    for path in paths:
        try:
            os.unlink(path)
        except OSError:
            pass
