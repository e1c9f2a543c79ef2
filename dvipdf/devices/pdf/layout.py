"""Where objects lie in a PDF file: object streams, compression, the cross-reference and the trailer."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from array import array

import deflate

from dvipdf.devices.pdf.compressor import Compressor
from dvipdf.hints import BinaryIO, Final

_OBJECTS_A_STREAM: Final = 400
_RESERVED_AT_ONCE: Final = 128
_FREE: Final = 0
_IN_FILE: Final = 1
_IN_STREAM: Final = 2


class FileLayout:
    """The file structure (ISO 32000-1, section 7.5). It writes objects as they come, and keeps an index."""

    def __init__(self, out: BinaryIO, version: str, compression: int, may_fork: bool) -> None:
        self._out = out
        self._compresses = compression > 0
        self._packs = self._compresses and version >= "1.5"
        self._compressor = Compressor(compression, may_fork)
        self._heads: list[tuple[int, bytes]] = []  # of the streams that the compressor holds
        self._position = 0
        self._checksum = 0
        self._count = 1  # of the object numbers that are taken, with 0
        self._kinds = bytearray([_FREE])
        self._places = array("q", [0])  # an offset, or the number of an object stream
        self._indexes = array("H", [0xFFFF])
        self._packed: list[tuple[int, bytes]] = []
        self._put(b"%PDF-" + version.encode("ascii") + b"\n%\xe4\xf6\xe9\xf0\n")

    def reserve(self) -> int:
        if self._count == len(self._kinds):  # compiled code is slow to append to these
            self._kinds.extend([_FREE] * _RESERVED_AT_ONCE)
            self._places.extend([0] * _RESERVED_AT_ONCE)
            self._indexes.extend([0] * _RESERVED_AT_ONCE)
        self._count += 1
        return self._count - 1

    def add_object(self, number: int, serialized: bytes) -> None:
        if not self._packs:
            self._put_object(number, serialized)
            return
        self._packed.append((number, serialized))
        if len(self._packed) == _OBJECTS_A_STREAM:
            self._pack()

    def add_stream(self, number: int, entries: bytes, data: bytes, compress: bool) -> None:
        if not (compress and self._compresses):
            self._put_stream(number, entries, data)
            return
        self._heads.append((number, entries))
        self._compressor.add(data)
        while self._compressor.is_full():
            self._put_oldest()

    def close(self, trailer: bytes, identifier: tuple[bytes, bytes] | None = None) -> None:
        """Write what is still held, then the cross-reference and the trailer."""
        self._pack()
        while self._heads:
            self._put_oldest()
        self._compressor.close()
        own = b"<%08x%024x>" % (self._checksum, self._position)
        parts = [own, own] if identifier is None else [b"<%s>" % part.hex().encode() for part in identifier]
        trailer += b"/ID[%s]" % b"".join(parts)
        start = self._position
        if self._packs:
            self._put_index_stream(trailer)
        else:
            self._put_index_table(trailer)
        self._put(b"startxref\n%d\n%%%%EOF\n" % start)

    def _put(self, data: bytes) -> None:
        self._out.write(data)
        self._position += len(data)
        self._checksum = deflate.crc32(data, self._checksum)

    def _put_object(self, number: int, body: bytes) -> None:
        self._kinds[number] = _IN_FILE
        self._places[number] = self._position
        self._put(b"%d 0 obj\n%s\nendobj\n" % (number, body))

    def _put_stream(self, number: int, entries: bytes, data: bytes) -> None:
        self._put_object(number, b"<<%s/Length %d>>stream\n%s\nendstream" % (entries, len(data), data))

    def _put_oldest(self) -> None:
        number, entries = self._heads.pop(0)
        self._put_stream(number, entries + b"/Filter/FlateDecode", self._compressor.take())

    def _pack(self) -> None:
        """Write the waiting objects as an object stream (ISO 32000-1, section 7.5.7)."""
        packed, self._packed = self._packed, []
        if not packed:
            return
        container = self.reserve()
        index: list[bytes] = []
        offset = 0
        for number, serialized in packed:
            self._kinds[number] = _IN_STREAM
            self._places[number] = container
            self._indexes[number] = len(index)
            index.append(b"%d %d " % (number, offset))
            offset += len(serialized) + 1
        head = b"".join(index)
        entries = b"/Type/ObjStm/N %d/First %d" % (len(packed), len(head))
        self.add_stream(container, entries, head + b"\n".join([serialized for _, serialized in packed]), True)

    def _put_index_stream(self, trailer: bytes) -> None:
        """Write a cross-reference stream (ISO 32000-1, section 7.5.8)."""
        own = self.reserve()
        self._kinds[own] = _IN_FILE
        self._places[own] = self._position
        width = (max(self._position, own).bit_length() + 7) // 8
        # PNG's Up predictor: a row holds how each byte differs from the one above.
        rows: list[int] = []
        above = bytes(width + 3)
        for number in range(own + 1):
            place: int = self._places[number]
            index: int = self._indexes[number]
            row = (((self._kinds[number] << 8 * width) + place << 16) + index).to_bytes(width + 3, "big")
            rows.append(2)
            for column in range(width + 3):
                rows.append((row[column] - above[column]) & 255)
            above = row
        entries = b"/Type/XRef/Size %d/W[1 %d 2]%s" % (own + 1, width, trailer)
        entries += b"/Filter/FlateDecode/DecodeParms<</Predictor 12/Columns %d>>" % (width + 3)
        self._put_stream(own, entries, bytes(deflate.zlib_compress(bytes(rows))))

    def _put_index_table(self, trailer: bytes) -> None:
        """Write a cross-reference table and its trailer (ISO 32000-1, sections 7.5.4 and 7.5.5)."""
        count = self._count
        lines = [
            b"%010d 00000 n \n" % self._places[number] if self._kinds[number] else b"0000000000 65535 f \n"
            for number in range(count)
        ]
        self._put(b"xref\n0 %d\n%strailer\n<</Size %d%s>>\n" % (count, b"".join(lines), count, trailer))
