"""Makes an image smaller at a cost in detail: by averaging its pixels, and by packing it as JPEG."""

from __future__ import annotations

import copy
import io
import math
from collections.abc import Callable

import PIL.Image
import PIL.ImageChops

from dvipdf.formats.samples import looked_up, to_bytes, weave
from dvipdf.graphics.color import DEVICE_SPACES
from dvipdf.graphics.color.spaces import IndexedSpace, LabSpace, without_palette
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.packing import stored_size
from dvipdf.graphics.images.pixels import Pixels
from dvipdf.graphics.images.samples import with_samples
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

Extent = tuple[float, float]  # the printed lengths of an image's rows and columns, in big points
Size = tuple[int, int]  # in pixels

_FEWEST_PIXELS: Final = 256
_FEWEST_PIXELS_OF_A_PHOTOGRAPH: Final = 10_000  # in a smaller picture, each pixel may be a cell of a plot
_MOST_FLAT_LEVELS: Final = 24
_GENTLE_STEP: Final = 12  # in levels of 255
_QUALITY_OF_AVERAGED_JPEG: Final = 90
_WORTH_A_LOSS: Final = 0.85  # the share of its size to which JPEG must bring a picture
_FAINTEST_WEIGHT: Final = 16
_LONGEST_JPEG_SIDE: Final = 65_500  # libjpeg's limit
# Ghostscript too keeps the colours of every pixel in its settings for print, and of every fourth below them.
_LEAST_QUALITY_WITH_FULL_COLOR: Final = 80


class Reduction(NamedTuple):
    """What may be given up. A `resolution` of None keeps all pixels, and a `quality` of None packs none."""

    resolution: int | None
    gray_resolution: int | None
    threshold: float  # by which a picture must exceed its resolution
    quality: int | None

    def size_for(self, image: Image, extent: Extent | None, is_gray: bool) -> Size:
        """The pixels that an image needs, when it is printed no larger than `extent`."""
        resolution = self.gray_resolution if is_gray else self.resolution
        if resolution is None or extent is None:
            return image.width, image.height
        across, down = [round(min(length * resolution / 72.0, 1e9), 2) for length in extent]
        if image.width <= self.threshold * across and image.height <= self.threshold * down:
            return image.width, image.height
        return min(max(math.ceil(across), 1), image.width), min(max(math.ceil(down), 1), image.height)


def is_reducible(image: Image) -> bool:
    """Line art is not, nor is an image with a colour key, which holds only for exact samples."""
    return image.bits > 1 and image.color_key is None and image.width * image.height >= _FEWEST_PIXELS


def reduced(image: Image, extent: Extent | None, reduction: Reduction, warn: Callable[[str], None]) -> Image:
    """A smaller image, or this one if nothing is gained. Raises DvipdfError."""
    if image.space is None or not is_reducible(image):
        return image
    is_gray = without_palette(image.space).components == 1
    size, alpha = reduction.size_for(image, extent, is_gray), image.alpha
    if alpha is not None and is_reducible(alpha):
        alpha_size = reduction.size_for(alpha, extent, is_gray)
        if alpha_size != (alpha.width, alpha.height):
            raw = _in_bytes(alpha, warn)
            alpha = _with_planes(raw, [_averaged(plane, alpha_size) for plane in _planes(raw)])
    colors = _reduced_colors(image, size, reduction.quality, warn)
    if colors is image and alpha is image.alpha:
        return image
    result = copy.copy(colors)
    result.alpha = alpha
    return result if _size_with_alpha(result) < _size_with_alpha(image) else image


def _size_with_alpha(image: Image) -> int:
    return stored_size(image) + (0 if image.alpha is None else stored_size(image.alpha))


def _reduced_colors(image: Image, size: Size, quality: int | None, warn: Callable[[str], None]) -> Image:
    keeps_size = size == (image.width, image.height)
    if keeps_size and quality is None:
        return image
    raw = _in_bytes(image, warn)
    planes = _planes(raw)
    if all(plane.getcolors(2) for plane in planes):  # line art, though stored with more bits
        return image
    if quality is None and image.filter == "DCTDecode":  # without loss, it could take more room than before
        quality = _QUALITY_OF_AVERAGED_JPEG
    if quality is not None and not (_suits_jpeg(raw) and (raw.was_jpeg or _is_photograph(planes))):
        quality = None
    lossless = image
    if not keeps_size:
        weights = _opacity(image, warn)
        raw = lossless = _with_planes(raw, [_averaged(plane, size, weights) for plane in planes])
    if quality is None:
        return lossless
    packed = _as_jpeg(raw, quality)
    return packed if stored_size(packed) < _WORTH_A_LOSS * stored_size(lossless) else lossless


def _in_bytes(image: Image, warn: Callable[[str], None]) -> Image:
    """The image with raw samples of 8 bits and no palette. Decode is linear, so it holds for averages too."""
    pixels, space = Pixels(image, warn), image.space
    raw = pixels.image
    if not isinstance(space, IndexedSpace):
        return with_samples(raw, to_bytes(raw.data, raw.width * raw.components, raw.bits, scaled=True), 8)
    raw = with_samples(raw, looked_up(pixels.indexes(), space.table, space.base.components), 8)
    raw.space, raw.decode = space.base, None
    return raw


def _planes(raw: Image) -> list[PIL.Image.Image]:
    count, size = raw.components, (raw.width, raw.height)
    return [PIL.Image.frombytes("L", size, raw.data[at::count]) for at in range(count)]


def _with_planes(raw: Image, planes: list[PIL.Image.Image]) -> Image:
    result = with_samples(raw, weave([plane.tobytes() for plane in planes], 1), 8)
    result.width, result.height = planes[0].size
    return result


def _opacity(image: Image, warn: Callable[[str], None]) -> PIL.Image.Image | None:
    """How much each pixel shows, if the image has a mask."""
    mask = image.alpha or image.stencil
    if mask is None:
        return None
    pixels = Pixels(mask, warn)
    levels = pixels.picture(pixels.levels((0, 1))).resize((image.width, image.height))
    return levels if mask is image.alpha else PIL.ImageChops.invert(levels)


def _averaged(plane: PIL.Image.Image, size: Size, weights: PIL.Image.Image | None = None) -> PIL.Image.Image:
    """Each new pixel is a weighted average of the old ones around it.

    A pixel counts by its opacity in `weights`, or the colour of hidden ones would make a fringe.
    """
    plain = plane.resize(size, PIL.Image.Resampling.BICUBIC, reducing_gap=3.0)
    if weights is None:
        return plain
    weighted, opacity = (
        PIL.Image.merge("LA", (plane, weights)).resize(size, PIL.Image.Resampling.BICUBIC).split()
    )
    # The division by a faint opacity leaves too few levels, and JPEG would spread that noise.
    return PIL.Image.composite(
        weighted, plain, opacity.point(lambda level: 255 * (level >= _FAINTEST_WEIGHT))
    )


def _as_jpeg(image: Image, quality: int) -> Image:
    """A raw image of one, three or four components of 8 bits, as baseline JPEG of libjpeg's `quality`."""
    mode = DEVICE_SPACES[image.components].mode
    # Pillow inverts CMYK samples as it saves them, and PDF's filter does not undo that.
    layout = "CMYK;I" if mode == "CMYK" else mode
    picture = PIL.Image.frombytes(mode, (image.width, image.height), image.data, "raw", layout)
    halves_color = mode == "RGB" and quality < _LEAST_QUALITY_WITH_FULL_COLOR
    packed = with_samples(image, _jpeg_data(picture, quality, "4:2:0" if halves_color else "4:4:4"), 8)
    packed.filter = "DCTDecode"
    return packed


def _jpeg_data(picture: PIL.Image.Image, quality: int, subsampling: str) -> bytes:
    out = io.BytesIO()
    # For optimal Huffman tables, Pillow needs the result to fit a buffer of a byte for each pixel.
    # Noise at a high quality would overflow it, so such a picture keeps the standard tables.
    picture.save(out, "JPEG", quality=quality, subsampling=subsampling)
    if out.tell() < picture.width * picture.height:
        out = io.BytesIO()
        picture.save(out, "JPEG", quality=quality, subsampling=subsampling, optimize=True)
    return out.getvalue()


def _suits_jpeg(raw: Image) -> bool:
    """JPEG's errors would put specks on the plates of spot colours, and shift the hues of Lab."""
    if raw.space is None or raw.space.inks or isinstance(raw.space, LabSpace):
        return False
    return raw.components in (1, 3, 4) and max(raw.width, raw.height) <= _LONGEST_JPEG_SIDE


def _is_photograph(planes: list[PIL.Image.Image]) -> bool:
    """Whether the picture has continuous tones.

    From one pixel to the next, a chart stays the same or jumps at an edge. A photograph nearly always
    changes, and mostly by a little. One on a plain background does so wherever it is not background.
    """
    width, height = planes[0].size
    if width * height < _FEWEST_PIXELS_OF_A_PHOTOGRAPH or min(width, height) < 8:
        return False
    if all(plane.getcolors(_MOST_FLAT_LEVELS) for plane in planes):
        return False
    steps = PIL.Image.new("L", (width - 1, height - 1))
    for plane in planes:
        diagonal = PIL.ImageChops.difference(
            plane.crop((0, 0, *steps.size)), plane.crop((1, 1, width, height))
        )
        steps = PIL.ImageChops.lighter(steps, diagonal)
    counts = steps.histogram()
    gentle, sharp, total = sum(counts[1 : _GENTLE_STEP + 1]), sum(counts[_GENTLE_STEP + 1 :]), sum(counts)
    return gentle + sharp > 0.75 * total or (gentle > sharp and gentle > 0.1 * total)
