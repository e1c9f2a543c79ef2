"""What other programs write, and our own PostScript output, converted as Ghostscript converts them."""

import re

import pikepdf
import pytest

import dvipdf
from tests.support.distilling import assert_same_pages, by_ghostscript, distilled, text_of
from tests.support.tools import ROOT, run, texlive_file, typeset

LETTER = r"""\special{papersize=3in,2in}\hoffset-.8in \voffset-.8in \hsize2.6in \vsize1.4in
The first office, $\alpha+x^2$.\hrule\vfill\eject \font\big=cmr10 scaled 1200 \big Second page\bye"""
PLOT = """
import matplotlib.figure
matplotlib.rcParams["text.usetex"] = True
figure = matplotlib.figure.Figure(figsize=(3, 2))
axes = figure.add_subplot(xticks=[], yticks=[], title="Growth of $x^2$")
axes.plot([1, 4, 9], "o-")
figure.savefig("made.eps")
"""


def font_types(pdf):
    with pikepdf.open(pdf) as found:
        return {str(font.Subtype) for page in found.pages for font in page.Resources.Font.values()}


def assert_as_by_ghostscript(folder, program, *flags):
    ours, warnings = distilled(folder, program)
    assert not warnings
    assert_same_pages(ours, by_ghostscript(folder / "doc.ps", *flags))
    return ours


@pytest.fixture(scope="module")
def letter(tmp_path_factory):
    return typeset(tmp_path_factory.mktemp("letter"), LETTER)


def by_dvips(dvi, *flags):
    return run("dvips", "-q", *flags, "-f", dvi.name, cwd=dvi.parent).stdout


@pytest.mark.parametrize("command", ["groff -Tps -ms", "a2ps -q -o -", "enscript -q -2r -G -p -"])
def test_formatters_of_text(tmp_path, command):
    (tmp_path / "notes.txt").write_text(".LP\nSome plain words\n.bp\nand more of them\n")
    program = run(*command.split(), "notes.txt", cwd=tmp_path).stdout
    assert "Some plain words" in text_of(assert_as_by_ghostscript(tmp_path, program))


@pytest.mark.parametrize("command", ["pdftops", "pdftops -level3", "pdftocairo -ps", "pdftocairo -eps"])
def test_poppler_and_cairo(tmp_path, command):
    dvipdf.convert(ROOT / "samples" / "demo.dvi", tmp_path / "demo.pdf")
    program = run(*command.split(), "demo.pdf", "-", cwd=tmp_path).stdout
    assert_as_by_ghostscript(tmp_path, program, "-dEPSCrop")


def test_matplotlib_with_tex(tmp_path):
    run("/usr/bin/python3", "-I", "-c", PLOT, cwd=tmp_path)
    assert_as_by_ghostscript(tmp_path, (tmp_path / "made.eps").read_bytes(), "-dEPSCrop")


def test_dvips(tmp_path, letter):
    assert "first office" in text_of(assert_as_by_ghostscript(tmp_path, by_dvips(letter)))


@pytest.mark.parametrize("options", [{}, {"nup": "2x1"}, {"crop_marks": True}])
def test_our_own_postscript_comes_back_as_the_same_pages(tmp_path, options):
    texlive_file("cmr10.pfb")
    for name in ("direct.pdf", "ours.ps"):
        dvipdf.convert(ROOT / "samples" / "demo.dvi", tmp_path / name, **options)
    assert_same_pages(distilled(tmp_path, (tmp_path / "ours.ps").read_bytes())[0], tmp_path / "direct.pdf")


def test_a_postscript_file_can_be_written_as_postscript_again(tmp_path, letter):
    ours, _ = distilled(tmp_path, by_dvips(letter), reverse=True)
    dvipdf.convert(tmp_path / "doc.ps", tmp_path / "again.ps", reverse=True)
    assert_same_pages(by_ghostscript(tmp_path / "again.ps"), ours)


@pytest.fixture(scope="module", params=["-Z0 -bitmapfontenc on", "-Z -bitmapfontenc off"])
def with_bitmaps(request, letter):
    (letter.parent / "none.map").write_text("")
    program = by_dvips(letter, "-u", "./none.map", *request.param.split())
    assert b"%DVIPSBitmapFont" in program
    return program


def test_old_dvips_output_gets_its_outlines_back(tmp_path, with_bitmaps):
    ours = assert_as_by_ghostscript(tmp_path, with_bitmaps)
    assert font_types(ours) == {"/Type1"}
    assert "The first office, \u03b1" in text_of(ours)


def test_the_bitmaps_can_be_kept_and_their_text_copies(tmp_path, with_bitmaps):
    ours, _ = distilled(tmp_path, with_bitmaps, replace_bitmap_fonts=False)
    assert font_types(ours) == {"/Type3"}
    assert "The first office, \u03b1" in run("pdftotext", ours, "-").stdout.decode()


def test_a_font_that_no_comment_names_keeps_its_bitmaps_and_copies(tmp_path, with_bitmaps):
    ours = assert_as_by_ghostscript(tmp_path, re.sub(rb"%DVIPSBitmapFont.*", b"", with_bitmaps))
    text = run("pdftotext", ours, "-").stdout.decode()
    assert font_types(ours) == {"/Type3"} and "The first office," in text
    assert text.count("ff") == 1  # alpha has the code that a text font has for ff


def test_a_name_whose_widths_do_not_fit_changes_no_glyph(tmp_path, with_bitmaps):
    assert_as_by_ghostscript(tmp_path, with_bitmaps.replace(b" cmr10 10 ", b" cmr10 20 "))


def test_unnamed_bitmaps_can_be_traced(tmp_path, with_bitmaps):
    ours, _ = distilled(tmp_path, re.sub(rb"%DVIPSBitmapFont.*", b"", with_bitmaps), outline_fonts=True)
    assert "/Type3" not in font_types(ours)
    assert_same_pages(ours, by_ghostscript(tmp_path / "doc.ps"), dpi=600)
