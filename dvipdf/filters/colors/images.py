"""The conversion of the colours of images."""

from __future__ import annotations

import copy

from dvipdf.filters.colors.spaces import SpaceConversion, SpaceConversions, packed
from dvipdf.graphics.color.spaces import CalibratedSpace
from dvipdf.graphics.functions import spread
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.pixels import Pixels
from dvipdf.hints import Final

_MOST_INK_MIXTURES: Final = 70_000  # for which a tint transform is run, in one image


def converted_image(image: Image, spaces: SpaceConversions) -> Image:
    """The image in the target's colours, or itself if it needs no change. Raises DvipdfError."""
    if image.space is None or (conversion := spaces.conversion(image.space)).changes_nothing:
        return image
    if conversion.kept is not None:
        result = copy.copy(image)
        result.space = conversion.kept
        return result
    pixels, space = Pixels(image, spaces.warn), conversion.space
    if space.inks:
        return pixels.recolored(pixels.picture(_from_inks(pixels.levels(), conversion)))
    picture = pixels.picture(pixels.levels())
    if conversion.profile is None and isinstance(space, CalibratedSpace) and (own := space.calibration()):
        picture = own.convert(picture)
    return pixels.recolored(spaces.target.picture(picture, conversion.profile))


def _from_inks(tints: bytes, conversion: SpaceConversion) -> bytes:
    """Run the tint transform once for each mixture of inks. If there are too many, the tints are rounded."""
    count = conversion.space.components
    for step in (1, 3, 5, 15, 17, 51, 85, 255):  # the factors of 255, so that solid ink stays solid
        data = tints.translate(bytes([round(level / step) * step for level in range(256)]))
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
    return bytes(samples)
