import io

import pikepdf
import pytest
from pytest import approx

from tests.support.dvi import PT, Converted, dvi, put_rule, special

INK = put_rule(10 * PT, 40 * PT)


def sizes(folder, *pages, **options):
    converted = Converted(folder, dvi(*[b"".join(map(special, page)) + INK for page in pages]), **options)
    return [tuple(round(side) for side in page.get_size()) for page in converted.pdf]


def test_the_last_papersize_serves_the_whole_document_unless_the_first_is_asked_for(tmp_path):
    pages = (["papersize=200bp,300bp"], ["papersize=5truein,4IN"])
    assert sizes(tmp_path, *pages) == [(360, 288)] * 2
    assert sizes(tmp_path, *pages, first_paper_special=True) == [(200, 300)] * 2
    assert sizes(tmp_path, *pages, paper_size="100bp,150bp") == [(100, 150)] * 2


def test_a_file_for_dvipdfmx_may_change_its_paper_from_page_to_page(tmp_path):
    pages = (["pdf:pagesize width 200bp height 300bp"], [], ["papersize=400bp,300bp"])
    assert sizes(tmp_path, *pages) == [(200, 300), (200, 300), (400, 300)]


def test_a_size_near_a_stock_paper_takes_that_sheet(tmp_path):
    assert sizes(tmp_path, ["papersize=598bp,845bp"]) == [(595, 842)]


def test_a_named_paper_beside_a_special_picks_the_sheet_only(tmp_path):
    page = Converted(tmp_path, dvi(special("papersize=300bp,400bp") + INK), paper="letter")
    assert page.pdf[0].get_size() == (612, 792) and page.ink()[3] == approx(792 - 400 + 72, abs=0.5)


def test_landscape_turns_the_content_on_a_portrait_sheet(tmp_path):
    page = Converted(tmp_path, dvi(special("landscape") + INK))
    assert page.pdf[0].get_mediabox() == (0, 0, 612, 792)
    with pikepdf.open(io.BytesIO(page.data)) as pdf:
        assert pdf.pages[0].Rotate == 270


@pytest.mark.parametrize(
    "specials, options",
    [(["landscape"], {}), ([], {"landscape": True}), (["landscape", "! /landplus90 true store"], {})],
)
def test_a_landscape_page_opens_upright(tmp_path, specials, options):
    page = Converted(tmp_path, dvi(b"".join(map(special, specials)) + INK), **options)
    assert page.pdf[0].get_size() == (792, 612) and page.ink() == approx((72, 62, 112, 72), abs=0.6)


def test_a_tight_landscape_page_is_upright_too(tmp_path):
    assert sizes(tmp_path, ["landscape"], tight=True, tight_margin="0bp") == [(40, 10)]


def test_offset_and_magnification_leave_the_paper_alone(tmp_path):
    page = Converted(
        tmp_path, dvi(INK, mag=500), offset="-1cm,5mm", magnification=2000, extra_magnification=1500
    )
    left, bottom = 72 - 72 / 2.54, 72 + 36 / 2.54
    assert page.ink() == approx((left, bottom - 29.9, left + 119.6, bottom), abs=0.6)


@pytest.mark.parametrize("size", ["21,0cm,29,7cm", "0pt,5pt", "wide,tall"])
def test_a_bad_papersize_warns_and_the_default_serves(tmp_path, size):
    page = Converted(tmp_path, dvi(special(f"papersize={size}") + INK))
    assert page.pdf[0].get_size() == (612, 792) and size in page.warnings[0]


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        ("", {"paper_size": "210,297"}, "(-T) gives a paper of 5.33 by 7.54 metres, more than many viewers"),
        ("", {"paper": "105,148"}, "(-t) gives a paper of 2.67 by 3.76 metres;"),
        ("", {"default_paper": "210cm,297cm"}, "default_paper setting gives a paper of 2.10 by 2.97"),
        ("", {"sheet": "297,420"}, "(--sheet) gives a paper of 7.54 by 10.67"),
        ("papersize=210,297", {}, "special gives a paper of 5.33 by 7.54"),
        ("pdf:pagesize width 210cm height 297cm", {}, "special gives a paper of 2.10 by 2.97"),
        ("pdf:put @thispage << /MediaBox [0 0 72 14400] >>", {}, "special gives a paper of 0.03 by 5.08"),
        ("! userdict /bop-hook {<< /PageSize [72 14400] >> setpagedevice} put", {}, "0.03 by 5.08"),
        ("papersize=1682mm,2378mm", {}, ""),
        ("papersize=210,297", {"tight": True}, ""),
    ],
)
def test_a_paper_of_several_metres_gets_a_warning(tmp_path, text, options, said):
    warnings = Converted(tmp_path, dvi(*[special(text) + INK] * 2), **options).result.warnings
    assert [said in str(warning) for warning in warnings] == ([True] if said else [])
