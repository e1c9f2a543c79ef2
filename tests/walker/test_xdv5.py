"""XDV version 5, which XeTeX wrote until 2014."""

import struct

from PIL import Image
from pytest import approx

from tests.support.dvi import PT, Converted, dvi, select
from tests.support.tools import texlive_file


def test_pic_file_places_a_picture_by_its_matrix(tmp_path):
    Image.new("L", (10, 10)).save(tmp_path / "a (1).png", dpi=(72, 72))
    picture = struct.pack(">2B6ihH", 251, 0, 3 << 16, 0, 0, 2 << 16, 5 << 16, 0, 0, 9) + b"a (1).png"
    page = Converted(tmp_path, dvi(picture, identity=5))
    assert page.ink() == approx((77, 52, 107, 72), abs=0.6) and page.warnings == []


def font_definition(flags=0, more=b""):
    """It has a PostScript name, a family and a style, and no face index."""
    name = b"[%b]" % bytes(texlive_file("lmroman10-regular.otf"))
    head = struct.pack(">B2iH3B", 252, 0, 20 * PT, flags, len(name), 3, 2)
    return head + name + b"famst" + more + select(0)


# Glyph 27 of the font is A, and 34 is B.
GLYPH_STRING = struct.pack(">BiH2i2H", 254, 30 * PT, 2, 0, 15 * PT, 27, 34)
GLYPH_ARRAY = struct.pack(">BiH2iH", 253, 15 * PT, 1, 0, 0, 27)


def test_glyph_strings_and_arrays_are_set(tmp_path):
    page = Converted(tmp_path, dvi(font_definition() + GLYPH_STRING + GLYPH_ARRAY, identity=5))
    assert page.text() == "ABA" and page.warnings == []


def test_a_fonts_variations_warn(tmp_path):
    axes = struct.pack(">H4si", 1, b"wght", 2 << 16)
    page = Converted(tmp_path, dvi(font_definition(0x800, axes) + GLYPH_STRING, identity=5))
    assert page.text() == "AB" and "variations" in page.warnings[0]
