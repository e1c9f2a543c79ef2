"""A document that tags itself has the spaces of its source, as Poppler reads its structure."""

import re

import pytest

from tests.support.pages import convert
from tests.support.tools import run, typeset

PREAMBLE = r"\DocumentMetadata{%s testphase=phase-II,lang=en}\documentclass{article}\usepackage{graphicx}"
BODY = r"""\pagestyle{empty}\begin{document}\hsize=6cm \hyphenpenalty=10000
The \textbf{bold} moon and the \emph{slanted} sun, \scalebox{1.5}{large} or not,
pull at $x_i^2$ on\break sa\d{m}s\=ara and \'Eric, AVOID a well-\break known tide.\end{document}"""


def tagged_text(pdf):
    listing = run("pdfinfo", "-struct-text", pdf, text=True).stdout
    return "".join(re.findall(r'^ *"(.*)"$', listing, re.MULTILINE))


@pytest.mark.parametrize(
    ("backend", "engine"),
    [("backend=dvips,", "latex"), ("backend=dvipdfmx,", "latex"), ("", "xelatex -no-pdf")],
)
def test_words_and_lines_end_in_spaces_and_the_page_stays(tmp_path, backend, engine):
    dvi = typeset(tmp_path, PREAMBLE % backend + BODY, engine, passes=2)
    pdf, _ = convert(dvi)
    assert tagged_text(pdf) == (
        "The bold moon and the slanted sun, large or not, pull at x2i on saṃsāra and Éric, AVOID a "
        "well-known tide. "
    )
    spaced = run("pdftoppm", "-r", "200", "-gray", pdf).stdout
    dvi.write_bytes(dvi.read_bytes().replace(b"StructTreeRoot", b"StructTreeTrap"))
    pdf, _ = convert(dvi)
    assert b"WordSpace" not in run("pdffonts", pdf).stdout
    assert run("pdftoppm", "-r", "200", "-gray", pdf).stdout == spaced


def test_japanese_gets_no_spaces_between_its_characters_or_at_its_lines_ends(tmp_path):
    words = "吾輩は猫である。名前は「まだ」無い、どこで生れたかとんと見当がつかぬ。"
    source = (
        r"\special{ps:[/Subtype/P/StPNE pdfmark}\font\j=upjisr-h \j\hsize=93pt \nopagenumbers"
        r"\kanjiskip=0pt plus 3pt \noindent\special{ps:[/StBMC pdfmark}%s two words"
        r"\special{ps:[/EMC pdfmark}\bye"
    )
    pdf, _ = convert(typeset(tmp_path, source % words, "uptex"))
    assert tagged_text(pdf).replace("。 two", "。two") == words + "two words "
