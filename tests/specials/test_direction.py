"""Specials in pTeX's vertical text, beside dvips and dvipdfmx."""

import pikepdf
import pytest

from tests.support.dvi import PT, Converted, dvi, put_rule, special
from tests.support.pages import by_dvipdfmx, by_dvips, convert, wrong_pixels
from tests.support.printing import Printed
from tests.support.tools import texlive_file, typeset

DOWN, UP = b"\xff\1", b"\xff\3"
FIGURE = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 30 15\n0 0 moveto 30 0 lineto 0 15 lineto fill\n"
COLUMN = r"""\documentclass[%s]{article}\usepackage{graphicx,xcolor,%s}\pagestyle{empty}
\AtBeginDvi{\special{papersize=210mm,297mm}}\begin{document}\vspace*{-3cm}
Before \vbox{\tate\hsize 6cm\noindent %s} after\end{document}"""
GRAPHICS = (
    r"\rule{1cm}{6pt} \includegraphics{figure.eps} \rotatebox{30}{turn \hbox{\yoko 12} \textcolor{red}{red}}"
    r" \scalebox{2}[1]{wide} \hbox{\yoko\includegraphics{figure.eps}} \colorbox{gray}{box}"
)
TPIC = r"A\special{pn 20}\special{pa 0 0}\special{pa 500 100}\special{fp}B"
FOR_DVIPS = {
    "graphics": GRAPHICS,
    "tpic": TPIC,
    "pstricks": r"\pspicture(3,2)\psline{->}(3,1)\rput{20}(1,1){\psframebox{Label \hbox{\yoko 12}}}"
    r"\endpspicture",
    "procedure": r"A\special{ps: /later \string{}in \hbox{\yoko a} body\special{ps: \string} def later}",
    "show": r"\special{ps: /show \string{true charpath currentpoint stroke moveto\string} def}"
    r"Out\hbox{\yoko li}ne",
    "point": r"\hbox{Box\special{color gray 0}"
    r"\special{ps:: gsave 0 -200 rlineto 10 setlinewidth stroke grestore}}",
}
FOR_DVIPDFMX = {
    "graphics": GRAPHICS,
    "tpic": TPIC,
    "literal": r"A\special{pdf:content 0 0 m 30 10 l S}B",
    "form": r"\special{pdf:bxobj @f width 40pt height 40pt depth 40pt}\rlap{Form}\special{pdf:exobj}"
    r"A\special{pdf:uxobj @f}",
}


def column(folder, driver, body, packages="xcolor", passes=1):
    (folder / "figure.eps").write_text(FIGURE)
    return typeset(folder, COLUMN % (driver, packages, body), "platex", passes)


def rectangles(pdf):
    with pikepdf.open(pdf) as document:
        corners = [[float(side) for side in link.Rect] for link in document.pages[0].Annots]
    return [[min(a, c), min(b, d), max(a, c), max(b, d)] for a, b, c, d in corners]


@pytest.mark.parametrize("name", FOR_DVIPS)
def test_postscript_runs_in_the_turned_space_of_dvips(tmp_path, name):
    path = column(tmp_path, "dvips", FOR_DVIPS[name], "pstricks" if name == "pstricks" else "xcolor")
    ours, warnings = convert(path)
    theirs = by_dvips(path)
    assert not warnings and wrong_pixels(ours, theirs) < 10
    assert wrong_pixels(Printed(tmp_path, path).distilled(), theirs) < 10


@pytest.mark.parametrize("name", FOR_DVIPDFMX)
def test_figures_turn_and_literals_do_not_as_in_dvipdfmx(tmp_path, name):
    path = column(tmp_path, "dvipdfmx", FOR_DVIPDFMX[name] + r"\special{pdf:docinfo <<>>}")
    ours, warnings = convert(path)
    theirs = by_dvipdfmx(path)
    assert not warnings and wrong_pixels(ours, theirs) < 10
    assert wrong_pixels(Printed(tmp_path, path).distilled(), theirs) < 10


@pytest.mark.parametrize("start", ["", r"\hbox{\yoko 1}"])
def test_a_link_has_an_area_in_each_column_as_in_dvipdfmx(tmp_path, start):
    words = start + r"a link that is long enough \hbox{\yoko 234} to run on into a second column of the box"
    body = r"See \special{pdf:bann <</Subtype/Link>>}" + words + r"\special{pdf:eann}."
    path = column(tmp_path, "dvipdfmx", body + r"\special{pdf:ann width 20pt height 5pt <</Subtype/Link>>}")
    theirs = rectangles(by_dvipdfmx(path))
    assert len(theirs) == 3
    assert rectangles(convert(path)[0]) == [pytest.approx(sides, abs=0.1) for sides in theirs]


def test_hyperrefs_link_under_dvips_lies_along_the_column(tmp_path):
    path = column(tmp_path, "dvips", r"See \href{https://example.org/}{this page}.", "hyperref")
    assert rectangles(convert(path)[0]) == [pytest.approx(*rectangles(by_dvips(path)), abs=0.3)]


def test_an_html_link_lies_along_the_column(tmp_path):
    link = special('html:<a href="a.pdf">') + put_rule(10 * PT, 50 * PT) + special("html:</a>")
    Converted(tmp_path, dvi(DOWN + link))
    (area,) = rectangles(convert(tmp_path / "doc.dvi", default_paper="letter")[0])
    assert area == pytest.approx([71, 720 - 50.8, 72 + 11, 721], abs=0.1)


@pytest.mark.parametrize(
    "figure", ["psfile=figure.eps llx=0 lly=0 urx=30 ury=15 rwi=300", "pdf:image (figure.eps)"]
)
def test_a_figure_follows_upward_text(tmp_path, figure):
    # Both peers turn it as for downward text, which puts it outside the box that TeX has left for it.
    (tmp_path / "figure.eps").write_text(FIGURE)
    assert Converted(tmp_path, dvi(UP + special(figure))).ink() == pytest.approx((57, 42, 72, 72), abs=1.1)


@pytest.mark.parametrize("effects", ["", ";slant=0.3;extend=1.5"])
def test_xetexs_vertical_fonts_lie_as_in_xdvipdfmx(tmp_path, effects):
    texlive_file("HaranoAjiMincho-Regular.otf")
    font = f'"[HaranoAjiMincho-Regular.otf]:vertical;+vert{effects}" at 20pt'
    path = typeset(tmp_path, rf"\nopagenumbers\font\tate={font}\tate 縦の「行」 ー。\bye", "xetex -no-pdf")
    ours, warnings = convert(path)
    theirs = by_dvipdfmx(path)
    assert not warnings and wrong_pixels(ours, theirs) < 10
    assert wrong_pixels(Printed(tmp_path, path, default_paper="a4").distilled(), theirs) < 10


def test_a_tight_page_encloses_a_turned_rule(tmp_path):
    page = Converted(tmp_path, dvi(DOWN + put_rule(10 * PT, 50 * PT)), tight=True)
    assert page.pdf[0].get_size() == pytest.approx((10, 50), abs=0.3)
