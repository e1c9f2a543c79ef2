"""Each expected heading and running head is the one that the TeX source asks for."""

import pytest

from tests.support.layout import SENTENCE, latex

TEXT = SENTENCE * 4
SECTIONS = rf"\section{{Tides}}{TEXT}\subsection{{Neap}}{TEXT}\section*{{Thanks}}{TEXT}"


@pytest.mark.parametrize("kind", ["article", "artikel1"])
def test_headings_have_the_levels_of_their_commands(tmp_path, kind):
    found = latex(
        tmp_path, rf"{SECTIONS}\subsection{{Who}}\subsubsection{{Sailors}}{TEXT}", kind=f"{{{kind}}}"
    )
    assert found.outline() == [
        (1, "1 Tides"),
        (2, "1.1 Neap"),
        (1, "Thanks"),
        (2, "1.2 Who"),
        (3, "1.2.1 Sailors"),
    ]


def test_the_title_is_no_section_and_its_author_is_no_heading(tmp_path):
    found = latex(tmp_path, rf"\title{{On the Sea}}\author{{The Crew}}\date{{}}\maketitle{SECTIONS}")
    assert found.texts("Title") == ["On the Sea"]
    assert found.prose()[0] == "The Crew"
    assert [level for level, _ in found.outline()] == [1, 2, 1]


def test_bookmarks_overrule_the_type(tmp_path):
    found = latex(tmp_path, SECTIONS)
    found.structure.follow_bookmarks([(1, "Tides"), (2, "1.1 Neap"), (2, "Thanks")])
    assert [level for level, _ in found.outline()] == [1, 2, 2]


def test_a_book_has_contents_chapters_and_running_heads(tmp_path):
    body = rf"\tableofcontents\chapter{{Water}}\section{{Salt}}{TEXT}\newpage {TEXT}\newpage {TEXT}"
    found = latex(tmp_path, body, kind="{book}", passes=2)
    assert found.outline() == [(1, "Contents"), (1, "Chapter 1 Water"), (2, "1.1 Salt")]
    assert found.texts("TOCI") == ["1 Water 3", "1.1 Salt 3"]
    assert set("".join(found.ornaments)) == {"."}
    assert "".join(found.furniture).replace(" ", "") == "12CONTENTS34CHAPTER1.WATER1.1.SALT5"


def test_a_heading_that_begins_with_the_page_number_is_no_running_head(tmp_path):
    found = latex(tmp_path, rf"\section{{Ebb}}{TEXT}\newpage\section{{Flow}}{TEXT}")
    assert found.outline() == [(1, "1 Ebb"), (1, "2 Flow")]
    assert found.furniture == ["1", "2"]


def test_nothing_is_furniture_on_a_page_with_an_empty_style(tmp_path):
    table = r"\par\begin{tabular}{ll}a&b\\c&d\\e&f\\g&h\end{tabular}"
    found = latex(tmp_path, rf"\pagestyle{{empty}}One line.\bigskip{table}")
    assert (found.furniture, found.prose()) == ([], ["One line."])


def test_a_theorem_is_neither_a_heading_nor_an_item(tmp_path):
    theorems = rf"\begin{{lemma}}\[a=b\]\end{{lemma}}\begin{{lemma}}{TEXT}\end{{lemma}}"
    found = latex(tmp_path, TEXT + theorems, r"\usepackage{amsthm}\newtheorem{lemma}{Lemma}")
    assert found.roles() == ["P", "P", "P"]
