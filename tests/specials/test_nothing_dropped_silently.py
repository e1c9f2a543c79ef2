"""A special that is not carried out in full says so."""

import pytest

from tests.support.special_pages import converted, text
from tests.support.tools import texlive_file


@pytest.mark.parametrize(
    "items, words",
    [
        (["pdf:dest (a) [@thispage /Fit] more"], "text that is ignored: 'more'"),
        (["pdf:pagesize width 200bp height 100bp depth 5bp"], "no keyword 'depth'"),
        (["pdf:literal direct 1 0 0"], "operands that lack an operator"),
        (["pdf:literal 0 0 m 9 9 l"], "never painted"),
        (["pdf:literal direct 2 Tc", text("a")], "Tc, Tz and Ts"),
        (["pdf:bxgstate << /Odd 1 >>", "pdf:exgstate"], "/Odd"),
        (["pdf:minorversion 4", "pdf:put @thispage << /UserUnit 2 >>"], "is PDF 1.4, which lacks"),
        (["pdf:trailerid [(a)]"], "two strings"),
        (["pdffontattr cmr10 << /Name /F >>"], "pdffontattr"),
        (["ps: [{Catalog} << /A {gone} >> /PUT pdfmark"], "{gone}, which is never defined"),
        (["ps: [/AIS true /SetTransparency pdfmark"], "/AIS"),
        (["landscape", "papersize=100bp,200bp"], "landscape is ignored"),
    ],
)
def test_it_warns(tmp_path, items, words):
    if text("a") in items:
        texlive_file("cmr10.tfm")
    _, warnings = converted(tmp_path, items)
    assert len(warnings) == 1 and words in warnings[0]


def test_the_document_names_the_files_identifier(tmp_path):
    pdf, warnings = converted(tmp_path, ["pdf:trailerid [<a1a2> (second)]"])
    assert [bytes(part) for part in pdf.trailer.ID] == [b"\xa1\xa2", b"second"] and warnings == []
