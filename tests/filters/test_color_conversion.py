"""--colors, judged by the plates that Ghostscript separates and by how PDFium shows the page."""

import io
import random
import re
import struct

import pikepdf
import PIL.Image
import pytest
from PIL import ImageChops, ImageCms, ImageStat
from pytest import approx

import dvipdf
from dvipdf import UsageError
from tests.support.dvi import PT, Converted, dvi, put_rule, save, special
from tests.support.figures import figure_page, pdf_figure
from tests.support.tools import run, texlive_file

PRESS = "FOGRA39L_coated.icc"  # the default profile of --colors cmyk

# All these colours are dull enough for a press to print.
PAINT = b"0 0 100 100 re f"
RAMP = "<</FunctionType 2/Domain[0 1]/C0[.6 .4 .3]/C1[.4 .5 .6]/N 1>>"
SPOT = "[/Separation/Gold/DeviceRGB<</FunctionType 2/Domain[0 1]/C0[1 1 1]/C1[.6 .4 .3]/N 1>>]"
CORNERS = [bytes(color) for color in ((150, 100, 80), (100, 130, 150), (120, 140, 100), (170, 150, 150))]
EDGE = bytes(
    [0, 0, 0, 85, 0, 170, 0, 255, 85, 255, 170, 255, 255, 255, 255, 170, 255, 85, 255, 0, 170, 0, 85, 0]
)
MESH = "/ColorSpace/DeviceRGB/BitsPerCoordinate 8/BitsPerComponent 8/Decode[0 100 0 100 0 1 0 1 0 1]"
POINTS = [b"\0\0", b"\xff\0", b"\0\xff", b"\xff\xff"]
VERTICES = [point + color for point, color in zip(POINTS, CORNERS, strict=True)]
IMAGE = "/Subtype/Image/Width 2/Height 2/BitsPerComponent 8"
SHOW = b"100 0 0 100 0 0 cm /A Do"


def jpeg():
    out = io.BytesIO()
    PIL.Image.new("RGB", (2, 2), (150, 100, 80)).save(out, "JPEG")
    return out.getvalue()


def shading(entries, data=None, **streams):
    return (b"/A sh", {"Shading": (f"<<{entries}>>", data, streams)})


def image(entries, data, **streams):
    return (SHOW, {"XObject": (f"<<{IMAGE}{entries}>>", data, streams)})


FIGURES = {
    "operators": (b".6 .4 .3 rg 0 0 50 50 re f q 0 g Q .4 .5 .6 RG 20 w 60 60 30 30 re S", {}),
    "named space": (
        b"/A cs q /DeviceGray cs Q 50 10 20 sc " + PAINT,
        {"ColorSpace": ("[/Lab<</WhitePoint[.9642 1 .8249]/Range[-99 99 -99 99]>>]", None)},
    ),
    "function shading": shading(
        "/ShadingType 1/ColorSpace/DeviceRGB/Matrix[100 0 0 100 0 0]",
        Function=(
            "<</FunctionType 4/Domain[0 1 0 1]/Range[0 1 0 1 0 1]>>",
            b"{.3 mul .4 add exch .2 mul .4 add .5}",
        ),
    ),
    "axial": shading(f"/ShadingType 2/ColorSpace/DeviceRGB/Coords[0 0 100 0]/Function{RAMP}"),
    "wide domains": shading(  # as TikZ writes them
        "/ShadingType 2/ColorSpace/DeviceRGB/Coords[0 0 100 0]/Domain[0 100]/Function"
        "<</FunctionType 3/Domain[0 100]/Bounds[]/Encode[0 1]/Functions["
        "<</FunctionType 2/Domain[0 100]/C0[.8 .7 .6]/C1[.3 .3 .4]/N 1>>]>>"
    ),
    "radial": shading(
        "/ShadingType 3/ColorSpace/DeviceRGB/Coords[50 50 0 50 50 50]/Function"
        f"<</FunctionType 3/Domain[0 1]/Bounds[.5]/Encode[0 1 0 1]/Functions[{RAMP}{RAMP}]>>"
    ),
    "triangles": shading(f"/ShadingType 4/BitsPerFlag 8{MESH}", b"".join(b"\0" + v for v in VERTICES[:3])),
    "lattice": shading(f"/ShadingType 5/VerticesPerRow 2{MESH}", b"".join(VERTICES)),
    "coons": shading(f"/ShadingType 6/BitsPerFlag 8{MESH}", b"\0" + EDGE + b"".join(CORNERS)),
    "tensor": shading(
        f"/ShadingType 7/BitsPerFlag 8{MESH}",
        b"\0" + EDGE + bytes([85, 85, 85, 170, 170, 170, 170, 85]) + b"".join(CORNERS),
    ),
    "tiles": (
        b"/Pattern cs /A scn " + PAINT,
        {
            "Pattern": (
                "<</PatternType 1/PaintType 1/TilingType 1/BBox[0 0 20 20]/XStep 20/YStep 20/Resources<<>>>>",
                b".6 .4 .3 rg 0 0 20 10 re f",
            )
        },
    ),
    "uncoloured tiles": (
        b"/A cs .6 .4 .3 /A scn " + PAINT,
        {
            "ColorSpace": ("[/Pattern/DeviceRGB]", None),
            "Pattern": (
                "<</PatternType 1/PaintType 2/TilingType 1/BBox[0 0 20 20]/XStep 20/YStep 20/Resources<<>>>>",
                b"0 0 20 10 re f",
            ),
        },
    ),
    "group": (
        b"/A Do",
        {
            "XObject": (
                "<</Subtype/Form/BBox[0 0 99 99]/Group<</S/Transparency/CS/DeviceRGB>>>>",
                b".6 .4 .3 rg " + PAINT,
            )
        },
    ),
    "image": image("/ColorSpace/DeviceRGB", b"".join(CORNERS)),
    "16 bits": (
        SHOW,
        {
            "XObject": (
                "<</Subtype/Image/Width 1/Height 1/BitsPerComponent 16/ColorSpace/DeviceRGB>>",
                struct.pack(">3H", 39000, 26000, 20000),
            )
        },
    ),
    "decode": image("/ColorSpace/DeviceRGB/Decode[1 0 1 0 1 0]", b"".join(CORNERS)),
    "jpeg": image("/ColorSpace/DeviceRGB/Filter/DCTDecode", jpeg()),
    "palette": image(f"/ColorSpace[/Indexed/DeviceRGB 3<{b''.join(CORNERS).hex()}>]", b"\0\1\2\3"),
    "colour key": image("/ColorSpace/DeviceRGB/Mask[150 150 100 100 80 80]", b"".join(CORNERS)),
    "alpha": image(
        "/ColorSpace/DeviceRGB",
        b"".join(CORNERS),
        SMask=(f"<<{IMAGE}/ColorSpace/DeviceGray>>", b"\0\xff\xff\0"),
    ),
    "inline image": (b"100 0 0 100 0 0 cm BI/W 2/H 2/BPC 8/CS/RGB ID " + b"".join(CORNERS) + b"\nEI", {}),
    "spot": (b"/A cs 1 scn " + PAINT, {"ColorSpace": (SPOT, None)}),
    "spot image": image(f"/ColorSpace{SPOT}", b"\x40\x80\xc0\xff"),
}


def plates(path):
    """The page's four process plates. Ghostscript converts whatever is not yet CMYK or gray."""
    run("gs", "-q", "-o", path.with_suffix(".tif"), "-sDEVICE=tiff32nc", "-r72", path)
    return PIL.Image.open(path.with_suffix(".tif")).split()


def has_rgb(data):
    with pikepdf.open(io.BytesIO(data)) as pdf:
        texts = []
        for item in pdf.objects:
            if isinstance(item, pikepdf.Stream):
                texts.append(item.stream_dict.unparse())
                texts.append(b"" if "/Width" in item else item.read_bytes())
            elif isinstance(item, pikepdf.Object):
                texts.append(item.unparse(resolved=True))
    return re.search(rb"DeviceRGB|/RGB\b|/Lab\b|\d (rg|RG)\b", b" ".join(texts)) is not None


def on_screen(path):
    """The page as the press would print it, by LittleCMS."""
    inks = PIL.Image.merge("CMYK", plates(path))
    press, screen = str(texlive_file(PRESS)), ImageCms.createProfile("sRGB")
    flags = ImageCms.Flags.BLACKPOINTCOMPENSATION
    return ImageCms.profileToProfile(inks, press, screen, 1, "RGB", flags=flags)


def difference(one, other):
    """The mean difference in the figure's area, of 255."""
    box = (74, 0, 170, 70)
    return max(ImageStat.Stat(ImageChops.difference(one.crop(box), other.crop(box))).mean)


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_looks_the_same_in_cmyk_and_has_no_rgb_left(tmp_path, name):
    pdf_figure(tmp_path, *FIGURES[name])
    source = save(tmp_path, figure_page())
    dvipdf.convert(source, tmp_path / "before.pdf")
    run("gs", "-q", "-o", "before.png", "-sDEVICE=png16m", "-r72", "before.pdf", cwd=tmp_path)
    before = PIL.Image.open(tmp_path / "before.png")
    result = dvipdf.convert(source, tmp_path / "after.pdf", colors="cmyk", keep_spot_colors=False)
    assert not result.warnings
    assert has_rgb((tmp_path / "before.pdf").read_bytes())
    assert not has_rgb((tmp_path / "after.pdf").read_bytes())
    assert difference(before, PIL.Image.new("RGB", before.size, "white")) > 15
    assert difference(before, on_screen(tmp_path / "after.pdf")) < 4


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_keeps_its_lightness_in_gray(tmp_path, name):
    pdf_figure(tmp_path, *FIGURES[name])
    before, after = Converted(tmp_path, figure_page()), Converted(tmp_path, figure_page(), colors="gray")
    assert not after.warnings and not has_rgb(after.data)
    assert difference(before.picture().convert("L").convert("RGB"), after.picture()) < 5


@pytest.mark.parametrize("suffix", ["pdf", "ps"])
@pytest.mark.parametrize(
    "paint",
    [
        special("color push rgb 1 0 0") + put_rule(50 * PT, 50 * PT) + special("color pop"),
        special("ps: 0 0 1 setrgbcolor") + put_rule(50 * PT, 50 * PT),
        special('" 0 1 1 0 setcmykcolor 0 0 50 50 rectfill'),
        special("psfile=red.eps"),
        special("pdf:content 1 0 0 rg 0 0 50 50 re f"),
        special(
            '" 9 dict begin /FontType 3 def /FontMatrix [1 0 0 1 0 0] def /FontBBox [0 0 1 1] def '
            "/Encoding StandardEncoding def "
            "/BuildChar {pop pop 1 0 setcharwidth 1 0 0 setrgbcolor 0 0 1 1 rectfill} def "
            "/F currentdict end definefont 50 scalefont setfont 0 0 moveto (A) show"
        ),
    ],
    ids=["color", "ps", "literal", "eps", "pdf", "type3"],
)
def test_every_dialect_leaves_only_black_ink_in_gray(tmp_path, paint, suffix):
    (tmp_path / "red.eps").write_text("%!\n%%BoundingBox: 0 0 50 50\n1 0 0 setrgbcolor 0 0 50 50 rectfill\n")
    path = tmp_path / f"out.{suffix}"
    assert not dvipdf.convert(save(tmp_path, dvi(paint)), path, colors="gray").warnings
    *colors, black = plates(path)
    assert [plate.getbbox() for plate in colors] == [None] * 3
    assert black.getbbox() == approx((72, 22, 122, 72), abs=2)


@pytest.mark.parametrize(
    ("color", "inks"),
    [
        ("rgb 0 0 0", (0, 0, 0, 255)),
        ("rgb .6 .6 .6", (0, 0, 0, 102)),
        ("cmyk .2 1 .4 .6", (51, 255, 102, 153)),
    ],
)
def test_gray_goes_to_the_black_plate_and_cmyk_is_untouched(tmp_path, color, inks):
    texlive_file(PRESS)
    source = save(tmp_path, dvi(special(f"color {color}") + put_rule(50 * PT, 50 * PT)))
    dvipdf.convert(source, tmp_path / "out.pdf", colors="cmyk")
    assert [plate.getpixel((90, 50)) for plate in plates(tmp_path / "out.pdf")] == approx(inks, abs=1)


@pytest.mark.parametrize("keeps", [True, False])
def test_a_spot_colour_has_its_own_plate_unless_the_setting_says_otherwise(tmp_path, keeps):
    texlive_file(PRESS)
    pdf_figure(tmp_path, *FIGURES["spot"])
    dvipdf.convert(save(tmp_path, figure_page()), tmp_path / "out.pdf", colors="cmyk", keep_spot_colors=keeps)
    run("gs", "-q", "-o", "plate.tif", "-sDEVICE=tiffsep", "-r20", "out.pdf", cwd=tmp_path)
    assert (tmp_path / "plate(Gold).tif").exists() == keeps
    assert not has_rgb((tmp_path / "out.pdf").read_bytes())


def test_cyan_becomes_the_blue_of_printing_ink_in_rgb(tmp_path):
    page = Converted(tmp_path, dvi(special("color cmyk 1 0 0 0") + put_rule(50 * PT, 50 * PT)), colors="rgb")
    assert has_rgb(page.data)
    assert page.picture().getpixel((90, 50)) == approx((0, 174, 239), abs=25)


def test_a_converted_figure_keeps_its_text_and_its_font(tmp_path):
    texlive_file(PRESS)
    font = {"Font": ("<</Type/Font/Subtype/Type1/BaseFont/Courier>>", None)}
    pdf_figure(tmp_path, b"BT 1 0 0 rg /A 9 Tf 5 5 Td (1 0 0 rg)Tj ET", font)
    page = Converted(tmp_path, figure_page(), colors="cmyk")
    assert page.text() == "1 0 0 rg"
    with pikepdf.open(io.BytesIO(page.data)) as pdf:
        (form,) = pdf.pages[0].Resources.XObject.as_dict().values()
        assert form.Resources.Font.A.BaseFont == "/Courier"


def test_an_annotation_is_converted_with_an_appearance_that_is_defined_later(tmp_path):
    note = special("pdf:ann @note width 9pt height 9pt <</Subtype/Square/C[1 0 0]/AP<</N @look>>>>")
    look = special("pdf:bxobj @look width 9pt height 9pt") + special("pdf:content 1 0 0 rg 0 0 9 9 re f")
    page = Converted(tmp_path, dvi(note, look + special("pdf:exobj")), colors="gray")
    assert not has_rgb(page.data)
    with pikepdf.open(io.BytesIO(page.data)) as pdf:
        assert len(pdf.pages[0].Annots[0].C) == 1
        assert b" g" in pdf.pages[0].Annots[0].AP.N.read_bytes()


def test_a_soft_mask_keeps_its_opacity(tmp_path):
    texlive_file(PRESS)
    mask = "<</Subtype/Form/BBox[0 0 99 99]/Group<</S/Transparency/CS/DeviceRGB>>>>", b"1 0 0 rg " + PAINT
    state = ("<<>>", None, {"SMask": ("<</S/Luminosity>>", None, {"G": mask})})
    pdf_figure(tmp_path, b"/A gs " + PAINT, {"ExtGState": state})
    page = Converted(tmp_path, figure_page(), colors="cmyk")
    assert not has_rgb(page.data)
    assert page.picture().getpixel((90, 50)) == approx([255 * 0.7] * 3, abs=3)  # ISO 32000-1, 11.5.3


def test_what_cannot_be_converted_gets_a_warning(tmp_path):
    pdf_figure(tmp_path, *image("/ColorSpace/DeviceRGB/Filter/DCTDecode", b"\xff\xd8 broken"))
    (warning,) = Converted(tmp_path, figure_page(), colors="gray").warnings
    assert "are not converted" in warning and "JPEG" in warning


def test_cmyk_refuses_a_profile_of_another_model(tmp_path):
    with pytest.raises(UsageError, match="needs a CMYK profile"):
        Converted(tmp_path, dvi(b""), colors="cmyk", output_intent=str(texlive_file("sRGB.icc")))


def test_an_image_with_very_many_mixtures_of_inks_keeps_its_colours(tmp_path):
    texlive_file(PRESS)
    tints = random.Random(1).randbytes(300 * 300 * 3)
    entries = "<</Subtype/Image/Width 300/Height 300/BitsPerComponent 8>>"
    with_inks = pikepdf.new()
    function = with_inks.make_stream(b"{0}", FunctionType=4, Domain=[0, 1] * 3, Range=[0, 1] * 4)
    pdf_figure(tmp_path, SHOW, {"XObject": (entries, tints)})
    with pikepdf.open(tmp_path / "figure.pdf", allow_overwriting_input=True) as pdf:
        space = pikepdf.Object.parse(b"[/DeviceN[/Gold/Moss/Rust]/DeviceCMYK]")
        space.append(pdf.copy_foreign(function))
        pdf.pages[0].Resources.XObject.A.ColorSpace = space
        pdf.save()
    page = Converted(tmp_path, figure_page(), colors="cmyk", keep_spot_colors=False)
    with pikepdf.open(io.BytesIO(page.data)) as pdf:
        (form,) = pdf.pages[0].Resources.XObject.as_dict().values()
        cyan = form.Resources.XObject.A.read_bytes()[::4]
    assert max(abs(ours - given) for ours, given in zip(cyan, tints[::3], strict=True)) <= 8
