"""Reads the chunks of a PNG file (ISO/IEC 15948, clauses 5 and 11). The image data stays compressed."""

from __future__ import annotations

import struct
import zlib

from dvipdf.errors import FormatError
from dvipdf.formats.signatures import PNG_SIGNATURE
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

GRAY: Final = 0
TRUECOLOR: Final = 2
INDEXED: Final = 3
GRAY_ALPHA: Final = 4
TRUECOLOR_ALPHA: Final = 6
LARGEST_PROFILE: Final = 16 << 20

_CHANNELS: Final = {GRAY: 1, TRUECOLOR: 3, INDEXED: 1, GRAY_ALPHA: 2, TRUECOLOR_ALPHA: 4}
_DEPTHS: Final = {GRAY: (1, 2, 4, 8, 16), INDEXED: (1, 2, 4, 8)}
_METRES_PER_INCH: Final = 0.0254
_UNIT: Final = 100_000  # of gAMA and cHRM
_VISIBLE_CHUNKS: Final = (b"tRNS", b"pHYs", b"iCCP", b"sRGB", b"gAMA", b"cHRM", b"cICP")


class Png(NamedTuple):
    """What the chunks of a PNG file say about its image, and the compressed data."""

    width: int
    height: int
    bits: int  # of one channel
    color_type: int
    interlaced: bool
    data: bytes  # the IDAT chunks, joined
    palette: bytes
    transparency: bytes  # the tRNS chunk
    resolution: tuple[float, float] | None  # pixels per inch
    profile: bytes  # ICC
    intent: int | None  # that of the sRGB chunk, which says that the colours are sRGB's
    gamma: float | None  # samples are light raised to this power
    chromaticities: tuple[float, ...] | None  # x and y of white, red, green and blue
    code_points: bytes  # the cICP chunk
    exif: bytes
    damaged_chunks: list[str]  # those that bear on the look and could not be read

    @property
    def channels(self) -> int:
        return _CHANNELS[self.color_type]


def decode_png(data: bytes, file: str) -> Png:
    damaged: list[str] = []
    chunks = _chunks(data, file, damaged)
    header = chunks.get(b"IHDR", [b""])[0]
    if len(header) != 13:
        raise FormatError(file, 8, "expected a PNG header of 13 bytes")
    width, height, bits, color_type, compression, filtering, interlace = struct.unpack(">2I5B", header)
    if not (0 < width < 2**31 and 0 < height < 2**31):
        raise FormatError(file, 16, f"a PNG image cannot be {width} by {height} pixels")
    if color_type not in _CHANNELS or bits not in _DEPTHS.get(color_type, (8, 16)):
        raise FormatError(file, 24, f"PNG has no colour type {color_type} of {bits} bits")
    if compression or filtering or interlace > 1:
        raise FormatError(file, 26, "unknown method of compression, filtering or interlacing")
    if b"IDAT" not in chunks:
        raise FormatError(file, len(data), "the PNG file has no image data")
    palette, transparency, physical, profile = (
        chunks.get(kind, [b""])[0] for kind in (b"PLTE", b"tRNS", b"pHYs", b"iCCP")
    )
    if color_type == INDEXED and (len(palette) % 3 or not 0 < len(palette) <= 768):
        raise FormatError(file, None, "expected a palette of 1 to 256 colours")

    def numbers(kind: bytes, layout: str) -> tuple[int, ...]:
        body = chunks.get(kind, [b""])[0]
        if len(body) == struct.calcsize(layout):
            return struct.unpack(layout, body)
        if kind in chunks:
            damaged.append(kind.decode())
        return ()

    unpacked_profile = _profile(profile)
    if profile and not unpacked_profile:
        damaged.append("iCCP")
    return Png(
        width,
        height,
        bits,
        color_type,
        bool(interlace),
        b"".join(chunks[b"IDAT"]),
        palette,
        transparency,
        _resolution(physical),
        unpacked_profile,
        next(iter(numbers(b"sRGB", "B")), None),
        next((number / _UNIT for number in numbers(b"gAMA", ">I") if number), None),
        tuple(number / _UNIT for number in numbers(b"cHRM", ">8I")) or None,
        chunks.get(b"cICP", [b""])[0],
        chunks.get(b"eXIf", [b""])[0],
        damaged,
    )


def _chunks(data: bytes, file: str, damaged: list[str]) -> dict[bytes, list[bytes]]:
    if not data.startswith(PNG_SIGNATURE):
        raise FormatError(file, 0, "expected the PNG signature")
    chunks: dict[bytes, list[bytes]] = {}
    offset = len(PNG_SIGNATURE)
    while offset + 8 <= len(data):
        length, kind = struct.unpack_from(">I4s", data, offset)
        if kind == b"IEND":
            break
        end = offset + 8 + length
        if end + 4 > len(data):
            raise FormatError(file, offset, "the file ends inside a PNG chunk")
        body = data[offset + 8 : end]
        if zlib.crc32(body, zlib.crc32(kind)) == int.from_bytes(data[end : end + 4], "big"):
            chunks.setdefault(kind, []).append(body)
        elif kind[:1].isupper():  # the image can do without the other chunks
            raise FormatError(file, offset, "a PNG chunk has a wrong checksum")
        elif kind in _VISIBLE_CHUNKS:
            damaged.append(kind.decode())
        offset = end + 4
    return chunks


def _resolution(physical: bytes) -> tuple[float, float] | None:
    if len(physical) != 9:
        return None
    across, down, unit = struct.unpack(">2IB", physical)
    return (across * _METRES_PER_INCH, down * _METRES_PER_INCH) if unit == 1 and across and down else None


def _profile(chunk: bytes) -> bytes:
    inflater = zlib.decompressobj()
    try:
        profile = inflater.decompress(chunk.partition(b"\0")[2][1:], LARGEST_PROFILE)
    except zlib.error:
        return b""
    return profile if inflater.eof else b""
