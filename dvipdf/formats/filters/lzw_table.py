"""The table of strings that LZW data build as they are decoded (ISO 32000-1, 7.4.4.2)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.errors import FormatError
from dvipdf.hints import TYPE_CHECKING, Final, final

if TYPE_CHECKING:
    from mypy_extensions import i64

CLEAR: Final = 256
END: Final = 257
FIRST_FREE: Final = 258
TABLE_SIZE: Final = 4096


@final
class LzwTable:
    """The state of one decoding. At the end of the data, `unused` counts the bytes that are left over."""

    def __init__(self, changes_early: bool) -> None:
        self.unused: int | None = None
        self._early: i64 = 1 if changes_early else 0
        self._strings = [bytes([code]) for code in range(256)] + [b"", b""]
        self._previous = b""
        self._bits: i64 = 0
        self._bit_count: i64 = 0
        self._width: i64 = 9

    def decode(self, piece: bytes) -> bytes:
        strings, previous = self._strings, self._previous
        bits, bit_count, width = self._bits, self._bit_count, self._width
        parts: list[bytes] = []
        for position in range(len(piece)):
            bits = bits << 8 | piece[position]
            bit_count += 8
            if bit_count < width:
                continue
            bit_count -= width
            code = bits >> bit_count
            bits -= code << bit_count
            if code == END:
                self.unused = len(piece) - position - 1
                break
            if code == CLEAR:
                del strings[FIRST_FREE:]
                previous, width = b"", 9
                continue
            size: i64 = len(strings)
            if code > size or (code == size and not previous):
                raise FormatError("LZWDecode", None, f"LZW data use the undefined code {code}")
            entry = strings[code] if code < size else previous + strings[previous[0]]
            if previous and size < TABLE_SIZE:
                strings.append(previous + strings[entry[0]])
                if (size + 1 + self._early) >> width and width < 12:
                    width += 1
            parts.append(entry)
            previous = entry
        self._previous, self._bits, self._bit_count, self._width = previous, bits, bit_count, width
        return b"".join(parts)
