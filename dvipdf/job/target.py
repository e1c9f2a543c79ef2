"""Writes outputs under temporary names, and renames them only when the whole job has succeeded."""

from __future__ import annotations

import os
import stat
import time
from collections.abc import Iterable

from dvipdf.errors import DvipdfError, UsageError
from dvipdf.hints import BinaryIO
from dvipdf.job.file_names import identity
from dvipdf.job.partial_files import PartialFiles, remove_files

_BUFFER = 1 << 18  # large enough that one system call writes many pages
# The pauses before each new attempt to replace a file. A virus scanner holds a file only briefly.
_RETRY_SECONDS = (0.05, 0.15, 0.3)


class Outputs:
    """The files that one job writes. Until `commit`, no existing file is changed."""

    def __init__(self) -> None:
        self.paths: list[str] = []
        self._files: list[BinaryIO] = []
        self._moves: list[tuple[str, str]] = []
        self._partial_files = PartialFiles()

    def open(self, path: str) -> BinaryIO:
        """Open the next output. The previous one is closed, so it must be complete."""
        if self._files:
            self._files.pop().close()
        try:
            old = os.stat(path) if os.path.exists(path) else None
            if old is not None and not stat.S_ISREG(old.st_mode):
                # A device or a pipe cannot be replaced.
                file: BinaryIO = open(path, "wb")  # noqa: SIM115
            else:
                real = os.path.realpath(path)
                partial = self._partial_files.new_path(os.path.dirname(real))
                self._moves.append((partial, real))
                file = open(partial, "wb", _BUFFER)  # noqa: SIM115
                # On Windows the only mode is read-only, and such a file could not be removed after a failure.
                if old is not None and os.name != "nt":
                    try:
                        os.chmod(partial, stat.S_IMODE(old.st_mode))
                    except OSError:
                        pass
        except OSError as error:
            raise DvipdfError(f"{path}: cannot be written: {error.strerror}") from None
        self.paths.append(path)
        self._files.append(file)
        return file

    def replaced(self) -> list[str]:
        """The outputs that will take the place of older files."""
        return [path for path in self.paths if os.path.isfile(path)]

    def commit(self, inputs: Iterable[str] = ()) -> None:
        """Move all the outputs into place, or none if one would replace any of the job's `inputs`."""
        at_risk = {identity(path): path for path in self.replaced()}
        for source in inputs if at_risk else ():
            if path := at_risk.get(identity(source)):
                alias = "" if os.path.abspath(source) == os.path.abspath(path) else f" (as {source})"
                raise UsageError(
                    f"{path}: the job uses this file{alias}, so it is not overwritten; "
                    "give the output another name or folder"
                )
        for file in self._files:
            file.close()
        # Renaming a file to its own name changes nothing, but on Windows it fails if the file is locked.
        # So a locked section is found before any other section has been replaced.
        for _, real in self._moves[1:]:
            if os.path.exists(real):
                _replace(real, real)
        for partial, real in self._moves:
            _replace(partial, real)
        self._moves.clear()

    def discard(self) -> None:
        """Remove whatever was not committed."""
        for file in self._files:
            try:
                file.close()
            except OSError:
                pass
        remove_files([partial for partial, _ in self._moves])
        self._partial_files.release()


def _replace(partial: str, path: str) -> None:
    """Rename `partial` to `path`, which Windows forbids while most viewers have `path` open."""
    for pause in (0.0, *_RETRY_SECONDS):
        if pause:
            time.sleep(pause)
        try:
            os.replace(partial, path)
            return
        except PermissionError as error:
            cause = error.strerror
    raise DvipdfError(
        f"{path}: cannot be replaced ({cause}), so the old file is kept. If a viewer has it open, close it "
        "there and try again, or use a viewer that does not lock files, such as SumatraPDF"
    )
