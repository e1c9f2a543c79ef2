"""The sizes and transformations that specials take as keywords, such as `width 3cm rotate 90`."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re

from dvipdf.formats.dimensions import parse_dimension
from dvipdf.formats.pdf.parser import Reader
from dvipdf.graphics.matrix import Box, Matrix, multiply, rotation, scaling
from dvipdf.hints import Final
from dvipdf.specials.dialect import SpecialError

_UNITS: Final = ("pt", "in", "cm", "mm", "bp", "pc", "dd", "cc", "sp")


def read_length(reader: Reader, magnification: float) -> float:
    """Read a length, in big points before magnification. A number with no unit is in those already."""
    amount = reader.real()
    start = reader.position
    unit = reader.word().lower()
    if unit == "true":
        unit += reader.word().lower()
    if unit.removeprefix("true") not in _UNITS:
        reader.position = start
        return amount
    return amount * parse_dimension("1" + unit, "bp", magnification) / magnification


def _quoted(reader: Reader) -> bytes:
    """Read a string in double quotes, in which a backslash protects a quote or a backslash."""
    reader.peek()
    quoted = re.compile(rb'"((?:[^"\\]|\\.)*)"').match(reader.data, reader.position)
    if quoted is None:
        raise SpecialError('named needs the name of a destination in quotes, as in named "intro"')
    reader.position = quoted.end()
    return re.sub(rb'\\(["\\])', rb"\1", quoted[1])


class FigurePlacement:
    """The size and transformation that a special gives. It reads keywords until something else comes."""

    def __init__(self, reader: Reader, magnification: float) -> None:
        self.width: float | None = None
        self.height: float | None = None
        self.depth = 0.0
        self.box: Box | None = None
        self.clips = True
        self.is_hidden = False
        self.page: int | bytes = 1  # its number, or the name of a destination on it
        self.page_box = ""
        self._scales = [1.0, 1.0]
        self._angle = 0.0
        self._matrix: Matrix | None = None
        while keyword := reader.word():
            if keyword in ("width", "height", "depth"):
                self._set_size(keyword, read_length(reader, magnification))
            else:
                self._read(keyword, reader)

    def _set_size(self, keyword: str, length: float) -> None:
        if keyword == "width":
            self.width = length
        elif keyword == "height":
            self.height = length
        else:
            self.depth = length
            self.height = self.height or 0.0

    def _read(self, keyword: str, reader: Reader) -> None:
        if keyword == "scale":
            self._scales = [reader.real()] * 2
        elif keyword in ("xscale", "yscale"):
            self._scales[keyword == "yscale"] = reader.real()
        elif keyword == "rotate":
            self._angle = reader.real()
        elif keyword == "matrix":
            a, b, c, d, e, f = [reader.real() for _ in range(6)]
            self._matrix = (a, b, c, d, e, f)
        elif keyword == "bbox":
            self.box = (reader.real(), reader.real(), reader.real(), reader.real())
        elif keyword == "clip":
            self.clips = reader.real() != 0.0
        elif keyword == "hide":
            self.is_hidden = True
        elif keyword == "page":
            self.page = max(int(reader.real()), 1)
        elif keyword == "named":
            self.page = _quoted(reader)
        elif keyword == "pagebox":
            self.page_box = reader.word()
        else:
            raise SpecialError(f"{keyword[:20]!r} is not a keyword of size or transformation")

    def transform(self) -> Matrix:
        if self._matrix is not None:
            return self._matrix
        return multiply(scaling(self._scales[0], self._scales[1]), rotation(self._angle))

    def area(self) -> Box:
        """The box that the keywords describe, around the special's position."""
        return self.box or (0.0, -self.depth, self.width or 0.0, self.height or 0.0)

    def fit(self, natural: Box) -> Matrix:
        """The matrix from the space of a figure, whose box is `natural`, to the special's own space."""
        left, bottom, right, top = self.box or natural
        if right == left or top == bottom:
            raise SpecialError("the bounding box has no area")
        across = None if self.width is None else self.width / (right - left)
        up = None if self.height is None else (self.height + self.depth) / (top - bottom)
        if across is None:
            across = 1.0 if up is None else up
        if up is None:
            up = across
        x, y = (0.0, 0.0) if self.box is None else (left, bottom)
        return multiply((across, 0.0, 0.0, up, -x * across, -y * up - self.depth), self.transform())
