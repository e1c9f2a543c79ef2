"""A PostScript file as a document: where its program lies, and what its comments say of it.

The comments are those of the Document Structuring Conventions (Adobe Technical Note 5001). Only the two ends
of the file are held in memory.
"""

from __future__ import annotations

import io
import re
from collections.abc import Iterator

from dvipdf.formats import eps
from dvipdf.formats.text import decode_text, unwrapped_utf16
from dvipdf.hints import BinaryIO, Final

EPS_SUFFIXES: Final = (".eps", ".epsf", ".epsi", ".mps")

_END_BYTES: Final = 1 << 16
_CHUNK: Final = 1 << 18
_PASSAGE: Final = 2048  # on each side of a word
_HEADER_END: Final = re.compile(rb"%%(?:EndComments|Begin|Page:)|[\r\n][^%\s]")


class PostScriptProgram:
    """The program in a file, without its wrapping. `head` and `tail` are its first and last bytes."""

    def __init__(self, stream: BinaryIO, name: str, is_cut: bool = False) -> None:
        """`is_cut` says that the file's packing ended early."""
        self.is_cut = is_cut
        self.page_count: int | None = None  # known when the program has once run to its end
        self._stream = stream
        self._span = range(stream.seek(0, 2))
        self._first_line = 1
        head = self._read(self._span[:_END_BYTES])
        is_dos = head.startswith(eps.DOS_EPS_SIGNATURE)
        if is_dos:
            self._span = eps.dos_section(head, self._read(self._span[-_END_BYTES:]), len(self._span), name)
        elif unwrapped_utf16(head[:4]) != head[:4]:
            self._stream = io.BytesIO(unwrapped_utf16(self._read(self._span)))
            self._span = range(self._stream.seek(0, 2))
        head = self._read(self._span[:_END_BYTES])
        self.head = eps.without_leading_bytes(head)
        wrapping = len(head) - len(self.head)
        self._first_line += head.count(b"\n", 0, wrapping)
        self._span = self._span[wrapping:]
        tail = self._read(self._span[-_END_BYTES:])
        kept = eps.without_trailing_bytes(tail)
        self.tail = tail if b"showpage" in tail[len(kept) :] else kept  # a spooler may have joined two jobs
        self._span = self._span[: len(self._span) - len(tail) + len(self.tail)]
        end = _HEADER_END.search(self.head)
        self._header = self.head if end is None else self.head[: end.start()]
        self.is_eps = (
            is_dos
            or re.match(rb"\s*%!PS-Adobe\S*[ \t]+EPS", self.head) is not None
            or name.lower().removesuffix(".gz").endswith(EPS_SUFFIXES)
        )

    def chunks(self) -> Iterator[bytes]:
        """The whole program, piece by piece."""
        for start in range(0, len(self._span), _CHUNK):
            yield self._read(self._span[start : start + _CHUNK])

    def passages(self, words: list[bytes]) -> Iterator[bytes]:
        """The text around each of the words, at its first place in each piece of the program."""
        for start in range(0, len(self._span), _CHUNK):
            text = self._read(self._span[max(start - _PASSAGE, 0) : start + _CHUNK + _PASSAGE])
            for word in words:
                if (at := text.find(word)) >= 0:
                    yield text[max(at - _PASSAGE, 0) : at + _PASSAGE]

    def line_at(self, offset: int) -> int:
        """The number of the line that holds the last token before `offset`. Lines end in CR, LF or both."""
        before = self._read(self._span[max(offset - _PASSAGE, 0) : offset])
        span, line = self._span[: offset - len(before) + len(before.rstrip())], self._first_line
        for start in range(0, len(span), _CHUNK):
            text = self._read(span[start : start + _CHUNK + 1])
            line += text.count(b"\n", 0, _CHUNK) + text.count(b"\r", 0, _CHUNK) - text.count(b"\r\n")
        return line

    def comment(self, key: str) -> str:
        """The text of a header comment such as Title, or "" if there is none."""
        values = _values(self._header, key)[:1]
        if values and values[0].startswith(b"(atend)"):
            values = _values(self.tail, key)[-1:]
        value = values[0].strip() if values else b""
        if value.startswith(b"(") and value.endswith(b")"):
            value = re.sub(rb"\\([0-3][0-7][0-7]|[\\()])", _unescaped, value[1:-1])
        return "" if value == b"atend" else value.decode() if value.isascii() else decode_text(value)

    def bounding_box(self, keys: tuple[bytes, ...]) -> tuple[float, float, float, float] | None:
        """The box of the first of these comments that gives one."""
        return eps.bounding_box(self.head + b"\n" + self.tail, keys)

    def promised_pages(self) -> int | None:
        """The number of pages that the comments announce, if the file lacks the trailer that would end it."""
        has_trailer = re.search(rb"%%(?:EOF|Trailer)", re.split(rb"%%Page:|%%EndDocument", self.tail)[-1])
        count = re.search(rb"[\r\n]%%Pages:[ \t]*(\d{1,9}|\(atend\))", self._header)
        if has_trailer or count is None:
            return None
        return int(count[1]) if count[1].isdigit() else 0

    def _read(self, span: range) -> bytes:
        self._stream.seek(span.start)
        return self._stream.read(len(span))


def _values(text: bytes, key: str) -> list[bytes]:
    """What follows the colon in each comment with this key."""
    start = f"%%{key}:".encode()
    return [line[len(start) :].lstrip(b" \t") for line in text.splitlines()[1:] if line.startswith(start)]


def _unescaped(escape: re.Match[bytes]) -> bytes:
    return bytes([int(escape[1], 8)]) if escape[1].isdigit() else escape[1]
