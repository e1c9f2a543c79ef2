import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import LimitError
from dvipdf.formats.xerox.detect import decode_xerox
from dvipdf.formats.xerox.model import Label
from dvipdf.formats.xerox.writers import encode_ac, encode_al, encode_kerned_strike, encode_strike
from tests.support import xerox
from tests.support.bitmaps import glyph, ink, meaning, pictures
from tests.support.tools import outside_files

LABEL = Label("Test", 0, 353, 0, (72.0, 72.0))


def glyphs_of(data):
    return decode_xerox(data, "f")[0].load().glyphs


def fonts(lefts, advances):
    glyphs = st.builds(glyph, pictures(), lefts, st.integers(-20, 20), advances.map(float))
    inked = st.fixed_dictionaries({65: st.just(glyph(xerox.F, dx=4.0))})
    return st.builds(dict.__or__, st.dictionaries(st.integers(0, 255), glyphs, max_size=4), inked)


def test_ac_and_al_come_out_as_the_memo_lays_them_out():
    assert encode_ac({70: glyph(xerox.F, 1, -1, 5.5)}, LABEL, "f") == (xerox.SAMPLES["AC"], [])
    glyphs = {70: glyph(xerox.F, 1, -1, 5.0), 71: glyph(["#" * 20], 0, 0, 21.0)}
    assert encode_al(glyphs, LABEL, "f") == (xerox.al_file(), [])


def test_a_strike_comes_out_as_the_memo_lays_it_out():
    data, _ = encode_strike({70: glyph(xerox.F, 1, -1, 5.0), 72: glyph(["#"], 1, 0, 3.0)}, LABEL, "f")
    assert data == xerox.words(
        0x8000, 70, 72, 5, 14, 3, 1, 0, 1, 0x7000, 0x4000, 0x6200, 0x4000, 0, 5, 5, 8, 8
    )


@pytest.mark.parametrize("encode", [encode_ac, encode_kerned_strike])
@given(glyphs=fonts(st.integers(-50, 50), st.integers(0, 255)))
def test_ac_and_ks_hold_kerned_glyphs_as_they_are(encode, glyphs):
    data, warnings = encode(glyphs, LABEL, "f")
    assert (meaning(glyphs_of(data)), warnings) == (meaning(glyphs), [])


@pytest.mark.parametrize("encode", [encode_al, encode_strike])
@given(glyphs=fonts(st.integers(0, 9), st.integers(50, 100)))
def test_al_and_strike_hold_glyphs_that_stay_within_their_advance(encode, glyphs):
    data, warnings = encode(glyphs, LABEL, "f")
    assert (meaning(glyphs_of(data)), warnings) == (meaning(glyphs), [])


@pytest.mark.parametrize(("encode", "advance"), [(encode_al, 16), (encode_strike, 20)])
def test_an_overhanging_glyph_is_widened_and_loses_no_ink(encode, advance):
    data, [warning] = encode({65: glyph(["#" * 20], -2, 0, 3.0)}, LABEL, "f")
    [again] = glyphs_of(data).values()
    assert (ink(again), again.dx) == ({(x, 0) for x in range(20)}, advance)
    assert warning.startswith("characters 65 overhang")


@pytest.mark.parametrize(
    ("encode", "glyphs", "problem"),
    [
        (encode_ac, {256: glyph(["#"])}, "a character code is 256"),
        (encode_ac, {1: glyph(["#" * 1024])}, "the width of character 1 is 1024"),
        (encode_al, {1: glyph(["#"], 0, 127)}, "the height above the baseline is 128"),
        (encode_strike, {1: glyph([], dx=40000.0), 2: glyph([], dx=40000.0)}, "the width of the strike"),
        (encode_kerned_strike, {1: glyph([], dx=256.0)}, "the advance of character 1 is 256"),
        (encode_strike, {}, "the format cannot hold a font with no characters"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(encode, glyphs, problem):
    with pytest.raises(LimitError, match=f"^out: {problem}"):
        encode(glyphs, LABEL, "out")


@pytest.mark.parametrize(
    ("folder", "encode"), [("ac", encode_ac), ("al", encode_al), ("strike", encode_strike)]
)
def test_real_fonts_survive_being_written_in_their_own_format(folder, encode):
    fonts = [glyphs_of(path.read_bytes()) for path in (outside_files("xerox") / folder).iterdir()]
    assert len(fonts) >= 3
    assert [glyphs_of(encode(font, LABEL, "f")[0]) for font in fonts] == fonts
