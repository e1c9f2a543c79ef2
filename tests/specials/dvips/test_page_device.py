"""Sizes are those that dvips and ps2pdf give."""

import pytest
from pytest import approx

from tests.support.dvi import PT, put_rule

RULE = put_rule(10 * PT, 10 * PT)
# As poligraf's crops.pro does, to make room for its crop marks.
WIDER = """! userdict begin statusdict /old statusdict /setpageparams get put
statusdict /setpageparams {4 2 roll 40 add exch 20 add exch 4 2 roll old} put end"""


def sizes(converted):
    return [page.get_size() for page in converted.pdf]


def test_a_header_that_wraps_setpageparams_changes_every_sheet(convert):
    done = convert(["papersize=200bp,300bp", WIDER, RULE], [RULE])
    assert sizes(done) == [approx((220, 340), abs=0.01)] * 2
    assert done.ink(1) == approx((72, 102, 82, 112), abs=0.6)
    assert done.warnings == []


def test_stock_paper_is_not_asked_for_through_setpageparams(convert):
    assert sizes(convert([WIDER, RULE])) == [(612, 792)]


@pytest.mark.parametrize(
    "code", ["a5", "statusdict begin a5tray end", "420 595 1 statusdict /setpage get exec"]
)
def test_bop_hook_chooses_the_sheet_with_an_old_operator(convert, code):
    assert sizes(convert([f"! userdict /bop-hook {{{code}}} put", RULE])) == [(420, 595)]


@pytest.mark.parametrize("special", ["! << /PageSize [420 595] >> setpagedevice", "ps: a5"])
def test_a_size_that_the_documents_paper_overrides_is_reported(convert, special):
    done = convert([special, RULE])
    assert sizes(done) == [(612, 792)]
    assert len(done.warnings) == 1
    assert "--paper-size 420bp,595bp" in done.warnings[0]


def test_asking_for_the_present_paper_is_silent(convert):
    assert convert(["! letter", "ps: letter", RULE]).warnings == []


def test_a_papersize_special_overrides_a_header_in_silence(convert):
    done = convert(["! letter", "papersize=200bp,300bp", RULE])
    assert (sizes(done), done.warnings) == ([approx((200, 300), abs=0.01)], [])


def test_a_headers_offset_and_page_procedures_act_on_every_page(convert):
    header = """! << /PageOffset [10 20] /BeginPage {100 mul 0 translate}
    /EndPage {exch pop 0 eq dup {initgraphics 0 0 5 5 rectfill} if} >> setpagedevice"""
    done = convert([header, RULE], [RULE])
    assert done.ink(0) == approx((10, 42, 92, 772), abs=0.6)
    assert done.ink(1) == approx((10, 42, 192, 772), abs=0.6)


def test_showpage_is_reported_on_the_page_but_not_in_a_figure(convert):
    assert convert(['" showpage']).warnings == []
    assert "showpage is ignored" in convert(["ps: showpage"]).warnings[0]


def test_a_hook_does_not_count_skipped_pages(convert):
    hook = "! userdict begin /n 0 def /bop-hook {userdict /n n 1 add put n 100 mul 0 5 5 rectfill} def end"
    done = convert([hook, "ps: 1 pop", "psfile=absent.eps"], ["ps: 1 pop"], page_ranges="2")
    assert done.ink() == approx((100, 787, 105, 792), abs=0.6)
    assert done.warnings == []


def test_a_global_definition_on_a_skipped_page_lasts(convert):
    define = '" true setglobal globaldict /box {0 0 10 10 rectfill} put false setglobal'
    assert convert([define], ['" box'], page_ranges="2").ink() == approx((72, 62, 82, 72), abs=0.6)


@pytest.mark.parametrize(
    ("header", "color"),
    [
        ("/setcmykcolor {4 {pop} repeat 0 0 1 setrgbcolor} def", "cmyk 0 1 1 0"),
        ("/Red {0 0 1 setrgbcolor} def", "Red"),
    ],
)
def test_color_specials_go_through_what_a_header_defines(convert, tmp_path, header, color):
    (tmp_path / "h.pro").write_text(header)
    assert convert(["header=h.pro", f"color push {color}", RULE]).picture().getpixel((76, 67)) == (0, 0, 255)
