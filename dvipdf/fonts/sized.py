"""Fonts that need no TFM file, because they carry their own design size and widths."""

import zlib
from collections.abc import Mapping
from dataclasses import dataclass

from dvipdf.errors import FormatError
from dvipdf.fonts.bitmaps import BitmapFace
from dvipdf.fonts.faces import ContourFace, Face
from dvipdf.formats.bitmap_font import BitmapFont
from dvipdf.formats.xerox.model import Label, OutlineFont, WidthFont

FIX_WORD = 1 << 20


@dataclass(frozen=True, slots=True)
class SizedFont:
    """A PK, GF or Xerox font with its design size. Its `content` has glyphs, or only widths."""

    file: str
    format: str
    label: Label
    design_size: float  # points
    content: BitmapFont | OutlineFont | WidthFont
    texts: Mapping[int, str]
    warnings: tuple[str, ...] = ()

    def widths(self) -> dict[int, float]:
        """The width of each character in em."""
        font = self.content
        if isinstance(font, BitmapFont):
            return {code: glyph.tfm_width / FIX_WORD for code, glyph in font.glyphs.items()}
        if isinstance(font, OutlineFont):
            return {code: glyph.dx for code, glyph in font.glyphs.items()}
        return {code: dx / font.units_per_em for code, (dx, _) in font.widths.items()}

    def checksum(self) -> int:
        font = self.content
        return font.checksum if isinstance(font, BitmapFont) else checksum_of_widths(self.widths())

    def glyph_font(self) -> BitmapFont | OutlineFont:
        if isinstance(self.content, WidthFont):
            raise FormatError(self.file, None, "has widths but no glyphs, so it can only become TFM or PL")
        return self.content

    def face(self, name: str) -> Face:
        font = self.glyph_font()
        known = self.widths()
        widths = [known.get(code, 0.0) for code in range(256)]
        face: Face
        if isinstance(font, BitmapFont):
            face = BitmapFace(name, widths, font.glyphs, pixels_per_em(font))
        else:
            face = ContourFace(name, widths, {code: glyph.outline for code, glyph in font.glyphs.items()})
        face.texts = dict(self.texts)
        return face


def pixels_per_em(font: BitmapFont) -> tuple[float, float]:
    points = font.design_size / FIX_WORD
    return points * font.hppp / 65536, points * font.vppp / 65536


def checksum_of_widths(widths: Mapping[int, float]) -> int:
    """A checksum of the widths alone, so that the TFM and PK files made from one font agree."""
    return zlib.crc32(
        repr(sorted((code, round(width * FIX_WORD)) for code, width in widths.items())).encode()
    )
