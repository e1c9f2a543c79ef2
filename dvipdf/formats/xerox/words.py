"""A file as big-endian 16-bit words, read with bounds checked."""

import struct

from dvipdf.errors import FormatError


class Words:
    """A file as 16-bit words, in which places are counted.

    The methods' `what` names the thing being read, for the error if the file ends too soon.
    """

    def __init__(self, data: bytes, file: str) -> None:
        self.data = data
        self.file = file

    def __len__(self) -> int:
        return len(self.data) // 2

    def error(self, at: int, problem: str) -> FormatError:
        return FormatError(self.file, min(max(2 * at, 0), len(self.data)), problem)

    def raw(self, at: int, count: int, what: str) -> bytes:
        if at < 0 or count < 0:
            raise self.error(at, f"{what} has an impossible place or size")
        if at + count > len(self):
            raise FormatError(self.file, len(self.data), f"file ends before the end of {what}")
        return self.data[2 * at : 2 * (at + count)]

    def unsigned(self, at: int, count: int, what: str) -> tuple[int, ...]:
        return self.fields(at, f"{count}H", what)

    def signed(self, at: int, count: int, what: str) -> tuple[int, ...]:
        return self.fields(at, f"{count}h", what)

    def fields(self, at: int, layout: str, what: str) -> tuple[int, ...]:
        """Unpack the fields of `layout`, which is in the notation of `struct` and fills whole words."""
        return struct.unpack(">" + layout, self.raw(at, struct.calcsize(">" + layout) // 2, what))

    def bits(self, at: int, count: int, what: str) -> str:
        return binary_digits(self.raw(at, count, what))


def binary_digits(data: bytes) -> str:
    return format(int.from_bytes(data), f"0{8 * len(data)}b") if data else ""


def pack_words(*words: int) -> bytes:
    """The bytes of signed or unsigned words. Raises OverflowError for a value that is neither."""
    return b"".join([word.to_bytes(2, signed=word < 0) for word in words])


def rows_of_columns(bits: str, width: int, height: int, stride: int) -> list[int]:
    """Rows from the top, of a raster stored as columns from the left, each `stride` bits from the bottom."""
    if not width:
        return []
    return [int(bits[row : width * stride : stride], 2) for row in range(height - 1, -1, -1)]
