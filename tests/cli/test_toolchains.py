"""The set-ups of docs/toolchains.md, run with the real programs."""

import os
import re
import sys
from pathlib import Path

import pytest
from PIL import Image

from tests.support.example_results import Run
from tests.support.systems import symlink
from tests.support.tools import ROOT, need, run

PAGE = (ROOT / "docs" / "toolchains.md").read_text(encoding="utf-8")
LATEXMKRC = dict(re.findall(r"^For (.*):\n\n```perl\n((?s:.*?))^```", PAGE, re.MULTILINE))
PROGRAMS = Path(os.environ.get("DVIPDF_TEST_INSTALL") or sys.prefix).absolute() / "bin"
ARTICLE = r"\documentclass{article}\begin{document}Hello\newpage World\end{document}"
A4, LETTER = (595, 842), (612, 792)


def shell(folder, command):
    variables = {**os.environ, "HOME": str(folder), "PATH": f"{PROGRAMS}{os.pathsep}{os.environ['PATH']}"}
    return run("bash", "-o", "pipefail", "-c", command, cwd=folder, env=variables, text=True, input="")


def documented(word):
    """The page's indented command that contains `word`."""
    return next(line.strip() for line in PAGE.splitlines() if line.startswith("    ") and word in line)


def check_article(folder, done, name="paper.pdf"):
    result = Run(folder, "")
    assert "dvipdf: " not in done.stdout + done.stderr
    assert "dvipdf " in result.info(name)
    assert result.text(name) == "Hello 1 World 2"
    assert result.size(name) in (A4, LETTER)


@pytest.mark.parametrize("engine", [name for name in LATEXMKRC if "PostScript" not in name])
def test_latexmk_makes_a_pdf_with_each_engine(tmp_path, engine):
    need("xelatex" if engine == "XeLaTeX" else "latex", "latexmk")
    need(*re.findall(r"\$latex = '(\w+)", LATEXMKRC[engine]))
    (tmp_path / "latexmkrc").write_text(LATEXMKRC[engine])
    fonts = r"\usepackage[OT1]{fontenc}\begin" if "Lua" in engine else r"\begin"
    (tmp_path / "paper.tex").write_text(ARTICLE.replace(r"\begin", fonts))
    check_article(tmp_path, shell(tmp_path, "latexmk paper"))


def test_latexmk_makes_postscript(tmp_path):
    need("latexmk", "latex")
    (tmp_path / "latexmkrc").write_text(LATEXMKRC["PostScript from LaTeX"])
    (tmp_path / "paper.tex").write_text(ARTICLE)
    shell(tmp_path, "latexmk paper")
    written = (tmp_path / "paper.ps").read_bytes()
    assert re.search(rb"%%Creator: .*dvipdf", written)
    assert written.count(b"\n%%Page: ") == 2


def test_xetex_pipes_its_pages_in(tmp_path):
    need("xelatex")
    (tmp_path / "paper.tex").write_text(ARTICLE)
    check_article(tmp_path, shell(tmp_path, documented("-output-driver")))


@pytest.mark.parametrize(
    "command",
    [
        "latexmk -outdir=out paper",
        documented("-output-driver").replace("xelatex", "xelatex -output-directory=out"),
    ],
)
def test_a_figure_is_found_when_the_output_has_its_own_folder(tmp_path, command):
    need("latexmk", "xelatex")
    (tmp_path / "out").mkdir()
    (tmp_path / "latexmkrc").write_text(LATEXMKRC["XeLaTeX"])
    Image.new("RGB", (17, 13), "red").save(tmp_path / "red.png")
    figure = r"\usepackage{graphicx}\begin{document}\includegraphics{red}"
    (tmp_path / "paper.tex").write_text(ARTICLE.replace(r"\begin{document}", figure))
    check_article(tmp_path, shell(tmp_path, command), "out/paper.pdf")
    assert re.search(
        r"image +17 +13", run("pdfimages", "-list", tmp_path / "out/paper.pdf", text=True).stdout
    )


def test_ptex2pdf_calls_a_link(tmp_path):
    need("ptex2pdf", "uplatex")
    (tmp_path / "dvipdf-links").mkdir()
    symlink(PROGRAMS / "dvipdf", tmp_path / "dvipdf-links" / "dvipdfmx")
    (tmp_path / "paper.tex").write_text(ARTICLE)
    check_article(tmp_path, shell(tmp_path, documented("ptex2pdf")))


def test_groff_pipes_its_pages_in(tmp_path):
    need("groff", "grodvi", "tex")
    (tmp_path / "paper.ms").write_text(".LP\nHello from groff\n")
    assert shell(tmp_path, documented("groff")).stderr == ""
    assert Run(tmp_path, "").text("paper.pdf") == "Hello from groff"
