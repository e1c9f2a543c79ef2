"""The codec of text strings (ISO 32000-2, section 7.9.2.2)."""

import pikepdf
import pytest

from dvipdf.formats.pdf.syntax import decoded_text, text_string
from tests.support.special_pages import converted, text


def test_pdf_doc_encoding_is_read_as_qpdf_reads_it():
    defined = bytes(code for code in range(0x18, 256) if code not in (0x7F, 0x9F, 0xAD))
    assert decoded_text(defined) == str(pikepdf.String(defined))


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16"])
def test_unicode_is_read_in_each_form(codec):
    assert decoded_text("Łódź 𠮟".encode(codec)) == "Łódź 𠮟"


def test_qpdf_reads_what_is_written():
    assert str(pikepdf.String(text_string("Łódź 𠮟"))) == "Łódź 𠮟"


def test_a_label_in_pdf_doc_encoding_keeps_its_signs_on_an_imposed_side(tmp_path):
    labels = "pdf:put @catalog << /PageLabels << /Nums [0 << /S /D /P <41854280> >>] >> >>"
    pdf, _ = converted(tmp_path, [labels, text("A")], [text("B")], nup="2x1")
    assert pdf.pages[0].label == "A\u2013B\u20221, A\u2013B\u20222"
