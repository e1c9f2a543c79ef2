"""The tpic specials, as dvips draws them. Lengths are in milli-inches, and y points down."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise

from dvipdf.graphics.color import gray
from dvipdf.graphics.matrix import Matrix, multiply, scaling
from dvipdf.graphics.path import Path
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import Dialect, SpecialError

Point = tuple[float, float]

MOST_POINTS: Final = 1_000_000
LARGEST_NUMBER: Final = 1e9

_FIRST_PEN: Final = 1000 / 600  # one pixel at dvips's usual resolution
_ROUND_CAP: Final = 1
_FULL_TURN: Final = 2 * math.pi


class TpicDialect(Dialect):
    """Collects the points of a path, and draws it when a command such as `fp` ends it."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._points: list[Point] = []
        self._pen = _FIRST_PEN
        self._darkness = 0.5
        self._is_shaded = False  # the next figure is to be filled
        # Each command with the number of operands that it must have.
        self._commands: dict[bytes, tuple[int, Callable[[list[float]], None]]] = {
            b"pn": (1, self._set_pen),
            b"pa": (2, self._add_point),
            b"fp": (0, lambda _: self._polygon(visible=True)),
            b"ip": (0, lambda _: self._polygon(visible=False)),
            b"da": (1, lambda numbers: self._broken_polygon(1000 * numbers[0], dotted=False)),
            b"dt": (1, lambda numbers: self._broken_polygon(1000 * numbers[0], dotted=True)),
            b"sp": (0, self._spline),
            b"ar": (6, lambda numbers: self._arc(numbers, visible=True)),
            b"ia": (6, lambda numbers: self._arc(numbers, visible=False)),
            b"sh": (0, self._shade),
            b"wh": (0, lambda _: self._shade([0.0])),
            b"bk": (0, lambda _: self._shade([1.0])),
        }

    def run(self, text: bytes) -> None:
        name, words = text[:2], text[2:].split()
        if name == b"tx":
            self._shade([_texture_darkness(b"".join(words))])
            return
        if name not in self._commands:
            raise SpecialError("unknown tpic command")
        count, command = self._commands[name]
        try:
            numbers = [float(word) for word in words]
        except ValueError:
            raise SpecialError("tpic's operands must be numbers") from None
        if len(numbers) < count:
            raise SpecialError(f"expected {count} numbers")
        if not all(abs(number) < LARGEST_NUMBER for number in numbers):
            raise SpecialError("a number is too large")
        command(numbers)

    def end_page(self) -> None:
        self._points = []
        self._pen = _FIRST_PEN
        self._is_shaded = False

    def _set_pen(self, numbers: list[float]) -> None:
        self._pen = abs(numbers[0])

    def _add_point(self, numbers: list[float]) -> None:
        if len(self._points) >= MOST_POINTS:
            raise SpecialError(f"a path has more than {MOST_POINTS} points")
        self._points.append((numbers[0], numbers[1]))

    def _shade(self, numbers: list[float]) -> None:
        self._is_shaded = True
        if numbers:
            self._darkness = numbers[0]

    def _take_points(self) -> list[Point]:
        points, self._points = self._points, []
        return points

    def _polygon(self, visible: bool) -> None:
        points = self._take_points()
        if len(points) > 1:
            path = _polyline(points)
            self._fill(path)
            if visible:
                self._stroke(path)

    def _broken_polygon(self, spacing: float, dotted: bool) -> None:
        points = self._take_points()
        if len(points) < 2:
            return
        self._fill(_polyline(points))
        spacing = max(abs(spacing), _FIRST_PEN)
        for start, end in pairwise(points):
            length = self._fitted_length(start, end, spacing)
            if dotted:
                period = (length - self._pen) / max(round((length - self._pen) / spacing), 1)
                pattern: tuple[float, ...] = (self._pen, period - self._pen)
            else:
                pattern = (length / (2 * (length // (2 * spacing)) + 1),)
            self._stroke(_polyline([start, end]), pattern)

    def _fitted_length(self, start: Point, end: Point, spacing: float) -> float:
        """The length into which a whole number of a side's dashes is fitted.

        It should be the side's length, but dvips uses another distance, which depends on the position on
        the page. We copy that so that the dashes fall where dvips puts them. If that distance is short
        enough to distort the dashes, we use the true length.
        """
        context = self.context
        scale = 1000 * context.units.dvi_unit / (context.units.resolution * context.units.magnification)
        h, v = context.position.h * scale, context.position.v * scale
        starts_at_margin = abs(h + start[0]) < _FIRST_PEN / 2
        distance = math.hypot(end[0] + (0.0 if starts_at_margin else v), end[1] - h)
        return distance if distance > 4 * spacing else math.dist(start, end)

    def _spline(self, numbers: list[float]) -> None:
        """Draw a quadratic B-spline. Each point controls a parabola between the middles of its sides."""
        points = self._take_points()
        if len(points) < 2:
            return
        path = Path()
        path.move_to(*points[0])
        middles = [_between(start, end, 0.5) for start, end in pairwise(points)]
        path.line_to(*middles[0])
        for guide, (start, end) in zip(points[1:], pairwise(middles), strict=False):
            path.curve_to(*_between(start, guide, 2 / 3), *_between(end, guide, 2 / 3), *end)
        path.line_to(*points[-1])
        spacing = 1000 * numbers[0] if numbers else 0.0
        self._stroke(path, (spacing,) if spacing >= 0 else (self._pen, -spacing - self._pen))

    def _arc(self, numbers: list[float], visible: bool) -> None:
        x, y, across, down, start, end = numbers[:6]
        sweep = min(end - start, _FULL_TURN) if end >= start else (end - start) % _FULL_TURN
        path = _unit_arc(start, sweep).transformed((across, 0.0, 0.0, down, x, y))
        self._fill(path)
        if visible:
            self._stroke(path)

    def _matrix(self) -> Matrix:
        return multiply(scaling(0.072, -0.072), self.context.local_matrix())

    def _fill(self, path: Path) -> None:
        if self._is_shaded:
            self._is_shaded = False
            surface = self.context.surface
            state = surface.state.copy()
            state.fill = gray(1.0 - self._darkness)
            surface.painter.fill(path.transformed(self._matrix()), False, state)

    def _stroke(self, path: Path, dash: tuple[float, ...] = ()) -> None:
        surface = self.context.surface
        state = round_pen(surface.state, self._matrix(), self._pen)
        if dash and dash[-1] > 0.0:
            state.dash = dash
        surface.painter.stroke(path.transformed(state.ctm), state)


def round_pen(state: GraphicsState, matrix: Matrix, width: float) -> GraphicsState:
    """A copy of `state` with a solid, round-ended pen, whose `width` is in the space of `matrix`."""
    state = state.copy()
    state.ctm = matrix
    state.line_width = width
    state.line_cap = _ROUND_CAP
    state.dash, state.dash_offset = (), 0.0
    return state


def _between(start: Point, end: Point, share: float) -> Point:
    return (start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1]))


def _polyline(points: list[Point]) -> Path:
    is_closed = len(points) > 2 and points[0] == points[-1]
    path = Path()
    path.move_to(*points[0])
    for x, y in points[1:-1] if is_closed else points[1:]:
        path.line_to(x, y)
    if is_closed:
        path.close()
    return path


def _unit_arc(start: float, sweep: float) -> Path:
    """An arc of the unit circle, as Bézier curves of at most a quarter turn each."""
    count = max(math.ceil(sweep / (math.pi / 2)), 1)
    step = sweep / count
    reach = 4 / 3 * math.tan(step / 4)
    corners = [(math.cos(start + step * index), math.sin(start + step * index)) for index in range(count + 1)]
    path = Path()
    path.move_to(*corners[0])
    for (x0, y0), (x1, y1) in pairwise(corners):
        path.curve_to(x0 - reach * y0, y0 + reach * x0, x1 + reach * y1, y1 - reach * x1, x1, y1)
    return path


def _texture_darkness(digits: bytes) -> float:
    """The share of black bits in a texture, which is drawn as a gray of that darkness."""
    try:
        return int(digits, 16).bit_count() / (4 * len(digits))
    except ValueError:
        raise SpecialError("a texture must be hexadecimal digits") from None
