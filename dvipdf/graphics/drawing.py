"""Recorded marks: forms, figures, transparency groups, pattern cells and Type 3 glyphs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from dvipdf.fonts.faces import Face
from dvipdf.formats.pdf.objects import Dictionary, Indirect, Stream, Value
from dvipdf.graphics.device import Painter
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import Box, Matrix
from dvipdf.graphics.path import Path
from dvipdf.graphics.state import GraphicsState

if TYPE_CHECKING:
    from dvipdf.graphics.patterns import Shading


class Drawing(Indirect):
    """A painter that records, in a page space of its own. A device stores it once, however often it is used.

    It is complete before it is first painted. Its marks keep their own colours unless `colored` is false.
    """

    def __init__(self, box: Box | None = None) -> None:
        self.box = box  # nothing shows outside it
        self.colored = True
        self.is_enlarged = False  # a device saw it painted so large that its coordinates need more digits
        self.group: Dictionary | None = None  # makes it a transparency group: PDF's I, K and CS
        self.entries: Dictionary = {}  # further entries of the PDF form
        self.marks: list[tuple[str, tuple[Any, ...]]] = []  # a painter's method and its arguments

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        self.marks.append(("glyphs", (run, matrix, state.copy())))

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        self.marks.append(("rule", (rule, matrix, state.copy())))

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        self.marks.append(("fill", (path, even_odd, state.copy())))

    def stroke(self, path: Path, state: GraphicsState) -> None:
        self.marks.append(("stroke", (path, state.copy())))

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        self.marks.append(("image", (image, matrix, state.copy())))

    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None:
        self.marks.append(("shade", (shading, matrix, state.copy())))

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        self.marks.append(("form", (drawing, matrix, state.copy())))

    def mark(self, tag: str | None, properties: Value) -> None:
        self.marks.append(("mark", (tag, properties)))

    def replay(self, painter: Painter) -> None:
        for method, arguments in self.marks:
            getattr(painter, method)(*arguments)


class PdfForm(Drawing):
    """A form XObject that came as PDF, such as a page of another file. Only PDF output can hold it."""

    def __init__(self, box: Box, stream: Stream) -> None:
        super().__init__(box)
        self.stream = stream


class DrawnFace(Face):
    """A face whose glyphs are drawings, 1000 units to the em. It may gain glyphs until the document ends."""

    def __init__(self, name: str, widths: Sequence[float], glyphs: dict[int, Drawing]) -> None:
        super().__init__(name, widths)
        self.glyphs = glyphs
