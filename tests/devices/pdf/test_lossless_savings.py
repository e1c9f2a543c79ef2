"""What makes a file smaller with no flag: predictors for raw samples, and figures' Type 1 fonts as CFF."""

import io
import random
import zlib

import pikepdf
import PIL.Image
import pypdfium2
import pytest

from dvipdf.graphics.color import DEVICE_SPACES
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.packing import predicted
from tests.support.photographs import images_in, photograph, psnr
from tests.support.special_pages import converted, right
from tests.support.tools import run
from tests.support.type1 import SQUARE, WEDGE, font_parts, read_cff


@pytest.mark.parametrize("mode", ["L", "RGB", "CMYK"])
def test_a_photograph_from_postscript_keeps_its_samples_in_less_room(tmp_path, mode):
    samples = photograph(200, mode).tobytes()
    code = f"200 200 8 [4 0 0 -4 0 200] currentfile /ASCIIHexDecode filter false {len(mode)} colorimage"
    head = "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 50 50\n"
    (tmp_path / "a.eps").write_text(f"{head}{code}\n{samples.hex(chr(10), 32)}>\n")
    pdf, warnings = converted(tmp_path, ["psfile=a.eps"])
    (image,) = images_in(pdf)
    assert (image.read_bytes(), warnings) == (samples, [])
    assert len(image.read_raw_bytes()) < 0.8 * len(zlib.compress(samples, 9))


@pytest.mark.parametrize("bits", [8, 16])
def test_rows_are_predicted_across_the_bands_of_a_large_image(bits):
    samples = photograph(1100, "L" if bits == 8 else "LA").tobytes()
    packed = predicted(Image(1100, 1100, bits, DEVICE_SPACES[1], samples), 1)
    parameters = {f"/{key}": value for key, value in packed.parameters.items()}
    with pikepdf.new() as pdf:
        stream = pdf.make_stream(packed.data, Filter=pikepdf.Name.FlateDecode, DecodeParms=parameters)
        assert stream.read_bytes() == samples


def test_samples_that_predictors_would_enlarge_get_none():
    two_levels = bytes(random.Random(1).choices([0, 90], k=40_000))
    image = Image(200, 200, 8, DEVICE_SPACES[1], two_levels)
    assert predicted(image, 5) is image


def figure(path, glyphs, encoding=None, **options):
    """A page that shows the codes of A and B in a Type 1 font."""
    pdf, parts = pikepdf.new(), font_parts(glyphs, **options)
    file = pdf.make_stream(b"".join(parts), {f"/Length{n}": len(part) for n, part in enumerate(parts, 1)})
    descriptor = pikepdf.Dictionary(FontName=pikepdf.Name.Trial, Flags=4, FontFile=file)
    font = pikepdf.Object.parse(b"<</Type/Font/Subtype/Type1/BaseFont/Trial/FirstChar 65/Widths[600 800]>>")
    font.LastChar, font.FontDescriptor = 66, pdf.make_indirect(descriptor)
    if encoding:
        font.Encoding = pikepdf.Object.parse(encoding)
    page = pdf.add_blank_page(page_size=(40, 20))
    page.Resources = {"/Font": {"/F": pdf.make_indirect(font)}}
    page.Contents = pdf.make_stream(b"BT/F 20 Tf 2 2 Td(AB)Tj ET")
    pdf.save(path)


def programs(pdf, key):
    return [
        each[key].read_bytes() for each in pdf.objects if isinstance(each, pikepdf.Dictionary) and key in each
    ]


def rendered(path):
    page = run("gs", "-q", "-sDEVICE=pgmraw", "-r1440", "-o", "-", path).stdout
    return PIL.Image.open(io.BytesIO(page)).reduce(10)


def assert_shown_as_alone(tmp_path, pdf, names):
    page = rendered(pdf.filename)
    for place, name in enumerate(names):
        alone = rendered(tmp_path / name)
        assert alone.getextrema() == (0, 255)
        assert psnr(page.crop((144 + 100 * place, 104, 224 + 100 * place, 144)), alone) > 30


OWN_ENCODING = "/Encoding 256 array 0 1 255 {1 index exch /.notdef put} for dup 65 /x put dup 66 /y put def"


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ({"top": OWN_ENCODING}, "xy"),
        ({"top": OWN_ENCODING, "encoding": b"<</Differences[66/A]>>"}, "xA"),
        ({"encoding": b"/WinAnsiEncoding"}, "AB"),
        ({}, "AB"),
    ],
)
def test_a_figures_font_becomes_cff_and_keeps_its_encoding(tmp_path, options, text):
    figure(
        tmp_path / "a.pdf",
        {"A": SQUARE, "B": WEDGE, "x": SQUARE.replace("500", "300"), "y": WEDGE},
        **options,
    )
    pdf, warnings = converted(tmp_path, ["pdf:image (a.pdf)"])
    assert (len(programs(pdf, "/FontFile3")), programs(pdf, "/FontFile"), warnings) == (1, [], [])
    assert_shown_as_alone(tmp_path, pdf, ["a.pdf"])
    assert pypdfium2.PdfDocument(pdf.filename)[0].get_textpage().get_text_bounded() == text


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        ({"A": SQUARE, "B": WEDGE, "D": WEDGE}, [["A", "B", "C", "D"]]),
        ({"A": SQUARE.replace("500", "300"), "B": WEDGE}, [["A", "B"], ["A", "B", "C"]]),
    ],
)
def test_subsets_share_a_program_unless_a_glyph_differs(tmp_path, second, expected):
    figure(tmp_path / "a.pdf", {"A": SQUARE, "B": WEDGE, "C": SQUARE})
    figure(tmp_path / "b.pdf", second)
    pdf, _ = converted(tmp_path, ["pdf:image (a.pdf)", right(50), "pdf:image (b.pdf)"])
    assert sorted(read_cff(data).charset[1:] for data in programs(pdf, "/FontFile3")) == expected
    assert_shown_as_alone(tmp_path, pdf, ["a.pdf", "b.pdf"])


@pytest.mark.parametrize(
    ("wedge", "top"),
    [("0 800 hsbw 99 callsubr endchar", "/Encoding StandardEncoding def"), (WEDGE, OWN_ENCODING)],
    ids=["damaged glyph", "two encodings"],
)
def test_a_font_that_viewers_may_read_otherwise_is_copied(tmp_path, wedge, top):
    glyphs = {"A": SQUARE, "B": wedge, "x": WEDGE}
    figure(tmp_path / "a.pdf", glyphs, b"/WinAnsiEncoding", top=top)
    pdf, warnings = converted(tmp_path, ["pdf:image (a.pdf)"])
    assert (programs(pdf, "/FontFile"), warnings) == ([b"".join(font_parts(glyphs, top=top))], [])
