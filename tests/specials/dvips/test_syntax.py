"""Parsing the specials of dvips."""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvips.syntax import Figure, Header, parse_special


@pytest.mark.parametrize(
    ("text", "special"),
    [
        (b"header=a.pro", Header("a.pro")),
        (b"header a.pro", Header("a.pro")),
        (b"header={a b.pro} pre={/x {1} def} post={x}", Header("a b.pro", b"/x {1} def", b"x")),
        (b'PSfile="a b.eps" llx=-1 RWI=20 clip', Figure("a b.eps", {"llx": -1, "rwi": 20, "clip": 1}, [])),
        (b"angle = 3 psfile='a.eps' hoffset=10pt", Figure("a.eps", {"angle": 3, "hoffset": 10}, [])),
        (b"a.eps hscale=50 tint=3", Figure("a.eps", {"hscale": 50}, ["tint"])),
    ],
)
def test_headers_and_figures_are_read_as_people_write_them(text, special):
    assert parse_special(text) == special


@pytest.mark.parametrize(
    "text", [b"header=", b"header={a", b"psfile=", b"psfile=a angle=(x)show", b"psfile=a rwi=1e999"]
)
def test_a_malformed_special_is_an_error(text):
    with pytest.raises(SpecialError):
        parse_special(text)


@given(st.sampled_from([b"header", b"header={", b"psfile=a ", b"ps: plotfile "]), st.binary(max_size=30))
def test_no_text_of_a_figure_special_reaches_its_opening_code(start, rest):
    with contextlib.suppress(SpecialError):
        special = parse_special((start + rest).strip())
        if isinstance(special, Figure):
            assert not set(special.opening()) & set(b"(){}<>[]/%")
