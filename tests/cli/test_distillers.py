"""PostScript as the command's input, and the command lines of ps2pdf and epstopdf."""

import json

import pytest

from dvipdf.cli.drivers import parse_command
from dvipdf.cli.main import main
from dvipdf.errors import UsageError
from tests.support.commands import dvipdf, page_count, rules_dvi
from tests.support.distilling import SQUARE, assert_same_pages, numbered, sizes
from tests.support.systems import symlink
from tests.support.tools import run

FIGURE = (
    "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 10 15 110 65\n%%HiResBoundingBox: 10 15 90.2 65\n"
    f"%%EndComments\n{SQUARE}\n"
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "work" / "in").mkdir(parents=True)
    (tmp_path / "work" / "in" / "fig.eps").write_text(FIGURE)
    (tmp_path / "work" / "in" / "doc.ps").write_text(numbered(3))
    monkeypatch.chdir(tmp_path / "work")
    return tmp_path / "work"


@pytest.mark.parametrize(
    ("line", "output"),
    [
        ("ps2pdf in/doc.ps", "doc.pdf"),
        ("ps2pdf -sPAPERSIZE=a5 in/fig.eps", "fig.pdf"),
        ("ps2pdf14 -dEPSCrop in/fig.eps named.pdf", "named.pdf"),
        ("ps2pdf13 -dFirstPage=2 -dLastPage=2 in/doc.ps", "doc.pdf"),
        ("ps2pdfwr -dFIXEDMEDIA -sPAPERSIZE=letter in/doc.ps", "doc.pdf"),
        ("epstopdf in/fig.eps", "in/fig.pdf"),
        ("epstopdf -hi in/fig.eps named.pdf", "named.pdf"),
        ("epstopdf --nocompress --gsopt=-dCompatibilityLevel=1.4 -o=named in/fig.eps", "named"),
        ("repstopdf --outfile in/named.pdf in/fig.eps", "in/named.pdf"),
    ],
)
def test_a_command_line_gives_the_real_program_s_file_and_pages(folder, line, output, capsys):
    run(*line.split())
    theirs = (folder / output).rename(folder / "peer.pdf")
    assert (main(["--as", *line.split()]), capsys.readouterr().err) == (0, "")
    assert_same_pages(folder / output, theirs)
    if "wr " not in line:
        assert (folder / output).read_bytes()[:8] == theirs.read_bytes()[:8]


@pytest.mark.parametrize(("words", "program"), [("ps2pdf - -", SQUARE + "showpage"), ("epstopdf -f", FIGURE)])
def test_both_work_in_a_pipe(words, program):
    assert page_count(dvipdf("--as", *words.split(), input=program.encode()).stdout) == 1


@pytest.mark.parametrize(
    "words",
    [
        "--outfile=../above.pdf",
        "--outfile=in/../../above.pdf",
        "--outfile=.hidden.pdf",
        "--outfile=.git/config",
        "--gsopt=-sOutputFile=../above.pdf",
        "--gsopt=-dOutputFile=../above.pdf",
        "--as=epstopdf --outfile=../above.pdf",
        "--set=read_outside_folders=true",
    ],
)
def test_repstopdf_writes_only_below_the_current_folder(words):
    with pytest.raises(UsageError, match=r"restricted mode|no option of epstopdf"):
        parse_command("/bin/repstopdf", [*words.split(), "in/fig.eps"])


def test_repstopdf_follows_no_link_out_of_the_folder(folder):
    symlink(folder.parent / "above.pdf", folder / "in" / "fig.pdf")
    assert main(["--as", "repstopdf", "in/fig.eps"]) == 2
    assert not (folder.parent / "above.pdf").exists()


def test_the_output_is_named_after_the_input_and_replaces_no_other_figure(folder, capsys):
    assert main(["in/fig.eps"]) == 0 and sizes(folder / "fig.pdf") == [(80, 50)]
    assert main(["in/doc.ps", "in/fig.eps"]) == 2 and "--batch" in capsys.readouterr().err
    assert (folder / "in" / "fig.eps").read_text() == FIGURE


@pytest.mark.parametrize(
    ("words", "made"),
    [("in", "rules"), ("in/doc.ps in/fig.eps", "doc fig"), ("--with-postscript in", "doc fig rules")],
)
def test_a_batch_takes_postscript_by_name_or_by_its_flag(folder, words, made):
    (folder / "in" / "rules.dvi").write_bytes(rules_dvi())
    assert dvipdf("--batch", "--jobs=1", *words.split()).returncode == 0
    assert sorted(file.stem for file in folder.glob("in/*.pdf")) == made.split()


def test_inspection_finds_pages_paper_links_and_fonts(folder, capsys):
    page = "/Helvetica 12 selectfont 9 9 moveto (a) show [/Rect [0 0 9 9] /Dest /end /LNK pdfmark"
    (folder / "doc.ps").write_text(numbered(2, page))
    assert main(["--inspect", "--json", "doc.ps"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["pages"], found["dialect"], found["paper"]["width"]) == (2, "postscript", 101)
    assert found["links"] == [{"page": 1, "target": "#end"}, {"page": 2, "target": "#end"}]
    assert [font["sizes"] for font in found["fonts"]] == [[12]]
