"""Rebuilds the TrueType font of a Type 42 font or a PDF file, whose tables may be short, missing or at odds.

Subsetters and printer drivers write only the few tables and fields that a printer or a viewer reads.
"""

from __future__ import annotations

import struct
from itertools import accumulate, pairwise

from dvipdf.errors import FormatError
from dvipdf.hints import Final, final

_MOST_GLYPHS: Final = 0xFFFF
_USUAL_EM: Final = 2048
_HINTING_TABLES: Final = (b"cvt ", b"fpgm", b"prep")
_NAMING_TABLES: Final = (b"cmap", b"post", b"name", b"OS/2")
_GLYPH_HEADER: Final = 10  # bytes: the number of contours, and the box
# The limits of maxp for a font that lacks its own: roomy enough for any real hinting program.
_ROOMY_LIMITS: Final = struct.pack(">13H", 4096, 512, 4096, 512, 2, 256, 1024, 1024, 64, 4096, 0xFFFF, 64, 8)


def join_sfnts(strings: list[bytes]) -> bytes:
    """The TrueType font that the strings of an sfnts array hold.

    A string of odd length should end in a byte of padding (Adobe Technical Note 5012, section 4.2), but some
    programs add none. The table directory shows whether it is there.
    """
    whole = b"".join(strings)
    trimmed = b"".join([string[: len(string) & ~1] for string in strings[:-1]] + strings[-1:])
    end = max([offset + length for offset, length in _directory(whole).values()], default=0)
    return whole if len(trimmed) < end <= len(whole) else trimmed


def has_cff_outlines(data: bytes) -> bool:
    return b"CFF " in _directory(data)


def cff_table(data: bytes, index: int) -> bytes:
    """The CFF table of an OpenType font, or of one font of a collection. It is empty if there is none."""
    return sfnt_table(data, b"CFF ", index)


def sfnt_table(data: bytes, tag: bytes, index: int = 0) -> bytes:
    """A table of a TrueType or OpenType font, or as much of it as is there."""
    offset, length = _directory(data, index).get(tag, (0, 0))
    return data[offset : offset + length]


@final
class TrueTypeTables:
    """The glyphs and metrics that can be read from `data`.

    `sent_glyphs` take the place of the glyf table. Each starts with `metrics_count` 16-bit metrics.
    """

    def __init__(
        self, data: bytes, sent_glyphs: dict[int, bytes] | None, metrics_count: int, file: str
    ) -> None:
        self._file = file
        self._places = _directory(data)
        self._data = data
        if not self._places:
            raise FormatError(file, None, "the TrueType font has no tables")
        head = self._table(b"head").ljust(54, b"\0")
        units = int.from_bytes(head[18:20], "big")
        self.lacks_em = not units
        self._units = units or _USUAL_EM
        self._head = head
        self.lost: set[int] = set()  # glyphs whose outlines the font should hold and does not
        sent_metrics: dict[int, bytes] = {}
        if sent_glyphs is None:
            self.glyphs = self._stored_glyphs()
        else:
            skipped = 2 * metrics_count if metrics_count in (2, 4) else 0
            sent = {index: record for index, record in sent_glyphs.items() if 0 <= index < _MOST_GLYPHS}
            count = max(self._declared_count(), max(sent, default=0) + 1)
            self.glyphs = [sent.get(index, b"")[skipped:] for index in range(count)]
            if skipped:
                # Vertical metrics, if any, come first.
                sent_metrics = {
                    index: record[skipped - 4 : skipped].ljust(4, b"\0") for index, record in sent.items()
                }
        self.widthless: set[int] = set()  # glyphs whose advances the font should hold and does not
        self._metrics = self._read_metrics(sent_metrics)

    def blank(self, index: int) -> None:
        """Remove a glyph's outline, and keep its width."""
        self.glyphs[index] = b""
        self.lost.add(index)

    def assemble(self, with_names: bool) -> bytes:
        """A well-formed font. `with_names` adds, unchecked, the tables that name the font and its glyphs."""
        count = struct.pack(">H", len(self.glyphs))
        records = [record + bytes(-len(record) % 4) for record in self.glyphs]
        head, limits = self._head, self._table(b"maxp")[6:32]
        tables = {
            # The version and magic number are set, the dates cleared, and loca's offsets made long.
            b"head": struct.pack(">4I2H16x", 0x10000, 0, 0, 0x5F0F3CF5, head[17], self._units)
            + head[36:50]
            + struct.pack(">2H", 1, 0),
            b"hhea": b"\0\1\0\0" + self._table(b"hhea")[4:32].ljust(30, b"\0") + count,
            b"maxp": b"\0\1\0\0" + count + (limits if len(limits) == 26 else _ROOMY_LIMITS),
            b"hmtx": b"".join(self._metrics),
            b"glyf": b"".join(records) or bytes(4),
            b"loca": struct.pack(f">{len(records) + 1}I", *accumulate(map(len, records), initial=0)),
        }
        for group in (_HINTING_TABLES, _NAMING_TABLES if with_names else ()):
            present = {tag: self._table(tag) for tag in group if tag in self._places}
            if all(len(table) == self._places[tag][1] for tag, table in present.items()):
                tables.update({tag: table for tag, table in present.items() if table})
        if b"cvt " in tables:
            tables[b"cvt "] += bytes(len(tables[b"cvt "]) % 2)
        return _assemble(tables)

    def _table(self, tag: bytes) -> bytes:
        offset, length = self._places.get(tag, (0, 0))
        return self._data[offset : offset + length]

    def _declared_count(self) -> int:
        return int.from_bytes(self._table(b"maxp")[4:6], "big")

    def _offsets(self) -> list[int]:
        """The offsets in the loca table. If head does not give their format, the size of loca decides."""
        loca, declared = self._table(b"loca"), self._declared_count()
        flag = self._table(b"head")[50:52]
        is_long = flag != b"\0\0" if len(flag) == 2 else len(loca) == 4 * (declared + 1)
        if is_long:
            return list(struct.unpack_from(f">{min(len(loca) // 4, _MOST_GLYPHS + 1)}I", loca))
        count = min(len(loca) // 2, _MOST_GLYPHS + 1)
        return [2 * offset for offset in struct.unpack_from(f">{count}H", loca)]

    def _stored_glyphs(self) -> list[bytes]:
        if b"glyf" not in self._places or b"loca" not in self._places:
            raise FormatError(self._file, None, "the TrueType font has no outlines: it lacks glyf or loca")
        start, length = self._places[b"glyf"]
        glyf = self._data[start:]  # interpreters go by loca alone, so the table's length is often wrong
        offsets = self._offsets()
        if len(offsets) <= self._declared_count():
            offsets.append(max([length, *offsets]))
        spans = list(pairwise(offsets))
        if any(end < first for first, end in spans):
            # The glyphs are stored out of order, so each reaches to the next one in the table.
            following = dict(pairwise([*sorted(set(offsets)), len(glyf)]))
            spans = [(first, first if first == end else following[first]) for first, end in spans]
        if sum([max(min(end, len(glyf)) - first, 0) for first, end in spans]) > 16 * len(glyf):
            raise FormatError(self._file, None, "the TrueType font's loca table is garbled")
        glyphs = [glyf[first:end] for first, end in spans[:_MOST_GLYPHS]]
        self.lost.update([index for index, (first, end) in enumerate(spans) if len(glyf) <= first < end])
        unlisted = range(len(glyphs), max(self._declared_count(), 1))
        self.lost.update(unlisted)
        return glyphs + [b""] * len(unlisted)

    def _read_metrics(self, sent: dict[int, bytes]) -> list[bytes]:
        """Each glyph's advance and left side bearing, as hmtx has them."""
        hmtx, header = self._table(b"hmtx"), self._table(b"hhea")
        long_count = int.from_bytes(header[34:36], "big") if len(header) >= 36 else 0
        if not long_count:
            # Without hhea, the size of hmtx tells: 4 bytes for a long entry, and 2 for the others.
            long_count = max(len(hmtx) // 2 - len(self.glyphs), 0) or len(hmtx) // 4
        metrics = []
        advance = bytes(2)
        for index, record in enumerate(self.glyphs):
            at = 4 * index + 2 if index < long_count else 2 * (long_count + index)
            if index < long_count and at <= len(hmtx):
                advance = hmtx[at - 2 : at]
            elif index not in sent and (len(hmtx) < 2 or 4 * min(index + 1, long_count) - 2 > len(hmtx)):
                self.widthless.add(index)
            bearing = hmtx[at : at + 2]
            if len(bearing) < 2:
                # The glyph's own left edge leaves its outline where it was designed.
                bearing = record[2:4] if len(record) >= _GLYPH_HEADER else bytes(2)
            metrics.append(sent.get(index, advance + bearing))
        return metrics


def _directory(data: bytes, index: int = 0) -> dict[bytes, tuple[int, int]]:
    """The offset and length of each table. `index` picks a font of a collection."""
    start = int.from_bytes(data[12 + 4 * index : 16 + 4 * index], "big") if data.startswith(b"ttcf") else 0
    count = min(int.from_bytes(data[start + 4 : start + 6], "big"), (len(data) - start - 12) // 16)
    places: dict[bytes, tuple[int, int]] = {}
    for index in range(count):
        tag, _, offset, length = struct.unpack_from(">4s3I", data, start + 12 + 16 * index)
        places.setdefault(tag, (offset, length))
    return places


def _assemble(tables: dict[bytes, bytes]) -> bytes:
    directory = [struct.pack(">I4H", 0x10000, len(tables), 0, 0, 0)]
    bodies = []
    offset = 12 + 16 * len(tables)
    for tag, table in sorted(tables.items()):
        directory.append(struct.pack(">4s3I", tag, 0, offset, len(table)))
        bodies.append(table + bytes(-len(table) % 4))
        offset += len(bodies[-1])
    return b"".join(directory + bodies)
