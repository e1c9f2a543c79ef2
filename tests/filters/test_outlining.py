"""--outline-fonts. Each page must look as it does with its Type 3 fonts, and copy as the same text."""

import io
import re

import pikepdf
import pytest

import dvipdf
from dvipdf import PreflightError
from dvipdf.cli.main import main
from tests.support.dvi import PT, Converted, block_font, down, dvi, save, special, use
from tests.support.figures import figure_page, pdf_figure
from tests.support.printing import Printed, pdf_picture, stray_pixels
from tests.support.tools import run, texlive_file

INSIDE = down(200 * PT)
TEXT = b"0 0 1 rg BT /A 40 Tf 5 5 Td (AA)Tj ET"
CACHED = b"1000 0 0 0 900 900 d1 "
RING = b"0 0 800 800 re 200 200 400 400 re f*"
DRAWN = (
    "/Drawn << /FontType 3 /FontMatrix [.001 0 0 .001 0 0] /FontBBox [0 0 900 900] /Encoding StandardEncoding"
    " /BuildChar { pop pop %s } >> definefont 40 scalefont setfont "
)
BAR = "1000 0 0 0 900 900 setcachedevice 0 0 300 800 rectfill"
SHOW = "0 0 moveto (AB) show"


def font_kinds(data):
    """The Subtype of each font in a PDF file, at any depth, whether it is used or not."""
    pdf = pikepdf.open(io.BytesIO(data))
    waiting, kinds = list(pdf.objects), set()
    while waiting:
        value = waiting.pop()
        if isinstance(value, (pikepdf.Dictionary, pikepdf.Stream)):
            kinds |= {str(value.Subtype)[1:]} if value.get("/Type") == "/Font" else set()
            inner = [item for _, item in value.items()]
        else:
            inner = list(value) if isinstance(value, pikepdf.Array) else []
        waiting += [item for item in inner if isinstance(item, pikepdf.Object) and not item.is_indirect]
    return kinds


def type3(glyph, unit=0.001, width=1000):
    entries = (
        f"<</Type/Font/Subtype/Type3/FontBBox[0 0 0 0]/FontMatrix[{unit} 0 0 {unit} 0 0]/FirstChar 65"
        f"/LastChar 65/Widths[{width}]/Encoding<</Differences[65/A]>>>>"
    )
    return entries, None, {"CharProcs": ("<<>>", None, {"A": ("<<>>", glyph)})}


def outlined(folder, data, **options):
    before, after = Converted(folder, data, **options), Converted(folder, data, outline_fonts=True, **options)
    assert "Type3" in font_kinds(before.data) and font_kinds(after.data) == {"Type1"}
    assert stray_pixels(after.picture(scale=3), before.picture(scale=3)) == 0
    return after


@pytest.mark.parametrize(
    ("glyph", "is_outline"),
    [
        (CACHED + RING, True),
        (CACHED + b"90 w 1 J 100 100 m 700 700 l 100 700 m 700 100 l S", True),
        (b"1000 0 d0 " + RING, True),
        (b"1000 0 d0 1 0 0 rg " + RING, False),
        (CACHED + b"800 0 0 800 0 0 cm BI/IM true/W 8/H 2/F/AHx ID 0ff0> EI", False),
        (b"1000 0 0 0 40000 500 d1 0 0 40000 500 re f", False),
    ],
    ids=["filled", "stroked", "uncached", "coloured", "pictured", "huge"],
)
def test_a_pdf_figures_glyphs(tmp_path, glyph, is_outline):
    pdf_figure(tmp_path, TEXT, {"Font": type3(glyph)})
    after = outlined(tmp_path, figure_page(INSIDE))
    assert after.text() == "AA" and after.warnings == []
    kinds = {item.type for item in after.pdf[0].get_objects()}
    assert (kinds == {1, 5}) == is_outline  # PDFium's numbers for text and for the figure's form


def test_a_font_whose_em_is_one_pixel_still_becomes_outlines(tmp_path):
    font = type3(b"100 0 0 0 80 80 d1 0 0 80 80 re 20 20 40 40 re f*", unit=1, width=100)
    pdf_figure(tmp_path, b"BT /A .4 Tf 5 5 Td (AA)Tj ET", {"Font": font})
    after = outlined(tmp_path, figure_page(INSIDE))
    assert {item.type for item in after.pdf[0].get_objects()} == {1, 5}


def test_a_type_3_glyph_is_filled_in_any_visible_text_mode(tmp_path):
    pdf_figure(tmp_path, b"1 Tr " + TEXT, {"Font": type3(CACHED + RING)})
    after = Converted(tmp_path, figure_page(INSIDE), outline_fonts=True)
    assert after.picture().getpixel((72 + 9, 72 + 199 - 9)) == (0, 0, 255)  # ISO 32000-1, 9.3.6


def holder(source):
    return source, TEXT, {"Resources": ("<<>>", None, {"Font": ("<<>>", None, {"A": type3(CACHED + RING)})})}


@pytest.mark.parametrize(
    ("content", "resources"),
    [
        (b"/A Do", {"XObject": holder("<</Subtype/Form/BBox[0 0 99 99]>>")}),
        (
            b"/Pattern cs /A scn 0 0 99 99 re f",
            {
                "Pattern": holder(
                    "<</PatternType 1/PaintType 1/TilingType 1/BBox[0 0 99 50]/XStep 99/YStep 50>>"
                )
            },
        ),
        (
            b"/A gs 0 0 99 99 re f",
            {
                "ExtGState": (
                    "<<>>",
                    None,
                    {
                        "SMask": (
                            "<</S/Alpha>>",
                            None,
                            {"G": holder("<</Subtype/Form/BBox[0 0 99 99]/Group<</S/Transparency>>>>")},
                        )
                    },
                )
            },
        ),
    ],
    ids=["form", "pattern", "soft mask"],
)
def test_text_deep_in_a_pdf_figure(tmp_path, content, resources):
    pdf_figure(tmp_path, content, resources)
    outlined(tmp_path, figure_page(INSIDE))


def test_a_figure_without_type_3_fonts_is_copied(tmp_path):
    pdf_figure(tmp_path, b"% its own bytes\n0 0 9 9 re f")
    pdf = pikepdf.open(io.BytesIO(Converted(tmp_path, figure_page(INSIDE), outline_fonts=True).data))
    (form,) = pdf.pages[0].Resources.XObject.values()
    assert b"its own bytes" in form.read_bytes()


@pytest.mark.parametrize(
    "glyph",
    [BAR, "1000 0 setcharwidth 1 0 0 setrgbcolor 0 0 300 800 rectfill"],
    ids=["cached", "coloured"],
)
def test_postscripts_type_3_fonts_in_both_formats(tmp_path, glyph):
    page = dvi(INSIDE + special('" ' + DRAWN % glyph + SHOW))
    after = outlined(tmp_path, page)
    assert after.text() == "AB"
    printed = Printed(tmp_path, page, outline_fonts=True)
    distilled = printed.distilled()
    assert font_kinds(distilled.read_bytes()) == {"Type1"}
    assert stray_pixels(pdf_picture(distilled), after.picture(scale=2)) == 0


BOXED = special("pdf:bxobj @box width 50pt height 20pt") + use("blocks") + b"A" + special("pdf:exobj")
STAMP = special("pdf:ann width 50pt height 20pt <</Subtype/Stamp/F 4/AP<</N @box>>>>")


@pytest.mark.parametrize(
    "pages",
    [(BOXED + STAMP,), (STAMP, BOXED), (special("pdf:uxobj @box"), BOXED)],
    ids=["appearance", "later appearance", "later form"],
)
def test_text_in_a_named_form(tmp_path, pages):
    block_font(tmp_path, codes=[65])
    outlined(tmp_path, dvi(*[INSIDE + page for page in pages]))


def test_a_type_3_dictionary_in_an_annotation_is_reported(tmp_path):
    page = dvi(
        special("pdf:ann width 9pt height 9pt <</Subtype/Widget/DR<</Font<</A<</Subtype/Type3>>>>>>>>")
    )
    (warning,) = Converted(tmp_path, page, outline_fonts=True).warnings
    assert "a Type 3 font remains" in warning


def test_a_coarse_bitmap_is_traced_with_a_warning(tmp_path):
    block_font(tmp_path, codes=[65])
    page = dvi(INSIDE + use("blocks") + b"AA")
    (warning,) = outlined(tmp_path, page).warnings
    assert "blocks is traced from a coarse bitmap of 83 pixels" in warning  # 10 pt at 600 dpi
    with pytest.raises(PreflightError, match="600 dpi, not 1200"):
        Converted(tmp_path, page, outline_fonts=True, preflight=True, min_bitmap_font_resolution=1200)
    block_font(tmp_path, codes=[65], dpi=2400)
    assert Converted(tmp_path, page, outline_fonts=True).warnings == []


def test_the_preflight_counts_drawn_stand_ins_as_type_3(tmp_path):
    block_font(tmp_path, codes=[65])
    (tmp_path / "blocks.600pk").unlink()
    page = dvi(INSIDE + use("blocks") + b"A")
    outlined(tmp_path, page, missing_font="box")
    with pytest.raises(PreflightError, match=r"blocks is a Type 3 font.*--outline-fonts"):
        Converted(tmp_path, page, missing_font="box", preflight=True, allow_type3_fonts=False)


def test_a_metafont_font_is_made_fine_and_traced_once(tmp_path, monkeypatch):
    texlive_file("cmr10.mf")
    monkeypatch.setenv("DVIPDF_CACHE", str(tmp_path / "cache"))
    page = save(tmp_path, dvi(INSIDE + use("cmr10") + b"O\x0ece"))
    options = {"outline_fonts": True, "lookup_order": ["bitmap"], "make_fonts": True}
    traced = Converted(tmp_path, page, **options)
    assert traced.warnings == [] and traced.text() == "Office" and font_kinds(traced.data) == {"Type1"}
    # The Type 1 version was drawn by others, from the same source.
    assert stray_pixels(traced.picture(scale=6), Converted(tmp_path, page).picture(scale=6)) == 0
    monkeypatch.setattr(
        "dvipdf.fonts.tracing.faces.smooth_outline", lambda glyph: pytest.fail("traced again")
    )
    assert Converted(tmp_path, page, **options).ink() == traced.ink()


def test_the_publishers_profile_mends_a_figures_font(tmp_path):
    pdf_figure(tmp_path, TEXT, {"Font": type3(CACHED + RING)})
    dvipdf.convert(save(tmp_path, figure_page(INSIDE)), tmp_path / "out.pdf", profile="publisher")
    listing = run("pdffonts", tmp_path / "out.pdf", text=True).stdout
    assert "Type 1C" in listing and "Type 3" not in listing


def test_a_standard_names_the_flag_that_embeds_a_font(tmp_path):
    texlive_file("utmr8a.pfb")
    page = dvi(special("pdf:mapline =ptmr8r Times-Roman") + INSIDE + use("ptmr8r") + b"A")
    with pytest.raises(dvipdf.DvipdfError, match="--embed-resident"):
        Converted(tmp_path, page, standard="pdfa-2b", embed_resident=False)
    assert Converted(tmp_path, page, standard="pdfa-2b", embed_resident=True).text() == "A"


@pytest.mark.parametrize(
    ("content", "setting"),
    [
        (b".0137 w 0 0 m 9 9 l S", {"min_line_width": 0.1}),
        (b"1 1 .507 1 k 0 0 9 9 re f", {"max_ink_coverage": 300}),
        (b"13 0 0 13 0 0 cm BI/W 2/H 2/BPC 8/CS/G/F/AHx ID 00000000> EI", {"min_image_resolution": 300}),
        (TEXT, {"allow_type3_fonts": False}),
    ],
)
def test_the_flag_that_a_fault_names_gets_the_job_through(tmp_path, content, setting):
    pdf_figure(tmp_path, content, {"Font": type3(CACHED + RING)})
    page, ((key, value),) = save(tmp_path, figure_page(INSIDE)), setting.items()
    with pytest.raises(PreflightError) as failure:
        Converted(tmp_path, page, preflight=True, **setting)
    flags = re.search(r"--set \S+|--outline-fonts", failure.value.faults[0])[0].split()
    value = f"{value}bp" if key == "min_line_width" else str(value).lower()
    assert (
        main([str(page), "-o", str(tmp_path / "a.pdf"), "--preflight", "--set", f"{key}={value}", *flags])
        == 0
    )
