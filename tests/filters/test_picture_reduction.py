"""--image-resolution and --jpeg-quality, judged by the pictures in the output and by how its pages look."""

import io

import pikepdf
import pytest
from PIL import Image, ImageDraw

import dvipdf
from dvipdf.errors import PreflightError
from tests.support.figures import pdf_figure
from tests.support.photographs import chart, images_in, photograph, psnr
from tests.support.special_pages import HEIGHT, WIDTH, converted, picture, write_dvi
from tests.support.tools import run

BOTH = {"image_resolution": 144, "jpeg_quality": 85}
SAMPLES = "/Subtype/Image/Width 300/Height 300/BitsPerComponent 8"


def shown(name, side=36):
    return f"pdf:image width {side}bp ({name})"


def layouts(pdf):
    return [(image.Width, str(image.get("/Filter"))[1:]) for image in images_in(pdf)]


def looks(folder, page, **options):
    """The output, and the likeness of its picture of 36 big points to the one made with no options."""
    area = (72, 36, 108, 72)
    plain = picture(converted(folder, page)[0].filename, scale=4).reduce(4).crop(area)
    assert plain.getextrema()[0][0] < 200
    pdf, warnings = converted(folder, page, **options)
    assert warnings == []
    return pdf, psnr(plain, picture(pdf.filename, scale=4).reduce(4).crop(area))


@pytest.mark.parametrize(
    ("options", "width"),
    [
        ({"image_resolution": 144}, 72),
        ({"image_resolution": 398}, 199),
        ({"image_resolution": 400}, 300),
        ({"image_resolution": 400, "downsample_threshold": 1}, 200),
        ({"gray_image_resolution": 144}, 300),
    ],
)
def test_a_picture_of_600_dpi_is_averaged_only_past_the_threshold(tmp_path, options, width):
    photograph(300).save(tmp_path / "a.png")
    pdf, likeness = looks(tmp_path, [shown("a.png")], **options)
    assert (layouts(pdf), likeness > 35) == ([(width, "FlateDecode")], True)


@pytest.mark.parametrize(("gray", "width"), [(None, 72), (288, 144), (0, 300)])
def test_gray_pictures_may_have_a_resolution_of_their_own(tmp_path, gray, width):
    photograph(300, "L").save(tmp_path / "a.png")
    pdf, _ = converted(tmp_path, [shown("a.png")], image_resolution=144, gray_image_resolution=gray)
    assert layouts(pdf) == [(width, "FlateDecode")]


@pytest.mark.parametrize("name", ["a.png", "a.pdf"])
@pytest.mark.parametrize("colors", [None, "gray"])
def test_a_picture_is_stored_once_for_its_largest_use(tmp_path, name, colors):
    photograph(300).save(tmp_path / name)
    pages = [[shown(name, side)] for side in (18, 54, 36)]
    pdf, _ = converted(tmp_path, *pages, image_resolution=144, colors=colors)
    assert [image.Width for image in images_in(pdf)] == [108]


def test_a_page_that_imposition_enlarges_keeps_enough_pixels(tmp_path):
    photograph(300).save(tmp_path / "a.png")
    pdf, _ = converted(
        tmp_path, [shown("a.png")], image_resolution=144, sheet=(2 * WIDTH, 2 * HEIGHT), fit=True
    )
    assert [image.Width for image in images_in(pdf)] == [144]


@pytest.mark.parametrize("mode", ["1", "L", "RGB", "P"])
def test_line_art_keeps_every_pixel(tmp_path, mode):
    art = photograph(300, "L").convert("1")
    art.convert(mode).save(tmp_path / "a.png")
    pdf, _ = converted(tmp_path, [shown("a.png")], **BOTH)
    assert (
        pikepdf.PdfImage(*images_in(pdf)).as_pil_image().convert("L").tobytes() == art.convert("L").tobytes()
    )


@pytest.mark.parametrize("quality", [5, 50, 95])
def test_a_chart_is_never_packed(tmp_path, quality):
    chart(300).save(tmp_path / "a.png", compress_level=1)
    pdf, _ = converted(tmp_path, [shown("a.png")], jpeg_quality=quality)
    assert images_in(pdf)[0].read_bytes() == chart(300).tobytes()


def on_white():
    page = Image.new("RGB", (300, 300), "white")
    page.paste(photograph(150), (70, 70))
    return page


@pytest.mark.parametrize(
    ("name", "make"),
    [
        ("rgb.png", lambda: photograph(300)),
        ("gray.png", lambda: photograph(300, "L")),
        ("palette.png", lambda: photograph(300).quantize(256)),
        ("background.png", on_white),
        ("inks.tiff", lambda: photograph(300, "CMYK")),
        ("inks.jpg", lambda: photograph(300, "CMYK")),
    ],
)
def test_a_photograph_is_packed_and_looks_the_same(tmp_path, name, make):
    make().save(tmp_path / name)
    pdf, likeness = looks(tmp_path, [shown(name)], image_resolution=288, jpeg_quality=85)
    assert (layouts(pdf), likeness > 35) == ([(144, "DCTDecode")], True)


@pytest.mark.parametrize(("own", "is_kept"), [(50, True), (75, True), (98, False)])
def test_a_jpeg_file_is_packed_again_only_for_a_gain(tmp_path, own, is_kept):
    photograph(300).save(tmp_path / "a.jpg", quality=own, optimize=True)
    pdf, _ = converted(tmp_path, [shown("a.jpg")], jpeg_quality=75)
    assert (images_in(pdf)[0].read_raw_bytes() == (tmp_path / "a.jpg").read_bytes()) == is_kept


def test_the_quality_is_libjpegs(tmp_path):
    photograph(300).save(tmp_path / "a.png")
    photograph(300).save(tmp_path / "peer.jpg", quality=40)
    pdf, _ = converted(tmp_path, [shown("a.png")], jpeg_quality=40)
    ours = images_in(pdf)[0].read_raw_bytes()
    with Image.open(tmp_path / "peer.jpg") as peer:
        assert Image.open(io.BytesIO(ours)).quantization == peer.quantization


@pytest.mark.parametrize("name", ["a.jpg", "a.pdf"])
def test_a_jpeg_stays_one_when_its_colours_are_converted(tmp_path, name):
    chart(300).save(tmp_path / name)  # Pillow stores JPEG data in its PDF files too
    pdf, _ = converted(tmp_path, [shown(name)], colors="gray", jpeg_quality=60)
    assert layouts(pdf) == [(300, "DCTDecode")]


def test_hidden_pixels_leave_no_fringe(tmp_path):
    disc = Image.new("L", (300, 300))
    ImageDraw.Draw(disc).ellipse((40, 40, 260, 260), 255)
    red = Image.merge("RGB", [photograph(300, "L"), *[Image.new("L", (300, 300))] * 2])
    hidden = Image.composite(red, Image.new("RGB", (300, 300), "lime"), disc)
    hidden.putalpha(disc)
    hidden.save(tmp_path / "a.png")
    pdf, _ = converted(tmp_path, [shown("a.png")], image_resolution=72)
    (image,) = [each for each in images_in(pdf) if "/SMask" in each]
    greens = zip(image.read_bytes()[1::3], image.SMask.read_bytes(), strict=True)
    assert (image.Width, max(green for green, opacity in greens if opacity > 25)) == (36, 0)


@pytest.mark.parametrize("place", ["form", "pattern", "soft mask"])
@pytest.mark.parametrize("standard", [None, "pdfa-2b"])
def test_pictures_deep_in_an_included_page_are_reached(tmp_path, place, standard):
    image = (f"<<{SAMPLES}/ColorSpace/DeviceGray>>", photograph(300, "L").tobytes())
    inner = (
        b"50 0 0 50 0 0 cm /I Do",
        {"Resources": ("<<>>", None, {"XObject": ("<<>>", None, {"I": image})})},
    )
    box = "/BBox[0 0 50 50]/Matrix[2 0 0 2 0 0]"
    form = (f"<</Subtype/Form{box}/Group<</S/Transparency/CS/DeviceGray>>>>", *inner)
    tiles = (f"<</PatternType 1/PaintType 1/TilingType 1/XStep 50/YStep 50{box}>>", *inner)
    mask = ("<<>>", None, {"SMask": ("<</S/Luminosity>>", None, {"G": form})})
    content, resources = {
        "form": (b"/A Do", {"XObject": form}),
        "pattern": (b"/Pattern cs /A scn 0 0 100 100 re f", {"Pattern": tiles}),
        "soft mask": (b"/A gs 0 0 100 100 re f", {"ExtGState": mask}),
    }[place]
    pdf_figure(tmp_path, content, resources)
    pdf, likeness = looks(tmp_path, [shown("figure.pdf")], standard=standard, **BOTH)
    assert (layouts(pdf), likeness > 30) == ([(72, "DCTDecode")], True)


def eps_of(code):
    samples = photograph(140).tobytes().hex("\n", 32)
    paint = "{50 50 scale 140 140 8 [140 0 0 -140 0 140] samples false 3 colorimage}"
    head = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 36 36\n"
    return f"{head}/samples <{samples}> def /paint {paint} def {code}\n"


@pytest.mark.parametrize(
    "code",
    [
        "0.72 dup scale paint",
        "<</FormType 1 /BBox [0 0 50 50] /Matrix [0.72 0 0 0.72 0 0] /PaintProc {pop paint}>> execform",
        "<</PatternType 1 /PaintType 1 /TilingType 1 /BBox [0 0 50 50] /XStep 50 /YStep 50\n"
        "/PaintProc {pop paint}>> [0.72 0 0 0.72 0 0] makepattern setpattern 0 0 36 36 rectfill",
    ],
    ids=["page", "form", "pattern"],
)
def test_postscripts_pictures_are_reached(tmp_path, code):
    (tmp_path / "a.eps").write_text(eps_of(code))
    pdf, likeness = looks(tmp_path, ["psfile=a.eps"], **BOTH)
    assert (layouts(pdf), likeness > 30) == ([(72, "DCTDecode")], True)


def test_a_form_that_postscript_prints_again_and_larger_gets_a_finer_copy(tmp_path):
    form = "<</FormType 1 /BBox [0 0 50 50] /Matrix [0.36 0 0 0.36 0 0] /PaintProc {pop paint}>>"
    (tmp_path / "a.ps").write_text(
        eps_of(f"{form} dup execform showpage 2 2 scale execform showpage").replace(" EPSF-3.0", "")
    )
    dvipdf.convert(tmp_path / "a.ps", tmp_path / "a.pdf", image_resolution=144)
    with pikepdf.open(tmp_path / "a.pdf") as pdf:
        assert [image.Width for image in images_in(pdf)] == [72, 36]


def test_postscript_output_is_reduced_too(tmp_path):
    (tmp_path / "a.eps").write_text(eps_of("0.72 dup scale paint"))
    dvi = write_dvi(tmp_path, ["psfile=a.eps"])
    for name, options in {"plain": {}, "small": BOTH}.items():
        dvipdf.convert(dvi, tmp_path / f"{name}.ps", **options)
        run(
            "ps2pdf",
            "-dAutoFilterColorImages=false",
            "-dColorImageFilter=/FlateEncode",
            f"{name}.ps",
            cwd=tmp_path,
        )
    with pikepdf.open(tmp_path / "small.pdf") as pdf:
        assert layouts(pdf) == [(72, "DCTDecode")]
    pages = [picture(tmp_path / name, scale=4).reduce(4) for name in ("plain.pdf", "small.pdf")]
    assert psnr(*pages) > 40


def test_a_picture_that_cannot_be_decoded_is_kept_with_a_warning(tmp_path):
    image = (f"<<{SAMPLES}/ColorSpace/DeviceGray/Filter/DCTDecode>>", b"no JPEG data")
    pdf_figure(tmp_path, b"100 0 0 100 0 0 cm /A Do", {"XObject": image})
    pdf, (warning,) = converted(tmp_path, [shown("figure.pdf")], **BOTH)
    assert "figure.pdf" in warning and "is not reduced" in warning
    assert images_in(pdf)[0].read_raw_bytes() == b"no JPEG data"


def test_the_preflight_judges_the_reduced_picture(tmp_path):
    photograph(300).save(tmp_path / "a.png")
    options = {"preflight": True, "min_image_resolution": 300}
    pdf, _ = converted(tmp_path, [shown("a.png")], image_resolution=300, **options)
    assert layouts(pdf) == [(150, "FlateDecode")]
    with pytest.raises(PreflightError, match="144"):
        converted(tmp_path, [shown("a.png")], image_resolution=144, **options)
