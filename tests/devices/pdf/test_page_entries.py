"""Whatever a special says of a page, qpdf and PDFium can read it. See table 30 of ISO 32000-1."""

import io

import pikepdf
import pytest

from tests.support.dvi import PT, Converted, dvi, put_rule, special

INK = put_rule(10 * PT, 10 * PT)


@pytest.mark.parametrize(
    "text",
    [
        "pdf:put @thispage << /MediaBox [0 0 0 9] >>",
        "pdf:put @thispage << /MediaBox null >>",
        "pdf:put @thispage << /CropBox [0 0 9 (a)] >>",
        "pdf:put @thispage << /Rotate 45 >>",
        "pdf:put @thispage << /Kids [@thispage] >>",
        "pdf:put @pages << /Parent @pages >>",
        "ps: [/MediaBox [0 0 1e38 /a] /PAGE pdfmark",
        "ps: [{Page1} << /Contents 5 >> /PUT pdfmark",
    ],
)
def test_an_entry_that_would_break_a_page_is_ignored_with_a_warning(tmp_path, text):
    converted = Converted(tmp_path, dvi(INK, special(text) + INK))
    (warning,) = converted.warnings
    assert "would break it" in warning
    assert pikepdf.open(io.BytesIO(converted.data)).check_pdf_syntax() == []
    assert [converted.ink(page, 1) for page in (0, 1)] == [(72, 62, 82, 72)] * 2


def test_sound_boxes_and_turns_are_kept(tmp_path):
    entries = "pdf:put @thispage << /MediaBox [0 0 200 100] /Rotate -90 >>"
    converted = Converted(tmp_path, dvi(special(entries)))
    assert (converted.pdf[0].get_size(), converted.warnings) == ((100, 200), [])


def test_the_smallest_paper_still_has_an_area(tmp_path):
    with pikepdf.open(io.BytesIO(Converted(tmp_path, dvi(special("papersize=1sp,1sp"))).data)) as pdf:
        assert min(pdf.pages[0].MediaBox[2], pdf.pages[0].MediaBox[3]) > 0
