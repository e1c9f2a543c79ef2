import re
import subprocess
import sys
import unicodedata

import pytest

from dvipdf.fonts.unicode import glyph_text, tex_glyph_names
from dvipdf.formats.tfm import decode_metrics
from tests.support.tools import texlive_file


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *[("A", "A"), ("ffi", "ffi"), ("f_f_l", "ffl"), ("uniFB01", "fi"), ("a.sc", "a"), ("Asmall", "a")],
        *[("uni00660069", "fi"), ("u1D400", "𝐀"), ("Ohungarumlaut", "Ő"), ("Ldotaccent", "Ŀ")],
        *[("A.sc", "a"), ("A.c2sc", "A"), ("uniF761", "a"), ("uniF737", "7"), ("uni00AD", "-")],
        *[("afii10017", "А"), ("sevenoldstyle", "7"), ("Acute", "´"), ("parenleftBigg", "("), ("Delta", "Δ")],
        *[("summationdisplay", "∑"), ("uniontext", "⋃"), ("bracelefttp", "⎧"), ("epsilon1", "ϵ")],
        *[
            (".notdef", ""),
            ("", ""),
            ("uniD800", ""),
            ("u110000", ""),
            ("g123", ""),
            ("a12", ""),
            ("apple", ""),
        ],
    ],
)
def test_a_name_gives_its_text(name, text):
    assert glyph_text(name) == text


@pytest.mark.parametrize(
    ("name", "font", "unicode_name"),
    [
        ("phi", "Symbol", "GREEK SMALL LETTER PHI"),
        ("phi", "ABCDEF+CMMI10", "GREEK PHI SYMBOL"),
        ("R", "msbm10", "DOUBLE-STRUCK CAPITAL R"),
        ("periodcentered", "CMSY10", "DOT OPERATOR"),
        ("circleminus", "MSAM10", "CIRCLED DASH"),
        ("a12", "ZapfDingbats", "WHITE RIGHT POINTING INDEX"),
        ("a49", "LASY10", "BOWTIE"),
        ("Q", "WNCYR10", "CYRILLIC CAPITAL LETTER CHE"),
    ],
)
def test_the_font_decides_what_some_names_mean(name, font, unicode_name):
    assert unicodedata.name(glyph_text(name, font)) == unicode_name


def test_texts_agree_with_tex_lives_glyph_lists_but_for_a_few_better_ones():
    listed = {}
    for file in ("glyphlist.txt", "texglyphlist.txt"):
        for name, choices in re.findall(r"^(\w+);(.*)", texlive_file(file).read_text(), re.M):
            listed[name] = ["".join(chr(int(n, 16)) for n in text.split()) for text in choices.split(",")]
    differing = {
        name
        for name, texts in listed.items()
        if not "\ud800" <= texts[0][0] <= "\uf8ff"
        and unicodedata.normalize("NFKC", glyph_text(name))
        not in [unicodedata.normalize("NFKC", t) for t in texts]
    }
    mathematical_brackets = {"angleleft", "angleright"}
    as_tex_fonts_draw_them = {"dblarrowleft", "dblarrowright", "circlecopyrt", "circleequal", "sfthyphen"}
    as_tex_fonts_draw_them |= {"softhyphen"}  # it shows, so it copies as a hyphen
    assert differing == mathematical_brackets | as_tex_fonts_draw_them


@pytest.mark.parametrize(
    "font", ["cmr10", "cmr5", "cmti10", "cmtt10", "cmmi10", "cmsy10", "cmex10", "msam10", "msbm10"]
)
@pytest.mark.parametrize("has_scheme", [True, False])
def test_a_bitmap_font_gets_the_names_of_its_type_1_twin_and_each_has_a_text(font, has_scheme):
    program = texlive_file(f"{font}.pfb").read_bytes().decode("latin-1")
    twin = {
        int(code): name for code, name in re.findall(r"dup (\d+) ?/(\S+) put", program) if int(code) < 128
    }
    scheme = (
        decode_metrics(texlive_file(f"{font}.tfm").read_bytes(), font).coding_scheme if has_scheme else ""
    )
    names = tex_glyph_names(font, scheme)
    assert {code: names[code] for code in twin} == twin
    assert all(glyph_text(name, font) for name in twin.values())


@pytest.mark.parametrize(
    ("font", "scheme", "code", "text"),
    [
        ("x", "Extended TeX Font Encoding - Latin", 0xFF, "ß"),
        ("ecrm1000", "", 0x1C, "fi"),
        ("tcrm1000", "", 0xBF, "€"),
        ("larm1000", "", 0xC0, "А"),
        ("x", "TeXBase1Encoding", 2, "fi"),
        ("texnansi-lmr10", "", 12, "fi"),
        ("psyr", "FontSpecific", 97, "α"),
        ("unheard-of", "", 60, "<"),
    ],
)
def test_the_scheme_or_else_the_name_gives_the_encoding(font, scheme, code, text):
    assert glyph_text(tex_glyph_names(font, scheme)[code], font) == text


def test_the_names_of_the_usual_encodings_need_no_fonttools():
    script = """if True:
        import sys
        from dvipdf.fonts.unicode import glyph_text, tex_glyph_names
        for font in "cmr10 cmtt10 cmmi10 cmsy10 cmex10 msam10 msbm10 ecrm1000 ptmr8r".split():
            [glyph_text(name, font) for name in tex_glyph_names(font, "")]
        print("fontTools" in sys.modules)
    """
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"
