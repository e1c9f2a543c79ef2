"""Type 0 and CFF fonts in PDF figures that are redrawn. PDFium's view of the figure itself is the judge."""

import pypdfium2
import pytest
from pikepdf import Dictionary, Name, String

from tests.fonts.test_cid_fonts import JIS, MINCHO, document, fonts_of, text_of
from tests.pdfcontent.font_figures import INCLUDE, FontFigure, assert_redrawn_alike, cff, raw_cff, truetype
from tests.support.cmaps import cmap_file
from tests.support.commands import dvipdf
from tests.support.dvi import PT, define, down, dvi, op, save, select, special
from tests.support.pages import convert
from tests.support.tools import texlive_file
from tests.support.verapdf import broken_rules

PLAIN_SPACES = "<00> <7f> <8000> <ffff>"


def figure(
    folder, shown, encoding, program=None, ordering="Identity", name="/Triangles", texts="", **entries
):
    """Write figure.pdf, which shows text in a Type 0 font. `encoding` is a CMap's name or its file."""
    made = FontFigure(folder)
    part = Dictionary(Type=Name.Font, Subtype=Name.CIDFontType0, BaseFont=Name(name))
    part.CIDSystemInfo = Dictionary(Registry=String("Adobe"), Ordering=String(ordering), Supplement=0)
    part.FontDescriptor = made.descriptor(name, program, subtype="/CIDFontType0C")
    if program and program.startswith(b"\0"):
        part.Subtype, part.FontDescriptor = Name.CIDFontType2, made.descriptor(name, program, "/FontFile2")
    for key, entry in entries.items():
        part["/" + key] = made.pdf.make_stream(entry) if isinstance(entry, bytes) else entry
    font = Dictionary(Type=Name.Font, Subtype=Name.Type0, BaseFont=Name(name), DescendantFonts=[part])
    font.Encoding = Name(encoding) if isinstance(encoding, str) else made.pdf.make_stream(encoding)
    if texts:
        font.ToUnicode = made.pdf.make_stream(cmap_file(f"1 beginbfrange {texts} endbfrange"))
    return made.showing(shown, font)


WIDTHS = {"W": [1, [1000, 800, 600]]}
TEXT = b"3 Tc [<00010002> 400 <00030001>] TJ <0002> Tj"
MIXED = "3 begincidchar <20> 1 <41> 2 <8001> 3 endcidchar"
CASES = {
    "usual vertical metrics": (TEXT, "/Identity-V", WIDTHS),
    "DW2": (TEXT, "/Identity-V", {**WIDTHS, "DW2": [500, -1300]}),
    "W2": (TEXT, "/Identity-V", {**WIDTHS, "W2": [1, [-1500, 100, 700], 2, 3, -900, 800, 300]}),
    "mixed lengths": (b"9 Tw <204180012041> Tj <41> Tj", cmap_file(MIXED, spaces=PLAIN_SPACES), WIDTHS),
    "a vertical stream": (b"<41800141> Tj <41> Tj", cmap_file(MIXED, mode=1, spaces=PLAIN_SPACES), WIDTHS),
}


@pytest.mark.parametrize("case", CASES)
def test_glyphs_stand_where_the_cmap_and_the_metrics_put_them(tmp_path, case):
    shown, encoding, metrics = CASES[case]
    assert_redrawn_alike(figure(tmp_path, shown, encoding, cff(), **metrics), tmp_path)


def test_a_cff_font_may_have_another_em(tmp_path):
    assert_redrawn_alike(figure(tmp_path, TEXT, "/Identity-H", cff(2048), **WIDTHS), tmp_path)


PROGRAMS = {
    "CIDs out of order": (raw_cff(b"\0\0\3\0\1\0\2", cid_keyed=True), WIDTHS),
    "no charset": (raw_cff(cid_keyed=True), WIDTHS),
    "a CID with no glyph": (raw_cff(b"\0\0\1\0\7\0\3", cid_keyed=True), WIDTHS),
    "a short CIDToGIDMap": (truetype({}), {"CIDToGIDMap": b"\0\0\0\3\0\1\0\2\0"}),
    "widths of the wrong type": (cff(), {"W": [1, [1000, None, 600], 9]}),
}


@pytest.mark.parametrize("case", PROGRAMS)
def test_a_cid_finds_its_glyph(tmp_path, case):
    program, entries = PROGRAMS[case]
    assert_redrawn_alike(figure(tmp_path, TEXT, "/Identity-H", program, **entries), tmp_path, prints=False)


def test_a_real_glyph_at_cid_0_and_a_notdef_box_make_valid_pdfa(tmp_path):
    entries = {"CIDToGIDMap": b"\0\2\0\1\0\0", "texts": "<0000> <0002> <0078>"}
    source = figure(tmp_path, b"<000000010002> Tj", "/Identity-H", truetype({}), **entries)
    archived = assert_redrawn_alike(source, tmp_path)
    assert (text_of(archived), broken_rules([archived])[archived]) == ("xyz", ("2b", []))


@pytest.mark.parametrize(("texts", "text", "warns"), [("<0024> <0025> <0061>", "ab", 0), ("", "AB", 1)])
def test_a_latin_font_that_is_only_named_goes_by_its_text_or_by_windows_order(tmp_path, texts, text, warns):
    texlive_file("uhvr8a.pfb")
    source = figure(tmp_path, b"<00240025> Tj", "/Identity-H", name="/ArialMT", texts=texts, DW=600)
    archived, warnings = convert(source, standard="pdfa-2b")
    assert (text_of(archived), len(warnings)) == (text, warns)


def test_our_own_column_of_japanese_survives_as_a_figure(tmp_path):
    texlive_file(MINCHO)
    column = document(tmp_path, f"rmlv V {MINCHO}", JIS.values(), vertical=True)
    convert(column)[0].rename(tmp_path / "figure.pdf")
    source = save(tmp_path, dvi(down(750 * PT) + special("pdf:image (figure.pdf)")))
    archived = assert_redrawn_alike(source, tmp_path)
    assert (text_of(archived), fonts_of(archived)[0][1]) == ("".join(JIS), "/Identity-V")


@pytest.mark.parametrize(("cmap", "codec"), [("/90ms-RKSJ-H", "cp932"), ("/UniJIS-UTF16-H", "utf-16-be")])
def test_a_font_that_is_only_named_is_shared_with_the_text_and_keeps_its_widths(tmp_path, cmap, codec):
    texlive_file(MINCHO)
    shown = b"<%s> Tj" % "A川川".encode(codec).hex().encode()
    figure(tmp_path, shown, cmap, None, "Japan1", "/Ryumin-Light", DW=1500)
    text = special(f"pdf:mapline rml H {MINCHO}") + define(0, "rml") + select(0) + op(128, JIS["山"], 3)
    pdf, warnings = convert(save(tmp_path, dvi(text + INCLUDE)), standard="pdfa-2b")
    assert (warnings, text_of(pdf), len(fonts_of(pdf))) == ([], "山A川川", 1)
    page = pypdfium2.PdfDocument(pdf)[0].get_textpage()
    characters = page.get_text_range()
    first, second = (page.get_charbox(at)[0] for at in (characters.index("川"), characters.rindex("川")))
    assert second - first == pytest.approx(1.5 * 20, abs=0.05)


@pytest.mark.parametrize(
    ("encoding", "program", "cause"),
    [
        ("/Absent-H", cff(), "its CMap 'Absent-H' was not found"),
        (cmap_file("1 begincidchar <01> endcidchar"), cff(), "the CMap is damaged"),
        ("/Identity-V", None, "it is not embedded"),
    ],
    ids=["absent", "damaged", "unknown font"],
)
def test_text_that_cannot_be_redrawn_is_reported(tmp_path, encoding, program, cause):
    source = figure(tmp_path, TEXT, encoding, program)
    assert convert(source)[1] == []
    done = dvipdf(source, "-o", tmp_path / "doc.ps")
    assert done.returncode == 0 and cause in done.stderr.decode()
