"""Type 0 and CFF fonts in PDF figures that are redrawn. PDFium's view of the figure itself is the judge."""

import io

import pikepdf
import pypdfium2
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from pikepdf import Dictionary, Name, String

from tests.fonts.test_cid_fonts import JIS, MINCHO, document, fonts_of, text_of
from tests.support.cmaps import cmap_file
from tests.support.commands import dvipdf
from tests.support.dvi import PT, define, down, dvi, op, save, select, special
from tests.support.pages import convert, ink, wrong_pixels
from tests.support.printing import distil
from tests.support.tools import texlive_file

INCLUDE = down(200 * PT) + special("pdf:image (figure.pdf)")
PLAIN_SPACES = "<00> <7f> <8000> <ffff>"


def cff(units=1000):
    """A font of three different triangles, which are 1, 0.8 and 0.6 em wide."""
    widths, glyphs = {".notdef": 1.0, "A": 1.0, "B": 0.8, "C": 0.6}, {}
    for name, width in widths.items():
        pen = T2CharStringPen(round(width * units), None)
        pen.moveTo((0, 0))
        pen.lineTo((width * units, 0))
        pen.lineTo((0, 0.7 * units))
        pen.closePath()
        glyphs[name] = pen.getCharString()
    builder = FontBuilder(units, isTTF=False)
    builder.setupGlyphOrder(list(widths))
    builder.setupCFF("Triangles", {}, glyphs, {})
    out = io.BytesIO()
    builder.font["CFF "].cff.compile(out, builder.font)
    return out.getvalue()


def figure(folder, shown, encoding, program=None, ordering="Identity", name="/Triangles", **metrics):
    """Write figure.pdf, which shows text in a Type 0 font. `encoding` is a CMap's name or its file."""
    pdf = pikepdf.new()
    descriptor = Dictionary(Type=Name.FontDescriptor, FontName=Name(name), Flags=4)
    if program:
        descriptor.FontFile3 = pdf.make_stream(program, Subtype=Name.CIDFontType0C)
    system = Dictionary(Registry=String("Adobe"), Ordering=String(ordering), Supplement=0)
    part = Dictionary(Type=Name.Font, Subtype=Name.CIDFontType0, BaseFont=Name(name), **metrics)
    part.CIDSystemInfo, part.FontDescriptor = system, descriptor
    font = Dictionary(Type=Name.Font, Subtype=Name.Type0, BaseFont=Name(name), DescendantFonts=[part])
    font.Encoding = Name(encoding) if isinstance(encoding, str) else pdf.make_stream(encoding)
    page = pdf.add_blank_page(page_size=(200, 200))
    page.Contents = pdf.make_stream(b"BT /F 20 Tf 30 170 Td %s ET" % shown)
    page.Resources = Dictionary(Font=Dictionary(F=font))
    pdf.save(folder / "figure.pdf")
    return save(folder, dvi(INCLUDE))


def assert_redrawn_alike(source, folder):
    copied = convert(source)[0].rename(folder / "copied.pdf")
    assert ink(copied).convert("L").getextrema()[0] < 64
    archived, warnings = convert(source, standard="pdfa-2b")
    assert (warnings, wrong_pixels(archived, copied)) == ([], 0)
    printed = dvipdf(source, "-o", folder / "doc.ps")
    assert (printed.returncode, wrong_pixels(distil(folder / "doc.ps"), copied)) == (0, 0)
    return archived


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
        ("/Identity-H", None, "it is not embedded"),
    ],
    ids=["absent", "damaged", "unknown font"],
)
def test_text_that_cannot_be_redrawn_is_reported(tmp_path, encoding, program, cause):
    source = figure(tmp_path, TEXT, encoding, program)
    assert convert(source)[1] == []
    done = dvipdf(source, "-o", tmp_path / "doc.ps")
    assert done.returncode == 0 and cause in done.stderr.decode()
