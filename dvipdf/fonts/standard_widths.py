"""Adobe's widths for the 35 standard fonts, and the fitting of other fonts' glyphs to them.

Figures place their text by these widths, and the clones that draw it do not all keep to them.
"""

from __future__ import annotations

import os

from dvipdf.formats.glyphs import Outline, transform_outline
from dvipdf.hints import Final

_MOST_STRETCH: Final = 1.25


def standard_widths(font_name: str) -> dict[str, int]:
    """A standard font's widths by glyph name, in thousandths of an em. Empty for any other font."""
    names: list[str] = []
    with open(os.path.join(os.path.dirname(__file__), "standard_widths.txt"), encoding="ascii") as file:
        for line in file:
            heading, _, words = line.partition(":")
            if heading == "glyphs":
                names = words.split()
            elif font_name in heading.split() and not line.startswith("#"):
                return dict(zip(names, map(int, words.split()), strict=True))
    return {}


def fitted_outline(outline: Outline, own_width: float, width: float, stretches: bool) -> Outline:
    """`outline` centred in `width`. It is scaled across if it `stretches`, or if its ink would not fit."""
    xs = [x for contour in outline for step in contour for x in step[::2]]
    is_too_wide = bool(xs) and max(xs) - min(xs) > width
    scale = min(width / own_width, _MOST_STRETCH) if own_width > 0 and (stretches or is_too_wide) else 1.0
    return transform_outline(outline, wide=scale, right=(width - own_width * scale) / 2.0)
