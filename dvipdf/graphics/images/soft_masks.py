"""Brings the soft masks of images into their plain form (ISO 32000-1, 11.6.5.3)."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from dvipdf.formats.samples import looked_up, weave
from dvipdf.graphics.color import GRAY
from dvipdf.graphics.color.spaces import IndexedSpace, without_palette
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.pixels import AlphaChannel, Pixels
from dvipdf.graphics.images.samples import with_samples


def as_opacities(mask: Image) -> Image:
    """A soft mask in DeviceGray, which is the only space allowed for it. Raises FormatError."""
    if mask.components == 1:
        mask.space = GRAY
        return mask
    pixels = Pixels(mask)
    return pixels.recolored(pixels.picture(pixels.levels()[:: mask.components]))


def without_matte(image: Image, matte: Sequence[float], warn: Callable[[str], None] | None = None) -> Image:
    """The image with its true colours, if its samples were mixed with the colour `matte` by their opacity.

    Filters and writers then need not know of mattes. Raises FormatError.
    """
    if image.space is None or image.alpha is None:
        return image
    space = without_palette(image.space)
    if len(matte) != space.components or not (alpha := AlphaChannel(image.alpha, warn)).is_translucent:
        return image
    from PIL import ImageMath

    pixels, size, count = Pixels(image, warn), (image.width, image.height), space.components
    if isinstance(image.space, IndexedSpace):
        levels = looked_up(pixels.indexes(), image.space.table, count)
    else:
        levels = pixels.levels()
    opacity = alpha.picture(alpha.opacity).resize(size).point(lambda level: max(level, 1))
    planes = []
    for at, value in enumerate(matte):
        least, most = space.ranges[2 * at : 2 * at + 2]
        plane = ImageMath.lambda_eval(
            lambda of: (of["float"](of["mixed"]) - of["matte"]) * 255 / of["opacity"] + (of["matte"] + 0.5),
            mixed=pixels.picture(levels[at::count]),
            opacity=opacity,
            matte=255 * (value - least) / (most - least or 1),
        )
        planes.append(plane.convert("L").tobytes())
    true = with_samples(pixels.image, weave(planes, 1), 8)
    true.space, true.decode = space, None
    return true
