"""Type 3 fonts in PDF figures that are redrawn. PDFium's view of the figure itself is the judge."""

import pikepdf
import pytest
from pikepdf import Dictionary, Name

from tests.pdfcontent.font_figures import FontFigure, assert_redrawn_alike, poppler_view
from tests.support.commands import dvipdf
from tests.support.pages import convert, ink

TRIANGLE = b"0 0 m 900 0 l 0 700 l f"


def showing(folder, procedure, size=20, unit=0.001, width=1000):
    """A figure with one glyph in red and in blue. Only its page has the form /Box."""
    figure = FontFigure(folder)
    font = Dictionary(Type=Name.Font, Subtype=Name.Type3, FirstChar=65, LastChar=65, Widths=[width])
    font.FontMatrix, font.FontBBox = [unit, 0, 0, unit, 0, 0], [0, 0, 4000, 4000]
    font.Encoding = Dictionary(Differences=[65, Name.A])
    font.CharProcs = Dictionary(A=figure.pdf.make_stream(procedure))
    box = figure.pdf.make_stream(b"0 0 600 600 re f", Subtype=Name.Form, BBox=[0, 0, 600, 600])
    content = b"BT /F %g Tf 30 100 Td 1 0 0 rg (AA) Tj 0 0 1 rg (A) Tj ET" % size
    return figure.save(content, Font=Dictionary(F=font), XObject=Dictionary(Box=box))


CASES = {
    "d0 and no colour": (b"1000 0 d0 " + TRIANGLE,),
    "d0 and some colour": (b"1000 0 d0 " + TRIANGLE + b" 0 .5 0 rg 500 500 400 400 re f",),
    "d1 and a colour": (b"1000 0 0 0 900 700 d1 0 1 0 rg " + TRIANGLE,),
    "a stroke": (b"1000 0 0 0 900 700 d1 100 w 100 100 m 800 600 l S",),
    "the page's resources": (b"1000 0 d0 0 g /Box Do",),
    "a pixel for an em": (b"1000 0 0 0 900 700 d1 " + TRIANGLE, 0.02, 1),
    "an outsize glyph": (b"1000 0 0 0 4000 4000 d1 0 0 m 300 0 l 4000 4000 l f",),
}


@pytest.mark.parametrize("case", CASES)
def test_a_glyph_keeps_its_shape_and_its_colours(tmp_path, case):
    assert_redrawn_alike(showing(tmp_path, *CASES[case]), tmp_path)


@pytest.mark.parametrize("case", ["a pixel for an em", "an outsize glyph"])
def test_poppler_does_not_cut_a_large_glyph_to_its_declared_box(tmp_path, case):
    source = showing(tmp_path, *CASES[case])
    copied = poppler_view(convert(source)[0]).getbbox()
    assert poppler_view(convert(source, standard="pdfa-2b")[0]).getbbox() == pytest.approx(copied, abs=1)


def test_a_glyph_with_no_colour_takes_the_one_that_its_form_inherits(tmp_path):
    showing(tmp_path, b"1000 0 d0 " + TRIANGLE)
    with pikepdf.open(tmp_path / "figure.pdf", allow_overwriting_input=True) as pdf:
        page = pdf.pages[0]
        form = pdf.make_stream(b"BT /F 20 Tf 30 100 Td (AA) Tj ET", Subtype=Name.Form, BBox=page.MediaBox)
        form.Resources = Dictionary(Font=page.Resources.Font)
        page.Resources.XObject.Text, page.Contents = form, pdf.make_stream(b"1 0 0 rg /Text Do")
        pdf.save()
    archived, _ = convert(tmp_path / "doc.dvi", standard="pdfa-2b")
    assert max(ink(archived).getcolors(), key=lambda pair: pair[0] * (pair[1][1] < 9))[1] == (255, 0, 0)


def test_a_glyph_that_shows_itself_is_reported(tmp_path):
    source = showing(tmp_path, b"1000 0 d0 BT /F 500 Tf (A) Tj ET " + TRIANGLE)
    done = dvipdf(source, "-o", tmp_path / "doc.ps")
    assert done.returncode == 0 and b"uses itself" in done.stderr
