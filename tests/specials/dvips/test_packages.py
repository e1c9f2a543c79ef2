"""Real packages, against dvips and Ghostscript."""

import pytest

from dvipdf.specials.dvips.preamble import color_names, prologue
from tests.support.pages import by_dvips, convert, wrong_pixels
from tests.support.postscript import ghostscript
from tests.support.printing import Printed, distil, look_alike
from tests.support.tools import run, texlive_file, typeset

LABELLED = """%!PS-Adobe-3.0 EPSF-3.0
%%BoundingBox: 0 0 90 40
0 0 90 40 rectstroke /Helvetica 9 selectfont 10 10 moveto (tag) show 20 rotate 60 0 moveto (tag) show
"""
DOCUMENTS = {
    "graphicx psfrag pict2e color": r"""
        \rotatebox{30}{turned} \reflectbox{back}
        \psfrag{tag}{\textcolor{red}{$x^2$}}\includegraphics{labelled.eps}
        \color{blue}\begin{picture}(30,30)\put(15,15){\circle*{20}}\end{picture}""",
    "pst-node pst-text pst-slpe": r"""
        \rnode{a}{From}\hspace{2cm}\circlenode{b}{to}\nccurve[angleA=40,angleB=120]{->}{a}{b}\ncput*{x}
        \pstextpath{\pscurve(1,0)(2,1)(4,0)}{Text along a curve}
        \pscircle[fillstyle=ccslope](6,0){.6}""",
    "tikz": r"""
        \tikz{\draw[thick,->](0,0) to[bend left] node[sloped,above]{label} (3,1);
        \shade[left color=red](4,0) rectangle (5,1);} after""",
}


@pytest.mark.parametrize("packages", DOCUMENTS)
def test_a_page_has_the_ink_that_dvips_gives_it(packages, tmp_path):
    for package in packages.split():
        texlive_file(f"{package}.sty")
    (tmp_path / "labelled.eps").write_text(LABELLED)
    preamble = (
        rf"\documentclass{{article}}\special{{papersize=8in,11in}}\usepackage{{{packages.replace(' ', ',')}}}"
    )
    dvi = typeset(tmp_path, rf"{preamble}\begin{{document}}{DOCUMENTS[packages]}\end{{document}}", "latex")
    ours, warnings = convert(dvi)
    assert warnings == []
    assert wrong_pixels(ours, by_dvips(dvi)) <= 20


def test_the_prologue_runs_in_another_interpreter():
    code = b"""TeXDict begin 0 0 moveto @beginspecial 10 @llx 30 @urx 400 @rwi @setspecial
        (left over) 1 0 dtransform pop = @endspecial count = Red currentcmykcolor 4 array astore =="""
    printed = ghostscript(b"\n".join([prologue(), color_names(), b"matrix setmatrix", code]))
    assert printed.splitlines() == [b"16.6667", b"0", b"[0.0 1.0 1.0 0.0]"]


@pytest.mark.parametrize("output", ["out.pdf", "out.ps"])
def test_standalone_gives_each_picture_a_sheet_of_its_own_size(tmp_path, output):
    texlive_file("standalone.cls")
    pictures = "".join(
        rf"\begin{{tikzpicture}}\fill[red] (0,0) rectangle ({size});"
        rf"\node at (.5,.5) {{x}};\end{{tikzpicture}}"
        for size in ("2,2", "5,4", "3,1")
    )
    source = rf"\documentclass[tikz,border=3pt]{{standalone}}\begin{{document}}{pictures}\end{{document}}"
    printed = Printed(tmp_path, typeset(tmp_path, source, "latex"), output)
    run("dvips", "-q", "doc.dvi", cwd=tmp_path)
    ours, theirs = printed.distilled() if output == "out.ps" else printed.path, distil(tmp_path / "doc.ps")
    assert printed.warnings == []
    assert [look_alike(ours, theirs, page) for page in (1, 2, 3)] == [True] * 3


@pytest.mark.parametrize("output", ["out.pdf", "out.ps"])
def test_previews_tight_page_holds_its_formula_whatever_the_default_paper(tmp_path, output):
    texlive_file("preview.sty")
    preamble = r"\documentclass{article}\usepackage[active,tightpage,textmath,dvips]{preview}"
    source = typeset(tmp_path, preamble + r"\begin{document}$x^2+y$\end{document}", "latex")
    printed = Printed(tmp_path, source, output, default_paper="a4")
    run("dvips", "-q", "doc.dvi", cwd=tmp_path)
    assert look_alike(
        printed.distilled() if output == "out.ps" else printed.path, distil(tmp_path / "doc.ps")
    )


def test_pstricks_under_xetex_draws_what_it_draws_under_dvips(tmp_path):
    texlive_file("pst-node.sty")
    source = r"""\documentclass{article}\usepackage{pstricks,pst-node}\special{papersize=8in,11in}
        \begin{document}\pagestyle{empty}\font\x=cmr10 \x\noindent\begin{pspicture}(12,9)
        \psframe[linecolor=red](12,9)\rput{30}(11,8){\rnode{a}{Turned}}\cnode*(2,2){.3}{b}
        \ncline{->}{a}{b}\naput{label}\rput(8,2){\psscalebox{2 3}{Big}}\end{pspicture}\end{document}"""
    ours = Printed(tmp_path, typeset(tmp_path, source, "xelatex -no-pdf"), "out.pdf", paper_size="8in,11in")
    run("dvips", "-q", typeset(tmp_path, source, "latex"), cwd=tmp_path)
    assert ours.warnings == [] and look_alike(ours.path, distil(tmp_path / "doc.ps"))


@pytest.mark.parametrize("output", ["out.pdf", "out.ps"])
def test_tabularht_draws_rules_from_its_own_eop(tmp_path, output):
    texlive_file("tabularht.sty")
    source = r"""\documentclass{article}\usepackage[dvips,vlines]{tabularht}\begin{document}
        \begin{tabularht}{spread=0pt}{|l|}a\\\interrowspace{10mm}b\\\end{tabularht}\end{document}"""
    printed = Printed(tmp_path, typeset(tmp_path, source, "latex"), output)
    run("dvips", "-q", "-t", "letter", "doc.dvi", cwd=tmp_path)
    assert look_alike(
        printed.distilled() if output == "out.ps" else printed.path, distil(tmp_path / "doc.ps")
    )
