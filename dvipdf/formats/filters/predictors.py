"""The TIFF and PNG predictors that may follow LZW or Flate (ISO 32000-1, 7.4.4.4)."""

from __future__ import annotations

from dvipdf.errors import FormatError
from dvipdf.formats.filters.decoder import Decoder
from dvipdf.formats.png_rows import LAST_FILTER, unfilter
from dvipdf.formats.samples import crop_rows, row_bytes
from dvipdf.hints import Final

MAX_ROW_BYTES: Final = 1 << 22
MAX_COLORS: Final = 64

_TIFF: Final = 2


class PredictorDecoder(Decoder):
    def __init__(self, predictor: int, colors: int, bits: int, columns: int) -> None:
        super().__init__()
        self._row_bytes = row_bytes(columns, colors * bits)
        is_known = (predictor == _TIFF or 10 <= predictor <= 15) and bits in (1, 2, 4, 8, 16)
        if not is_known or not 1 <= colors <= MAX_COLORS or columns < 1 or self._row_bytes > MAX_ROW_BYTES:
            raise FormatError("Predictor", None, "the predictor's parameters are out of range")
        self._is_png = predictor != _TIFF
        self._colors = colors
        self._bits = bits
        self._samples = colors * columns
        self._above = bytes(self._row_bytes)

    def feed(self, piece: bytes) -> bytes:
        text = self._held + piece
        step = self._row_bytes + 1 if self._is_png else self._row_bytes
        whole = len(text) - len(text) % step
        self._held = text[whole:]
        rows = [text[start : start + step] for start in range(0, whole, step)]
        return self._png_rows(rows) if self._is_png and rows else b"".join(map(self._tiff_row, rows))

    def _tiff_row(self, coded: bytes) -> bytes:
        bits, colors = self._bits, self._colors
        digits = f"{int.from_bytes(coded, 'big'):0{8 * len(coded)}b}"
        samples = [int(digits[index * bits : (index + 1) * bits], 2) for index in range(self._samples)]
        for index in range(colors, len(samples)):
            samples[index] = (samples[index] + samples[index - colors]) % (1 << bits)
        digits = "".join([f"{sample:0{bits}b}" for sample in samples]).ljust(len(digits), "0")
        return int(digits, 2).to_bytes(len(coded), "big")

    def _png_rows(self, rows: list[bytes]) -> bytes:
        if (kind := max([row[0] for row in rows])) > LAST_FILTER:
            raise FormatError("Predictor", None, f"a row names the unknown PNG filter {kind}")
        # The row above goes first, unfiltered, and each row is padded to whole pixels.
        pixel_size, size = row_bytes(1, self._colors * self._bits), self._row_bytes
        padding = bytes(-size % pixel_size)
        stride = size + len(padding)
        samples = unfilter(padding.join([b"\0" + self._above, *rows, b""]), stride, pixel_size)
        self._above = samples[-stride:][:size]
        return crop_rows(samples[stride:], stride, size)
