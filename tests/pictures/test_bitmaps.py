import gzip
import struct
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageCms

from dvipdf.errors import ContentError, FormatError
from dvipdf.formats.signatures import picture_kind
from dvipdf.graphics.images.samples import raw_samples
from dvipdf.pictures.bitmaps import ColorSpaces, load_jpeg
from dvipdf.pictures.png import load_png
from dvipdf.specials.picture_library import document_pictures
from tests.support.pictures import bare_context, chunk, packed_row, pillow_file, png_file, random_pixels
from tests.support.tools import run

PNG_KINDS = [(0, bits) for bits in (1, 2, 4, 8, 16)] + [(3, bits) for bits in (1, 2, 4, 8)]
PNG_KINDS += [(color_type, bits) for color_type in (2, 4, 6) for bits in (8, 16)]


@pytest.fixture
def load(tmp_path):
    pictures = document_pictures(bare_context(tmp_path))

    def load(data, name="figure"):
        (tmp_path / name).write_bytes(data)
        return pictures.load(str(tmp_path / name))

    return load


def png_image(data):
    return load_png(data, "a.png", 10**6, ColorSpaces()).xobject


def samples(pixels, bits, channels=slice(None), scale=1):
    rows = [[[scale * sample for sample in pixel[channels]] for pixel in row] for row in pixels]
    return b"".join(packed_row(row, bits) for row in rows)


@pytest.mark.parametrize("size", [(1, 1), (3, 2), (13, 11)])
@pytest.mark.parametrize("interlaced", [False, True])
@pytest.mark.parametrize(("color_type", "bits"), PNG_KINDS)
def test_every_kind_of_png_keeps_every_sample(color_type, bits, interlaced, size):
    pixels = random_pixels(*size, color_type, bits)
    image = png_image(png_file(pixels, color_type, bits, interlaced))
    assert image.bits in (bits, max(bits, 8))
    if color_type in (4, 6):
        assert raw_samples(image) == samples(pixels, bits, slice(-1))
        assert raw_samples(image.alpha) == samples(pixels, bits, slice(-1, None))
    else:
        scale = 1 if color_type == 3 else (2**image.bits - 1) // (2**bits - 1)
        assert raw_samples(image) == samples(pixels, image.bits, scale=scale)
        assert image.alpha is None


def test_an_opaque_png_passes_through_without_recoding():
    data = pillow_file("PNG", compress_level=1)
    assert png_image(data).data in data


def test_a_palette_with_opacities_gives_a_soft_mask():
    data = png_file([[(0,), (1,), (2,), (3,), (1,)]], 3, 2, extra=chunk(b"tRNS", bytes([0, 128])))
    assert raw_samples(png_image(data).alpha) == bytes([0, 128, 255, 255, 128])


def test_a_transparent_colour_is_masked_at_each_depth():
    key = chunk(b"tRNS", struct.pack(">3H", 1, 2, 3))
    pixels = [[(1, 2, 3), (1, 2, 4)]]
    assert png_image(png_file(pixels, 2, 8, extra=key)).color_key == (1, 1, 2, 2, 3, 3)
    assert raw_samples(png_image(png_file(pixels, 2, 16, extra=key)).alpha) == b"\0\xff"
    gray = png_file([[(1,)]], 0, 2, interlaced=True, extra=chunk(b"tRNS", b"\0\1"))
    assert png_image(gray).color_key == (85, 85)


def exif(across, down, unit):
    tags = Image.Exif()
    tags.update({0x11A: across, 0x11B: down, 0x128: unit})
    return tags


@pytest.mark.parametrize(
    ("suffix", "options", "edit"),
    [
        ("png", {}, bytes),
        ("png", {"dpi": (300, 100)}, bytes),
        ("jpeg", {}, bytes),
        ("jpeg", {"dpi": (144, 36), "progressive": True}, bytes),
        ("jpeg", {"exif": exif(200, 200, 2)}, bytes),
        ("jpeg", {"exif": exif(200, 100, 2)}, lambda data: data[:2] + data[20:]),  # no JFIF segment
        ("jpeg", {"exif": exif(50, 50, 3)}, lambda data: data[:2] + data[20:]),
        ("jpeg", {}, lambda data: data[:17] + b"\2" + data[18:]),  # pixels twice as wide as high
        ("bmp", {"dpi": (96, 96)}, bytes),
    ],
)
def test_natural_sizes_are_those_of_extractbb(load, tmp_path, suffix, options, edit):
    picture = load(edit(pillow_file(suffix, size=(90, 60), **options)), f"a.{suffix}")
    report = run("extractbb", "-O", f"a.{suffix}", cwd=tmp_path, text=True).stdout
    expected = [float(word) for word in report.split("%%HiResBoundingBox:")[1].split()[:4]]
    assert picture.box == pytest.approx(expected, abs=0.02)


def test_a_jpeg_passes_through_and_adobes_cmyk_is_inverted(load):
    data = pillow_file("JPEG", "CMYK", (255, 0, 0, 0), quality=100)
    image = load(data).xobject
    assert (image.data, image.filter, image.space.definition) == (data, "DCTDecode", "DeviceCMYK")
    assert image.decode == (1, 0) * 4
    assert raw_samples(image)[:4] == bytes([0, 255, 255, 255])


def test_images_with_one_profile_share_it(load):
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    png = load(pillow_file("PNG", icc_profile=profile), "a").xobject
    jpeg = load(pillow_file("JPEG", icc_profile=profile), "b").xobject
    gray = load(pillow_file("PNG", "L", 7, icc_profile=profile), "c").xobject
    assert png.space is jpeg.space
    assert png.space.definition[1].data == profile
    assert gray.space.definition == "DeviceGray"


@pytest.mark.parametrize("kind", ["BMP", "GIF", "TIFF", "PCX", "PPM", "WEBP", "JPEG2000"])
def test_other_bitmaps_are_known_by_content(load, kind):
    image = load(pillow_file(kind, **({"lossless": True} if kind == "WEBP" else {}))).xobject
    assert raw_samples(image) == bytes([200, 30, 90]) * 16 * 8


def test_other_bitmaps_keep_opacity_and_depth(load):
    assert raw_samples(load(pillow_file("TIFF", "RGBA", (1, 2, 3, 4)), "a").xobject.alpha) == b"\4" * 128
    assert raw_samples(load(pillow_file("TIFF", "I;16", 0x1234), "b").xobject) == b"\x12\x34" * 128


def test_postscript_is_no_picture_even_if_it_mentions_pdf():
    assert picture_kind(b"%!PS-Adobe-3.0\n% made from %PDF-1.4") is None
    assert picture_kind(b"\xef\xbb\xbf%PDF-1.4") == "pdf"


def test_one_image_under_two_names_is_stored_once(load):
    data = pillow_file("PNG")
    assert load(data, "a.png") is load(gzip.compress(data), "b.png.gz")


def test_an_image_past_the_limit_is_refused_before_it_is_unpacked(load):
    header = chunk(b"IHDR", struct.pack(">2I5B", 10**5, 10**5, 8, 6, 0, 0, 0))
    with pytest.raises(ContentError, match=r"big\.png.*100000 by 100000 pixels is past the limit"):
        load(b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", b""), "big.png")


def test_gzip_past_the_limit_is_refused(load, monkeypatch):
    monkeypatch.setattr("dvipdf.formats.eps.MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(ContentError, match="past the limit"):
        load(gzip.compress(bytes(100_000)))


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF"])
def test_a_file_cut_short_is_named(load, kind):
    with pytest.raises(ContentError, match="cut-short"):
        load(pillow_file(kind)[:-20], "cut-short")


def one_pixel_png(rows):
    header = chunk(b"IHDR", struct.pack(">2I5B", 1, 1, 8, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", rows)


def test_data_past_the_last_row_is_dropped():
    assert zlib.decompress(png_image(one_pixel_png(zlib.compress(b"\0\7" + bytes(10**6)))).data) == b"\0\7"


@pytest.mark.parametrize("rows", [zlib.compress(b"\0"), zlib.compress(b"\5\0"), b"not zlib"])
def test_rows_that_a_reader_could_not_decode_are_refused(rows):
    with pytest.raises(FormatError, match=r"a\.png"):
        png_image(one_pixel_png(rows))


@given(st.data())
def test_any_damage_gives_an_image_or_a_format_error(data):
    body = struct.pack(">2I", data.draw(st.integers(0, 9)), 2) + bytes(
        [
            data.draw(st.sampled_from([1, 4, 8, 16])),
            data.draw(st.integers(0, 6)),
            0,
            0,
            data.draw(st.booleans()),
        ]
    )
    png = b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", body) + chunk(b"IDAT", zlib.compress(bytes(200)))
    for kind in (b"PLTE", b"tRNS", b"pHYs", b"iCCP"):
        png += chunk(kind, data.draw(st.binary(max_size=9)))
    jpeg = bytearray(pillow_file("JPEG", exif=exif(200, 200, 2)))
    for place, byte in data.draw(st.lists(st.tuples(st.integers(0, 260), st.integers(0, 255)), max_size=8)):
        jpeg[place] = byte
    for loader, file in ((load_png, png), (load_jpeg, bytes(jpeg))):
        try:
            assert loader(file, "x", 10**6, ColorSpaces()).box[2] > 0
        except FormatError as error:
            assert error.file == "x"
