"""The TIFF and PNG predictors that may follow LZW or Flate (ISO 32000-1, 7.4.4.4)."""

from __future__ import annotations

from typing import Final

from dvipdf.errors import FormatError
from dvipdf.formats.filters.decoder import Decoder

MAX_ROW_BYTES: Final = 1 << 22

_TIFF: Final = 2


class PredictorDecoder(Decoder):
    def __init__(self, predictor: int, colors: int, bits: int, columns: int) -> None:
        super().__init__()
        self._row_bytes = (colors * bits * columns + 7) // 8
        is_known = (predictor == _TIFF or 10 <= predictor <= 15) and bits in (1, 2, 4, 8, 16)
        if not is_known or min(colors, columns) < 1 or self._row_bytes > MAX_ROW_BYTES:
            raise FormatError("Predictor", None, "the predictor's parameters are out of range")
        self._is_png = predictor != _TIFF
        self._colors = colors
        self._bits = bits
        self._samples = colors * columns
        self._above = bytearray(self._row_bytes)
        self._held = b""

    def feed(self, piece: bytes) -> bytes:
        text = self._held + piece
        step = self._row_bytes + 1 if self._is_png else self._row_bytes
        whole = len(text) - len(text) % step
        self._held = text[whole:]
        rows = [text[start : start + step] for start in range(0, whole, step)]
        return b"".join([self._png_row(row) if self._is_png else self._tiff_row(row) for row in rows])

    def _tiff_row(self, coded: bytes) -> bytes:
        bits, colors = self._bits, self._colors
        digits = f"{int.from_bytes(coded, 'big'):0{8 * len(coded)}b}"
        samples = [int(digits[index * bits : (index + 1) * bits], 2) for index in range(self._samples)]
        for index in range(colors, len(samples)):
            samples[index] = (samples[index] + samples[index - colors]) % (1 << bits)
        digits = "".join([f"{sample:0{bits}b}" for sample in samples]).ljust(len(digits), "0")
        return int(digits, 2).to_bytes(len(coded), "big")

    def _png_row(self, coded: bytes) -> bytes:
        kind, row, above = coded[0], bytearray(coded[1:]), self._above
        if kind > 4:
            raise FormatError("Predictor", None, f"a row names the unknown PNG filter {kind}")
        step = (self._colors * self._bits + 7) // 8
        for index in range(len(row) if kind else 0):
            left, up = row[index - step] if index >= step else 0, above[index]
            if kind == 4:
                guess = _paeth(left, up, above[index - step] if index >= step else 0)
            else:
                guess = left if kind == 1 else up if kind == 2 else (left + up) // 2
            row[index] = (row[index] + guess) & 255
        self._above = row
        return bytes(row)


def _paeth(left: int, up: int, corner: int) -> int:
    from_left, from_up, from_corner = abs(up - corner), abs(left - corner), abs(left + up - 2 * corner)
    if from_left <= from_up and from_left <= from_corner:
        return left
    return up if from_up <= from_corner else corner
