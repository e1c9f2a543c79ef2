"""Sampled images as PostScript (PostScript Language Reference, section 4.10).

Their data stays encoded as it came wherever a PostScript filter can read it.
"""

from __future__ import annotations

import zlib

from dvipdf.devices.postscript.colors import calibration, color_space, palette
from dvipdf.devices.postscript.print_parameters import set_intent
from dvipdf.devices.postscript.requirements import Requirements
from dvipdf.devices.postscript.syntax import ascii85
from dvipdf.devices.postscript.values import Code, filters, kept, serialize
from dvipdf.formats.jpeg import is_baseline
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.formats.samples import looked_up
from dvipdf.graphics.color import GRAY
from dvipdf.graphics.color.spaces import IndexedSpace
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.packing import predicted
from dvipdf.graphics.images.pixels import AlphaChannel, Pixels
from dvipdf.graphics.images.samples import has_damaged_flate, unpacked
from dvipdf.hints import Final

_LARGEST_UNPACKED: Final = 2048
_NO_FILTERS: Final = ("JPXDecode", "JBIG2Decode")
_COMPRESSION: Final = 6


def image_code(image: Image, requirements: Requirements) -> bytes:
    """The code that paints an image in the unit square. It changes the colour space.

    Raises Unprintable or FormatError.
    """
    image = _readable(image, requirements)
    if (calibrated := calibration(image.space, requirements)) is not None:
        pixels = Pixels(image, requirements.damaged)
        image = pixels.recolored(calibrated.convert(pixels.picture(pixels.levels(calibrated.ranges))))
    if image.alpha is None or image.space is None:
        return _painting(image, requirements, b"%s")
    alpha = AlphaChannel(image.alpha, requirements.damaged)
    opaque = _without_alpha(image, alpha, requirements)
    if not alpha.is_translucent:
        return _painting(opaque, requirements, b"%s")
    # Ghostscript's distiller takes the true colours with their opacities, and any other device the rest.
    requirements.need_level_3()
    opacities = Image(alpha.image.width, alpha.image.height, 8, GRAY, alpha.opacity)
    data, decoding = _encoded(opacities)
    mask = {**_entries(opacities, b"userdict /.alpha get"), "InterleaveType": 3}
    return b"{%s} .keep-alpha%s%s%s" % (
        decoding,
        ascii85(data),
        _painting(image, requirements, b"{%s} true .by-alpha", mask),
        _painting(opaque, requirements, b"{%s} false .by-alpha"),
    )


def _painting(
    image: Image, requirements: Requirements, condition: bytes, opacity_mask: Dictionary | None = None
) -> bytes:
    """The code and the data that paint an image. The call of the operator is set into `condition`."""
    data, decoding = _encoded(image)
    if b"Flate" in decoding or _needs_level_3(image):
        requirements.need_level_3()
    entries = _entries(image, b".data " + decoding)
    if image.space is None:
        return b"{%s imagemask .flush} exec%s" % (serialize(entries), ascii85(data))
    opening = serialize(color_space(image.space, requirements)) + b" setcolorspace\n"
    if image.intent is not None:
        opening += set_intent(image.intent)
    if opacity_mask is not None:
        entries = {"ImageType": 103, "DataDict": entries, "OpacityMaskDict": opacity_mask}
    elif image.stencil is not None:
        stencil = _readable(image.stencil, requirements)
        opening += b"userdict /.mask %sput\n" % kept(*_encoded(stencil))
        mask = _entries(stencil, b"userdict /.mask get")
        entries = {"ImageType": 3, "InterleaveType": 3, "DataDict": entries, "MaskDict": mask}
    elif image.color_key is not None:
        entries.update(ImageType=4, MaskColor=image.color_key)
    return b"%s{%s .flush} exec%s" % (opening, condition % (serialize(entries) + b" image"), ascii85(data))


def _readable(image: Image, requirements: Requirements) -> Image:
    """The image with raw samples, if a printer lacks its filter or depth, or would stumble on its data."""
    if image.bits == 16 or image.filter in _NO_FILTERS or has_damaged_flate(image):
        return unpacked(image, requirements.damaged)
    return image


def _entries(image: Image, source: bytes) -> Dictionary:
    """The image dictionary. `source` is the code that gives its data."""
    decode = (0, 1) * image.components
    if isinstance(image.space, IndexedSpace):
        decode = (0, (1 << image.bits) - 1)
    return {
        "ImageType": 1,
        "Width": image.width,
        "Height": image.height,
        "BitsPerComponent": image.bits,
        "ImageMatrix": (image.width, 0, 0, -image.height, 0, image.height),
        "Decode": image.decode or decode,
        "Interpolate": image.interpolate or None,
        "DataSource": Code(source),
    }


def _encoded(image: Image) -> tuple[bytes, bytes]:
    """The data, and the filters that decode it."""
    image = predicted(image, _COMPRESSION)
    if image.filter is None and len(image.data) > _LARGEST_UNPACKED:
        return zlib.compress(image.data, _COMPRESSION), filters("FlateDecode", None)
    return image.data, filters(image.filter, image.parameters)


def _needs_level_3(image: Image) -> bool:
    """Whether the image has a mask, a PNG predictor or progressive JPEG data, which are all level 3."""
    predictor = (image.parameters or {}).get("Predictor")
    if image.stencil is not None or image.color_key is not None or predictor not in (None, 1, 2):
        return True
    return image.filter == "DCTDecode" and not is_baseline(image.data)


def _without_alpha(image: Image, alpha: AlphaChannel, requirements: Requirements) -> Image:
    """The image with a stencil in place of its alpha channel, and its colours mixed with white paper."""
    if not alpha.is_translucent:
        return alpha.as_stencil(image)
    space = image.space
    if space is None or (space.base if isinstance(space, IndexedSpace) else space).inks:
        requirements.needs_flattening(
            "translucent pixels in spot colours", "each is painted in full or left out"
        )
        return alpha.as_stencil(image)
    pixels = Pixels(image, requirements.damaged)
    if isinstance(space, IndexedSpace):
        levels = looked_up(pixels.indexes(), palette(space, requirements)[1], space.device.components)
    else:
        levels = pixels.levels()
    requirements.needs_flattening(
        "translucent pixels",
        "Ghostscript may honour them, but a printer paints them as they look on white paper",
    )
    return alpha.on_white(pixels, levels)
