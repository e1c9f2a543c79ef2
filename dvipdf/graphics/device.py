"""The protocol between everything that paints and every output format."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.document_data import DocumentData, Sheet
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import Matrix
from dvipdf.graphics.path import Path
from dvipdf.graphics.state import GraphicsState

if TYPE_CHECKING:
    from dvipdf.graphics.drawing import Drawing
    from dvipdf.graphics.patterns import Shading


class Painter(Protocol):
    """Receives painting operations in order. Paths are in page space, and each `matrix` leads there.

    The caller goes on changing `state`, so a painter copies what it keeps. `state.ctm` matters only to
    strokes, where it gives the pen its size and shape.
    """

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None: ...
    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None: ...
    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None: ...
    def stroke(self, path: Path, state: GraphicsState) -> None: ...
    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None: ...
    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None: ...
    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None: ...

    def mark(self, tag: str | None, properties: Value) -> None:
        """Open marked content (ISO 32000-1, section 14.6), or close it if there is no `tag`."""


class Device(Painter, Protocol):
    """A painter with pages."""

    def begin_page(self, sheet: Sheet) -> None: ...
    def end_page(self, sheet: Sheet) -> None: ...
    def finish(self, marks: DocumentData) -> None: ...


class NullDevice:
    """A device that paints nothing. One that cares for only some operations may inherit from it."""

    def begin_page(self, sheet: Sheet) -> None: ...
    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None: ...
    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None: ...
    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None: ...
    def stroke(self, path: Path, state: GraphicsState) -> None: ...
    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None: ...
    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None: ...
    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None: ...
    def mark(self, tag: str | None, properties: Value) -> None: ...
    def end_page(self, sheet: Sheet) -> None: ...
    def finish(self, marks: DocumentData) -> None: ...


class Surface:
    """The current painter and graphics state.

    Specials replace the painter to record a form, and the state to restore a saved one.
    """

    __slots__ = ("painter", "state")

    def __init__(self, painter: Painter, state: GraphicsState) -> None:
        self.painter = painter
        self.state = state
