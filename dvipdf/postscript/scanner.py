"""The scanner, which turns program text into tokens (PLRM 3.2), many at a time for speed."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import binascii
import re
from collections.abc import Callable
from typing import Final, final

from dvipdf.errors import FormatError
from dvipdf.formats.filters.ascii import Ascii85Decoder
from dvipdf.postscript.binary_tokens import read_binary_token
from dvipdf.postscript.errors import PostScriptError, too_deep
from dvipdf.postscript.files import PLAIN_TOKEN, WHITE_SPACE, File
from dvipdf.postscript.memory import MISSING, Memory
from dvipdf.postscript.objects import (
    MAX_INTEGER,
    MAX_REAL,
    MIN_INTEGER,
    READ_ONLY,
    Array,
    make_string,
    single,
)

_NOT_PLAIN: Final = re.compile(rb"[()<>%\x04\x80-\x9f]")
_DELIMITER: Final = re.compile(rb"[\0\t\n\f\r \[\]{}()<>%\x04\x80-\x9f]")
_COMMENT_END: Final = re.compile(rb"[\r\n\f]")
_NUMBER: Final = re.compile(rb"[-+]?(?:(\d+)|(?:\d+\.\d*|\.\d+|\d+)(?:[eE][-+]?\d+)?)|(\d\d?)#([0-9A-Za-z]+)")
_STRING_SYNTAX: Final = re.compile(rb"\\.|[()]", re.DOTALL)
_ESCAPE: Final = re.compile(rb"\\(?:[0-7]{1,3}|\r\n|.)|\r\n?", re.DOTALL)
_ESCAPED: Final = {b"n": b"\n", b"r": b"\r", b"t": b"\t", b"b": b"\b", b"f": b"\f"}
_MAX_BATCH_BYTES: Final = 8192
_MAX_SNIPPET_BYTES: Final = 400
_MAX_REMEMBERED_WORDS: Final = 60_000
_MAX_REMEMBERED_SNIPPETS: Final = 20_000


@final
class Syntax:
    """A token that is not an object: a brace, or an immediately evaluated name (//name)."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text


_OPEN: Final = Syntax("{")
_CLOSE: Final = Syntax("}")


@final
class Scanner:
    """The scanner of one interpreter. It caches the tokens of words and short specials that it has seen."""

    def __init__(self, memory: Memory) -> None:
        self._memory = memory
        self.on_dvips_comment: Callable[[bytes], None] | None = None  # gets the text from its start on
        self._known: dict[bytes, object] = {}
        self._snippets: dict[bytes, list[object]] = {}

    def advance(self, file: File, bodies: list[list[object]]) -> bool:
        """Make the last of `file.pending` a finished object, or return false at the end of the file.

        `bodies` holds the procedures that are open, innermost last.
        """
        pending = file.pending
        while pending or self._scan(file):
            token = pending.pop()
            if type(token) is Syntax:
                if token is _OPEN:
                    if len(bodies) > self._memory.limits.depth:
                        raise too_deep(self._memory.limits.depth, "braces")
                    bodies.append([])
                    continue
                token = self._close(bodies) if token is _CLOSE else self._value_of(token.text)
            if not bodies:
                pending.append(token)
                return True
            body = bodies[-1]
            body.append(token)
            while pending and type(pending[-1]) is not Syntax:
                body.append(pending.pop())
        return False

    def read_token(self, file: File) -> object:
        """Read the next object, or return MISSING. The file is left just after the object."""
        file.settle()
        file.batch_bytes = 16
        bodies: list[list[object]] = []
        if not self.advance(file, bodies):
            if bodies:
                raise PostScriptError("syntaxerror", "a { is never closed")
            return MISSING
        token = file.pending.pop()
        file.settle()
        return token

    def _close(self, bodies: list[list[object]]) -> Array:
        if not bodies:
            raise PostScriptError("syntaxerror", "a } closes nothing")
        procedure = Array(bodies.pop(), self._memory.allocation_epoch, True)
        if self._memory.packing:
            procedure.packed = True
            procedure.access = READ_ONLY
        return procedure

    def _value_of(self, text: str) -> object:
        value = self._memory.lookup(text)
        if value is MISSING:
            raise PostScriptError("undefined", f"//{text}")
        return value

    def _scan(self, file: File) -> bool:
        """Fill `file.pending`, with a batch of plain tokens or with one of another kind."""
        file.batch_size = 0
        while not file.pending:
            if file.position >= len(file.buffer) and not file.extend():
                return False
            buffer, start = file.buffer, file.position
            limit = start + file.batch_bytes
            stop = _NOT_PLAIN.search(buffer, start, limit) or _DELIMITER.search(buffer, limit)
            end = len(buffer) if stop is None else stop.start()
            if stop is None and type(file) is not File:
                # The last word may go on in bytes that are not read yet.
                gap = max(buffer.rfind(b" ", start), buffer.rfind(b"\n", start))
                if gap > start:
                    end = gap
                elif file.extend():
                    continue
            if end > start:
                self._scan_plain(file, end)
            elif buffer[start] in b"\0\t\n\f\r \x04":
                file.position += 1
            else:
                self._scan_other(file)
        return True

    def open_code(self, code: bytes) -> File:
        """Open a special's code as a file.

        Short, plain code is scanned at once, and its tokens are cached.
        """
        file = File(code)
        tokens = self._snippets.get(code)
        if tokens is None:
            if len(code) > _MAX_SNIPPET_BYTES or _NOT_PLAIN.search(code):
                return file
            if len(self._snippets) > _MAX_REMEMBERED_SNIPPETS:
                self._snippets.clear()
            tokens = self._snippets[code] = self._tokens(PLAIN_TOKEN.findall(code))
        file.take_batch(tokens, len(code))
        return file

    def _scan_plain(self, file: File, end: int) -> None:
        self._memory.budget.charge(32 * (end - file.position))
        file.batch_bytes = min(2 * file.batch_bytes, _MAX_BATCH_BYTES)
        file.take_batch(self._tokens(PLAIN_TOKEN.findall(file.buffer, file.position, end)), end)

    def _tokens(self, words: list[bytes]) -> list[object]:
        """The tokens for `words`, in reverse order. Plain tokens never change, so they can be shared."""
        known = self._known
        if len(known) > _MAX_REMEMBERED_WORDS:
            known.clear()
        words.reverse()
        return [known[word] if word in known else self._learn(word) for word in words]

    def _learn(self, word: bytes) -> object:
        token: object = parse_number(word) if word[0] in b"0123456789.-+" else None
        if token is None:
            text = word.decode("latin-1")
            if text[0] == "/":
                # Sharing one `str` with the executable name lets dictionaries compare keys by identity.
                token = Syntax(text[2:]) if text.startswith("//") else self._memory.name(text[1:]).text
            elif text == "{" or text == "}":
                token = _OPEN if text == "{" else _CLOSE
            else:
                token = self._memory.name(text)
        self._known[word] = token
        return token

    def _scan_other(self, file: File) -> None:
        start = file.peek(2)
        if start[:1] == b"%":
            if start == b"%D" and self.on_dvips_comment is not None:
                self.on_dvips_comment(file.peek(128))
            _skip_comment(file)
        elif start[:1] == b"(":
            content = _scan_string(file)
            if content is not None:
                file.pending.append(make_string(content))
        elif start == b"<<" or start == b">>":
            file.position += 2
            file.pending.append(self._memory.name(start.decode()))
        elif start == b"<~":
            file.pending.append(make_string(_decode_base85(_scan_until(file, 2, b"~>"))))
        elif start[:1] == b"<":
            file.pending.append(make_string(_decode_hex(_scan_until(file, 1, b">"))))
        elif start[0] >= 128:
            file.pending.extend(read_binary_token(file, self._memory))
        else:
            file.position += 1
            raise PostScriptError("syntaxerror", f"a {chr(start[0])} closes nothing")


def parse_number(word: bytes) -> int | float | None:
    if len(word) < 30 and word.removeprefix(b"-").replace(b".", b"", 1).isdigit() and b"." in word:
        return single(float(word))
    match = _NUMBER.fullmatch(word) if len(word) < 256 else None
    if match is None:
        return None
    if match.lastindex == 3:
        radix = int(match[2])
        digits = [int(chr(digit), 36) for digit in match[3]]
        if not 2 <= radix <= 36 or max(digits) >= radix:
            return None
        unsigned = 0
        for digit in digits:
            unsigned = unsigned * radix + digit
        if unsigned >> 32:
            return None
        return unsigned - (1 << 32) if unsigned > MAX_INTEGER else unsigned
    if match.lastindex == 1:
        integer = int(word)
        if MIN_INTEGER <= integer <= MAX_INTEGER:
            return integer
    real = float(word)
    return single(real) if -MAX_REAL <= real <= MAX_REAL else None


def _skip_comment(file: File) -> None:
    while True:
        end = _COMMENT_END.search(file.buffer, file.position)
        file.position = len(file.buffer) if end is None else end.end()
        if end is not None or not file.extend():
            return


def _scan_until(file: File, skipped: int, closer: bytes) -> bytes:
    while (end := file.buffer.find(closer, file.position + skipped)) < 0:
        _extend_string(file)
    content = file.buffer[file.position + skipped : end]
    file.position = end + len(closer)
    return content


def _extend_string(file: File) -> None:
    """Double what is buffered, so that a long string is not searched over and over."""
    held = len(file.buffer) - file.position
    if len(file.peek(2 * held)) == held:
        file.position = len(file.buffer)
        raise PostScriptError("syntaxerror", "a string is never closed")


def _scan_string(file: File) -> bytes | None:
    while True:
        depth = 0
        for match in _STRING_SYNTAX.finditer(file.buffer, file.position):
            mark = match[0]
            depth += 1 if mark == b"(" else -1 if mark == b")" else 0
            if depth == 0:
                content = file.buffer[file.position + 1 : match.start()]
                file.position = match.end()
                return _ESCAPE.sub(_unescape, content)
        if file.is_continued:
            file.open_string = file.read_all()
            return None
        _extend_string(file)


def _unescape(match: re.Match[bytes]) -> bytes:
    text = match[0]
    if text[:1] == b"\r":
        return b"\n"
    if text[1] in b"\r\n":
        return b""
    if text[1] in b"01234567":
        return bytes([int(text[1:], 8) & 255])
    return _ESCAPED.get(text[1:], text[1:])


def _decode_hex(text: bytes) -> bytes:
    digits = text.translate(None, WHITE_SPACE)
    try:
        return binascii.unhexlify(digits + b"0" if len(digits) % 2 else digits)
    except binascii.Error:
        raise PostScriptError("syntaxerror", "a hexadecimal string holds another character") from None


def _decode_base85(text: bytes) -> bytes:
    try:
        return Ascii85Decoder().feed(text + b"~>")
    except FormatError:
        raise PostScriptError("syntaxerror", "an ASCII85 string is damaged") from None
