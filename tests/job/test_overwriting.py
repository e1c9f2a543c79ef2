"""A job never writes over a file that it uses, nor under the name of a format that it does not write."""

import os
import shutil

import pytest

import dvipdf
from dvipdf.cli.main import main
from tests.support.commands import rules_dvi
from tests.support.machine import bare_machine, put
from tests.support.systems import symlink
from tests.support.tools import ROOT

FIGURE = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n0 0 9 9 rectfill\n"


@pytest.fixture
def work(tmp_path, monkeypatch):
    return bare_machine(tmp_path, monkeypatch)


@pytest.mark.parametrize(
    ("special", "victim", "line"),
    [
        ("psfile=f.eps", "f.eps", "-E -o f.eps"),
        ("psfile=f.eps", "f.eps", "-o f.eps -P proof"),
        ("psfile=f.eps", "f.eps", "-o soft.pdf"),
        ("psfile=f.eps", "f.eps", "-o hard.pdf"),
        ("psfile=soft.pdf", "f.eps", "-o f.eps"),
        ("psfile=doc.001", "doc.001", "-i -o doc.ps"),
        ("pdf:image (doc.pdf)", "doc.pdf", ""),
        ("header=doc.ps", "doc.ps", "--to ps"),
        ("ps: (data.ps) run", "data.ps", "--to pdf -o data.ps"),
        ("", "h.ps", "-h h.ps -o h.ps"),
        ("", "own.yaml", "--config own.yaml -o own.yaml"),
        ("", "dvipdf.yml", "-o dvipdf.yml"),
    ],
)
def test_a_file_that_the_job_uses_is_spared(work, capsys, special, victim, line):
    content = "title: mine\n" if ".y" in victim else FIGURE
    put(work / "doc.dvi", rules_dvi(1, [special.encode()]))
    put(work / victim, content)
    if "soft.pdf" in special + line:
        symlink(work / victim, work / "soft.pdf")
    os.link(work / victim, work / "hard.pdf")
    before = sorted(os.listdir(work))
    assert main(["doc", *line.split()]) == 2
    assert "so it is not overwritten" in capsys.readouterr().err
    assert ((work / victim).read_text(), sorted(os.listdir(work))) == (content, before)


@pytest.mark.parametrize(
    "special", [b'PSfile="doc.pdf" llx=0', b"pdf:image @a width 3cm (doc.pdf)", b"pdf:epdf (doc.pdf)"]
)
def test_a_figure_on_a_page_that_is_left_out_is_spared(work, special):
    filler = b"src:".ljust(len(special))
    put(work / "doc.dvi", rules_dvi(2, [special]).replace(special, filler, 1))
    put(work / "doc.pdf", "mine")
    with pytest.raises(dvipdf.UsageError, match="not overwritten"):
        dvipdf.convert("doc.dvi", "doc.pdf", page_ranges="1")
    assert (work / "doc.pdf").read_text() == "mine"


def test_a_link_to_the_output_does_not_make_it_an_input(work):
    put(work / "doc.dvi", rules_dvi(2, [b'html:<a href="doc.pdf">', b"html:</a>"]))
    assert [main(["doc", "-pp", "1"]) for _ in range(2)] == [0, 0]


@pytest.mark.parametrize("victim", ["cmr10.tfm", "psfonts.map"])
def test_fonts_and_maps_are_spared(work, victim):
    shutil.copy(ROOT / "samples/demo.dvi", work)
    symlink(put(work / victim, "% mine\n"), work / "demo.pdf")
    with pytest.raises(dvipdf.UsageError, match=victim):
        dvipdf.convert("demo.dvi", "demo.pdf")
    assert (work / victim).read_text() == "% mine\n"


@pytest.mark.parametrize(
    ("name", "advice"), [("o.PNG", "pdftoppm"), ("o.svg", "pdftocairo"), ("o.ps.gz", "pack")]
)
def test_another_formats_suffix_is_refused_with_the_way_to_get_it(work, name, advice):
    with pytest.raises(dvipdf.UsageError, match=advice):
        dvipdf.convert(rules_dvi(), name)
    assert os.listdir(work) == []


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("--to pdf -o o.ps", "o.ps will hold PDF"),
        ("--to ps -o o.pdf", "o.pdf will hold PostScript"),
        ("-S 2", "-S 2 has no effect without -i"),
        ("--tight-margin 1pt", "no effect without -E"),
        ("--inspect -o o.pdf", "other names are ignored"),
        ("-i", "doc.002.pdf and any sections after it are left"),
    ],
)
def test_what_would_mislead_is_warned_of(work, capsys, line, warning):
    put(work / "doc.dvi", rules_dvi())
    put(work / "doc.002.pdf")
    assert main(["doc", *line.split()]) == 0
    assert warning in capsys.readouterr().err
