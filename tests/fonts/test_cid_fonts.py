"""Fonts that are reached through CMaps, in the document's text and in figures."""

import io
import subprocess
import sys
from types import SimpleNamespace

import pikepdf
import pypdfium2
import pytest
from fontTools.colorLib.builder import buildCOLR, buildCPAL
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

from dvipdf.fonts.cid.cmaps import LARGEST_CMAP_MEGABYTES
from dvipdf.fonts.cid.collection import CharacterCollection
from dvipdf.formats.cmap import decode_cmap
from tests.support.cmaps import cmap_file
from tests.support.commands import dvipdf
from tests.support.dvi import PT, define, down, dvi, op, right, save, select, special
from tests.support.pages import by_dvipdfmx, convert, wrong_pixels
from tests.support.printing import distil, ink_box, pdf_picture
from tests.support.tools import texlive_file

MINCHO = "HaranoAjiMincho-Regular.otf"
JIS = {"山": 0x3B33, "川": 0x406E, "、": 0x2122, "「": 0x2156}


@pytest.fixture(autouse=True)
def japanese_fonts():
    texlive_file(MINCHO)
    texlive_file("rml.tfm")


def document(folder, line, codes, vertical=False):
    """Characters of 40 points in the font of a map line, with the postamble that dvipdfmx needs."""
    font = define(0, line.split()[0], 40 * PT)
    start = special(f"pdf:mapline {line}") + down(60 * PT) + right(60 * PT) + b"\xff\x01" * vertical
    data = dvi(start + font + select(0) + b"".join(op(128, code, 3) for code in codes)).rstrip(b"\xdf")
    post = int.from_bytes(data[-5:-1])
    postamble = data[post : post + 25] + bytes([0, 9, 0, 1]) + font + data[-6:-1] + bytes([2 + vertical])
    return save(folder, data[:post] + postamble + b"\xdf" * 4)


def text_of(pdf):
    return "".join(pypdfium2.PdfDocument(pdf)[0].get_textpage().get_text_range().split())


def fonts_of(pdf):
    """Each Type 0 font's name, encoding, whether it is embedded, and whether it has ToUnicode."""
    with pikepdf.open(pdf) as opened:
        return [
            (
                str(font.BaseFont).split("+")[-1],
                str(font.Encoding),
                any(key.startswith("/FontFile") for key in font.DescendantFonts[0].FontDescriptor.keys()),  # noqa: SIM118
                "/ToUnicode" in font,
            )
            for font in opened.objects
            if isinstance(font, pikepdf.Dictionary) and font.get("/Subtype") == "/Type0"
        ]


def truetype_font(folder):
    """Boxes for 山 and 、. The comma's vertical form, which lies at the top right, is only in GSUB."""
    boxes = {".notdef": (0, 0, 9, 9), "yama": (100, 0, 900, 700), "comma": (0, -100, 300, 200)}
    boxes["comma.vert"] = (700, 500, 1000, 800)
    glyphs = {}
    for name, (left, bottom, right_, top) in boxes.items():
        pen = TTGlyphPen(None)
        pen.moveTo((left, bottom))
        for point in ((left, top), (right_, top), (right_, bottom)):
            pen.lineTo(point)
        pen.closePath()
        glyphs[name] = pen.glyph()
    builder = FontBuilder(1000, isTTF=True)
    builder.setupGlyphOrder(list(boxes))
    builder.setupCharacterMap({ord("山"): "yama", ord("A"): "yama", ord("、"): "comma"})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics({name: (1000, box[0]) for name, box in boxes.items()})
    builder.setupHorizontalHeader(ascent=880, descent=-120)
    builder.setupVerticalMetrics({name: (1000, 880 - box[3]) for name, box in boxes.items()})
    builder.setupVerticalHeader(ascent=500, descent=-500)
    builder.setupNameTable({"familyName": "Boxes", "styleName": "Regular", "psName": "Boxes"})
    builder.setupOS2(sTypoAscender=880, sTypoDescender=-120, fsType=0)
    builder.setupPost()
    builder.addOpenTypeFeatures("feature vert { sub comma by comma.vert; } vert;")
    builder.save(folder / "boxes.ttf")


@pytest.mark.parametrize(
    ("line", "codes", "text"),
    [
        (f"rml H {MINCHO}", JIS.values(), "".join(JIS)),
        (f"uprml-h UniJIS-UTF16-H {MINCHO}", map(ord, "山𠮟、"), "山𠮟、"),
        (f"otf-cjmr-h Identity-H {MINCHO}", [1125, 842], "亜ぁ"),  # Adobe Technical Note 5078
        ("rml H boxes.ttf", [JIS["山"], JIS["、"]], "山、"),
    ],
)
def test_text_looks_like_dvipdfmxs_and_copies(tmp_path, line, codes, text):
    truetype_font(tmp_path)
    source = document(tmp_path, line, codes)
    pdf, warnings = convert(source)
    assert (warnings, text_of(pdf)) == ([], text)
    assert [font[1:] for font in fonts_of(pdf)] == [("/Identity-H", True, True)]
    assert wrong_pixels(pdf, by_dvipdfmx(source)) == 0


@pytest.mark.parametrize("font", [MINCHO, "boxes.ttf"])
def test_a_column_has_vertical_forms_in_pdf_and_in_postscript(tmp_path, font):
    truetype_font(tmp_path)
    source = document(tmp_path, f"rmlv V {font}", [JIS["山"], JIS["、"], JIS["山"]], vertical=True)
    pdf, warnings = convert(source)
    assert (warnings, text_of(pdf), fonts_of(pdf)[0][1]) == ([], "山、山", "/Identity-V")
    peer = by_dvipdfmx(source)
    assert wrong_pixels(pdf, peer) == 0
    assert dvipdf(source, "-o", tmp_path / "doc.ps").returncode == 0
    assert wrong_pixels(distil(tmp_path / "doc.ps"), peer) == 0


def test_two_characters_with_one_glyph_each_copy_as_typed(tmp_path):
    pdf, _ = convert(document(tmp_path, f"uprml-h UniJIS-UTF16-H {MINCHO}", [0x301C, 0xFF5E]))
    assert text_of(pdf) == "\u301c\uff5e"


def test_a_font_that_is_not_embedded_still_has_to_unicode(tmp_path):
    source = document(tmp_path, "rml H !Ryumin-Light", JIS.values())
    pdf, _ = convert(source, embed_resident=False)
    assert fonts_of(pdf) == [("/Ryumin-Light-Identity-H", "/Identity-H", False, True)]
    assert text_of(pdf) == "".join(JIS)


def test_postscript_names_a_font_that_is_not_embedded(tmp_path):
    source = document(tmp_path, "rml H !Ryumin-Light", [JIS["山"]])
    dvipdf("--no-embed-resident", source, "-o", tmp_path / "doc.ps")
    code = (tmp_path / "doc.ps").read_bytes()
    assert b"%%DocumentNeededResources: font Ryumin-Light-Identity-H" in code
    assert b"<0881> show" in code  # CID 2177


def test_a_cmap_beside_the_document_may_use_an_installed_one(tmp_path):
    (tmp_path / "Trial-H").write_bytes(cmap_file("/H usecmap 1 begincidchar <3b33> 1125 endcidchar"))
    pdf, warnings = convert(document(tmp_path, f"rml Trial-H {MINCHO}", [JIS["山"], JIS["川"]]))
    assert (warnings, text_of(pdf)) == ([], "亜川")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (cmap_file("1 begincidchar <3b33> endcidchar"), "is damaged"),
        (cmap_file("/Trial-H usecmap"), "in a circle"),
        (cmap_file("/Absent-H usecmap"), "Absent-H"),
        (cmap_file(" " * (LARGEST_CMAP_MEGABYTES << 20)), "limit of 4 MB"),
    ],
    ids=["damaged", "circle", "absent", "oversized"],
)
def test_an_unusable_cmap_counts_as_missing_and_is_named(tmp_path, data, cause):
    (tmp_path / "Trial-H").write_bytes(data)
    _, warnings = convert(document(tmp_path, f"rml Trial-H {MINCHO}", [JIS["山"]]))
    assert any("Trial-H" in warning and cause in warning for warning in warnings)


def test_a_variant_that_truetype_cannot_give_is_reported(tmp_path):
    truetype_font(tmp_path)
    _, warnings = convert(document(tmp_path, "otf-cjmr-h Identity-H boxes.ttf/AJ16", [264]))  # a half-width A
    assert any("CID 264 is shown as the usual form of U+0041" in warning for warning in warnings)


def figure(folder, code):
    (folder / "f.eps").write_bytes(b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 200 200\n" + code + b"\n")
    return save(folder, dvi(down(200 * PT) + special("PSfile=f.eps llx=0 lly=0 urx=200 ury=200 rwi=2000")))


@pytest.mark.parametrize(
    "code",
    [
        b"/Ryumin-Light-EUC-H findfont 40 scalefont setfont <%s>" % "山川".encode("euc-jp").hex().encode(),
        b"(GothicBBB-Medium-UniJIS-UTF8-H) cvn 40 selectfont (%s)" % "山川".encode(),
        rb"/Ryumin-Light-90ms-RKSJ-V 40 selectfont (\216R\220\354)",
        b"/F /H [/HeiseiMin-W3] composefont 40 scalefont setfont (;3@n)",
    ],
)
def test_a_figure_that_names_a_printers_font_shows_its_text(tmp_path, code):
    source = figure(tmp_path, b"50 120 moveto " + code + b" show")
    pdf, warnings = convert(source)
    assert (warnings, text_of(pdf), fonts_of(pdf)[0][2:]) == ([], "山川", (True, True))
    left, top, right_, bottom = ink_box(pdf_picture(pdf))
    assert (bottom - top > right_ - left) == (b"-V" in code)
    assert "code that is not run" in str(dvipdf(source, "-o", tmp_path / "doc.ps").stderr)
    assert b"NeededResources" not in (tmp_path / "doc.ps").read_bytes()
    assert wrong_pixels(distil(tmp_path / "doc.ps"), pdf) == 0


def test_a_font_that_the_text_and_a_figure_use_is_embedded_once(tmp_path):
    figure(tmp_path, b"/Ryumin-Light-EUC-H 40 selectfont 9 9 moveto <c0ee> show")
    text = special(f"pdf:mapline rml H {MINCHO}") + define(0, "rml") + select(0) + op(128, JIS["山"], 3)
    included = special("PSfile=f.eps llx=0 lly=0 urx=200 ury=200 rwi=2000")
    pdf, warnings = convert(save(tmp_path, dvi(down(200 * PT) + text + included)))
    assert (warnings, text_of(pdf), len(fonts_of(pdf))) == ([], "山川", 1)


def test_an_unknown_font_before_a_known_cmap_gets_a_stand_in_and_a_warning(tmp_path):
    pdf, warnings = convert(figure(tmp_path, b"/MS-Mincho-EUC-H 40 selectfont 9 9 moveto <bbb3> show"))
    assert text_of(pdf) == "山"
    assert len(warnings) == 1 and "MS-Mincho" in warnings[0]


@pytest.mark.parametrize("output", ["doc.pdf", "doc.ps"])
def test_a_latin_figure_imports_nothing_for_cid_fonts(tmp_path, output):
    figure(tmp_path, b"/Times-Roman 9 selectfont 9 9 moveto (a) show")
    code = f"import sys, dvipdf; dvipdf.convert('doc.dvi', '{output}'); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    unwanted = ("dvipdf.formats.cmap", "dvipdf.fonts.cid")
    assert [name for name in done.stdout.split() if name.startswith(unwanted)] == []


def test_a_special_may_show_text_in_a_font_that_a_header_names(tmp_path):
    (tmp_path / "h.pro").write_text("/mincho {/Ryumin-Light-EUC-H 40 selectfont} def\n")
    code = special("header=h.pro") + down(90 * PT) + special('" mincho 0 0 moveto <bbb3> show')
    source = save(tmp_path, dvi(code))
    dvipdf(source, "-o", tmp_path / "doc.ps")
    assert wrong_pixels(distil(tmp_path / "doc.ps"), convert(source)[0]) == 0


def test_without_its_ucs2_cmap_a_collection_reads_its_unicode_cmap_backwards():
    body = "2 begincidchar <2f2d> 2177 <5c71> 2177 endcidchar 1 begincidrange <3041> <3043> 842 endcidrange"
    installed = {"UniJIS-UTF16-H": decode_cmap(cmap_file(body), "f")}
    collection = CharacterCollection("Japan1", SimpleNamespace(usable=installed.get))
    assert [collection.text(cid) for cid in (2177, 843, 5)] == ["山", "あ", ""]


def changed_font(folder, change):
    truetype_font(folder)
    font = TTFont(io.BytesIO((folder / "boxes.ttf").read_bytes()), recalcBBoxes=False)
    change(font)
    font.save(folder / "boxes.ttf")
    return document(folder, "rml H boxes.ttf", [JIS["山"], JIS["、"]])


def test_a_tight_page_survives_a_damaged_outline(tmp_path):
    def damage(font):
        font["glyf"].glyphs["yama"].data = b"\0\x09" + bytes(8) + b"\xff\xff"

    done = dvipdf("-E", changed_font(tmp_path, damage), "-o", tmp_path / "doc.pdf")
    assert done.returncode == 0 and b"glyph 1 is left blank" in done.stderr
    width, _ = pypdfium2.PdfDocument(tmp_path / "doc.pdf")[0].get_size()
    assert width == pytest.approx(0.3 * 40, abs=2.5)  # the comma alone


def test_a_map_lines_colour_font_is_reported(tmp_path):
    def colour(font):
        font["COLR"], font["CPAL"] = buildCOLR({"yama": [("comma", 0)]}), buildCPAL([[(1, 0, 0, 1)]])

    _, warnings = convert(changed_font(tmp_path, colour))
    assert len(warnings) == 1 and "boxes.ttf has colour glyphs" in warnings[0]
