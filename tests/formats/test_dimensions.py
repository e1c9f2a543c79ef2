import pytest
from hypothesis import given
from hypothesis import strategies as st
from reportlab.lib import pagesizes

from dvipdf.formats.dimensions import MAX_BIG_POINTS, paper_size, parse_dimension, parse_pair


# The TeXbook, chapter 10.
@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("1in", "72bp"),
        ("72.27pt", "1in"),
        ("1pc", "12pt"),
        ("2.54cm", "1in"),
        ("10mm", "1cm"),
        ("1157dd", "1238pt"),
        ("1cc", "12dd"),
        ("65536sp", "1pt"),
        (" 1 IN ", "72bp"),
        ("-.5", "-36bp"),
        ("1 true in", "72bp"),
    ],
)
def test_units_relate_as_in_tex(one, other):
    assert parse_dimension(one) == pytest.approx(parse_dimension(other))


def test_magnification_spares_true_units():
    assert [parse_dimension(text, magnification=2) for text in ("1in", "1truein")] == [144, 72]


@pytest.mark.parametrize("text", ["21,0cm,29,7cm", "21,5cm", "21cm,29,7cm"])
def test_a_decimal_comma_in_a_pair_is_named_as_ambiguous(text):
    with pytest.raises(ValueError, match="ambiguous"):
        parse_pair(text)


@pytest.mark.parametrize(
    ("text", "pair"), [("0,1in", (0, 72)), ("8.5,11", (612, 792)), ("1in, -2in", (72, -144))]
)
def test_a_pair_is_parted_by_its_comma(text, pair):
    assert parse_pair(text) == pair


@pytest.mark.parametrize("name", ["A0", "A4", "A10", "B5", "C6", "LETTER", "LEGAL", "TABLOID", "LEDGER"])
def test_papers_have_the_sizes_that_reportlab_gives(name):
    assert paper_size(name) == pytest.approx(getattr(pagesizes, name))


def test_an_unknown_paper_gets_the_nearest_name():
    with pytest.raises(ValueError, match="did you mean letter"):
        paper_size("leter")


def test_a_length_past_the_limit_is_refused():
    with pytest.raises(ValueError, match="too large"):
        parse_dimension("9" * 400 + "pt")


@given(st.text("0123456789.,-+ truecminpE\u0663", max_size=12))
def test_any_text_gives_a_bounded_length_or_a_value_error(text):
    try:
        assert abs(parse_dimension(text)) <= MAX_BIG_POINTS
    except ValueError as error:
        assert repr(text.strip()) in str(error)
