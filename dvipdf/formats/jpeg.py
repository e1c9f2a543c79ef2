"""Reads the markers of a JPEG file (ITU T.81, annex B), and its JFIF, Exif, ICC and Adobe segments."""

from __future__ import annotations

import struct

from dvipdf.errors import FormatError
from dvipdf.formats.signatures import JPEG_SIGNATURE
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

_HUFFMAN_FRAMES: Final = (0xC0, 0xC1, 0xC2)  # baseline, extended and progressive: all that PDF reads
_FRAMES: Final = frozenset(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
_START_OF_SCAN: Final = 0xDA
_JFIF: Final = 0xE0
_EXIF: Final = 0xE1
_ICC: Final = 0xE2
_ADOBE: Final = 0xEE
_X_RESOLUTION: Final = 0x11A
_Y_RESOLUTION: Final = 0x11B
_RESOLUTION_UNIT: Final = 0x128
ORIENTATION: Final = 0x112


class Jpeg(NamedTuple):
    """What the markers of a JPEG file say about its image."""

    width: int
    height: int
    components: int
    fits_pdf: bool  # DCTDecode can read it
    inverted: bool  # CMYK as Adobe's programs store it, with 0 for full ink
    resolution: tuple[float, float] | None  # pixels per inch
    profile: bytes  # ICC
    is_plain_rgb: bool  # only the names of its components say that they are not YCbCr
    orientation: int  # Exif's, where 1 is upright


def decode_jpeg(data: bytes, file: str) -> Jpeg:
    segments, scan = _segments(data, file)
    marker, frame = next(((m, body) for m, body in segments if m in _FRAMES), (0, b""))
    if len(frame) < 6:
        raise FormatError(file, scan, "the JPEG file has no frame header before its data")
    bits, height, width, components = struct.unpack_from(">B2HB", frame)
    if not width or not height or components not in (1, 3, 4):
        raise FormatError(
            file, None, f"cannot use a JPEG of {width} by {height} with {components} components"
        )
    # Coded data never holds a marker, so this can only be the end of the image.
    if data.rfind(b"\xff\xd9") < scan:
        raise FormatError(file, len(data), "the file ends inside the JPEG data")

    def bodies(wanted: int, label: bytes) -> list[bytes]:
        return [body[len(label) :] for kind, body in segments if kind == wanted and body.startswith(label)]

    resolutions = [
        *map(_jfif_resolution, bodies(_JFIF, b"JFIF\0")),
        *map(_exif_resolution, bodies(_EXIF, b"Exif\0\0")),
    ]
    return Jpeg(
        width,
        height,
        components,
        marker in _HUFFMAN_FRAMES and bits == 8,
        components == 4 and bool(bodies(_ADOBE, b"Adobe")),
        next((found for found in resolutions if found is not None), None),
        b"".join(part[2:] for part in sorted(bodies(_ICC, b"ICC_PROFILE\0"))),
        frame[6::3] == b"RGB" and not bodies(_JFIF, b"JFIF\0") and not bodies(_ADOBE, b"Adobe"),
        next(map(exif_orientation, bodies(_EXIF, b"Exif\0\0")), 1),
    )


def is_baseline(data: bytes) -> bool:
    """Whether a JPEG file is baseline, the only kind that LanguageLevel 2 reads. Raises FormatError."""
    segments, _ = _segments(data[max(data.find(JPEG_SIGNATURE), 0) :], "DCTDecode")
    return any(marker == _HUFFMAN_FRAMES[0] for marker, _ in segments)


def exif_orientation(tiff: bytes) -> int:
    return int(_exif_values(tiff).get(ORIENTATION, 1))


def _segments(data: bytes, file: str) -> tuple[list[tuple[int, bytes]], int]:
    """The segments before the first scan, and the offset of that scan."""
    if not data.startswith(JPEG_SIGNATURE):
        raise FormatError(file, 0, "expected the JPEG signature")
    segments: list[tuple[int, bytes]] = []
    offset = 2
    while 0 <= (offset := data.find(b"\xff", offset)) <= len(data) - 4:
        marker = data[offset + 1]
        if marker in (0x00, 0x01, 0xFF) or 0xD0 <= marker <= 0xD8:  # padding, or a marker with no segment
            offset += 1
        elif marker == _START_OF_SCAN:
            return segments, offset
        else:
            end = offset + 2 + int.from_bytes(data[offset + 2 : offset + 4], "big")
            segments.append((marker, data[offset + 4 : end]))
            offset = end
    raise FormatError(file, len(data), "the file ends before the JPEG data")


def _jfif_resolution(body: bytes) -> tuple[float, float] | None:
    if len(body) < 7:
        return None
    unit, across, down = struct.unpack_from(">B2H", body, 2)
    scale = {1: 1.0, 2: 2.54}.get(unit)
    # Where JFIF gives no unit, extractbb heeds no Exif data either.
    return (across * scale, down * scale) if scale and across and down else (72.0, 72.0)


def _exif_values(tiff: bytes) -> dict[int, float]:
    """The resolution and the orientation, by tag. Damaged data give none, as they do in extractbb."""
    order = "<" if tiff.startswith(b"II") else ">"
    values = {_RESOLUTION_UNIT: 2.0}
    try:
        (directory,) = struct.unpack_from(order + "I", tiff, 4)
        (count,) = struct.unpack_from(order + "H", tiff, directory)
        for entry in range(directory + 2, directory + 2 + 12 * count, 12):
            tag, _, _, place = struct.unpack_from(order + "2H2I", tiff, entry)
            if tag in (_RESOLUTION_UNIT, ORIENTATION):
                (values[tag],) = struct.unpack_from(order + "H", tiff, entry + 8)
            elif tag in (_X_RESOLUTION, _Y_RESOLUTION):
                numerator, denominator = struct.unpack_from(order + "2I", tiff, place)
                values[tag] = numerator / denominator
    except (struct.error, ZeroDivisionError):
        return {_RESOLUTION_UNIT: 2.0}
    return values


def _exif_resolution(tiff: bytes) -> tuple[float, float] | None:
    values = _exif_values(tiff)
    scale = {2.0: 1.0, 3.0: 2.54}.get(values[_RESOLUTION_UNIT])
    across, down = values.get(_X_RESOLUTION), values.get(_Y_RESOLUTION)
    return (across * scale, down * scale) if scale and across and down else None
