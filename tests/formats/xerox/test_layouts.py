"""Each format, on bytes built from the memo's layouts."""

import pytest

from dvipdf.errors import FormatError, LimitError
from dvipdf.formats.xerox.detect import decode_xerox
from dvipdf.formats.xerox.model import Label
from dvipdf.formats.xerox.naming import label_of_name
from tests.support import xerox
from tests.support.bitmaps import glyph
from tests.support.xerox import SAMPLES, F, K, prepress, words


def load(data, file="font"):
    [entry] = decode_xerox(data, file)
    return entry.load()


@pytest.mark.parametrize("name", SAMPLES)
def test_each_format_is_told_by_its_content(name):
    assert [entry.format for entry in decode_xerox(SAMPLES[name], "font.al")] == [name]


@pytest.mark.parametrize("name", ["AC", "AL", "PlainStrike", "EP"])
def test_a_file_with_its_bytes_swapped_gives_the_same_font(name):
    data = SAMPLES[name]
    assert load(bytes(data[at ^ 1] for at in range(len(data)))) == load(data)


@pytest.mark.parametrize("name", ["AC", "AL", "PlainStrike"])
def test_padding_to_a_disk_page_changes_nothing(name):
    assert load(SAMPLES[name] + b"\xe5" * 511) == load(SAMPLES[name])


@pytest.mark.parametrize(
    ("kind", "data"), [(3, xerox.AC_F), (5, xerox.ORBIT_F), (6, xerox.ORBIT_F + words(9) * 8)]
)
def test_prepress_rasters_run_up_each_column_and_the_newest_widths_count(kind, data):
    [entry] = decode_xerox(prepress({"type": kind, "data": data, "face": 3, "dpi": 384}), "f")
    assert entry.label == Label("TEST", 3, 353, 0, (384.0, 384.0))
    assert entry.load().glyphs == {70: glyph(F, 1, -1, 5.5)}


def test_al_joins_a_character_to_its_extension():
    assert load(SAMPLES["AL"]).glyphs == {70: glyph(F, 1, -1, 5.0), 71: glyph(["#" * 20], 0, 0, 21.0)}


def test_a_plain_strike_has_the_characters_that_have_columns():
    assert load(xerox.PLAIN_STRIKE).glyphs == {70: glyph(F, 1, -1, 5.0), 72: glyph(["#"], 1, 0, 3.0)}


@pytest.mark.parametrize("format_word", [0, 0x8003])
def test_a_strike_with_an_unusual_format_word_is_told_by_its_size(format_word):
    assert load(words(format_word) + xerox.PLAIN_STRIKE[2:]).glyphs == load(xerox.PLAIN_STRIKE).glyphs


def test_a_stray_column_entry_spoils_only_its_character():
    font = load(xerox.PLAIN_STRIKE[:-4] + words(2, 9))
    assert (list(font.glyphs), font.warnings) == (
        [70],
        ("character 72 lies outside the bitmap, in whole or part",),
    )


def test_a_kerned_strike_places_each_box_by_its_offset_and_keeps_spaces():
    assert load(xerox.KERNED_STRIKE).glyphs == {
        70: glyph(F, 1, -1, 5.0),
        72: glyph([], dx=6.0),
        73: glyph(["#"], -2, 0, 2.0),
    }


def test_a_strike_index_shares_glyphs_and_gives_each_body_its_own_baseline():
    plain, kerned = glyph(F, 0, -1, 3.0), glyph(F, 1, -1, 5.0)
    assert load(SAMPLES["PlainStrikeIndex"]).glyphs == {70: plain, 72: plain, 73: glyph(["##"], 0, 1, 2.0)}
    assert load(SAMPLES["KernedStrikeIndex"]).glyphs == {
        70: kerned,
        72: glyph(F, -2, -1, 6.0),
        73: glyph(["##"], 0, 1, 2.0),
    }


@pytest.mark.parametrize(("encoding", "coding"), [(xerox.K_INCREMENTS, -1), (xerox.K_MATRIX, 2)])
def test_the_memos_k_decodes_from_increments_and_from_a_matrix(encoding, coding):
    assert load(xerox.ears_file(encoding, coding)).glyphs == {
        32: glyph([], dx=9.0),
        75: glyph(K, 0, -2, 15.0),
    }


def test_a_landscape_ears_font_advances_up_the_page():
    [entry] = decode_xerox(SAMPLES["EL"], "f")
    assert (entry.label.rotation, entry.load().glyphs[75]) == (5400, glyph(K, -2, 0, 0.0, 15.0))


def test_cu_takes_its_origin_from_the_capital_a():
    assert load(xerox.CU_FILE).glyphs == {65: glyph([".#.", "###", "#.#"], dx=4.0), 70: glyph(F, -1, -1, 5.0)}


def test_xh_joins_blocks_of_twelve_pixels():
    wide = glyph(["#" + "." * 12 + "#", "." * 14, "#" * 14], 0, -1, 14.0)
    assert load(SAMPLES["XH"]).glyphs == {65: glyph([".#.", "#.#"], dx=3.0), 66: wide}


def test_widths_ignore_the_spare_bits_and_mark_absent_characters():
    font = load(SAMPLES["Widths"])
    assert (font.widths, font.box, font.units_per_em) == (
        {70: (500, 0), 72: (750, 0)},
        (-10, -200, 900, 1000),
        1000,
    )


def test_sd_polynomials_become_the_same_curves_as_beziers():
    assert xerox.pdp10(1.0, -1.0) == bytes.fromhex("40c00000 bf400000")  # 201400000000 and 576400000000 octal
    arch = ((0, -0.25), (0.75, -0.25), (0.75, 0.75, 0, 0.75, 0, -0.25))
    assert load(SAMPLES["SD"]).glyphs == {70: ((arch,), 0.75, 0)}


def test_sf_derivatives_become_the_same_curves_as_beziers():
    arch = "((2 ((0 0) (75 0)) NIL ((75. 0 0 0 0 0)) NATURAL)"
    arch += "(2 ((75 0) (0 0)) NIL ((0 3E2 -450. -600. 900. 0)) CYCLIC))"
    [contour] = load((xerox.sf_character(65, arch) + "STOP").encode()).glyphs[65].outline
    assert [n for step in contour for n in step] == pytest.approx([0, 0, 0.75, 0, 0.75, 1, 0, 1, 0, 0])


def test_nested_splines_wind_in_turn_so_that_they_fill_as_even_odd():
    squares = [
        xerox.sf_square(20, 60),
        xerox.sf_square(0, 80),
        xerox.sf_square(30, 40),
        xerox.sf_square(85, 90),
    ]
    outline = load((xerox.sf_character(65, *squares) + "STOP").encode()).glyphs[65].outline
    leaves_its_corner_rightwards = [contour[1][0] > contour[0][0] for contour in outline]
    assert leaves_its_corner_rightwards == [False, True, True, True]


def test_sf_files_may_be_joined_and_may_borrow_characters():
    borrowing = '((FAMILY test) (CHARACTER 48) (COMMENT "a (zero") (USE TEST 117Q B I R))'
    lost = "((FAMILY test) (CHARACTER 49) (USE OTHER 108 M R R))"
    font = load(xerox.SF_FILE + f"{borrowing}\r{lost}\rSTOP".encode())
    assert list(font.glyphs) == [32, 48, 79]
    assert font.glyphs[48] == font.glyphs[79]
    assert "character 49 is left out" in font.warnings[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_sf_file_as_an_editor_saves_it_gives_the_same_font(encoding):
    assert load(xerox.SF_FILE.decode().lower().replace("\r", "\r\n").encode(encoding)) == load(xerox.SF_FILE)


def test_an_error_in_an_sf_file_names_the_line():
    with pytest.raises(FormatError, match=r"f\.sf: .*line 16: expected a number, found 'X'"):
        load(xerox.SF_FILE.replace(b"40Q", b"x"), "f.sf")


@pytest.mark.parametrize(
    ("curves", "limit"),
    [
        ([xerox.sf_square(0, 9)] * 101, "100 contours"),
        ([xerox.sf_polygon(*[(n, n % 2) for n in range(5001)])], "5000 pieces"),
        ([xerox.sf_square(0, 10**6)], "1000 em"),
        (["(" * 40], "nest deeper"),
    ],
)
def test_splines_past_a_limit_are_refused(curves, limit):
    with pytest.raises(LimitError, match=limit):
        load((xerox.sf_character(65, *curves) + "STOP").encode())


def test_al_extensions_may_neither_loop_nor_go_on_for_ever():
    with pytest.raises(FormatError, match="go round in a circle"):
        load(words(4, 0, 1, 0, 0), "f.al")
    chain = [word for index in range(300) for word in (2 * index + 2, 0)]
    with pytest.raises(LimitError, match="4096 pixels"):
        load(words(4, 0, *range(300, 600), *chain), "f.al")


@pytest.mark.parametrize(
    ("name", "family", "points", "style"),
    [
        ("fonts/Helvetica12B.al", "Helvetica", 12, "BRR"),
        ("TimesRoman8lic.Ep", "TimesRoman", 8, "LIC"),
        ("MODERN06-BIR-C357.DISPLAYFONT", "MODERN", 6, "BIR"),
        ("SysFont.al", "SysFont", 0, "MRR"),
    ],
)
def test_a_name_gives_family_size_and_face(name, family, points, style):
    label = label_of_name(name)
    assert (label.family, label.points, label.style) == (family, points, style)
