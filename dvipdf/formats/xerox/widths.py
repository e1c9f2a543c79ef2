"""Fonts.Widths (section 6.1): PrePress segments that have advances and no glyphs."""

from dvipdf.formats.xerox.model import WidthFont
from dvipdf.formats.xerox.words import Words

_X_FIXED = 0x8000
_Y_FIXED = 0x4000
_ABSENT = -0x8000
_WHAT = "the table of widths"


def decode_width_segment(words: Words, start: int, codes: range, micas: int) -> WidthFont:
    """Read a segment of widths. They are in micas, or in thousandths of an em if the font has no size."""
    left, bottom, width, height, flags = words.fields(start, "4hH", _WHAT)
    # The other bits of the flag word often hold garbage.
    x_fixed, y_fixed = bool(flags & _X_FIXED), bool(flags & _Y_FIXED)
    across = _table(words, start + 5, len(codes), x_fixed)
    up = _table(words, start + 5 + (1 if x_fixed else len(codes)), len(codes), y_fixed)
    widths = {
        code: (0 if dx == _ABSENT else dx, 0 if dy == _ABSENT else dy)
        for code, dx, dy in zip(codes, across, up, strict=True)
        if dx != _ABSENT and (dy != _ABSENT or not x_fixed)
    }
    return WidthFont(widths, (left, bottom, width, height), micas or 1000, (x_fixed, y_fixed))


def _table(words: Words, at: int, count: int, fixed: bool) -> tuple[int, ...]:
    return words.signed(at, 1, _WHAT) * count if fixed else words.signed(at, count, _WHAT)
