"""A set of glyph codes, against which compiled code checks a word in less time than hashing it takes."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.hints import TYPE_CHECKING, Final, final

if TYPE_CHECKING:
    from mypy_extensions import i64

_NO_CODES: Final = bytes(256)


@final
class CodeSet:
    """Codes of one or two bytes."""

    def __init__(self, code_bytes: int) -> None:
        self._is_wide = code_bytes == 2
        # A row has a flag for each low byte. It is bytes, which compiled code reads much faster than a list.
        self._rows = [_NO_CODES] * (256 if self._is_wide else 1)
        self._first_row = _NO_CODES

    def add(self, code: int) -> None:
        row, low = self._rows[code >> 8], code & 255
        if not row[low]:
            self._rows[code >> 8] = row[:low] + b"\1" + row[low + 1 :]
            self._first_row = self._rows[0]

    def spells(self, word: bytes) -> bool:
        """Whether it has every code of the word."""
        size: i64 = len(word)
        at: i64 = 0
        if self._is_wide:
            while at < size:
                high: i64 = word[at]
                low: i64 = word[at + 1]
                if not self._rows[high][low]:
                    return False
                at += 2
            return True
        row = self._first_row
        while at < size:
            code: i64 = word[at]
            if not row[code]:
                return False
            at += 1
        return True
