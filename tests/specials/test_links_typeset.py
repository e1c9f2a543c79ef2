"""Links that wrap, from TeX to the PDF file, in each dialect."""

import pikepdf
import pypdfium2
import pytest
from pytest import approx

from tests.support.pages import convert
from tests.support.special_pages import converted, right
from tests.support.tools import typeset

LINK = "pdf:bann << /Subtype /Link /Border [0 0 1] /A << /S /URI /URI (u:v) >> >>"
DIALECTS = {
    "hyperref": r"\usepackage[breaklinks,hyperfootnotes=false]{hyperref}\def\link#1{\href{u:v}{#1}}",
    "html": r'\edef\q{\string"}\def\link#1{\special{html:<a href=\q u:v\q>}#1\special{html:</a>}}',
    "dvipdfmx": r"\def\link#1{\special{" + LINK + r"}#1\special{pdf:eann}}",
}


@pytest.fixture(params=DIALECTS)
def linked(request, tmp_path):
    """A function from a document's body to the text under each link of each page."""

    def texts(body, preamble="", options="", **settings):
        source = rf"\documentclass[{options}]{{article}}{preamble}{DIALECTS[request.param]}"
        source += rf"\begin{{document}}\noindent {body}\end{{document}}"
        pdf, warnings = convert(typeset(tmp_path, source, "latex"), **settings)
        assert warnings == []
        with pikepdf.open(pdf) as file:
            boxes = [[list(map(float, link.Rect)) for link in page.get("/Annots", [])] for page in file.pages]
        pages = zip(pypdfium2.PdfDocument(pdf), boxes, strict=True)
        return [[page.get_textpage().get_text_bounded(*box).strip() for box in own] for page, own in pages]

    return texts


BREAK = r"\vadjust{\pagebreak}\\"


def test_lines_that_start_further_and_further_right_are_still_lines(linked):
    assert linked(r"\link{one\\\hspace*{1cm}two\\\hspace*{3cm}three}") == [["one", "two", "three"]]


def test_footnotes_and_boxed_heads_and_feet_are_left_out(linked):
    preamble = r"\usepackage{fancyhdr}\pagestyle{fancy}\chead{HEAD}\cfoot{FOOT}\let\footnotesize\normalsize"
    body = rf"a\footnote{{NOTE}} \link{{one\\two{BREAK}three\\four}} b"
    assert linked(body, preamble) == [["one", "two"], ["three", "four"]]


def test_floats_and_marginal_notes_are_left_out(linked):
    body = r"a\begin{figure}[b]LOW\end{figure} \link{one\\two" + BREAK + r"three\\four} b"
    assert linked(body) == [["one", "two"], ["three", "four"]]
    body = r"\link{one\vadjust{\vskip12pt\vbox{\hbox{FLOAT}}\vskip12pt}\\two"
    body += r"\vadjust{\vbox to0pt{\vss\rlap{\hskip\hsize\quad NOTE}}}\\three}"
    assert linked(body) == [["one", "two", "three"]]


def test_a_link_goes_on_in_the_next_column_without_the_footnote(linked):
    body = rf"a\footnote{{NOTE}} \link{{one{BREAK}two\\three}} b"
    assert linked(body, options="twocolumn") == [["one", "two", "three"]]


def test_boxed_words_wrap_like_plain_ones(linked):
    assert linked(r"a \link{\mbox{one}\\\mbox{two}\\\mbox{three}} b") == [["one", "two", "three"]]


def test_a_link_across_pages_leaves_out_footnotes_foot_and_head(linked):
    body = rf"\markright{{HEAD}}a\footnote{{NOTE}} \link{{one{BREAK}two\\three}} b"
    assert linked(body, r"\pagestyle{myheadings}") == [["one"], ["two", "three"]]


def test_a_link_runs_through_a_whole_page(linked):
    body = rf"\link{{one{BREAK}two\\three{BREAK}four}}"
    assert linked(body) == [["one"], ["two", "three"], ["four"]]


def test_a_float_at_the_top_of_the_next_page_is_left_out(linked):
    floats = r"\suppressfloats\begin{table}[t]HIGH\end{table}\begin{figure}[t]UP\caption{UP}\end{figure}"
    body = rf"a{floats} \link{{one{BREAK}two\\three\\four}} b"
    assert linked(body) == [["one"], ["two", "three", "four"]]


def test_a_link_goes_on_where_the_next_page_has_other_boxes_around_its_text(linked):
    wide = r"\begin{figure*}[t]WIDE\caption{WIDE}\end{figure*}"
    body = rf"a{wide} \link{{first of all{BREAK}second of all{BREAK}third of all\\fourth of all}} b"
    expected = [["first of all", "second of all"], ["third of all", "fourth of all"]]
    assert linked(body, options="twocolumn") == expected


def test_a_link_in_a_footnote_goes_on_in_the_footnote(linked):
    body = r"a\footnote{\link{one\\two\\three\\four}}\newpage\noindent The body goes on,\\and on."
    assert linked(body, r"\dimen\footins=20pt") == [["one", "two"], ["three", "four"]]


def test_widely_spaced_lines_all_count(linked):
    body = rf"\link{{one\\two{BREAK}three\\four}}"
    assert linked(body, r"\linespread{2}") == [["one", "two"], ["three", "four"]]


def test_a_line_that_holds_only_a_rule_or_a_drawing_has_an_area(linked):
    drawing = r"\special{pa 0 0}\special{pa 300 -80}\special{fp}\kern1cm"
    assert linked(rf"\link{{one\\\rule{{1cm}}{{6pt}}\\\mbox{{}}{drawing}\\two}}") == [["one", "", "", "two"]]


def rectangles(page):
    return [list(map(float, link.Rect)) for link in page.get("/Annots", [])]


def test_a_drawing_and_a_blank_have_areas_but_no_border(tmp_path):
    drawing = [LINK, "pdf:content 2 0 0 2 0 0 cm 0 0 10 15 re f", right(20), "pdf:eann"]
    pdf, warnings = converted(tmp_path, [*drawing, LINK, right(30), "pdf:eann"])
    assert rectangles(pdf.pages[0]) == [approx([72, 88, 92, 118]), approx([92, 86, 122, 95], abs=0.05)]
    assert [list(link.Border) for link in pdf.pages[0].Annots] == [[0, 0, 0]] * 2 and warnings == []


@pytest.mark.parametrize(
    "settings, expected",
    [
        ({"page_ranges": "1"}, [["zero", "one"]]),
        ({"page_ranges": "2"}, [["two", "three"]]),
        ({"reverse": True}, [[], ["two", "three"], ["zero", "one"]]),
        ({"copies": 2, "max_pages": 2}, [["zero", "one"], ["zero"], ["two", "three"], ["three"]]),
    ],
)
def test_a_link_across_pages_keeps_its_lines_on_the_pages_that_are_printed(linked, settings, expected):
    body = rf"\link{{zero}} and \link{{one{BREAK}two}} and \link{{three}}\newpage end"
    assert list(map(sorted, linked(body, **settings))) == list(map(sorted, expected))
