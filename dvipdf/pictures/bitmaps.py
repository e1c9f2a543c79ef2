"""A document's bitmaps. JPEG data pass through unchanged, png.py reads PNG, and Pillow decodes the rest."""

from __future__ import annotations

import contextlib
import hashlib
import io

from dvipdf.errors import FormatError, reraise_at_memory_limit
from dvipdf.formats.icc import Profile
from dvipdf.formats.jp2 import jp2_resolution
from dvipdf.formats.jpeg import ORIENTATION, decode_jpeg
from dvipdf.formats.pdf.objects import Stream
from dvipdf.graphics.color import DEVICE_SPACES, GRAY, ColorSpace
from dvipdf.graphics.color.spaces import IccSpace
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.samples import compressed_image
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.pictures.picture import (
    Picture,
    bitmap_picture,
    check_size,
    orientation_remarks,
    past_limit,
    profile_remarks,
)
from dvipdf.pictures.png import load_png

if TYPE_CHECKING:
    import PIL.Image

# We tell Pillow the format, because it would otherwise hand some files to other programs.
_PILLOW_FORMATS: Final = {"jp2": "JPEG2000", "pnm": "PPM"}
_GRAY_MODES: Final = ("1", "L", "LA", "La", "F")


class ColorSpaces:
    """A cache of colour spaces by ICC profile, so that a profile is stored once for all its images."""

    def __init__(self) -> None:
        self._spaces: dict[bytes, ColorSpace] = {}

    def get(self, components: int, profile: bytes) -> ColorSpace:
        """The profile's space, or the device's if the profile is absent or does not fit."""
        device, header = DEVICE_SPACES[components], Profile(profile)
        if (
            not (header.is_whole and header.describes_colors)
            or header.components != components
            or header.space == "lab"
        ):
            return device
        if profile not in self._spaces:
            stream = Stream({"N": components, "Alternate": device.definition}, profile)
            self._spaces[profile] = IccSpace(["ICCBased", stream])
        return self._spaces[profile]


class Bitmaps:
    """Loads each bitmap once, under whatever names it is stored."""

    def __init__(self, most_pixels: int) -> None:
        self._most_pixels = most_pixels
        self._spaces = ColorSpaces()
        self._by_content: dict[tuple[bytes, int], Picture] = {}

    def picture(self, data: bytes, file: str, kind: str, page: int) -> Picture:
        key = (hashlib.sha256(data).digest(), page if kind in ("gif", "tiff") else 1)
        if key not in self._by_content:
            if kind == "png":
                picture = load_png(data, file, self._most_pixels, self._spaces)
            elif kind == "jpeg":
                picture = load_jpeg(data, file, self._most_pixels, self._spaces)
            else:
                picture = load_bitmap(data, file, kind, key[1], self._most_pixels, self._spaces)
            self._by_content[key], picture.xobject.file = picture, file
        return self._by_content[key]


def load_jpeg(data: bytes, file: str, most_pixels: int, spaces: ColorSpaces) -> Picture:
    jpeg = decode_jpeg(data, file)
    check_size(jpeg.width, jpeg.height, most_pixels, file)
    if not jpeg.fits_pdf:
        return load_bitmap(data, file, "jpeg", 1, most_pixels, spaces)
    image = Image(jpeg.width, jpeg.height, 8, spaces.get(jpeg.components, jpeg.profile), data)
    image.filter = "DCTDecode"
    if jpeg.inverted:
        image.decode = (1.0, 0.0) * 4
    if jpeg.is_plain_rgb:
        image.parameters = {"ColorTransform": 0}
    picture = bitmap_picture(image, jpeg.resolution)
    picture.remarks = profile_remarks(jpeg.profile) + orientation_remarks(jpeg.orientation)
    return picture


def load_bitmap(
    data: bytes, file: str, kind: str, page: int, most_pixels: int, spaces: ColorSpaces
) -> Picture:
    """Decode a bitmap with Pillow. `page` chooses a frame of a GIF or TIFF file."""
    import PIL.Image

    from dvipdf.library_messages import caught_libtiff_errors, caught_warnings, pillow_allowing

    try:
        with (
            caught_warnings("PIL") as damage,
            pillow_allowing(most_pixels),
            caught_libtiff_errors(damage) if kind == "tiff" else contextlib.nullcontext(),
            PIL.Image.open(io.BytesIO(data), formats=[_PILLOW_FORMATS.get(kind, kind.upper())]) as source,
        ):
            if page > 1:
                source.seek(page - 1)
            check_size(source.width, source.height, most_pixels, file)
            # Pillow knows only the resolution at which a JPEG 2000 picture was captured.
            stated = jp2_resolution(data) if kind == "jp2" else source.info.get("dpi")
            across, down = (float(number) for number in stated or (0, 0))
            # Pillow gives 1 for a TIFF file that states no resolution.
            picture = bitmap_picture(_image_of(source, spaces), (across, down) if across > 1 < down else None)
            picture.remarks = profile_remarks(source.info.get("icc_profile") or b"")
            if kind in ("jpeg", "webp"):
                picture.remarks += orientation_remarks(source.getexif().get(ORIENTATION, 1))
            if source.mode in ("F", "I") and kind == "tiff":
                picture.remarks.append("its samples of 32 bits are clipped; save it with 8 or 16 bits")
        picture.damage = damage
        return picture
    except FormatError:
        raise
    except PIL.Image.DecompressionBombError:  # Pillow's limit is no lower than ours
        raise FormatError(file, None, f"the image is {past_limit(most_pixels)}") from None
    except PIL.UnidentifiedImageError:
        raise FormatError(file, None, f"the {kind.upper()} header is damaged or of an unknown kind") from None
    except Exception as error:  # Pillow's decoders raise many kinds
        reraise_at_memory_limit(error)
        raise FormatError(file, None, f"cannot decode the {kind.upper()} image ({error})") from None


def _image_of(source: PIL.Image.Image, spaces: ColorSpaces) -> Image:
    profile, size = source.info.get("icc_profile") or b"", source.size
    if source.mode.startswith("I"):
        return compressed_image(
            *size, 16, spaces.get(1, profile), source.convert("I").tobytes("raw", "I;16B")
        )
    if source.mode == "1":
        return compressed_image(*size, 1, GRAY, source.tobytes())
    mode = "CMYK" if source.mode == "CMYK" else "L" if source.mode in _GRAY_MODES else "RGB"
    if has_alpha := source.has_transparency_data:
        source = source.convert("RGBA")
    image = compressed_image(*size, 8, spaces.get(len(mode), profile), source.convert(mode).tobytes())
    if has_alpha:
        image.alpha = compressed_image(*size, 8, GRAY, source.getchannel("A").tobytes())
    return image
