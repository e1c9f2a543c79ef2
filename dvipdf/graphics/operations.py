"""The painting operations that a Drawing records: one class for each method of Painter.

An operation holds that method's arguments, and `paint` makes the call again.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.device import Painter
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import Matrix
from dvipdf.graphics.path import Path
from dvipdf.graphics.state import GraphicsState
from dvipdf.records import NamedTuple

if TYPE_CHECKING:
    from dvipdf.graphics.drawing import Drawing
    from dvipdf.graphics.patterns import Shading


class PaintGlyphs(NamedTuple):
    run: GlyphRun
    matrix: Matrix
    state: GraphicsState

    def paint(self, painter: Painter) -> None:
        painter.glyphs(*self)


class PaintRule(NamedTuple):
    rule: Rule
    matrix: Matrix
    state: GraphicsState

    def paint(self, painter: Painter) -> None:
        painter.rule(*self)


class FillPath(NamedTuple):
    path: Path
    even_odd: bool
    state: GraphicsState

    def paint(self, painter: Painter) -> None:
        painter.fill(*self)


class StrokePath(NamedTuple):
    path: Path
    state: GraphicsState

    def paint(self, painter: Painter) -> None:
        painter.stroke(*self)


class PaintImage(NamedTuple):
    image: Image
    matrix: Matrix
    state: GraphicsState

    def paint(self, painter: Painter) -> None:
        painter.image(*self)


class PaintShading(NamedTuple):
    shading: Shading
    matrix: Matrix
    state: GraphicsState

    def paint(self, painter: Painter) -> None:
        painter.shade(*self)


class PaintForm(NamedTuple):
    drawing: Drawing
    matrix: Matrix
    state: GraphicsState

    def paint(self, painter: Painter) -> None:
        painter.form(*self)


class MarkContent(NamedTuple):
    """The start of marked content, or with no `tag` its end. It is the only operation without a state."""

    tag: str | None
    properties: Value

    def paint(self, painter: Painter) -> None:
        painter.mark(*self)


Operation = (
    PaintGlyphs | PaintRule | FillPath | StrokePath | PaintImage | PaintShading | PaintForm | MarkContent
)
