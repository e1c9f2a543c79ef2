"""The record of which glyphs a PDF file uses, from which its fonts are written at the end."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dvipdf.devices.pdf.fonts.to_unicode import ToUnicodeCMaps
from dvipdf.devices.pdf.fonts.type1 import write_type1_fonts
from dvipdf.devices.pdf.writer import PdfWriter
from dvipdf.fonts.faces import BitmapFace, ContourFace, Face, Type1Face
from dvipdf.formats.pdf.objects import Ref
from dvipdf.graphics.drawing import DrawnFace
from dvipdf.notices import Notices

if TYPE_CHECKING:
    from dvipdf.devices.pdf.fonts.glyph_procedures import Procedure, Render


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

    def use(self, face: Face) -> PdfFont:
        font = self._fonts.get(face)
        if font is None:
            font = self._fonts[face] = PdfFont(self._writer.reserve(), face.code_bytes)
        return font

    def finish(self) -> None:
        drawn = self._render_drawn_glyphs()
        maps = ToUnicodeCMaps(self._writer)
        type1_fonts = []
        for face, font in self._fonts.items():
            if isinstance(face, Type1Face):
                type1_fonts.append((face, font.ref, font.codes()))
            elif isinstance(face, (BitmapFace, ContourFace, DrawnFace)) or type(face) is Face:
                self._write_type3_font(face, font, drawn.get(face, {}), maps)
            else:
                self._write_composite_font(face, font)
        write_type1_fonts(self._writer, type1_fonts, maps, self._notices)
        maps.finish()

    def _render_drawn_glyphs(self) -> dict[Face, dict[int, Procedure]]:
        """Render the glyphs that figures have drawn.

        Such a glyph may itself set text, so this repeats until no new glyph is used, before any font is
        written.
        """
        drawn: dict[Face, dict[int, Procedure]] = {}
        while waiting := [
            (face, code)
            for face, font in self._fonts.items()
            if isinstance(face, DrawnFace)
            for code in font.codes()
            if code not in drawn.get(face, {})
        ]:
            from dvipdf.devices.pdf.fonts.glyph_procedures import drawn_procedure

            for face, code in waiting:
                procedure = drawn_procedure(
                    face.glyphs.get(code), code, self._render, self._writer.conformance.version
                )
                drawn.setdefault(face, {})[code] = procedure
                # Forms and patterns are rendered only as they are written.
                self._writer.serialize(procedure.resources)
            self._writer.write_waiting()
        return drawn

    def _write_composite_font(self, face: Face, font: PdfFont) -> None:
        from dvipdf.devices.pdf.fonts.cid import write_cid_font, write_resident_cid_font
        from dvipdf.fonts.native import NativeFace

        if isinstance(face, NativeFace):
            write_cid_font(self._writer, face, font.codes(), font.ref, self._notices)
        else:
            from dvipdf.fonts.cid.resident import ResidentCidFace

            assert isinstance(face, ResidentCidFace)
            write_resident_cid_font(self._writer, face, font.codes(), font.ref)

    def _write_type3_font(
        self, face: Face, font: PdfFont, drawn: dict[int, Procedure], maps: ToUnicodeCMaps
    ) -> None:
        from dvipdf.devices.pdf.fonts import glyph_procedures, type3

        if isinstance(face, BitmapFace):
            drawn = glyph_procedures.bitmap_procedures(
                face, font.codes(), self._notices, self._writer.conformance.version
            )
        elif isinstance(face, ContourFace):
            drawn = {
                code: glyph_procedures.contour_procedure(face.glyphs.get(code, ())) for code in font.codes()
            }
        self._writer.write(type3.type3_font(face, font.codes(), drawn, maps), font.ref)
