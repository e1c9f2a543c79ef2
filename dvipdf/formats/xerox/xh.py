"""XH (section 7.6), the XGP printer's format: glyphs in blocks 12 pixels wide, and no baseline."""

from dvipdf.formats.bitmap_font import glyph_from_rows
from dvipdf.formats.xerox.model import RasterFont
from dvipdf.formats.xerox.words import Words

_POINTERS = 4
_BLOCK = 12


def is_xh(data: bytes) -> bool:
    count, data_words = int.from_bytes(data[:2]), int.from_bytes(data[2:4])
    return 0 < count <= 256 and len(data) == 2 * (_POINTERS + 2 * count + data_words)


def decode_xh(data: bytes, file: str) -> RasterFont:
    words = Words(data, file)
    count, _, height, max_blocks = words.unsigned(0, _POINTERS, "the header")
    if not 0 < count <= 256 or not height:
        raise words.error(0, f"an XH font cannot have {count} characters of {height} rows")
    tables = words.unsigned(_POINTERS, 2 * count, "the tables")
    glyphs = {}
    for code, (pointer, width) in enumerate(zip(tables[:count], tables[count:], strict=True)):
        if width > _BLOCK * max_blocks:
            raise words.error(_POINTERS + count + code, f"character {code} is wider than the header allows")
        if width:
            blocks = (width + _BLOCK - 1) // _BLOCK
            cells = words.unsigned(_POINTERS + code + pointer, blocks * height, f"character {code}")
            rows = [
                int("".join([f"{cell >> 4:03x}" for cell in cells[row::height]]), 16) for row in range(height)
            ]
            glyphs[code] = glyph_from_rows(
                [row >> -width % _BLOCK for row in rows], width, 0, 0, float(width)
            )
    # The memo names no baseline, so the foot of A serves, as it does in CU.
    foot = glyphs[ord("A")].bottom if ord("A") in glyphs else 0
    placed = {
        code: glyph._replace(bottom=glyph.bottom - foot) if glyph.width else glyph
        for code, glyph in glyphs.items()
    }
    return RasterFont(placed, {"height": height})
