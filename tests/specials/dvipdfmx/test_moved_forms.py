"""Forms that are recorded on a page that a package has moved. They must look as they do with pdfTeX."""

import pytest

from tests.support.pages import convert, wrong_pixels
from tests.support.special_pages import color_at, converted, right
from tests.support.tools import run, typeset


@pytest.mark.parametrize(
    "preamble", [r"\usepackage{pgfpages}\pgfpagesuselayout{2 on 1}[a4paper]", r"\hoffset=-1cm \voffset=-1cm"]
)
def test_shadings_and_fadings_of_pgf(tmp_path, preamble):
    source = (
        rf"\documentclass[a4paper]{{article}}\usepackage{{tikz}}\usetikzlibrary{{fadings}}{preamble}"
        r"\pagestyle{empty}\begin{document}"
        r"\tikz{\shade[top color=red, bottom color=blue] (0,0) rectangle (3,2);"
        r"\fill[path fading=east] (4,0) rectangle (6,2);"
        r"\scope[transparency group, opacity=.8]\fill (7,0) rectangle (9,2);\endscope}\end{document}"
    )
    ours, warnings = convert(typeset(tmp_path, source, "xelatex -no-pdf"))
    run("pdflatex", "-interaction=batchmode", "doc.tex", cwd=tmp_path)
    assert (wrong_pixels(ours, tmp_path / "doc.pdf"), warnings) == (0, [])


def test_code_in_a_form_inside_a_transformation_starts_from_the_forms_origin(tmp_path):
    form = ["pdf:bxobj @f width 20bp height 20bp", "pdf:code 1 0 0 rg 0 0 20 20 re f", "pdf:exobj"]
    pdf, _ = converted(tmp_path, ["pdf:btrans scale 2", right(50), *form, "pdf:etrans", "pdf:uxobj @f"])
    assert [color_at(pdf, x, 10) for x in (45, 60, 75)] == [(255, 255, 255), (255, 0, 0), (255, 255, 255)]
