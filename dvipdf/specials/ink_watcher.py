"""A painter that reports the extent of each drawing and picture, so that a link can cover it."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable
from functools import reduce

from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.device import NullDevice, Painter
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import IDENTITY, Box, Matrix, grown, intersection, scale_of, transform_box, union
from dvipdf.graphics.path import Path
from dvipdf.graphics.patterns import Shading
from dvipdf.graphics.state import Clip, GraphicsState
from dvipdf.hints import Final

_EVERYWHERE: Final = 1e9


class InkWatcher:
    """Passes every call on to `painter`, and gives `report` the page-space box of all but text and rules."""

    def __init__(self, painter: Painter, report: Callable[[Box], None]) -> None:
        self.painter = painter
        self._report = report

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        self.painter.glyphs(run, matrix, state)

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        self.painter.rule(rule, matrix, state)

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        self._see(path.control_box(), state)
        self.painter.fill(path, even_odd, state)

    def stroke(self, path: Path, state: GraphicsState) -> None:
        if (box := path.control_box()) is not None:
            self._see(grown(box, state.line_width * scale_of(state.ctm) / 2), state)
        self.painter.stroke(path, state)

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        self._see(transform_box((0.0, 0.0, 1.0, 1.0), matrix), state)
        self.painter.image(image, matrix, state)

    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None:
        if state.clip is not None:
            self._see((-_EVERYWHERE, -_EVERYWHERE, _EVERYWHERE, _EVERYWHERE), state)
        self.painter.shade(shading, matrix, state)

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        if drawing.box is not None:
            self._see(transform_box(drawing.box, matrix), state)
        else:  # An EPS figure is not clipped to a box, so only its ink tells its extent.
            boxes: list[Box] = []
            drawing.replay(InkWatcher(NullDevice(), boxes.append))
            if boxes:
                self._see(transform_box(reduce(union, boxes), matrix), state)
        self.painter.form(drawing, matrix, state)

    def mark(self, tag: str | None, properties: Value) -> None:
        self.painter.mark(tag, properties)

    def _see(self, box: Box | None, state: GraphicsState) -> None:
        if box is not None and (visible := visible_part(box, state.clip, IDENTITY)) is not None:
            self._report(visible)


def visible_part(box: Box, clip: Clip | None, from_page: Matrix) -> Box | None:
    """The part of `box` that lies within the extent of each clip. `from_page` leads to the box's space."""
    visible: Box | None = box
    while visible is not None and clip is not None:
        window = (clip.path if from_page == IDENTITY else clip.path.transformed(from_page)).control_box()
        visible = None if window is None else intersection(visible, window)
        clip = clip.outer
    return visible
