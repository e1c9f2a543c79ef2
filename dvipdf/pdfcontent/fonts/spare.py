"""Glyphs for the codes that a font program has none for."""

from __future__ import annotations

from dvipdf.fonts.faces import ContourFace
from dvipdf.fonts.font import Font
from dvipdf.formats.glyphs import Outline
from dvipdf.hints import Final
from dvipdf.pdfcontent.fonts.content_font import EM_UNITS, PlacedGlyph

_CODES: Final = 256


class SpareGlyphs:
    """Plain outlines in faces of their own, since PDF/A forbids text to show a program's .notdef glyph.

    Each keeps its text, even if it is blank: a scanner's hidden text is there only to be copied.
    """

    def __init__(self, name: str) -> None:
        self._name = name
        self._font: Font | None = None
        self._outlines: dict[int, Outline] = {}
        self._widths: list[float] = []

    def glyph(self, outline: Outline, width: float, text: str) -> PlacedGlyph:
        if not outline and not text.strip():
            return PlacedGlyph(None, 0, width)
        if self._font is None or len(self._widths) == _CODES:
            self._outlines, self._widths = {}, []
            self._font = Font(self._name, ContourFace(self._name, self._widths, self._outlines), EM_UNITS)
        code = len(self._widths)
        self._outlines[code], self._font.face.texts[code] = outline, text
        self._widths.append(width)
        self._font.widths.append(round(width * EM_UNITS))
        return PlacedGlyph(self._font, code, width)
