"""What the preflight needs to know of colours: whether they are RGB, and how much ink they take."""

from __future__ import annotations

from collections.abc import Sequence

from PIL import ImageMath

from dvipdf.filters.colors.shadings import shading_colors
from dvipdf.formats.pdf.objects import Value
from dvipdf.graphics.color import ColorSpace
from dvipdf.graphics.color.spaces import SPECIAL_INKS, IndexedSpace, without_palette
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.pixels import Pixels


def is_rgb(space: ColorSpace) -> bool:
    """Whether a space describes light and not ink. Lab counts, and a spot colour's alternate does not."""
    return not without_palette(space).inks and without_palette(space).components == 3


def _plates(space: ColorSpace) -> list[int]:
    """The components that are amounts of ink. RGB has none until it is converted."""
    if space.inks:  # All is for printer's marks, which are meant to be on every plate
        return [at for at, ink in enumerate(space.inks) if ink not in SPECIAL_INKS]
    return [0, 1, 2, 3] if space.components == 4 else []


def color_coverage(space: ColorSpace, values: Sequence[float]) -> float:
    """The sum of a colour's inks, in per cent of one plate."""
    if isinstance(space, IndexedSpace):
        values, space = space.in_base(values), space.base
    return 100 * sum(values[at] for at in _plates(space) if at < len(values))


def shading_coverage(space: ColorSpace, shading: Value) -> float:
    if not _plates(without_palette(space)):
        return 0.0
    return max((color_coverage(space, color) for color in shading_colors(shading)), default=0.0)


def image_coverage(image: Image) -> float:
    """The coverage of the image's darkest pixel. Raises DvipdfError."""
    if image.space is None or not (plates := _plates(without_palette(space := image.space))):
        return 0.0
    pixels = Pixels(image)
    if isinstance(space, IndexedSpace):
        return max(color_coverage(space, [index]) for index in set(pixels.indexes()))
    levels = pixels.levels()
    total, *others = [pixels.picture(levels[at :: space.components]) for at in plates]
    for ink in others:
        total = ImageMath.lambda_eval(lambda given: given["sum"] + given["ink"], sum=total, ink=ink)
    most = total.getextrema()[1]
    assert not isinstance(most, tuple)
    return 100 * most / 255
