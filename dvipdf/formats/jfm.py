"""Japanese font metric (JFM) files, which pTeX and upTeX use in place of TFM files and also name .tfm.

A JFM file gives dimensions to character types, and lists the codes whose type is not 0. The pTeX manual
"JFM file format" (jfm.pdf in TeX Live) defines it in section 1.
"""

import struct

from dvipdf.errors import FormatError
from dvipdf.formats.glyphs import Dimensions
from dvipdf.formats.tfm import Metrics, read_header
from dvipdf.hints import Final

_VERTICAL_ID: Final = 9
_HORIZONTAL_ID: Final = 11
_LENGTHS_SIZE: Final = 28
CODE_LIMIT: Final = 0x4400000  # upTeX's codes for variation sequences end here


def decode_jfm(data: bytes, file: str) -> Metrics:
    """The metrics in a JFM file. The glue and kerns, which only TeX uses, are not checked."""
    if len(data) < _LENGTHS_SIZE:
        raise FormatError(
            file, len(data), f"file ends inside the {_LENGTHS_SIZE} bytes that begin a JFM file"
        )
    identifier, code_count, words, header_words, first, last, *counts = struct.unpack_from(">14H", data)
    if identifier not in (_HORIZONTAL_ID, _VERTICAL_ID):
        raise FormatError(file, 0, f"a JFM file begins with 9 or 11, found {identifier}")
    if header_words < 2:
        raise FormatError(file, 6, f"a JFM header has at least 2 words, found {header_words}")
    if first != 0 or last > 255:
        raise FormatError(file, 8, f"expected character types from 0 to at most 255, found {first} to {last}")
    codes_start = _LENGTHS_SIZE + 4 * header_words
    info_start = codes_start + 4 * code_count
    widths_start = info_start + 4 * (last + 1)
    end = widths_start + 4 * sum(counts)
    if end != 4 * words:
        raise FormatError(file, 4, f"the JFM tables take {end // 4} words, but the file states {words}")
    if len(data) < end:
        raise FormatError(file, len(data), f"file ends inside the JFM tables, which need {end} bytes")

    boxes = _boxes_of_types(data, info_start, widths_start, counts, file)
    characters = {}
    for at in range(codes_start + 4, info_start, 4):
        # The code 0xABcdef is stored as cd ef AB (section 1.6.1).
        code, kind = data[at + 2] << 16 | data[at] << 8 | data[at + 1], data[at + 3]
        if kind > last:
            raise FormatError(file, at, f"character {code} has the type {kind}, but the last type is {last}")
        characters[code] = boxes[kind]

    checksum, design_size, scheme = read_header(data, _LENGTHS_SIZE, header_words)
    params = struct.unpack_from(f">{counts[-1]}i", data, end - 4 * counts[-1])
    metrics = Metrics(characters, checksum, design_size, scheme, params, CODE_LIMIT, boxes[0])
    metrics.format, metrics.is_vertical = "JFM", identifier == _VERTICAL_ID
    return metrics


def _boxes_of_types(data: bytes, start: int, end: int, counts: list[int], file: str) -> list[Dimensions]:
    """Read the char_info table, which lies from `start` to `end` and is followed by the dimensions."""
    width_count, height_count, depth_count = counts[:3]
    sizes = struct.unpack_from(f">{width_count + height_count + depth_count}i", data, end)
    boxes = []
    for kind, at in enumerate(range(start, end, 4)):
        width, height, depth = data[at], data[at + 1] >> 4, data[at + 1] & 15
        if width >= width_count or height >= height_count or depth >= depth_count:
            raise FormatError(file, at, f"character type {kind} has a dimension that the tables lack")
        boxes.append(
            Dimensions(sizes[width], sizes[width_count + height], sizes[width_count + height_count + depth])
        )
    return boxes
