"""The colour model that a job converts to, and the conversion of device colours into it by LittleCMS."""

from __future__ import annotations

from collections.abc import Sequence

import PIL.Image
from PIL import ImageChops, ImageCms

from dvipdf.formats.icc import Profile
from dvipdf.graphics.color import CMYK, DEVICE_SPACES, GRAY, RGB
from dvipdf.graphics.color.colorimetry import srgb_of, xyz_of_lab
from dvipdf.graphics.color.management import icc_transform
from dvipdf.graphics.color.profiles import screen_cmyk
from dvipdf.hints import Final

Levels = tuple[float, ...]  # the components of one colour

_MODELS: Final = {"gray": GRAY, "rgb": RGB, "cmyk": CMYK}
_ROUNDING: Final = 2  # levels by which a gray may move on its way through L*a*b* of 8 bits


class TargetModel:
    """A colour model: gray, rgb or cmyk.

    `intent` is the profile of the output device, which cmyk needs. If it is of another model, it still says
    what the document's CMYK colours look like. The document's RGB colours are taken to be sRGB.
    """

    def __init__(self, model: str, intent: Profile | None) -> None:
        self.space = _MODELS[model]
        self.mode = self.space.mode
        self._profile = intent.data if intent is not None and intent.space == model else None
        self.is_srgb = model == "rgb" and self._profile is None
        self._press = intent.data if intent is not None and intent.space == "cmyk" else None
        self._transforms: dict[tuple[str, bytes | None, str], ImageCms.ImageCmsTransform] = {}
        self._known_tones: dict[bytes, list[int] | None] = {}
        self._gray_of_lightness = [
            round(255 * srgb_of(xyz_of_lab([level / 2.55, 0.0, 0.0]))[1]) for level in range(256)
        ]

    def picture(self, picture: PIL.Image.Image, profile: bytes | None = None) -> PIL.Image.Image:
        """Convert a gray, RGB or CMYK picture, which may have a profile of its own. Raises ContentError.

        A picture that holds only grays comes back in the mode L, which prints on the black plate alone.
        """
        if picture.mode == self.mode and (profile is None or self.mode == "CMYK"):
            return picture
        if (grays := _as_gray(picture)) is None:
            return self._through_profiles(picture, profile)
        tones = self._tones(picture.mode, profile)
        return grays if tones is None else grays.point(tones)

    def colors(self, colors: Sequence[Levels], profile: bytes | None = None) -> list[Levels]:
        """Convert device colours that blend into each other, like those of a shading. Raises ContentError.

        They go to the black plate only if all are gray, or the blend would have a step where it meets gray.
        """
        mode = DEVICE_SPACES[len(colors[0])].mode
        if mode == self.mode and (profile is None or mode == "CMYK"):
            return list(colors)
        grays = [level for level in map(_gray_level, colors) if level is not None]
        if len(grays) == len(colors):
            if (tones := self._tones(mode, profile)) is not None:
                grays = [round(tones[round(255 * level)] / 255, 4) for level in grays]
            return [self._gray(level) for level in grays]
        samples = bytes([round(255 * level) for color in colors for level in color])
        data = self._through_profiles(PIL.Image.frombytes(mode, (len(colors), 1), samples), profile).tobytes()
        count = self.space.components
        levels = [round(byte / 255, 4) for byte in data]
        return [tuple(levels[at : at + count]) for at in range(0, len(levels), count)]

    def _tones(self, mode: str, profile: bytes | None) -> list[int] | None:
        """The gray for each neutral level of an RGB profile, or None if its curve is that of sRGB."""
        if profile is None or mode != "RGB":
            return None
        if profile not in self._known_tones:
            ramp = PIL.Image.frombytes("L", (256, 1), bytes(range(256))).convert("RGB")
            lightness = self._transform(mode, profile, "LAB").apply(ramp).getchannel(0)
            tones = list(lightness.point(self._gray_of_lightness).tobytes())
            differs = any(abs(tone - level) > _ROUNDING for level, tone in enumerate(tones))
            self._known_tones[profile] = tones if differs else None
        return self._known_tones[profile]

    def _gray(self, level: float) -> Levels:
        return (0.0, 0.0, 0.0, 1.0 - level) if self.mode == "CMYK" else (level,) * self.space.components

    def _through_profiles(self, picture: PIL.Image.Image, profile: bytes | None) -> PIL.Image.Image:
        if self.mode == "L" and self._profile is None:
            lab = self._transform(picture.mode, profile, "LAB").apply(picture)
            return lab.getchannel(0).point(self._gray_of_lightness)
        return self._transform(picture.mode, profile, self.mode).apply(picture)

    def _transform(self, mode: str, profile: bytes | None, to_mode: str) -> ImageCms.ImageCmsTransform:
        """The relative colorimetric transform with black point compensation, as is usual for print."""
        key = (mode, profile, to_mode)
        if key not in self._transforms:
            if profile is None and mode == "CMYK":
                profile = self._press or screen_cmyk().data
            flags = ImageCms.Flags.BLACKPOINTCOMPENSATION | ImageCms.Flags.HIGHRESPRECALC
            target = None if to_mode == "LAB" else self._profile
            self._transforms[key] = icc_transform(profile or None, mode, target, to_mode, flags)
        return self._transforms[key]


class LuminosityModel(TargetModel):
    """The gray that a soft mask takes from its colours. It uses no profile (ISO 32000-1, 11.5.3)."""

    def __init__(self) -> None:
        super().__init__("gray", None)

    def _tones(self, mode: str, profile: bytes | None) -> list[int] | None:
        return None

    def _through_profiles(self, picture: PIL.Image.Image, profile: bytes | None) -> PIL.Image.Image:
        return picture.convert("RGB").convert("L")


def _gray_level(color: Levels) -> float | None:
    """The level of a gray, from black at 0 to white at 1, or None for any other colour."""
    if len(color) == 4:
        return None if any(color[:3]) else 1.0 - color[3]
    return color[0] if max(color) - min(color) < 0.002 else None


def _as_gray(picture: PIL.Image.Image) -> PIL.Image.Image | None:
    """The picture in the mode L, if all its pixels are gray."""
    first, *others = picture.split()
    if picture.mode == "CMYK":
        return None if any(band.getbbox() for band in (first, *others[:2])) else ImageChops.invert(others[2])
    return None if any(ImageChops.difference(first, band).getbbox() for band in others) else first
