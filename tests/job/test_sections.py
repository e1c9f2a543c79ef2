"""A file for each section of the pages."""

from tests.support.pages import convert
from tests.support.special_pages import rule, write_dvi


def test_sections_say_that_they_lose_the_bookmarks(tmp_path):
    bookmark = "pdf:outline 1 << /Title (One) /Dest [@thispage /Fit] >>"
    _, warnings = convert(write_dvi(tmp_path, [bookmark], [rule(20, 20)]), split=True)
    assert len(warnings) == 1 and "bookmarks" in warnings[0]
