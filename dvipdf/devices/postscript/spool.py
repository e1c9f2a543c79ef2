"""A spool for the code that must wait until the file's prolog, which depends on all the pages, is written."""

from __future__ import annotations

import io

from dvipdf.hints import BinaryIO, Final

_IN_MEMORY: Final = 8 << 20  # a book of a thousand pages of text
_BLOCK: Final = 1 << 16


class Spool:
    """A store of bytes that moves from memory to a temporary file when it grows large."""

    def __init__(self) -> None:
        self._file: BinaryIO = io.BytesIO()
        self.size = 0

    def write(self, code: bytes) -> range:
        """Append `code`, and return where it lies."""
        start = self.size
        if start <= _IN_MEMORY < start + len(code):
            import tempfile  # it takes a tenth of a letter's time to import

            self._file.seek(0)
            held, self._file = self._file.read(), tempfile.TemporaryFile()  # noqa: SIM115
            self._file.write(held)
        self.size += self._file.write(code)
        return range(start, self.size)

    def copy(self, part: range, out: BinaryIO) -> None:
        """Copy a part of the spool to `out`. Nothing may be written to the spool after this."""
        self._file.seek(part.start)
        for at in part[::_BLOCK]:
            out.write(self._file.read(min(_BLOCK, part.stop - at)))

    def __del__(self) -> None:
        self._file.close()
