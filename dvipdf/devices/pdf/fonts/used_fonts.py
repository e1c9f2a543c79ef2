"""The record of which glyphs a PDF file uses, from which its fonts are written at the end."""

from __future__ import annotations

from functools import cached_property

from dvipdf.devices.pdf.fonts.entries import SharedCodeTables
from dvipdf.devices.pdf.fonts.type1 import write_type1_fonts
from dvipdf.devices.pdf.writer import PdfWriter
from dvipdf.fonts.faces import Face, Type1Face
from dvipdf.formats.pdf.objects import Ref
from dvipdf.graphics.drawing import drawings_of
from dvipdf.hints import TYPE_CHECKING
from dvipdf.notices import Notices

if TYPE_CHECKING:
    from dvipdf.devices.pdf.fonts.type3 import Render, Type3Fonts


class PdfFont:
    """A font of the PDF file. Code that sets text in it must set `used[code]` to 1 for each glyph."""

    __slots__ = ("ref", "used")

    def __init__(self, ref: Ref, code_bytes: int) -> None:
        self.ref = ref
        self.used = bytearray(256**code_bytes)

    def codes(self) -> list[int]:
        codes, code = [], -1
        while (code := self.used.find(1, code + 1)) >= 0:
            codes.append(code)
        return codes


class FontResources:
    """The fonts of one PDF file, one for each face. `finish` writes them."""

    def __init__(self, writer: PdfWriter, notices: Notices, render: Render) -> None:
        self._writer = writer
        self._notices = notices
        self._render = render
        self._fonts: dict[Face, PdfFont] = {}
        self._maps = SharedCodeTables(writer)

    @cached_property
    def _type3(self) -> Type3Fonts:
        from dvipdf.devices.pdf.fonts.type3 import Type3Fonts

        return Type3Fonts(self._writer, self._maps, self._notices, self._render)

    def add(self, face: Face) -> PdfFont:
        """The font for a face that has none yet."""
        font = self._fonts[face] = PdfFont(self._writer.reserve(), face.code_bytes)
        return font

    def finish(self) -> None:
        self._render_drawn_glyphs()
        type1_fonts = []
        for face, font in self._fonts.items():
            if isinstance(face, Type1Face):
                type1_fonts.append((face, font.ref, font.codes()))
            elif face.lacks_program:
                self._type3.write(face, font.codes(), font.ref)
            else:
                from dvipdf.devices.pdf.fonts.cid import write_composite_font

                write_composite_font(self._writer, face, font.codes(), font.ref, self._notices)
        write_type1_fonts(self._writer, type1_fonts, self._maps, self._notices)
        self._maps.finish()

    def _render_drawn_glyphs(self) -> None:
        """Render the glyphs that figures have drawn.

        Such a glyph may itself set text, so this repeats until no new glyph is used, before any font is
        written.
        """
        while waiting := [
            (face, code)
            for face, font in self._fonts.items()
            if drawings_of(face)
            for code in font.codes()
            if (face, code) not in self._type3.drawn
        ]:
            for face, code in waiting:
                self._type3.draw(face, code)
            self._writer.write_waiting()
