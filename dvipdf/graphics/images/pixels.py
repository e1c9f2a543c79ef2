"""The pixels of an image: its Decode array, its colour key and its alpha channel (ISO 32000-1, 8.9.5)."""

from __future__ import annotations

import copy
from collections.abc import Callable, Sequence

from dvipdf.formats.samples import to_bits, to_bytes, translated
from dvipdf.graphics.color import DEVICE_SPACES, ColorSpace
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.samples import keyed_opacity, unpacked, with_samples
from dvipdf.hints import TYPE_CHECKING

if TYPE_CHECKING:
    import PIL.Image


class Pixels:
    """An image with a byte for each sample. `samples` keep their stored values. Raises FormatError."""

    def __init__(self, image: Image, warn: Callable[[str], None] | None = None) -> None:
        self.image = image = unpacked(image, warn)
        self.samples = to_bytes(image.data, image.width * image.components, image.bits, scaled=False)

    def levels(
        self, ranges: Sequence[float] = (), curve: Callable[[int, float], float] = lambda _, share: share
    ) -> bytes:
        """The samples after Decode. The levels from 0 to 255 span `ranges`, or else those of the space.

        `curve` may change them. It is given a component's number and a value from 0 to 1.
        """
        image = self.image
        ranges = ranges or (image.space.ranges if image.space else (0, 1))
        decode, greatest, tables = image.decode or ranges, (1 << image.bits) - 1, []
        for at in range(image.components):
            (low, high), (least, most) = decode[2 * at : 2 * at + 2], ranges[2 * at : 2 * at + 2]
            values = [low + (high - low) * sample / greatest for sample in range(256)]
            shares = [curve(at, (value - least) / (most - least or 1)) for value in values]
            tables.append(bytes([min(max(round(255 * share), 0), 255) for share in shares]))
        return translated(self.samples, tables)

    def indexes(self) -> bytes:
        """The place of each pixel in the palette of an Indexed space."""
        return self.levels((0, 255)) if self.image.decode else self.samples

    def picture(self, levels: bytes) -> PIL.Image.Image:
        """Pillow's picture of gray, RGB or CMYK `levels`, which are of this image's size."""
        import PIL.Image

        width, height = self.image.width, self.image.height
        return PIL.Image.frombytes(
            DEVICE_SPACES[len(levels) // (width * height)].mode, (width, height), levels
        )

    def recolored(self, picture: PIL.Image.Image) -> Image:
        """The image in the device colours of `picture`. A colour key becomes a stencil."""
        image = with_samples(self.image, picture.tobytes(), 8)
        image.space, image.decode = DEVICE_SPACES[len(picture.mode)], None
        if image.color_key is not None:
            opacity = keyed_opacity(self.samples, self.image.components, image.color_key)
            image.stencil, image.color_key = self._stencil(opacity, 1), None
        return image

    def _stencil(self, opacity: bytes, least_shown: int) -> Image:
        hidden = opacity.translate(bytes([level < least_shown for level in range(256)]))
        return Image(self.image.width, self.image.height, 1, None, to_bits(hidden, self.image.width))


class AlphaChannel(Pixels):
    """The pixels of an image's `alpha`. It `is_translucent` if some are neither clear nor opaque."""

    def __init__(self, alpha: Image, warn: Callable[[str], None] | None = None) -> None:
        super().__init__(alpha, warn)
        self.opacity = self.levels((0, 1))
        self.is_translucent = bool(self.opacity.translate(None, b"\0\xff"))

    def as_stencil(self, image: Image, least_shown: int = 128) -> Image:
        """`image` without this channel. A stencil hides any pixels whose opacity is below `least_shown`."""
        masked = copy.copy(image)
        masked.alpha = None
        if self.opacity.translate(None, bytes(range(least_shown, 256))):
            masked.stencil = self._stencil(self.opacity, least_shown)
        return masked

    def on_white(self, colors: Pixels, levels: bytes) -> Image:
        """The image of `colors`, whose device colours are `levels`, as it looks on white paper."""
        picture = colors.picture(levels)
        paper = picture.point(lambda _: 0 if picture.mode == "CMYK" else 255)
        paper.paste(picture, mask=self.picture(self.opacity).resize(picture.size))
        mixed = colors.recolored(paper)
        mixed.stencil = None  # an alpha channel overrides other masks (11.6.4.3)
        return self.as_stencil(mixed, 1)


def palette_pixels(base: ColorSpace, table: bytes) -> Pixels:
    """The colours of a palette, as a row of 256 pixels."""
    return Pixels(Image(256, 1, 8, base, table))
