"""A spool for the code that must wait until the file's prolog, which depends on all the pages, is written."""

from __future__ import annotations

import tempfile
from typing import BinaryIO, Final

_IN_MEMORY: Final = 4 << 20
_BLOCK: Final = 1 << 16


class Spool:
    """A store of bytes that moves from memory to a temporary file when it grows large."""

    def __init__(self) -> None:
        self._file = tempfile.SpooledTemporaryFile(_IN_MEMORY)  # noqa: SIM115
        self.size = 0

    def write(self, code: bytes) -> None:
        self.size += self._file.write(code)

    def copy(self, start: int, end: int, out: BinaryIO) -> None:
        """Copy a range of the spool to `out`. Nothing may be written to the spool after this."""
        self._file.seek(start)
        for at in range(start, end, _BLOCK):
            out.write(self._file.read(min(_BLOCK, end - at)))

    def __del__(self) -> None:
        self._file.close()
