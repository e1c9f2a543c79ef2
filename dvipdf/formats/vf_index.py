"""An index of the packets in a large VF or OVF file, so that each is decoded only when it is set.

A Japanese virtual font has up to a hundred thousand packets, of which a document uses a few hundred.
Omega's OVF files have the format of VF files, whose long packets already allow codes of four bytes.
"""

import struct
from array import array
from bisect import bisect_left
from collections.abc import Iterator, Mapping

from dvipdf.errors import FormatError
from dvipdf.formats import vf

# The codes in rising order, where their packets begin, and where the font definitions begin. Each is the
# bytes of an array of unsigned integers, which a cache stores and loads quickly.
VfIndex = tuple[bytes, bytes, bytes]


class _Packets(Mapping[int, vf.VfPacket]):
    """The packets of an indexed file, by character code."""

    def __init__(self, data: bytes, file: str, codes: bytes, places: bytes) -> None:
        self._data = data
        self._file = file
        self._codes = memoryview(codes).cast("I")
        self._places = memoryview(places).cast("I")

    def __getitem__(self, code: int) -> vf.VfPacket:
        number = bisect_left(self._codes, code)
        if number == len(self._codes) or self._codes[number] != code:
            raise KeyError(code)
        _, width, start, end = vf.read_packet_head(self._data, self._places[number], self._file)
        return vf.VfPacket(width, self._data[start:end])

    def __iter__(self) -> Iterator[int]:
        return iter(self._codes)

    def __len__(self) -> int:
        return len(self._codes)


def index_vf(data: bytes, file: str) -> VfIndex:
    """Check the structure of a file, and find its parts. Of two packets for a code, the later counts."""
    at, size = vf.read_preamble(data, file)[1], len(data)
    places: dict[int, int] = {}
    fonts = array("I")
    read_long_head = struct.Struct(">x2I").unpack_from
    while at < size:
        opcode = data[at]
        if opcode == vf.LONG_PACKET and at + 13 <= size:
            length, code = read_long_head(data, at)
            places[code] = at
            at += 13 + length
        elif opcode <= vf.LONG_PACKET:
            code, _, _, end = vf.read_packet_head(data, at, file)
            places[code] = at
            at = end
        elif opcode < vf.PRE:
            fonts.append(at)
            at = vf.read_local_font(data, at, file)[1]
        elif opcode == vf.POST:
            codes = array("I", sorted(places))
            return codes.tobytes(), array("I", map(places.__getitem__, codes)).tobytes(), fonts.tobytes()
        else:
            raise FormatError(file, at, f"expected a font or a character, found opcode {opcode}")
    raise FormatError(file, size, "file ends before the postamble")


def indexed_vf(data: bytes, file: str, index: VfIndex) -> vf.VirtualFontFile:
    """The virtual font in `data`, for which `index_vf` gave `index`."""
    codes, places, fonts = index
    return vf.read_preamble(data, file)[0]._replace(
        fonts=[vf.read_local_font(data, at, file)[0] for at in memoryview(fonts).cast("I")],
        packets=_Packets(data, file, codes, places),
    )
