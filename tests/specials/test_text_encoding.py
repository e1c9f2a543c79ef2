"""Bookmarks and document information in the encodings that pTeX and upTeX write."""

import pikepdf
import pytest

from tests.support.dvi import define, dvi, save, special
from tests.support.pages import convert
from tests.support.printing import distil
from tests.support.tools import need, run, typeset
from tests.support.wide_fonts import jfm

# A JFM file lists the ideographic comma, by its JIS code for pTeX and by Unicode for upTeX.
COMMAS = {"euc_jp": 0x2122, "cp932": 0x2122, "utf-8": 0x3001}
ROUTES = {
    "dvips": (
        "ps:SDict begin [/Title (%s) /OUT pdfmark end",
        "ps:SDict begin [/Author (%s) /DOCINFO pdfmark end",
    ),
    "dvipdfmx": ("pdf:outline 1 << /Title (%s) >>", "pdf:docinfo << /Author (%s) >>"),
}
STRINGS = {
    "最初の節": "最初の節",
    "展望": "展望",  # in EUC-JP, this is valid UTF-8 too
    "予定表": "予定表",  # in Shift JIS, this ends in a backslash
    "章": "章",  # in Shift JIS, this begins as a code of EUC-JP does
    r"東京\205大阪 \(表\) (ソ) Caf\351": "東京\u2013大阪 (表) (ソ) Café",
    r"\376\377\000表\040\023\000A\000\351\000題": "表\u2013Aé題",  # hyperref's option unicode
    r"森\0x9DD7外\0xD842\0xDF9F": "森鷗外𠮟",
    r"Gr\366\337e \304\326": "Größe ÄÖ",
}


def document(folder, specials, comma=None):
    font = b""
    if comma is not None:
        (folder / "kanji.tfm").write_bytes(jfm([comma]))
        font = define(0, "kanji")
    return save(folder, dvi(b"".join(map(special, specials)) + font))


def titles(path):
    with pikepdf.open(path) as pdf, pdf.open_outline() as outline:
        return [item.title for item in outline.root], str(pdf.docinfo.get("/Author"))


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("codec", COMMAS)
def test_strings_read_as_they_were_typed(tmp_path, route, codec):
    bookmark, author = ROUTES[route]
    specials = [(bookmark % typed).encode(codec) for typed in STRINGS] + [(author % "山田 能").encode(codec)]
    pdf, warnings = convert(document(tmp_path, specials, COMMAS[codec]))
    assert (titles(pdf), warnings) == ((list(STRINGS.values()), "山田 能"), [])


@pytest.mark.parametrize("start", ["ps:", "ps::", '"', "!"])
@pytest.mark.parametrize("output", ["pdf", "ps"])
def test_every_kind_of_postscript_special_is_recoded(tmp_path, start, output):
    code = f"{start} [/Author (予定表) /Place (東京) /DOCINFO pdfmark".encode("cp932")
    path, _ = convert(document(tmp_path, [code], COMMAS["cp932"]), format=output)
    if output == "ps":
        path = distil(path.rename(tmp_path / "out.ps"))
    with pikepdf.open(path) as pdf:
        assert (pdf.docinfo.Author, pdf.docinfo.Place) == ("予定表", "東京")


def test_one_document_may_mix_encodings(tmp_path):
    specials = [b"pdf:tounicode EUC-UCS2"]
    for title in (
        "東京".encode("euc_jp") + rb"\205" + "大阪".encode("euc_jp"),
        "京都".encode(),
        "①".encode("euc_jis_2004"),
        rb"Caf\351",
        rb"\306\340\316\311",
    ):
        specials.append(b"pdf:outline 1 << /Title (%b) >>" % title)
    pdf, warnings = convert(document(tmp_path, specials))
    assert (titles(pdf)[0], warnings) == (["東京\u2013大阪", "京都", "①", "Café", "奈良"], [])


def test_a_stray_byte_spoils_only_itself(tmp_path):
    title = "東京".encode("euc_jp") + b"\x85" + "大阪".encode("euc_jp")
    specials = [b"pdf:tounicode EUC-UCS2", b"pdf:outline 1 << /Title (%b) >>" % title]
    pdf, [warning] = convert(document(tmp_path, specials))
    assert titles(pdf)[0] == ["東京\u2013大阪"]
    assert "is not in euc_jp" in str(warning)


@pytest.mark.parametrize("route", ROUTES)
def test_without_japanese_fonts_latin_stays_and_other_text_gets_a_warning(tmp_path, route):
    pdf, warnings = convert(document(tmp_path, [(ROUTES[route][0] % "ÄÖ élément").encode("latin-1")]))
    assert (titles(pdf)[0], warnings) == (["ÄÖ élément"], [])
    pdf, [warning] = convert(document(tmp_path, [(ROUTES[route][0] % "山田").encode("euc_jp")]))
    assert titles(pdf)[0] == ["山田"]
    assert "unknown encoding" in str(warning)


def test_strings_that_are_no_text_keep_their_bytes(tmp_path):
    script = "app.alert(/T (東京))".encode("euc_jp")
    code = b"ps:[/Title (A) /Action << /S /JavaScript /JS (%b) >> /OUT pdfmark" % script
    path, _ = convert(document(tmp_path, [code], COMMAS["euc_jp"]))
    with pikepdf.open(path) as pdf:
        assert bytes(pdf.Root.Outlines.First.A.JS) == script


def source(driver, engine, options="", packages=""):
    return (
        rf"\documentclass[{driver}{',uplatex' * (engine == 'uplatex')}]{{jsarticle}}"
        rf"\usepackage[{options},pdfauthor={{山田 能}}]{{hyperref}}{packages}"
        r"\begin{document}\section{展望}本文\section{東京--大阪 \"a (表)}\end{document}"
    )


@pytest.mark.parametrize("driver", ROUTES)
@pytest.mark.parametrize(
    ("engine", "options", "packages"),
    [
        ("platex", "", ""),
        ("platex", "unicode", ""),
        ("platex", "unicode", r"\usepackage{pxjahyper}"),
        ("uplatex", "", ""),
        ("uplatex", "unicode=false", ""),
    ],
)
def test_hyperrefs_bookmarks_are_japanese(tmp_path, driver, engine, options, packages):
    pdf, warnings = convert(typeset(tmp_path, source(driver, engine, options, packages), engine, passes=2))
    assert (titles(pdf), warnings) == ((["展望", "東京\u2013大阪 ä (表)"], "山田 能"), [])


def test_postscript_output_has_the_bookmarks_that_convbkmk_makes(tmp_path):
    need("convbkmk", "ruby")
    document = typeset(tmp_path, source("dvips", "platex"), "platex", passes=2)
    run("dvips", "-o", "theirs.ps", document, cwd=tmp_path)
    run("convbkmk", "-e", "-O", "theirs.ps", cwd=tmp_path)
    # This keeps the pdfmarks from a Ghostscript that may have no Japanese fonts.
    marks = [
        line for line in (tmp_path / "theirs.ps").read_bytes().split(b"/Title")[1:] if b"<FEFF" in line[:9]
    ]
    wanted = [
        bytes.fromhex(mark.partition(b"<")[2].partition(b">")[0].decode()).decode("utf-16") for mark in marks
    ]
    ours, _ = convert(document, format="ps")
    assert titles(distil(ours.rename(tmp_path / "ours.ps")))[0] == wanted
    assert len(wanted) == 2


@pytest.mark.parametrize("driver", ROUTES)
def test_the_remedy_for_an_unknown_encoding_works(tmp_path, driver):
    english = (
        rf"\documentclass[{driver}]{{jsarticle}}\usepackage[unicode]{{hyperref}}\usepackage{{pxjahyper}}"
        r"\hypersetup{pdfauthor=山田}\begin{document}English\end{document}"
    )
    pdf, warnings = convert(typeset(tmp_path, english, "platex"))
    assert (titles(pdf)[1], warnings) == ("山田", [])
