"""The painting operations that a Drawing records: one class for each method of Painter.

An operation holds that method's arguments, and `paint` makes the call again. A form is kept until the file
ends, and the frames of an animation may hold a million paths between them, so operations can be packed.
"""

from __future__ import annotations

import marshal
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Final

import deflate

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

_PACKED_PATH: Final = Path()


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


class OperationPainter:
    """A painter that treats all calls alike: it makes an operation of each, and gives that to `take`."""

    def take(self, operation: Operation) -> None:
        raise NotImplementedError

    def state_for(self, state: GraphicsState) -> GraphicsState:
        """The state that an operation gets, in the place of the caller's."""
        return state

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        self.take(PaintGlyphs(run, matrix, self.state_for(state)))

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        self.take(PaintRule(rule, matrix, self.state_for(state)))

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        self.take(FillPath(path, even_odd, self.state_for(state)))

    def stroke(self, path: Path, state: GraphicsState) -> None:
        self.take(StrokePath(path, self.state_for(state)))

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        self.take(PaintImage(image, matrix, self.state_for(state)))

    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None:
        self.take(PaintShading(shading, matrix, self.state_for(state)))

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        self.take(PaintForm(drawing, matrix, self.state_for(state)))

    def mark(self, tag: str | None, properties: Value) -> None:
        self.take(MarkContent(tag, properties))


class PackedOperations(NamedTuple):
    """Operations whose paths are compressed, without loss."""

    outline: list[Operation]  # each has a placeholder for its path, so those that are alike are one object
    paths: bytes
    size: int  # of the paths before compression

    def unpacked(self) -> Iterator[Operation]:
        paths = iter(marshal.loads(deflate.deflate_decompress(self.paths, self.size)))
        for operation in self.outline:
            if isinstance(operation, (FillPath, StrokePath)):
                path = Path()
                path.steps, path.points = next(paths)
                operation = _with_path(operation, path)
            yield operation

    def changed(self, change: Callable[[Operation], Operation]) -> PackedOperations:
        """The same paths, with each operation of the outline changed."""
        distinct = {id(operation): operation for operation in self.outline}
        changed = {identity: change(operation) for identity, operation in distinct.items()}
        return self._replace(outline=[changed[id(operation)] for operation in self.outline])


def packed(operations: list[Operation]) -> PackedOperations:
    outline: list[Operation] = []
    alike: dict[tuple[object, ...], Operation] = {}
    paths = []
    for operation in operations:
        if isinstance(operation, (FillPath, StrokePath)):
            paths.append((operation.path.steps, operation.path.points))
            rest = operation[1:]
            operation = alike.get(rest) or alike.setdefault(rest, _with_path(operation, _PACKED_PATH))
        outline.append(operation)
    data = marshal.dumps(paths, 2)  # later versions spend time on looking for shared objects
    return PackedOperations(outline, bytes(deflate.deflate_compress(data, 1)), len(data))


def _with_path(operation: FillPath | StrokePath, path: Path) -> Operation:
    """What `_replace` would give, in a fraction of its time."""
    return tuple.__new__(type(operation), (path, *operation[1:]))
