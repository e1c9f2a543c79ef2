"""Finds the drawings that an operation paints with, and those among them that hold pictures."""

from __future__ import annotations

from collections.abc import Iterator
from weakref import WeakKeyDictionary

from dvipdf.formats.pdf.nesting import is_image, nested_streams
from dvipdf.formats.pdf.values import followed
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.images.reduction import is_reducible
from dvipdf.graphics.matrix import Matrix
from dvipdf.graphics.operations import MarkContent, Operation, PaintForm, PaintImage
from dvipdf.graphics.patterns import TilingPattern


def drawings_in(operation: Operation) -> Iterator[tuple[Drawing, Matrix]]:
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
        return any(drawing in self for drawing, _ in drawings_in(operation))
