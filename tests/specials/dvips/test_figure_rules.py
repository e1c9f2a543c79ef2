"""A figure lies where the driver that the document was compiled for puts it."""

import pytest
from PIL import Image

from dvipdf.job.convert import Converter
from dvipdf.job.settings import settings_from_options
from tests.support.figures import pdf_figure
from tests.support.pages import by_dvipdfmx, by_dvips, convert, wrong_pixels
from tests.support.special_pages import down, write_dvi
from tests.support.tools import run, typeset

# The red bar reaches out of the box, where dvips shows it and dvipdfmx does not.
MARKS = "0 0 1 setrgbcolor 2 2 86 56 rectstroke 10 10 20 30 rectfill 1 0 0 setrgbcolor 60 20 40 9 rectfill"
CORNERS = {"far.eps": (50, 50), "negative.eps": (-40, -25), "fine.eps": (20.6, 10.7), "origin.eps": (0, 0)}
OPTIONS = [
    *["", "width=2cm", "height=1cm", "width=1cm,height=2cm", "hiresbb", "bb=60 60 100 100,clip"],
    *["trim=5 6 7 8,clip", "trim=-5 -6 7 8", "viewport=15 6 70 40,clip,width=2cm"],
]
ROUTES = {
    "dvips": ("latex", "", "", by_dvips),
    "class option": ("latex", "dvipdfmx", "", by_dvipdfmx),
    "package option": ("latex", "", "dvipdfmx", by_dvipdfmx),
    "xetex": ("xelatex -no-pdf", "", "", by_dvipdfmx),
}


@pytest.fixture
def folder(tmp_path):
    for name, (x, y) in CORNERS.items():
        (tmp_path / name).write_text(
            f"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: {int(x)} {int(y)} {round(x + 90)} {round(y + 60)}\n"
            f"%%HiResBoundingBox: {x} {y} {x + 90} {y + 60}\n%%EndComments\n{x} {y} translate {MARKS}\n"
        )
    return tmp_path


def document(folder, route, figures, preamble=""):
    engine, of_class, of_package, _ = ROUTES[route]
    body = " ".join(rf"\includegraphics[{options}]{{{name}}}" for options, name in figures)
    return typeset(
        folder,
        rf"\documentclass[{of_class}]{{article}}\usepackage[{of_package}]{{graphicx}}{preamble}"
        rf"\voffset=-1.4in\begin{{document}}\raggedright {body}\end{{document}}",
        engine,
    )


def assert_as_peer(dvi, peer, **options):
    ours, warnings = convert(dvi, **options)
    assert (wrong_pixels(ours, peer(dvi)), warnings) == (0, [])


@pytest.mark.parametrize(
    ("route", "name"),
    [
        *[(route, "far.eps") for route in ROUTES],
        *[("dvips", "negative.eps"), ("package option", "negative.eps")],
        *[("class option", "fine.eps"), ("class option", "origin.eps")],
    ],
)
def test_the_options_of_graphicx(folder, route, name):
    assert_as_peer(document(folder, route, [(options, name) for options in OPTIONS]), ROUTES[route][3])


@pytest.mark.parametrize("route", ROUTES)
def test_turned_and_scaled_figures_in_both_formats(folder, route):
    figures = [("angle=30,trim=5 6 7 8,clip", "far.eps"), ("scale=.5,viewport=9 9 50 50", "negative.eps")]
    dvi = document(folder, route, figures)
    assert_as_peer(dvi, ROUTES[route][3])
    Converter(settings_from_options(format="ps")).convert(str(dvi), str(folder / "printed.ps"))
    run("ps2pdf", "-dAutoRotatePages=/None", "printed.ps", cwd=folder)
    assert wrong_pixels(folder / "printed.pdf", folder / "peer.pdf") == 0


@pytest.mark.parametrize("route", ["dvips", "class option"])
@pytest.mark.parametrize("options", ["trim=5 6 7 8,clip", "bb=0 0 200 120", "viewport=0 0 35 15,clip"])
def test_a_file_that_shows_only_a_part_of_a_figure(folder, route, options):
    assert_as_peer(document(folder, route, [(options, "far.eps")]), ROUTES[route][3])


def test_a_stray_special_for_dvipdfmx_does_not_move_the_figures_of_dvips(folder):
    figures = [("", "far.eps"), ("trim=5 6 7 8", "far.eps")]
    stray = r"\AtBeginDvi{\special{pdf:docinfo << /Title (T) >>}}"
    assert_as_peer(document(folder, "dvips", figures, stray), by_dvips)


def test_a_doubt_is_told_and_the_setting_settles_it(folder):
    dvi = document(folder, "package option", [("trim=5 6 7 8,clip", "far.eps")])
    ours, warnings = convert(dvi)
    assert wrong_pixels(ours, by_dvipdfmx(dvi)) == 0
    assert ["--figure-rules dvips" in warning for warning in warnings] == [True]
    assert_as_peer(dvi, by_dvips, figure_rules="dvips")
    assert_as_peer(dvi, by_dvipdfmx, figure_rules="dvipdfmx")


@pytest.mark.parametrize(
    "special",
    [
        "psfile=far.eps",
        "psfile=far.eps hsize=45",
        "psfile=drawn.1",
        "psfile=far.eps hscale=50 vscale=120 angle=20 hoffset=9 voffset=5",
        "psfile=negative.eps llx=10 lly=5 urx=70 ury=50 vsize=60 angle=-10 clip",
        "psfile=figure.pdf llx=10 lly=20 urx=60 ury=70",
        "psfile=gray.png llx=0 lly=0 urx=60 ury=20 rwi=900",
    ],
)
def test_each_keyword_means_what_it_does_to_dvipdfmx(folder, special):
    pdf_figure(folder, b"20 30 40 40 re f")
    (folder / "drawn.1").write_text(
        "%!PS\n%%BoundingBox: -31 -21 61 41\n%%Creator: MetaPost 2.02\n%%EndProlog\n%%Page: 1 1\n"
        "newpath -30 -20 moveto 60 10 lineto 20 40 lineto closepath fill showpage\n%%EOF\n"
    )
    Image.new("L", (30, 30)).save(folder / "gray.png")
    assert_as_peer(write_dvi(folder, [down(50), special]), by_dvipdfmx)


def test_the_box_of_a_pdf_figure_is_an_area_of_its_page(folder):
    pdf_figure(folder, b"0 0 50 50 re f")
    assert_as_peer(document(folder, "dvips", [("bb=0 0 60 150,width=3cm", "figure.pdf")]), by_dvipdfmx)
