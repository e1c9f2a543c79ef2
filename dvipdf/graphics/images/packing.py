"""The compression of raw samples without loss, by Flate and PNG's predictors."""

from __future__ import annotations

import zlib

import deflate

from dvipdf.formats.samples import row_bytes
from dvipdf.graphics.color.spaces import IndexedSpace
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.samples import with_samples
from dvipdf.hints import Final

_SMALLEST_PREDICTED: Final = 16 << 10  # fewer bytes do not repay the loading of Pillow
_BAND_BYTES: Final = 1 << 20
_TRIAL_BANDS: Final = 8
_TRIAL_BYTES: Final = 32 << 10  # of each band
_PNG_PREDICTORS: Final = 15
# A predictor works on bytes, so any of Pillow's modes with as many bytes in a pixel will do.
_MODES: Final = {1: "L", 2: "LA", 3: "RGB", 4: "RGBA"}


def predicted(image: Image, level: int) -> Image:
    """The image under Flate with PNG's predictors, if they help. Otherwise it is returned as it is."""
    if level == 0 or not _can_predict(image):
        return image
    plain, filtered = _trial_sizes(image)
    if filtered > 0.95 * plain:
        return image
    step, rows = max(_BAND_BYTES // _stride(image), 1), bytearray()
    for top in range(0, image.height, step):
        rows += _filtered_rows(image, top, min(top + step, image.height))
    packed = with_samples(image, bytes(deflate.zlib_compress(rows, level)), image.bits)
    packed.filter = "FlateDecode"
    packed.parameters = {"Predictor": _PNG_PREDICTORS, "Colors": image.components, "Columns": image.width}
    if image.bits != 8:
        packed.parameters["BitsPerComponent"] = image.bits
    return packed


def stored_size(image: Image) -> int:
    """About how many bytes the image takes in a file, without its masks."""
    if image.filter is not None:
        return len(image.data)
    return min(_trial_sizes(image)) if _can_predict(image) else len(deflate.zlib_compress(image.data, 5))


def _stride(image: Image) -> int:
    return row_bytes(image.width * image.components, image.bits)


def _can_predict(image: Image) -> bool:
    if image.filter is not None or image.bits < 8 or isinstance(image.space, IndexedSpace):
        return False
    size = _stride(image) * image.height
    return image.components * image.bits // 8 in _MODES and _SMALLEST_PREDICTED <= size == len(image.data)


def _trial_sizes(image: Image) -> tuple[int, int]:
    """The compressed size without predictors and with them, judged by a few bands of rows."""
    stride = _stride(image)
    count = min(max(_TRIAL_BYTES // stride, 4), image.height)
    step = max(image.height // _TRIAL_BANDS, count)
    tops = range((step - count) // 2, image.height - count + 1, step)
    plain = b"".join([image.data[top * stride : (top + count) * stride] for top in tops])
    filtered = b"".join([_filtered_rows(image, top, top + count) for top in tops])
    share = len(tops) * count / image.height
    plain_size, filtered_size = [len(deflate.zlib_compress(rows, 5)) for rows in (plain, filtered)]
    return round(plain_size / share), round(filtered_size / share)


def _filtered_rows(image: Image, top: int, bottom: int) -> bytes:
    """These rows, each behind the PNG filter that Pillow chooses for it (ISO/IEC 15948, clause 9)."""
    import PIL.Image

    stride, first = _stride(image), max(top - 1, 0)  # a filter may refer to the row above
    mode = _MODES[stride // image.width]
    band = PIL.Image.frombytes(
        mode, (image.width, bottom - first), image.data[first * stride : bottom * stride]
    )
    stored = band.tobytes("zip", mode, False, 0)  # level 0, since libdeflate compresses much faster
    return zlib.decompress(stored)[(top - first) * (stride + 1) :]
