import pytest
from hypothesis import given
from hypothesis import strategies as st

from dvipdf.errors import FormatError
from dvipdf.formats.fontmap import MapEntry, parse_dvipdfmx_map_line, parse_map_line, split_map


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("x", {"ps_name": "x"}),
        ("x Name 4 <a.pfb % a note", {"font_file": "a.pfb"}),
        ("<< A.PFB x Name", {"font_file": "A.PFB", "subset": False}),
        ("x Name <A.ENC <[b < [c", {"encoding_files": ("A.ENC", "b", "c")}),
        ("x Name <a.pro <a.pfa", {"headers": ("a.pro",), "font_file": "a.pfa"}),
        ("x Name <a.strike size=10", {"font_file": "a.strike", "options": ("size=10",)}),
        ('x Name "E ReEncodeFont"<e.enc', {"encoding_name": "E", "encoding_files": ("e.enc",)}),
        ('x Name ".25 SlantFont 2 ExtendFont" ".25 SlantFont 3 ExtendFont', {"slant": 0.5, "extend": 6}),
        ("x Name “.25 SlantFont”", {"slant": 0.25}),
        ('x Name "-45 ObliqueSlant SlantFont"', {"slant": pytest.approx(1)}),
    ],
)
def test_a_dvips_line_gives_its_entry(line, expected):
    assert parse_map_line(line, "a.map")._replace(postscript="") == MapEntry("x", "Name")._replace(**expected)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("x 8r a -s .2 -e 2", {"encoding_files": ("8r",), "font_file": "a", "slant": 0.2, "extend": 2}),
        ("x default :1:!a.ttc -r", {"font_file": "a.ttc", "options": ("index=1",), "embed": False}),
        ("x H a %!PS <A>", {"font_file": "a", "cmap": "H"}),
        ("x Identity-V a.ttf/AJ16", {"font_file": "a.ttf", "cmap": "Identity-V", "ordering": "Japan1"}),
        ("x V !a,Bold", {"font_file": "a", "cmap": "V", "embed": False, "style": "Bold"}),
        ("x unicode a -w 1 -l jp04", {"font_file": "a", "cmap": "unicode", "options": ("w=1", "l=jp04")}),
        ("x unicode a -m <4e>", {"font_file": "a", "cmap": "unicode", "options": ("m=<4e>",)}),
        ("x a <a.pfb", {"font_file": "a.pfb"}),
    ],
)
def test_a_dvipdfmx_line_gives_its_entry(line, expected):
    assert parse_dvipdfmx_map_line(line, "a.map") == MapEntry("x", "a")._replace(**expected)


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_map_splits_into_its_entries(codec):
    text = "a A\r\n% b\r\n* c\r\n# d\r\n; e\r\n an indented remark\r\n\r\n<f.pfb f\r\n\tg <g.pfb"
    assert split_map(text.encode(codec)) == [("a", "a A"), ("f", "<f.pfb f"), ("g", "\tg <g.pfb")]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ('x "0,167 SlantFont"', "found '0,167'"),
        ('x "0 ExtendFont"', "extended by 0"),
        ("x <", "no file name"),
    ],
)
def test_a_bad_line_is_quoted_with_the_cause(line, cause):
    with pytest.raises(FormatError, match=f"^a.map: map line .*{cause}"):
        parse_map_line(line, "a.map")


@pytest.mark.parametrize("parse", [parse_map_line, parse_dvipdfmx_map_line])
@given(st.lists(st.sampled_from(["x", " ", "<", "[", '"', "%", ":", "-e", "0", "inf", " ExtendFont "])))
def test_any_line_gives_a_usable_entry_or_an_error(parse, words):
    try:
        assert 0 < abs(parse("".join(words), "a.map").extend) <= 1000
    except FormatError as error:
        assert error.file == "a.map"
