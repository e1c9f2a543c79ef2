"""Streams that a document wrote itself: their data, and the images among them."""

from __future__ import annotations

from typing import Final

from dvipdf.formats.filters.decoder import Decoder
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.graphics.image import Image
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvipdfmx.spaces import color_space
from dvipdf.specials.dvipdfmx.values import number_of, numbers_of

MAX_DECODED_BYTES: Final = 64 << 20
MAX_FILTERS: Final = 8

_PIECE: Final = 4096  # small, so that a filter cannot overshoot the limit by much
_IMAGE_FILTERS: Final = (
    "DCTDecode",
    "JPXDecode",
    "CCITTFaxDecode",
    "JBIG2Decode",
    "FlateDecode",
    "LZWDecode",
)


def _filters(entries: Dictionary) -> list[tuple[str, Dictionary]]:
    names, parameters = entries.get("Filter"), entries.get("DecodeParms")
    listed: list[Value] = names if isinstance(names, list) else [] if names is None else [names]
    if len(listed) > MAX_FILTERS:
        raise SpecialError(f"a stream has more than {MAX_FILTERS} filters")
    given: list[Value] = parameters if isinstance(parameters, list) else [parameters]
    own = [entry if isinstance(entry, dict) else {} for entry in [*given, *[None] * len(listed)]]
    return [(str(name), own[index]) for index, name in enumerate(listed)]


def _decoder(name: str, parameters: Dictionary) -> Decoder:
    from dvipdf.formats.filters import ascii, flate, lzw, run_length

    if parameters.get("Predictor", 1) != 1:
        raise SpecialError("a predictor is supported only in an image's last filter")
    if name == "ASCIIHexDecode":
        return ascii.HexDecoder()
    if name == "ASCII85Decode":
        return ascii.Ascii85Decoder()
    if name == "FlateDecode":
        return flate.FlateDecoder()
    if name == "LZWDecode":
        return lzw.LzwDecoder(0 if parameters.get("EarlyChange") == 0 else 1)
    if name == "RunLengthDecode":
        return run_length.RunLengthDecoder()
    raise SpecialError(f"the filter {name!r} cannot be used here")


def _decode(data: bytes, filters: list[tuple[str, Dictionary]]) -> bytes:
    for name, parameters in filters:
        decoder, pieces, size = _decoder(name, parameters), [], 0
        for start in range(0, len(data), _PIECE):
            pieces.append(decoder.feed(data[start : start + _PIECE]))
            size += len(pieces[-1])
            if size > MAX_DECODED_BYTES:
                raise SpecialError(f"a stream decodes to more than {MAX_DECODED_BYTES >> 20} MB")
            if decoder.done:
                break
        data = b"".join(pieces) + (b"" if decoder.done else decoder.finish())
    return data


def decoded(stream: Stream) -> bytes:
    return _decode(stream.data, _filters(stream.dictionary))


def image_of(stream: Stream, most_pixels: int) -> Image:
    """`stream` holds no references."""
    entries = stream.dictionary
    width, height = [int(number_of(entries.get(key), f"an image's {key}")) for key in ("Width", "Height")]
    if min(width, height) < 1 or width * height > most_pixels:
        raise SpecialError(
            f"an image of {width} by {height} pixels is empty or past the limit of {most_pixels}"
        )
    space = None if entries.get("ImageMask") is True else color_space(entries.get("ColorSpace"))
    bits = 1 if space is None else int(number_of(entries.get("BitsPerComponent"), "BitsPerComponent"))
    if bits not in (1, 2, 4, 8, 16):
        raise SpecialError("BitsPerComponent must be 1, 2, 4, 8 or 16")
    filters = _filters(entries)
    kept = filters.pop() if filters and filters[-1][0] in _IMAGE_FILTERS else None
    image = Image(width, height, bits, space, _decode(stream.data, filters))
    if kept is not None:
        image.filter, image.parameters = kept[0], kept[1] or None
    else:
        size = (width * bits * (1 if space is None else space.components) + 7) // 8 * height
        if len(image.data) < size:
            raise SpecialError(f"an image has {len(image.data)} bytes of samples where it needs {size}")
        image.data = image.data[:size]
    apply_entries(image, entries, most_pixels)
    return image


def apply_entries(image: Image, entries: Dictionary, most_pixels: int) -> None:
    """Give `image` the masks and the decoding that `entries`, which hold no references, ask for."""
    if entries.get("Decode") is not None:
        count = 2 if image.space is None else 2 * image.space.components
        image.decode = tuple(numbers_of(entries["Decode"], "Decode", count))
    if "Interpolate" in entries:
        image.interpolate = entries["Interpolate"] is True
    mask, alpha = entries.get("Mask"), entries.get("SMask")
    if isinstance(mask, list):
        image.color_key = tuple([int(value) for value in numbers_of(mask, "Mask")])
    elif isinstance(mask, (Stream, Image)):
        image.stencil = image_of(mask, most_pixels) if isinstance(mask, Stream) else mask
    if isinstance(alpha, (Stream, Image)):
        image.alpha = image_of(alpha, most_pixels) if isinstance(alpha, Stream) else alpha
