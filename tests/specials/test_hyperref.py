"""hyperref's dvips driver, from TeX to the PDF file."""

import pikepdf
import pypdfium2
import pytest

from tests.support.pages import convert
from tests.support.special_pages import write_dvi
from tests.support.tools import typeset


def document(folder, body):
    source = r"\documentclass{article}\usepackage[breaklinks]{hyperref}"
    source += rf"\begin{{document}}{body}\end{{document}}"
    pdf, warnings = convert(typeset(folder, source, "latex"))
    assert warnings == []
    return pdf


def linked_texts(pdf):
    with pikepdf.open(pdf) as file:
        boxes = [[[float(n) for n in link.Rect] for link in page.get("/Annots", [])] for page in file.pages]
    pages = zip(pypdfium2.PdfDocument(pdf), boxes, strict=True)
    return [[page.get_textpage().get_text_bounded(*box).strip() for box in links] for page, links in pages]


def test_a_link_over_a_line_and_a_page_break_covers_just_its_words(tmp_path):
    body = (
        r"\pagestyle{myheadings}\noindent before \href{u:v}{one\break two\vadjust{\eject}\break three} after"
    )
    assert linked_texts(document(tmp_path, body)) == [["one", "two"], ["three"]]


def test_a_form_has_its_fields_and_their_appearances(tmp_path):
    body = r"\begin{Form}[action=u:v]\TextField[name=t]{Text}\CheckBox[name=c]{Box}\Submit{Send}\end{Form}"
    with pikepdf.open(document(tmp_path, body)) as file:
        fields = file.Root.AcroForm.Fields
        assert [str(field.T) for field in fields] == ["t", "c", "Submit"]
        assert list(fields[2].AP.N.BBox) == [0, 0, 250, 100]


OLD_PATCH = "! /BorderArrayPatch {[exch {dup type /arraytype ne {72 div Resolution mul} if} forall]} def"


def border(pdf):
    with pikepdf.open(pdf) as file:
        return [float(number) for number in file.pages[0].Annots[0].Border.as_list()[:3]]


@pytest.mark.parametrize(
    ("definitions", "given", "expected"),
    [
        (OLD_PATCH, "[2 2 .5 [3 2]] BorderArrayPatch", [2, 2, 0.5]),
        ("", "[0 0 12]", [0, 0, 12 * 72 / 600]),
        ("", "[16 16 2]", [16, 16, 2]),
    ],
)
def test_older_borders_are_in_the_pixels_of_dvips(tmp_path, definitions, given, expected):
    link = f"ps:SDict begin [/Border {given} /Rect [0 0 99 99] /Subtype /Link /ANN pdfmark end"
    pdf, warnings = convert(write_dvi(tmp_path, [definitions, link]))
    assert (border(pdf), warnings) == (pytest.approx(expected, abs=0.001), [])


@pytest.mark.parametrize("width", [1, 12])
def test_the_borders_of_todays_hyperref_are_in_big_points(tmp_path, width):
    assert border(document(tmp_path, rf"\hypersetup{{pdfborder=0 0 {width}}}\href{{u:v}}{{a}}")) == [
        0,
        0,
        width,
    ]
