"""The scanner, which turns program text into objects (PLRM 3.2).

It goes through the text byte by byte. In compiled code that is several times as fast as a regular expression.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import binascii
import re
from collections.abc import Callable

from dvipdf.errors import FormatError
from dvipdf.hints import TYPE_CHECKING, Final, final
from dvipdf.postscript.binary_tokens import read_binary_token
from dvipdf.postscript.errors import PostScriptError, too_deep
from dvipdf.postscript.files import WHITE_SPACE, File
from dvipdf.postscript.memory import MISSING, Memory
from dvipdf.postscript.objects import (
    MAX_INTEGER,
    MAX_REAL,
    MIN_INTEGER,
    READ_ONLY,
    Array,
    String,
    make_string,
    single,
)

if TYPE_CHECKING:
    from mypy_extensions import i64

_LINE_FEED: Final = 10
_FORM_FEED: Final = 12
_RETURN: Final = 13
_PERCENT: Final = 37
_LEFT_PARENTHESIS: Final = 40
_RIGHT_PARENTHESIS: Final = 41
_MINUS: Final = 45
_POINT: Final = 46
_SLASH: Final = 47
_ZERO: Final = 48
_SEVEN: Final = 55
_NINE: Final = 57
_BACKSLASH: Final = 92
_LEFT_BRACE: Final = 123
_RIGHT_BRACE: Final = 125
_FIRST_BINARY_TOKEN: Final = 128

# The kinds of byte. Those past 159 are letters, and the end of a job, control-D, is passed over.
_REGULAR: Final = 0
_WHITE: Final = 1
_BRACKET: Final = 2
_DELIMITER: Final = 3


def _kind(byte: int) -> int:
    if byte in WHITE_SPACE:
        return _WHITE
    if byte in b"[]":
        return _BRACKET
    return _DELIMITER if byte in b"/{}()<>%\x04" or _FIRST_BINARY_TOKEN <= byte < 160 else _REGULAR


_KINDS: Final = bytes([_kind(byte) for byte in range(256)])
_ESCAPED: Final = bytes.maketrans(b"nrtbf", b"\n\r\t\b\f")
_NUMBER: Final = rb"[-+]?(?:(\d+)|(?:\d+\.\d*|\.\d+|\d+)(?:[eE][-+]?\d+)?)|(\d\d?)#([0-9A-Za-z]+)"
_EXACT_DIGITS: Final = 15  # a float holds any integer of so many, so one division rounds a decimal correctly
_MAX_REMEMBERED_WORDS: Final = 60_000
_COST_OF_A_TOKEN: Final = 160  # bytes of memory
_NO_TOKEN: Final = object()  # the text that was read stands for no object


@final
class Scanner:
    """The scanner of one interpreter. It caches the tokens of the words that it has seen."""

    def __init__(self, memory: Memory) -> None:
        self._memory: Final = memory
        self.on_dvips_comment: Callable[[bytes], None] | None = None  # gets the text from its start on
        self._known: Final[dict[bytes, object]] = {}

    def next_object(self, file: File, bodies: list[list[object]]) -> object:
        """Read the next finished object, or return MISSING at the end of the file.

        `bodies` holds the procedures that are open, innermost last. The file is left just after the object.
        """
        while True:
            token = file.pending.pop() if file.pending else self._scan(file, bodies)
            if token is _NO_TOKEN:
                continue
            if not bodies or token is MISSING:
                return token
            self._memory.budget.charge(_COST_OF_A_TOKEN)
            bodies[-1].append(token)

    def read_token(self, file: File) -> object:
        """Like `next_object`, for a file in which every procedure must be whole."""
        bodies: list[list[object]] = []
        token = self.next_object(file, bodies)
        if bodies:
            raise PostScriptError("syntaxerror", "a { is never closed")
        return token

    def _scan(self, file: File, bodies: list[list[object]]) -> object:
        buffer, kinds = file.buffer, _KINDS
        size: i64 = len(buffer)
        start: i64 = file.position
        while start < size and kinds[buffer[start]] == _WHITE:
            start += 1
        file.position = start
        if start >= size:
            return _NO_TOKEN if file.extend() else MISSING
        first: i64 = buffer[start]
        end: i64 = start + 1
        if first == _SLASH:
            if end < size and buffer[end] == _SLASH:
                end += 1
        elif kinds[first] == _BRACKET:
            file.position = end
            return self._word(buffer[start:end])
        elif kinds[first] != _REGULAR:
            return self._scan_delimited(file, first, bodies)
        while end < size and kinds[buffer[end]] == _REGULAR:
            end += 1
        if end == size and _lengthen(file):
            return _NO_TOKEN
        file.position = end
        if end < size and kinds[buffer[end]] == _WHITE:
            # One white-space character belongs to the word, and CR LF counts as one.
            is_pair = buffer[end] == _RETURN and file.peek(2) == b"\r\n"
            file.position += 2 if is_pair else 1
        if _MINUS <= first <= _NINE and (number := _decimal(buffer, start, end)) is not None:
            return number
        if first == _SLASH and end > start + 1 and buffer[start + 1] == _SLASH:
            return self._memory.immediate_value(buffer[start + 2 : end].decode("latin-1"))
        return self._word(buffer[start:end])

    def _word(self, word: bytes) -> object:
        """The token for a name or a number. It never changes, so it can be shared."""
        token = self._known.get(word)
        if token is not None:
            return token
        if word[0] == _SLASH:
            # Sharing one `str` with the executable name lets dictionaries compare keys by identity.
            token = self._memory.name(word[1:].decode("latin-1")).text
        elif (token := _unusual_number(word)) is None:
            token = self._memory.name(word.decode("latin-1"))
        if len(self._known) > _MAX_REMEMBERED_WORDS:
            self._known.clear()
        self._memory.budget.charge(_COST_OF_A_TOKEN + 2 * len(word))
        self._known[word] = token
        return token

    def _scan_delimited(self, file: File, first: i64, bodies: list[list[object]]) -> object:
        """Read whatever starts with the delimiter `first`."""
        memory = self._memory
        if first == _LEFT_PARENTHESIS:
            content = _scan_string(file)
            return _NO_TOKEN if content is None else self._string(content)
        if first == _LEFT_BRACE:
            file.position += 1
            if len(bodies) > memory.limits.depth:
                raise too_deep(memory.limits.depth, "braces")
            bodies.append([])
            return _NO_TOKEN
        if first == _RIGHT_BRACE:
            file.position += 1
            return self._close(bodies)
        if first >= _FIRST_BINARY_TOKEN:
            file.pending.extend(read_binary_token(file, memory))
            return _NO_TOKEN
        start = file.peek(2)
        if first == _PERCENT:
            if start == b"%D" and self.on_dvips_comment is not None:
                self.on_dvips_comment(file.peek(128))
            _skip_comment(file)
            return _NO_TOKEN
        if start == b"<<" or start == b">>":
            file.position += 2
            return self._word(start)
        if start == b"<~":
            return self._string(_decode_base85(_scan_until(file, 2, b"~>")))
        if start.startswith(b"<"):
            return self._string(_decode_hex(_scan_until(file, 1, b">")))
        file.position += 1
        if start.startswith(b"\x04"):
            return _NO_TOKEN
        raise PostScriptError("syntaxerror", f"a {chr(first)} closes nothing")

    def _string(self, content: bytes) -> String:
        self._memory.budget.charge(len(content))
        return make_string(content)

    def _close(self, bodies: list[list[object]]) -> Array:
        if not bodies:
            raise PostScriptError("syntaxerror", "a } closes nothing")
        procedure = Array(bodies.pop(), self._memory.allocation_epoch, True)
        if self._memory.packing:
            procedure.packed = True
            procedure.access = READ_ONLY
        return procedure


def _lengthen(file: File) -> bool:
    """Buffer more of a token that may go on, and tell whether there is more.

    A long one is doubled, so that it is not scanned over and over.
    """
    held = len(file.buffer) - file.position
    if not file.extend():
        return False
    file.peek(2 * held - 256 if held > 256 else 0)
    return True


def _decimal(buffer: bytes, start: i64, end: i64) -> object:
    """The number in `buffer[start:end]` if it has a usual form, as 12 and -3.45 do, or else None."""
    is_negative = buffer[start] == _MINUS
    digits: i64 = 0
    value: i64 = 0
    divisor: i64 = 0  # until the point is met
    for at in range(start + 1 if is_negative else start, end):
        byte: i64 = buffer[at]
        if _ZERO <= byte <= _NINE and digits < _EXACT_DIGITS:
            digits += 1
            value = 10 * value + byte - _ZERO
            divisor *= 10
        elif byte == _POINT and divisor == 0:
            divisor = 1
        else:
            return None
    if digits == 0:
        return None
    if divisor == 0:
        return None if value > MAX_INTEGER else -value if is_negative else value
    real = float(value) / float(divisor)
    return single(-real if is_negative else real)


def _unusual_number(word: bytes) -> int | float | None:
    """The number that a word stands for, in any of the language's forms, or None if it is a name."""
    may_be_one = (
        len(word) < 256 and word[0] in b"0123456789.-+" and word.translate(None, b"0123456789") != word
    )
    match = re.fullmatch(_NUMBER, word) if may_be_one else None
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
        buffer = file.buffer
        size: i64 = len(buffer)
        for at in range(file.position, size):
            byte: i64 = buffer[at]
            if byte <= _RETURN and (byte == _LINE_FEED or byte >= _FORM_FEED):
                file.position = at + 1
                return
        file.position = size
        if not file.extend():
            return


def _scan_until(file: File, skipped: int, closer: bytes) -> bytes:
    while (end := file.buffer.find(closer, file.position + skipped)) < 0:
        _extend_string(file)
    content = file.buffer[file.position + skipped : end]
    file.position = end + len(closer)
    return content


def _extend_string(file: File) -> None:
    if not _lengthen(file):
        file.position = len(file.buffer)
        raise PostScriptError("syntaxerror", "a string is never closed")


def _scan_string(file: File) -> bytes | None:
    """Read a string in parentheses, or return None if it is left open for the next file to close."""
    while True:
        buffer, is_plain = file.buffer, True
        size: i64 = len(buffer)
        start: i64 = file.position + 1
        end: i64 = start
        depth: i64 = 1
        while end < size:
            byte: i64 = buffer[end]
            if byte == _RIGHT_PARENTHESIS:
                depth -= 1
                if depth == 0:
                    file.position = end + 1
                    return buffer[start:end] if is_plain else _unescaped(buffer, start, end)
            elif byte == _LEFT_PARENTHESIS:
                depth += 1
            elif byte == _BACKSLASH:
                is_plain = False
                end += 1
            elif byte == _RETURN:
                is_plain = False
            end += 1
        if file.is_continued:
            file.open_string = file.read_all()
            return None
        _extend_string(file)


def _unescaped(buffer: bytes, at: i64, end: i64) -> bytes:
    """The string that `buffer[at:end]` spells, with a line feed for each line end that is not escaped."""
    content: list[int] = []
    while at < end:
        is_escaped = buffer[at] == _BACKSLASH
        if is_escaped:
            at += 1
        byte: i64 = buffer[at]
        at += 1
        if byte == _RETURN:
            byte = _LINE_FEED
            if buffer[at] == _LINE_FEED:
                at += 1
        if not is_escaped:
            content.append(byte)
        elif _ZERO <= byte <= _SEVEN:
            byte -= _ZERO
            last = at + 2
            while at < last and _ZERO <= buffer[at] <= _SEVEN:
                byte = 8 * byte + buffer[at] - _ZERO
                at += 1
            content.append(byte & 255)
        elif byte != _LINE_FEED:
            content.append(_ESCAPED[byte])
    return bytes(content)


def _decode_hex(text: bytes) -> bytes:
    digits = text.translate(None, WHITE_SPACE)
    try:
        return binascii.unhexlify(digits + b"0" if len(digits) % 2 else digits)
    except binascii.Error:
        raise PostScriptError("syntaxerror", "a hexadecimal string holds another character") from None


def _decode_base85(text: bytes) -> bytes:
    from dvipdf.formats.filters.ascii import Ascii85Decoder

    try:
        return Ascii85Decoder().feed(text + b"~>")
    except FormatError:
        raise PostScriptError("syntaxerror", "an ASCII85 string is damaged") from None
