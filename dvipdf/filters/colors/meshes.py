"""The streams of mesh shadings whose vertices carry colours (ISO 32000-1, 8.7.4.5.5 to 8.7.4.5.8)."""

from __future__ import annotations

from collections.abc import Sequence

from dvipdf.errors import ContentError
from dvipdf.filters.colors.spaces import packed
from dvipdf.filters.colors.target import Levels
from dvipdf.formats.pdf.objects import Dictionary, Stream
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import entries_of, numbers_of
from dvipdf.graphics.color.spaces import read_space
from dvipdf.graphics.functions import bits_at, spread


class ShadingMesh:
    """The `colors` of a shading of type 4 to 7, apart from its geometry. Making one raises ContentError.

    A record is a vertex or a patch: a flag and coordinates, then colours, padded to a whole byte.
    """

    def __init__(self, shading: Stream) -> None:
        entries = entries_of(shading)
        kind, self._data = entries.get("ShadingType"), data_of(shading)
        flag_bits = 0 if kind == 5 else _bits(entries, "BitsPerFlag")
        point_bits, level_bits = 2 * _bits(entries, "BitsPerCoordinate"), _bits(entries, "BitsPerComponent")
        count = read_space(entries.get("ColorSpace")).components
        self._decode = numbers_of(entries.get("Decode"))
        if len(self._decode) < 4 + 2 * count:
            raise ContentError("a mesh's Decode does not fit its colour space")
        self.colors: list[Sequence[float]] = []
        self._records: list[tuple[int, int, int]] = []  # the geometry, its length in bits, how many colours
        at, greatest = 0, (1 << level_bits) - 1
        while True:
            points, colors = 1, 1
            if kind in (6, 7):
                shares_an_edge = bits_at(self._data, at, flag_bits) & 3 != 0
                points, colors = (12 if kind == 6 else 16) - 4 * shares_an_edge, 4 - 2 * shares_an_edge
            length = flag_bits + points * point_bits
            if at + length + colors * count * level_bits > 8 * len(self._data):
                break
            self._records.append((bits_at(self._data, at, length), length, colors))
            at += length
            for _ in range(colors):
                levels = [bits_at(self._data, at + index * level_bits, level_bits) for index in range(count)]
                self.colors.append(spread([level / greatest for level in levels], self._decode[4:]))
                at += count * level_bits
            at += -at % 8

    def with_colors(self, entries: Dictionary, colors: Sequence[Levels], components: int) -> Stream:
        """A shading with these `entries` and the same geometry, whose vertices have `colors`."""
        data, used = bytearray(), 0
        for geometry, length, count in self._records:
            levels = packed(colors[used : used + count])
            used += count
            record = (geometry << 8 * len(levels) | int.from_bytes(levels, "big")) << (-length % 8)
            data += record.to_bytes((length + 7) // 8 + len(levels), "big")
        own: Dictionary = {"BitsPerComponent": 8, "Decode": [*self._decode[:4], *[0, 1] * components]}
        kept = {key: entry for key, entry in entries.items() if key not in ("Filter", "DecodeParms")}
        return Stream({**kept, **own}, bytes(data))


def _bits(entries: Dictionary, key: str) -> int:
    bits = entries.get(key)
    if not isinstance(bits, int) or not 1 <= bits <= 32:
        raise ContentError(f"a mesh's {key} must be from 1 to 32")
    return bits
