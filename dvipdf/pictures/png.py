"""The reader of PNG files. Their compressed data pass through unchanged wherever PDF can read them."""

from __future__ import annotations

import struct
import zlib

from dvipdf.formats.jpeg import exif_orientation
from dvipdf.formats.png import GRAY_ALPHA, INDEXED, TRUECOLOR, TRUECOLOR_ALPHA, Png, decode_png
from dvipdf.formats.png_rows import RowReader, select_bytes, take_bytes, whole_samples
from dvipdf.formats.samples import row_bytes
from dvipdf.graphics.color import GRAY, ColorSpace
from dvipdf.graphics.color.colorimetry import RENDERING_INTENTS, SRGB_CHROMATICITIES, colorants_of
from dvipdf.graphics.color.profiles import gamma_profile
from dvipdf.graphics.color.spaces import indexed_space
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.samples import compressed_image, keyed_opacity
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.pictures.picture import Picture, bitmap_picture, check_size, orientation_remarks, profile_remarks

if TYPE_CHECKING:
    from dvipdf.pictures.bitmaps import ColorSpaces

_USUAL_EXPONENT: Final = 2.2
_SRGB_CODE_POINTS: Final = b"\x01\x0d"  # its primaries and its transfer function in ITU-T H.273


def load_png(data: bytes, file: str, most_pixels: int, spaces: ColorSpaces) -> Picture:
    png = decode_png(data, file)
    check_size(png.width, png.height, most_pixels, file)
    remarks = [f"its {kind} chunk is damaged or too large, and is ignored" for kind in png.damaged_chunks]
    remarks += profile_remarks(png.profile) + orientation_remarks(exif_orientation(png.exif))
    space = _color_space(png, spaces, remarks)
    if png.color_type == INDEXED:
        space = indexed_space(space, png.palette)
    has_alpha = png.color_type in (GRAY_ALPHA, TRUECOLOR_ALPHA)
    if png.interlaced:
        image = _deinterlaced(png, space, file)
    elif has_alpha:
        image = _without_alpha(png, space, file)
    else:
        image = _passed_through(png, space, file)
    if png.color_type == INDEXED and png.transparency.strip(b"\xff"):
        opacities = whole_samples(png, file).translate(png.transparency[:256].ljust(256, b"\xff"))
        image.alpha = compressed_image(png.width, png.height, 8, GRAY, opacities)
    elif png.color_type != INDEXED and not has_alpha and len(png.transparency) == 2 * png.channels:
        _mask_color(image, png, file)
    if png.intent is not None and png.intent < len(RENDERING_INTENTS):
        image.intent = RENDERING_INTENTS[png.intent]
    picture = bitmap_picture(image, png.resolution)
    picture.remarks = remarks
    return picture


def _color_space(png: Png, spaces: ColorSpaces, remarks: list[str]) -> ColorSpace:
    """The colour space of a PNG file. A profile overrides the sRGB chunk, which overrides gAMA and cHRM.

    Gamma and chromaticities become an ICC profile, because PDFium ignores the gamma of CalRGB in images.
    """
    components = 3 if png.color_type in (TRUECOLOR, INDEXED, TRUECOLOR_ALPHA) else 1
    space = spaces.get(components, png.profile)
    if space is not space.device or png.intent is not None:
        return space
    if png.code_points and png.code_points[:2] != _SRGB_CODE_POINTS:
        remarks.append("the colour space of its cICP chunk is not supported; save it with an ICC profile")
    exponent = 1 / png.gamma if png.gamma else _USUAL_EXPONENT
    points = png.chromaticities if png.chromaticities and components == 3 else SRGB_CHROMATICITIES
    has_usual_colors = all(abs(a - b) < 0.005 for a, b in zip(points, SRGB_CHROMATICITIES, strict=True))
    if has_usual_colors and abs(exponent - _USUAL_EXPONENT) < 0.05:
        return space  # what programs write when they mean sRGB
    try:
        colorants = colorants_of(points) if components == 3 else []
        return spaces.get(components, gamma_profile([exponent] * components, colorants))
    except ValueError:
        remarks.append("its gamma or chromaticities are impossible, and are ignored")
        return space


def _filtered(png: Png, space: ColorSpace, data: bytes) -> Image:
    """An image whose data are compressed rows that still have PNG's row filters."""
    image = Image(png.width, png.height, png.bits, space, data)
    image.filter = "FlateDecode"
    image.parameters = {
        "Predictor": 15,
        "Colors": space.components,
        "BitsPerComponent": png.bits,
        "Columns": png.width,
    }
    return image


def _passed_through(png: Png, space: ColorSpace, file: str) -> Image:
    """An image with the file's own data, once they have been checked."""
    size = row_bytes(png.width, png.channels * png.bits)
    reader = RowReader(png.data, file)
    for _ in reader.bands(size, png.height):
        pass  # reading checks them
    if reader.ends_here():
        return _filtered(png, space, png.data)
    return _filtered(png, space, zlib.compress(RowReader(png.data, file).rows(size, png.height)))


def _without_alpha(png: Png, space: ColorSpace, file: str) -> Image:
    """Split the alpha channel from the colours, since PDF keeps opacity in a separate image."""
    sample_size = png.bits // 8
    pixel_size = png.channels * sample_size
    size, color_size = png.width * pixel_size, pixel_size - sample_size
    color_packer, alpha_packer = zlib.compressobj(), zlib.compressobj()
    color, alpha = [], []
    for band in RowReader(png.data, file).bands(size, png.height):
        color.append(color_packer.compress(select_bytes(band, size, pixel_size, 0, color_size)))
        alpha.append(alpha_packer.compress(select_bytes(band, size, pixel_size, color_size, sample_size)))
    image = _filtered(png, space, b"".join([*color, color_packer.flush()]))
    image.alpha = _filtered(png, GRAY, b"".join([*alpha, alpha_packer.flush()]))
    return image


def _deinterlaced(png: Png, space: ColorSpace, file: str) -> Image:
    samples = whole_samples(png, file)
    bits = max(png.bits, 8)
    if png.bits < 8 and png.color_type != INDEXED:
        top = (1 << png.bits) - 1
        samples = samples.translate(bytes(min(level, top) * 255 // top for level in range(256)))
    if space.components == png.channels:
        return compressed_image(png.width, png.height, bits, space, samples)
    pixel_size, color_size = png.channels * bits // 8, space.components * bits // 8
    image = compressed_image(
        png.width, png.height, bits, space, take_bytes(samples, pixel_size, 0, color_size)
    )
    image.alpha = compressed_image(
        png.width, png.height, bits, GRAY, take_bytes(samples, pixel_size, color_size, bits // 8)
    )
    return image


def _mask_color(image: Image, png: Png, file: str) -> None:
    """Leave the one colour that tRNS names unpainted."""
    top = (1 << png.bits) - 1
    levels = [level & top for level in struct.unpack(f">{png.channels}H", png.transparency)]
    if png.bits < 16:
        scale = ((1 << image.bits) - 1) // top
        image.color_key = tuple(level * scale for level in levels for _ in range(2))
        return
    # Readers cut samples to 8 bits before they compare a colour key, so these get a mask.
    key = [byte for byte in png.transparency for _ in range(2)]
    opacity = keyed_opacity(whole_samples(png, file), len(png.transparency), key)
    image.alpha = compressed_image(png.width, png.height, 8, GRAY, opacity)
