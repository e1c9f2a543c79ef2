"""A link lies over what it marks: on a figure, and on a page that is mirrored or imposed."""

import pikepdf
import pytest
from pytest import approx

import dvipdf
from tests.support.figures import pdf_figure
from tests.support.printing import distil
from tests.support.special_pages import WIDTH, converted, right, rule, write_dvi

BEGIN = "pdf:bann <</Subtype/Link/A<</S/URI/URI(a:b)>>>>"
# The DVI origin is at (72, 88).


def areas(page):
    corners = [map(float, link.Rect) for link in page.Annots]
    return [[min(a, c), min(b, d), max(a, c), max(b, d)] for a, b, c, d in corners]


@pytest.mark.parametrize("driver", ["dvips", "dvipdfmx"])
def test_a_link_covers_a_postscript_figure(tmp_path, driver):
    (tmp_path / "a.eps").write_text("%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 60 40\n0 0 60 40 rectfill\n")
    figure = "psfile=a.eps llx=0 lly=0 urx=60 ury=40 rwi=300"
    pdf, _ = converted(tmp_path, [BEGIN, figure, right(30), "pdf:eann"], figure_rules=driver)
    assert areas(pdf.pages[0]) == [approx([72, 88, 102, 108], abs=0.2)]


def test_a_link_covers_only_what_a_clip_leaves_of_a_picture(tmp_path):
    pdf_figure(tmp_path, b"0 0 100 100 re f")
    trimmed = ["x:gsave", "pdf:literal 0 0 30 20 re W n", "pdf:image (figure.pdf)", "x:grestore"]
    pdf, _ = converted(tmp_path, [BEGIN, *trimmed, right(30), "pdf:eann"])
    assert areas(pdf.pages[0]) == [approx([72, 88, 102, 108], abs=0.2)]


@pytest.mark.parametrize("suffix", ["pdf", "ps"])
@pytest.mark.parametrize("layout", [{}, {"sheet": "240bp,160bp"}])
def test_links_are_mirrored_with_their_pages(tmp_path, suffix, layout):
    # The link ends on the second page, so the first gets its part late.
    source = write_dvi(tmp_path, [BEGIN, rule(30, 20)], [rule(10, 20), "pdf:eann"])
    output = tmp_path / f"film.{suffix}"
    dvipdf.convert(source, output, mirror=True, **layout)
    with pikepdf.open(output if suffix == "pdf" else distil(output)) as pdf:
        for page, width in zip(pdf.pages, (30, 10), strict=True):
            assert areas(page) == [approx([WIDTH - 72 - width, 88, WIDTH - 72, 108], abs=0.2)]


def test_a_link_that_runs_off_its_page_does_not_reach_the_next_on_the_sheet(tmp_path):
    pages = [BEGIN, rule(300, 20), "pdf:eann"], [rule(10, 10)]
    pdf, _ = converted(tmp_path, *pages, nup="2x1", sheet="480bp,160bp")
    assert areas(pdf.pages[0]) == [approx([72, 88, WIDTH, 108], abs=0.2)]
