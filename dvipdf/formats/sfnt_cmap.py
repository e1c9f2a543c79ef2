"""Looks codes up in the cmap table of a TrueType font inside a PDF file.

Subsetters often give wrong lengths in this table. fontTools then refuses all of it, and viewers do not.
"""

from __future__ import annotations

import struct
from bisect import bisect_left

from dvipdf.hints import Final, final

_MOST_SUBTABLES: Final = 64


@final
class CmapSubtable:
    """One mapping from codes to glyph ids. It is empty unless its format is 0, 2, 4, 6 or 12."""

    def __init__(self, table: bytes, start: int) -> None:
        self._table = table
        self._start = start

    def glyph_id(self, code: int) -> int:
        """The glyph id of a code, or 0 if it has none."""
        kind = self._number(0)
        if kind == 0:
            return self._number(6 + code, 1) if code < 256 else 0
        if kind == 2:
            # Codes of one byte belong to the first subheader, which follows 256 keys.
            place = code - self._number(518)
            is_listed = code < 256 and 0 <= place < self._number(520)
            return self._listed(524, place, self._number(522)) if is_listed else 0
        if kind == 4:
            return self._in_segments(code)
        if kind == 6:
            place = code - self._number(6)
            return self._number(10 + 2 * place) if 0 <= place < self._number(8) else 0
        return self._in_groups(code) if kind == 12 else 0

    def _in_segments(self, code: int) -> int:
        size = self._number(6)  # of each of the four arrays
        # The segments are not always in order, so they cannot be bisected.
        for at in range(0, size, 2):
            if self._number(14 + at) >= code >= (first := self._number(16 + size + at)):
                delta, pointer = self._number(16 + 2 * size + at), 16 + 3 * size + at
                if not self._number(pointer):
                    return (code + delta) & 0xFFFF
                return self._listed(pointer, code - first, delta)
        return 0

    def _listed(self, pointer: int, place: int, delta: int) -> int:
        """An item of the array of glyph ids that the offset at `pointer` leads to."""
        glyph_id = self._number(pointer + self._number(pointer) + 2 * place)
        return glyph_id and (glyph_id + delta) & 0xFFFF

    def _in_groups(self, code: int) -> int:
        count = min(self._number(12, 4), len(self._table) // 12)
        group = bisect_left(range(count), code, key=lambda number: self._number(20 + 12 * number, 4))
        first = self._number(16 + 12 * group, 4)
        return self._number(24 + 12 * group, 4) + code - first if group < count and first <= code else 0

    def _number(self, at: int, size: int = 2) -> int:
        return int.from_bytes(self._table[self._start + at : self._start + at + size])


def cmap_subtables(table: bytes) -> dict[tuple[int, int], CmapSubtable]:
    """The subtables of a cmap table, by their platform and encoding."""
    subtables: dict[tuple[int, int], CmapSubtable] = {}
    for number in range(min(int.from_bytes(table[2:4]), (len(table) - 4) // 8, _MOST_SUBTABLES)):
        platform, encoding, start = struct.unpack_from(">2HI", table, 4 + 8 * number)
        subtables.setdefault((platform, encoding), CmapSubtable(table, start))
    return subtables
