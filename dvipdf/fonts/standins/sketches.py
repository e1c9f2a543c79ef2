"""Draws the signs that signs.txt describes. That file's heading explains its notation."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.fonts.standins import pen
from dvipdf.fonts.standins.metrics import Box, read_table
from dvipdf.fonts.standins.pen import Point
from dvipdf.formats.glyphs import Outline
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

_WHOLE: Final = (0.0, 0.0, 100.0, 100.0)
_REFLECTIONS: Final = {"mirror": (100.0, 0.0, 0.0, 100.0), "flip": (0.0, 100.0, 100.0, 0.0)}
# What TeX's large and wide signs have after the name of the small one, and how much broader their pen is.
_SIZES: Final = {
    **dict.fromkeys(("big", "Big", "bigg", "Bigg", "wide", "wider", "widest"), 1.0),
    "text": 1.7,
    "display": 2.3,
}
_DOT_WEIGHT: Final = 2.7
_HOLLOW_WEIGHT: Final = 0.55


class _Stroke(NamedTuple):
    """Lines that the pen follows, or that enclose one filled shape."""

    lines: list[list[Point]]
    is_filled: bool = False


class Sketchbook:
    """The sketches of signs.txt.

    `letter` takes a standard font's name and a glyph's, and gives the outline.
    """

    def __init__(self, letter: Callable[[str, str], Outline]) -> None:
        self._letter = letter
        rows = read_table("signs.txt")
        self._sketches = {name: text for names, text in rows.items() for name in names.split("|")}

    def find(self, family: str, name: str) -> tuple[str, float] | None:
        """The sketch for a glyph, and the factor for the width of its pen."""
        for key in (f"{family}/{name}", name):
            if key in self._sketches:
                return key, 1.0
        for size, factor in _SIZES.items():
            if name.endswith(size) and name.removesuffix(size) in self._sketches:
                return name.removesuffix(size), factor
        return None

    def draw(self, sketch: str, box: Box, pen_width: float) -> Outline:
        """A sketch whose ink just fills `box`."""
        return _inked(self._strokes(sketch), box, pen_width)

    def draw_hollow(self, font: str, name: str, box: Box, pen_width: float) -> Outline:
        """A letter in outline, as on a blackboard."""
        return _inked(self._item(["hollow", font, name]), box, pen_width)

    def _strokes(self, sketch: str) -> list[_Stroke]:
        return [stroke for item in self._sketches[sketch].split(";") for stroke in self._item(item.split())]

    def _item(self, words: list[str]) -> list[_Stroke]:
        if "at" in words:
            left, bottom, right, top = map(float, words[-1].split(","))
            return _placed(self._item(words[:-2]), (left, bottom, right, top))
        verb, *rest = words
        if verb in _REFLECTIONS:
            return _placed(self._item(rest), _REFLECTIONS[verb])
        if verb == "turn":
            return _changed(self._item(rest), lambda x, y: (y, x))
        if verb == "not":
            return _placed(self._item(rest), (0, 18, 100, 82)) + self._item(["22,0", "78,100"])
        if verb == "stack":
            return self._stack(rest)
        if verb in ("letter", "hollow"):
            lines = pen.polygons(self._letter(*rest))
            if verb == "hollow":
                lines = [[(*point, _HOLLOW_WEIGHT) for point in [*line, line[0]]] for line in lines]
            return _placed([_Stroke(lines, verb == "letter")], _WHOLE)
        if verb == "fill":
            return [_Stroke(stroke.lines, True) for stroke in self._item(rest)]
        if verb in self._sketches:
            return _placed(self._strokes(verb), _WHOLE)
        return [_Stroke([_line(words)])]

    def _stack(self, layers: list[str]) -> list[_Stroke]:
        strokes, top = [], 0.0
        for layer in layers:
            name, _, height = layer.partition(":")
            bottom = top - float(height or 0)
            strokes += _placed(self._strokes(name), (0, bottom, 100, top))
            top = bottom - 1
        return _placed(strokes, _WHOLE)


def _line(words: list[str]) -> list[Point]:
    verb = words[0] if words[0].isalpha() else ""
    numbers = [[float(number) for number in word.split(",")] for word in words[bool(verb) :]]
    if verb == "arc":
        x, y, radius, start, end = [*numbers[0], 0.0, 360.0][:5]
        return pen.arc(x, y, radius, start, end)
    points: list[Point] = [(*point, _DOT_WEIGHT if verb == "dot" else 1.0)[:3] for point in numbers]
    if verb == "curve":
        return pen.spline(points)
    return pen.bezier(points) if verb == "bezier" else points


def _changed(strokes: list[_Stroke], change: Callable[[float, float], Point]) -> list[_Stroke]:
    return [
        _Stroke([[(*change(x, y), *weight) for x, y, *weight in line] for line in lines], is_filled)
        for lines, is_filled in strokes
    ]


def _placed(strokes: list[_Stroke], box: Box) -> list[_Stroke]:
    wide, tall, right, up = pen.fitting(pen.bounds(line for stroke in strokes for line in stroke.lines), box)
    return _changed(strokes, lambda x, y: (x * wide + right, y * tall + up))


def _inked(strokes: list[_Stroke], box: Box, pen_width: float) -> Outline:
    def ink(frame: Box) -> Outline:
        outline: Outline = ()
        for lines, is_filled in _placed(strokes, frame):
            for part in (
                [pen.filled(lines)] if is_filled else [pen.stroked(line, pen_width) for line in lines]
            ):
                outline += part
        return outline

    # The pen reaches past the lines that it follows, so a trial tells how far to draw them in.
    left, bottom, right, top = [2 * a - b for a, b in zip(box, pen.bounds(ink(box)), strict=True)]
    return pen.fitted(ink((left, bottom, right, top)), box)
