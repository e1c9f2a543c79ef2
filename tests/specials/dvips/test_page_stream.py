"""DVI text and rules as part of the PostScript program of a page.

Places are in big points from the sheet's top left corner. The DVI origin is at (72, 72).
"""

import subprocess
import sys

import pytest
from pytest import approx

from tests.support.dvi import PT, char, down, dvi, put_rule, right, save, special, use, virtual_font

INCH = round(72.27 * PT)
SQUARE = put_rule(INCH // 2, INCH // 2)
AT_ORIGIN = (72, 36, 108, 72)


def near(*box):
    return approx(box, abs=0.6)


def test_literal_code_is_in_magnified_big_points_from_the_special(convert):
    page = convert([right(INCH // 2), '" 0 0 10 20 rectfill'], mag=2000)
    assert page.ink() == near(144, 32, 164, 72)


def test_a_fragment_is_in_pixels_with_y_down(convert):
    assert convert([down(INCH), "ps: currentpoint 300 600 rectfill"]).ink() == near(72, 144, 108, 216)


def test_a_fragment_changes_what_follows_until_the_page_ends(convert):
    pages = convert(["ps: 600 0 translate /seen 1 def", SQUARE], ["ps: /seen where {stop} if", SQUARE])
    assert (pages.ink(0), pages.ink(1), pages.warnings) == (near(144, 36, 180, 72), near(*AT_ORIGIN), [])


def test_literal_code_changes_nothing_after_it(convert):
    page = convert(['" 50 50 translate 1 setgray 1 2 3 5 dict begin gsave', SQUARE])
    assert (page.ink(), page.warnings) == (near(*AT_ORIGIN), [])


def test_a_shift_after_begin_carries_to_the_end_of_the_line(convert):
    shift = "ps::[begin] 0 600 rmoveto"
    pages = convert([shift, char(65), right(INCH), char(65)], [shift, down(1), char(65)])
    assert (pages.ink(0)[1::2], pages.ink(1)[1::2]) == (near(140, 144), near(68, 72))


def test_code_without_a_move_starts_where_the_text_ended(convert):
    page = convert([char(65), right(INCH), "ps:: currentpoint 100 100 rectfill"])
    assert page.ink()[2] == approx(72 + 5 + 12, abs=0.6)


def test_text_and_colour_in_a_procedure_are_painted_each_time_that_it_runs(convert):
    box = ["ps: /box {", "color push rgb 1 0 0", SQUARE, "color pop", "ps: } def"]
    pages = convert([*box], [*box, "ps: gsave 600 0 translate box 600 0 translate box grestore"])
    assert (pages.ink(0), pages.ink(1)) == (None, near(144, 36, 252, 72))
    assert pages.picture(1).getpixel((230, 50)) == (255, 0, 0)


def test_text_goes_through_a_redefined_show(convert):
    page = convert(["ps: /show {length 100 mul currentpoint 3 -1 roll 50 rectfill} def", char(65) * 3])
    assert page.ink() == near(72, 72, 108, 78)


def test_hooks_run_on_each_page_in_default_coordinates_with_the_page_numbers(convert):
    hook = "!userdict begin /bop-hook {2 copy 10 mul exch 10 mul 5 5 rectfill} def end"
    pages = convert([hook], [])
    assert (pages.ink(0), pages.ink(1)) == (near(0, 777, 5, 782), near(10, 767, 15, 772))


def test_bop_hook_can_read_the_first_special_and_size_the_sheet(convert):
    hook = "!userdict /bop-hook {<< /PageSize [2 {currentfile token pop} repeat] >> setpagedevice} put"
    pages = convert([hook, "ps::200 300"], ["ps::40 50"])
    assert [page.get_size() for page in pages.pdf] == [(200, 300), (40, 50)]


def test_headers_and_definitions_count_from_the_first_page(convert, tmp_path):
    (tmp_path / "side.pro").write_text("/side 10 factor mul def")
    late = ["header={side.pro} pre={/factor 2 def}", "!/box {0 0 side", "!side rectfill} def (a", "!b) pop"]
    pages = convert(['" box'], late)
    assert (pages.ink(), pages.warnings) == (near(72, 52, 92, 72), [])


def test_a_special_in_a_virtual_character_is_run(convert, tmp_path):
    virtual_font(tmp_path, "drawn", {}, {65: special("!/n 9 def") + special('" 0 0 n n rectfill')})
    assert convert([use("drawn", number=1), char(65)]).ink() == near(72, 63, 81, 72)


def test_a_colour_that_a_header_defines_is_run_as_postscript(convert):
    page = convert(["!userdict /Mine {0 0 1 setrgbcolor} put", "color push Mine", SQUARE])
    assert page.picture().getpixel((90, 50)) == (0, 0, 255)


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("ps: 0 0 scale 1 setgray save gsave 5 dict begin nonsense", "undefined in nonsense"),
        ('" 90 rotate 1 0 div', "undefinedresult in div"),
        ('" end end', "PostScript error"),
        ("ps: {", "never closed"),
        ("ps: (", "never closed"),
        ("ps: exit", "invalidexit"),
        ("ps: {{} loop} stopped", "time limit"),
        ("ps: plotfile absent.ps", "absent.ps was not found"),
        ("header=absent.pro", "absent.pro was not found"),
        ('psfile="`touch made"', "was not run"),
    ],
)
def test_a_fault_gives_one_warning_and_the_page_goes_on(convert, code, words):
    page = convert([code, SQUARE], limits={"postscript_seconds": 1})
    assert page.ink() == near(*AT_ORIGIN)
    assert [words in warning for warning in page.warnings] == [True]


def test_a_warning_names_the_page_and_the_special(convert):
    (warning,) = convert([], ["ps: 1 (a) add"]).warnings
    assert "page 2" in warning and "typecheck in add" in warning and "ps: 1 (a) add" in warning


def test_a_surplus_grestore_is_harmless(convert):
    assert convert(["ps: grestore grestore", SQUARE]).ink() == near(*AT_ORIGIN)


def test_a_pdfmark_among_the_definitions_runs_though_no_page_has_code(convert):
    assert convert(["![/Title (Set) /DOCINFO pdfmark"]).pdf.get_metadata_value("Title") == "Set"


def test_a_header_that_only_defines_does_not_load_the_interpreter(tmp_path):
    (tmp_path / "idle.pro").write_text("/my.pdfmark { /ANN pdfmark } def")
    source = save(tmp_path, dvi(special("header=idle.pro") + special("!/x 1 def") + SQUARE))
    program = "import sys, dvipdf; dvipdf.convert(*sys.argv[1:]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program, source, tmp_path / "o.pdf"], text=True)
    assert "dvipdf.specials.dvips" in loaded and "dvipdf.postscript" not in loaded


def test_landplus90_turns_a_landscape_page_the_other_way(convert):
    page = convert(["landscape", "! /landplus90 true store", SQUARE])
    assert page.pdf[0].get_rotation() == 90
    assert page.ink() == near(72, 36, 108, 72)
