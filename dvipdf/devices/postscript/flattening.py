"""Changes to an image's samples that PostScript needs: device colours, and a stencil in place of alpha."""

from __future__ import annotations

import copy
from collections.abc import Sequence
from typing import TYPE_CHECKING, Final

import PIL.Image
from PIL import ImageChops

from dvipdf.devices.postscript.colors import color_space, palette
from dvipdf.devices.postscript.requirements import Requirements
from dvipdf.formats.samples import to_bytes
from dvipdf.graphics.color import DEVICE_SPACES
from dvipdf.graphics.color.spaces import IndexedSpace
from dvipdf.graphics.image import Image
from dvipdf.graphics.samples import raw_samples

if TYPE_CHECKING:
    from dvipdf.graphics.color.management import Calibration

_PAPER: Final = {"L": (255,), "RGB": (255, 255, 255), "CMYK": (0, 0, 0, 0)}


def in_device_colors(image: Image, space: Calibration) -> Image:
    """Convert an image with raw samples to device colours.

    A colour key becomes a stencil, because the sample values that it names change.
    """
    samples = _samples(image, space.mode, image.data)
    converted = copy.copy(image)
    converted.data = space.convert(_decoded(samples, image, space.ranges)).tobytes()
    converted.space, converted.bits = DEVICE_SPACES[len(space.mode)], 8
    converted.decode = converted.color_key = None
    if image.color_key is not None:
        hidden = PIL.Image.new("L", samples.size, 255)
        for band, low, high in zip(
            samples.split(), image.color_key[::2], image.color_key[1::2], strict=False
        ):
            hidden = ImageChops.darker(hidden, band.point([255 * (low <= n <= high) for n in range(256)]))
        converted.stencil = Image(image.width, image.height, 1, None, hidden.convert("1").tobytes())
    return converted


def without_alpha(image: Image, alpha: Image, requirements: Requirements) -> Image:
    """Replace an alpha channel, given as raw samples, by a stencil and colours mixed with white paper."""
    opacity = _decoded(_samples(alpha, "L", alpha.data), alpha, (0.0, 1.0))
    flat = copy.copy(image)
    flat.alpha = None
    least_shown = 128
    if any(opacity.histogram()[1:255]):
        picture = _colors(image, requirements)
        if picture is None:
            requirements.cannot_hold(
                "translucent pixels in spot colours", "each is painted in full or left out"
            )
        else:
            requirements.cannot_hold("translucent pixels", "they are painted as they look on white paper")
            paper = PIL.Image.new(picture.mode, picture.size, _PAPER[picture.mode])
            mixed = PIL.Image.composite(picture, paper, opacity.resize(picture.size))
            flat = Image(image.width, image.height, 8, DEVICE_SPACES[len(picture.mode)], mixed.tobytes())
            flat.interpolate, flat.intent = image.interpolate, image.intent
            least_shown = 1
    if any(opacity.histogram()[:least_shown]):
        hidden = opacity.point([255 * (level < least_shown) for level in range(256)], "1")
        flat.stencil = Image(alpha.width, alpha.height, 1, None, hidden.tobytes())
    return flat


def _samples(image: Image, mode: str, data: bytes) -> PIL.Image.Image:
    """The raw `data` of `image`, a byte for each sample, with their values unchanged."""
    if image.bits < 8:
        data = to_bytes(data, image.width * len(mode), image.bits, scaled=False)
    return PIL.Image.frombytes(mode, (image.width, image.height), data)


def _decoded(samples: PIL.Image.Image, image: Image, ranges: Sequence[float]) -> PIL.Image.Image:
    """Apply the image's Decode, so that the levels from 0 to 255 span `ranges`."""
    decode, greatest = image.decode or ranges, (1 << image.bits) - 1
    levels = []
    for at in range(0, len(ranges), 2):
        (low, high), (least, most) = decode[at : at + 2], ranges[at : at + 2]
        values = [low + (high - low) * sample / greatest for sample in range(256)]
        levels += [min(max(round(255 * (value - least) / (most - least or 1)), 0), 255) for value in values]
    return samples.point(levels)


def _colors(image: Image, requirements: Requirements) -> PIL.Image.Image | None:
    """The image in device colours, or None if it has spot colours, which cannot be mixed with white."""
    assert image.space is not None
    space, mode = image.space, image.space.device.mode
    if isinstance(color_space(space, requirements), str):
        samples = _samples(image, mode, raw_samples(image, requirements.damaged))
        return _decoded(samples, image, (0.0, 1.0) * image.space.components)
    base, table = palette(space, requirements) if isinstance(space, IndexedSpace) else (None, b"")
    if not isinstance(base, str):
        return None
    indexes = _samples(image, "L", raw_samples(image, requirements.damaged))
    if image.decode is not None:
        indexes = _decoded(indexes, image, (0.0, 255.0))
    table = table[: 256 * len(mode)].ljust(256 * len(mode), b"\0")
    return PIL.Image.merge(mode, [indexes.point(list(table[at :: len(mode)])) for at in range(len(mode))])
