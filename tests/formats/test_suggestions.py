import pytest

from dvipdf.errors import suggest

NAMES = ["--reverse", "--crop-marks", "--force", "pdf", "resolution", "paths.fonts", "a4"]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("--revrese", "--reverse"),
        ("--crop", "--crop-marks"),
        ("pfd", "pdf"),
        ("rezolutin", "resolution"),
        ("a44", "a4"),
    ],
)
def test_a_slip_gets_the_name_that_was_meant(typed, meant):
    assert suggest(typed, NAMES) == f"; did you mean {meant}?"


@pytest.mark.parametrize("typed", ["--verbose", "--foo", "--color", "png", "rotation", "paths.foo", "x4", ""])
def test_another_word_gets_no_suggestion(typed):
    assert suggest(typed, NAMES) == ""
