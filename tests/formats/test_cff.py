"""Type 1 glyphs as CFF, read back by fontTools."""

import pytest
from fontTools.cffLib import cffStandardStrings
from fontTools.misc.psCharStrings import T1CharString, T2CharString
from fontTools.t1Lib import T1Font
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import FormatError
from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.cff.reader import Type2Reader, decode_cff
from dvipdf.formats.cff.strings import STANDARD_STRINGS
from dvipdf.formats.type1.reader import decode_type1
from tests.support.tools import texlive_file
from tests.support.type1 import SQUARE, TIMES, WEDGE, charstring, drawn_numbers, program_of, read_cff


def converted(source, subrs=()):
    """The Type 2 program of a glyph that is as wide as .notdef, and so states no width."""
    glyph = read_cff(program_of({"A": source}, subrs=subrs).cff_subset(["A"])).CharStrings["A"]
    glyph.decompile()
    return " ".join(word.hex() if isinstance(word, bytes) else str(word) for word in glyph.program)


@pytest.mark.parametrize("name", ["reportlab", "cmr10.pfb", "bchr8a.pfb", "lmri10.pfb"])
def test_glyphs_of_real_fonts_keep_their_outlines_and_widths(name):
    path = TIMES if name == "reportlab" else texlive_file(name)
    oracle = T1Font(path, encoding="latin-1").getGlyphSet()
    names = sorted(oracle)[::3]
    ours = read_cff(Type1Program(decode_type1(path.read_bytes(), name), name).cff_subset(names)).CharStrings
    assert set(ours.keys()) == {".notdef", *names}
    for glyph in names:
        assert drawn_numbers(ours, glyph) == pytest.approx(drawn_numbers(oracle, glyph), abs=0.011)
        assert ours[glyph].width == round(oracle[glyph].width)


DELTA = st.sampled_from([0, 0, 0, 7, -107, 108, -1131, 1132])
STEP = st.one_of(
    st.tuples(DELTA, DELTA, st.just("rlineto")), st.tuples(*[DELTA] * 6, st.just("rrcurveto"))
).map(lambda step: " ".join(map(str, step)))


@given(st.lists(STEP, min_size=1, max_size=12), st.sampled_from([1, 1, 30]))
def test_any_path_survives_the_joining_of_operators(steps, repeats):
    source = f"0 250 hsbw 3 4 rmoveto {' '.join(steps * repeats)} closepath endchar"
    ours = read_cff(program_of({"A": source}).cff_subset(["A"])).CharStrings
    assert drawn_numbers(ours, "A") == drawn_numbers({"A": T1CharString(charstring(source, -1))}, "A")
    operands = "".join("x" if isinstance(word, int) else " " for word in ours["A"].program)
    assert "x" * 49 not in operands


def test_stems_are_sorted_and_counted_from_the_origin_and_from_each_other():
    source = "30 250 hsbw 400 50 hstem 0 40 hstem 10 60 vstem 0 hmoveto 9 hlineto endchar"
    assert converted(source) == "0 40 360 50 hstem 40 60 vstem 30 hmoveto 9 hlineto endchar"


def test_hint_replacement_becomes_hint_masks():
    replacement = "4 1 3 callothersubr pop callsubr"
    source = f"0 250 hsbw 0 40 hstem 5 20 vstem 1 hmoveto 9 hlineto {replacement} 8 vlineto endchar"
    assert converted(source, ["20 40 hstem 5 20 vstem return"]) == (
        "0 40 -20 40 hstemhm 5 20 hintmask a0 1 hmoveto 9 hlineto hintmask 60 8 vlineto endchar"
    )


def test_three_even_stems_become_a_counter_mask():
    source = "0 250 hsbw 0 10 50 10 100 10 vstem3 1 hmoveto 9 hlineto endchar"
    assert converted(source).startswith("0 10 40 10 40 10 vstemhm cntrmask e0 hintmask e0 ")


@pytest.mark.parametrize(
    ("height", "expected"),
    [(50, "10 20 5 20 20 20 10 hflex"), (30, "10 0 20 5 20 0 20 0 20 -5 10 0 30 flex")],
)
def test_flex_stays_flex(height, expected):
    moves = ["50 0", "-40 0", "20 5", "20 0", "20 0", "20 -5", "10 0"]
    flex = " ".join(f"{move} rmoveto 2 callsubr" for move in moves)
    source = f"0 250 hsbw 1 hmoveto 1 callsubr {flex} {height} 101 0 0 callsubr 9 vlineto endchar"
    assert converted(source) == f"1 hmoveto {expected} 9 vlineto endchar"


def test_fractions_are_kept():
    assert converted("0 250 hsbw 1 hmoveto 7 4 div hlineto endchar") == "1 hmoveto 1.75 hlineto endchar"


def test_the_font_wide_values_are_kept():
    private = "/BlueValues [-10 0 500 512] def /BlueScale 0.04379 def /StdVW [69] def /ForceBold true def"
    top = (
        r"/FontMatrix [0.0005 0 0.0001 0.0005 0 0] def /Notice (\251 Trial \(c\)) def /ItalicAngle -14.04 def"
    )
    font = read_cff(program_of({"own.name": SQUARE}, private=private, top=top).cff_subset(["own.name"]))
    assert (font.FontMatrix, font.FontBBox) == ([0.0005, 0, 0.0001, 0.0005, 0, 0], [0, -200, 1000, 900])
    assert (font.Notice, font.ItalicAngle, font.charset) == ("© Trial (c)", -14.04, [".notdef", "own.name"])
    hints = font.Private
    assert (hints.BlueValues, hints.BlueScale, hints.StdVW, hints.ForceBold) == (
        [-10, 0, 500, 512],
        0.04379,
        69,
        1,
    )


def test_the_standard_strings_are_those_of_fonttools():
    assert list(STANDARD_STRINGS) == cffStandardStrings


def test_a_glyph_beyond_the_range_of_type_2_numbers_does_not_convert():
    program = program_of({"A": "0 250 hsbw 0 hmoveto 80000 2 div hlineto endchar", "B": WEDGE})
    assert program.cff_subset(["A"]) is None
    assert program.cff_subset(["B"]) is not None


def type2(source):
    code = T2CharString(program=[word if word[-1].isalpha() else float(word) for word in source.split()])
    code.compile()
    return code.bytecode


def test_a_type_2_glyph_with_subroutines_and_an_accent_becomes_a_type_1_glyph():
    named = {"A": type2("1 hmoveto -107 callsubr endchar"), "B": type2("2 hmoveto -107 callgsubr endchar")}
    reader = Type2Reader(
        named, {0: type2("5.5 hlineto return")}, {0: type2("6 vlineto return")}, (500, 0), "set"
    )
    glyph = {"C": T1CharString(reader.as_type1(type2("25 100 200 65 66 endchar")))}
    assert drawn_numbers(glyph, "C") == [1, 0, 6.5, 0, 102, 200, 102, 206]
    assert glyph["C"].width == 525


def test_exploding_type_2_subroutines_are_stopped():
    subrs = {number: type2(f"{number - 106} callsubr " * 9 + "return") for number in range(20)}
    reader = Type2Reader({}, subrs | {20: type2("return")}, {}, (0, 0), "set")
    with pytest.raises(FormatError, match="set: a glyph is damaged"):
        reader.as_type1(type2("-107 callsubr endchar"))


@given(st.integers(0, 80))
def test_a_cut_font_set_is_a_format_error(length):
    with pytest.raises(FormatError, match="cannot read the CFF data"):
        decode_cff(program_of({"A": SQUARE, "B": WEDGE}).cff_subset("AB")[:length], "set")


def test_an_index_whose_offsets_are_over_four_bytes_long_is_a_format_error():
    with pytest.raises(FormatError, match="cannot read the CFF data"):
        decode_cff(b"\1\0\4\1" + b"\0\1\x3f" + b"\x7f" * 200, "a.cff")
