"""The four Strike formats (section 7.2), made for BITBLT: glyphs side by side in one wide bitmap."""

from dvipdf.formats.bitmap_font import RasterBudget, glyph_from_rows
from dvipdf.formats.glyphs import BitmapGlyph
from dvipdf.formats.xerox.model import RasterFont
from dvipdf.formats.xerox.words import Words

NEW_STYLE = 0x8000
INDEX = 0x4000
FIXED = 0x2000
KERNED = 0x1000
ABSENT = 0xFFFF

_BODY_HEADER = 5
_MISSING = 0x8000  # in an index's map


def is_strike(data: bytes) -> bool:
    """Whether the file has a Strike's format word or, failing that, a PlainStrike's exact size."""
    flags = int.from_bytes(data[:2])
    if flags & 0x8FFF == NEW_STYLE:
        return True
    if flags & (INDEX | KERNED) or len(data) < 18:
        return False
    first, last, ascent, descent, raster = Words(data, "").fields(1, "2H4x2h2xH", "the header")
    return first <= last and len(data) == 2 * (
        4 + _BODY_HEADER + raster * (ascent + descent) + last - first + 3
    )


def format_name(font: RasterFont) -> str:
    flags = font.header["format_word"]
    return ("Kerned" if flags & KERNED else "Plain") + "Strike" + ("Index" if flags & INDEX else "")


class _Body:
    """One bitmap, and the table of where each of its characters starts."""

    def __init__(self, words: Words, at: int) -> None:
        self._words = words
        self.length, self.ascent, self.descent, self.xoffset, raster = words.fields(at, "H3hH", "the header")
        height = self.ascent + self.descent
        self.width = 16 * raster
        bits = words.bits(at + _BODY_HEADER, raster * height, "the bitmap")
        self._rows = [
            bits[row * self.width : (row + 1) * self.width] for row in range(height if raster else 0)
        ]
        self.table = at + _BODY_HEADER + raster * height

    def columns(self, index: int) -> tuple[int, ...]:
        return self._words.unsigned(self.table + index, 2, "the table of columns")

    def cut(self, code: int, left: int, right: int, budget: RasterBudget) -> BitmapGlyph:
        """Columns past the bitmap's edge count as blank."""
        width = max(min(right, self.width) - left, 0)
        budget.spend(code, width, len(self._rows))
        rows = [int(row[left:right], 2) for row in self._rows] if width else []
        return glyph_from_rows(rows, width, 0, -self.descent, float(right - left))


def decode_strike(data: bytes, file: str) -> RasterFont:
    words = Words(data, file)
    flags, first, last, max_width = words.unsigned(0, 4, "the header")
    if first > last + 1:
        raise words.error(1, f"the first character, {first}, comes after the last, {last}")
    codes = range(first, last + 1)
    at = 8 if flags & KERNED else 4
    header = {"format_word": flags, "min": first, "max": last, "max_width": max_width}
    if flags & INDEX:
        header["ascent"], header["descent"] = words.signed(at, 2, "the header")
        places, end = _indexed_places(words, at + 2, codes)
    else:
        body = _Body(words, at)
        header |= {"ascent": body.ascent, "descent": body.descent, "xoffset": body.xoffset}
        places = {code: (body, code - first) for code in codes}
        # The body's length word is too small in many files, so it only serves to show a cut.
        end = body.table + len(codes) + 2
        words.raw(at, end - at if len(data) % 2 else min(body.length, end - at), "the table of columns")
    glyphs, warnings = _cut_out(words, places, keep_empty=bool(flags & KERNED))
    if flags & KERNED:
        glyphs = _kerned(glyphs, words, end, codes)
    return RasterFont(glyphs, header, warnings)


def _indexed_places(words: Words, at: int, codes: range) -> tuple[dict[int, tuple[_Body, int]], int]:
    """Each code's body and its index there, and the place after the last body."""
    count, *entries = words.unsigned(at, len(codes) + 2, "the map of strikes")
    at += len(codes) + 2
    bodies = []
    for _ in range(count):
        bodies.append(_Body(words, at))
        if at + bodies[-1].length <= bodies[-1].table:
            raise words.error(at, "a strike is shorter than its own bitmap")
        at += bodies[-1].length
    places = {}
    for code, entry in zip(codes, entries, strict=False):
        if not entry & _MISSING:
            if entry >> 8 >= count:
                raise words.error(at, f"character {code} is in strike {entry >> 8}, of only {count}")
            places[code] = (bodies[entry >> 8], entry & 0xFF)
    return places, at


def _cut_out(
    words: Words, places: dict[int, tuple[_Body, int]], keep_empty: bool
) -> tuple[dict[int, BitmapGlyph], tuple[str, ...]]:
    budget = RasterBudget(words.file)
    glyphs = {}
    astray = []
    for code, (body, index) in places.items():
        left, right = body.columns(index)
        if left != right and not left < right <= body.width:
            astray.append(code)
            # Real files have a stray entry or two at most.
            if len(astray) > 2 or len(astray) == len(places):
                raise words.error(body.table + index, f"character {code} lies outside the bitmap")
        if (left == right and keep_empty) or left < min(right, body.width):
            glyphs[code] = body.cut(code, left, right, budget)
    return glyphs, tuple(f"character {code} lies outside the bitmap, in whole or part" for code in astray)


def _kerned(glyphs: dict[int, BitmapGlyph], words: Words, at: int, codes: range) -> dict[int, BitmapGlyph]:
    [font_left] = words.signed(4, 1, "the header")
    kerned = {}
    for code, spacing in zip(codes, words.unsigned(at, len(codes) + 1, "the table of widths"), strict=False):
        if spacing != ABSENT and code in glyphs:
            glyph = glyphs[code]
            left = glyph.left + font_left + (spacing >> 8) if glyph.width else 0
            kerned[code] = glyph._replace(left=left, dx=float(spacing & 0xFF))
    return kerned
