"""Pages of PDF files, which PostScript cannot hold as they are, read into marks."""

from __future__ import annotations

from dvipdf.devices.postscript.fonts.from_pdf import embedded_font
from dvipdf.devices.postscript.syntax import Unprintable
from dvipdf.devices.postscript.values import entries_of
from dvipdf.errors import DvipdfError
from dvipdf.formats.pdf.objects import Stream
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.pdfcontent.scopes import Scope
from dvipdf.pdfcontent.text_fonts import TextFonts
from dvipdf.specials.context import Context
from dvipdf.specials.dvipdfmx.canvas import Canvas


class PdfForms:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._resources = context.part(Canvas).resources
        self._fonts = context.part(TextFonts)

    def read(self, form: PdfForm) -> Drawing:
        """Raises Unprintable."""
        if self._resources.is_unrecorded(form):
            raise Unprintable("forms that are used before they are recorded")
        try:
            self._supply_fonts(form.stream)
            return self._drawing(form.stream)
        except DvipdfError as error:
            raise Unprintable(f"some PDF figures ({error})") from None

    def _drawing(self, stream: Stream) -> Drawing:
        drawing = self._resources.xobject(stream, Scope(None))
        assert isinstance(drawing, Drawing)
        return drawing

    def _supply_fonts(self, stream: Stream) -> None:
        """Text in a font that is not supplied comes back as a form of its own, which names the font."""
        resources = entries_of(entries_of(stream).get("Resources"))
        for definition in entries_of(resources.get("Font")).values():
            if isinstance(definition, dict) and (font := self._fonts.font(definition)).font is None:
                font.font = embedded_font(font, self._drawing, self._context)
