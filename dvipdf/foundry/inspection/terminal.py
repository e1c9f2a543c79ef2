"""A font's view as lines of text."""

from dvipdf.formats.bitmap_font import RasterBudget, glyph_rows
from dvipdf.formats.glyphs import BitmapGlyph, transform_outline
from dvipdf.foundry.conversion.shapes import outline_box, rasterize
from dvipdf.foundry.inspection.view import FontView, GlyphPicture

_PIXELS_PER_EM = 48
_MOST_PIXELS = 100  # across or down; a larger bitmap is drawn smaller
_HALF_BLOCKS = " ▄▀█"  # by twice the upper pixel plus the lower


def detail_lines(view: FontView) -> list[str]:
    lines = [view.title, *[f"  {key + ':':15}{value}" for key, value in view.details if value]]
    if view.table:
        widths = [max(len(cell) for cell in column) for column in zip(*view.table, strict=True)]
        lines += ["", *["  ".join(map(str.ljust, row, widths)).rstrip() for row in view.table]]
    # Names come from the file, and must not steer the terminal.
    return [_printable(line) for line in lines]


def glyph_lines(view: FontView, code: int, half_blocks: bool) -> list[str]:
    """A glyph drawn as text. An underscore at each end shows the row just above the baseline."""
    picture = view.drawer()(code)
    glyph = _pixels(picture, code, view.title)
    heading = f"character {code} {view.names[code]}".rstrip() + f": {picture.width:.4g} em wide"
    if bitmap := picture.bitmap:
        heading += (
            f"; {bitmap.width} by {bitmap.height} pixels from ({bitmap.left}, {bitmap.bottom}), "
            f"advance {bitmap.dx:g}"
        )
    rows = {glyph.bottom + index: row for index, row in enumerate(reversed(glyph_rows(glyph)))}
    step = 2 if half_blocks else 1
    lines = [_printable(heading)]
    for y in (
        range((glyph.bottom + glyph.height - 1) // step * step, glyph.bottom - step, -step) if rows else ()
    ):
        lower, upper = (f"{rows.get(level, 0):0{glyph.width}b}" for level in (y, y + 1))
        if half_blocks:
            drawn = "".join(_HALF_BLOCKS[int(high + low, 2)] for high, low in zip(upper, lower, strict=True))
        else:
            drawn = lower.replace("0", ".").replace("1", "#")
        lines.append(f"_ {drawn} _" if y == 0 else f"  {drawn}".rstrip())
    return lines


def _pixels(picture: GlyphPicture, code: int, file: str) -> BitmapGlyph:
    if picture.bitmap and max(picture.bitmap.width, picture.bitmap.height) <= _MOST_PIXELS:
        return picture.bitmap
    left, bottom, right, top = outline_box(picture.outline)
    scale = _MOST_PIXELS / max(right - left, top - bottom, _MOST_PIXELS / _PIXELS_PER_EM)
    return rasterize(transform_outline(picture.outline, wide=scale, tall=scale), code, RasterBudget(file))


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in text)
