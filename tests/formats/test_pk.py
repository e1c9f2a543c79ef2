import struct
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import DvipdfError, FormatError, LimitError
from dvipdf.formats.bitmap_font import FontSpecial
from dvipdf.formats.glyphs import BitmapGlyph
from dvipdf.formats.pk import decode_pk
from dvipdf.formats.pk_writer import encode_packet, encode_pk
from tests.support.bitmaps import any_glyphs, damaged, font_of, glyph, ink, meaning, picture, read_by_tex_live
from tests.support.tools import outside_files

# Figures 2 and 3 of the driver standard.
XI_PACKET = bytes.fromhex("88 1A 04 09C71C 19 14 1D FE 1C D9E297 2B1E22 9324E3 974E22 932C5E 2297D9")
_BAR, _TIPS, _GAP = "#" * 20, "##" + "." * 16 + "##", "." * 20
_INNER_BAR, _INNER_TIPS = ".." + "#" * 16 + "..", "..##" + "." * 12 + "##.."
XI_ROWS = [_BAR] * 4 + [_TIPS] * 3 + [_GAP] * 2 + [_INNER_TIPS] * 3 + [_INNER_BAR] * 4 + [_INNER_TIPS] * 3
XI_ROWS += [_GAP] * 3 + [_TIPS] * 3 + [_BAR] * 4
XI = glyph(XI_ROWS, left=2, bottom=0, dx=25.0, tfm_width=640796)


def pk_file(*commands):
    return b"\xf7\x59\x02hi" + struct.pack(">4I", 10 << 20, 7, 272046, 272046) + b"".join(commands) + b"\xf5"


def long_packet(flag, width, height, raster, code=1):
    return (
        struct.pack(">B9i", flag | 7, 28 + len(raster), code, 0, 0, 0, width, height, 0, height - 1) + raster
    )


def test_the_standards_xi_unpacks_to_its_picture():
    assert decode_pk(pk_file(XI_PACKET), "f").glyphs[4] == XI


def test_the_standards_xi_packs_to_the_bytes_that_it_prints():
    assert encode_packet(4, XI) == XI_PACKET


def test_the_extended_and_long_forms_hold_the_same_glyph():
    raster = XI_PACKET[11:]
    extended = struct.pack(">BHB3s3H2h", 0x8C, 13 + 18, 4, XI_PACKET[3:6], 25, 20, 29, -2, 28) + raster
    long = struct.pack(">B9i", 0x8F, 28 + 18, 300, 640796, 25 << 16, -1 << 15, 20, 29, -2, 28) + raster
    assert dict(decode_pk(pk_file(extended, long), "f").glyphs) == {4: XI, 300: XI._replace(dy=-0.5)}


def test_plain_bits_run_on_from_row_to_row():
    assert picture(decode_pk(pk_file(long_packet(0xE0, 3, 3, b"\xaa\x80")), "f").glyphs[1]) == [
        "#.#",
        ".#.",
        "#.#",
    ]


def test_specials_and_no_ops_between_characters_are_kept_apart_from_them():
    font = decode_pk(pk_file(b"\xf0\x02ab\xf6", XI_PACKET, b"\xf2\0\0\1c\xf4\xff\xff\xff\xfe"), "f")
    assert (list(font.glyphs), font.specials) == ([4], ((0, b"ab"), (1, b"c"), (1, -2)))


def test_a_glyph_of_600_by_800_points_at_1200_dpi_survives_packing():
    width, height = 9968, 13284
    edge, side = b"\xff" * (width // 8), b"\x80" + bytes(width // 8 - 2) + b"\x01"
    frame = BitmapGlyph(width, height, 0, 0, edge + side * (height - 2) + edge, float(width), 0.0, 0)
    data = encode_pk(font_of({0: frame}))
    assert len(data) < 100
    assert decode_pk(data, "f").glyphs[0] == frame


@pytest.mark.parametrize("size", [(200_000, 1), (40_000, 40_000), (2**31 - 1, 2**31 - 1)])
def test_a_huge_glyph_is_refused_before_it_is_unpacked(size):
    with pytest.raises(LimitError, match=r"bomb\.pk: character 1 is .* the limit"):
        decode_pk(pk_file(long_packet(0, *size, b"")), "bomb.pk")


def test_many_large_glyphs_are_refused_together():
    with pytest.raises(LimitError, match="512 MiB a font"):
        decode_pk(pk_file(*[long_packet(0, 30_000, 30_000, b"", code) for code in range(9)]), "f")


@pytest.mark.parametrize(
    ("flag", "raster", "problem"),
    [
        (0xD8, b"\x11", "ends too soon"),
        (0xE0, b"\xff", "ends too soon"),
        (0xD8, b"\xa0", "more pixels"),
        (0xD8, b"\xe3\x12", "more pixels"),
        (0xD8, b"\xff\x12", "two repeat counts"),
        (0xD8, bytes(500), "too large"),
    ],
)
def test_a_bad_raster_spoils_only_its_own_glyph(flag, raster, problem):
    font = decode_pk(pk_file(long_packet(flag, 3, 3, raster), XI_PACKET), "f")
    assert 1 in font.glyphs
    assert font.glyphs[4] == XI
    with pytest.raises(FormatError, match=f"character 1 .*{problem}"):
        font.glyphs[1]


def test_a_file_cut_anywhere_is_refused():
    data = pk_file(b"\xf0\x02ab", XI_PACKET)
    for length in range(len(data)):
        with pytest.raises(FormatError, match=r"^cut\.pk: byte \d+: "):
            decode_pk(data[:length], "cut.pk")


@given(st.dictionaries(st.integers(0, 300), any_glyphs, max_size=4), st.binary(max_size=300))
def test_any_font_survives_packing(glyphs, special):
    font = font_of(glyphs, (FontSpecial(0, special), FontSpecial(len(glyphs), -5)))
    again = decode_pk(encode_pk(font), "f")
    assert meaning(again.glyphs) == meaning(glyphs)
    assert [g.tfm_width for g in again.glyphs.values()] == [g.tfm_width for g in glyphs.values()]
    assert again._replace(glyphs=glyphs) == font


@given(damaged(pk_file(XI_PACKET, long_packet(0xE0, 3, 3, b"\xaa\x80"))))
def test_damaged_bytes_give_whole_bitmaps_or_an_error(data):
    with suppress(DvipdfError):
        for unpacked in decode_pk(data, "f").glyphs.values():
            assert len(unpacked.rows) == (unpacked.width + 7) // 8 * unpacked.height


@pytest.mark.parametrize("name", ["Symbol10.300pk", "lmmi12.600pk"])
def test_real_fonts_unpack_as_tex_live_unpacks_them(name):
    path = outside_files("fonts") / name
    ours = {code: (ink(g), g.dx) for code, g in decode_pk(path.read_bytes(), name).glyphs.items()}
    assert ours == read_by_tex_live(path)
