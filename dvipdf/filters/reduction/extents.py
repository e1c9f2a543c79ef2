"""Finds the pictures of a document, at any depth, and measures how large each is printed."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from weakref import WeakKeyDictionary

import deflate

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.errors import DvipdfError, LimitError
from dvipdf.formats.pdf.nesting import is_image, nested_streams
from dvipdf.formats.pdf.values import followed
from dvipdf.graphics.device import NullDevice
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.reduction import Extent, is_reducible
from dvipdf.graphics.matrix import IDENTITY, Matrix, multiply, scaling
from dvipdf.graphics.operations import MarkContent, Operation, OperationPainter, PaintForm, PaintImage
from dvipdf.graphics.patterns import TilingPattern
from dvipdf.hints import Final

_ROUNDING: Final = 1.001  # a picture that grows by less is printed at the same size


def _drawings_in(operation: Operation) -> Iterator[tuple[Drawing, Matrix]]:
    """The operation's form, pattern cells and soft mask, each with the matrix that places it."""
    if isinstance(operation, MarkContent):
        return
    if isinstance(operation, PaintForm):
        yield operation.drawing, operation.matrix
    state = operation.state
    for pattern in (state.fill.pattern, state.stroke.pattern):
        if isinstance(pattern, TilingPattern):
            yield pattern.cell, pattern.matrix
    if state.soft_mask and isinstance(group := followed(state.soft_mask.definition.get("G")), Drawing):
        yield group, state.soft_mask.matrix


class PictureHolders:
    """The drawings that hold, at any depth, a picture that might be reduced."""

    def __init__(self) -> None:
        self._known: WeakKeyDictionary[Drawing, bool] = WeakKeyDictionary()

    def __contains__(self, drawing: Drawing) -> bool:
        if drawing not in self._known:
            self._known[drawing] = False  # in case it paints itself
            if isinstance(drawing, PdfForm):
                # A form that is no file came from a special, and a later one may add to its resources.
                holds = bool(drawing.file) and any(map(is_image, nested_streams(drawing.stream)))
            else:
                holds = any(map(self._paints_picture, drawing.without_paths()))
            self._known[drawing] = holds
        return self._known[drawing]

    def _paints_picture(self, operation: Operation) -> bool:
        if isinstance(operation, PaintImage) and is_reducible(operation.image):
            return True
        return any(drawing in self for drawing, _ in _drawings_in(operation))


def _extent_of(matrix: Matrix) -> Extent:
    """The lengths of the sides of an image that `matrix` places."""
    return math.hypot(matrix[0], matrix[1]), math.hypot(matrix[2], matrix[3])


class PrintedExtents(OperationPainter, NullDevice):
    """A device that notes the largest extent of each picture. `unread` names the figures that defy it.

    It knows a picture by its data, so what it has learnt in one pass holds for the images of the next.
    `enlargement` gives the factor by which imposition may enlarge a page.
    """

    def __init__(self, enlargement: Callable[[Sheet], float]) -> None:
        self.unread: dict[str, str] = {}  # the cause, by file
        self.growths = 0  # how often a picture was printed larger than before
        self._has_seen_all = False
        self._enlargement = enlargement
        self._to_paper = IDENTITY
        self._largest: dict[tuple[int, ...], Extent] = {}
        self._keys: WeakKeyDictionary[Image, tuple[int, ...]] = WeakKeyDictionary()
        self._holders = PictureHolders()
        self._placements: WeakKeyDictionary[Drawing, set[tuple[float, ...]]] = WeakKeyDictionary()
        self._entered: set[Drawing] = set()

    def largest(self, image: Image) -> Extent | None:
        return self._largest.get(self._key(image))

    def begin_page(self, sheet: Sheet) -> None:
        factor = self._enlargement(sheet)
        self._to_paper = scaling(factor, factor)

    def take(self, operation: Operation) -> None:
        self._measure(operation, self._to_paper)

    def finish(self, marks: DocumentData) -> None:
        self._has_seen_all = True

    def _key(self, image: Image) -> tuple[int, ...]:
        """If two pictures should share a key, one of them merely keeps more pixels than it needs."""
        if image not in self._keys:
            self._keys[image] = (image.width, image.height, deflate.crc32(image.data))
        return self._keys[image]

    def _measure(self, operation: Operation, to_paper: Matrix) -> None:
        if isinstance(operation, PaintImage) and is_reducible(operation.image):
            self._note(operation.image, _extent_of(multiply(operation.matrix, to_paper)))
        for drawing, matrix in _drawings_in(operation):
            is_known = self._has_seen_all and isinstance(drawing, PdfForm)  # and costly to interpret
            if not is_known and drawing in self._holders and drawing not in self._entered:
                self._enter(drawing, multiply(matrix, to_paper))

    def _note(self, image: Image, extent: Extent) -> None:
        so_far = self._largest.setdefault(self._key(image), extent)
        if extent[0] > _ROUNDING * so_far[0] or extent[1] > _ROUNDING * so_far[1]:
            self._largest[self._key(image)] = (max(extent[0], so_far[0]), max(extent[1], so_far[1]))
            self.growths += 1

    def _enter(self, drawing: Drawing, to_paper: Matrix) -> None:
        placements = self._placements.setdefault(drawing, set())
        if to_paper[:4] in placements:
            return
        placements.add(to_paper[:4])
        self._entered.add(drawing)
        try:
            for operation in drawing.interpreted().without_paths():
                self._measure(operation, to_paper)
        except LimitError:
            raise
        except DvipdfError as error:
            self.unread[drawing.file] = str(error)
        finally:
            self._entered.remove(drawing)
