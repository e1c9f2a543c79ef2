"""AL (section 7.1), the Alto's format for its CONVERT instruction: glyphs in strips 16 pixels wide."""

from dvipdf.errors import LimitError
from dvipdf.formats.bitmap_font import glyph_from_rows
from dvipdf.formats.glyphs import BitmapGlyph
from dvipdf.formats.xerox.model import RasterFont
from dvipdf.formats.xerox.words import Words
from dvipdf.records import NamedTuple

TABLE = 2  # the place of the pointers
CODES = 256
MAX_STRIPS = 256

_TALLEST = 510  # a strip's depth and its number of rows are a byte each


class _Strip(NamedTuple):
    """A part of a glyph, 16 pixels wide, and its link to the next part."""

    start: int
    depth: int  # blank rows above it
    rows: tuple[int, ...]
    link: int  # twice the next strip's index, or twice the width and 1


def decode_al(data: bytes, file: str) -> RasterFont:
    words = Words(data, file)
    height, flag_and_baseline, max_width = words.fields(0, "H2B", "the header")
    if not 0 < height <= _TALLEST:
        raise words.error(0, f"an AL font cannot be {height} pixels high")
    baseline = flag_and_baseline & 0x7F
    # The table's length is not stored: it ends where the first strip begins.
    table_end = len(words) + 1
    glyphs = {}
    for code in range(CODES):
        if TABLE + code >= table_end:
            break
        strips = _strips(words, code)
        table_end = min([table_end, *[strip.start for strip in strips]])
        glyph = _glyph(strips, baseline)
        if glyph.dx or glyph.width:
            glyphs[code] = glyph
    if not glyphs:
        raise words.error(TABLE, "the AL font has no characters")
    header = {
        "height": height,
        "baseline": baseline,
        "proportional": flag_and_baseline >> 7,
        "max_width": max_width,
        "pointer_count": table_end - TABLE,
    }
    return RasterFont(glyphs, header)


def fits_its_height(font: RasterFont) -> bool:
    """Whether most glyphs reach no lower than the height in the header allows.

    AL has no signature, so this tells a font from other bytes that happen to decode.
    """
    floor = font.header["baseline"] - font.header["height"]
    bottoms = [glyph.bottom for glyph in font.glyphs.values() if glyph.width]
    return 2 * sum(bottom >= floor - 2 for bottom in bottoms) > len(bottoms)


def _strips(words: Words, code: int) -> list[_Strip]:
    what = f"character {code}"
    strips: list[_Strip] = []
    followed: set[int] = set()
    index = code
    while index not in followed:
        followed.add(index)
        [pointer] = words.unsigned(TABLE + index, 1, what)
        if not pointer and not strips:
            return []
        at = TABLE + index + pointer
        link, depth, count = words.fields(at, "H2B", what)
        if at - count <= TABLE + index:
            raise words.error(at, f"the rows of {what} reach back into the table of pointers")
        strips.append(_Strip(at - count, depth, words.unsigned(at - count, count, what), link))
        if link % 2:
            return strips
        if len(strips) == MAX_STRIPS:
            raise LimitError(f"{words.file}: {what} is wider than the limit of {16 * MAX_STRIPS} pixels")
        index = link // 2
    raise words.error(TABLE + index, f"the extensions of {what} go round in a circle")


def _glyph(strips: list[_Strip], baseline: int) -> BitmapGlyph:
    rows = [0] * max((strip.depth + len(strip.rows) for strip in strips), default=0)
    for from_right, strip in enumerate(reversed(strips)):
        for row, bits in enumerate(strip.rows, strip.depth):
            rows[row] |= bits << 16 * from_right
    advance = 16 * (len(strips) - 1) + strips[-1].link // 2 if strips else 0
    return glyph_from_rows(rows, 16 * len(strips), 0, baseline - len(rows), float(advance))
