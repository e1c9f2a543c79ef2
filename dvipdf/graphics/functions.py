"""PDF's functions (ISO 32000-1, 7.10), which map numbers to numbers in tint transforms and shadings.

`read_function` checks a function's dictionary or stream, and returns an object that can be called.
"""

from __future__ import annotations

import bisect
import itertools
import math
import re
from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Value
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import entries_of, followed, items_of, numbers_of
from dvipdf.graphics.calculator import Program, parse_program, run_program
from dvipdf.hints import Final

DEEPEST_FUNCTION: Final = 16
MOST_FUNCTIONS: Final = 10_000  # in one stitching function, at all depths
SAMPLE_BITS: Final = (1, 2, 4, 8, 12, 16, 24, 32)
_MOST_INPUTS: Final = 16  # of a sampled function, since each one doubles the work of interpolating


def clipped(values: Sequence[float], ranges: Sequence[float]) -> list[float]:
    """Each value, limited to its pair in `ranges`."""
    return [min(max(value, ranges[2 * at]), ranges[2 * at + 1]) for at, value in enumerate(values)]


def spread(units: Sequence[float], ranges: Sequence[float]) -> list[float]:
    """Each value from 0 to 1, mapped onto its pair in `ranges`."""
    return [ranges[2 * at] + (ranges[2 * at + 1] - ranges[2 * at]) * unit for at, unit in enumerate(units)]


def fractions(values: Sequence[float], ranges: Sequence[float]) -> list[float]:
    """The inverse of `spread`. In an empty range every value lies at 0."""
    ends = zip(values, ranges[::2], ranges[1::2], strict=False)
    return [(value - low) / (high - low) if high != low else 0.0 for value, low, high in ends]


def grid(inputs: int, side: int) -> list[list[float]]:
    """Evenly spaced points of the unit cube. The first input varies fastest, as in a sampled function."""
    steps = [step / (side - 1) for step in range(side)]
    return [list(point[::-1]) for point in itertools.product(steps, repeat=inputs)]


def bits_at(data: bytes, start: int, length: int) -> int:
    """The number that `length` bits make, from the bit `start` on."""
    end = start + length
    return int.from_bytes(data[start // 8 : (end + 7) // 8], "big") >> (-end % 8) & (1 << length) - 1


def _cell_corners(positions: Sequence[float], sizes: Sequence[int]) -> list[tuple[int, float]]:
    """The index and the weight of each table entry around a point, for multilinear interpolation.

    The table's last axis varies fastest. Each position runs from 0 to the size of its axis less 1.
    """
    corners = [(0, 1.0)]
    for position, size in zip(positions, sizes, strict=True):
        if size > 1:
            below = min(int(position), size - 2)
            sides = ((below, 1.0 - position + below), (below + 1, position - below))
            corners = [(at * size + side, weight * part) for at, weight in corners for side, part in sides]
    return corners


class Function:
    """The base of the four types. A call clips the inputs to `domain` and the results to `range` (7.10.1)."""

    def __init__(self, value: Value) -> None:
        self.source = followed(value)
        self.entries = entries_of(value)
        self.domain = self._numbers("Domain") or [0, 1]
        self.range = self._numbers("Range")

    def _numbers(self, key: str) -> list[float]:
        return numbers_of(self.entries.get(key))

    def __call__(self, inputs: Sequence[float]) -> list[float]:
        """Raises ContentError."""
        if len(self.domain) != 2 * len(inputs):
            raise ContentError(f"a function's Domain does not fit its {len(inputs)} inputs")
        try:
            results = self._evaluate(clipped(inputs, self.domain))
        except (ArithmeticError, ValueError):
            raise ContentError("a function has no result for some of its inputs") from None
        if self.range and len(self.range) != 2 * len(results):
            raise ContentError(f"a function's Range does not fit its {len(results)} results")
        return clipped(results, self.range) if self.range else results

    @abstractmethod
    def _evaluate(self, inputs: list[float]) -> list[float]:
        """The results for inputs that lie within the domain."""


class SampledFunction(Function):
    """Type 0: a table of samples (7.10.2). Interpolation is linear, even if Order asks for cubic."""

    def __init__(self, value: Value) -> None:
        super().__init__(value)
        self.sizes = [int(size) for size in self._numbers("Size")]
        self.encode = self._numbers("Encode") or [end for size in self.sizes for end in (0, size - 1)]
        self.decode = self._numbers("Decode") or self.range
        self.outputs = len(self.decode) // 2
        self.count = math.prod(self.sizes) * self.outputs
        self._data = data_of(value)
        bits = self.entries.get("BitsPerSample")
        if not (
            isinstance(bits, int)
            and bits in SAMPLE_BITS
            and 0 < len(self.sizes) <= _MOST_INPUTS
            and min(self.sizes) > 0
            and len(self.domain) == len(self.encode) == 2 * len(self.sizes)
            and 0 < self.count * bits <= 8 * len(self._data)
        ):
            raise ContentError("a sampled function's entries do not fit each other or its samples")
        self._bits = bits
        self.greatest = (1 << bits) - 1

    def sample(self, index: int) -> int:
        """One of the `count` samples, from 0 to `greatest`. They are packed with no padding."""
        return bits_at(self._data, index * self._bits, self._bits)

    def _evaluate(self, inputs: list[float]) -> list[float]:
        units = fractions(inputs, self.domain)
        positions = clipped(spread(units, self.encode), [end for size in self.sizes for end in (0, size - 1)])
        corners = _cell_corners(positions[::-1], self.sizes[::-1])  # here the first input varies fastest
        levels = [
            sum(self.sample(index * self.outputs + at) * weight for index, weight in corners) / self.greatest
            for at in range(self.outputs)
        ]
        return spread(levels, self.decode)


class ExponentialFunction(Function):
    """Type 2: an interpolation from `starts` to `ends` by a power of the input (7.10.3)."""

    def __init__(self, value: Value) -> None:
        super().__init__(value)
        self.starts, self.ends = self._numbers("C0") or [0], self._numbers("C1") or [1]
        self.exponent = (numbers_of([self.entries.get("N")]) or [1])[0]
        if len(self.starts) != len(self.ends):
            raise ContentError("a function's C0 and C1 differ in length")

    def _evaluate(self, inputs: list[float]) -> list[float]:
        share = math.pow(inputs[0], self.exponent)
        return [start + share * (end - start) for start, end in zip(self.starts, self.ends, strict=True)]


class StitchingFunction(Function):
    """Type 3: several functions, each for the inputs between two neighbouring `edges` (7.10.4)."""

    def __init__(self, value: Value, parts: list[Function]) -> None:
        super().__init__(value)
        self.parts = parts
        self.edges = [self.domain[0], *self._numbers("Bounds")[: len(parts) - 1], *self.domain[1:]]
        self.encode = self._numbers("Encode")[: 2 * len(parts)]  # viewers ignore any numbers to spare
        if not parts or len(self.edges) != len(parts) + 1 or len(self.encode) != 2 * len(parts):
            raise ContentError("a stitching function's Bounds and Encode do not fit its Functions")

    def _evaluate(self, inputs: list[float]) -> list[float]:
        at = bisect.bisect_right(self.edges, inputs[0], 1, len(self.parts)) - 1
        units = fractions(inputs, self.edges[at : at + 2])
        return self.parts[at](spread(units, self.encode[2 * at : 2 * at + 2]))


class CalculatorFunction(Function):
    """Type 4: a program in a small subset of PostScript (7.10.5). `words` are its tokens."""

    def __init__(self, value: Value) -> None:
        super().__init__(value)
        self.words: list[bytes] = re.findall(rb"[{}]|[^\s{}]+", re.sub(rb"%[^\r\n]*", b"", data_of(value)))

    @cached_property
    def _program(self) -> Program:
        return parse_program(self.words)

    def stack_after(self, inputs: Sequence[float]) -> list[float]:
        """All that the program leaves on its stack. Viewers ignore any numbers beneath the results."""
        return run_program(self._program, clipped(inputs, self.domain))

    def _evaluate(self, inputs: list[float]) -> list[float]:
        return self.stack_after(inputs)[-(len(self.range) // 2) :]


def read_function(value: Value, most: int = MOST_FUNCTIONS, deepest: int = DEEPEST_FUNCTION) -> Function:
    """Read a function of at most `most` parts, nested `deepest` deep. Raises ContentError."""
    count = 0

    def read(value: Value, depth: int) -> Function:
        nonlocal count
        count += 1
        if count > most or depth > deepest:
            raise ContentError(f"a function has more than {most} parts, or nests more than {deepest} deep")
        entries = entries_of(value)
        kind = entries.get("FunctionType")
        if kind == 0:
            return SampledFunction(value)
        if kind == 2:
            return ExponentialFunction(value)
        if kind == 3:
            parts = [read(part, depth + 1) for part in items_of(entries.get("Functions"))]
            return StitchingFunction(value, parts)
        if kind == 4:
            return CalculatorFunction(value)
        raise ContentError("a FunctionType must be 0, 2, 3 or 4")

    return read(followed(value), 0)
