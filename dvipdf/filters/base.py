"""The base class of filters."""

from __future__ import annotations

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.color import Color
from dvipdf.graphics.device import Device, NullDevice, Painter
from dvipdf.graphics.drawing import Drawing, drawings_of
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import IDENTITY, Matrix, multiply
from dvipdf.graphics.path import Path
from dvipdf.graphics.patterns import Shading, TilingPattern
from dvipdf.graphics.state import GraphicsState


class Filter:
    """A device that passes every call on to another device, or to none.

    A subclass overrides the calls that it cares about, and calls `super()` with what it wants passed on.
    Forms, patterns and glyphs pass as wholes. To see what they paint, a subclass calls `look_inside`.
    """

    def __init__(self, device: Device | None = None) -> None:
        self.device: Device = NullDevice() if device is None else device
        self.painter: Painter = self.device  # where painting is passed to now
        self.to_page: Matrix = IDENTITY  # leads from the drawing that is being looked into, to the page
        self._entered: set[Drawing] = set()

    def look_inside(self, drawing: Drawing, matrix: Matrix) -> None:
        """Send the operations of a form or an included PDF page, placed by `matrix`, through this filter.

        What the filter passes on meanwhile goes nowhere. A drawing is not entered within itself.
        """
        if drawing in self._entered:
            return
        outside = self.painter, self.to_page
        self.painter, self.to_page = NullDevice(), multiply(matrix, self.to_page)
        self._entered.add(drawing)
        try:
            drawing.replay(self)
        finally:
            self._entered.remove(drawing)
            self.painter, self.to_page = outside

    def look_inside_pattern(self, color: Color) -> None:
        """Look inside one cell, if the colour is a tiling pattern."""
        if isinstance(color.pattern, TilingPattern):
            self.look_inside(color.pattern.cell, color.pattern.matrix)

    def look_inside_glyphs(self, run: GlyphRun, matrix: Matrix) -> None:
        """Look inside each glyph of the run, if its font is a Type 3 font."""
        face, size = run.font.face, run.font.size / 1000
        drawings = drawings_of(face)
        for code, h in run.glyphs() if drawings else ():
            if code in drawings:
                place = (size * face.extend, 0.0, size * face.slant, -size, h, run.v)
                self.look_inside(drawings[code], multiply(place, matrix))

    def begin_page(self, sheet: Sheet) -> None:
        self.device.begin_page(sheet)

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        self.painter.glyphs(run, matrix, state)

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        self.painter.rule(rule, matrix, state)

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        self.painter.fill(path, even_odd, state)

    def stroke(self, path: Path, state: GraphicsState) -> None:
        self.painter.stroke(path, state)

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        self.painter.image(image, matrix, state)

    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None:
        self.painter.shade(shading, matrix, state)

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        self.painter.form(drawing, matrix, state)

    def mark(self, tag: str | None, properties: Value) -> None:
        self.painter.mark(tag, properties)

    def end_page(self, sheet: Sheet) -> None:
        self.device.end_page(sheet)

    def finish(self, marks: DocumentData) -> None:
        self.device.finish(marks)


class SheetFilter(Filter):
    """A filter that leaves what is painted alone. Text goes straight to its device, at no cost."""

    def __init__(self, device: Device) -> None:
        super().__init__(device)
        self.glyphs = device.glyphs  # type: ignore[method-assign]
