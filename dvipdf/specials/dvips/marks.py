"""The operator `pdfmark`, from the interpreter's objects to the code that carries out each kind."""

from __future__ import annotations

from dvipdf.formats.pdf.objects import Value
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.objects import to_text
from dvipdf.postscript.pdf_values import to_pdf
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvips.named_images import NamedImages
from dvipdf.specials.pdfmark import ObjectName, PdfmarkRunner


class InterpreterMarks:
    """The pdfmarks of one interpreter. A wrong one gets a warning, and the program goes on."""

    def __init__(self, context: Context) -> None:
        self.images = NamedImages(context.surface)
        self._pdfmarks = context.part(PdfmarkRunner)
        self._notices = context.notices

    def run(self, operands: list[object]) -> None:
        if not operands:
            raise PostScriptError("rangecheck", "pdfmark needs a kind")
        try:
            self.carry_out(to_text(operands[-1]), [to_pdf(value, ObjectName) for value in operands[:-1]])
        except SpecialError as error:
            self._notices.warn("bad-special", str(error))

    def carry_out(self, kind: str, operands: list[Value]) -> None:
        if not self.images.run(kind, operands):
            self._pdfmarks.run(kind, operands)

    def end_page(self) -> None:
        self.images.release()
        self._pdfmarks.end_page()
