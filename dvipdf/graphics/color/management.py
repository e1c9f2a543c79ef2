"""Colour management by LittleCMS, and with it the conversion of CIE-based colours and pictures to sRGB."""

from __future__ import annotations

import io
import itertools
from collections.abc import Sequence

import PIL.Image
from PIL import ImageCms

from dvipdf.errors import ContentError
from dvipdf.formats.icc import Profile
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import entries_of, numbers_of
from dvipdf.graphics.color import DEVICE_SPACES
from dvipdf.graphics.color.colorimetry import IDENTITY_3X3, adapt_to_d50, srgb_of, xyz_of_lab
from dvipdf.graphics.color.profiles import gamma_profile
from dvipdf.graphics.functions import clipped
from dvipdf.hints import TYPE_CHECKING, Final, TypeAlias

if TYPE_CHECKING:
    from dvipdf.graphics.color.spaces import CalibratedSpace

GRID: Final = 18  # points on each axis of a table; 255 is a multiple of its 17 steps
_TOLERANCE: Final = 10  # of 255. A gamma of 2.2 lies this near to sRGB, which is the device's own space.


def icc_transform(
    source: bytes | None, mode: str, target: bytes | None, to_mode: str, flags: ImageCms.Flags
) -> ImageCms.ImageCmsTransform:
    """The relative colorimetric transform between two of Pillow's modes. Raises ContentError.

    A profile of None stands for sRGB, or for L*a*b* if its mode is LAB.
    """

    def opened(profile: bytes | None, mode: str) -> ImageCms.ImageCmsProfile:
        if profile is None:
            return ImageCms.ImageCmsProfile(ImageCms.createProfile("LAB" if mode == "LAB" else "sRGB"))
        return ImageCms.ImageCmsProfile(io.BytesIO(profile))

    try:
        profiles = opened(source, mode), opened(target, to_mode)
        return ImageCms.buildTransform(*profiles, mode, to_mode, ImageCms.Intent.RELATIVE_COLORIMETRIC, flags)
    except (ImageCms.PyCMSError, OSError):
        raise ContentError("an ICC profile is damaged, or lacks a table that is needed") from None


class LabCalibration:
    """The conversion of L*a*b* colours to sRGB."""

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
        return icc_transform(None, "LAB", None, "RGB", ImageCms.Flags.NONE).apply(lab)


class ProfileCalibration:
    """The conversion of the gray or RGB colours that an ICC profile describes.

    `table` holds its converted colours: 256 grays, or RGB triples for a cube with GRID points on each side.
    """

    def __init__(self, profile: bytes, components: int) -> None:
        self.mode = DEVICE_SPACES[components].mode
        self.ranges = [0.0, 1.0] * components
        # LittleCMS's shortcuts for 8 bits are coarse in the shadows of a linear space.
        flags = ImageCms.Flags.NOOPTIMIZE if components == 1 else ImageCms.Flags.NONE
        self._transform = icc_transform(profile, self.mode, None, "RGB", flags)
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


Calibration: TypeAlias = LabCalibration | ProfileCalibration


def calibration_of(space: CalibratedSpace) -> Calibration | None:
    """What `space.calibration` gives, made anew."""
    entries = entries_of(space.parameters)
    if space.family == "Lab":
        return LabCalibration(space.ranges[2:])
    profile = data_of(space.parameters)
    try:
        if space.family == "CalGray":
            profile = gamma_profile(numbers_of([entries.get("Gamma", 1)]), [])
        elif space.family == "CalRGB":
            matrix = numbers_of(entries.get("Matrix", IDENTITY_3X3))
            white = numbers_of(entries.get("WhitePoint"))
            colorants = [adapt_to_d50(matrix[at : at + 3], white) for at in (0, 3, 6)]
            profile = gamma_profile(numbers_of(entries.get("Gamma", [1] * 3)), colorants)
        elif Profile(profile).space == "lab":
            return LabCalibration(numbers_of(entries.get("Range"))[2:] or [-128, 127] * 2)
        calibration = ProfileCalibration(profile, space.components)
    except (ContentError, ValueError, ZeroDivisionError):
        raise ContentError("a colour space's profile or calibration is damaged") from None
    return None if calibration.is_like_device else calibration
