"""A redrawn figure looks as PDFium shows the figure's own file, under a standard and in PostScript."""

import zlib

import pikepdf
import pytest
from PIL import ImageChops, ImageFilter

import dvipdf
from dvipdf.graphics.color.profiles import gamma_profile
from tests.pdfcontent.figures import (
    BLUE,
    BOLD,
    DAMAGED,
    FORM,
    GRAY_IMAGE,
    GRAYS,
    GROUP,
    IMAGE,
    MASK,
    OPAQUE,
    PICTURE,
    RGB_IMAGE,
    SQUARE,
    TRANSLUCENT,
    shaded,
    write_figure,
)
from tests.support.dvi import PT, down, dvi, right, save, special
from tests.support.printing import LOSSLESS, distil, pdf_picture
from tests.support.special_pages import converted
from tests.support.verapdf import broken_rules

# The figure fills a sheet of its own size, whose corner is an inch above and to the left of DVI's origin.
PAGE = dvi(
    special("pdf:pagesize width 100bp height 100bp")
    + right(round(-72.27 * PT))
    + down(round(28.105 * PT))
    + special("pdf:image (figure.pdf)")
)


def redrawn(folder, figure, **options):
    """The PDF file that comes of the figure, and the warnings."""
    write_figure(folder / "figure.pdf", *figure)
    output = folder / f"out.{options.get('format', 'pdf')}"
    warnings = [warning.message for warning in dvipdf.convert(save(folder, PAGE), output, **options).warnings]
    return distil(output, *LOSSLESS) if output.suffix == ".ps" else output, warnings


def assert_alike(output, most=8):
    """No area differs by more than `most` levels. Edges may, as they are thinner than the filter."""
    ours, theirs = pdf_picture(output, dpi=72), pdf_picture(output.with_name("figure.pdf"), dpi=72)
    assert theirs.convert("L").getextrema()[0] < 200, "the viewer painted nothing"
    difference = ImageChops.difference(ours, theirs).filter(ImageFilter.MinFilter(5))
    assert max(high for _, high in difference.getextrema()) <= most


@pytest.mark.parametrize("options", [{"standard": "pdfa-1b"}, {"format": "ps"}], ids=["pdfa-1b", "ps"])
@pytest.mark.parametrize("name", OPAQUE)
def test_a_figure_that_paints_nothing_translucent_is_redrawn_in_silence(tmp_path, name, options):
    output, warnings = redrawn(tmp_path, OPAQUE[name], **options)
    assert warnings == []
    assert_alike(output)


@pytest.mark.parametrize("words", DAMAGED)
def test_damage_is_named_and_costs_nothing_else(tmp_path, words):
    output, (warning,) = redrawn(tmp_path, DAMAGED[words], standard="pdfa-2b")
    assert "figure.pdf: the figure is damaged" in warning and words in warning
    assert_alike(output)


def test_an_image_that_ends_early_is_named_in_postscript(tmp_path):
    image = (GRAY_IMAGE + "/Filter/FlateDecode", zlib.compress(GRAYS[:2]))
    output, (warning,) = redrawn(tmp_path, (PICTURE, IMAGE, image), format="ps")
    assert "end before its last row" in warning
    assert pdf_picture(output, dpi=72).getpixel((70, 30)) == (GRAYS[1],) * 3


def test_an_image_with_a_wrong_checksum_reaches_the_printer_whole(tmp_path):
    image = (GRAY_IMAGE + "/Filter/FlateDecode", zlib.compress(GRAYS)[:-4] + bytes(4))
    output, warnings = redrawn(tmp_path, (PICTURE, IMAGE, image), format="ps")
    assert warnings == []
    assert_alike(output)


@pytest.mark.parametrize("options", [{"standard": "pdfa-2b"}, {"format": "ps"}], ids=["pdfa-2b", "ps"])
@pytest.mark.parametrize("name", TRANSLUCENT)
def test_transparency_keeps_its_look(tmp_path, name, options):
    output, warnings = redrawn(tmp_path, TRANSLUCENT[name], **options)
    assert bool(warnings) == ("format" in options)
    assert_alike(output)


def test_a_form_inherits_the_spacing_of_text(tmp_path):
    """PDFium does not pass it on, so the model is the same text with no form (ISO 32000-1, 8.10.1)."""
    spacing, text = b"20 Tc 60 Tz 10 Ts 80 TL ", b"BT /F 99 Tf 5 90 Td (HI) ' ET"
    output, warnings = redrawn(tmp_path, (spacing + b"/I Do", IMAGE + BOLD, (FORM, text)), standard="pdfa-2b")
    write_figure(tmp_path / "figure.pdf", spacing + text, BOLD)
    assert warnings == []
    assert_alike(output)


def test_a_shading_that_would_stop_a_printer_is_left_out_with_a_warning(tmp_path):
    content, resources = shaded("", "<</FunctionType 3/Domain[0 1]/Functions[]>>")
    output, (warning,) = redrawn(tmp_path, (content + SQUARE, resources), format="ps")
    assert "shadings that are malformed" in warning
    assert_alike(output)


def test_flattening_keeps_the_transfer_function_of_a_mask_as_the_warning_says(tmp_path):
    mask = MASK % "/TR<</FunctionType 2/Domain[0 1]/N 2/C0[.2]/C1[1]>>"
    figure = (BLUE + b"/M gs" + SQUARE, mask, (GROUP, b".5 g 0 0 50 100 re f"))
    _, warnings = redrawn(tmp_path, figure, format="ps")
    assert any("transfer functions of soft masks" in each and "--flatten" in each for each in warnings)
    assert_alike(redrawn(tmp_path, figure, format="ps", flatten=True)[0])


@pytest.mark.parametrize(
    "inside, outside, words",
    [("/O gs 0 0 9 9 re f", "/A gs", "keeps that of its user"), ("BT /F 9 Tf (a) Tj ET", "1 Tr", "with Tr")],
)
def test_a_recorded_form_says_what_it_cannot_inherit_or_reset(tmp_path, inside, outside, words):
    resources = f"pdf:put @resources <</ExtGState<</A<</ca .3>>/O<</ca 1>>>>{BOLD}>>"
    form = ["pdf:bxobj @f width 20bp height 20bp", resources, f"pdf:code {inside}", "pdf:exobj", resources]
    assert converted(tmp_path, [*form, "pdf:uxobj @f"])[1] == []
    (warning,) = converted(tmp_path, [*form, f"pdf:code {outside}", "pdf:uxobj @f"])[1]
    assert words in str(warning)


def test_a_matte_is_undone_only_once_when_the_picture_is_reduced(tmp_path):
    size = "/Subtype/Image/Width 400/Height 400/BitsPerComponent 8/ColorSpace/Device"
    colors = (size + "RGB/SMask 6 0 R", bytes([99, 50, 0, 100, 50, 0, 101, 50, 0, 100, 50, 0]) * 200**2)
    alpha = (size + "Gray/Matte[0 0 0]", b"\x80" * 400**2)
    output, _ = redrawn(tmp_path, (PICTURE, IMAGE, colors, alpha), image_resolution=72)
    with pikepdf.open(output) as pdf:
        streams = [item for item in pdf.objects if isinstance(item, pikepdf.Stream)]
        assert 0 < max(stream.get("/Width", 0) for stream in streams) < 400
    assert_alike(output)


def test_a_matte_is_undone_before_the_colours_are_converted(tmp_path):
    colors = (RGB_IMAGE + "/SMask 6 0 R", bytes([128, 0, 0] * 4))
    alpha = (GRAY_IMAGE + "/Matte[0 0 0]", bytes([128] * 4))
    output, _ = redrawn(tmp_path, (PICTURE, IMAGE, colors, alpha), colors="gray")
    # sRGB's red has a luminance of 0.2225 under D50, which is the gray 130. Half of it lies on white.
    assert pdf_picture(output, dpi=72).getpixel((50, 50))[0] == pytest.approx((130 + 255) / 2, abs=3)


@pytest.mark.parametrize("content", [b"/C cs .2 .2 .2 sc 0 0 100 100 re f", PICTURE], ids=["fill", "image"])
def test_a_neutral_colour_in_a_profile_takes_its_tone_curve(tmp_path, content):
    primaries = [[0.4361, 0.2225, 0.0139], [0.3851, 0.7169, 0.0971], [0.1431, 0.0606, 0.7141]]
    space = "[/ICCBased 6 0 R]"
    image = (GRAY_IMAGE.replace("/DeviceGray", space), bytes([51] * 12))
    figure = (
        content,
        f"{IMAGE}/ColorSpace<</C{space}>>",
        image,
        ("/N 3", gamma_profile([1, 1, 1], primaries)),
    )
    output, _ = redrawn(tmp_path, figure, colors="gray")
    # By the formula of IEC 61966-2-1, a fifth of white's light is the level 124.
    assert pdf_picture(output, dpi=72).getpixel((50, 50))[0] == pytest.approx(124, abs=2)


def test_all_these_figures_make_valid_archives(tmp_path):
    outputs = []
    for number, figure in enumerate([*OPAQUE.values(), *DAMAGED.values(), *TRANSLUCENT.values()]):
        (folder := tmp_path / str(number)).mkdir()
        outputs.append(redrawn(folder, figure, standard="pdfa-2b")[0])
    assert {path: verdict for path, verdict in broken_rules(outputs).items() if verdict != ("2b", [])} == {}
