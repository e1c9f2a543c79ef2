"""Lists, notes, formulas, figures and tables, compared with the TeX source that makes them."""

from tests.support.layout import SENTENCE, latex

TEXT = SENTENCE * 3


def test_lists_nest_and_an_item_keeps_its_second_paragraph(tmp_path):
    inner = r"\begin{itemize}\item spring \item neap\end{itemize}"
    found = latex(
        tmp_path, rf"{TEXT}\begin{{enumerate}}\item Tides{inner}\item Waves\par Swell\end{{enumerate}}{TEXT}"
    )
    assert found.roles() == ["P", "L", "P"]
    assert found.texts("Lbl") == ["1.", "•", "•", "2."]
    assert found.texts("LBody") == ["Tides • spring • neap", "spring", "neap", "Waves Swell"]


def test_the_terms_of_a_description_are_labels(tmp_path):
    found = latex(
        tmp_path, rf"{TEXT}\begin{{description}}\item[Ebb tide] {TEXT}\item[Flood] in\end{{description}}"
    )
    assert found.texts("Lbl") == ["Ebb tide", "Flood"]


def test_a_footnote_that_is_split_between_pages_is_one_note(tmp_path):
    body = rf"{SENTENCE * 34}\footnote{{Short.}}\footnote{{{SENTENCE * 25}}} {SENTENCE * 20}"
    found = latex(tmp_path, body)
    assert [text.replace("¬", "") for text in found.texts("Note")] == ["1Short.", f"2{SENTENCE * 25}".strip()]
    assert {passage.page for passage in found.all("Note")[1].content[1].content} == {0, 1}


def test_a_formula_is_described_in_linear_form(tmp_path):
    formulas = {
        r"x^2+y_{ij}": "x^2 + y_{ij}",
        r"a_1^{n+1}=\frac{p+q}{2}": "a_1^{n+1} = (p + q)/2",
        r"\sum_{k=0}^n\hat x": "∑_{k=0}^n x\u0302",
        r"y=\sqrt{a+b}": "y = √(a + b)",
    }
    found = latex(tmp_path, "".join(rf"{TEXT}\[{source}\]" for source in formulas))
    assert [formula.text for formula in found.all("Formula")] == list(formulas.values())
    assert found.rules == ["Formula", "Formula"]


def test_the_rows_of_an_alignment_are_one_formula_and_mathematics_in_a_line_is_none(tmp_path):
    rows = r"\begin{eqnarray}a&=&b\\c&=&d\end{eqnarray}"
    found = latex(tmp_path, rf"Take $x+y=z$. {TEXT}{rows}as said.")
    assert [formula.text for formula in found.all("Formula")] == ["a = b (1)\nc = d (2)"]
    assert found.roles() == ["P"]


def test_a_figure_has_its_file_name_and_is_followed_by_its_caption(tmp_path):
    picture = r"\hbox to 3cm{\special{psfile=bay.eps}\hss}"
    found = latex(
        tmp_path, rf"{TEXT}\begin{{figure}}[h]\centering\mbox{{{picture}}}\caption{{The bay}}\end{{figure}}"
    )
    assert found.roles() == ["P", "Figure", "Caption"]
    assert [figure.text for figure in found.specials] == ["bay.eps"]
    assert found.texts("Caption") == ["Figure 1: The bay"]


def test_the_labels_of_a_drawing_belong_to_its_figure(tmp_path):
    drawing = r"\begin{picture}(90,50)\put(0,0){\line(2,1){80}}\put(40,0){shore}\end{picture}"
    found = latex(tmp_path, rf"{TEXT}\begin{{center}}{drawing}\end{{center}}{TEXT}")
    assert found.roles() == ["P", "Figure", "P"]
    assert "shore" in found.texts("Figure")[0]


def test_a_table_is_read_row_by_row_and_its_rules_are_artifacts(tmp_path):
    rows = r"\hline Port&Range\\\hline Dover&6 m\\Oban&3 m\\\hline"
    found = latex(
        tmp_path, rf"{TEXT}\begin{{center}}\begin{{tabular}}{{|l|r|}}{rows}\end{{tabular}}\end{{center}}"
    )
    assert found.texts("TD") == ["Port", "Range", "Dover", "6 m", "Oban", "3 m"]
    assert (len(found.all("TR")), len(found.all("Table")), set(found.rules)) == (3, 1, {None})
