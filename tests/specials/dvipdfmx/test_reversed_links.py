"""Links in right-to-left lines, which XeTeX writes from their left ends."""

import pikepdf
import pypdfium2
import pytest

from tests.support.pages import convert
from tests.support.tools import typeset

# A digit marks each word, so that the order in which a reader extracts the letters does not matter.
PREAMBLE = r"""\TeXXeTstate=1 \font\text="DejaVu Sans" \text \nopagenumbers \hsize=9cm \parindent=0pt
\def\w#1{%s#1\relax{} }
\def\link#1#2{\special{pdf:bann << /Subtype /Link /T (#1) >>}#2\unskip\special{pdf:eann} }
\def\\{\unskip\break}
"""


def links(folder, body, word="שלום", **options):
    """For each page, each link's name with the digits under it."""
    pdf, warnings = convert(typeset(folder, PREAMBLE % word + body + r"\bye", "xetex -no-pdf"), **options)
    assert warnings == []
    found = []
    with pikepdf.open(pdf) as file:
        for page, shown in zip(file.pages, pypdfium2.PdfDocument(pdf), strict=True):
            text = shown.get_textpage()
            under = [
                (link.T, text.get_text_bounded(*map(float, link.Rect))) for link in page.get("/Annots", [])
            ]
            found.append(
                sorted(f"{name}{''.join(sorted(filter(str.isdigit, words)))}" for name, words in under)
            )
    return found


@pytest.mark.parametrize("word", ["שלום", "سلام"])
def test_each_link_covers_its_own_words(tmp_path, word):
    body = r"\w0\link{a}{\w1}\w2\link{b}{\w3\\\w4\w5\\\w6}\w7\link{c}{\w8}\w9"
    assert links(tmp_path, rf"\noindent\beginR{body}\endR", word) == [["a1", "b3", "b45", "b6", "c8"]]


def test_one_link_ends_and_the_next_begins_on_a_line(tmp_path):
    body = r"\noindent\beginR\w0\link{a}{\w1\\\w2}\w3\link{b}{\w4\\\w5}\w6\endR"
    assert links(tmp_path, body) == [["a1", "a2", "b4", "b5"]]


def test_a_link_may_be_its_whole_paragraph(tmp_path):
    assert links(tmp_path, r"\noindent\beginR\link{a}{\w1\w2\\\w3}\endR") == [["a12", "a3"]]


def test_a_link_runs_on_to_the_next_page(tmp_path):
    body = r"\noindent\beginR\w0\link{a}{\w1\unskip\vadjust{\eject}\\\w2}\w3\endR"
    assert links(tmp_path, body) == [["a1"], ["a2"]]
    assert links(tmp_path, body, reverse=True) == [["a2"], ["a1"]]


def test_reversed_specials_show_the_direction_in_any_script(tmp_path):
    assert links(tmp_path, r"\font\text=cmr10 \text\noindent\beginR\w0\link{a}{\w1}\w2\endR", "x") == [["a1"]]


def test_left_to_right_lines_in_the_same_font_are_as_ever(tmp_path):
    body = r"\noindent\w0\link{a}{\w1}\w2\link{b}{\w3\\\w4}\w5\link{c}{\beginR שלום6\endR\ }\w7"
    assert links(tmp_path, body, "word") == [["a1", "b3", "b4", "c6"]]


@pytest.mark.parametrize(("begin", "end", "word"), [(r"\beginR", r"\endR", "שלום"), ("", "", "word")])
def test_a_page_that_runs_again_has_the_same_links(tmp_path, begin, end, word):
    turn = r"\unskip\vadjust{\eject}\\"
    body = rf"\noindent{begin}\w0\link{{a}}{{\w1{turn}\w2}}\w3\link{{b}}{{\w4{turn}\w5}}\w6{end}"
    assert links(tmp_path, body, word, reverse=True) == [["b5"], ["a2", "b4"], ["a1"]]
