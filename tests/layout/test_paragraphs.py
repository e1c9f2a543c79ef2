"""Each expected paragraph, space and hyphen is the one that the TeX source has."""

import pytest

from tests.support.layout import SENTENCE, latex

PARAGRAPHS = [f"Part {number} begins. {SENTENCE * (number * 5 % 11)}It ends here." for number in range(30)]


@pytest.mark.parametrize(
    ("kind", "preamble"),
    [
        ("{article}", ""),
        ("[twocolumn]{article}", ""),
        ("[12pt,twoside]{article}", r"\usepackage{times}\linespread{1.6}"),
        ("{article}", r"\parindent0pt \parskip6pt"),
        ("{article}", r"\raggedright\parindent15pt"),
    ],
)
def test_paragraphs_run_on_across_pages_and_columns_with_their_spaces(tmp_path, kind, preamble):
    assert latex(tmp_path, "\n\n".join(PARAGRAPHS), preamble, kind).prose() == PARAGRAPHS


def test_positions_that_are_rounded_to_pixels_are_found_too(tmp_path):
    assert latex(tmp_path, "\n\n".join(PARAGRAPHS[:4]), pixel_rounding=True).prose() == PARAGRAPHS[:4]


def test_a_paragraph_is_read_to_its_end_before_the_note_and_the_float_that_interrupt_it(tmp_path):
    floating = r"\begin{table}[t]\centering\begin{tabular}{ll}neap&low\\spring&high\end{tabular}"
    body = rf"{SENTENCE * 30}{floating}\vspace{{9cm}}\caption{{Tides}}\end{{table}}"
    found = latex(tmp_path, rf"Look\footnote{{A note.}} {body}{SENTENCE * 40}\par Last one.")
    assert found.roles() == ["P", "Note", "Table", "Caption", "P"]
    assert found.prose()[0] == f"Look1 {SENTENCE * 70}".strip()


def test_text_after_a_display_goes_on_unless_it_is_indented(tmp_path):
    body = rf"{SENTENCE * 2}\[a=b\]where all is well. {SENTENCE * 2}\[c=d.\]\par {SENTENCE * 3}"
    found = latex(tmp_path, body)
    first, _ = found.all("P")
    assert [formula.parent for formula in found.all("Formula")] == [first, first]
    assert found.prose()[1] == (SENTENCE * 3).strip()


def test_a_hyphen_that_tex_added_is_soft_and_one_that_was_typed_is_kept(tmp_path):
    forced = r"\hyphenpenalty=-10000 \exhyphenpenalty=-10000 \pretolerance=10000 "
    text = r"All is well at sea, remarkable as a remark\-able and well-known sea-going ship."
    (found,) = latex(tmp_path, forced + text).texts("P")
    assert found == "All is well at sea, remarkable as a remark¬able and well-known sea-going ship."


def test_an_accent_over_a_wide_letter_makes_no_space(tmp_path):
    (text,) = latex(tmp_path, r"a\^{W}b a\^{m}b \"Uber").prose()
    assert len(text.split()) == 3


def test_built_letters_are_whole_in_the_text_of_a_heading_and_of_a_formula(tmp_path):
    heading = r"M\"uller \`a \L\'od\'z, gar\c con Garc\'\i a \c Ca"
    found = latex(
        tmp_path, rf"\section*{{{heading}}}{SENTENCE * 3}\[\hat a\neq b\longmapsto c\]{SENTENCE * 3}"
    )
    assert [element.text for element in found.all("H") + found.all("Title")] == [
        "Müller à Łódź, garçon García Ça"
    ]
    assert [formula.text for formula in found.all("Formula")] == ["â ≠ b ⟼ c"]


def test_a_marginal_note_does_not_end_the_paragraph(tmp_path):
    found = latex(tmp_path, rf"{SENTENCE * 3}\marginpar{{aside}}{SENTENCE * 3}")
    assert found.prose() == [(SENTENCE * 6).strip(), "aside"]


def test_the_lines_of_verbatim_text_are_one_block(tmp_path):
    code = "\\begin{verbatim}\nif tide:\n    sail()\n\\end{verbatim}\n"
    assert latex(tmp_path, f"{SENTENCE * 2}{code}{SENTENCE}").prose()[1] == "if tide: sail()"
