"""Sampled images as PostScript (PostScript Language Reference, section 4.10).

Their data stays encoded as it came wherever a PostScript filter can read it.
"""

from __future__ import annotations

import copy
import zlib
from typing import Final

from dvipdf.devices.postscript.colors import calibration, color_space
from dvipdf.devices.postscript.print_parameters import set_intent
from dvipdf.devices.postscript.requirements import Requirements
from dvipdf.devices.postscript.syntax import Unprintable, ascii85
from dvipdf.devices.postscript.values import Code, filters, kept, serialize
from dvipdf.formats.jpeg import is_baseline
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.color.spaces import IndexedSpace
from dvipdf.graphics.image import Image
from dvipdf.graphics.samples import raw_samples

_LARGEST_UNPACKED: Final = 2048


def image_code(image: Image, requirements: Requirements) -> bytes:
    """The code that paints an image in the unit square. It changes the colour space.

    Raises Unprintable or FormatError.
    """
    image = _readable(image, requirements)
    calibrated = calibration(image.space, requirements)
    if calibrated is not None:
        from dvipdf.devices.postscript.flattening import in_device_colors

        image = in_device_colors(_unpacked(image, requirements), calibrated)
    if image.alpha is not None and image.space is not None:
        from dvipdf.devices.postscript.flattening import without_alpha

        image = without_alpha(image, _unpacked(image.alpha, requirements), requirements)
    data, decoding = _encoded(image)
    if b"Flate" in decoding or _needs_level_3(image):
        requirements.need_level_3()
    entries = _entries(image, b".data " + decoding)
    if image.space is None:
        return b"{%s imagemask .flush} exec%s" % (serialize(entries), ascii85(data))
    opening = serialize(color_space(image.space, requirements)) + b" setcolorspace\n"
    if image.intent is not None:
        opening += set_intent(image.intent)
    if image.stencil is not None:
        opening += b"userdict /.mask %sput\n" % kept(*_encoded(image.stencil))
        mask = _entries(image.stencil, b"userdict /.mask get")
        entries = {"ImageType": 3, "InterleaveType": 3, "DataDict": entries, "MaskDict": mask}
    elif image.color_key is not None:
        entries.update(ImageType=4, MaskColor=image.color_key)
    return b"%s{%s image .flush} exec%s" % (opening, serialize(entries), ascii85(data))


def _entries(image: Image, source: bytes) -> Dictionary:
    """The image dictionary. `source` is the code that gives its data."""
    decode = (0, 1) * (1 if image.space is None else image.space.components)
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
    if image.filter is None and len(image.data) > _LARGEST_UNPACKED:
        return zlib.compress(image.data), filters("FlateDecode", None)
    return image.data, filters(image.filter, image.parameters)


def _needs_level_3(image: Image) -> bool:
    """Whether the image has a mask, a PNG predictor or progressive JPEG data, which are all level 3."""
    predictor = (image.parameters or {}).get("Predictor")
    if image.stencil is not None or image.color_key is not None or predictor not in (None, 1, 2):
        return True
    return image.filter == "DCTDecode" and not is_baseline(image.data)


def _readable(image: Image, requirements: Requirements) -> Image:
    """The image, unpacked if it has 16-bit samples or JPEG 2000 data, which PostScript cannot read."""
    return _unpacked(image, requirements) if image.bits == 16 or image.filter == "JPXDecode" else image


def _unpacked(image: Image, requirements: Requirements) -> Image:
    """The same image with raw samples of at most 8 bits."""
    if image.filter == "JBIG2Decode":
        raise Unprintable("JBIG2 data")
    raw = copy.copy(image)
    raw.filter = raw.parameters = None
    raw.data = raw_samples(image, requirements.damaged)
    if image.bits == 16:
        raw.data, raw.bits = raw.data[::2], 8
        if image.color_key is not None:
            raw.color_key = tuple([value >> 8 for value in image.color_key])
    return raw
