"""Omega font metric (OFM) files of levels 0 and 1, which widen TFM to codes above 255.

"Draft documentation for the Omega system" (Plaice and Haralambous) defines them, in its section on fonts.
Level 0 has a record for each code. Level 1 lets one record stand for a run of equal characters.
"""

import struct
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence

from dvipdf.errors import FormatError
from dvipdf.formats.glyphs import Dimensions
from dvipdf.formats.tfm import Metrics, read_header
from dvipdf.hints import Final

_LENGTH_WORDS: Final = (14, 29)  # by level
_LAST_CODE: Final = 0x10FFFF
_VERTICAL_DIRECTION: Final = 5  # RT: lines run from the top, and follow each other from the right


class _Characters(Mapping[int, Dimensions]):
    """The boxes of an OFM file's characters, read on demand.

    Record number i serves the codes from `starts[i]` up to `starts[i + 1]`.
    """

    def __init__(
        self, records: bytes, size: int, starts: Sequence[int], tables: list[tuple[int, ...]]
    ) -> None:
        self._records = records
        self._size = size
        self._starts = starts
        self._tables = tables

    def __getitem__(self, code: int) -> Dimensions:
        if self._starts[0] <= code < self._starts[-1]:
            at = self._size * (bisect_right(self._starts, code) - 1)
            width, height, depth = struct.unpack_from(">H2B", self._records, at)
            if width:
                return Dimensions(self._tables[0][width], self._tables[1][height], self._tables[2][depth])
        raise KeyError(code)

    def __iter__(self) -> Iterator[int]:
        for number, at in enumerate(range(0, len(self._records), self._size)):
            if self._records[at] or self._records[at + 1]:
                yield from range(self._starts[number], self._starts[number + 1])

    def __len__(self) -> int:
        return sum(1 for _ in self)


def decode_ofm(data: bytes, file: str) -> Metrics:
    """The metrics in an OFM file. Ligatures, kerns and extensible characters are not checked."""
    level = int.from_bytes(data[:4])
    if level > 1:
        raise FormatError(file, 0, f"expected an OFM file of level 0 or 1, found the level {level}")
    header_start = 4 * _LENGTH_WORDS[level]
    if len(data) < header_start:
        raise FormatError(
            file, len(data), f"file ends inside the {header_start} bytes that begin an OFM file"
        )
    lengths = struct.unpack_from(f">{_LENGTH_WORDS[level]}I", data)
    words, header_words, first, last = lengths[1:5]
    italic_count, step_count, kern_count, recipe_count, param_count, direction = lengths[8:14]
    if header_words < 2:
        raise FormatError(file, 8, f"an OFM header has at least 2 words, found {header_words}")
    if last > _LAST_CODE or first > last + 1:
        raise FormatError(file, 12, f"expected codes within 0 to {_LAST_CODE}, found {first} to {last}")
    if level == 0:
        info_start, info_size, record_size = header_start + 4 * header_words, 8 * (last - first + 1), 8
    else:
        info_start, info_size, record_size = 4 * lengths[14], 4 * lengths[15], 4 * (3 + lengths[16] // 2)
    at = info_start + info_size
    params_start = at + 4 * (
        sum(lengths[5:8]) + italic_count + 2 * step_count + kern_count + 2 * recipe_count
    )
    end = params_start + 4 * param_count
    if end != 4 * words or info_start < header_start + 4 * header_words or info_size % record_size:
        raise FormatError(file, 4, f"the lengths of the OFM tables do not add up to the stated {words} words")
    if len(data) < end:
        raise FormatError(file, len(data), f"file ends inside the OFM tables, which need {end} bytes")

    records = data[info_start:at]
    tables = []
    for count in lengths[5:8]:
        # An index has at most 16 bits, so nothing can refer to the rest of a longer table.
        tables.append(struct.unpack_from(f">{min(count, 1 << 16)}i", data, at))
        at += 4 * count
    _check_indexes(records, record_size, tables, info_start, file)
    starts = _run_starts(records, record_size, first, last, file) if level else range(first, last + 2)

    checksum, design_size, scheme = read_header(data, header_start, header_words)
    params = struct.unpack_from(f">{min(param_count, 256)}i", data, params_start)
    characters = _Characters(records, record_size, starts, tables)
    metrics = Metrics(characters, checksum, design_size, scheme, params, _LAST_CODE + 1)
    metrics.format, metrics.is_vertical = "OFM", direction == _VERTICAL_DIRECTION
    return metrics


def _check_indexes(records: bytes, size: int, tables: list[tuple[int, ...]], start: int, file: str) -> None:
    if not records:
        return
    high, low = max(zip(records[::size], records[1::size], strict=True))
    largest = (high << 8 | low, max(records[2::size]), max(records[3::size]))
    for name, index, table in zip(("width", "height", "depth"), largest, tables, strict=True):
        if index >= len(table):
            raise FormatError(file, start, f"a character has {name} number {index} of {len(table)}")


def _run_starts(records: bytes, size: int, first: int, last: int, file: str) -> list[int]:
    """The first code of each record of level 1, and then the code that follows the last record."""
    starts = [first]
    for high, low in zip(records[8::size], records[9::size], strict=True):
        starts.append(starts[-1] + 1 + (high << 8 | low))
        if starts[-1] > last + 1:
            break
    if starts[-1] != last + 1:
        raise FormatError(file, 12, f"the character records do not cover just the codes {first} to {last}")
    return starts
