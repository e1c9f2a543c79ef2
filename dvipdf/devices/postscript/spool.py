"""Holds code until the file's prologue, which depends on all the pages, has been written."""

from __future__ import annotations

import tempfile
from typing import BinaryIO, Final

_IN_MEMORY: Final = 4 << 20
_BLOCK: Final = 1 << 16


class Spool:
    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        self.size = 0

    def write(self, code: bytes) -> None:
        self.size += self._file.write(code)

    def copy(self, start: int, end: int, out: BinaryIO) -> None:
        """Nothing may be written after this."""
        self._file.seek(start)
        for at in range(start, end, _BLOCK):
            out.write(self._file.read(min(_BLOCK, end - at)))

    def __del__(self) -> None:
        self._file.close()
