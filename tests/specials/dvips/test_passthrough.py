"""The specials of dvips in PostScript output, where the printer runs their code."""

import PIL.Image
import pytest

from tests.support.dvi import PT, Converted, dvi, put_rule, special
from tests.support.printing import Printed, distil, look_alike, pdf_picture, stray_pixels
from tests.support.tools import run, typeset

TURN = "gsave currentpoint 2 copy translate 30 rotate neg exch neg exch translate"
FIGURE = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 10 10 70 50\n"
FIGURE += "10 10 moveto 80 20 lineto 30 60 lineto fill showpage\n"
CORNERS = 6  # samples: Ghostscript paints any pixel that the tip of a filled corner touches
PLAIN = {
    "matrix and colour": rf"a\special{{ps: {TURN} 0 0 1 setrgbcolor}}b \vrule c\special{{ps: grestore}}d",
    "a pop beats code": r"\special{color push rgb 1 0 0}a\special{ps: .7 setgray}b"
    r"\special{color push rgb 0 1 0}c"
    r"\special{color pop}d\special{color pop}e",
    "relative moves": r"a\special{ps::[begin] 50 -90 rmoveto}b c {\bf d}\par e",
    "a path across specials": r"\special{ps::[begin] 9 setlinewidth}\kern1in\raise9pt"
    r"\hbox{\special{ps::[end] 900 900 lineto}}\special{ps:: stroke}",
    "text in a procedure": r"{\catcode`\[=1 \catcode`\]=2 \catcode`\{=12 \catcode`\}=12 "
    r"\special[ps: /word {]Twice\vrule\special[ps: } def word 0 200 translate word]]",
    "a redefined show": r"\special{ps: /show {false charpath currentpoint stroke moveto} def}"
    r"\font\big=cmr10 at 50pt \big Open text",
    "definitions and headers": r"\special{! /dot {0 0 9 0 360 arc fill} def}"
    r'\special{header=head.pro}a\special{" dot}'
    r"\special{color push Ochre}b\special{color pop}",
    "figure keywords": r"\special{psfile=f.eps llx=10 lly=10 urx=70 ury=50 rwi=900 angle=20 clip}x",
    "a plot file": r"\special{ps: plotfile plot.ps}x",
    "hooks": r"\special{! userdict begin /bop-hook {gsave 99 99 9 9 rectfill grestore 0 -50 translate} def "
    r"/eop-hook {200 200 20 20 rectfill} def end}x",
    "tpic under code": rf"x\special{{ps: {TURN}}}\special{{pn 30}}"
    rf"\special{{pa 0 0}}\special{{pa 900 0}}\special{{fp}}",
}
LATEX = {
    "psfrag": r"\psfrag{tag}{$\sqrt{x^2}$}\includegraphics{tagged.eps}",
    "pst-text": r"\pstextpath{\psarc(0,0){2}{0}{180}}{Text along an arc}\pscharpath{\Huge Hi}",
    "tikz": r"\tikz{\shade[left color=red] (0,0) circle (1); "
    r"\node[draw,rotate=30,text=blue] at (2,0) {A node};}",
}


def assert_like_dvips(folder, source, pages=1):
    printed = Printed(folder, source)
    run("dvips", "-q", "-t", "letter", "doc.dvi", cwd=folder)
    ours, theirs = printed.distilled(), distil(folder / "doc.ps")
    assert printed.warnings == []
    for page in range(1, pages + 1):
        assert look_alike(ours, theirs, page)


@pytest.mark.parametrize("case", PLAIN)
def test_specials_act_on_the_page_as_under_dvips(tmp_path, case):
    (tmp_path / "f.eps").write_text(FIGURE)
    (tmp_path / "plot.ps").write_text("300 300 rlineto 20 setlinewidth stroke 0 0 moveto\n")
    (tmp_path / "head.pro").write_text("/Ochre {.8 .5 .1 setrgbcolor} def")
    assert_like_dvips(
        tmp_path, typeset(tmp_path, rf"\nopagenumbers\null\vskip1in\leavevmode {PLAIN[case]}\bye")
    )


def test_packages_that_lean_on_the_driver_work_as_under_dvips(tmp_path):
    label = "/Times-Roman findfont 9 scalefont setfont 20 20 moveto 30 rotate (tag) show"
    (tmp_path / "tagged.eps").write_text(FIGURE.replace("showpage", label))
    body = r"\newpage\null\vskip3cm ".join(LATEX.values())
    preamble = r"\documentclass{article}\usepackage{graphicx,psfrag,pstricks,pst-text,tikz}"
    source = typeset(tmp_path, rf"{preamble}\begin{{document}}{body}\end{{document}}", "latex")
    assert_like_dvips(tmp_path, source, len(LATEX))


def test_hooks_get_their_operands_in_order(tmp_path):
    hooks = (
        "! userdict begin /start-hook {3 index =} def /bop-hook {2 copy exch = =} def "
        "/eop-hook {(eop) =} def /end-hook {(end) = count =} def end"
    )
    printed = Printed(tmp_path, dvi(special(hooks), special("ps: 1 2 3"), numbers=[5, 9], mag=1200))
    assert printed.output() == ["1200", "5", "0", "eop", "9", "1", "eop", "end", "0"]


@pytest.mark.parametrize(
    "keywords",
    [
        "",
        "hoffset=20 voffset=-9 hscale=50 angle=30",
        "hsize=30 vsize=20",
        "llx=9 lly=9 urx=40 ury=30 rhi=500 clip",
    ],
)
def test_a_bitmap_is_placed_as_the_same_shape_in_eps(tmp_path, keywords):
    PIL.Image.new("L", (60, 40)).save(tmp_path / "black.png")
    (tmp_path / "black.eps").write_text("%!\n0 0 60 40 rectfill")
    pages = [special(f"ps: {TURN}") + special(f"psfile=black.{kind} {keywords}") for kind in ("png", "eps")]
    printed = Printed(tmp_path, dvi(*pages))
    assert stray_pixels(printed.picture(1), printed.picture(2)) <= CORNERS


def test_a_figure_obeys_a_transformation_of_the_other_dialect(tmp_path):
    (tmp_path / "f.eps").write_text(FIGURE)
    data = dvi(special("pdf:btrans rotate -40") + special("psfile=f.eps") + special("pdf:etrans"))
    assert stray_pixels(Printed(tmp_path, data).picture(), Converted(tmp_path, data).picture()) <= CORNERS


@pytest.mark.parametrize("form", ["psfile={}", "header={}", "ps: plotfile {}"])
def test_a_file_outside_the_documents_reach_is_not_copied(tmp_path, form):
    (tmp_path / "secret.txt").write_text("swordfish")
    (tmp_path / "in").mkdir()
    printed = Printed(tmp_path / "in", dvi(special(form.format(tmp_path / "secret.txt")) + put_rule(PT, PT)))
    assert b"swordfish" not in printed.data and "was not read" in printed.warnings[0]


def test_missing_and_draft_figures_leave_their_frames(tmp_path):
    (tmp_path / "f.eps").write_text(FIGURE)
    data = dvi(special("psfile=absent.eps llx=0 lly=0 urx=99 ury=30") + special("psfile=f.eps voffset=-99"))
    printed = Printed(tmp_path, data, draft_figures=True)
    assert "absent.eps" in printed.warnings[0] and b"80 20 lineto" not in printed.data
    assert (
        stray_pixels(
            pdf_picture(printed.distilled()), Converted(tmp_path, data, draft_figures=True).picture(scale=2)
        )
        == 0
    )


def test_long_specials_are_broken_without_changing_their_meaning(tmp_path):
    code = (
        "("
        + "a \\) % (b) " * 60
        + ") length = "
        + "/n 1 def[//n]pop " * 40
        + "<"
        + "4a" * 300
        + "> length = % "
        + "x " * 200
    )
    printed = Printed(tmp_path, dvi(special("ps: " + code) + special("ps: 1\n%%Page: 8 8\n=")))
    assert printed.output() == ["600", "300", "1"]
    assert max(map(len, printed.data.split(b"\n"))) < 256 and printed.data.count(b"\n%%Page:") == 1
