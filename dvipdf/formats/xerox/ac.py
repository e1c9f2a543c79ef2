"""AC, the standard raster format (section 5.2): a PrePress segment whose columns start on words.

Orbitized rasters (sections 7.3 and 7.4) are the same, but with no padding between columns.
"""

from dvipdf.formats.bitmap_font import RasterBudget, glyph_from_rows
from dvipdf.formats.xerox.model import RasterFont
from dvipdf.formats.xerox.words import Words, rows_of_columns

CHARACTER_WORDS = 8
ABSENT = -1


def decode_characters(words: Words, start: int, codes: range, is_orbitized: bool) -> RasterFont:
    """Read the character tables, which AC shares with the Orbitized formats."""
    read_raster = _read_orbitized_raster if is_orbitized else _read_raster
    directory = start + CHARACTER_WORDS * len(codes)
    pointers = words.fields(directory, f"{len(codes)}i", "the font's tables")
    budget = RasterBudget(words.file)
    glyphs = {}
    for index, code in enumerate(codes):
        at = start + CHARACTER_WORDS * index
        dx, dy, left, bottom, width, height = words.fields(at, "2i4h", "the font's tables")
        if height == ABSENT or width == ABSENT:
            continue
        if width < 0 or height < 0:
            raise words.error(at, f"character {code} is {width} by {height} pixels")
        rows = []
        if width and height:
            if pointers[index] == ABSENT:
                continue
            budget.spend(code, width, height)
            what = f"the raster of character {code}"
            rows = read_raster(words, directory + pointers[index], width, height, what)
        glyphs[code] = glyph_from_rows(rows, width, left, bottom, dx / 65536, dy / 65536)
    return RasterFont(glyphs)


def _read_raster(words: Words, at: int, width: int, height: int, what: str) -> list[int]:
    """The rows of the raster at `at`. `what` names it in an error."""
    column_words, columns = divmod(words.unsigned(at, 1, what)[0], 1 << 10)
    if columns < width or 16 * column_words < height:
        raise words.error(at, f"{what} is smaller than its box of {width} by {height} pixels")
    return rows_of_columns(words.bits(at + 1, column_words * width, what), width, height, 16 * column_words)


def _read_orbitized_raster(words: Words, at: int, width: int, height: int, what: str) -> list[int]:
    if words.signed(at, 2, what) != (-height, width - 1):
        raise words.error(at, f"{what} does not match its box of {width} by {height} pixels")
    return rows_of_columns(words.bits(at + 2, (width * height + 15) // 16, what), width, height, height)
