"""A file for each section of the pages."""

import dvipdf
from tests.support.pages import convert
from tests.support.special_pages import rule, write_dvi


def test_sections_say_that_they_lose_the_bookmarks(tmp_path):
    bookmark = "pdf:outline 1 << /Title (One) /Dest [@thispage /Fit] >>"
    _, warnings = convert(write_dvi(tmp_path, [bookmark], [rule(20, 20)]), split=True)
    assert len(warnings) == 1 and "bookmarks" in warnings[0]


def test_a_link_that_ends_with_the_document_stays_in_its_postscript_section(tmp_path):
    link = ['html:<a href="https://example.org/late">', rule(20, 20)]
    dvipdf.convert(write_dvi(tmp_path, [rule(20, 20)], link), tmp_path / "out.ps", split=True)
    assert [b"example.org/late" in (tmp_path / f"out.00{n}").read_bytes() for n in (1, 2)] == [False, True]
