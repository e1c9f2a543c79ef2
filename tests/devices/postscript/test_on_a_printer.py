"""What a printer does with PostScript output: when it changes paper, and what it cannot paint."""

import pypdfium2
import pytest
from pytest import approx

from tests.support.dvi import PT, dvi, put_rule, special
from tests.support.printing import GHOSTSCRIPT, Printed
from tests.support.tools import run, typeset

INK = put_rule(10 * PT, 40 * PT)
TALL, WIDE = (400.3, 600.3), (600.3, 400.3)
# Each stands in for a printer's setpagedevice, and prints a word for each request.
EXACT = "/setpagedevice {(request) = //setpagedevice} def"
ROUNDING = (
    "/setpagedevice {(request) = /PageSize get [exch {round} forall]"
    " << /PageSize 3 -1 roll >> //setpagedevice} def"
)
REFUSING = "/setpagedevice {(request) = stop} def"


def of_sizes(folder, sizes):
    pages = [special(f"papersize={width}bp,{height}bp") + INK for width, height in sizes]
    return Printed(folder, dvi(*pages), paper_rules="dvipdfmx")


@pytest.mark.parametrize("printer", [EXACT, ROUNDING, REFUSING])
def test_paper_is_asked_for_only_when_its_size_changes(tmp_path, printer):
    path = of_sizes(tmp_path, [TALL, TALL, TALL, WIDE, WIDE, TALL, TALL]).path
    said = run(*GHOSTSCRIPT, "-sDEVICE=nullpage", "-c", printer, "-f", path, "-c", "count =").stdout
    assert said.split() == [b"request"] * 3 + [b"0"]


def test_each_page_gets_its_paper_in_any_selection(tmp_path):
    printed = of_sizes(tmp_path, [TALL, TALL, WIDE, WIDE, (401, 601)])
    printed.path.write_bytes(run("psselect", "-q", "-p4,2,1,5,3", printed.path).stdout)
    sizes = [page.get_size() for page in pypdfium2.PdfDocument(printed.distilled())]
    assert sizes == [approx(size, abs=0.1) for size in (WIDE, TALL, TALL, (401, 601), WIDE)]


def losses(printed):
    return [word for word in ("opacity", "soft masks") if any(word in line for line in printed.warnings)]


@pytest.mark.parametrize(
    ("package", "drawing", "lost"),
    [
        ("tikz", r"\tikz\fill[opacity=.3](0,0)circle(1);", ["opacity"]),
        ("tikz", r"\tikz\draw[draw opacity=0](0,0)circle(1);", ["opacity"]),
        ("tikz", r"\tikz[blend mode=multiply]\fill(0,0)circle(1);", ["opacity"]),
        ("tikz", r"\usetikzlibrary{fadings}\tikz\fill[path fading=east](0,0)circle(1);", ["soft masks"]),
        ("tikz", r"\tikz\filldraw[opacity=1](0,0)circle(1) node{x};\tikz\shade(0,0)circle(1);", []),
        ("pstricks", r"\pscircle[fillstyle=solid,opacity=.5]{1}", ["opacity"]),
        ("pstricks", r"\pscircle[strokeopacity=.5]{1}", ["opacity"]),
        ("pstricks", r"\pscircle[fillstyle=solid,linewidth=.5pt]{1}", []),
    ],
)
def test_the_transparency_of_dvips_packages_gets_a_warning(tmp_path, package, drawing, lost):
    text = rf"\documentclass{{article}}\usepackage{{{package}}}\begin{{document}}x{drawing}\end{{document}}"
    assert losses(Printed(tmp_path, typeset(tmp_path, text, "latex"))) == lost


@pytest.mark.parametrize(
    ("code", "lost"),
    [
        (".5 .setfillconstantalpha", ["opacity"]),
        ("1.0 .setfillconstantalpha", []),
        ("[ /ca 0.4 /SetTransparency pdfmark", ["opacity"]),
        ("[ /BM /Multiply /SetTransparency pdfmark", ["opacity"]),
        ("[ /ca 1.0 /CA 1 /BM /Normal /SetTransparency pdfmark", []),
    ],
)
@pytest.mark.parametrize("in_figure", [False, True])
def test_transparency_in_specials_and_figures_gets_a_warning(tmp_path, code, lost, in_figure):
    (tmp_path / "figure.eps").write_text(f"%!\n%%BoundingBox: 0 0 9 9\n{code}\n")
    text = "psfile=figure.eps" if in_figure else f"ps:{code}"
    assert losses(Printed(tmp_path, dvi(special(text) + INK))) == lost


def test_specials_that_differ_only_in_their_numbers_are_each_searched(tmp_path):
    page = b"".join(special(f"ps:{alpha} .setfillconstantalpha") for alpha in ("1.0", "0.5", "1.00"))
    assert losses(Printed(tmp_path, dvi(page + INK))) == ["opacity"]


@pytest.mark.parametrize(("alpha", "lost"), [(0.5, ["opacity"]), (1, [])])
def test_our_own_eps_file_keeps_its_warning_as_a_figure(tmp_path, alpha, lost):
    Printed(tmp_path, dvi(special(f"pdf:bxgstate <</ca {alpha}>>") + INK), "figure.eps")
    assert losses(Printed(tmp_path, dvi(special("psfile=figure.eps")))) == lost
