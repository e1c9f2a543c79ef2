"""The outline of a stroke, with its caps, joins and dashes, as a path to fill by non-zero winding."""

from __future__ import annotations

import math

from dvipdf.graphics.curves import Polyline, add_arc, polylines
from dvipdf.graphics.matrix import IDENTITY, invert
from dvipdf.graphics.path import Path
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final

MITER: Final = 0
ROUND: Final = 1
SQUARE: Final = 2


def stroke_outline(path: Path, state: GraphicsState, tolerance: float, most_points: int = 1 << 30) -> Path:
    """The outline of `path` when it is stroked in `state` (ISO 32000-1, sections 8.4.3 and 8.5.3.2).

    Both paths and `tolerance` are in page space. Raises OverflowError past `most_points` points.
    """
    to_user = invert(state.ctm)
    if to_user is None:
        return Path()
    a, b, c, d = state.ctm[:4]
    tolerance /= max(math.hypot(a, b), math.hypot(c, d))
    pen = _Pen(state, most_points)
    for line in polylines(path.transformed(to_user), tolerance, most_points):
        if len(line.xs) > 1 or line.closed:
            pen.draw(_without_repeats(line))
    return pen.outline.transformed(state.ctm)


def _without_repeats(line: Polyline) -> Polyline:
    """The line without repeated points, so that every segment has a direction.

    If the line is closed, the result ends at its start.
    """
    kept = Polyline(line.xs[0], line.ys[0])
    kept.closed = line.closed
    count = len(line.xs)
    for index in range(1, count + 1 if line.closed else count):
        x, y = line.xs[index % count], line.ys[index % count]
        if abs(x - kept.xs[-1]) + abs(y - kept.ys[-1]) > 1e-9:
            kept.add(x, y, index in line.smooth)
    return kept


def _backwards(line: Polyline) -> Polyline:
    turned = Polyline(0.0, 0.0)
    turned.xs, turned.ys, turned.closed = line.xs[::-1], line.ys[::-1], line.closed
    turned.smooth = {len(line.xs) - 1 - index for index in line.smooth}
    return turned


def _heading(line: Polyline, index: int) -> tuple[float, float, float]:
    """The unit vector and the length of the segment that starts at vertex `index`."""
    dx, dy = line.xs[index + 1] - line.xs[index], line.ys[index + 1] - line.ys[index]
    length = math.hypot(dx, dy)
    return dx / length, dy / length, length


class _Pen:
    """Builds an outline in user space. It traces the right side of a line, and then the left backwards."""

    def __init__(self, state: GraphicsState, most_points: int) -> None:
        self.state = state
        self.radius = abs(state.line_width) / 2.0
        self.most_points = most_points
        self.outline = Path()

    def draw(self, line: Polyline) -> None:
        if len(line.xs) == 1:
            if self.state.line_cap == ROUND:
                self._dot(line.xs[0], line.ys[0], 1.0, 0.0)
        elif sum(self.state.dash) > 0.0:
            self._dashed(line)
        else:
            self._solid(line)

    def _dashed(self, line: Polyline) -> None:
        pattern = self.state.dash * 2  # so that the even entries are always the dashes
        entry, into = 0, self.state.dash_offset % sum(pattern)
        while into > 0.0 and into >= pattern[entry]:
            into -= pattern[entry]
            entry = (entry + 1) % len(pattern)
        left = pattern[entry] - into
        dash = Polyline(line.xs[0], line.ys[0])
        dx = dy = 0.0
        for index in range(len(line.xs) - 1):
            dx, dy, length = _heading(line, index)
            done = 0.0
            while length - done > left:
                done += left
                x, y = line.xs[index] + dx * done, line.ys[index] + dy * done
                if entry % 2 == 0:
                    dash.add(x, y)
                    self._dash(dash, dx, dy)
                dash = Polyline(x, y)
                entry = (entry + 1) % len(pattern)
                left = pattern[entry]
            left -= length - done
            dash.add(line.xs[index + 1], line.ys[index + 1], index + 1 in line.smooth)
        if entry % 2 == 0:
            self._dash(dash, dx, dy)

    def _dash(self, dash: Polyline, dx: float, dy: float) -> None:
        self.most_points -= 1  # a dash that leaves no ink still takes time
        dash = _without_repeats(dash)
        if len(dash.xs) > 1:
            self._solid(dash)
        elif self.state.line_cap != 0:
            self._dot(dash.xs[0], dash.ys[0], dx, dy)
        self._check_size()

    def _check_size(self) -> None:
        if len(self.outline.points) // 2 > self.most_points:
            raise OverflowError("the outline of the stroke has too many points")

    def _dot(self, x: float, y: float, dx: float, dy: float) -> None:
        """Outline a line of no length, which is two caps that face along (dx, dy)."""
        self.outline.move_to(x + dy * self.radius, y - dx * self.radius)
        self._cap(x, y, dx, dy)
        self._cap(x, y, -dx, -dy)
        self.outline.close()

    def _solid(self, line: Polyline) -> None:
        for side in (line, _backwards(line)):
            dx, dy, _ = _heading(side, 0)
            if line.closed or side is line:
                self.outline.move_to(side.xs[0] + dy * self.radius, side.ys[0] - dx * self.radius)
            last = len(side.xs) - 1
            for index in range(1, last):
                self._join(side, index - 1, index, True)
            x, y = side.xs[last], side.ys[last]
            if line.closed:
                self._join(side, last - 1, 0, False)
                self.outline.close()
            else:
                dx, dy, _ = _heading(side, last - 1)
                self.outline.line_to(x + dy * self.radius, y - dx * self.radius)
                self._cap(x, y, dx, dy)
        self.outline.close()
        self._check_size()

    def _cap(self, x: float, y: float, dx: float, dy: float) -> None:
        dx, dy = dx * self.radius, dy * self.radius
        if self.state.line_cap == ROUND:
            start = math.degrees(math.atan2(-dx, dy))
            add_arc(self.outline, IDENTITY, x, y, self.radius, start, start + 180.0)
            return
        if self.state.line_cap == SQUARE:
            self.outline.line_to(x + dy + dx, y - dx + dy)
            self.outline.line_to(x - dy + dx, y + dx + dy)
        self.outline.line_to(x - dy, y + dx)

    def _join(self, line: Polyline, before: int, after: int, may_cut: bool) -> None:
        """Join two segments. With `may_cut`, an inner corner may end where their edges cross."""
        outline, radius = self.outline, self.radius
        x, y = line.xs[after], line.ys[after]
        in_x, in_y, in_length = _heading(line, before)
        out_x, out_y, out_length = _heading(line, after)
        sine, cosine = in_x * out_y - in_y * out_x, in_x * out_x + in_y * out_y
        outer = sine >= 0.0
        join = self.state.line_join
        if after in line.smooth:
            join = MITER if cosine > 0.95 else ROUND
        if outer:
            limit = 2.0 if after in line.smooth else self.state.miter_limit
            meet = join == MITER and (1.0 + cosine) * limit * limit >= 2.0
        else:
            meet = may_cut and 2.0 * radius * -sine < (1.0 + cosine) * min(in_length, out_length)
        if meet and cosine > -1.0 + 1e-12:
            reach = radius / (1.0 + cosine)
            outline.line_to(x + (in_y + out_y) * reach, y - (in_x + out_x) * reach)
            return
        outline.line_to(x + in_y * radius, y - in_x * radius)
        if outer and join == ROUND:
            start = math.degrees(math.atan2(-in_x, in_y))
            turn = math.degrees(math.atan2(abs(sine), cosine))
            add_arc(outline, IDENTITY, x, y, radius, start, start + turn)
            return
        if not outer:
            # By way of the vertex, so that short segments of a wide line leave no hole.
            outline.line_to(x, y)
        outline.line_to(x + out_y * radius, y - out_x * radius)
