"""TeX font metrics, read quickly: what a driver needs and no more."""

import struct
from typing import Final, NamedTuple

from dvipdf.errors import FormatError

UNITY: Final = 1 << 20
_JFM_IDS: Final = (9, 11)


class Metrics(NamedTuple):
    """Dimensions are fix_words: multiples of 2**-20 of the design size. Tables have 256 entries."""

    checksum: int
    design_size: int
    coding_scheme: str
    widths: list[int]
    heights: list[int]
    depths: list[int]
    exists: bytes
    params: tuple[int, ...]


def scale_fix_word(fix_word: int, size: int) -> int:
    """Return a TFM dimension in DVI units, for a font loaded at `size`."""
    # From 128pt up TeX drops the size's low bits, and the DVI file's moves assume TeX's widths.
    dropped = max(size.bit_length() - 23, 0)
    return (fix_word * (size >> dropped << dropped)) >> 20


def refuse_other_metrics(data: bytes, file: str) -> None:
    """Name the relatives of TFM, which begin with a number too small to be a TFM file's length."""
    if len(data) < 24:
        raise FormatError(file, len(data), "file ends inside the 24 bytes that begin a TFM file")
    first, second = struct.unpack_from(">2H", data)
    if first == 0 and second in (0, 1) and any(data[4:8]):
        raise FormatError(file, 0, f"this is an Omega font metric file (OFM level {second}), not a TFM file")
    if first in _JFM_IDS:
        raise FormatError(file, 0, "this is a Japanese font metric file (JFM) for pTeX, not a TFM file")


def decode_metrics(data: bytes, file: str) -> Metrics:
    """Tables that a driver has no use for are not checked."""
    refuse_other_metrics(data, file)
    lengths = struct.unpack_from(">12H", data)
    _, header_words, first, last, width_count, height_count, depth_count = lengths[:7]
    if header_words < 2:
        raise FormatError(file, 2, f"a TFM header has at least 2 words, found {header_words}")
    if last > 255 or first > last + 1:
        raise FormatError(file, 4, f"expected character codes within 0 to 255, found {first} to {last}")
    info_start = 24 + 4 * header_words
    widths_start = info_start + 4 * (last - first + 1)
    needed = widths_start + 4 * (width_count + height_count + depth_count)
    if len(data) < needed:
        raise FormatError(file, len(data), f"file ends inside the TFM tables, which need {needed} bytes")

    sizes = struct.unpack_from(f">{width_count + height_count + depth_count}i", data, widths_start)
    padding = (0,) * 16
    height_table = sizes[width_count : width_count + height_count] + padding
    depth_table = sizes[width_count + height_count :] + padding
    widths, heights, depths = [0] * 256, [0] * 256, [0] * 256
    exists = bytearray(256)
    for code, at in enumerate(range(info_start, widths_start, 4), first):
        index = data[at]
        if not index:
            continue
        if index >= width_count:
            raise FormatError(file, at, f"character {code} has width number {index} of {width_count}")
        exists[code] = 1
        widths[code] = sizes[index]
        heights[code] = height_table[data[at + 1] >> 4]
        depths[code] = depth_table[data[at + 1] & 15]

    checksum, design_size = struct.unpack_from(">Ii", data, 24)
    scheme = data[33 : 33 + min(data[32], 39)].decode("latin-1") if header_words >= 12 else ""
    params_start = widths_start + 4 * sum(lengths[4:11])
    param_count = min(lengths[11], (len(data) - params_start) // 4)
    params = struct.unpack_from(f">{param_count}i", data, params_start) if param_count > 0 else ()
    return Metrics(checksum, design_size, scheme, widths, heights, depths, bytes(exists), params)
