"""The conversion of the colours of images."""

from __future__ import annotations

import copy
from collections.abc import Callable, Sequence
from typing import Final

import PIL.Image
from PIL import ImageChops

from dvipdf.filters.colors.spaces import SpaceConversion, Spaces, packed
from dvipdf.formats.samples import to_bytes, weave
from dvipdf.graphics.color import DEVICE_SPACES
from dvipdf.graphics.color.spaces import CalibratedSpace
from dvipdf.graphics.functions import spread
from dvipdf.graphics.image import Image
from dvipdf.graphics.samples import raw_samples

_MOST_INK_MIXTURES: Final = 70_000  # for which a tint transform is run, in one image


def converted_image(image: Image, spaces: Spaces) -> Image:
    """The image in the target's colours, or itself if it needs no change. Raises DvipdfError."""
    if image.space is None or (conversion := spaces.conversion(image.space)).changes_nothing:
        return image
    result = copy.copy(image)
    if conversion.kept is not None:
        result.space = conversion.kept
        return result
    samples = sample_bands(image, spaces.warn)
    picture = _converted(decoded_bands(samples, image, conversion.space.ranges), conversion, spaces)
    result.space, result.bits, result.data = DEVICE_SPACES[len(picture.mode)], 8, picture.tobytes()
    result.filter = result.parameters = result.decode = result.color_key = None
    if image.color_key is not None:
        result.stencil = _stencil(samples, [value >> max(image.bits - 8, 0) for value in image.color_key])
    return result


def sample_bands(image: Image, warn: Callable[[str], None] | None = None) -> list[PIL.Image.Image]:
    """One picture for each component, with the samples as they are stored, but of at most 8 bits."""
    count = 1 if image.space is None else image.space.components
    data = raw_samples(image, warn)
    if image.bits == 16:
        data = data[::2]
    elif image.bits < 8:
        data = to_bytes(data, image.width * count, image.bits, scaled=False)
    return [PIL.Image.frombytes("L", (image.width, image.height), data[at::count]) for at in range(count)]


def decoded_bands(
    bands: list[PIL.Image.Image], image: Image, ranges: Sequence[float]
) -> list[PIL.Image.Image]:
    """Apply the image's Decode (ISO 32000-1, 8.9.5.2), so that the levels from 0 to 255 span `ranges`."""
    decode, greatest = image.decode or ranges, min((1 << image.bits) - 1, 255)
    decoded = []
    for at, band in enumerate(bands):
        (low, high), (least, most) = decode[2 * at : 2 * at + 2], ranges[2 * at : 2 * at + 2]
        values = [low + (high - low) * sample / greatest for sample in range(256)]
        levels = [round(255 * (value - least) / (most - least or 1)) for value in values]
        decoded.append(band.point([min(max(level, 0), 255) for level in levels]))
    return decoded


def _converted(bands: list[PIL.Image.Image], conversion: SpaceConversion, spaces: Spaces) -> PIL.Image.Image:
    space = conversion.space
    if space.inks:
        return _from_inks(bands, conversion, spaces.target.mode)
    picture = PIL.Image.merge(space.device.mode, bands)
    if conversion.profile is None and isinstance(space, CalibratedSpace):
        calibrated = space.calibration()
        picture = picture if calibrated is None else calibrated.convert(picture)
    return spaces.target.picture(picture, conversion.profile)


def _from_inks(bands: list[PIL.Image.Image], conversion: SpaceConversion, mode: str) -> PIL.Image.Image:
    """Run the tint transform once for each mixture of inks. If there are too many, the tints are rounded."""
    count = len(bands)
    for step in (1, 3, 5, 15, 17, 51, 85, 255):  # the factors of 255, so that solid ink stays solid
        rounded = [band.point([round(level / step) * step for level in range(256)]) for band in bands]
        data = bytes(weave([band.tobytes() for band in rounded], 1))
        mixtures = list({data[at : at + count] for at in range(0, len(data), count)})
        if len(mixtures) <= _MOST_INK_MIXTURES:
            break
    colors = conversion.blend(
        [spread([tint / 255 for tint in inks], conversion.space.ranges) for inks in mixtures]
    )
    table = {inks: packed([color]) for inks, color in zip(mixtures, colors, strict=True)}
    samples = bytearray()
    for at in range(0, len(data), count):
        samples += table[data[at : at + count]]
    return PIL.Image.frombytes(mode, bands[0].size, bytes(samples))


def _stencil(bands: list[PIL.Image.Image], color_key: Sequence[int]) -> Image:
    """The mask that hides what a colour key does. The key cannot stay, as the samples change."""
    hidden = PIL.Image.new("L", bands[0].size, 255)
    for band, low, high in zip(bands, color_key[::2], color_key[1::2], strict=False):
        hidden = ImageChops.darker(hidden, band.point([255 * (low <= level <= high) for level in range(256)]))
    return Image(hidden.width, hidden.height, 1, None, hidden.convert("1").tobytes())
