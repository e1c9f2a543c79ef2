"""Reading, running and writing Type 1 fonts."""

import contextlib

import pytest
from fontTools.encodings.StandardEncoding import StandardEncoding
from fontTools.misc import eexec
from fontTools.t1Lib import T1Font
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import FormatError
from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.type1.charstrings import CharstringRunner
from dvipdf.formats.type1.cipher import encrypt_piece
from dvipdf.formats.type1.encodings import STANDARD_ENCODING
from dvipdf.formats.type1.reader import decode_type1
from tests.support.tools import run
from tests.support.type1 import SQUARE, TIMES, WEDGE, drawn_numbers, font_parts, pfa, pfb, program_of

GLYPHS = {"A": SQUARE, "B": WEDGE}
CLEAR, CIPHER, TRAILER = font_parts(GLYPHS)
SQUARE_CORNERS = (((50, 0), (550, 0), (550, 500), (50, 500)),)
UNSCALED = (1, 0, 0, 1, 0, 0)

LAYOUTS = {
    "PFA": pfa(GLYPHS),
    "PFB": pfb(CLEAR, CIPHER, TRAILER),
    "PFB in many segments": pfb(CLEAR, CIPHER[:7], CIPHER[7:90], CIPHER[90:], TRAILER),
    "PFB without its end mark": pfb(CLEAR, CIPHER, TRAILER)[:-30],
    "binary without segments": CLEAR + CIPHER + TRAILER,
    "CR": pfa(GLYPHS).replace(b"\n", b"\r"),
    "CR LF and a BOM": b"\xef\xbb\xbf" + pfa(GLYPHS).replace(b"\n", b"\r\n"),
    "UTF-16": pfa(GLYPHS).decode().encode("utf-16"),
    "capital digits": CLEAR + CIPHER.hex(" ").upper().encode() + b"\n" + TRAILER,
    "-| for RD": pfa(GLYPHS, reader="-|"),
    "its own name for RD": pfa(GLYPHS, reader="Read"),
    "lenIV 1": pfa(GLYPHS, len_iv=1),
    "no charstring cipher": pfa(GLYPHS, len_iv=-1),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_glyphs(layout):
    font = decode_type1(LAYOUTS[layout], "trial")
    glyph = CharstringRunner(font, "trial").glyph("A")
    assert (font.name, list(font.charstrings)) == ("Trial", [".notdef", "A", "B"])
    assert (glyph.advance, glyph.outline(UNSCALED)) == ((600, 0), SQUARE_CORNERS)


@pytest.mark.parametrize(
    "encoding",
    [
        "256 array 0 1 255 {1 index exch /.notdef put} for dup 2 /B put readonly",
        "256 array dup 8#002/B put dup 300 /A put",
        "[/.notdef /.notdef /B]",
    ],
)
def test_an_encoding_is_read_in_each_form(encoding):
    names = program_of(GLYPHS, top=f"/Encoding {encoding} def").encoding
    assert names == (".notdef", ".notdef", "B", *[".notdef"] * 253)


def test_the_standard_encoding_is_that_of_fonttools():
    assert list(STANDARD_ENCODING) == StandardEncoding


def test_a_real_font_reads_as_fonttools_reads_it():
    font, oracle = decode_type1(TIMES.read_bytes(), "times"), T1Font(TIMES)
    assert (font.name, font.box) == (oracle["FontName"], tuple(oracle["FontBBox"]))
    assert set(font.charstrings) == set(oracle["CharStrings"])
    assert len(font.subrs) == len(oracle["Private"]["Subrs"])
    assert font.hints["BlueValues"] == tuple(oracle["Private"]["BlueValues"])


@pytest.mark.parametrize(
    ("data", "problem"),
    [
        (b"", "no CharStrings"),
        (b"OTTO" + bytes(99), "found an OpenType font"),
        (pfb(CLEAR, CIPHER, TRAILER)[:400], "ends inside a segment"),
        (CLEAR + CIPHER[:-110], "cut or damaged"),
        (CLEAR + CIPHER[:-130] + b"?" + CIPHER[-129:] + TRAILER, "cut or damaged"),
    ],
    ids=["empty", "OpenType", "cut segment", "cut", "one wrong byte"],
)
def test_a_damaged_font_is_named_with_the_cause(data, problem):
    with pytest.raises(FormatError, match=f"^bad.pfb:.*{problem}"):
        decode_type1(data, "bad.pfb")


def test_sbw_and_div_give_exact_metrics():
    glyph = program_of({"A": "10 20 1001 2 div 30 sbw 0 hmoveto 5 hlineto 5 vlineto endchar"}).glyph("A")
    assert glyph.advance == (500.5, 30)
    assert glyph.outline(UNSCALED) == (((10, 20), (15, 20), (15, 25)),)


def test_seac_puts_the_accents_side_bearing_point_at_its_offset_from_the_composites():
    # Technical Note 5015, section 6.
    glyph = program_of({**GLYPHS, "C": "50 600 hsbw 100 30 200 65 66 seac"}).glyph("C")
    assert glyph.advance == (600, 0)
    assert glyph.outline(UNSCALED) == (*SQUARE_CORNERS, ((80, 200), (680, 200), (380, 900)))


def test_a_multiple_master_instance_is_blended_by_its_weights():
    source = "0 500 hsbw 0 hmoveto 100 200 40 80 4 15 callothersubr pop pop rlineto endchar"
    glyph = program_of({"A": source}, top="/WeightVector [0.75 0.25] def").glyph("A")
    assert glyph.outline(UNSCALED) == (((0, 0), (110, 220)),)


@pytest.mark.parametrize(
    ("source", "subrs", "problem"),
    [
        ("4 callsubr", ["4 callsubr"], "without end"),
        ("4 callsubr", [f"{number + 5} callsubr " * 9 for number in range(20)] + ["return"], "without end"),
        ("99 callsubr", [], "subroutine 99"),
        ("rlineto", [], "wrong operands"),
        ("1 0 div", [], "wrong operands"),
        ("0 0 0 65 65 seac", [], "composite themselves"),
    ],
)
def test_a_damaged_glyph_is_blank_and_says_why(source, subrs, problem):
    program = program_of({"A": f"0 500 hsbw {source} endchar"}, subrs=subrs)
    assert problem in program.damage("A")
    assert program.outline("A") == ()


@given(st.binary(max_size=60))
def test_any_charstring_gives_a_glyph_or_damage_and_a_subset(code):
    font = program_of(GLYPHS, len_iv=-1).font
    program = Type1Program(font._replace(charstrings={**font.charstrings, "C": code}), "trial")
    program.cff_subset(["C"])
    assert "C" in decode_type1(program.type1_subset(["C"]).as_text(), "subset").charstrings


@given(st.integers(0, len(CLEAR + CIPHER)), st.binary(max_size=8), st.integers(0, 8))
def test_any_change_to_a_font_gives_a_font_or_a_format_error(place, inserted, removed):
    data = CLEAR + CIPHER + TRAILER
    with contextlib.suppress(FormatError):
        font = decode_type1(data[:place] + inserted + data[place + removed :], "trial")
        assert Type1Program(font, "trial").cff_subset(font.charstrings).startswith(b"\x01\x00")


def test_a_type_1_subset_draws_as_the_whole_font_does_in_fonttools(tmp_path):
    program = Type1Program(decode_type1(TIMES.read_bytes(), "times"), "times")
    (tmp_path / "subset.pfa").write_bytes(program.type1_subset(["Aacute", "g"], "Part").as_text())
    whole, subset = T1Font(TIMES).getGlyphSet(), T1Font(tmp_path / "subset.pfa").getGlyphSet()
    assert {".notdef", "Aacute", "g"} <= set(subset) <= {".notdef", "A", "Aacute", "acute", "g"}
    for name in ("Aacute", "g"):
        assert drawn_numbers(subset, name) == drawn_numbers(whole, name) != []


def test_the_subset_of_a_multiple_master_instance_is_a_plain_font(tmp_path):
    source = "0 500 hsbw 0 hmoveto 100 200 41 800 4 15 callothersubr pop pop rlineto endchar"
    program = program_of({"A": source}, top="/WeightVector [0.75 0.25] def")
    (tmp_path / "plain.pfa").write_bytes(program.type1_subset(["A"]).as_text())
    subset = T1Font(tmp_path / "plain.pfa")
    assert drawn_numbers(subset.getGlyphSet(), "A") == [0, 0, 110.25, 400]
    assert "WeightVector" not in subset.font


def test_ghostscript_loads_a_type_1_subset():
    font = program_of(GLYPHS).type1_subset(["B"], "Odd (name)").as_text()
    probe = b"(Odd (name)) cvn 1000 selectfont 0 0 moveto (B) false charpath pathbbox 4 array astore =="
    printed = run("gs", "-q", "-dNODISPLAY", "-dBATCH", "-", input=font + probe).stdout
    assert [float(word) for word in printed.strip(b"[]\n").split()][::3] == pytest.approx([100, 700], abs=1)


def test_a_font_matrix_may_hold_quotients():
    font = b"/FontMatrix [1 2048 div 0 0 1 2048 div 0 0] def /CharStrings 1 dict dup begin /A <0e> def end"
    assert decode_type1(font, "x").matrix == (1 / 2048, 0, 0, 1 / 2048, 0, 0)


@pytest.mark.parametrize("length", [0, 1, 6, 7, 8, 14, 255])
def test_a_piece_is_encrypted_as_by_fonttools_and_leaves_the_same_key(length):
    plain = bytes(range(255, 255 - length, -1))
    assert encrypt_piece(plain, 55665) == eexec.encrypt(plain, 55665)
