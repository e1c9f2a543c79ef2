"""The font and show operators. The values follow from the language reference."""

import pytest

from dvipdf.postscript.errors import BudgetError, Stop
from tests.support.text import PRELUDE, after
from tests.support.tools import run

START = "/Trial 1000 selectfont 0 0 moveto"
CMAP = """/CIDInit /ProcSet findresource begin 12 dict begin begincmap /CMapName /Own def /CMapType 1 def
    /CIDSystemInfo [null null] def 2 begincodespacerange <00> <7f> <8000> <ffff> endcodespacerange
    1 beginbfrange <01> <02> <41> endbfrange 1 usefont 1 beginbfchar <8001> /B endbfchar
    endcmap CMapName currentdict /CMap defineresource pop end end"""

RESULTS = {
    "(AB) stringwidth": [1400, 0],
    "(?) stringwidth": [250, 0],
    "(AB) show currentpoint": [1400, 0],
    "2 2 scale 30 rotate (A) show currentpoint": [600, 0],
    "10 5 (AB) ashow currentpoint": [1420, 10],
    "7 3 66 (ABB) widthshow currentpoint": [2214, 6],
    "7 3 66 10 0 (AB) awidthshow currentpoint": [1427, 3],
    "(AB) [5 6] xshow currentpoint": [11, 0],
    "(AB) [5 6] yshow currentpoint": [0, 11],
    "(AB) [1 2 3 4] xyshow currentpoint": [4, 6],
    "(A) <95200001 0009> xshow currentpoint": [9, 0],
    "/B glyphshow currentpoint": [800, 0],
    "{9 0 rmoveto} (ABA) kshow currentpoint": [65, 66, 66, 65, 2018, 0],
    "{} (AB) cshow currentpoint": [65, 600, 0, 66, 800, 0, 0, 0],
    "(B) false charpath currentpoint pathbbox exch pop 3 -1 roll pop": [800, 0, 0, 700],
    "/Trial findfont [0 10 -10 0 0 0] makefont setfont (A) stringwidth": [0, 6],
    "currentfont 2 scalefont /FontMatrix get aload pop": [2, 0, 0, 2, 0, 0],
    "gsave /Drawn 10 selectfont grestore (A) stringwidth": [600, 0],
    "/Trial << /Encoding [/B] >> derive 1000 scalefont setfont <00> stringwidth": [800, 0],
    "/Trial << /Metrics << /A 111 /B [0 222] >> >> derive 1000 scalefont setfont (AB) stringwidth": [333, 0],
    "/Trial << /WMode 1 /Metrics2 << /A [0 -900 0 0] >> >> derive 1000 scalefont setfont (A) stringwidth": [
        0,
        -900,
    ],
    "/Drawn 1000 selectfont (AB) stringwidth": [1300, 0],
    "/Drawn 1000 selectfont (B) false charpath pathbbox exch pop": [0, 0, 900],
    "/BuildChar {0 setcharwidth pop} type3 1000 scalefont setfont (AB) show currentpoint": [131, 0],
    "/BuildChar {0 setcharwidth pop} type3 1000 scalefont setfont /C glyphshow currentpoint": [67, 0],
    "/Courier 10 selectfont (abc) stringwidth": [18, 0],
    "/Symbol findfont /Encoding get 97 get /alpha eq {1} {0} ifelse": [1],
    "ISOLatin1Encoding dup length exch dup 45 get /minus eq exch 233 get /eacute eq and {1} if": [256, 1],
    "/Trial undefinefont FontDirectory /Trial known {1} {0} ifelse": [0],
    "save /Trial <<>> derive pop restore FontDirectory /Derived known {1} {0} ifelse": [0],
}
ADJUSTED_WIDTHS = {
    "/CDevProc {pop 10 -1 roll 2 mul 10 1 roll}": [2800, 0],
    "/Metrics << /A 100 >> /CDevProc {pop 10 -1 roll 2 mul 10 1 roll}": [1800, 0],
    "/CDevProc {/B eq {10 -1 roll pop 1 10 1 roll} if}": [601, 0],
    "/WMode 1 /CDevProc {pop}": [1400, 0],
    "/WMode 1 /CDevProc {pop pop pop pop pop 0 -1000 300 880}": [0, -2000],
}
for entries, widths in ADJUSTED_WIDTHS.items():
    RESULTS[f"/Trial << {entries} >> derive 1000 scalefont setfont (AB) stringwidth"] = widths
COMPOSITES = {
    "/FMapType 2": ("<0041 0142>", 1500),
    "/FMapType 3": ("<41 ff01 41 42 ff00 42>", 2700),
    "/FMapType 3 /EscChar 27": ("<1b01 41>", 400),
    "/FMapType 4": ("<41 c2>", 1500),
    "/FMapType 5": ("<0041 00c1>", 1000),
    "/FMapType 6 /SubsVector <00 50>": ("<42 91>", 1200),
    "/FMapType 7": ("<41 ff01 42>", 1500),
    "/FMapType 8": ("<41 0e 41 0f 42>", 1800),
    "/FMapType 3 /FDepVector [/Trial findfont << /FMapType 4 >> composite]": ("<42 ff01 41 c1>", 1800),
}
for entries, (string, width) in COMPOSITES.items():
    RESULTS[f"<< {entries} >> composite 1000 scalefont setfont {string} stringwidth"] = [width, 0]
RESULTS["<< /FMapType 2 >> composite 1000 scalefont setfont 5 0 321 <0041 0141> widthshow currentpoint"] = [
    1005,
    0,
]
RESULTS[f"{CMAP} /Both /Own [/Trial /Drawn] composefont 1000 scalefont setfont <01 02 8001> stringwidth"] = [
    2300,
    0,
]

ERRORS = {
    "newpath (A) show": "nocurrentpoint",
    "/Trial << /CDevProc {clear} >> derive setfont (A) show": "stackunderflow",
    "5 show": "typecheck",
    "(AB) [1] xshow": "rangecheck",
    "/Bad << /FontType 1 >> definefont": "invalidfont",
    "1 dict setfont": "invalidfont",
    "1 0 setcharwidth": "undefined",
    "currentfont /Extra 1 put": "invalidaccess",
    "<< /FMapType 2 >> composite setfont <00> show": "rangecheck",
    "<< /FMapType 2 >> composite setfont <0741> show": "rangecheck",
}


@pytest.mark.parametrize("code", RESULTS, ids=lambda code: code[-70:])
def test_an_operator_leaves_what_the_reference_says(code):
    assert after(f"{START} {code}").stack == pytest.approx(RESULTS[code], abs=1e-3)


@pytest.mark.parametrize("code", ERRORS)
def test_an_operator_fails_as_the_reference_says(code):
    with pytest.raises(Stop) as stopped:
        after(f"{START} {code}")
    assert stopped.value.error.name == ERRORS[code]


def test_cdevproc_is_given_the_glyphs_own_box():
    keep = "/CDevProc {pop 10 copy 10 array astore 2 4 getinterval userdict /box 3 -1 roll put}"
    code = f"{START} /Trial << {keep} >> derive setfont (A) show box aload pop"
    assert after(code).stack == pytest.approx([50, 0, 550, 500])


def test_ghostscript_agrees_with_the_table_of_results():
    program = "".join(f"/old save def {START} {code} count array astore == old restore\n" for code in RESULTS)
    lines = run(
        "gs", "-q", "-dNODISPLAY", "-dBATCH", "-", input=PRELUDE + program, text=True
    ).stdout.splitlines()
    stacks = [[float(word) for word in line.strip("[]").split()] for line in lines if line.startswith("[")]
    assert dict(zip(RESULTS, stacks, strict=True)) == {
        code: pytest.approx(result, abs=0.5) for code, result in RESULTS.items()
    }


def test_exit_leaves_kshow():
    assert after(f"{START} {{exit}} (ABA) kshow currentpoint").stack == pytest.approx([65, 66, 600, 0])


def test_a_glyph_that_shows_itself_is_stopped():
    with pytest.raises(BudgetError, match="glyph procedures"):
        after("/BuildChar {pop setfont 0 0 moveto (A) show} type3 setfont 0 0 moveto (A) show")


def test_a_composite_font_that_holds_itself_is_refused():
    with pytest.raises(Stop) as stopped:
        after(
            "/all [null] def << /FMapType 3 /FDepVector all >> composite "
            "all 0 2 index put setfont (A) stringwidth"
        )
    assert "nest more than 5" in str(stopped.value.error)
