"""Recordings of what is painted: forms, figures, transparency groups, pattern cells and Type 3 glyphs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Final

from dvipdf import graphics
from dvipdf.fonts.faces import Face
from dvipdf.formats.pdf.objects import Dictionary, Indirect, Stream, Value
from dvipdf.graphics.device import Painter
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import Box, Matrix
from dvipdf.graphics.path import Path
from dvipdf.graphics.state import GraphicsState

if TYPE_CHECKING:
    from dvipdf.graphics.packed_operations import PackedOperations
    from dvipdf.graphics.patterns import Shading

_MOST_UNPACKED: Final = 2000


class Drawing(Indirect):
    """A painter that records its operations, in a page space of its own.

    A drawing must be complete before it is first painted. A device stores it once, however often it is used.
    If `colored` is false, the recorded colours are ignored and it takes the colour that it is painted in.
    """

    def __init__(self, box: Box | None = None) -> None:
        import dvipdf.graphics.operations  # noqa: F401 (late, as a page of plain text records nothing)

        self.box = box  # the drawing is clipped to it
        self.colored = True
        self.group: Dictionary | None = None  # PDF's I, K and CS, if it is a transparency group
        self.entries: Dictionary = {}  # further entries of the PDF form
        self.file = ""  # for messages: the name of the file, if it is a whole figure
        self._packed: tuple[PackedOperations, ...] = ()
        self._unpacked: list[graphics.operations.Operation] = []  # these come after the packed ones
        self._latest_state: GraphicsState | None = None

    @property
    def operations(self) -> list[graphics.operations.Operation]:
        """All operations, as a list that may be changed. For a large drawing, `replay` needs less memory."""
        if self._packed:
            self.operations = list(chain(*self._packed, self._unpacked))
        return self._unpacked

    @operations.setter
    def operations(self, operations: list[graphics.operations.Operation]) -> None:
        self._packed, self._unpacked = (), operations

    def _record(self, operation: graphics.operations.Operation) -> None:
        self._unpacked.append(operation)
        if len(self._unpacked) >= _MOST_UNPACKED:
            from dvipdf.graphics.packed_operations import PackedOperations

            self._packed += (PackedOperations(self._unpacked),)
            self._unpacked = []

    def _snapshot(self, state: GraphicsState) -> GraphicsState:
        """The state to record. Operations in a row share one, since a plot may have a million of them."""
        self._latest_state = state.snapshot(self._latest_state)
        return self._latest_state

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        self._record(graphics.operations.PaintGlyphs(run, matrix, self._snapshot(state)))

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        self._record(graphics.operations.PaintRule(rule, matrix, self._snapshot(state)))

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        self._record(graphics.operations.FillPath(path, even_odd, self._snapshot(state)))

    def stroke(self, path: Path, state: GraphicsState) -> None:
        self._record(graphics.operations.StrokePath(path, self._snapshot(state)))

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        self._record(graphics.operations.PaintImage(image, matrix, self._snapshot(state)))

    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None:
        self._record(graphics.operations.PaintShading(shading, matrix, self._snapshot(state)))

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        self._record(graphics.operations.PaintForm(drawing, matrix, self._snapshot(state)))

    def mark(self, tag: str | None, properties: Value) -> None:
        self._record(graphics.operations.MarkContent(tag, properties))

    def replay(self, painter: Painter) -> None:
        """Paint the recorded operations on `painter`, in their order."""
        for operation in chain(*self._packed, self._unpacked):
            operation.paint(painter)

    def ingredients(self) -> Iterable[graphics.operations.Operation | GraphicsState]:
        """The operations, with only the state of each packed path. It is much quicker than `replay`."""
        return chain(*[packed.others for packed in self._packed], self._unpacked)

    def interpreted(self) -> Drawing:
        """The drawing whose operations show what this one paints. Only a PdfForm returns another."""
        return self


class PdfForm(Drawing):
    """A form XObject that came as PDF, such as a page of another file (ISO 32000-1, section 8.10).

    It has no operations of its own: the PDF device copies `stream`, and others ask for `interpreted()`.
    That calls `interpret` when it is first needed. Without an `interpret`, the form seems to be empty.
    """

    def __init__(
        self, box: Box, stream: Stream, interpret: Callable[[PdfForm], Drawing] | None = None
    ) -> None:
        super().__init__(box)
        self.stream = stream
        self.interpret = interpret
        self._interpreted: Drawing | None = None
        self._was_released = False

    def with_stream(self, stream: Stream) -> PdfForm:
        """The same figure with changed content."""
        assert self.box is not None
        form = PdfForm(self.box, stream, self.interpret)
        form.file = self.file
        return form

    def interpreted(self) -> Drawing:
        if self._interpreted is None and self.interpret is not None:
            self._interpreted = self.interpret(self)
        return self._interpreted or self

    def release_interpretation(self) -> Drawing | None:
        """Return the interpreted drawing, if any, and forget it unless it has had to be made twice."""
        drawing = self._interpreted
        if drawing is not None and not self._was_released:
            self._interpreted, self._was_released = None, True
        return drawing


class DrawnFace(Face):
    """A Type 3 face: its glyphs are drawings, 1000 units to the em. It may gain more until the end."""

    def __init__(self, name: str, widths: Sequence[float], glyphs: dict[int, Drawing]) -> None:
        super().__init__(name, widths)
        self.glyphs = glyphs
