import struct
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import DvipdfError, FormatError, LimitError
from dvipdf.formats.bitmap_font import FontSpecial
from dvipdf.formats.gf import decode_gf
from dvipdf.formats.gf_writer import encode_gf
from tests.support.bitmaps import any_glyphs, damaged, font_of, glyph, meaning

LOCATOR = b"\xf6\x41\x07" + struct.pack(">2i", 1234, 3)


def gf_file(painting, locator=LOCATOR):
    bounds = (-1, 99, -50, 4)
    body = b"\xf7\x83\x00" + struct.pack(">B6i", 67, 65, -1, *bounds) + painting + b"\x45"
    postamble = struct.pack(">B9i", 248, len(body), 10 << 20, 7, 272046, 272046, *bounds) + locator
    return body + postamble + struct.pack(">BiB", 249, len(body), 131) + b"\xdf" * 4


# paint 1, paint1 2; new_row_0, paint2 1; xxx1, no_op; skip1 1, paint 2, paint3 1
EVERY_COMMAND = gf_file(bytes([1, 64, 2, 74, 65, 0, 1, 239, 1, 33, 244, 71, 1, 2, 66, 0, 0, 1]))


def test_every_command_paints_as_the_standard_says_and_loose_bounds_are_tightened():
    font = decode_gf(EVERY_COMMAND, "f")
    assert font.glyphs == {65: glyph([".##", "#..", "...", "..#"], -1, 1, 7.0, 0.0, 1234)}
    assert (font.design_size, font.checksum, font.specials) == (10 << 20, 7, ((0, b"!"),))


def test_a_character_without_a_locator_is_refused():
    with pytest.raises(FormatError, match="no width for character 65"):
        decode_gf(gf_file(b"\0\1", locator=b""), "f")


def test_two_pixels_far_apart_are_refused_before_the_bitmap_is_made():
    with pytest.raises(LimitError, match="character 65 is 1 by 16777217 pixels"):
        decode_gf(gf_file(bytes([0, 1, 73, 255, 255, 255, 0, 1])), "f")


def test_a_file_cut_before_the_end_of_its_locators_is_refused():
    for length in range(len(EVERY_COMMAND) - 9):
        with pytest.raises(FormatError, match=r"^cut\.gf: byte \d+: "):
            decode_gf(EVERY_COMMAND[:length], "cut.gf")


@given(st.dictionaries(st.integers(0, 255), any_glyphs, max_size=4), st.binary(max_size=300))
def test_any_font_survives_writing(glyphs, special):
    font = font_of(glyphs, (FontSpecial(0, special), FontSpecial(len(glyphs), -5)))
    again = decode_gf(encode_gf(font), "f")
    assert meaning(again.glyphs) == meaning(glyphs)
    assert [g.tfm_width for g in again.glyphs.values()] == [g.tfm_width for g in glyphs.values()]
    assert again._replace(glyphs=glyphs) == font


@given(damaged(EVERY_COMMAND))
def test_damaged_bytes_give_whole_bitmaps_or_an_error(data):
    with suppress(DvipdfError):
        for painted in decode_gf(data, "f").glyphs.values():
            assert len(painted.rows) == (painted.width + 7) // 8 * painted.height
