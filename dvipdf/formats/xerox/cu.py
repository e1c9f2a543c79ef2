"""CU (section 6.3), the Carnegie-Mellon format: a full cell for each character, and no origin."""

from dvipdf.formats.bitmap_font import glyph_from_rows
from dvipdf.formats.xerox.model import RasterFont
from dvipdf.formats.xerox.words import Words


def decode_cu(data: bytes, file: str) -> RasterFont:
    words = Words(data, file)
    height, row_words = words.unsigned(0, 2, "the header")
    if not height or not row_words or len(words) == 2:
        raise words.error(0, "the CU font has no characters")
    cell_width = 16 * row_words
    glyphs = {}
    for at in range(2, (len(data) + 1) // 2, 2 + height * row_words):
        code, advance = words.unsigned(at, 2, "a character")
        if code > 255 or code in glyphs:
            raise words.error(at, f"expected a new character code, found {code}")
        bits = words.bits(at + 2, height * row_words, f"character {code}")
        rows = [int(bits[start : start + cell_width], 2) for start in range(0, len(bits), cell_width)]
        glyphs[code] = glyph_from_rows(rows, cell_width, 0, 0, float(advance))
    # By convention, the ink of A has its lower left corner at the origin.
    capital = glyphs.get(ord("A"))
    left, bottom = (capital.left, capital.bottom) if capital else (0, 0)
    placed = {
        code: glyph._replace(left=glyph.left - left, bottom=glyph.bottom - bottom) if glyph.width else glyph
        for code, glyph in sorted(glyphs.items())
    }
    return RasterFont(placed, {"height": height})
