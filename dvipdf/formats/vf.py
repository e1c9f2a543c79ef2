"""Virtual font (VF) files, which hold local fonts and a packet of DVI commands for each character.

Knuth's program VFtoVP defines the format, in its part "Virtual fonts".
"""

import struct
from collections.abc import Mapping

from dvipdf.errors import FormatError
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

LONG_PACKET: Final = 242
FONT_DEF1: Final = 243
PRE: Final = 247
POST: Final = 248
VF_ID: Final = 202


class LocalFont(NamedTuple):
    """A font that the packets of a virtual font can select.

    `scale` is a fix_word of the virtual font's size, and `design_size` is a fix_word of points.
    """

    number: int
    checksum: int
    scale: int
    design_size: int
    area: str
    name: str


class VfPacket(NamedTuple):
    """A virtual character: its width as a fix_word, and the DVI commands that set it."""

    width: int
    commands: bytes


class VirtualFontFile(NamedTuple):
    """The contents of a VF file, with the packets by character code."""

    checksum: int
    design_size: int
    comment: bytes
    fonts: list[LocalFont]
    packets: Mapping[int, VfPacket]


def decode_vf(data: bytes, file: str) -> VirtualFontFile:
    font, at = read_preamble(data, file)
    size = len(data)
    packets: dict[int, VfPacket] = {}
    while at < size:
        opcode = data[at]
        if opcode <= LONG_PACKET:
            code, width, start, end = read_packet_head(data, at, file)
            packets[code] = VfPacket(width, data[start:end])
            at = end
        elif opcode < PRE:
            local, at = read_local_font(data, at, file)
            font.fonts.append(local)
        elif opcode == POST:
            return font._replace(packets=packets)
        else:
            raise FormatError(file, at, f"expected a font or a character, found opcode {opcode}")
    raise FormatError(file, size, "file ends before the postamble")


def read_preamble(data: bytes, file: str) -> tuple[VirtualFontFile, int]:
    """Return the font, as yet empty, and where the preamble ends."""
    if data[:2] != bytes((PRE, VF_ID)):
        raise FormatError(file, 0, f"expected VF signature f7 ca, found {data[:2].hex(' ') or 'nothing'}")
    if len(data) < 3 or len(data) < 11 + data[2]:
        raise FormatError(file, len(data), "file ends inside the preamble")
    at = 11 + data[2]
    checksum, design_size = struct.unpack_from(">Ii", data, at - 8)
    return VirtualFontFile(checksum, design_size, data[3 : at - 8], [], {}), at


def read_packet_head(data: bytes, at: int, file: str) -> tuple[int, int, int, int]:
    """Return the code, the width, and where the commands start and end."""
    length = data[at]
    start = at + (13 if length == LONG_PACKET else 5)
    if start <= len(data):
        if length == LONG_PACKET:
            length, code, width = struct.unpack_from(">2Ii", data, at + 1)
        else:
            code, width = data[at + 1], int.from_bytes(data[at + 2 : start])
        if start + length <= len(data):
            return code, width, start, start + length
    raise FormatError(file, at, "file ends inside this character's packet")


def read_local_font(data: bytes, at: int, file: str) -> tuple[LocalFont, int]:
    """Return the font defined at `at`, and where its definition ends."""
    number_size = data[at] - FONT_DEF1 + 1
    area_start = at + number_size + 15
    if area_start <= len(data):
        number = int.from_bytes(data[at + 1 : at + 1 + number_size], signed=number_size == 4)
        checksum, scale, design_size, area_size, name_size = struct.unpack_from(
            ">I2i2B", data, area_start - 14
        )
        end = area_start + area_size + name_size
        if end <= len(data):
            path = data[area_start:end].decode("latin-1")
            return LocalFont(number, checksum, scale, design_size, path[:area_size], path[area_size:]), end
    raise FormatError(file, at, "file ends inside this font definition")


def encode_vf(font: VirtualFontFile) -> bytes:
    """The bytes of a VF file, with each part in its shortest form and the packets in their given order."""
    out = bytearray((PRE, VF_ID, len(font.comment)))
    out += font.comment + struct.pack(">Ii", font.checksum, font.design_size)
    for local in font.fonts:
        size = 4 if local.number < 0 else max(1, (local.number.bit_length() + 7) // 8)
        out += bytes([FONT_DEF1 + size - 1]) + local.number.to_bytes(size, signed=size == 4)
        out += struct.pack(">I2i", local.checksum, local.scale, local.design_size)
        out += bytes((len(local.area), len(local.name))) + (local.area + local.name).encode("latin-1")
    for code, (width, commands) in font.packets.items():
        if len(commands) < LONG_PACKET and code < 256 and 0 <= width < 1 << 24:
            out += bytes((len(commands), code)) + width.to_bytes(3)
        else:
            out += struct.pack(">B2Ii", LONG_PACKET, len(commands), code, width)
        out += commands
    return bytes(out) + bytes([POST]) * (4 - len(out) % 4)
