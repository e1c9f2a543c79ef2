import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import FormatError
from dvipdf.formats.afm import decode_afm

TEXT = """StartFontMetrics 4.1
FontName Test-Italic
ItalicAngle -12.5
IsFixedPitch false
XHeight 450
StartCharMetrics 3
C 102 ; WX 333.5 ; N f ; B 20 -5 383 683 ; L i fi ;
CH <AE>;W0X 556;N fi;
C -1 ; WX 722 ; N Aacute ;
EndCharMetrics
KPX f fi -25
CC Aacute 2 ; PCC A 0 0 ; PCC acute 195 212 ;
EndFontMetrics
"""


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode(),
        TEXT.replace("\n", "\r").encode("utf-16"),
        TEXT.replace(" ", "\t").replace("KPX", "kpx").encode("utf-8-sig"),
    ],
)
def test_every_part_is_read_however_the_file_was_saved(data):
    afm = decode_afm(data, "a.afm")
    assert (afm.font_name, afm.italic_angle, afm.x_height) == ("Test-Italic", -12.5, 450)
    assert afm.widths == {"f": 333.5, "fi": 556, "Aacute": 722}
    assert {code: name for code, name in enumerate(afm.encoding) if name != ".notdef"} == {
        102: "f",
        174: "fi",
    }
    assert afm.glyphs["f"] == (333.5, (20, -5, 383, 683), {"i": "fi"})
    assert afm.kerns == {("f", "fi"): -25}
    assert afm.composites == {"Aacute": [("A", 0, 0), ("acute", 195, 212)]}


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("333.5", "333,5", "line 7: expected a number, found '333,5'"),
        ("333.5", "nan", "line 7: .*out of range"),
        ("WX 722 ;", "", r"line 9: the width \(WX\) is missing"),
        (" -25", "", "line 11: a value is missing"),
        ("EndCharMetrics", "", ".*ends before EndCharMetrics"),
        ("StartFontMetrics", "", ".*expected an AFM file"),
    ],
)
def test_damage_is_named_with_its_line(old, new, cause):
    with pytest.raises(FormatError, match=f"^a.afm: {cause}"):
        decode_afm(TEXT.replace(old, new).encode(), "a.afm")


@given(st.integers(0, len(TEXT)), st.binary(max_size=3))
def test_any_damage_gives_metrics_or_an_error(at, junk):
    try:
        assert len(decode_afm(TEXT[:at].encode() + junk + TEXT[at + 2 :].encode(), "a.afm").encoding) == 256
    except FormatError as error:
        assert error.file == "a.afm"
