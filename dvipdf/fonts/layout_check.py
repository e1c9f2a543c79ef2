"""Finds the codes at which a mapped font has other characters than TeX took it to have."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Sequence

from dvipdf.fonts.faces import Face
from dvipdf.fonts.names import encodings
from dvipdf.fonts.tex_font import TexFont
from dvipdf.fonts.unicode import glyph_text
from dvipdf.hints import Final

# Encoding files of TeX Live, each with the name that it defines.
_ENCODING_FILES: Final = {
    encodings.OT1: ("LCDF7TEncoding", "7t.enc"),
    encodings.OT1_ITALIC: ("LCDF7TEncoding", "7t.enc"),
    encodings.T1: ("ECEncoding", "ec.enc"),
    encodings.TEX_BASE: ("TeXBase1Encoding", "8r.enc"),
}
_SELDOM_MISSTATED: Final = (encodings.T1, encodings.TEX_BASE, encodings.LY1)
# Fonts of one layout name some of their glyphs differently, or have a few variants.
_FEWEST_DIFFERENCES: Final = 4
_MOST_VARIANTS: Final = 16  # a package may put this many glyphs of its own into a standard layout
_WIDTH_TOLERANCE: Final = 0.002
_ALIKE: Final = str.maketrans("−’‘∆⋅∗ˆ˜∣", "-'`Δ·*^~|")


def layout_warnings(font: TexFont, layout: tuple[str, ...], place: Callable[[], str]) -> dict[int, str]:
    """A warning for each code at which a mapped font has another character than TeX's font.

    `place` tells where its map line stands.
    """
    # ASCII is also the answer where the layout is unknown.
    if font.real is None or font.metrics is None or layout is encodings.ASCII:
        return {}
    face, remedy = font.real.face, "map it to a font of the same layout"
    if layout in _ENCODING_FILES:
        remedy += ', or give the line the encoding "{} ReEncodeFont" <{}'.format(*_ENCODING_FILES[layout])
    differences = _misplaced_characters(face, font.name, layout, font.metrics.em_widths())
    line = place() if differences else ""
    return {
        code: f"the font {font.name} is drawn with {face.name} ({line}), which has another layout: "
        f"character {code} prints as {drawn} and not as {meant}; {remedy}"
        for code, (meant, drawn) in differences.items()
    }


def _misplaced_characters(
    face: Face, name: str, layout: Sequence[str], widths: Sequence[float]
) -> dict[int, tuple[str, str]]:
    """The character that TeX means and the one that `face` draws, for each code where they differ.

    `layout` has the glyph names of the TeX font `name`, and `widths` its widths.
    """
    if not (face.glyph_names or face.program):
        return {}  # the texts of bitmaps and drawings are guesses themselves
    differences = {}
    for code in filter(face.has_glyph, range(256)):
        drawn = face.text(code)
        meant = glyph_text(layout[code], name) if widths[code] > 0 else ""
        is_known = drawn != "" and unicodedata.category(drawn[0]) != "Co"  # a private code says nothing
        if meant and is_known and _plain(meant) != _plain(drawn):
            differences[code] = meant, drawn
    # Rare signs go by many names, so only letters and ASCII are evidence.
    evidence = [
        pair for pair in differences.values() if any(text.isascii() or text.isalpha() for text in pair)
    ]
    if len(evidence) < _FEWEST_DIFFERENCES:
        return {}
    # Many TFM files misstate their layout. One that has this face's widths was made for it, whatever it says.
    # A monospaced font's widths prove nothing, so there the layouts that are seldom misstated are trusted.
    is_monospaced = len({width for width in widths if width > 0}) <= 2
    unlike = sum(
        abs((face.own_width(code) or 0) * face.extend - widths[code]) > _WIDTH_TOLERANCE
        for code in differences
    )
    is_plainly_other = layout in _SELDOM_MISSTATED and len(evidence) > _MOST_VARIANTS
    if 2 * unlike < len(differences) and not (is_monospaced and is_plainly_other):
        return {}
    return differences


def _plain(text: str) -> str:
    """A text without the distinctions that lie in glyph names alone, such as a small capital's case."""
    return unicodedata.normalize("NFKC", text.translate(_ALIKE)).strip().casefold()
