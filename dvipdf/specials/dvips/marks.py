"""The operator `pdfmark`, from the interpreter's objects to the code that carries out each kind."""

from __future__ import annotations

from functools import cached_property

from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.image import Image
from dvipdf.hints import TYPE_CHECKING
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.objects import to_text
from dvipdf.postscript.pdf_values import to_pdf
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError

if TYPE_CHECKING:
    from dvipdf.specials.dvips.named_images import NamedImages
    from dvipdf.specials.pdfmark import PdfmarkRunner


class InterpreterMarks:
    """The pdfmarks of one interpreter. A wrong one gets a warning, and the program goes on.

    The code that carries them out is loaded for the first one.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self._is_loaded = False

    @cached_property
    def _pdfmarks(self) -> PdfmarkRunner:
        from dvipdf.specials.pdfmark import PdfmarkRunner

        self._is_loaded = True
        return self._context.part(PdfmarkRunner)

    @cached_property
    def _images(self) -> NamedImages:
        from dvipdf.specials.dvips.named_images import NamedImages

        self._is_loaded = True
        return NamedImages(self._context.surface)

    def start_link(self) -> None:
        self._pdfmarks.start_link()

    def awaits_image(self) -> bool:
        return self._is_loaded and self._images.awaited is not None

    def see_image(self, image: Image) -> None:
        if self._is_loaded:
            self._images.see(image)

    def run(self, operands: list[object]) -> None:
        from dvipdf.specials.pdfmark import ObjectName

        if not operands:
            raise PostScriptError("rangecheck", "pdfmark needs a kind")
        try:
            self.carry_out(to_text(operands[-1]), [to_pdf(value, ObjectName) for value in operands[:-1]])
        except SpecialError as error:
            self._context.notices.warn("bad-special", str(error))

    def carry_out(self, kind: str, operands: list[Value]) -> None:
        if not self._images.run(kind, operands):
            self._pdfmarks.run(kind, operands)

    def end_page(self) -> None:
        # Later pdfmarks need to know that a page was skipped.
        if self._is_loaded or self._context.page.skipping:
            self._images.release()
            self._pdfmarks.end_page()
