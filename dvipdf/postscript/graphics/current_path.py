"""The path under construction, in page space."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.graphics.matrix import Box
from dvipdf.graphics.path import CLOSE, CURVE, LINE, MOVE, Path
from dvipdf.hints import Final, final
from dvipdf.postscript.errors import BudgetError, PostScriptError

FARTHEST: Final = 800_000.0  # big points; a plot that runs off to infinity is cut short there


def _near(value: float) -> float:
    return value if -FARTHEST < value < FARTHEST else FARTHEST if value > 0.0 else -FARTHEST


@final
class PathCheckpoint:
    """The length and current point of a path at some moment.

    A path only grows, so `gsave` need not copy it.
    """

    __slots__ = (
        "box",
        "had_checkpoint",
        "point_count",
        "shape",
        "start_x",
        "start_y",
        "step_count",
        "x",
        "y",
    )

    def __init__(self, path: CurrentPath) -> None:
        self.shape = path.shape
        self.step_count = len(path.shape.steps)
        self.point_count = len(path.shape.points)
        self.x = path.x
        self.y = path.y
        self.start_x = path.start_x
        self.start_y = path.start_y
        self.box = path.box
        self.had_checkpoint = path.has_checkpoint


@final
class CurrentPath:
    """The current path (PLRM 4.4.1). Unless `shape` is empty, (x, y) is the current point."""

    def __init__(self, most_points: int) -> None:
        self.most_points = most_points
        self.shape = Path()
        self.x = 0.0
        self.y = 0.0
        self.start_x = 0.0  # of the subpath
        self.start_y = 0.0
        self.box: Box | None = None  # what setbbox declared
        self.has_checkpoint = False

    def too_long(self) -> BudgetError:
        return BudgetError(
            f"it makes a path of more than {self.most_points} points (limits.postscript_path_points)"
        )

    def check_size(self) -> None:
        if len(self.shape.points) > 2 * self.most_points:
            raise self.too_long()

    def need_point(self) -> None:
        if not self.shape.steps:
            raise PostScriptError("nocurrentpoint")

    def clear(self) -> None:
        if self.shape.steps:
            self.shape = Path()
            self.has_checkpoint = False
        self.box = None

    def take(self) -> Path:
        """Return the path, which now belongs to the caller, and start an empty one."""
        shape = self.shape.copy() if self.has_checkpoint or not self.shape.steps else self.shape
        self.clear()
        return shape

    def move_to(self, x: float, y: float) -> None:
        self.x = self.start_x = x
        self.y = self.start_y = y
        self.shape.move_to(_near(x), _near(y))

    def begin_segment(self) -> None:
        """Prepare for a line or a curve, which starts a new subpath if it follows closepath."""
        if self.shape.steps[-1] == CLOSE:
            self.move_to(self.x, self.y)
        self.check_size()

    def line_to(self, x: float, y: float) -> None:
        shape = self.shape
        if shape.steps[-1] == CLOSE or len(shape.points) > 2 * self.most_points:
            self.begin_segment()
        self.x = x
        self.y = y
        shape.steps.append(LINE)
        shape.points.append(_near(x))
        shape.points.append(_near(y))

    def curve_to(self, x1: float, y1: float, x2: float, y2: float, x: float, y: float) -> None:
        self.begin_segment()
        self.x = x
        self.y = y
        self.shape.curve_to(_near(x1), _near(y1), _near(x2), _near(y2), _near(x), _near(y))

    def close(self) -> None:
        self.check_size()
        self.shape.close()
        self.x = self.start_x
        self.y = self.start_y

    def append(self, other: Path) -> None:
        """Add the steps of `other`. Unless it starts with a move, it continues from the current point."""
        points = other.points
        at = 0
        for step in other.steps:
            if step == CLOSE:
                self.close()
                continue
            if step == MOVE:
                self.move_to(points[at], points[at + 1])
            elif step == CURVE:
                x1, y1, x2, y2, x, y = points[at : at + 6]
                self.curve_to(x1, y1, x2, y2, x, y)
                at += 4
            else:
                self.line_to(points[at], points[at + 1])
            at += 2

    def replace(self, other: Path) -> None:
        self.clear()
        self.append(other)

    def checkpoint(self) -> PathCheckpoint | None:
        if not self.shape.steps:
            return None
        checkpoint = PathCheckpoint(self)
        self.has_checkpoint = True
        return checkpoint

    def rewind(self, checkpoint: PathCheckpoint | None, keep_checkpoint: bool) -> None:
        """Cut the path back to `checkpoint`. Any later checkpoint becomes invalid."""
        if checkpoint is None:
            self.clear()
            return
        shape = self.shape = checkpoint.shape
        del shape.steps[checkpoint.step_count :]
        del shape.points[checkpoint.point_count :]
        if shape.steps[-1] == MOVE:
            shape.move_to(_near(checkpoint.x), _near(checkpoint.y))
        self.x, self.y, self.start_x, self.start_y = (
            checkpoint.x,
            checkpoint.y,
            checkpoint.start_x,
            checkpoint.start_y,
        )
        self.box = checkpoint.box
        self.has_checkpoint = keep_checkpoint or checkpoint.had_checkpoint
