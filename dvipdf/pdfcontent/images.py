"""The reader of image XObjects and inline images (ISO 32000-1, 8.9)."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.errors import ContentError, ContentLimitError, FormatError
from dvipdf.formats.jpeg import decode_jpeg
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.streams import filter_chain, undo_filters
from dvipdf.formats.pdf.values import entries_of, numbers_of, require_number, require_numbers
from dvipdf.formats.samples import row_bytes
from dvipdf.graphics.color import DEVICE_SPACES, GRAY, ColorSpace
from dvipdf.graphics.color.spaces import painting_space
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.samples import compressed_image
from dvipdf.graphics.images.soft_masks import as_opacities, without_matte
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.pdfcontent.lookup import LateDefinitions, Lookup

if TYPE_CHECKING:
    from dvipdf.formats.filters.jpx import Jpx

Warn = Callable[[str], None] | None

_BILEVEL_FILTERS: Final = ("CCITTFaxDecode", "JBIG2Decode")
_IMAGE_FILTERS: Final = ("DCTDecode", "JPXDecode", "FlateDecode", "LZWDecode", *_BILEVEL_FILTERS)
_KEYS: Final = (
    *("Width", "Height", "BitsPerComponent", "ColorSpace", "ImageMask", "Decode", "Filter", "DecodeParms"),
    *("Interpolate", "Intent", "Mask", "SMask", "SMaskInData", "Matte"),
)


def plain_image(stream: Stream, lookup: Lookup) -> Stream:
    """An image's stream with no references, metadata or unknown keys, which may lead anywhere."""

    def bare(image: Stream, with_masks: bool) -> Stream:
        entries = {key: entry for key, entry in image.dictionary.items() if key in _KEYS}
        for key in ("Mask", "SMask"):
            if isinstance(mask := lookup.follow(entries.get(key)), Stream):
                entries[key] = bare(mask, False) if with_masks else None
        return Stream(entries, image.data)

    plain = lookup.plain(bare(stream, True))
    assert isinstance(plain, Stream)
    return plain


def image_of(stream: Stream, most_pixels: int, warn: Warn = None) -> Image:
    """The image in a stream that holds no references. Compressed data stay compressed where possible.

    With `warn`, it is read as viewers read it: what is damaged is passed over. Raises ContentError.
    """
    entries, filters = stream.dictionary, filter_chain(stream.dictionary)
    kept, parameters = filters.pop() if filters and filters[-1][0] in _IMAGE_FILTERS else (None, {})
    width, height = [
        int(require_number(entries.get(key), f"an image's {key}")) for key in ("Width", "Height")
    ]
    image = Image(width, height, 1, None, undo_filters(stream.data, filters, warn))
    image.filter, image.parameters = kept, parameters or None
    try:
        components, with_alpha = _follow_header(image)
        _check_size(image, most_pixels)
        if entries.get("ImageMask") is not True:
            given = entries.get("ColorSpace")
            # JPEG 2000 data may have a palette, or inks that pass for RGB, so there a given space rules.
            image.space = _space(given, 0 if kept == "JPXDecode" and given is not None else components)
            image.bits = _depth(entries, kept)
        if kept is None:
            _fit_samples(image, warn)
        alpha_kind = entries.get("SMaskInData") if with_alpha and image.space is not None else None
        if with_alpha and alpha_kind in (1, 2):
            _split_alpha(image, with_alpha)
        apply_entries(image, entries, most_pixels, warn)
        matte = [0.0] * components if alpha_kind == 2 else entries_of(entries.get("SMask")).get("Matte")
        return without_matte(image, numbers_of(matte), warn)
    except FormatError as error:
        raise ContentError(str(error)) from None


def _follow_header(image: Image) -> tuple[int, Jpx | None]:
    """Give an image the size that its JPEG or JPEG 2000 data state, as those rule in viewers.

    Return the number of their colour components, or 0 if it is unknown, and the data if they have alpha.
    """
    if image.filter == "JPXDecode":
        from dvipdf.formats.filters.jpx import Jpx

        jpx = Jpx(image.data)
        image.width, image.height = jpx.size
        return jpx.components, jpx if jpx.has_alpha else None
    if image.filter != "DCTDecode":
        return 0, None
    try:
        jpeg = decode_jpeg(image.data, "")
    except FormatError:  # a reader may still make something of it
        return 0, None
    if jpeg.width != image.width or jpeg.height < image.height:  # rows to spare do no harm
        image.width, image.height = jpeg.width, jpeg.height
    return jpeg.components, None


def _check_size(image: Image, most_pixels: int) -> None:
    what = f"an image of {image.width} by {image.height} pixels"
    if min(image.width, image.height) < 1:
        raise ContentError(f"{what} is empty")
    if image.width * image.height > most_pixels:
        raise ContentLimitError(f"{what} is past the limit of {most_pixels} (limits.image_pixels)")


def _space(given: Value, components: int) -> ColorSpace:
    """The image's space, unless it lacks one or its data have other `components` (7.4.9)."""
    if given is None and components:
        return DEVICE_SPACES[components]
    space = painting_space(given)
    return space if components in (0, space.components) else DEVICE_SPACES[components]


def _depth(entries: Dictionary, last_filter: str | None) -> int:
    if last_filter in ("DCTDecode", "JPXDecode", *_BILEVEL_FILTERS):
        return 1 if last_filter in _BILEVEL_FILTERS else 8
    bits = int(require_number(entries.get("BitsPerComponent"), "BitsPerComponent"))
    if bits not in (1, 2, 4, 8, 16):
        raise ContentError("BitsPerComponent must be 1, 2, 4, 8 or 16")
    return bits


def _fit_samples(image: Image, warn: Warn) -> None:
    """Give raw data their right length. Viewers fill in missing rows with the highest value."""
    size = row_bytes(image.width, image.bits * image.components) * image.height
    if len(image.data) < size:
        _complain(f"an image has {len(image.data)} bytes of samples where it needs {size}", warn)
    image.data = image.data[:size].ljust(size, b"\xff")


def _complain(problem: str, warn: Warn) -> None:
    if warn is None:
        raise ContentError(problem)
    warn(problem)


def _split_alpha(image: Image, jpx: Jpx) -> None:
    """Make a soft mask of the alpha channel within JPEG 2000 data (8.9.5.1, SMaskInData)."""
    image.data, opacities = jpx.colors_and_opacities()
    image.filter = image.parameters = None
    image.alpha = compressed_image(image.width, image.height, 8, GRAY, opacities)
    if image.components != jpx.components:
        image.space = DEVICE_SPACES[jpx.components]


def apply_entries(image: Image, entries: Dictionary, most_pixels: int, warn: Warn = None) -> None:
    """Set the masks, Decode, Interpolate and Intent of `image` from `entries`, which hold no references."""
    if entries.get("Decode") is not None:
        image.decode = _pairs(entries["Decode"], "Decode", image, warn)
    if "Interpolate" in entries:
        image.interpolate = entries["Interpolate"] is True
    intent = entries.get("Intent")
    if isinstance(intent, str):
        image.intent = intent
    if image.space is None:
        return
    mask, alpha = entries.get("Mask"), entries.get("SMask")
    if isinstance(mask, list) and (key := _pairs(mask, "Mask", image, warn)):
        image.color_key = tuple([min(max(int(value), 0), (1 << image.bits) - 1) for value in key])
    elif (stencil := _mask(_as_stencil(mask), most_pixels, warn)) is not None:
        if stencil.space is None:
            image.stencil = stencil
        else:  # PDFium takes it for a soft mask
            image.alpha = stencil
    if (opacity := _mask(alpha, most_pixels, warn)) is not None:
        image.alpha, image.stencil, image.color_key = opacity, None, None  # it overrides them (11.6.4.3)
        if opacity.space is None and isinstance(alpha, Stream):
            opacity.space, opacity.decode = GRAY, (opacity.decode or (0.0, 1.0))[::-1]


def _pairs(given: Value, key: str, image: Image, warn: Warn) -> tuple[float, ...] | None:
    """Two numbers for each component. Ipe wrote three pairs for a gray image, and viewers take the first."""
    count = 2 * image.components
    try:
        return tuple(require_numbers(given[:count] if isinstance(given, list) else given, key, count))
    except ContentError as error:
        _complain(str(error), warn)
        return None


def _as_stencil(mask: Value) -> Value:
    """An image's Mask that has no colour space is a stencil, even if it does not say so."""
    if isinstance(mask, Stream) and mask.dictionary.get("ColorSpace") is None:
        return Stream({"ImageMask": True, **mask.dictionary}, mask.data)
    return mask


def _mask(given: Value, most_pixels: int, warn: Warn) -> Image | None:
    """A stencil or a gray image. A damaged one is left out, and its image then shows whole."""
    if not isinstance(given, Stream):
        return given if isinstance(given, Image) else None
    entries = {"ColorSpace": "DeviceGray", **entries_of(given), "Mask": None, "SMask": None}
    try:
        mask = image_of(Stream(entries, given.data), most_pixels, warn)
        return mask if mask.space is None else as_opacities(mask)
    except ContentLimitError:
        raise
    except ContentError as error:
        _complain(f"in an image's mask, {error}", warn)
        return None


class DecodedJpeg(Stream):
    """The stream of an image whose samples were decoded from JPEG data."""


def image_in_figure(stream: Stream, most_pixels: int, warn: Warn = None) -> Image:
    """The image in a stream that may hold references. Raises DvipdfError."""
    image = image_of(plain_image(stream, Lookup(LateDefinitions())), most_pixels, warn)
    image.was_jpeg = isinstance(stream, DecodedJpeg)
    return image
