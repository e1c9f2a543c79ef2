"""Type 1 fonts made from the outlines of contour, TrueType and OpenType faces."""

from __future__ import annotations

import re
import zlib
from collections.abc import Mapping
from typing import Final

from dvipdf.devices.postscript.fonts.encoded import EncodedFont
from dvipdf.errors import FormatError
from dvipdf.fonts.faces import Face
from dvipdf.fonts.type1 import subset_tag
from dvipdf.formats.glyphs import Outline
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.formats.type1.font import STANDARD_MATRIX, Type1Font
from dvipdf.formats.type1.outlines import encode_outline
from dvipdf.formats.type1.writer import encrypt_charstring
from dvipdf.notices import Notices

_PARTS: Final = 8  # coordinates are rounded to eighths of a unit, and 1000 units make the em
_LEN_IV: Final = 4


def outline_font(font: EncodedFont, names: Mapping[int, str], notices: Notices) -> Type1Font:
    """A Type 1 font of the glyphs in use. Its name has a tag that depends on those glyphs."""
    charstrings = {NOTDEF: charstring_of((), 0.0)}
    points = [0.0, 0.0]
    for slot, name in names.items():
        outline = sound_outline(font.face, font.codes[slot], notices)
        charstrings[name] = charstring_of(outline, font.advance(font.codes[slot]))
        points += [1000 * value for contour in outline for step in contour for value in step]
    xs, ys = points[0::2], points[1::2]
    box = (round(min(xs)) - 1, round(min(ys)) - 1, round(max(xs)) + 1, round(max(ys)) + 1)
    encoding = tuple([names.get(slot, NOTDEF) for slot in range(256)])
    tag = subset_tag(zlib.crc32(repr(charstrings).encode()))
    name = tag + "+" + re.sub(r"[^A-Za-z0-9.-]", "", font.face.name)[:60]
    return Type1Font(name, STANDARD_MATRIX, box, encoding, charstrings, {}, _LEN_IV, {}, {}, {})


def sound_outline(face: Face, code: int, notices: Notices) -> Outline:
    """The outline of a glyph. A damaged one is empty, after a warning."""
    try:
        return face.outline(code)
    except FormatError as error:
        notices.warn("damaged-file", f"{error}; the glyph is left blank", error.file)
        return ()


def charstring_of(outline: Outline, advance: float) -> bytes:
    """The encrypted Type 1 charstring for an outline and an advance in em."""
    scaled = tuple([tuple([tuple(map(_in_units, step)) for step in contour]) for contour in outline])
    return encrypt_charstring(encode_outline(scaled, _in_units(advance)), _LEN_IV)


def _in_units(em: float) -> float:
    return round(em * 1000 * _PARTS) / _PARTS
