"""The filter that reduces the pictures of a document."""

from __future__ import annotations

import copy
from collections.abc import Callable
from typing import TypeVar, cast
from weakref import WeakKeyDictionary

from dvipdf.document.data import Sheet
from dvipdf.errors import DvipdfError
from dvipdf.filters.base import Filter
from dvipdf.filters.reduction.contents import PictureHolders, drawings_in
from dvipdf.filters.reduction.extents import PrintedExtents
from dvipdf.filters.reduction.figures import FigureImages
from dvipdf.formats.pdf.values import followed
from dvipdf.graphics.color import Color
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.reduction import Reduction, reduced
from dvipdf.graphics.operations import MarkContent, Operation, OperationPainter, PaintForm, PaintImage
from dvipdf.graphics.patterns import TilingPattern
from dvipdf.graphics.shelf import Shelf
from dvipdf.graphics.state import GraphicsState, SoftMask

Painted = TypeVar("Painted")


class PictureReduction(OperationPainter, Filter):
    """Passes on a reduced copy of each picture, and of each form, pattern and soft mask that holds one.

    `extents` is shown each operation first. Unless it has seen the whole document already, a picture may
    turn out to be printed larger than before, and then it is reduced and stored again.
    """

    def __init__(
        self,
        device: Device,
        reduction: Reduction,
        extents: PrintedExtents,
        warn: Callable[[str], None],
        image_pixels: int,
    ) -> None:
        super().__init__(device)
        self._reduction = reduction
        self._extents = extents
        self._warn = warn
        self._holders = PictureHolders()
        self._figures = FigureImages(self._reduced, self._give_up, image_pixels)
        # The keys are weak, so that an image is freed with its page. None stands for the key itself.
        self._copies: WeakKeyDictionary[object, object] = WeakKeyDictionary()
        self._masks: dict[SoftMask, SoftMask] = {}
        self._shelf = Shelf()

    def begin_page(self, sheet: Sheet) -> None:
        self._extents.begin_page(sheet)
        super().begin_page(sheet)

    def take(self, operation: Operation) -> None:
        growths = self._extents.growths
        self._extents.take(operation)
        if self._extents.growths != growths:
            self._copies.clear()
            self._masks.clear()
            self._figures.forget_copies()
        self._changed(operation).paint(self.painter)

    def end_page(self, sheet: Sheet) -> None:
        self._masks.clear()
        super().end_page(sheet)
        self._shelf.end_page()

    def _changed(self, operation: Operation) -> Operation:
        if isinstance(operation, PaintImage):
            image = operation.image
            operation = operation._replace(image=self._once(image, lambda: self._reduced(image)))
        if isinstance(operation, MarkContent) or not any(
            drawing in self._holders for drawing, _ in drawings_in(operation)
        ):
            return operation
        if isinstance(operation, PaintForm):
            operation = operation._replace(drawing=self._drawing(operation.drawing))
        return operation._replace(state=self._state(operation.state))

    def _once(self, original: Painted, change: Callable[[], Painted]) -> Painted:
        if original not in self._copies:
            self._copies[original] = None  # in case it paints itself
            if (changed := change()) is not original:
                self._copies[original] = changed
                if isinstance(changed, (Image, PdfForm)):
                    self._shelf.note(changed)
        return cast(Painted, self._copies[original] or original)

    def _reduced(self, image: Image) -> Image:
        try:
            return reduced(image, self._extents.largest(image), self._reduction, self._warn)
        except DvipdfError as error:
            self._give_up(error, image.file)
            return image

    def _give_up(self, error: DvipdfError, file: str) -> None:
        self._warn(f"a picture{file and f' in {file}'} is not reduced ({error}); make the figure again")

    def _drawing(self, drawing: Drawing) -> Drawing:
        def change() -> Drawing:
            if isinstance(drawing, PdfForm):
                if cause := self._extents.unread.get(drawing.file):
                    self._warn(f"{drawing.file} keeps its resolution ({cause}); make the figure again")
                stream = self._figures.form(drawing.stream, drawing.file)
                return drawing if stream is drawing.stream else drawing.with_stream(stream)
            result = copy.copy(drawing)
            result.take_from(drawing, self._changed)
            return result

        return self._once(drawing, change) if drawing in self._holders else drawing

    def _state(self, state: GraphicsState) -> GraphicsState:
        state, mask = state.copy(), state.soft_mask
        state.fill, state.stroke = self._color(state.fill), self._color(state.stroke)
        if mask is not None and isinstance(group := followed(mask.definition.get("G")), Drawing):
            if mask not in self._masks:
                self._masks[mask] = SoftMask({**mask.definition, "G": self._drawing(group)}, mask.matrix)
            state.soft_mask = self._masks[mask]
        return state

    def _color(self, color: Color) -> Color:
        pattern = color.pattern
        if not isinstance(pattern, TilingPattern) or pattern.cell not in self._holders:
            return color
        cell = self._drawing(pattern.cell)
        return color.under(self._once(pattern, lambda: TilingPattern(cell, pattern.step, pattern.matrix)))
