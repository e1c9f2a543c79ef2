"""The filter that reduces the pictures of a document."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.document.data import Sheet
from dvipdf.errors import DvipdfError
from dvipdf.filters.reduction.extents import PictureHolders, PrintedExtents
from dvipdf.filters.reduction.figures import FigureImages
from dvipdf.filters.rewriting import RewritingFilter
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.formats.pdf.values import followed
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.reduction import Reduction, reduced
from dvipdf.graphics.operations import Operation, OperationPainter


class PictureReduction(OperationPainter, RewritingFilter):
    """Passes on a reduced copy of each picture, and of each form, pattern and soft mask that holds one.

    `extents` is shown each operation first. Unless it has seen the whole document already, a picture may
    turn out to be printed larger than before, and then it is reduced and stored again.
    """

    copies_all = True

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
        self._figures = FigureImages(self.picture, self._give_up, image_pixels)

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
        for changed in self.operations([operation]):
            changed.paint(self.painter)

    def picture(self, image: Image) -> Image:
        try:
            return reduced(image, self._extents.largest(image), self._reduction, self._warn)
        except DvipdfError as error:
            self._give_up(error, image.file)
            return image

    def _give_up(self, error: DvipdfError, file: str) -> None:
        self._warn(f"a picture{file and f' in {file}'} is not reduced ({error}); make the figure again")

    def drawing(self, drawing: Drawing) -> Drawing:
        return super().drawing(drawing) if drawing in self._holders else drawing

    def content(self, drawing: Drawing) -> Drawing:
        if not isinstance(drawing, PdfForm):
            return drawing
        if cause := self._extents.unread.get(drawing.file):
            self._warn(f"{drawing.file} keeps its resolution ({cause}); make the figure again")
        stream = self._figures.form(drawing.stream, drawing.file)
        return drawing if stream is drawing.stream else drawing.with_stream(stream)

    def mask_definition(self, definition: Dictionary) -> Dictionary:
        group = followed(definition.get("G"))
        is_holder = isinstance(group, Drawing) and group in self._holders
        return {**definition, "G": self.painted(group)} if is_holder else definition

    def run(self, run: GlyphRun) -> GlyphRun:
        """The pictures of Type 3 glyphs are not measured, and so stay as they are."""
        return run
