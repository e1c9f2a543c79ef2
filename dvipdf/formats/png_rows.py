"""Checks, splits and unfilters PNG rows (ISO/IEC 15948, clause 9). PDF's predictors use the same filters."""

from __future__ import annotations

import zlib
from collections.abc import Iterator

from dvipdf.errors import FormatError
from dvipdf.formats.png import Png
from dvipdf.formats.samples import row_bytes, to_bytes
from dvipdf.hints import Final

# Each pass of Adam7: the first column and row, and the steps between them.
_PASSES: Final = (
    (0, 0, 8, 8),
    (4, 0, 8, 8),
    (0, 4, 4, 8),
    (2, 0, 4, 4),
    (0, 2, 2, 4),
    (1, 0, 2, 2),
    (0, 1, 1, 2),
)
LAST_FILTER: Final = 4
_BAND_BYTES: Final = 1 << 20


class RowReader:
    """A reader that inflates rows on demand, so that nothing past the image's stated size is unpacked."""

    def __init__(self, data: bytes, file: str) -> None:
        self._data = data
        self._offset = 0
        self._file = file
        self._inflater = zlib.decompressobj()

    def rows(self, size: int, count: int) -> bytes:
        """The next `count` rows of `size` bytes, each preceded by its filter type."""
        wanted = (size + 1) * count
        rows = self._inflate(wanted)
        if len(rows) < wanted:
            raise FormatError(self._file, None, "the image data ends before its last row")
        if max(rows[:: size + 1]) > LAST_FILTER:
            raise FormatError(self._file, None, "a row of the image has an unknown filter")
        return rows

    def bands(self, size: int, count: int) -> Iterator[bytes]:
        step = max(1, _BAND_BYTES // (size + 1))
        for start in range(0, count, step):
            yield self.rows(size, min(step, count - start))

    def ends_here(self) -> bool:
        """Whether the compressed data ends properly after the rows read so far."""
        try:
            return not self._inflate(1) and self._inflater.eof
        except FormatError:
            return False

    def _inflate(self, wanted: int) -> bytes:
        parts = []
        while wanted and not self._inflater.eof:
            source = self._inflater.unconsumed_tail
            if not source:
                source = self._data[self._offset : self._offset + _BAND_BYTES]
                self._offset += len(source)
            try:
                part = self._inflater.decompress(source, wanted)
            except zlib.error as error:
                raise FormatError(self._file, None, f"the image data is damaged ({error})") from None
            if not part and not source:
                break
            parts.append(part)
            wanted -= len(part)
        return b"".join(parts)


def select_bytes(rows: bytes, size: int, pixel_size: int, first: int, count: int) -> bytes:
    """Filtered rows of only `count` bytes of each pixel, from its byte `first`.

    A filter relates a byte only to the same byte of other pixels, so nothing has to be undone for this.
    """
    if count == pixel_size:
        return rows
    pixels = bytearray(rows)
    del pixels[:: size + 1]
    chosen = take_bytes(pixels, pixel_size, first, count)
    step = size // pixel_size * count
    out = bytearray()
    for index, method in enumerate(rows[:: size + 1]):
        out.append(method)
        out += chosen[index * step : (index + 1) * step]
    return bytes(out)


def take_bytes(pixels: bytes | bytearray, pixel_size: int, first: int, count: int) -> bytearray:
    chosen = bytearray(len(pixels) // pixel_size * count)
    for lane in range(count):
        chosen[lane::count] = pixels[first + lane :: pixel_size]
    return chosen


def unfilter(rows: bytes, size: int, pixel_size: int) -> bytes:
    """The samples of checked rows. Pillow undoes the filters, one byte of the pixel at a time."""
    from PIL import Image

    count = len(rows) // (size + 1)
    samples = bytearray(size * count)
    for lane in range(pixel_size):
        stored = zlib.compress(select_bytes(rows, size, pixel_size, lane, 1), 0)
        samples[lane::pixel_size] = Image.frombytes(
            "L", (size // pixel_size, count), stored, "zip", "L"
        ).tobytes()
    return bytes(samples)


def whole_samples(png: Png, file: str) -> bytes:
    """The pixels in reading order. A sample of fewer than 8 bits gets a byte, and keeps its value."""
    reader = RowReader(png.data, file)
    if not png.interlaced:
        return _pass_samples(reader, png, png.width, png.height)
    pixel_size = row_bytes(1, png.channels * png.bits)
    size = png.width * pixel_size
    samples = bytearray(size * png.height)
    for left, top, across, down in _PASSES:
        width, tops = len(range(left, png.width, across)), range(top, png.height, down)
        if not width or not tops:
            continue
        pixels = _pass_samples(reader, png, width, len(tops))
        for lane in range(pixel_size):
            values = pixels[lane::pixel_size]
            for index, y in enumerate(tops):
                places = slice(y * size + left * pixel_size + lane, (y + 1) * size, across * pixel_size)
                samples[places] = values[index * width : (index + 1) * width]
    return bytes(samples)


def _pass_samples(reader: RowReader, png: Png, width: int, height: int) -> bytes:
    pixel_bits = png.channels * png.bits
    size = row_bytes(width, pixel_bits)
    samples = unfilter(reader.rows(size, height), size, row_bytes(1, pixel_bits))
    return to_bytes(samples, width, png.bits, scaled=False) if png.bits < 8 else samples
