"""The same rules on what plain TeX, groff, XeTeX, LuaTeX and pTeX write, and on files with no boxes."""

import pytest

from tests.support.dvi import POP, PT, PUSH, block_font, down, dvi, right, save, use
from tests.support.layout import SENTENCE, Inferred, latex
from tests.support.tools import run, texlive_file, typeset

TEXT = (SENTENCE * 4).strip()
LONG = (SENTENCE * 80).strip()


def test_plain_tex(tmp_path):
    source = rf"""\headline={{\sl Tides\hfil}}\beginsection 1. Water\par
{TEXT}\footnote*{{A note.}}\par\item{{a)}} first\item{{b)}} second\par {LONG}$$a=b\eqno(1)$$\bye"""
    found = Inferred(typeset(tmp_path, source))
    assert found.roles() == ["H", "P", "L", "P", "Note"]
    assert found.texts("Lbl") == ["a)", "b)", "*"]
    assert found.furniture == ["Tides", "1", "Tides", "2"]
    assert [formula.text for formula in found.all("Formula")] == ["a = b (1)"]


@pytest.mark.parametrize("columns", ["", ".2C"])
def test_groff(tmp_path, columns):
    items = ".IP \\(bu\nfirst\n.IP 2.\nsecond"
    source = f"{columns}\n.NH\nWater\n.PP\n{TEXT}\n{items}\n.PP\n{LONG} {LONG}\n.PP\n{TEXT}\n".lstrip()
    found = Inferred(save(tmp_path, run("groff", "-ms", "-Tdvi", input=source.encode()).stdout))
    assert found.outline() == [(1, "1. Water")]
    assert found.prose() == [TEXT, "first", "second", f"{LONG} {LONG}", TEXT]
    assert found.texts("Lbl") == ["•", "2."]
    assert "".join(found.furniture).startswith("-2-")


@pytest.mark.parametrize("engine", ["xelatex -no-pdf", "dvilualatex"])
def test_engines_with_opentype_fonts(tmp_path, engine):
    found = latex(tmp_path, rf"\section{{Water}}{LONG}\footnote{{A note.}}\par {TEXT}", engine=engine)
    assert found.outline() == [(1, "1 Water")]
    assert found.prose() == [LONG + "1", TEXT, "A note."]
    assert found.furniture == ["1", "2", "3"]


@pytest.mark.parametrize("kind", ["{ujarticle}", "{utarticle}"])
def test_japanese_has_no_spaces_across_or_down(tmp_path, kind):
    (tmp_path / "kanjix.map").write_bytes(texlive_file("uptex-haranoaji.map").read_bytes())
    paragraphs = ["潮は満ちて、また引いていく。海はseaと言う。" * count for count in (9, 120, 5)]
    body = r"\section*{潮の話}" + "\n\n".join(paragraphs)
    found = latex(tmp_path, body, kind=kind, engine="uplatex")
    assert found.outline() == [(1, "潮の話")]
    assert found.prose() == paragraphs
    assert found.furniture[:2] == ["1", "2"]


def test_a_page_with_no_boxes_is_cut_into_lines_by_position(tmp_path):
    block_font(tmp_path, "cmr10")
    line = b"high" + right(3 * PT) + b"water" + right(-48 * PT) + down(12 * PT)
    found = Inferred(save(tmp_path, dvi(use("cmr10") + line * 3)))
    assert found.prose() == ["high water high water high water"]


def test_blank_pages_and_boxes_nested_beyond_reason_do_no_harm(tmp_path):
    block_font(tmp_path, "cmr10")
    deep = use("cmr10") + (down(1) + PUSH) * 5000 + b"deep" + POP * 4000
    assert Inferred(save(tmp_path, dvi(b"", deep, b""))).prose() == ["deep"]
