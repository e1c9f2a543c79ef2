"""Map lines that give a font of another layout than TeX set the text in."""

import re

import pytest

from dvipdf.formats.fontmap import split_map
from tests.fonts.test_maps import VERA, with_map
from tests.support.dvi import Converted, dvi, use
from tests.support.tools import texlive_file


def text_in(name, codes):
    return dvi(use(name) + b"".join(bytes([128, code]) for code in codes))


@pytest.mark.parametrize(
    ("line", "code", "drawn", "meant"),
    [
        ("cmr10 Times-Roman", 92, "\\", "“"),
        ("cmr10 CMTT10 <cmtt10.pfb", 123, "{", "–"),
        ("cmr10 LMRoman10-Regular <lmroman10-regular.otf", 124, "|", "—"),
        (f"cmr10 Vera <{VERA}", 92, "\\", "“"),
        ("cmti10 Times-Italic", 92, "\\", "“"),
        ("ecrm1000 Times-Roman", 233, "Ø", "é"),
        ("ptmr8r Times-Roman", 233, "Ø", "é"),
        ("pcrr8r Courier", 233, "Ø", "é"),
    ],
)
def test_a_wrong_character_is_named_and_the_offered_encoding_mends_it(tmp_path, line, code, drawn, meant):
    name, ps_name, *file = line.split(" ", 2)
    data = text_in(name, [72, code, code])
    (warning,) = with_map(tmp_path, line, data).warnings
    assert (
        "own.map, line 3" in warning and f"character {code} prints as {drawn} and not as {meant}" in warning
    )
    encoding = re.search(r'"\w+ ReEncodeFont" <\S+', warning)[0]
    # Computer Modern's typewriter font has no dashes to be re-encoded.
    font = "<lmtt10.pfb" if ps_name == "CMTT10" else "".join(file)
    mended = with_map(tmp_path, f"{name} {ps_name} {encoding} {font}", data)
    assert mended.warnings == [] and "".join(mended.text().split()) == "H" + 2 * meant


def test_a_text_font_in_the_place_of_a_mathematical_one_warns(tmp_path):
    (warning,) = with_map(tmp_path, "cmmi10 CMTI10 <cmti10.pfb", text_in("cmmi10", b"1:5")).warnings
    assert "character 58 prints as : and not as .; map it to a font of the same layout" in warning
    assert with_map(tmp_path, "cmmi10 CMMIB10 <cmmib10.pfb", text_in("cmmi10", b"1:5")).warnings == []


def test_characters_that_both_layouts_share_need_no_warning(tmp_path):
    assert with_map(tmp_path, "cmr10 Times-Roman", text_in("cmr10", b"Plain,42.")).warnings == []


@pytest.mark.parametrize(
    "file", ["cm.map", "cmcyr.map", "symbols.map", "txfonts.map", "lm-rm.map", "psnfss.map"]
)
def test_tex_lives_maps_raise_no_alarm(tmp_path, file):
    path = texlive_file(file)
    names = [name for name, _ in split_map(path.read_bytes())][::4]
    every_code = b"".join(bytes([133, code]) for code in range(256))
    data = dvi(b"".join(use(name, number=number) + every_code for number, name in enumerate(names)))
    warnings = Converted(tmp_path, data, extra_maps=[path]).warnings
    assert names and [each for each in warnings if "layout" in each or "letter case" in each] == []
