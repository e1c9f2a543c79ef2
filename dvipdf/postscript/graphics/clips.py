"""The clipping path and its operators (PLRM 4.4.2)."""

from __future__ import annotations

from dvipdf.graphics.curves import Polyline, from_polylines
from dvipdf.graphics.matrix import Box, intersection
from dvipdf.graphics.path import CLOSE, CURVE, LINE, MOVE, Path
from dvipdf.graphics.state import Clip
from dvipdf.hints import Final
from dvipdf.postscript.errors import too_deep
from dvipdf.postscript.graphics.painting import pop_rectangles
from dvipdf.postscript.graphics.paths import charge_for, polylines_of
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import OperatorTable

OPERATORS: Final = OperatorTable()
_NOWHERE: Final[Box] = (0.0, 0.0, 0.0, 0.0)


def _upright_box(path: Path) -> Box | None:
    """The box that `path` outlines, or None if it is not a rectangle parallel to the axes."""
    points = path.points
    if len(points) not in (8, 10) or CURVE in path.steps or path.steps.count(MOVE) != 1:
        return None
    x0, y0, x1, y1, x2, y2, x3, y3 = points[:8]
    if points[8:] and points[8:] != points[:2]:
        return None
    if (x0 == x1 and y1 == y2 and x2 == x3 and y3 == y0) or (y0 == y1 and x1 == x2 and y2 == y3 and x3 == x0):
        return path.control_box()
    return None


def _clockwise(box: Box) -> Path:
    """A box as a clockwise path.

    xfig cuts arrowheads out of `clippath` by winding, and relies on this direction.
    """
    path = Path()
    path.steps = [MOVE, LINE, LINE, LINE, CLOSE]
    path.points = [box[0], box[1], box[0], box[3], box[2], box[3], box[2], box[1]]
    return path


def narrow_clip(vm: Interpreter, path: Path, even_odd: bool) -> None:
    """Intersect the clip with `path`. The path is kept, so the caller must not use it again."""
    charge_for(vm, path)
    if path.steps and path.steps[-1] == MOVE:
        path.steps.pop()
        del path.points[-2:]
    state = vm.graphics.surface.state
    outer = state.clip
    # Some programs clip to a box for every object and never restore, which would nest without end.
    if outer is not None and (box := _upright_box(path)) and (outer_box := _upright_box(outer.path)):
        shared = intersection(box, outer_box)
        if shared != outer_box:
            path = Path() if shared is None else path if shared == box else _clockwise(shared)
            state.clip = Clip(path, False, outer.outer)
    else:
        state.clip = Clip(path, even_odd, outer)


def _cut(line: Polyline, is_vertical: bool, edge: float, side: float) -> Polyline | None:
    """The part of a polygon on one side of a line, by Sutherland and Hodgman's method."""
    along, across = (line.ys, line.xs) if is_vertical else (line.xs, line.ys)
    kept_along: list[float] = []
    kept_across: list[float] = []
    for index in range(len(along)):
        before, now = (across[index - 1] - edge) * side, (across[index] - edge) * side
        if (before < 0.0) != (now < 0.0):
            kept_along.append(along[index - 1] + (along[index] - along[index - 1]) * before / (before - now))
            kept_across.append(edge)
        if now >= 0.0:
            kept_along.append(along[index])
            kept_across.append(across[index])
    if not kept_along:
        return None
    kept = Polyline(0.0, 0.0)
    kept.xs, kept.ys = (kept_across, kept_along) if is_vertical else (kept_along, kept_across)
    kept.closed = True
    return kept


def _cut_to_box(vm: Interpreter, path: Path, box: Box) -> Path:
    lines = polylines_of(vm, path)
    for index, side in enumerate((1.0, 1.0, -1.0, -1.0)):
        lines = [kept for line in lines if (kept := _cut(line, index % 2 == 0, box[index], side))]
    return from_polylines(lines)


def _clip_outline(vm: Interpreter) -> Path:
    """The path that clippath returns.

    It is exact if at most one clip is not an upright box. Otherwise it is the innermost such clip, cut to the
    bounding boxes of the others.
    """
    bounds: Box | None = vm.graphics.page_box()
    shape: Path | None = None
    clip = innermost = vm.graphics.surface.state.clip
    while clip is not None and bounds is not None:
        charge_for(vm, clip.path)
        box = clip.path.control_box()
        bounds = None if box is None else intersection(bounds, box)
        if shape is None and _upright_box(clip.path) is None:
            shape = clip.path
        clip = clip.outer
    if shape is None and innermost is not None and bounds and innermost.path.control_box() == bounds:
        return innermost.path
    if bounds is None or shape is None:
        return _clockwise(bounds or _NOWHERE)
    return shape if shape.control_box() == bounds else _cut_to_box(vm, shape, bounds)


@OPERATORS.define("clip")
def op_clip(vm: Interpreter) -> None:
    narrow_clip(vm, vm.graphics.path.shape.copy(), False)


@OPERATORS.define("eoclip")
def op_eoclip(vm: Interpreter) -> None:
    narrow_clip(vm, vm.graphics.path.shape.copy(), True)


@OPERATORS.define("rectclip")
def op_rectclip(vm: Interpreter) -> None:
    """x y width height -> | numbers ->"""
    narrow_clip(vm, pop_rectangles(vm), False)
    vm.graphics.path.clear()


@OPERATORS.define("initclip")
def op_initclip(vm: Interpreter) -> None:
    vm.graphics.surface.state.clip = vm.graphics.initial.clip


@OPERATORS.define("clippath")
def op_clippath(vm: Interpreter) -> None:
    vm.graphics.path.replace(_clip_outline(vm))


@OPERATORS.define("clipsave")
def op_clipsave(vm: Interpreter) -> None:
    graphics = vm.graphics
    if len(graphics.saved_clips) >= vm.limits.depth:
        raise too_deep(vm.limits.depth, "clips")
    graphics.saved_clips = [*graphics.saved_clips, graphics.surface.state.clip]


@OPERATORS.define("cliprestore")
def op_cliprestore(vm: Interpreter) -> None:
    """With no clipsave since the last gsave, the clip of that gsave comes back."""
    graphics = vm.graphics
    frame = graphics.frames[-1] if graphics.frames else None
    if len(graphics.saved_clips) > (0 if frame is None else len(frame.saved_clips)):
        graphics.surface.state.clip = graphics.saved_clips[-1]
        graphics.saved_clips = graphics.saved_clips[:-1]
    elif frame is not None:
        graphics.surface.state.clip = frame.state.clip
