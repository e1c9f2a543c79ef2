"""CCITT fax coding, Groups 3 and 4. Pillow decodes it only inside TIFF, and cannot tell where it ends."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable

from dvipdf.errors import FormatError
from dvipdf.formats.filters.decoder import Decoder
from dvipdf.formats.filters.fax_codes import RUN_LENGTHS
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

MAX_COLUMNS: Final = 62000

_PASS: Final = 10
_HORIZONTAL: Final = 11
# The codes of two-dimensional coding. The value of a vertical mode is its shift in columns.
_MODES: Final = {
    **{"1": 0, "011": 1, "010": -1, "000011": 2, "000010": -2, "0000011": 3, "0000010": -3},
    **{"0001": _PASS, "001": _HORIZONTAL},
}
_LONGEST_CODE: Final = 13
_END_OF_LINE_ZEROS: Final = 11


class FaxLayout(NamedTuple):
    """The parameters of the CCITTFaxDecode filter (ISO 32000-1, table 11)."""

    k: int  # negative for Group 4, zero for Group 3, positive for Group 3 with two-dimensional rows
    columns: int
    rows: int  # 0 if the number is unknown
    byte_aligned: bool
    end_of_block: bool
    black_is_1: bool


class _OutOfBits(Exception):
    """The input ends inside a row, which is decoded again when more has come."""


class FaxDecoder(Decoder):
    """The CCITTFaxDecode filter (ITU-T T.4 and T.6).

    A row is held as the list of columns where its colour changes. `charge` is called with each row's width,
    so that the caller can enforce a limit.
    """

    def __init__(self, layout: FaxLayout, charge: Callable[[int], None]) -> None:
        super().__init__()
        if not 1 <= layout.columns <= MAX_COLUMNS:
            raise FormatError("CCITTFaxDecode", None, f"Columns must be from 1 to {MAX_COLUMNS}")
        self._layout = layout
        self._charge = charge
        self._bits = ""
        self._at = 0
        self._above: list[int] = []
        self._rows_done = 0

    def feed(self, piece: bytes) -> bytes:
        digits = f"{int.from_bytes(piece, 'big'):0{8 * len(piece)}b}" if piece else ""
        self._bits = self._bits[self._at & ~7 :] + digits
        self._at &= 7
        rows: list[bytes] = []
        while not self.done:
            start = self._at
            try:
                row = self._next_row()
            except _OutOfBits:
                self._at = start
                break
            if row is not None:
                self._charge(self._layout.columns)
                rows.append(self._packed(row))
                self._above = row
                self._rows_done += 1
            if row is None or (self._rows_done == self._layout.rows and not self._layout.end_of_block):
                self.end((len(self._bits) - self._at) // 8)
        return b"".join(rows)

    def _next_row(self) -> list[int] | None:
        """Decode one row, or return None at the end of the data."""
        layout = self._layout
        if layout.byte_aligned and (layout.k < 0 or not self._at_end_of_line()):
            self._at += -self._at % 8
        ends, is_relative = 0, layout.k < 0
        while self._at_end_of_line():
            self._at = self._bits.index("1", self._at) + 1
            ends += 1
            if layout.k > 0:
                is_relative = self._code({"0": 1, "1": 0}) == 1
            if ends == (2 if layout.k < 0 else 6):
                return None
        if layout.k > 0 and not ends:
            is_relative = self._rows_done % layout.k != 0
        return self._relative_row() if is_relative else self._plain_row()

    def _at_end_of_line(self) -> bool:
        one = self._bits.find("1", self._at)
        if one < 0:
            raise _OutOfBits
        return one - self._at >= _END_OF_LINE_ZEROS

    def _code(self, table: dict[str, int]) -> int:
        bits, start = self._bits, self._at
        for end in range(start + 1, min(start + _LONGEST_CODE, len(bits)) + 1):
            value = table.get(bits[start:end])
            if value is not None:
                self._at = end
                return value
        if start + _LONGEST_CODE > len(bits):
            raise _OutOfBits
        raise FormatError("CCITTFaxDecode", None, f"row {self._rows_done + 1} of the fax data is damaged")

    def _run(self, color: int) -> int:
        total = 0
        while True:
            length = self._code(RUN_LENGTHS[color])
            total += length
            if length < 64:
                return total

    def _plain_row(self) -> list[int]:
        """Decode a row in one-dimensional coding."""
        changes: list[int] = []
        column = 0
        while column < self._layout.columns:
            column += self._run(len(changes) % 2)
            changes.append(column)
        return changes

    def _relative_row(self) -> list[int]:
        """Decode a row in two-dimensional coding, which refers to the row above."""
        columns, above = self._layout.columns, self._above
        changes: list[int] = []
        column = -1
        while column < columns:
            color = len(changes) % 2
            index = bisect_right(above, column)
            index += (index + color) % 2
            mode = self._code(_MODES)
            if mode == _PASS:
                column = above[index + 1] if index + 1 < len(above) else columns
            elif mode == _HORIZONTAL:
                changes.append(max(column, 0) + self._run(color))
                column = changes[-1] + self._run(1 - color)
                changes.append(column)
            else:
                column = max((above[index] if index < len(above) else columns) + mode, column, 0)
                changes.append(column)
        return changes

    def _packed(self, changes: list[int]) -> bytes:
        columns = self._layout.columns
        inks = "01" if self._layout.black_is_1 else "10"
        runs, start = [], 0
        for index, change in enumerate([*changes, columns]):
            end = min(change, columns)
            runs.append(inks[index % 2] * (end - start))
            start = end
        return (int("".join(runs), 2) << -columns % 8).to_bytes((columns + 7) // 8, "big")
