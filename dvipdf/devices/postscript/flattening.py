"""An image's alpha channel as a stencil, since PostScript paints a pixel or leaves it."""

from __future__ import annotations

import copy
from typing import Final

import PIL.Image

from dvipdf.devices.postscript.colors import color_space, stream_bytes
from dvipdf.devices.postscript.demands import Demands
from dvipdf.devices.postscript.values import items_of
from dvipdf.graphics.color import CMYK, GRAY, RGB
from dvipdf.graphics.image import Image
from dvipdf.graphics.samples import raw_samples

_MODES: Final = {"DeviceGray": "L", "DeviceRGB": "RGB", "DeviceCMYK": "CMYK"}
_SPACES: Final = {"L": GRAY, "RGB": RGB, "CMYK": CMYK}
_PAPER: Final = {"L": (255,), "RGB": (255, 255, 255), "CMYK": (0, 0, 0, 0)}


def without_alpha(image: Image, alpha: Image, demands: Demands) -> Image:
    """Clear pixels are masked out, and translucent ones are mixed with white paper."""
    opacity = _levels(alpha)
    flat = copy.copy(image)
    flat.alpha = None
    least_shown = 128
    if any(opacity.histogram()[1:255]):
        demands.cannot_hold("translucent pixels", "they are painted as they look on white paper")
        picture = _colors(image)
        if picture is not None:
            paper = PIL.Image.new(picture.mode, picture.size, _PAPER[picture.mode])
            mixed = PIL.Image.composite(picture, paper, opacity.resize(picture.size))
            flat = Image(image.width, image.height, 8, _SPACES[picture.mode], mixed.tobytes())
            flat.interpolate = image.interpolate
            least_shown = 1
    if any(opacity.histogram()[:least_shown]):
        hidden = opacity.point([255 * (level < least_shown) for level in range(256)], "1")
        flat.stencil = Image(alpha.width, alpha.height, 1, None, hidden.tobytes())
    return flat


def _indexes(image: Image) -> PIL.Image.Image:
    size, packing = (image.width, image.height), "P" if image.bits == 8 else f"P;{image.bits}"
    return PIL.Image.frombytes("P", size, raw_samples(image), "raw", packing)


def _levels(image: Image) -> PIL.Image.Image:
    low, high = image.decode or (0.0, 1.0)
    greatest = (1 << image.bits) - 1
    levels = [min(max(round(255 * (low + (high - low) * value / greatest)), 0), 255) for value in range(256)]
    return PIL.Image.frombytes("L", (image.width, image.height), _indexes(image).tobytes()).point(levels)


def _colors(image: Image) -> PIL.Image.Image | None:
    """None for the rare images that cannot be mixed in their own space."""
    assert image.space is not None
    space = color_space(image.space.definition)
    if space == "DeviceGray":
        return _levels(image)
    if image.decode is not None:
        return None
    if isinstance(space, str) and image.bits == 8:
        return PIL.Image.frombytes(_MODES[space], (image.width, image.height), raw_samples(image))
    if items_of(space)[:2] == ["Indexed", "DeviceRGB"]:
        picture = _indexes(image)
        picture.putpalette(stream_bytes(items_of(image.space.definition)[3])[:768])
        return picture.convert("RGB")
    return None
