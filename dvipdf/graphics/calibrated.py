"""Converts colours and images in Lab, CalGray, CalRGB and ICCBased spaces (ISO 32000-1, 8.6.5) to sRGB."""

from __future__ import annotations

import io
import itertools
from collections.abc import Sequence
from typing import Final

import PIL.Image
from PIL import ImageCms

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Value
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import entries_of, items_of, numbers_of
from dvipdf.graphics.colorimetry import adapt_to_d50, gamma_profile, srgb_of, xyz_of_lab
from dvipdf.graphics.functions import clipped

GRID: Final = 18  # points on each axis of a table; 255 is a multiple of its 17 steps
_TOLERANCE: Final = 10  # of 255. A gamma of 2.2 lies this near to sRGB, which is the device's own space.
_IDENTITY: Final = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]


class LabSpace:
    """A CIE L*a*b* space. Its white counts as the paper's, as under the relative colorimetric intent."""

    mode = "RGB"

    def __init__(self, ranges: list[float]) -> None:
        self.ranges = [0.0, 100.0, *(ranges if len(ranges) == 4 else [-100.0, 100.0] * 2)]

    def color(self, values: Sequence[float]) -> list[float]:
        return [round(level, 4) for level in srgb_of(xyz_of_lab(clipped(values, self.ranges)))]

    def convert(self, picture: PIL.Image.Image) -> PIL.Image.Image:
        """Convert a picture whose levels from 0 to 255 span the ranges."""
        levels = list(range(256))
        for low, high in (self.ranges[2:4], self.ranges[4:6]):
            levels += [
                min(max(round(low + (high - low) * level / 255), -128), 127) & 255 for level in range(256)
            ]
        lab = PIL.Image.frombytes("LAB", picture.size, picture.point(levels).tobytes())
        return _lab_transform().apply(lab)


class ProfileSpace:
    """A gray or RGB space that an ICC profile describes.

    `table` holds its converted colours: 256 grays, or RGB triples for a cube with GRID points on each side.
    """

    def __init__(self, profile: bytes, components: int) -> None:
        self.mode = "L" if components == 1 else "RGB"
        self.ranges = [0.0, 1.0] * components
        source = ImageCms.ImageCmsProfile(io.BytesIO(profile))
        self._transform = _to_srgb(source, self.mode)
        levels = range(256) if components == 1 else range(0, 256, 255 // (GRID - 1))
        grid = bytes(level for point in itertools.product(levels, repeat=components) for level in point)
        self.table = self._converted(grid)
        self.is_like_device = all(abs(a - b) <= _TOLERANCE for a, b in zip(grid, self.table, strict=True))

    def _converted(self, samples: bytes) -> bytes:
        size = (len(samples) // len(self.mode), 1)
        return self.convert(PIL.Image.frombytes(self.mode, size, samples)).tobytes()

    def color(self, values: Sequence[float]) -> list[float]:
        samples = bytes(round(min(max(value, 0.0), 1.0) * 255) for value in values)
        return [round(level / 255, 4) for level in self._converted(samples)]

    def convert(self, picture: PIL.Image.Image) -> PIL.Image.Image:
        return self._transform.apply(picture).convert(self.mode)


def _to_srgb(source: ImageCms.ImageCmsProfile, mode: str) -> ImageCms.ImageCmsTransform:
    # LittleCMS's shortcuts for 8 bits are coarse in the shadows of a linear space.
    flags = ImageCms.Flags.NOOPTIMIZE if mode == "L" else ImageCms.Flags.NONE
    target, intent = ImageCms.createProfile("sRGB"), ImageCms.Intent.RELATIVE_COLORIMETRIC
    return ImageCms.buildTransform(source, target, mode, "RGB", intent, flags)


def _lab_transform() -> ImageCms.ImageCmsTransform:
    return _to_srgb(ImageCms.ImageCmsProfile(ImageCms.createProfile("LAB")), "LAB")


def _profile_space(profile: bytes, components: int) -> ProfileSpace | None:
    space = ProfileSpace(profile, components)
    return None if space.is_like_device else space


def calibrated_space(definition: Value) -> LabSpace | ProfileSpace | None:
    """The converter for a space of one or three components. Raises ContentError.

    It is None if the space is so close to sRGB that its values can be used as device colours.
    """
    family, parameters = items_of(definition)[:2]
    entries = entries_of(parameters)
    if family == "Lab":
        return LabSpace(numbers_of(entries.get("Range")))
    try:
        if family == "CalGray":
            return _profile_space(gamma_profile(numbers_of([entries.get("Gamma", 1)]), []), 1)
        if family == "CalRGB":
            matrix, white = (
                numbers_of(entries.get("Matrix", _IDENTITY)),
                numbers_of(entries.get("WhitePoint")),
            )
            colorants = [adapt_to_d50(matrix[at : at + 3], white) for at in (0, 3, 6)]
            return _profile_space(gamma_profile(numbers_of(entries.get("Gamma", [1] * 3)), colorants), 3)
        profile = data_of(parameters)
        if profile[16:20] == b"Lab ":
            return LabSpace(numbers_of(entries.get("Range"))[2:] or [-128, 127] * 2)
        return _profile_space(profile, 1 if entries.get("N") == 1 else 3)
    except (ImageCms.PyCMSError, OSError, ValueError, ZeroDivisionError):
        raise ContentError("a colour space's profile or calibration is damaged") from None
