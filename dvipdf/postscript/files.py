"""File objects (PLRM 3.8). Input comes from memory or a filter, and output stays in the interpreter."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re
from collections.abc import Iterator
from typing import Final, final

from dvipdf.postscript.errors import PostScriptError

_LINE_END: Final = re.compile(rb"\r\n?|\n")

# A token of plain text: no string, comment or binary token. Bytes past 159 are letters.
PLAIN_TOKEN: Final = re.compile(rb"[^\0\t\n\f\r /\[\]{}]+|//?[^\0\t\n\f\r /\[\]{}]*|[\[\]{}]")
WHITE_SPACE: Final = b"\0\t\n\f\r "


class File:
    """A PostScript file, which reads `buffer` from `position`. A subclass supplies further bytes through
    `more`.

    For speed, the scanner reads many tokens ahead and keeps them in `pending`, in reverse order. Code that
    reads bytes must first call `settle`, which puts back the text of the tokens that have not run yet.
    """

    def __init__(self, content: bytes = b"") -> None:
        self.buffer = content
        self.position = 0
        self.closed = False
        self.writable = False
        self.reusable = False  # it stays open at its end
        self.is_continued = False  # a string may be open at its end
        self.open_string = b""  # the text of that string, for the next file to start with
        self.pending: list[object] = []
        self.batch_start = 0
        self.batch_size = 0
        self.batch_bytes = 4096

    def more(self) -> bytes:
        """The bytes after `buffer`, or none at the end."""
        return b""

    def undecoded_jpeg(self) -> bytes | None:
        """If this is a DCTDecode filter that nobody has read, consume it and return the JPEG file."""
        return None

    def write(self, content: bytes) -> None:
        raise PostScriptError("invalidaccess")

    def close(self) -> None:
        self.settle()
        self.closed = True
        self.buffer = b""
        self.position = 0

    def take_batch(self, tokens: list[object], end: int) -> None:
        """Queue `tokens`, which were scanned from the buffer between `position` and `end`."""
        self.batch_start = self.position
        self.batch_size = len(tokens)
        self.position = end
        self.pending.extend(tokens)

    def settle(self) -> None:
        if not self.batch_size:
            return
        used = self.batch_size - len(self.pending)
        end = self.batch_start
        for match in PLAIN_TOKEN.finditer(self.buffer, end, self.position):
            if not used:
                break
            used -= 1
            end = match.end()
        self.position = end
        self.batch_size = 0
        self.batch_bytes = 64  # more data are likely to follow soon
        self.pending.clear()
        if self.buffer[end - 1] not in b"[]{}":
            self.skip_terminator()

    def skip_terminator(self) -> None:
        """Skip the one white-space character that ends a name or a number. CR LF counts as one."""
        following = self.peek(2)
        if following == b"\r\n":
            self.position += 2
        elif following and following[0] in WHITE_SPACE:
            self.position += 1

    def extend(self) -> bool:
        """Add to the unread bytes of `buffer`, if there are more."""
        addition = b"" if self.closed else self.more()
        if addition:
            self.buffer = self.buffer[self.position :] + addition
            self.position = 0
        return bool(addition)

    def peek(self, count: int) -> bytes:
        self.settle()
        while len(self.buffer) - self.position < count and self.extend():
            pass
        return self.buffer[self.position : self.position + count]

    def read_some(self, most: int) -> bytes:
        """Read at least one byte, unless the file has ended. `unread` can put these bytes back."""
        self.settle()
        if self.position >= len(self.buffer):
            self.extend()
        piece = self.buffer[self.position : self.position + most]
        self.position += len(piece)
        return piece

    def unread(self, count: int) -> None:
        self.position -= count

    def read(self, count: int) -> bytes:
        """Read `count` bytes, or fewer at the end of the file."""
        self.settle()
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
        match = _LINE_END.search(window, 0, 510)
        if match is None or match.end() == 510:
            window = self.peek(most + 2)
            match = _LINE_END.search(window)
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
        self.settle()
        return self._received - len(self.buffer) + self.position


@final
class ExecutableFile:
    """A file with the executable attribute, as `cvx` makes it."""

    def __init__(self, file: File) -> None:
        self.file = file
