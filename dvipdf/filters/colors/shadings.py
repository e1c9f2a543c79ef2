"""The colours of shadings (ISO 32000-1, 8.7.4.5): reading them, and making a shading with others."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dvipdf.errors import ContentError
from dvipdf.filters.colors.spaces import SpaceConversions, packed, sampled_function
from dvipdf.filters.colors.target import Levels
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import entries_of, followed, items_of, numbers_of
from dvipdf.graphics.color.spaces import read_space
from dvipdf.graphics.functions import (
    ExponentialFunction,
    Function,
    StitchingFunction,
    bits_at,
    grid,
    read_function,
    spread,
)
from dvipdf.hints import Final

_RAMP_SAMPLES: Final = 65  # of a straight blend between two colours
_CURVE_SAMPLES: Final = 1024  # of any other function of one input
_SQUARE_SAMPLES: Final = 128  # on each side, of a function of two


class _Table:
    """The colours of a function, sampled. A stitching function keeps its parts, and so its sharp edges.

    `used` is the range of each input that the function is given. It may be far less than its Domain:
    TikZ writes blends from 0 to 1 whose Domain goes on to 100.
    """

    def __init__(self, functions: list[Function], used: Sequence[float]) -> None:
        self._first = first = functions[0]
        self._parts: list[_Table] = []
        if len(functions) == 1 and isinstance(first, StitchingFunction):
            self._parts = [
                _Table([part], first.encode[2 * at : 2 * at + 2]) for at, part in enumerate(first.parts)
            ]
            self.colors: list[Sequence[float]] = [color for part in self._parts for color in part.colors]
            return
        inputs = len(first.domain) // 2
        if inputs not in (1, 2) or len(used) != 2 * inputs:
            raise ContentError("a shading's function must have one input or two")
        is_ramp = all(isinstance(one, ExponentialFunction) and one.exponent == 1 for one in functions)
        side = _SQUARE_SAMPLES if inputs == 2 else _RAMP_SAMPLES if is_ramp else _CURVE_SAMPLES
        self._sizes = [side] * inputs
        ends = [sorted(used[at : at + 2]) for at in range(0, len(used), 2)]
        self._domain = [end for low, high in ends for end in (low, high if high > low else low + 1)]
        sampled = [end for pair in ends for end in pair]
        points = [spread(point, sampled) for point in grid(inputs, side)]
        self.colors = [[level for function in functions for level in function(point)] for point in points]

    def function(self, colors: Iterator[Levels]) -> Value:
        """The function that has the next of `colors` in place of this table's own."""
        first = self._first
        if not self._parts:
            return sampled_function(self._domain, self._sizes, [next(colors) for _ in self.colors])
        entries = {key: entry for key, entry in first.entries.items() if key != "Range"}
        return {**entries, "Functions": [part.function(colors) for part in self._parts]}


class ShadingMesh:
    """The `colors` of a shading of type 4 to 7, apart from its geometry (8.7.4.5.5 to 8.7.4.5.8).

    A record is a vertex or a patch: a flag and coordinates, then colours, padded to a whole byte.
    Making a mesh raises ContentError.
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


def _source_of_colors(shading: Value) -> _Table | ShadingMesh:
    entries = entries_of(shading)
    if (function := entries.get("Function")) is not None:
        kind = entries.get("ShadingType")
        used = (
            numbers_of(entries.get("Domain")) if kind in (1, 2, 3) else numbers_of(entries.get("Decode"))[4:6]
        )
        functions = [read_function(one) for one in items_of(function) or [function]]
        return _Table(functions, used or [0, 1] * (2 if kind == 1 else 1))
    if not isinstance(shading, Stream):
        raise ContentError("a shading has neither a function nor a mesh")
    return ShadingMesh(shading)


def shading_colors(shading: Value) -> list[Sequence[float]]:
    """Colours from all over a shading, in its own space. Raises ContentError."""
    return _source_of_colors(followed(shading)).colors


def converted_shading(shading: Dictionary | Stream, spaces: SpaceConversions) -> Dictionary | Stream:
    """The shading in the target's colours, or itself if it needs no change. Raises ContentError."""
    entries = entries_of(shading)
    conversion = spaces.conversion(entries.get("ColorSpace"))
    if conversion.changes_nothing:
        return shading
    entries["ColorSpace"] = conversion.result.definition
    if conversion.kept is None:
        source = _source_of_colors(shading)
        colors = conversion.blend(source.colors) if source.colors else []
        if "Background" in entries:
            entries["Background"] = list(conversion.color(numbers_of(entries["Background"])))
        if isinstance(source, ShadingMesh):
            return source.with_colors(entries, colors, spaces.target.space.components)
        entries["Function"] = source.function(iter(colors))
    return Stream(entries, shading.data) if isinstance(shading, Stream) else entries
