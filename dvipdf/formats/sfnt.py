"""Completes a TrueType font whose glyphs were sent apart from it, as printer drivers do."""

from __future__ import annotations

import struct
from itertools import accumulate

from dvipdf.errors import FormatError


def with_glyphs(data: bytes, glyphs: dict[int, bytes], metrics_count: int, file: str) -> bytes:
    """`data` with `glyphs` for its glyf table. Each starts with `metrics_count` 16-bit metrics."""
    try:
        tables = _tables(data)
        head, maxp, hhea = tables[b"head"], tables[b"maxp"], tables[b"hhea"]
        count = max([struct.unpack_from(">H", maxp, 4)[0], *[index + 1 for index in glyphs]])
        records = [glyphs.get(index, b"") for index in range(min(count, 0xFFFF))]
        if metrics_count in (2, 4):
            # Vertical metrics, if any, come first.
            end = 2 * metrics_count
            tables[b"hmtx"] = b"".join([record[end - 4 : end].ljust(4, b"\0") for record in records])
            tables[b"hhea"] = hhea[:34] + struct.pack(">H", len(records))
            records = [record[end:] for record in records]
        records = [record + bytes(-len(record) % 4) for record in records]
        tables[b"glyf"] = b"".join(records)
        tables[b"loca"] = struct.pack(f">{len(records) + 1}I", *accumulate(map(len, records), initial=0))
        tables[b"head"] = head[:50] + b"\0\1" + head[52:]  # long offsets
        tables[b"maxp"] = maxp[:4] + struct.pack(">H", len(records)) + maxp[6:]
    except (KeyError, struct.error):
        raise FormatError(file, None, "the TrueType font lacks a sound head, hhea or maxp table") from None
    return _assemble(tables)


def _tables(data: bytes) -> dict[bytes, bytes]:
    wanted = (b"head", b"hhea", b"hmtx", b"maxp", b"cvt ", b"fpgm", b"prep")
    places = {}
    for index in range(struct.unpack_from(">H", data, 4)[0]):
        tag, _, offset, length = struct.unpack_from(">4s3I", data, 12 + 16 * index)
        places[tag] = slice(offset, offset + length)
    return {tag: data[places[tag]] for tag in wanted if tag in places}


def _assemble(tables: dict[bytes, bytes]) -> bytes:
    directory = [struct.pack(">I4H", 0x10000, len(tables), 0, 0, 0)]
    bodies = []
    offset = 12 + 16 * len(tables)
    for tag, table in sorted(tables.items()):
        directory.append(struct.pack(">4s3I", tag, 0, offset, len(table)))
        bodies.append(table + bytes(-len(table) % 4))
        offset += len(bodies[-1])
    return b"".join(directory + bodies)
