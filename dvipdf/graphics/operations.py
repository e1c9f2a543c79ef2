"""The painting operations that a Drawing records: one class for each method of Painter.

An operation holds that method's arguments, and `paint` makes the call again. A form is kept until the file
ends, and the frames of an animation may hold a million paths between them, so operations can be packed.
"""

from __future__ import annotations

import marshal
from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator

import deflate

from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.color import DEVICE_SPACES, Color, same_color
from dvipdf.graphics.device import Painter
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import Matrix
from dvipdf.graphics.path import Path
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import TYPE_CHECKING, Any, Final
from dvipdf.records import NamedTuple

if TYPE_CHECKING:
    from dvipdf.graphics.drawing import Drawing
    from dvipdf.graphics.patterns import Shading

BLANK_GRAY: Final = (1e-12,)  # the level of a colour that `take_from` is to fill in, so it is never packed
_PACKED_PATH: Final = Path()
_Levels = tuple[float, ...] | None
_Variation = tuple[Matrix, _Levels, _Levels]  # a state's matrix, and its fill and stroke if they are its own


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

    @abstractmethod
    def take(self, operation: Operation) -> None:
        """Record, check or pass on one operation."""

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
    """Operations whose paths are compressed, without loss. So are their matrices and device colours."""

    outline: list[Operation]  # each has a placeholder for its path, so those that are alike are one object
    paths: tuple[bytes, int]
    variations: tuple[bytes, int] | None  # for each operation, how its state differs from the outline's

    def without_paths(self) -> Iterable[Operation]:
        return self.outline if self.variations is None else _varied(self.outline, _expanded(self.variations))

    def unpacked(self) -> Iterator[Operation]:
        paths = iter(_expanded(self.paths))
        for operation in self.without_paths():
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
    variations: list[_Variation | None] = []
    base: GraphicsState | None = None  # the state that the outline has now
    latest = variation = None
    for operation in operations:
        if isinstance(operation, (FillPath, StrokePath)):
            paths.append((operation.path.steps, operation.path.points))
            if operation.state is not latest:
                latest = operation.state
                variation = None if base is None else _variation(latest, base)
                base = base if variation else latest
            rest = (*operation[1:-1], base)
            if rest not in alike:
                alike[rest] = tuple.__new__(type(operation), (_PACKED_PATH, *rest))
            operation = alike[rest]
            variations.append(variation)
        else:
            variations.append(None)
        outline.append(operation)
    return PackedOperations(outline, _compressed(paths), _compressed(variations) if any(variations) else None)


def _variation(state: GraphicsState, base: GraphicsState) -> _Variation | None:
    """How `state` differs from `base`, unless it does so in more than its matrix and its device colours."""
    levels = []
    for own, other in ((state.fill, base.fill), (state.stroke, base.stroke)):
        is_device = own.space is DEVICE_SPACES.get(len(own.values))
        is_plain = is_device and own.pattern is None and BLANK_GRAY not in (own.values, other.values)
        if not is_plain and not same_color(own, other):
            return None
        levels.append(own.values if is_plain else None)
    rest = state.copy()
    rest.ctm, rest.fill, rest.stroke = base.ctm, base.fill, base.stroke
    return (state.ctm, levels[0], levels[1]) if rest.snapshot(base) is base else None


def _varied(outline: list[Operation], variations: list[_Variation | None]) -> Iterator[Operation]:
    latest, varied = None, outline[0]
    for operation, variation in zip(outline, variations, strict=True):
        if variation is not None and (operation, variation) != latest:
            assert not isinstance(operation, MarkContent)
            latest, state = (operation, variation), operation.state.copy()
            state.ctm, fill, stroke = variation
            state.fill = state.fill if fill is None else Color(DEVICE_SPACES[len(fill)], fill)
            state.stroke = state.stroke if stroke is None else Color(DEVICE_SPACES[len(stroke)], stroke)
            varied = tuple.__new__(type(operation), (*operation[:-1], state))
        yield operation if variation is None else varied


def _compressed(values: list[Any]) -> tuple[bytes, int]:
    """The data, and their size before compression."""
    data = marshal.dumps(values, 2)  # later versions spend time on looking for shared objects
    return bytes(deflate.deflate_compress(data, 1)), len(data)


def _expanded(compressed: tuple[bytes, int]) -> Any:
    return marshal.loads(deflate.deflate_decompress(*compressed))


def _with_path(operation: FillPath | StrokePath, path: Path) -> Operation:
    """What `_replace` would give, in a fraction of its time."""
    return tuple.__new__(type(operation), (path, *operation[1:]))
