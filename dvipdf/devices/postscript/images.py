"""Sampled images, with their data as it came wherever a PostScript filter can read it."""

from __future__ import annotations

import copy
import zlib
from typing import Final

from dvipdf.devices.postscript.colors import color_space
from dvipdf.devices.postscript.demands import Demands
from dvipdf.devices.postscript.syntax import ascii85
from dvipdf.devices.postscript.values import Code, filters, items_of, kept, spell
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.image import Image
from dvipdf.graphics.samples import raw_samples

_LARGEST_UNPACKED: Final = 2048


def image_code(image: Image, demands: Demands) -> bytes:
    """Code that paints the unit square. It changes the colour space. Raises Unprintable or FormatError."""
    if image.bits == 16:
        image = _with_8_bits(image)
    if image.alpha is not None and image.space is not None:
        from dvipdf.devices.postscript.flattening import without_alpha

        alpha = image.alpha
        image = without_alpha(image, _with_8_bits(alpha) if alpha.bits == 16 else alpha, demands)
    data, decoding = _encoded(image)
    if b"Flate" in decoding or image.stencil is not None or image.color_key is not None:
        demands.need_level_3()
    entries = _entries(image, b".data " + decoding)
    if image.space is None:
        return b"{%s imagemask .flush} exec%s" % (spell(entries), ascii85(data))
    opening = spell(color_space(image.space.definition)) + b" setcolorspace\n"
    if image.stencil is not None:
        opening += b"userdict /.mask %sput\n" % kept(*_encoded(image.stencil))
        mask = _entries(image.stencil, b"userdict /.mask get")
        entries = {"ImageType": 3, "InterleaveType": 3, "DataDict": entries, "MaskDict": mask}
    elif image.color_key is not None:
        entries.update(ImageType=4, MaskColor=image.color_key)
    return b"%s{%s image .flush} exec%s" % (opening, spell(entries), ascii85(data))


def _entries(image: Image, source: bytes) -> Dictionary:
    decode = (0, 1) * (1 if image.space is None else image.space.components)
    if image.space is not None and items_of(image.space.definition)[:1] == ["Indexed"]:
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


def _with_8_bits(image: Image) -> Image:
    """PostScript has no samples of 16 bits."""
    coarse = copy.copy(image)
    coarse.data, coarse.bits = raw_samples(image)[::2], 8
    coarse.filter = coarse.parameters = None
    if image.color_key is not None:
        coarse.color_key = tuple([value >> 8 for value in image.color_key])
    return coarse
