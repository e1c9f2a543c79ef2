import pytest

import dvipdf
from dvipdf import PreflightError
from dvipdf.cli.main import main
from dvipdf.filters.preflight.rules import MOST_DRAWINGS_A_PAGE
from tests.support.dvi import (
    POP,
    PT,
    PUSH,
    block,
    block_font,
    down,
    dvi,
    pk,
    put_rule,
    right,
    save,
    special,
    tfm,
    use,
)
from tests.support.figures import figure_page, pdf_figure
from tests.support.printing import raster
from tests.support.tools import texlive_file, typeset

INSIDE = down(200 * PT)
PAINT = b"0 0 50 50 re f"
TILE = "<</PatternType 1/PaintType 1/TilingType 1/BBox[0 0 9 9]/XStep 9/YStep 9/Resources<<>>>>"
HAIRLINE = b".01 w 0 0 m 9 9 l S"
IMAGE = "<</Subtype/Image/Width 2/Height 2/BitsPerComponent 8/ColorSpace%s>>"
TYPE3 = (
    "<</Type/Font/Subtype/Type3/FontBBox[0 0 9 9]/FontMatrix[.1 0 0 .1 0 0]/FirstChar 65/LastChar 65"
    "/Widths[9]/Encoding<</Differences[65/A]>>>>",
    None,
    {"CharProcs": ("<<>>", None, {"A": ("<<>>", b"9 0 d0 " + HAIRLINE)})},
)
HELVETICA = {"Font": ("<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>", None)}
TEXT = b"BT /A 9 Tf 5 5 Td (A)Tj ET"
RICH = (
    "<</ShadingType 2/ColorSpace/DeviceCMYK/Coords[0 0 9 0]/Function<</FunctionType 2/Domain[0 1]/N 1%s>>>>"
)


def faults(folder, data, suffix="pdf", **settings):
    source = save(folder, data) if isinstance(data, bytes) else data
    try:
        dvipdf.convert(source, folder / f"out.{suffix}", make_fonts=False, **{"preflight": True, **settings})
    except PreflightError as error:
        return error.faults
    return []


@pytest.mark.parametrize(
    ("content", "resources", "setting", "cause"),
    [
        (HAIRLINE, {}, {"min_line_width": 0.1}, "a line is too thin: 0.010 pt"),
        (b"/Pattern CS /A SCN 0 0 m 9 9 l S", {"Pattern": (TILE, HAIRLINE)}, {"min_line_width": 0.1}, "thin"),
        (TEXT, {"Font": TYPE3}, {"min_line_width": 0.1}, "too thin"),
        (TEXT, {"Font": TYPE3}, {"allow_type3_fonts": False}, "is a Type 3 font"),
        (
            b"72 0 0 72 0 0 cm /A Do",
            {"XObject": (IMAGE % "/DeviceGray", bytes(4))},
            {"min_image_resolution": 3},
            "2 dpi",
        ),
        (b"1 0 0 rg " + PAINT, {}, {"allow_rgb": False}, "is in RGB"),
        (
            b"/A Do",
            {"XObject": (IMAGE % "[/Indexed/DeviceRGB 0<ff0000>]", bytes(4))},
            {"allow_rgb": False},
            "RGB",
        ),
        (b"1 1 .5 1 k " + PAINT, {}, {"max_ink_coverage": 300}, "too much ink: 350%"),
        (
            b"/A Do",
            {"XObject": (IMAGE % "/DeviceCMYK", bytes(12) + b"\xff" * 4)},
            {"max_ink_coverage": 300},
            "400%",
        ),
        (
            b"/A sh",
            {"Shading": (RICH % "/C0[0 0 0 0]/C1[1 1 1 .2]", None)},
            {"max_ink_coverage": 300},
            "320%",
        ),
    ],
)
def test_a_fault_in_a_figure_names_the_file_and_the_setting(tmp_path, content, resources, setting, cause):
    pdf_figure(tmp_path, content, resources)
    assert faults(tmp_path, figure_page(INSIDE)) == []
    (fault,) = faults(tmp_path, figure_page(INSIDE), **setting)
    assert fault.startswith("page 1: in ") and "figure.pdf" in fault
    assert cause in fault and f"({next(iter(setting))})" in fault


def test_a_figures_font_must_be_embedded_even_if_it_is_installed(tmp_path):
    pdf_figure(tmp_path, TEXT, HELVETICA)
    (fault,) = faults(tmp_path, figure_page(INSIDE))
    assert "figure.pdf, the font Helvetica is not embedded" in fault
    pdf_figure(tmp_path, PAINT, HELVETICA)
    assert faults(tmp_path, figure_page(INSIDE)) == []


def test_colours_are_checked_as_they_are_after_conversion(tmp_path):
    texlive_file("FOGRA39L_coated.icc")
    page = dvi(special("color rgb 0 0 .2") + put_rule(PT, PT))
    assert faults(tmp_path, page, colors="cmyk", allow_rgb=False) == []
    assert "too much ink" in faults(tmp_path, page, colors="cmyk", max_ink_coverage=200)[0]


@pytest.mark.parametrize(
    ("suffix", "version", "is_lost"), [("ps", None, True), ("pdf", "1.3", True), ("pdf", None, False)]
)
def test_transparency_is_a_fault_only_where_the_format_loses_it(tmp_path, suffix, version, is_lost):
    pdf_figure(tmp_path, b"/A gs " + PAINT, {"ExtGState": ("<</ca .5>>", None)})
    found = faults(tmp_path, figure_page(INSIDE), suffix, pdf_version=version, allow_lost_transparency=False)
    assert ["cannot hold opacity (allow_lost_transparency)" in fault for fault in found] == [True] * is_lost


@pytest.mark.parametrize(("left", "fails"), [(-70, False), (-72, True), (-76, True), (-81, False)])
def test_art_that_reaches_the_trim_must_fill_the_bleed(tmp_path, left, fails):
    page = dvi(special(f'" {left} -50 100 20 rectfill'))
    found = faults(tmp_path, page, bleed=9, allow_art_at_trim=False)
    assert ["at the left" in fault and "allow_art_at_trim" in fault for fault in found] == [True] * fails


@pytest.mark.parametrize("suffix", ["pdf", "ps"])
def test_art_past_the_bleed_is_clipped(tmp_path, suffix):
    page = dvi(special('" -200 -100 300 20 rectfill'))
    assert faults(tmp_path, page, suffix, bleed=9, crop_marks=True, marks_margin=36) == []
    picture = raster(tmp_path / f"out.{suffix}").convert("L")
    assert [picture.getpixel((x, 36 + 72 + 90)) for x in (2, 25, 29, 100)] == [255, 255, 0, 0]


def test_text_past_the_bleed_fails_unless_a_figure_hides_it(tmp_path):
    block_font(tmp_path, dpi=600, codes=[65])
    assert "text lies" in faults(tmp_path, dvi(right(-100 * PT) + use("blocks") + b"A"), bleed=9)[0]
    pdf_figure(tmp_path, TEXT, {"Font": TYPE3})
    assert "figure.pdf, text lies" in faults(tmp_path, figure_page(INSIDE + right(-100 * PT)), bleed=9)[0]
    pdf_figure(tmp_path, b"1 0 0 1 -50 0 cm " + TEXT, {"Font": TYPE3})
    assert faults(tmp_path, figure_page(INSIDE + right(-72 * PT)), bleed=9) == []


@pytest.mark.parametrize(
    "line",
    [b"A" + right(-140 * PT) + b"A" + right(140 * PT) + b"A", b"A" * 120, b"AB", down(-275 * PT) + b"A"],
    ids=["backspace", "long", "overhang", "top"],
)
def test_text_past_the_bleed_fails_though_its_glyphs_have_passed_before(tmp_path, line):
    (tmp_path / "blocks.tfm").write_bytes(tfm({65: 0.5, 66: 0.5}))
    (tmp_path / "blocks.600pk").write_bytes(pk({65: block(33, 99, 42), 66: block(33, 33, 42, left=-1200)}))
    inside = INSIDE + use("blocks") + PUSH + right(200 * PT) + b"AB" + POP + down(PT)
    assert faults(tmp_path, dvi(inside), bleed=3) == []
    assert "text lies" in faults(tmp_path, dvi(inside + line), bleed=3)[0]


def test_tikz_help_lines_pass_as_camera_copy(tmp_path):
    source = r"\documentclass{article}\usepackage{tikz}\begin{document}"
    source += r"\tikz\draw[help lines]grid(2,2);\end{document}"
    assert faults(tmp_path, typeset(tmp_path, source, "latex"), profile="camera") == []


def test_a_page_with_too_many_drawings_to_check_fails(tmp_path):
    uses = b"".join(
        b"q %d 0 0 %d 0 0 cm /A Do Q " % (1 + at % 100, 1 + at // 100) for at in range(MOST_DRAWINGS_A_PAGE)
    )
    pdf_figure(tmp_path, uses, {"XObject": ("<</Subtype/Form/BBox[0 0 1 1]>>", b"")})
    assert "can be checked" in faults(tmp_path, figure_page(INSIDE))[0]


def test_inspect_shows_what_the_preflight_would_find(tmp_path, capsys):
    source = save(tmp_path, dvi(put_rule(PT // 10, PT)))
    assert main(["-P", "camera", "--inspect", str(source)]) == 0
    assert "Preflight: 1\n  page 1: a rule is too thin" in capsys.readouterr().out


def test_a_font_that_postscript_leaves_to_the_printer_is_not_embedded(tmp_path):
    source = typeset(tmp_path, r"\nopagenumbers\font\times=ptmr8r \times Times\bye")
    (tmp_path / "resident.map").write_text("ptmr8r Times-Roman\n")
    maps = [tmp_path / "resident.map"]
    assert faults(tmp_path, source, "ps", maps=maps, embed_resident=True) == []
    (fault,) = faults(tmp_path, source, "ps", maps=maps)
    assert fault.startswith("page 1: the font Times-Roman is not embedded (embed_resident); --embed-resident")


@pytest.mark.parametrize("suffix", ["pdf", "ps"])
@pytest.mark.parametrize(
    "texts",
    [
        ["psfile=plot.eps"],
        ["pdf:image (plot.eps)"],
        ["ps: userdict /show { systemdict /show get exec } put", "psfile=plot.eps"],  # as under psfrag
        ["psfile=plot.pgm"],
        ["pdf:image (plot.pgm)"],
    ],
)
def test_a_fault_in_postscript_or_a_bitmap_names_its_figure(tmp_path, texts, suffix):
    (tmp_path / "plot.eps").write_text("%!\n%%BoundingBox: 0 0 9 9\n.01 setlinewidth 0 0 9 9 rectstroke\n")
    (tmp_path / "plot.pgm").write_bytes(b"P5 2 2 255 abcd")
    page = INSIDE + b"".join(map(special, texts)) + put_rule(PT // 100, PT)
    in_figure, on_page = faults(tmp_path, dvi(page), suffix, min_line_width=0.1, min_image_resolution=300)
    assert ("plot.eps, a line is too thin" in in_figure) or ("plot.pgm, an image" in in_figure)
    assert on_page.startswith("page 1: a rule is too thin")
