"""hyperref's dvips driver, from TeX to the PDF file."""

import pikepdf
import pypdfium2

from tests.support.pages import convert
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
