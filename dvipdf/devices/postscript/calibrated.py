"""PDF's Lab, CalGray, CalRGB and ICCBased colour spaces, which PostScript lacks.

Colours and samples are converted to sRGB, by LittleCMS. Where the printer must compute the colours itself,
in a shading or from a tint, the space becomes a CIE-based one (PostScript Language Reference, 4.8.3).
"""

from __future__ import annotations

import io
import itertools
from collections.abc import Sequence
from typing import Final

import PIL.Image
from PIL import ImageCms

from dvipdf.devices.postscript.functions import stream_bytes
from dvipdf.devices.postscript.syntax import Unprintable, hexadecimal, numbers
from dvipdf.devices.postscript.values import Code, entries_of, numbers_of
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.graphics.colorimetry import (
    D50,
    SRGB_CHROMATICITIES,
    adapt_to_d50,
    colorants_of,
    gamma_profile,
    srgb_of,
    xyz_of_lab,
)

_GRID: Final = 18  # points on each axis of a table; 255 is a multiple of its 17 steps
_TOLERANCE: Final = 10  # of 255. A gamma of 2.2 lies this near to sRGB, which is the device's own space.
_IDENTITY: Final = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]
_FROM_SRGB: Final = Code(b"{dup .04045 le {12.92 div} {.055 add 1.055 div 2.4 exp} ifelse}")
_FROM_LIGHTNESS: Final = b"{dup 6 29 div ge {dup dup mul mul} {4 29 div sub 108 841 div mul} ifelse %s mul}"
_DAMAGED: Final = "colours whose profile or calibration is damaged"


class LabSpace:
    """Its white counts as the paper's, as under the relative colorimetric intent."""

    mode = "RGB"

    def __init__(self, ranges: list[float]) -> None:
        self.ranges = [0.0, 100.0, *(ranges if len(ranges) == 4 else [-100.0, 100.0] * 2)]

    def color(self, values: Sequence[float]) -> list[float]:
        lab = [
            min(max(value, self.ranges[2 * at]), self.ranges[2 * at + 1]) for at, value in enumerate(values)
        ]
        return [round(level, 4) for level in srgb_of(xyz_of_lab(lab))]

    def convert(self, picture: PIL.Image.Image) -> PIL.Image.Image:
        """The levels of `picture` span the ranges."""
        levels = list(range(256))
        for low, high in (self.ranges[2:4], self.ranges[4:6]):
            levels += [
                min(max(round(low + (high - low) * level / 255), -128), 127) & 255 for level in range(256)
            ]
        lab = PIL.Image.frombytes("LAB", picture.size, picture.point(levels).tobytes())
        return _lab_transform().apply(lab)

    def cie_based(self) -> Value:
        entries: Dictionary = {
            "RangeABC": self.ranges,
            "DecodeABC": [Code(b"{16 add 116 div}"), Code(b"{500 div}"), Code(b"{200 div}")],
            "MatrixABC": [1, 1, 1, 1, 0, 0, 0, 0, -1],
            "RangeLMN": [-1, 2] * 3,
            "DecodeLMN": [Code(_FROM_LIGHTNESS % numbers([white])) for white in D50],
            "WhitePoint": D50,
        }
        return ["CIEBasedABC", entries]


class ProfileSpace:
    """A gray or RGB space that an ICC profile describes."""

    def __init__(self, profile: bytes, components: int) -> None:
        self.mode = "L" if components == 1 else "RGB"
        self.ranges = [0.0, 1.0] * components
        source = ImageCms.ImageCmsProfile(io.BytesIO(profile))
        self._transform = _to_srgb(source, self.mode)
        levels = range(256) if components == 1 else range(0, 256, 255 // (_GRID - 1))
        grid = bytes(level for point in itertools.product(levels, repeat=components) for level in point)
        self._table = self._converted(grid)
        self.is_like_device = all(abs(a - b) <= _TOLERANCE for a, b in zip(grid, self._table, strict=True))

    def _converted(self, samples: bytes) -> bytes:
        size = (len(samples) // len(self.mode), 1)
        return self.convert(PIL.Image.frombytes(self.mode, size, samples)).tobytes()

    def color(self, values: Sequence[float]) -> list[float]:
        samples = bytes(round(min(max(value, 0.0), 1.0) * 255) for value in values)
        return [round(level / 255, 4) for level in self._converted(samples)]

    def convert(self, picture: PIL.Image.Image) -> PIL.Image.Image:
        return self._transform.apply(picture).convert(self.mode)

    def cie_based(self) -> Value:
        entries: Dictionary = {"WhitePoint": D50, "DecodeLMN": [_FROM_SRGB] * 3}
        if self.mode == "L":
            lookup = Code(b"{255 mul round cvi %s exch get 255 div}" % hexadecimal(self._table))
            entries.update(DecodeA=lookup, MatrixLMN=[D50[0], 0, 0, 0, D50[1], 0, 0, 0, D50[2]])
            return ["CIEBasedA", entries]
        size = 3 * _GRID * _GRID
        planes = [Code(hexadecimal(self._table[at * size : (at + 1) * size])) for at in range(_GRID)]
        primaries = [value for xyz in colorants_of(SRGB_CHROMATICITIES) for value in xyz]
        entries.update(Table=[_GRID, _GRID, _GRID, planes], MatrixLMN=primaries)
        return ["CIEBasedDEF", entries]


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


def calibrated_space(family: str, parameters: Value) -> LabSpace | ProfileSpace | None:
    """None if the values can stand for the device's own. Raises Unprintable."""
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
        profile = stream_bytes(parameters)
        if profile[16:20] == b"Lab ":
            return LabSpace(numbers_of(entries.get("Range"))[2:] or [-128, 127] * 2)
        return _profile_space(profile, 1 if entries.get("N") == 1 else 3)
    except (ImageCms.PyCMSError, OSError, ValueError, ZeroDivisionError):
        raise Unprintable(_DAMAGED) from None
