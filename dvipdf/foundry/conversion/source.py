"""Reads any font that can be converted: PK, GF or a Xerox format, told by content."""

import os

from dvipdf.errors import FormatError, UsageError
from dvipdf.fonts.sized import FIX_WORD, SizedFont
from dvipdf.fonts.unicode import glyph_text, tex_glyph_names
from dvipdf.fonts.xerox.choice import Choice, choose
from dvipdf.fonts.xerox.sizing import size_entry
from dvipdf.formats.gf import decode_gf
from dvipdf.formats.pk import decode_pk
from dvipdf.formats.signatures import GF_SIGNATURE, PK_SIGNATURE, kind_of_file
from dvipdf.formats.xerox.detect import decode_xerox
from dvipdf.formats.xerox.model import Label, micas_of_points
from dvipdf.formats.xerox.naming import label_of_name

MAX_FONT_MEGABYTES = 256


def is_tex_bitmap(data: bytes) -> bool:
    return data.startswith((PK_SIGNATURE, GF_SIGNATURE))


def read_source(data: bytes, file: str, choice: Choice, name: str = "") -> SizedFont:
    """The font in a PK, GF or Xerox file. `name`, the output's name, helps to pick from a dictionary."""
    if is_tex_bitmap(data):
        if choice != Choice():
            raise UsageError(
                f"{file}: a PK or GF file has one font and knows its size, so it takes no choices"
            )
        return _read_tex_bitmap(data, file)
    if kind := kind_of_file(data):
        raise FormatError(file, None, f"this is {kind}, but only PK, GF and Xerox fonts can be converted")
    entries = decode_xerox(data, file)
    return size_entry(choose(entries, choice, name, file), choice, file, alone=len(entries) == 1)


def _read_tex_bitmap(data: bytes, file: str) -> SizedFont:
    is_packed = data.startswith(PK_SIGNATURE)
    font = decode_pk(data, file) if is_packed else decode_gf(data, file)
    if min(font.design_size, font.hppp, font.vppp) <= 0:
        raise FormatError(file, None, "its design size and resolution must be positive")
    # METAFONT starts its comment with a space, which gftopk drops too.
    font = font._replace(comment=font.comment.lstrip(b" "))
    name = os.path.basename(file).partition(".")[0]
    names = tex_glyph_names(name, "")
    texts = {code: glyph_text(names[code], name) for code in font.glyphs if 0 <= code < 256}
    points = font.design_size / FIX_WORD
    label = Label(label_of_name(name).family, micas=micas_of_points(points))
    return SizedFont(file, "PK" if is_packed else "GF", label, points, font, texts)
