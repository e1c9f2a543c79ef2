"""ICC profiles. Those that we make are read by LittleCMS."""

import io

import pytest
from PIL import Image, ImageCms

from dvipdf.errors import FormatError
from dvipdf.formats.icc import read_profile
from dvipdf.graphics.color.profiles import screen_cmyk, srgb

LITTLE_CMS_SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB"))


def in_srgb(profile, mode, color):
    source = ImageCms.ImageCmsProfile(io.BytesIO(profile.data))
    image = ImageCms.profileToProfile(
        Image.new(mode, (1, 1), color), source, LITTLE_CMS_SRGB, outputMode="RGB"
    )
    return image.getpixel((0, 0))


@pytest.mark.parametrize("color", [(255, 255, 255), (3, 3, 3), (200, 30, 90), (0, 255, 0)])
def test_our_srgb_is_that_of_little_cms(color):
    assert in_srgb(srgb(), "RGB", color) == pytest.approx(color, abs=1)


@pytest.mark.parametrize(
    ("inks", "color"),
    [((0, 0, 0, 0), (255, 255, 255)), ((255, 0, 0, 0), (0, 174, 239)), ((0, 0, 0, 255), (35, 31, 32))],
)
def test_our_cmyk_shows_solid_inks_as_swop_does(inks, color):
    assert in_srgb(screen_cmyk(), "CMYK", inks) == pytest.approx(color, abs=3)


def test_the_header_and_description_of_version_4_are_read():
    profile = read_profile(LITTLE_CMS_SRGB.tobytes(), "a.icc")
    assert (profile.space, profile.device_class, profile.version) == ("rgb", "mntr", 4)
    assert profile.description == ImageCms.getProfileDescription(LITTLE_CMS_SRGB).strip()


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda data: b"", "not an ICC"),
        (lambda data: data[:-1], "cut short"),
        (lambda data: data[:128] + b"\xff" + data[129:], "table of tags"),
        (lambda data: data.replace(b"rXYZ", b"none"), "lacks the tables"),
    ],
)
def test_a_damaged_profile_is_refused(damage, words):
    with pytest.raises(FormatError, match=words):
        read_profile(damage(LITTLE_CMS_SRGB.tobytes()), "a.icc")
