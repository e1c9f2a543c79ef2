"""Paths of lines and cubic curves."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.formats.glyphs import Outline
from dvipdf.graphics.matrix import Box, Matrix
from dvipdf.hints import Final

MOVE: Final = 0
LINE: Final = 1
CURVE: Final = 2
CLOSE: Final = 3


class Path:
    """A path, as a list of steps and a flat list of their coordinates.

    `points` holds x and y in turn. MOVE and LINE take one point, CURVE takes three, and CLOSE takes none.
    A path that was handed to a device or a clip is never changed again.
    """

    __slots__ = ("points", "steps")

    def __init__(self) -> None:
        self.steps: list[int] = []
        self.points: list[float] = []

    def move_to(self, x: float, y: float) -> None:
        if self.steps and self.steps[-1] == MOVE:
            self.points[-2] = x
            self.points[-1] = y
        else:
            self.steps.append(MOVE)
            self.points.append(x)
            self.points.append(y)

    def line_to(self, x: float, y: float) -> None:
        self.steps.append(LINE)
        self.points.append(x)
        self.points.append(y)

    def curve_to(self, x1: float, y1: float, x2: float, y2: float, x: float, y: float) -> None:
        self.steps.append(CURVE)
        self.points.extend([x1, y1, x2, y2, x, y])

    def close(self) -> None:
        if self.steps and self.steps[-1] != CLOSE:
            self.steps.append(CLOSE)

    def extend(self, other: Path) -> None:
        self.steps.extend(other.steps)
        self.points.extend(other.points)

    def copy(self) -> Path:
        twin = Path()
        twin.extend(self)
        return twin

    def transformed(self, matrix: Matrix) -> Path:
        a, b, c, d, e, f = matrix
        moved = Path()
        moved.steps.extend(self.steps)
        points = self.points
        for index in range(0, len(points), 2):
            x, y = points[index], points[index + 1]
            moved.points.append(a * x + c * y + e)
            moved.points.append(b * x + d * y + f)
        return moved

    def control_box(self) -> Box | None:
        """The box around all points, control points included."""
        if not self.points:
            return None
        xs, ys = self.points[0::2], self.points[1::2]
        return (min(xs), min(ys), max(xs), max(ys))


def rectangle(box: Box) -> Path:
    left, bottom, right, top = box
    path = Path()
    path.steps = [MOVE, LINE, LINE, LINE, CLOSE]
    path.points = [left, bottom, right, bottom, right, top, left, top]
    return path


def from_outline(outline: Outline) -> Path:
    """A glyph's outline as a path, with every contour closed."""
    path = Path()
    for contour in outline:
        path.move_to(contour[0][0], contour[0][1])
        for step in contour[1:]:
            path.steps.append(LINE if len(step) == 2 else CURVE)
            path.points.extend([float(number) for number in step])
        path.close()
    return path
