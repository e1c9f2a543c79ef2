"""Map files as people mistype them."""

from pathlib import Path

import pytest
import reportlab

from dvipdf.formats.fontmap import map_problems
from tests.support.dvi import Converted, block, dvi, pk, special, tfm, use
from tests.support.tools import texlive_file

LETTER = dvi(use("cmr10") + b"H")
VERA = Path(reportlab.__file__).parent / "fonts" / "Vera.ttf"


def with_map(folder, text, data=LETTER):
    texlive_file("cmr10.pfb")
    (folder / "own.map").write_text(f"% a remark\n\n{text}\n", encoding="utf-8")
    return Converted(folder, data, extra_maps=[folder / "own.map"])


@pytest.mark.parametrize(
    ("line", "hint"),
    [
        ("cmr10 CMSS10 -s .2 <cmss10.pfb", "mixes dvips's syntax with dvipdfmx's"),
        ("cmr10 lm-rm lmss10 -x 2", "'-x' is not a flag"),
        ('cmr10 Foo " .2 SlantFont <cmr10.pfb', "quote is not closed"),
        ("cmr10 CMR10 \u2018.2 SlantFont\u2019 <cmr10.pfb", "curly"),
        ("cmr10 CMR10 ``.2 SlantFont'' <cmr10.pfb", "curly"),
        ("cmr10 CMR10 .2 SlantFont <cmr10.pfb", "must stand in quotes"),
        ("cmr10 cmss10.pfb", "<cmss10.pfb"),
        ("cmr10 CMSS10 cmss10.pfb", "<cmss10.pfb"),
        ("+cmr10 CMSS10 <cmss10.pfb", "no \\pdfmapline, +"),
        ("cmr10.tfm CMSS10 <cmss10.pfb", "bare name"),
        ("p +lm.map", "-u +FILE"),
        ("  cmr10 Courier", "indent"),
        ('cmr10 CMR10 "ReEncodeFont" <8r.enc <cmr10.pfb', "encoding's name"),
        ('unused Courier "x SlantFont"', "expected a number"),
        ('cmr10 CMR10 ".2 Slant" <cmr10.pfb', "'.2 Slant' is not run"),
        ("cmr10 CMR10 <8r.enc <cmr10.pfb", "8r.enc has no effect"),
        ("cmr10 CMR10 <cmss10.pfb <cmr10.pfb", "cmss10.pfb is not used"),
        ("cmr10 CMR10 <own.pro <cmr10.pfb", "own.pro is not used"),
        ("cmr10 CMR10 slant=.2 <cmr10.pfb", "slant=.2 has no effect"),
    ],
)
def test_a_mistyped_line_is_named_once_with_a_hint(tmp_path, line, hint):
    page = with_map(tmp_path, line)
    (warning,) = page.warnings
    assert "own.map, line 3: " in warning and hint in warning and page.text() == "H"


def test_a_bad_line_of_a_long_map_is_named_when_it_is_used(tmp_path):
    lines = [f"font{number} Courier" for number in range(3000)]
    (warning,) = with_map(tmp_path, "\n".join([*lines, "cmr10 a b -s x"])).warnings
    assert "own.map, line 3003: " in warning


@pytest.mark.parametrize("name", ["psfonts.map", "pdftex.map", "lm.map", "cm.map"])
def test_tex_lives_maps_have_no_bad_line(name):
    assert map_problems(texlive_file(name).read_bytes(), name) == []


def test_a_map_that_replaces_the_standard_one_hints_at_the_plus(tmp_path):
    texlive_file("psfonts.map")
    (tmp_path / "own.map").write_text("face Courier\n")
    options = {"maps": [tmp_path / "own.map"], "make_fonts": False}
    data = dvi(use("cmdunh10") + b"H")
    assert f"-u +{tmp_path / 'own.map'}" in Converted(tmp_path, data, **options).warnings[0]
    (tmp_path / "cmdunh10.600pk").write_bytes(pk({72: block(9, 9, 42)}))
    assert f"-u +{tmp_path / 'own.map'}" in Converted(tmp_path, data, **options).warnings[0]
    assert Converted(tmp_path, data, lookup_order=["bitmap", "map"], **options).warnings == []


@pytest.mark.parametrize("file", ["face.ttf", "face.otf", "face.afm", "face.pfb"])
def test_a_mapped_file_of_another_kind_is_refused(tmp_path, file):
    (tmp_path / file).write_bytes(tfm({72: 0.5}))
    (warning,) = with_map(tmp_path, f"face Face <{file}", dvi(use("face") + b"H")).warnings
    assert file in warning and "is missing" in warning


def test_a_glyph_that_a_mapped_truetype_font_lacks_warns(tmp_path):
    (tmp_path / "own.enc").write_text("/Own [ /H /nosuchglyph 254 {/.notdef} repeat ] def")
    page = with_map(tmp_path, f'face Vera "Own ReEncodeFont" <own.enc <{VERA}', dvi(use("face") + b"\0\1"))
    assert page.text() == "H" and "no character 1" in page.warnings[0]


def test_a_mapped_font_that_has_lost_its_tfm_file_warns(tmp_path):
    (warning,) = with_map(tmp_path, "face CMR10 <cmr10.pfb", dvi(use("face", checksum=7) + b"H")).warnings
    assert "face.tfm was not found" in warning


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("cmr10 default cmss10 -b 0.2", "b=0.2 has no effect"),
        ("cmr10 default cmss10,Bold", "the style Bold has no effect"),
        ("cmr10 default cmss10 0.2", "expected a flag"),
    ],
)
def test_what_a_map_special_asks_in_vain_is_told(tmp_path, line, cause):
    texlive_file("cmss10.pfb")
    page = Converted(tmp_path, dvi(special(f"pdf:mapline {line}") + use("cmr10") + b"H"))
    assert cause in page.warnings[0]


@pytest.mark.parametrize(("written", "used"), [("CMR10", "cmr10"), ("Cmr10", "cmr10"), ("face", "Face")])
def test_a_line_that_matches_but_for_letter_case_warns_until_it_is_respelled(tmp_path, written, used):
    data = dvi(use(used) + b"H")
    warning = with_map(tmp_path, f"{written} CMSS10 <cmss10.pfb", data).warnings[0]
    assert f"own.map, line 3: the line for {written} is not used for the font {used}" in warning
    assert with_map(tmp_path, f"{used} CMSS10 <cmss10.pfb", data).warnings == []


def test_letter_case_is_also_checked_in_specials_and_in_the_standard_map(tmp_path):
    texlive_file("psfonts.map")
    (warning,) = Converted(
        tmp_path, dvi(special("pdf:mapline CMR10 default cmss10") + use("cmr10") + b"H")
    ).warnings
    assert "the line for CMR10 is not used for the font cmr10" in warning
    assert "line for cmr10 is not used" in Converted(tmp_path, dvi(use("CMR10") + b"H")).warnings[0]


def test_a_line_in_another_case_is_no_fault_beside_the_right_one_or_for_another_font(tmp_path):
    assert with_map(tmp_path, "CMR10 Courier\ncmr10 CMSS10 <cmss10.pfb").warnings == []
    (tmp_path / "Face.tfm").write_bytes(tfm({72: 0.6}))
    (tmp_path / "face.tfm").write_bytes(tfm({72: 0.5}))
    (tmp_path / "face.600pk").write_bytes(pk({72: block(9, 9, 42)}))
    if not (tmp_path / "Face.tfm").samefile(tmp_path / "face.tfm"):
        assert with_map(tmp_path, "Face Courier", dvi(use("face") + b"H")).warnings == []
