"""Type 3 fonts, made of bitmaps or of drawings (PostScript Language Reference, section 5.7)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable

from dvipdf.devices.postscript.fonts.encoded import EncodedFont, sound_bitmap
from dvipdf.devices.postscript.syntax import array, filled, hexadecimal, name, numbers
from dvipdf.formats.glyphs import BitmapGlyph
from dvipdf.graphics.matrix import Box, union
from dvipdf.hints import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from dvipdf.graphics.drawing import Drawing

_LONGEST_STRING: Final = 65_535
_DRAWING_UNITS: Final = 1000


def bitmap_font(font: EncodedFont, pixels_per_em: tuple[float, float]) -> bytes:
    """The code that defines a font of bitmaps. The unit of its glyph space is one pixel."""
    procedures = {}
    box: Box = (0, 0, 1, 1)
    for slot, code in font.codes.items():
        glyph = sound_bitmap(font.face, code)
        if glyph is not None:
            own = (glyph.left, glyph.bottom, glyph.left + glyph.width, glyph.bottom + glyph.height)
            box = union(box, own)
            procedures[slot] = filled([numbers((round(glyph.dx), *own)), b".g", *_bands(glyph)])
    return _type3(font, pixels_per_em, box, procedures)


def _bands(glyph: BitmapGlyph) -> list[bytes]:
    """The code that paints a bitmap, in bands of rows that each fit in one PostScript string."""
    if glyph.width <= 0:
        return []
    row_size = (glyph.width + 7) // 8
    most_rows = max(_LONGEST_STRING // row_size, 1)
    tokens = []
    for first in range(0, glyph.height, most_rows):
        count = min(most_rows, glyph.height - first)
        tokens.append(hexadecimal(glyph.rows[first * row_size : (first + count) * row_size]))
        tokens.append(
            b"%d %d %d %d .b" % (glyph.width, count, glyph.left, glyph.bottom + glyph.height - first)
        )
    return tokens


def drawn_font(font: EncodedFont, call: Callable[[Drawing], bytes]) -> bytes:
    """The code that defines a font of drawings. `call` returns the code that paints a drawing."""
    from dvipdf.graphics.drawing import drawings_of

    procedures = {}
    drawings = drawings_of(font.face)
    for slot, code in list(font.codes.items()):
        drawing, advance = drawings.get(code), _DRAWING_UNITS * font.advance(code)
        if drawing is not None and drawing.box is not None and not drawing.colored:
            start = numbers((advance, *drawing.box)) + b" .g "
        else:
            start = numbers((advance, 0)) + b" setcharwidth "
        procedures[slot] = start + (b"" if drawing is None else call(drawing))
    return _type3(font, (_DRAWING_UNITS, _DRAWING_UNITS), (0, 0, 0, 0), procedures)


def resident_cid_font(font: EncodedFont, base: str) -> bytes:
    """The code that defines a font whose glyphs show CIDs in the printer's composite font `base`."""
    # The glyphs of a vertical face lie on their side.
    turn = b"90 rotate " if font.face.writing_mode else b""
    show = b"%s%s %d selectfont 0 0 moveto" % (turn, name(base), _DRAWING_UNITS)
    procedures = {
        slot: b"%s setcharwidth %s <%04x> show"
        % (numbers((_DRAWING_UNITS * font.advance(cid), 0)), show, cid)
        for slot, cid in font.codes.items()
    }
    return _type3(font, (_DRAWING_UNITS, _DRAWING_UNITS), (0, 0, 0, 0), procedures)


def _type3(font: EncodedFont, em: tuple[float, float], box: Box, procedures: dict[int, bytes]) -> bytes:
    names = font.glyph_names()
    texts = [
        b"%d%s" % (slot, hexadecimal(text.encode("utf-16-be", "replace")))
        for slot in sorted(procedures)
        if (text := font.text(slot))
    ]
    lines = [b"%s %s %s" % (name(font.key), array((1 / em[0], 0, 0, 1 / em[1], 0, 0)), array(box))]
    lines.append(b"<< %s >> [" % filled(texts))
    lines += [b"[%d %s\n{%s}]" % (slot, name(names[slot]), code) for slot, code in sorted(procedures.items())]
    return b"\n".join([*lines, b"] .type3\n"])
