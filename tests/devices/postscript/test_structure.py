"""PostScript output follows the Document Structuring Conventions, and page managers can use it."""

import os
import re
import sys
import tracemalloc

import pikepdf
import pypdfium2
import pytest
from pytest import approx

from dvipdf import convert
from tests.support.commands import dvipdf
from tests.support.dvi import PT, Converted, dvi, put_rule, save, special
from tests.support.printing import (
    Printed,
    distil,
    ink_box,
    page_labels,
    pdf_picture,
    raster,
    stray_pixels,
)
from tests.support.systems import skip_on_windows
from tests.support.tools import need, run, typeset

INK = put_rule(10 * PT, 40 * PT)
MM = 72 / 25.4
WHOLE_DOCUMENT = (
    "%!PS-Adobe-3.0\n%%Pages: 1\n%%EndComments\n%%EndProlog\n%%Page: 99 1\n"
    "0 0 30 30 rectfill showpage\n%%Trailer\n%%EOF\n"
)
THREE_PAGES = r"""\nopagenumbers\special{color push rgb 1 0 0}Alpha\special{psfile=figure.ps}\vfill\eject
{\bf Bravo}\special{psfile=figure.ps}\vfill\eject \special{color pop}{\it Charlie}\bye"""


@pytest.mark.parametrize(
    "figure", [WHOLE_DOCUMENT, "%%EndDocument\n" + WHOLE_DOCUMENT, "%!\n%%BeginDocument: x\n"]
)
def test_psselect_takes_pages_out_with_their_fonts_and_colours(tmp_path, figure):
    (tmp_path / "figure.ps").write_text(figure)
    printed = Printed(tmp_path, typeset(tmp_path, THREE_PAGES))
    run("psselect", "-p3,2", printed.path, tmp_path / "chosen.ps")
    chosen = distil(tmp_path / "chosen.ps")
    assert run("pdftotext", chosen, "-").stdout.split() == [b"Charlie", b"Bravo"]
    assert pdf_picture(chosen, 1).tobytes() == pdf_picture(printed.distilled(), 1).tobytes()
    assert (255, 0, 0) in dict(map(reversed, pdf_picture(chosen, 1).getcolors(1 << 16)))


def test_psnup_sets_the_pages_as_it_sets_those_of_dvips(tmp_path):
    (tmp_path / "figure.ps").write_text(WHOLE_DOCUMENT)
    Printed(tmp_path, typeset(tmp_path, THREE_PAGES), "ours.ps")
    run("dvips", "-q", "-t", "letter", "doc.dvi", "-o", "theirs.ps", cwd=tmp_path)
    for name in ("ours", "theirs"):
        run("psnup", "-pletter", "-2", f"{name}.ps", f"{name}-2.ps", cwd=tmp_path)
    ours, theirs = distil(tmp_path / "ours-2.ps"), distil(tmp_path / "theirs-2.ps")
    assert len(pypdfium2.PdfDocument(ours)) == 2
    assert stray_pixels(pdf_picture(ours), pdf_picture(theirs)) == 0


def test_latexmk_runs_it_as_dvipdf_and_in_the_place_of_dvips(tmp_path):
    need("latex", "ps2pdf")
    (tmp_path / "doc.tex").write_text(r"\documentclass{article}\begin{document}Hello\end{document}")
    environment = {**os.environ, "PATH": os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]}
    run("latexmk", "-norc", "-pdfdvi", "doc.tex", cwd=tmp_path, env=environment)
    with pikepdf.open(tmp_path / "doc.pdf") as pdf:
        assert str(pdf.docinfo.Producer).startswith("dvipdf")
    run(
        "latexmk",
        "-norc",
        "-pdfps",
        "-e",
        "$dvips =~ s/dvips/dvipdf/",
        "doc.tex",
        cwd=tmp_path,
        env=environment,
    )
    assert b"%%Creator: dvipdf" in (tmp_path / "doc.ps").read_bytes()
    assert run("pdftotext", "doc.pdf", "-", cwd=tmp_path).stdout.split() == [b"Hello", b"1"]


def test_the_comments_come_in_the_order_of_the_conventions(tmp_path):
    printed = Printed(tmp_path, dvi(INK, INK, numbers=[-4, 7]), paper="a5")
    order = rb"(?m)^%%(EndComments|BeginProlog|EndProlog|BeginSetup|EndSetup|Page:|Trailer|EOF)"
    assert b" ".join(re.findall(order, printed.data)) == (
        b"EndComments BeginProlog EndProlog BeginSetup EndSetup Page: Page: Trailer EOF"
    )
    assert printed.data.startswith(b"%!PS-Adobe-3.0\n") and printed.data.isascii()
    assert (printed.comment("Pages"), page_labels(printed.data)) == (["2"], [-4, 7])
    assert printed.picture().size == approx((148 * MM, 210 * MM), abs=1)


def test_each_page_asks_for_its_own_size_where_they_differ(tmp_path):
    sizes = [special(f"pdf:pagesize width {side}bp height 200bp") + INK for side in (300, 150)]
    printed = Printed(tmp_path, dvi(*sizes))
    run("psselect", "-r", printed.path, tmp_path / "reversed.ps")
    assert [page.get_size() for page in pypdfium2.PdfDocument(distil(tmp_path / "reversed.ps"))] == [
        (150, 200),
        (300, 200),
    ]


def test_names_and_titles_stay_text(tmp_path):
    skip_on_windows("allows no line end or colon in a file's name")
    title = "a) (hacked) = \\\n%%EOF\n" + "é" * 300
    folder = tmp_path / "in"
    folder.mkdir()
    source = folder / "x) (hacked) = (\n%%Page: 5 5\n.dvi"
    hook = special("! userdict /start-hook { dup length = } put")
    source.write_bytes(dvi(hook + INK))
    printed = Printed(tmp_path, source, title=title)
    assert printed.output() == [str(len(source.name))]
    assert printed.data.count(b"\n%%EOF") == 1 and page_labels(printed.data) == [1]
    assert max(map(len, printed.data.split(b"\n"))) < 256
    with pikepdf.open(printed.distilled()) as pdf:
        assert str(pdf.docinfo.Title) == title


def test_the_same_input_gives_the_same_bytes(tmp_path):
    (tmp_path / "figure.ps").write_text(WHOLE_DOCUMENT)
    source = typeset(tmp_path, THREE_PAGES)
    outputs = [
        dvipdf("-f", source, env={**os.environ, "SOURCE_DATE_EPOCH": "86400", "PYTHONHASHSEED": seed}).stdout
        for seed in "12"
    ]
    assert outputs[0] == outputs[1] and b"%%CreationDate: 1970-01-02T00:00:00Z" in outputs[0]


def test_copies_and_manual_feed_are_asked_of_the_printer(tmp_path):
    printed = Printed(tmp_path, dvi(special("ps: #copies =") + INK), copies=3, manual_feed=True)
    assert printed.output() == ["3"] and printed.result.pages == 1
    assert b"%%BeginFeature: *ManualFeed True\n<< /ManualFeed true >> setpagedevice\n" in printed.data


def test_an_eps_file_asks_nothing_of_the_device_and_can_be_placed_in_a_document(tmp_path):
    printed = Printed(tmp_path, dvi(INK), "rule.eps", copies=2, manual_feed=True)
    assert printed.data.startswith(b"%!PS-Adobe-3.0 EPSF-3.0\n")
    assert printed.comment("BoundingBox") == ["72 720 112 730"]
    assert b"BeginFeature" not in printed.data
    placed = special("psfile=rule.eps llx=72 lly=720 urx=112 ury=730 rwi=800")
    save(tmp_path, dvi(placed + placed))
    run("dvips", "-q", "-t", "letter", "doc.dvi", cwd=tmp_path)
    assert ink_box(raster(tmp_path / "doc.ps")) == approx((72, 52, 152, 72), abs=1)
    assert ink_box(Printed(tmp_path, tmp_path / "doc.dvi").picture()) == approx((72, 52, 152, 72), abs=1)


def test_eps_of_several_pages_warns_and_gives_tight_pages_unless_they_are_split(tmp_path):
    data = dvi(INK, put_rule(20 * PT, 20 * PT))
    printed = Printed(tmp_path, data, "out.eps")
    assert "-i" in printed.warnings[0] and b"EPSF" not in printed.header()
    assert ink_box(printed.picture(2)) == approx((0, 0, 20, 20), abs=1)
    done = dvipdf("-E", "-i", printed.source, "-o", tmp_path / "part.ps")
    assert b"warning" not in done.stderr
    assert b"EPSF-3.0" in (tmp_path / "part.002").read_bytes()[:30]


def test_camera_copy_is_the_same_as_in_pdf_whatever_the_specials_leave(tmp_path):
    data = dvi(
        special("color cmyk 1 0 0 0") + INK + special("ps: 30 rotate 0 0 9 9 rectclip 5 dict begin (x)")
    )
    printed = Printed(tmp_path, data, profile="camera")
    distilled = printed.distilled()
    assert (
        stray_pixels(pdf_picture(distilled), Converted(tmp_path, data, profile="camera").picture(scale=2))
        == 0
    )
    with pikepdf.open(distilled) as pdf:
        trim = [float(side) for side in pdf.pages[0].TrimBox]
    assert trim == approx([15 * MM, 15 * MM, 612 + 15 * MM, 792 + 15 * MM], abs=0.01)
    assert printed.comment("DocumentNeededResources") is None and b"/Separation /All" in printed.data


def test_mirrored_and_negative_pages(tmp_path):
    assert ink_box(Printed(tmp_path, dvi(INK), mirror=True).picture()) == approx((500, 62, 540, 72), abs=1)
    negative = Printed(tmp_path, dvi(INK, INK), negative=True).picture(2)
    assert (negative.getpixel((80, 66)), negative.getpixel((300, 300))) == ((255, 255, 255), (0, 0, 0))


def test_memory_stays_flat_as_pages_are_added(tmp_path):
    (tmp_path / "big.eps").write_bytes(b"%!\n" + b"0 0 moveto 1 1 lineto stroke\n" * 10_000)

    def peak(pages):
        source = save(tmp_path, dvi(*[special("psfile=big.eps")] * pages))
        tracemalloc.start()
        try:
            convert(source, tmp_path / "out.ps")
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(160) < peak(40) + (1 << 20)  # both are past what the spool keeps in memory


def test_a_series_of_specials_is_copied_whole_and_in_order(tmp_path):
    odd = {
        20: "ps:: % a comment ",
        30: r"ps:: (\\) pop",
        40: "ps::[begin]",
        41: "ps::[end]",
        50: "ps::" + " 0 pop" * 41,
    }
    # Each step depends on all before it, and the last draws a bar of the length that results.
    steps = [odd.get(at, f"ps:: 3 mul {at} add 97 mod ") for at in range(100)]
    length = 1
    for at in range(100):
        length = length if at in odd else (3 * length + at) % 97
    bar = "ps:: gsave initmatrix 100 100 3 -1 roll 10 add 5 rectfill grestore"
    printed = Printed(tmp_path, dvi(b"".join(map(special, ["ps:: 1", *steps, bar]))))
    left, _, right, _ = ink_box(printed.picture())
    assert (left, right) == approx((100, 110 + length), abs=1)
    assert max(map(len, printed.data.splitlines())) <= 255 and printed.warnings == []
