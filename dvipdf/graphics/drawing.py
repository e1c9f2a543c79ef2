"""Recordings of what is painted: forms, figures, transparency groups, pattern cells and Type 3 glyphs."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain

from dvipdf.fonts.faces import Face
from dvipdf.formats.pdf.objects import Dictionary, Indirect, Stream
from dvipdf.graphics.device import Painter
from dvipdf.graphics.matrix import Box, scaling, transform_box
from dvipdf.graphics.operations import Operation, OperationPainter, PackedOperations, packed
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final

GLYPH_UNITS: Final = 1000.0  # to the em, in a glyph that is a drawing
UNDECLARED_GLYPH_BOX: Final = (-1000.0, -1000.0, 2000.0, 2000.0)  # a generous guess
_MOST_UNPACKED: Final = 2000
_FEWEST_PACKED: Final = 100  # a marker of a plot is painted again and again, and is not worth unpacking


class Drawing(OperationPainter, Indirect):
    """A painter that records its operations, in a page space of its own. Iterate over it to read them.

    A drawing must be complete before it is first painted. A device stores it once, however often it is used.
    If `colored` is false, the recorded colours are ignored and it takes the colour that it is painted in.
    """

    def __init__(self, box: Box | None = None) -> None:
        self.box = box  # the drawing is clipped to it
        self.colored = True
        self.group: Dictionary | None = None  # PDF's I, K and CS, if it is a transparency group
        self.entries: Dictionary = {}  # further entries of the PDF form
        self.file = ""  # for messages: the name of the file, if it is a whole figure
        self.clear()

    def clear(self) -> None:
        """Forget all operations. A shallow copy of the drawing keeps them."""
        self._packed: tuple[PackedOperations, ...] = ()
        self._unpacked: list[Operation] = []  # these come after the packed ones
        self._latest_state: GraphicsState | None = None

    def __iter__(self) -> Iterator[Operation]:
        return chain(*[part.unpacked() for part in self._packed], self._unpacked)

    def without_paths(self) -> Iterator[Operation]:
        """The operations, for a reader that needs none of their paths. That is quicker."""
        return chain(chain.from_iterable(part.without_paths() for part in self._packed), self._unpacked)

    def outline(self) -> Iterator[Operation]:
        """The operations, for a reader that is blind to paths, matrices and levels. Nothing is unpacked."""
        return chain(*[part.outline for part in self._packed], self._unpacked)

    def take_from(self, other: Drawing, change: Callable[[Operation], Operation]) -> None:
        """Hold the operations of `other`, after a `change` that is blind to paths, matrices and levels."""
        self._packed = tuple([part.changed(change) for part in other._packed])
        self._unpacked = list(map(change, other._unpacked))

    def pack(self) -> None:
        """Compress the paths that are not yet compressed, unless they are few."""
        if len(self._unpacked) >= _FEWEST_PACKED:
            self._packed += (packed(self._unpacked),)
            self._unpacked = []

    def take(self, operation: Operation) -> None:
        self._unpacked.append(operation)
        if len(self._unpacked) >= _MOST_UNPACKED:
            self.pack()

    def state_for(self, state: GraphicsState) -> GraphicsState:
        """The state to record. Operations in a row share one, since a plot may have a million of them."""
        self._latest_state = state.snapshot(self._latest_state)
        return self._latest_state

    def replay(self, painter: Painter) -> None:
        """Paint the recorded operations on `painter`, in their order."""
        for operation in self:
            operation.paint(painter)

    def interpreted(self) -> Drawing:
        """The drawing that holds the operations, with their box and group. Only a PdfForm returns another."""
        return self


class PdfForm(Drawing):
    """A form XObject that came as PDF, such as a page of another file (ISO 32000-1, section 8.10).

    The PDF device copies `stream`. For all others, `interpret` makes operations of it when they are first
    read, which may raise DvipdfError. Without an `interpret`, the form seems to be empty.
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

    def __iter__(self) -> Iterator[Operation]:
        return Drawing.__iter__(self.interpreted())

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

    has_outlines = False

    def __init__(self, name: str, widths: Sequence[float], glyphs: dict[int, Drawing]) -> None:
        super().__init__(name, widths)
        self.glyphs = glyphs

    def ink_box(self, code: int) -> Box | None:
        if code not in self.glyphs:
            return None
        return transform_box(self.glyphs[code].box or UNDECLARED_GLYPH_BOX, scaling(0.001, 0.001))


def drawings_of(face: Face) -> Mapping[int, Drawing]:
    """Those glyphs of a face that are drawings, by code. `Face` cannot give them, as it knows no graphics."""
    return face.glyphs if isinstance(face, DrawnFace) else {}
