"""Reads PDF objects (ISO 32000-1, section 7.3) as TeX macros write them, with `@names` for references."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re
from collections.abc import Callable

from dvipdf.errors import FormatError
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.notices import excerpt

if TYPE_CHECKING:
    from mypy_extensions import i64

MAX_NESTING: Final = 100
MAX_NUMBER: Final = 1e18

_EXACT_DIGITS: Final = 15  # a float holds any whole number of this length

END: Final = -1
_PERCENT: Final = 37
_OPEN_STRING: Final = 40
_CLOSE_STRING: Final = 41
_PLUS: Final = 43
_MINUS: Final = 45
_POINT: Final = 46
_SLASH: Final = 47
_LESS: Final = 60
_AT: Final = 64
_OPEN_ARRAY: Final = 91
_BACKSLASH: Final = 92
_CLOSE_ARRAY: Final = 93

_REGULAR: Final = bytes([byte not in b"\0\t\n\f\r ()<>[]{}/%" for byte in range(256)])
_ESCAPES: Final = {110: 10, 114: 13, 116: 9, 98: 8, 102: 12}
_CONSTANTS: Final[dict[str, Value]] = {"true": True, "false": False, "null": None}


def starts_number(byte: int) -> bool:
    return 48 <= byte <= 57 or byte in (_POINT, _MINUS, _PLUS)


def is_regular(byte: int) -> bool:
    return byte != END and _REGULAR[byte] == 1


def decimal(word: bytes) -> float:
    """The same as `float(word)`, but several times quicker, when compiled, for a number such as -12.345."""
    size: i64 = len(word)
    is_negative = size > 0 and word[0] == _MINUS
    digits: i64 = 0
    count: i64 = 0
    divisor = 0.0  # until the point
    first: i64 = 1 if is_negative else 0
    for index in range(first, size):
        byte: i64 = word[index]
        if byte == _POINT and divisor == 0.0:
            divisor = 1.0
        elif 48 <= byte <= 57 and count < _EXACT_DIGITS:
            digits = digits * 10 + byte - 48
            divisor *= 10.0
            count += 1
        else:
            return float(word)
    if count == 0:
        return float(word)
    # Both numbers are exact, so the quotient is rounded correctly.
    value = float(digits) / divisor if divisor != 0.0 else float(digits)
    return -value if is_negative else value


class Reader:
    """A parser with a position in `data`. Its methods skip blanks and comments before they read.

    `reference` gives the value that `@name` stands for.
    """

    def __init__(self, data: bytes, file: str, reference: Callable[[str], Value] | None = None) -> None:
        self.data = data
        self.file = file
        self.position = 0
        self.double_bytes = False  # in a string, a byte above 127 takes the next one with it, as in Shift JIS
        self._reference = reference

    def expected(self, what: str) -> FormatError:
        found = excerpt(self.data[self.position : self.position + 21], 20)
        problem = f"expected {what}, found " + (f"'{found}'" if found else "the end")
        return FormatError(self.file, self.position, problem)

    def peek(self) -> int:
        """Skip blanks and comments, and return the next byte or END."""
        data, position, size = self.data, self.position, len(self.data)
        in_comment = False
        while position < size:
            byte = data[position]
            if in_comment:
                in_comment = byte != 10 and byte != 13
            elif byte == _PERCENT:
                in_comment = True
            elif byte > 32:
                self.position = position
                return byte
            position += 1
        self.position = size
        return END

    def at(self, text: bytes) -> bool:
        first = self.peek()
        if first == END or (len(text) > 0 and first != text[0]):
            return False
        return len(text) == 1 or self.data[self.position : self.position + len(text)] == text

    def take(self, text: bytes) -> bool:
        """Consume `text` if it comes next, and return whether it did."""
        if not self.at(text):
            return False
        self.position += len(text)
        return True

    def rest(self) -> bytes:
        start, self.position = self.position, len(self.data)
        return self.data[start:].strip()

    def word(self) -> str:
        """The letters that come next, perhaps none."""
        self.peek()
        data, start, size = self.data, self.position, len(self.data)
        end = start
        while end < size and (97 <= data[end] | 32 <= 122 or data[end] == 95):
            end += 1
        self.position = end
        return data[start:end].decode("latin-1")

    def token(self) -> str:
        """Read from the current position up to the next blank or delimiter."""
        data, start, size = self.data, self.position, len(self.data)
        end = start
        while end < size and _REGULAR[data[end]] == 1:
            end += 1
        self.position = end
        return data[start:end].decode("latin-1")

    def label(self) -> str:
        """The name in `@name`."""
        name = self.token() if self.take(b"@") else ""
        if not name:
            raise self.expected("the @name of an object")
        return name

    def real(self) -> float:
        number = self.number()
        return float(number) if isinstance(number, int) else number

    def number(self) -> int | float:
        """Read a number. Like viewers, we take `--1`, which macros write by accident, to mean -1."""
        self.peek()
        data, position, size = self.data, self.position, len(self.data)
        negative = False
        while position < size and (data[position] == _MINUS or data[position] == _PLUS):
            negative = negative or data[position] == _MINUS
            position += 1
        start, has_point = position, False
        while position < size:
            byte = data[position]
            if byte == _POINT and not has_point:
                has_point = True
            elif byte < 48 or byte > 57:
                break
            position += 1
        if position - start == int(has_point):
            raise self.expected("a number")
        magnitude = decimal(data[start:position])
        if magnitude > MAX_NUMBER:
            raise self.expected(f"a number below {MAX_NUMBER:g}")
        self.position = position
        if has_point:
            return -magnitude if negative else magnitude
        return -int(magnitude) if negative else int(magnitude)

    def name(self) -> str:
        if self.peek() != _SLASH:
            raise self.expected("a /name")
        self.position += 1
        name = self.token()
        return re.sub("#([0-9A-Fa-f]{2})", _unescaped, name) if "#" in name else name

    def string(self) -> bytes:
        first = self.peek()
        if first == _OPEN_STRING:
            return self._literal_string()
        if first != _LESS or self.at(b"<<"):
            raise self.expected("a (string)")
        end = self.data.find(b">", self.position)
        digits = b"".join(self.data[self.position + 1 : end].split()).decode("latin-1")
        if end < 0 or digits.strip("0123456789ABCDEFabcdef"):
            raise self.expected("hexadecimal digits and >")
        self.position = end + 1
        return bytes.fromhex(digits + "0" * (len(digits) % 2))

    def _literal_string(self) -> bytes:
        data, position, size = self.data, self.position + 1, len(self.data)
        codes: list[int] = []
        depth = 1
        while position < size:
            byte = data[position]
            position += 1
            if byte == _BACKSLASH and position < size:
                position = self._escape(position, codes)
                continue
            if byte == _OPEN_STRING:
                depth += 1
            elif byte == _CLOSE_STRING:
                depth -= 1
                if depth == 0:
                    self.position = position
                    return bytes(codes)
            elif byte > 127 and self.double_bytes and position < size and data[position] >= 64:
                codes.append(byte)
                byte = data[position]
                position += 1
            codes.append(byte)
        raise FormatError(self.file, self.position, "a string lacks its closing parenthesis")

    def _escape(self, position: int, codes: list[int]) -> int:
        """Add what the escape at `position` stands for, and return the place after it."""
        data = self.data
        byte = data[position]
        if 48 <= byte <= 55:
            code, end = 0, min(position + 3, len(data))
            while position < end and 48 <= data[position] <= 55:
                code = code * 8 + data[position] - 48
                position += 1
            codes.append(code & 255)
            return position
        if data[position : position + 2] == b"\r\n":
            return position + 2
        if byte != 10 and byte != 13:
            codes.append(_ESCAPES.get(byte, byte))
        return position + 1

    def dictionary(self, depth: int = 0) -> Dictionary:
        if not self.take(b"<<"):
            raise self.expected("a << dictionary >>")
        entries: Dictionary = {}
        while self.peek() == _SLASH:
            key = self.name()
            # An empty macro may leave the last key without a value.
            if self.peek() != 62:
                entries[key] = self.value(depth + 1)
        if not self.take(b">>"):
            raise self.expected("a /key or >>")
        return entries

    def value(self, depth: int = 0) -> Value:
        if depth > MAX_NESTING:
            raise FormatError(self.file, self.position, f"objects nest more than {MAX_NESTING} deep")
        first = self.peek()
        if first == _SLASH:
            return self.name()
        if starts_number(first):
            return self.number()
        if first == _OPEN_ARRAY:
            self.position += 1
            items: list[Value] = []
            while self.peek() != _CLOSE_ARRAY:
                items.append(self.value(depth + 1))
            self.position += 1
            return items
        if first == _LESS and self.at(b"<<"):
            entries = self.dictionary(depth)
            return self._stream(entries) if self.take(b"stream") else entries
        if first in (_OPEN_STRING, _LESS):
            return self.string()
        if first == _AT and self._reference is not None:
            return self._reference(self.label())
        start = self.position
        word = self.word()
        if word not in _CONSTANTS:
            self.position = start
            raise self.expected("a PDF object")
        return _CONSTANTS[word]

    def _stream(self, entries: Dictionary) -> Stream:
        data = self.data
        start = self.position + (2 if data[self.position : self.position + 2] == b"\r\n" else 1)
        length = entries.pop("Length", None)
        # TeX turns line ends into spaces, so a stated length is believed only where it fits.
        if isinstance(length, int) and 0 <= length <= len(data):
            self.position = start + length
            if self.take(b"endstream"):
                return Stream(entries, data[start : start + length])
        end = data.find(b"endstream", start)
        if end < 0:
            raise FormatError(self.file, start, "a stream lacks its endstream")
        self.position = end + len(b"endstream")
        return Stream(entries, data[start:end])


def _unescaped(found: re.Match[str]) -> str:
    return chr(int(found[1], 16))
