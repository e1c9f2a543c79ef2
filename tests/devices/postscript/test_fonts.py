"""The fonts of PostScript output: what is embedded, and how its text looks and is extracted."""

import random
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageChops

from dvipdf.devices.postscript.fonts.named import MOST_NAMED_FONTS, NamedFonts
from dvipdf.devices.postscript.syntax import ascii85
from dvipdf.formats.filters.lzw import LzwDecoder, encode_lzw
from dvipdf.formats.glyphs import BitmapGlyph
from tests.support.dvi import PT, UNITY, Converted, dvi, pk, right, special, tfm, use
from tests.support.printing import GHOSTSCRIPT, Printed, distil, ink_box, pdf_picture, stray_pixels
from tests.support.tools import run, texlive_file, typeset

TEXT = r"""\nopagenumbers\font\a=ptmr7t \font\b=ptmro8r at 20pt \font\c=pcrr8rn at 15pt
Efficient (waffles) \%\char92 $\sum_1^\infty\Gamma$ {\a Times office} {\b Slanted} {\c Narrow}\bye"""
RESIDENT = """ptmr8r Times-Roman "TeXBase1Encoding ReEncodeFont" <8r.enc
ptmro8r Times-Roman ".167 SlantFont TeXBase1Encoding ReEncodeFont" <8r.enc
pcrr8rn Courier ".85 ExtendFont TeXBase1Encoding ReEncodeFont" <8r.enc
"""


def supplied(printed):
    return [line.split()[1] for line in printed.comment("DocumentSuppliedResources")[1:]]


@pytest.mark.parametrize("options", [{}, {"pixel_rounding": True}, {"embed_resident": True}])
def test_text_stands_where_dvips_puts_it_and_can_be_extracted(tmp_path, options):
    (tmp_path / "resident.map").write_text(RESIDENT)
    printed = Printed(tmp_path, typeset(tmp_path, TEXT), extra_maps=[tmp_path / "resident.map"], **options)
    run("dvips", "-q", "-t", "letter", "-D", "2400", "-M", "doc.dvi", cwd=tmp_path)
    assert stray_pixels(pdf_picture(printed.distilled()), pdf_picture(distil(tmp_path / "doc.ps"))) == 0
    assert "(waffles)" in printed.text() and "Times office" in printed.text()
    resident = None if "embed_resident" in options else ["font Times-Roman", "font Courier"]
    assert printed.comment("DocumentNeededResources") == resident


def test_type_1_fonts_are_subset_unless_asked(tmp_path):
    texlive_file("cmr10.pfb")
    count = special("ps:: currentfont /CharStrings get length =")
    data = dvi(use("cmr10") + b"abba" + count)
    subset, whole = Printed(tmp_path, data), Printed(tmp_path, data, "whole.ps", subset_fonts=False)
    assert subset.output() == ["3"] and re.fullmatch(r"[A-Z]{6}\+CMR10", *supplied(subset))
    assert int(*whole.output()) > 128 and supplied(whole) == ["CMR10"]


@pytest.mark.parametrize("compress", [False, True])
@pytest.mark.parametrize("size", [(37, 29), (1203, 450)])
def test_a_bitmap_glyph_keeps_each_pixel_and_moves_by_its_escapement(tmp_path, compress, size):
    width, height = size
    noise = Image.frombytes("1", size, random.Random(1).randbytes((width + 7) // 8 * height))
    glyph = BitmapGlyph(width, height, 3, -5, noise.tobytes(), 42, 0, UNITY // 2)
    dot = BitmapGlyph(1, 1, 0, -9, b"\x80", 42, 0, UNITY // 2)
    (tmp_path / "noise.tfm").write_bytes(tfm({65: 0.5, 66: 0.5}))
    (tmp_path / "noise.600pk").write_bytes(pk({65: glyph, 66: dot}))
    printed = Printed(tmp_path, dvi(use("noise") + b"BBA"), paper_size="4in,2in", compress_bitmaps=compress)
    expected = Image.new("L", (2400, 1200))
    expected.paste(noise, (600 + 2 * 42 + 3, 600 + 5 - height))
    for x in (600, 642):
        expected.putpixel((x, 608), 255)
    assert ImageChops.invert(printed.picture(dpi=600).convert("L")).tobytes() == expected.tobytes()
    assert (b".expand\n" in printed.data) == compress


def test_bitmap_text_can_be_extracted_and_compresses(tmp_path):
    source = typeset(tmp_path, r"\nopagenumbers Efficient ``waffles''\bye")
    options = {"lookup_order": ["bitmap"], "make_fonts": True}
    plain, packed = [
        Printed(tmp_path, source, f"{z}.ps", compress_bitmaps=z, **options) for z in (False, True)
    ]
    assert packed.text() == plain.text() == "Efficient “waffles”"
    assert supplied(plain) == [] and len(packed.data) < len(plain.data)


@given(st.binary(max_size=3000))
def test_lzw_is_undone_by_its_decoder(data):
    assert LzwDecoder(1).feed(encode_lzw(data)) == data


def test_ghostscript_undoes_lzw_across_full_tables():
    data = bytes(random.Random(2).choices(b"abcdefgh", k=60_000))
    read = b"{currentfile /ASCII85Decode filter /LZWDecode filter 65000 string readstring pop print} exec"
    assert run(*GHOSTSCRIPT, "-dNODISPLAY", "-_", input=read + ascii85(encode_lzw(data))).stdout == data


def test_native_fonts_look_as_in_pdf_and_keep_their_text_past_256_glyphs(tmp_path):
    texlive_file("lmroman10-regular.otf")
    letters = "".join(chr(code) for code in [*range(0xC0, 0x138), *range(0x1EA0, 0x1EFA)])
    letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz" + letters
    words = " ".join(re.findall(".{1,9}", letters))
    source = typeset(
        tmp_path,
        r'\nopagenumbers\font\a="[lmroman10-regular.otf]" at 20pt '
        r'\font\b="[lmroman10-regular.otf]:slant=0.3;extend=1.4;embolden=6;color=FF0000" at 40pt '
        rf"\raggedright\a office {words}\par\vskip1cm\b Bold\bye",
        "xetex -no-pdf",
    )
    printed = Printed(tmp_path, source)
    assert stray_pixels(pdf_picture(printed.distilled()), Converted(tmp_path, source).picture(scale=2)) == 0
    text = printed.text().replace("ﬃ", "ffi")  # Ghostscript joins f_f_i
    assert text.startswith("office ABCDEFGHI") and words[-30:] in text
    assert len(supplied(printed)) == 3


@pytest.mark.parametrize(
    "figure",
    [
        "%*Font: cmr10 30 30 51:8004\n0 0 moveto (Q) cmr10 30 fshow",
        "%%DocumentFonts: Symbol\n%%+ CMR10\n/f {findfont} def "
        "/CMR10 f 30 scalefont setfont 0 0 moveto (Q) show",
        "/cmr10 30 selectfont 0 0 moveto (Q) show",
    ],
)
def test_a_font_that_a_figure_names_is_supplied_beside_the_texts_subset(tmp_path, figure):
    texlive_file("cmr10.pfb")
    (tmp_path / "f.eps").write_text(f"%!\n{figure}\n")
    printed = Printed(tmp_path, dvi(special("psfile=f.eps"), use("cmr10", 30 * PT) + b"a"))
    reference = Printed(tmp_path, dvi(use("cmr10", round(30 * 72.27 / 72 * PT)) + b"Q"), "reference.ps")
    assert stray_pixels(printed.picture(dpi=144), reference.picture(dpi=144)) == 0


def test_a_figures_standard_fonts_are_needed_or_else_embedded(tmp_path):
    figure = "%!\n%%DocumentFonts: Times-Bold Nonesuch Own\n%%BeginFont: Own\n/font (Helvetica) def\n"
    (tmp_path / "f.eps").write_text(figure)
    data = dvi(special("psfile=f.eps"))
    assert Printed(tmp_path, data).comment("DocumentNeededResources") == ["font Times-Bold", "font Nonesuch"]
    embedding = Printed(tmp_path, data, embed_resident=True)
    assert supplied(embedding) == ["Times-Bold", "Helvetica"]
    assert embedding.comment("DocumentNeededResources") == ["font Nonesuch"]


def test_no_more_fonts_are_looked_for_than_the_limit():
    named = NamedFonts()
    named.scan([b"/F%d findfont" % number for number in range(2 * MOST_NAMED_FONTS)], b"findfont")
    named.scan([b"%%*Font: f%d 9 9 41:8\n" % number for number in range(MOST_NAMED_FONTS)], b"%*Font")
    named.scan([b"%*Font: another 9 9 41:8\n"], b"%*Font")
    assert len(named.wanted) == len(named.labels) == MOST_NAMED_FONTS


def test_a_resident_fonts_name_is_no_code(tmp_path):
    (tmp_path / "odd.tfm").write_bytes(tfm({65: 0.5}))
    (tmp_path / "odd.map").write_text("odd A}(ran)print\n")
    printed = Printed(tmp_path, dvi(use("odd") + right(PT) + b"A"), extra_maps=[tmp_path / "odd.map"])
    assert "ran" not in printed.output() and ink_box(printed.picture()) is not None
    assert printed.comment("DocumentNeededResources") == [r"font (A}\050ran\051print)"]
