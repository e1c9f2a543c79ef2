"""File objects (PLRM 3.8). Input comes from memory or a filter, and output stays in the interpreter."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re
from collections.abc import Iterator

from dvipdf.hints import TYPE_CHECKING, Final, final
from dvipdf.postscript.errors import PostScriptError

if TYPE_CHECKING:
    from mypy_extensions import i64

_LINE_END: Final = rb"\r\n?|\n"

WHITE_SPACE: Final = b"\0\t\n\f\r "


class File:
    """A PostScript file, which reads `buffer` from `position`. A subclass gives further bytes by `more`."""

    def __init__(self, content: bytes = b"") -> None:
        self.buffer = content
        self.position: i64 = 0
        self.closed = False
        self.writable = False
        self.reusable = False  # it stays open at its end
        self.is_continued = False  # a string may be open at its end
        self.open_string = b""  # the text of that string, for the next file to start with
        self.pending: Final[list[object]] = []  # what a binary token stands for, in reverse order

    def more(self) -> bytes:
        """The bytes after `buffer`, or none at the end."""
        return b""

    def undecoded_jpeg(self) -> bytes | None:
        """If this is a DCTDecode filter that nobody has read, consume it and return the JPEG file."""
        return None

    def write(self, content: bytes) -> None:
        raise PostScriptError("invalidaccess")

    def close(self) -> None:
        self.closed = True
        self.buffer = b""
        self.position = 0

    def extend(self) -> bool:
        """Add to the unread bytes of `buffer`, if there are more."""
        addition = b"" if self.closed else self.more()
        if addition:
            self.buffer = self.buffer[self.position :] + addition
            self.position = 0
        return bool(addition)

    def peek(self, count: int) -> bytes:
        while len(self.buffer) - self.position < count and self.extend():
            pass
        return self.buffer[self.position : self.position + count]

    def read_some(self, most: int) -> bytes:
        """Read at least one byte, unless the file has ended. `unread` can put these bytes back."""
        if self.position >= len(self.buffer):
            self.extend()
        piece = self.buffer[self.position : self.position + most]
        self.position += len(piece)
        return piece

    def unread(self, count: int) -> None:
        self.position -= count

    def read(self, count: int) -> bytes:
        """Read `count` bytes, or fewer at the end of the file."""
        start = self.position
        if 0 <= count < len(self.buffer) - start:
            self.position += count
            return self.buffer[start : self.position]
        pieces = []
        while count > 0 and (piece := self.read_some(count)):
            pieces.append(piece)
            count -= len(piece)
        self.look_ahead()
        return b"".join(pieces)

    def look_ahead(self) -> None:
        """Let a filter that has delivered all its data consume the end-of-data marker in its source."""

    def read_all(self) -> bytes:
        return self.read(1 << 60)

    def read_line(self, most: int) -> tuple[bytes, bool]:
        """Read a line of at most `most` bytes. Return its text, and whether a line end followed it."""
        window = self.peek(min(most + 2, 512))
        match = re.search(_LINE_END, window[:510])
        if match is None or match.end() == 510:
            window = self.peek(most + 2)
            match = re.search(_LINE_END, window)
        length = len(window) if match is None else match.start()
        if length > most:
            self.position += most
            raise PostScriptError("rangecheck")
        self.position += len(window) if match is None else match.end()
        return window[:length], match is not None


@final
class ChunkedFile(File):
    """A file that arrives in pieces, so that a long document is never held whole."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        super().__init__()
        self._chunks = chunks
        self._received = 0

    def more(self) -> bytes:
        chunk = next(self._chunks, b"")
        self._received += len(chunk)
        return chunk

    def offset(self) -> int:
        """The number of bytes that the program has used."""
        return self._received - len(self.buffer) + self.position


@final
class ExecutableFile:
    """A file with the executable attribute, as `cvx` makes it."""

    def __init__(self, file: File) -> None:
        self.file = file
