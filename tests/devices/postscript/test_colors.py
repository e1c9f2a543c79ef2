"""Calibrated colours, image filters, print parameters and the language level in PostScript output."""

import io
import zlib

import pikepdf
import PIL.Image
import pytest
from pytest import approx

from dvipdf.formats.filters.lzw import encode_lzw
from dvipdf.graphics.color.colorimetry import colorants_of
from dvipdf.graphics.color.profiles import gamma_profile
from tests.support.dvi import PT, down, dvi, special
from tests.support.pictures import pillow_file
from tests.support.printing import Printed

WHITE = "/WhitePoint[.9505 1 1.089]"
LAB = "[/Lab<</WhitePoint[.9642 1 .8249]/Range[-128 127 -128 127]>>]"
LINEAR_RGB = f"[/CalRGB<<{WHITE}/Matrix[.4124 .2126 .0193 .3576 .7152 .1192 .1805 .0722 .9505]>>]"
# sRGB with its red and blue primaries exchanged
SWAPPED = gamma_profile([2.2] * 3, colorants_of((0.3127, 0.329, 0.15, 0.06, 0.3, 0.6, 0.64, 0.33)))
# A space, a colour in it, that colour as bytes, and its sRGB value by CIE 15 and IEC 61966-2-1.
COLORS = {
    "Lab": (LAB, "50 60 40", "80bca8", (214, 60, 55)),
    "CalGray": (f"[/CalGray<<{WHITE}>>]", ".2158", "37", (128, 128, 128)),
    "CalRGB": (LINEAR_RGB, ".2158 .5271 .0513", "37860d", (128, 192, 64)),
    "ICC": ("[/ICCBased @icc]", ".8 .6 .4", "cc9966", (102, 154, 205)),
}
SQUARE = "0 0 30 30 re f"


def printed(folder, *specials):
    return Printed(folder, dvi(down(100 * PT) + b"".join(map(special, specials))))


def middle(output):
    return output.picture().getpixel((87, 157))


def image(entries, data, size=1):
    return (
        f"pdf:stream @i <{data}> <</Subtype/Image/Width {size}/Height {size}{entries}>>",
        "pdf:put @resources <</XObject<</I @i>>>>",
        "pdf:content 30 0 0 30 0 0 cm /I Do",
    )


def fill(space, values):
    return f"pdf:put @resources <</ColorSpace<</C {space}>>>>", f"pdf:content /C cs {values} scn {SQUARE}"


@pytest.mark.parametrize("use", ["fill", "image", "base", "indexed image", "alternate", "shading", "pattern"])
@pytest.mark.parametrize("family", COLORS)
def test_a_calibrated_colour_prints_as_its_srgb_value(tmp_path, family, use):
    space, values, samples, wanted = COLORS[family]
    constant = f"<</FunctionType 2/Domain[0 1]/N 1/C0[{values}]/C1[{values}]>>"
    indexed = f"[/Indexed {space} 0 <{samples}>]"
    cell = "/PatternType 1/PaintType 2/TilingType 1/BBox[0 0 9 9]/XStep 9/YStep 9/Resources<<>>"
    specials = {
        "fill": fill(space, values),
        "image": image(f"/BitsPerComponent 8/ColorSpace {space}", samples),
        "base": fill(indexed, "0"),
        "indexed image": image(f"/BitsPerComponent 8/ColorSpace {indexed}", "00"),
        "alternate": fill(f"[/Separation/Spot {space} {constant}]", "1"),
        "shading": (
            f"pdf:put @resources <</Shading<</S<</ShadingType 2/ColorSpace {space}"
            f"/Coords[0 0 30 0]/Function {constant}>>>>>>",
            "pdf:content /S sh",
        ),
        "pattern": (
            f"pdf:stream @p (0 0 9 9 re f) <<{cell}>>",
            "pdf:put @resources <</Pattern<</P @p>>>>",
            *fill(f"[/Pattern {space}]", values + " /P"),
        ),
    }[use]
    output = printed(tmp_path, f"pdf:stream @icc <{SWAPPED.hex()}> <</N 3>>", *specials)
    assert output.warnings == []
    assert middle(output) == approx(wanted, abs=6)


def test_a_colour_key_outlasts_the_conversion_of_its_samples(tmp_path):
    entries = f"/BitsPerComponent 8/ColorSpace {LAB}/Mask[128 128 0 255 0 255]"
    picture = printed(tmp_path, *image(entries, "80bca8" + "008080" * 3, 2)).picture()
    assert [picture.getpixel((x, 150)) for x in (80, 95)] == [(255, 255, 255), approx((0, 0, 0), abs=1)]


def test_a_damaged_profile_is_warned_of(tmp_path):
    output = printed(tmp_path, "pdf:stream @icc <00> <</N 3>>", *fill("[/ICCBased @icc]", "1 0 0"))
    assert middle(output) == (255, 0, 0) and "profile or calibration is damaged" in output.warnings[0]


@pytest.mark.parametrize(
    ("names", "function", "tints", "wanted"),
    [
        ("/Separation/A", "<ffffff ff0000> <</FunctionType 0/Size[2]/Domain[0 1]", ".4", (255, 153, 153)),
        (
            "/DeviceN[/A/B]",
            "<ffffff 00ffff ff00ff 0000ff> <</FunctionType 0/Size[2 2]/Domain[0 1 0 1]",
            ".2 .6",
            (204, 102, 255),
        ),
    ],
)
def test_sampled_tint_transforms_are_interpolated(tmp_path, names, function, tints, wanted):
    stream = f"pdf:stream @f {function}/BitsPerSample 8/Range[0 1 0 1 0 1]>>"
    output = printed(tmp_path, stream, *fill(f"[{names}/DeviceRGB @f]", tints))
    assert middle(output) == approx(wanted, abs=1)
    assert output.comment("LanguageLevel") == ["3" if "DeviceN" in names else "2"]


def test_a_stitched_tint_transform_picks_its_piece(tmp_path):
    pieces = "".join(f"<</FunctionType 2/Domain[0 1]/N 1/C0[0 0 0]/C1[{end}]>>" for end in ("1 0 0", "0 1 0"))
    function = f"<</FunctionType 3/Domain[0 1]/Bounds[.5]/Encode[0 1 0 1]/Functions[{pieces}]>>"
    output = printed(tmp_path, *fill(f"[/Separation/A/DeviceRGB {function}]", ".8"))
    assert middle(output) == approx((0, 153, 0), abs=1)


def printed_figure(folder, entries, data, alpha=None):
    """A PDF figure that is one gray image of 8 by 8 pixels. `entries` start with its depth."""
    pdf = pikepdf.new()

    def stream(size, entries, data):
        text = (
            f"<</Subtype/Image/Width {size}/Height {size}/ColorSpace/DeviceGray/BitsPerComponent {entries}>>"
        )
        return pdf.make_stream(data, pikepdf.Object.parse(text.encode()))

    picture = stream(8, entries, data)
    if alpha is not None:
        picture.SMask = stream(1, "8/Filter/LZWDecode", encode_lzw(bytes([alpha])))
    page = pdf.add_blank_page(page_size=(30, 30))
    page.Resources = pikepdf.Dictionary(XObject=pikepdf.Dictionary(I=picture))
    page.Contents = pdf.make_stream(b"30 0 0 30 0 0 cm /I Do")
    pdf.save(folder / "f.pdf", compress_streams=False, stream_decode_level=pikepdf.StreamDecodeLevel.none)
    return printed(folder, "pdf:image (f.pdf)")


def fax_of_black_rows():
    out = io.BytesIO()
    PIL.Image.new("1", (8, 8), 1).save(out, "TIFF", compression="group4")  # fax codes call a 1 black
    tags = PIL.Image.open(out).tag_v2
    return out.getvalue()[tags[273][0] :][: tags[279][0]]


@pytest.mark.parametrize(
    ("entries", "data", "level"),
    [
        ("8/Filter/LZWDecode", encode_lzw(b"\x60" * 64), 0x60),
        ("16/Filter/LZWDecode", encode_lzw(b"\x60\x01" * 64), 0x60),
        (
            "8/Filter/FlateDecode/DecodeParms<</Predictor 2/Columns 8>>",
            zlib.compress((b"\x60" + bytes(7)) * 8),
            0x60,
        ),
        ("1/Filter/CCITTFaxDecode/DecodeParms<</K -1/Columns 8>>", fax_of_black_rows(), 0),
        ("8/Filter/JPXDecode", pillow_file("JPEG2000", "L", 0x60, (8, 8)), 0x60),
    ],
    ids=["LZW", "LZW of 16 bits", "TIFF predictor", "fax", "JPEG 2000"],
)
@pytest.mark.parametrize("translucent", [False, True])
def test_images_in_every_filter(tmp_path, entries, data, level, translucent):
    output = printed_figure(tmp_path, entries, data, 51 if translucent else None)
    assert len(output.warnings) == translucent
    assert middle(output) == approx((0.2 * level + 204 if translucent else level,) * 3, abs=1)


def test_image_data_that_end_early_are_warned_of(tmp_path):
    (warning,) = printed_figure(tmp_path, "16/Filter/FlateDecode", zlib.compress(b"ab")).warnings
    assert "end before its last row" in warning


def test_print_parameters_reach_the_distiller(tmp_path):
    state = "pdf:bxgstate <</OP true/op false/OPM 0/RI/Saturation>>"
    output = printed(tmp_path, state, "pdf:content 1 0 0 0 k 0 1 0 0 K 0 0 9 9 re B", "pdf:exgstate")
    found, current = {}, {}
    with pikepdf.open(output.distilled()) as pdf:
        for operands, operator in pikepdf.parse_content_stream(pdf.pages[0]):
            if str(operator) == "gs":
                current.update(pdf.pages[0].Resources.ExtGState[operands[0]].items())
            elif str(operator) == "ri":
                current["/RI"] = operands[0]
            found[str(operator)] = dict(current)
    assert not found["f"].get("/op") and found["S"]["/OP"] and found["S"].get("/OPM", 0) == 0
    assert found["S"]["/RI"] == "/Saturation"


def test_a_halftone_is_warned_of(tmp_path):
    state = "pdf:bxgstate <</HT<</HalftoneType 1/Frequency 60/Angle 45/SpotFunction/Round>>>>"
    (warning,) = printed(tmp_path, state, f"pdf:content {SQUARE}", "pdf:exgstate").warnings
    assert "halftones" in warning


@pytest.mark.parametrize("how", ["psfile=f.ps", "header=f.ps", "ps: plotfile f.ps"])
@pytest.mark.parametrize(
    ("code", "level"),
    [
        ("%%LanguageLevel: 2\n", "2"),
        ("%%LanguageLevel: 3\r", "3"),
        ("%%LanguageLevel: (atend)\n%%Trailer\n%%LanguageLevel: 3\n", "3"),
        ("(x) /FlateDecode filter pop", "3"),
        ("/shfill where {pop /paint {shfill} def} if", "2"),
    ],
)
def test_the_language_level_counts_included_code(tmp_path, how, code, level):
    (tmp_path / "f.ps").write_text("%!PS-Adobe-3.0\n%%BoundingBox: 0 0 9 9\n" + code)
    assert printed(tmp_path, how).comment("LanguageLevel") == [level]


@pytest.mark.parametrize(("progressive", "level"), [(False, "2"), (True, "3")])
def test_progressive_jpeg_needs_level_3(tmp_path, progressive, level):
    (tmp_path / "p.jpg").write_bytes(pillow_file("JPEG", progressive=progressive))
    assert printed(tmp_path, "pdf:image (p.jpg)").comment("LanguageLevel") == [level]
