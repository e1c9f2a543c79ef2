"""Turns a drawn glyph, such as one of a Type 3 font, into a plain outline. Importing it loads Skia."""

from __future__ import annotations

import math
from itertools import product

import pathops  # type: ignore[import-untyped]

from dvipdf.formats.glyphs import Contour, Outline
from dvipdf.graphics.device import NullDevice
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import IDENTITY, Matrix, invert, multiply, scaling
from dvipdf.graphics.path import CURVE, LINE, MOVE, Path, rectangle
from dvipdf.graphics.patterns import Shading
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final

_CAPS: Final = (pathops.LineCap.BUTT_CAP, pathops.LineCap.ROUND_CAP, pathops.LineCap.SQUARE_CAP)
_JOINS: Final = (pathops.LineJoin.MITER_JOIN, pathops.LineJoin.ROUND_JOIN, pathops.LineJoin.BEVEL_JOIN)
_ARC_TOLERANCE: Final = 0.1  # in the glyph's units, which are 1000 to the em
_MOST_STEPS: Final = 5000  # Skia's time grows with the square of the steps that overlap
_DEEPEST_FORM: Final = 16
_PROBES: Final = 24  # across and up the glyph
_PROBE_MARGIN: Final = 0.5
# Skia can fail on edges that all but coincide. At another scale, its rounding falls differently.
_SCALES: Final = (1.0, 1.37, 0.73, 3.1)

# The ink of one painting operation: a shape, and then the clips that it lies within.
_Mark = list[pathops.Path]


class _NoOutline(Exception):
    """The glyph paints something that an outline cannot show."""


def outline_of_drawing(glyph: Drawing) -> Outline | None:
    """All the glyph's ink as contours that do not overlap, with the ink on their left, in its own units.

    The result is None if the glyph must stay a drawing: if it has its own colours, transparency, an image,
    a shading, text or a line of no width, or if it is too intricate to merge.
    """
    marks: list[_Mark] = []
    try:
        # The glyph's own box is only a hint for a cache, so it does not clip.
        glyph.interpreted().replay(_MarkCollector(marks, IDENTITY, [], _Budget(), 0))
    except (_NoOutline, pathops.PathOpsError):
        return None
    if not marks:
        return ()
    if glyph.colored:
        return None
    for scale in _SCALES:
        try:
            merged = _merged(marks, scale)
        except pathops.PathOpsError:
            continue
        if _covers_the_same(merged, marks):
            return _outline(merged)
    return None


class _Budget:
    """Counts the steps of a glyph's paths, through all its forms."""

    def __init__(self) -> None:
        self._left = float(_MOST_STEPS)

    def spend(self, steps: float) -> None:
        self._left -= steps
        if not self._left >= 0:
            raise _NoOutline


class _MarkCollector(NullDevice):
    """A painter that adds a mark to `marks` for each operation of a drawing, which `to_glyph` places."""

    def __init__(
        self, marks: list[_Mark], to_glyph: Matrix, clips: list[pathops.Path], budget: _Budget, depth: int
    ) -> None:
        self._marks = marks
        self._to_glyph = to_glyph
        self._outer_clips = clips
        self._budget = budget
        self._depth = depth

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        clips = self._clips(state, state.fill_alpha)
        self._marks.append([self._region(path, even_odd), *clips])

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        box = (rule.h, rule.v - rule.height, rule.h + rule.width, rule.v)
        self.fill(rectangle(box).transformed(matrix), False, state)

    def stroke(self, path: Path, state: GraphicsState) -> None:
        pen = multiply(state.ctm, self._to_glyph)
        # Skia's stroker errs by a quarter of a unit, so it works in a user space with units of the glyph's.
        scale = max(math.hypot(*pen[:2]), math.hypot(*pen[2:4]))
        if not state.line_width or invert(pen) is None:
            raise _NoOutline
        from_user = multiply(scaling(1 / scale, 1 / scale), pen)
        line = path.transformed(multiply(self._to_glyph, invert(from_user) or IDENTITY))
        dash = [length * scale for length in state.dash * 2] if sum(state.dash) > 0 else None
        if dash:
            points = list(zip(line.points[0::2], line.points[1::2], strict=True))
            self._budget.spend(len(dash) * sum(map(math.dist, points, points[1:])) / sum(dash))
        shape = _skia_path(line if state.line_cap == 1 else _without_dots(line))
        width, offset = abs(state.line_width) * scale, state.dash_offset * scale
        shape.stroke(width, _CAPS[state.line_cap], _JOINS[state.line_join], state.miter_limit, dash, offset)
        shape.convertConicsToQuads(_ARC_TOLERANCE)
        self._budget.spend(len(shape.verbs))
        self._marks.append([shape.transform(*from_user), *self._clips(state, state.stroke_alpha)])

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        content = drawing.interpreted()
        if self._depth == _DEEPEST_FORM or isinstance(content, PdfForm):
            raise _NoOutline
        self._budget.spend(1)
        clips = self._clips(state, state.fill_alpha)
        if drawing.box is not None:
            clips.append(self._region(rectangle(drawing.box).transformed(matrix), False))
        to_glyph = multiply(matrix, self._to_glyph)
        content.replay(_MarkCollector(self._marks, to_glyph, clips, self._budget, self._depth + 1))

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        raise _NoOutline

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        raise _NoOutline

    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None:
        raise _NoOutline

    def _clips(self, state: GraphicsState, alpha: float) -> list[pathops.Path]:
        """The regions that confine an operation, which must be opaque."""
        if alpha < 1 or state.soft_mask is not None or state.blend_mode != "Normal":
            raise _NoOutline
        clips, clip = list(self._outer_clips), state.clip
        while clip is not None:
            clips.append(self._region(clip.path, clip.even_odd))
            clip = clip.outer
        return clips

    def _region(self, path: Path, even_odd: bool) -> pathops.Path:
        self._budget.spend(len(path.steps))
        region = _skia_path(path.transformed(self._to_glyph))
        region.fillType = pathops.FillType.EVEN_ODD if even_odd else pathops.FillType.WINDING
        return region


def _without_dots(path: Path) -> Path:
    """The path without its subpaths of no length, which only round caps show (ISO 32000-1, 8.5.3.2)."""
    subpaths: list[Path] = []
    at = 0
    for step in path.steps:
        if step == MOVE or not subpaths:
            subpaths.append(Path())
        count = 6 if step == CURVE else 2 if step in (MOVE, LINE) else 0
        subpaths[-1].steps.append(step)
        subpaths[-1].points += path.points[at : at + count]
        at += count
    kept = Path()
    for subpath in subpaths:
        if subpath.points[2:] != subpath.points[:-2]:
            kept.extend(subpath)
    return kept


def _skia_path(path: Path) -> pathops.Path:
    if not all(abs(number) < 1e7 for number in path.points):
        raise _NoOutline  # Skia's numbers have only seven digits
    result, at = pathops.Path(), 0
    for step in path.steps:
        if step == CURVE:
            result.cubicTo(*path.points[at : at + 6])
            at += 6
        elif step in (MOVE, LINE):
            (result.moveTo if step == MOVE else result.lineTo)(*path.points[at : at + 2])
            at += 2
        else:
            result.close()
    return result


def _merged(marks: list[_Mark], scale: float) -> pathops.Path:
    """The union of the marks, worked out at `scale` times their size."""
    merged = pathops.Path()
    for mark in marks:
        ink, *clips = (region.transform(*scaling(scale, scale)) for region in mark)
        ink.simplify(fix_winding=False, keep_starting_points=False)
        for clip in clips:
            ink = pathops.op(ink, clip, pathops.PathOp.INTERSECTION, False, False)
        merged = pathops.op(merged, ink, pathops.PathOp.UNION, False, False)
    merged.simplify(fix_winding=True, keep_starting_points=False)
    merged.fillType = pathops.FillType.WINDING
    return merged.transform(*scaling(1 / scale, 1 / scale))


def _covers_the_same(merged: pathops.Path, marks: list[_Mark]) -> bool:
    """Whether a grid of probes finds the marks' ink and no other. Skia sometimes loses a piece in silence."""

    def agrees(x: float, y: float) -> bool:
        is_inked = any(all(region.contains((x, y)) for region in mark) for mark in marks)
        return bool(merged.contains((x, y))) == is_inked

    lefts, bottoms, rights, tops = zip(*[mark[0].controlPointBounds for mark in marks], strict=True)
    xs, ys = (
        [low + (high - low) * (index + 0.43) / _PROBES for index in range(_PROBES)]
        for low, high in ((min(lefts), max(rights)), (min(bottoms), max(tops)))
    )
    # A probe that lies on an edge may fall either way, so one of its neighbours may speak for it.
    nudges = [(0.0, 0.0), *product((-_PROBE_MARGIN, _PROBE_MARGIN), repeat=2)]
    return all(any(agrees(x + dx, y + dy) for dx, dy in nudges) for x, y in product(xs, ys))


def _outline(path: pathops.Path) -> Outline:
    return tuple(contour for contour in map(_contour, path.contours) if len(contour) > 1)


def _contour(path: pathops.Path) -> Contour:
    steps: list[tuple[float, ...]] = []
    for verb, points in path:
        if verb == pathops.PathVerb.QUAD:
            x0, y0 = steps[-1][-2:]
            (x1, y1), (x, y) = points
            steps.append(((x0 + 2 * x1) / 3, (y0 + 2 * y1) / 3, (x + 2 * x1) / 3, (y + 2 * y1) / 3, x, y))
        elif points:
            steps.append(tuple(number for point in points for number in point))
    return tuple(steps[:-1] if len(steps) > 1 and steps[-1] == steps[0] else steps)
