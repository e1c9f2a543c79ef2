"""--tag: what Poppler reads in the tree is what was typed, and the page stays as it was."""

import json

import pikepdf
import pytest

from dvipdf.cli.main import main
from dvipdf.document.descriptions import Descriptions
from dvipdf.errors import DvipdfError
from tests.support.tags import SQUARE, converted, elements, nodes, thesis, unmarked
from tests.support.tools import run, typeset


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    return thesis(tmp_path_factory.mktemp("thesis"))


@pytest.fixture(scope="module")
def tagged(source):
    output, warnings = converted(
        source, "tagged", alt_text=str(source.with_name("alt.yaml")), language="en_GB"
    )
    assert warnings == []
    return output


def test_the_tree_reads_as_the_document_was_typed(tagged):
    wanted = [
        ("P", "A. Name"),
        ("TOC/TOCI/Reference/Link", "1 High water"),
        ("H1", "1 High water"),
        ("P/Link", "the tables"),
        ("P", "A second paragraph follows the first."),
        ("L/LI/Lbl", "2."),
        ("L/LI/LBody/P", "neap tides"),
        ("Sect/Caption", "Figure 1: The bay"),
        ("Note/P", "The moon pulls harder."),
        ("H2", "1.1 Low water"),
        ("Table/Caption", "Table 1: Heights"),
        ("Table/TR/TD", "Bristol"),
    ]
    found = elements(tagged)
    assert [element for element in found if element in wanted] == wanted
    # The running head repeats the section's name in capitals.
    assert not any("HIGH" in text for _, text in found)


def test_a_hyphen_that_tex_added_is_soft_and_the_paragraph_goes_on(tagged):
    text = "".join(text for _, text in elements(tagged))
    assert "incomprehensible characteristically disproportionate" in text.replace("-", "")
    assert "\u00ad" in run("pdftotext", "-raw", tagged, "-", encoding="utf-8").stdout


def test_elements_have_their_descriptions_and_attributes(tagged):
    with pikepdf.open(tagged) as pdf:
        assert pdf.Root.Lang == "en-GB"
        assert [figure.Alt for figure in nodes(pdf, "Figure")] == ["A black square"]
        assert [str(formula.Alt).replace(" ", "") for formula in nodes(pdf, "Formula")] == ["h=a^2+b_1"]
        assert nodes(pdf, "L")[0].A.ListNumbering == "/Decimal"
        assert [len(row.K) for row in nodes(pdf, "TR")] == [3, 3, 3]
        assert pdf.pages[0].Annots[-1].Contents == "the tables"


def test_no_pixel_moves(source, tagged):
    plain, _ = converted(source, "plain")
    first, second = [run("pdftoppm", "-gray", "-r", "72", path).stdout for path in (plain, tagged)]
    # Rounding to a thousandth of a point may change the shade of an edge.
    assert max(abs(one - other) for one, other in zip(first, second, strict=True)) < 8


@pytest.mark.parametrize(
    "options",
    [{"colors": "gray"}, {"flatten": True}, {"outline_fonts": True}, {"crop_marks": True}, {"reverse": True},
     {"copies": 2}],
    ids=str,
)  # fmt: skip
def test_tags_survive_other_flags(source, tagged, options):
    output, warnings = converted(source, tag=True, **options)
    assert (elements(output), warnings) == (elements(tagged), [])
    with pikepdf.open(output) as pdf:
        assert not any(unmarked(page) for page in pdf.pages)


def test_a_selection_keeps_its_own_elements_and_skips_no_level(source):
    output, _ = converted(source, tag=True, pages="2")
    found = elements(output)
    assert ("H1", "1.1 Low water") in found
    assert not any("moon" in text for _, text in found)


@pytest.mark.parametrize("options", [{"nup": "2x1"}, {"mirror": True}, {"format": "ps"}], ids=str)
def test_a_warning_says_when_tags_are_lost(source, options):
    output, warnings = converted(source, tag=True, compression=0, **options)
    assert any("tags are lost" in warning for warning in warnings)
    assert b"MCID" not in output.read_bytes()


def test_headings_become_bookmarks_in_plain_tex(tmp_path):
    text = "The tide comes in and the tide goes out, as it has done on all days that we know of. " * 4
    source = typeset(
        tmp_path, rf"\beginsection 1. Ebb\par {text}\vfill\eject\beginsection 2. Flood\par {text}\bye"
    )
    output, _ = converted(source, tag=True)
    with pikepdf.open(output) as pdf, pdf.open_outline() as outline:
        found = [(item.title, pdf.pages.index(pikepdf.Page(item.destination[0]))) for item in outline.root]
    assert found == [("1. Ebb", 0), ("2. Flood", 1)]


def test_a_picture_that_only_postscript_knows_of_is_a_figure(tmp_path):
    picture = "/p {gsave 99 99 scale 1 1 8 [1 0 0 1 0 0] {<80>} image grestore} def"
    output, _ = converted(
        typeset(tmp_path, rf"\special{{!{picture}}}Look.\par\special{{ps: SDict /p get exec}}\bye"), tag=True
    )
    with pikepdf.open(output) as pdf:
        assert len(nodes(pdf, "Figure")) == 1


def test_inspection_lists_the_outline_and_starts_the_descriptions(tmp_path, capsys):
    (tmp_path / "a b.eps").write_text(SQUARE)
    body = r"""\section{Ebb}One.\begin{center}\includegraphics{"a b".eps}\end{center}Two.
        \begin{center}\tikz\draw(0,0)circle(1);\end{center}\section{Flood}Three."""
    document = rf"\documentclass{{article}}\usepackage{{tikz}}\begin{{document}}{body}\end{{document}}"
    source, file = typeset(tmp_path, document, "latex"), tmp_path / "alt.yaml"
    command = ["--inspect", "--tag", "--alt-text", str(file), str(source)]
    assert main([*command, "--json"]) == 0
    report = json.loads(capsys.readouterr().out)["tags"]
    assert [heading["text"] for heading in report["outline"]] == ["1 Ebb", "2 Flood"]
    assert [figure["key"] for figure in report["figures"]] == ["a b.eps", "page 1 figure 1"]
    filled = file.read_text().replace('""', "Decorative", 1).replace('""', '"A circle: round"')
    file.write_text(filled)
    assert main(command) == 0
    assert "Described: 2 of 2 figures" in capsys.readouterr().out
    assert file.read_text() == filled
    output, warnings = converted(source, alt_text=str(file))
    with pikepdf.open(output) as pdf:
        assert ([figure.Alt for figure in nodes(pdf, "Figure")], warnings) == (["A circle: round"], [])


@pytest.mark.parametrize("word", ["decorative", "Decorative.", "ｄｅｃｏｒａｔｉｖｅ"])
def test_an_ornament_is_marked_as_people_type_it(word):
    assert Descriptions({"mare\u0301e": word}).take("figures/mar\xe9e.eps", 1).description == "decorative"


def test_an_emoji_that_json_wrote_as_two_escapes_is_one_character(source, tmp_path):
    (tmp_path / "alt.yaml").write_text(json.dumps({"tide": "A wave 🌊"}))
    output, _ = converted(source, alt_text=str(tmp_path / "alt.yaml"))
    with pikepdf.open(output) as pdf:
        assert nodes(pdf, "Figure")[0].Alt == "A wave 🌊"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_descriptions_are_read_as_people_save_them(source, tmp_path, encoding):
    (tmp_path / "alt.yaml").write_bytes("tide: Marée (haute)\r\nsea.eps: Waves\r\n".encode(encoding))
    output, warnings = converted(source, alt_text=str(tmp_path / "alt.yaml"))
    with pikepdf.open(output) as pdf:
        assert nodes(pdf, "Figure")[0].Alt == "Marée (haute)"
    assert ["'sea.eps'" in warning for warning in warnings] == [True]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("tide.eps: [a, b]", "alt.yaml:1: a description is one text"),
        ("a: b\na: c", "already set"),
        ("- a", "key"),
        ("a: b # fine\ntide.eps: Run #3 at Dover", "alt.yaml:2: this # may be text"),
    ],
)
def test_a_wrong_file_of_descriptions_is_named(source, tmp_path, text, cause):
    (tmp_path / "alt.yaml").write_text(text)
    with pytest.raises(DvipdfError, match=cause):
        converted(source, alt_text=str(tmp_path / "alt.yaml"))
