"""Writes packed (PK) fonts, each glyph in the smallest form that holds it."""

import struct
from collections import Counter
from itertools import groupby

from dvipdf.formats import pk
from dvipdf.formats.bitmap_font import BitmapFont, cropped, glyph_rows, in_file_order, row_runs
from dvipdf.formats.glyphs import BitmapGlyph
from dvipdf.formats.signatures import PK_SIGNATURE


def encode_pk(font: BitmapFont) -> bytes:
    comment = font.comment[:255]
    out = bytearray(PK_SIGNATURE + bytes([len(comment)]) + comment)
    out += struct.pack(">iIii", font.design_size, font.checksum, font.hppp, font.vppp)
    for specials, code in in_file_order(font):
        for special in specials:
            out += encode_special(special, pk.XXX1)
        if code is not None:
            out += encode_packet(code, font.glyphs[code])
    out.append(pk.POST)
    return bytes(out) + bytes([pk.NO_OP]) * (-len(out) % 4)


def encode_special(value: bytes | int, xxx1: int) -> bytes:
    """A special as a PK or GF command. Both have the same five commands, starting at the opcode `xxx1`."""
    if isinstance(value, int):
        return struct.pack(">Bi", xxx1 + 4, value)
    size = max(1, (len(value).bit_length() + 7) // 8)
    return bytes([xxx1 + size - 1]) + len(value).to_bytes(size) + value


def encode_packet(code: int, glyph: BitmapGlyph) -> bytes:
    glyph = cropped(glyph)
    flag, raster = _pack(glyph)
    dx, dy = round(glyph.dx * 65536), round(glyph.dy * 65536)
    box = (glyph.width, glyph.height, -glyph.left, glyph.bottom + glyph.height - 1 if glyph.height else 0)
    if 0 <= code < 256 and 0 <= glyph.tfm_width < 1 << 24 and dy == 0 and dx % 65536 == 0:
        for form, size, layout, longest in ((0, 1, ">3B2b", 0x3FF), (pk.EXTENDED_FORM, 2, ">3H2h", 0x2FFFF)):
            try:
                body = glyph.tfm_width.to_bytes(3) + struct.pack(layout, dx >> 16, *box) + raster
            except struct.error:
                continue
            if len(body) <= longest:
                # The length's two high bits go into the flag byte.
                return (((flag | form) << 8 * size) + len(body)).to_bytes(1 + size) + bytes([code]) + body
    preamble = struct.pack(">B9i", flag | pk.LONG_FORM, 28 + len(raster), code, glyph.tfm_width, dx, dy, *box)
    return preamble + raster


def _pack(glyph: BitmapGlyph) -> tuple[int, bytes]:
    """The high five bits of the flag byte, and the raster."""
    if not glyph.width:
        return pk.PLAIN_BITS << 4, b""
    rows = glyph_rows(glyph)
    counts = _counts(rows, glyph.width)
    frequency = Counter(counts)
    sizes = {
        dyn_f: sum(len(_nybbles(count, dyn_f)) * times for count, times in frequency.items())
        for dyn_f in range(13, -1, -1)
    }
    dyn_f = min(sizes, key=sizes.__getitem__)
    black = pk.STARTS_BLACK if rows[0] >> glyph.width - 1 else 0
    plain_size = (glyph.width * glyph.height + 7) // 8
    if (sizes[dyn_f] + 1) // 2 > plain_size:
        bits = "".join([format(row, f"0{glyph.width}b") for row in rows])
        return pk.PLAIN_BITS << 4, (int(bits, 2) << -len(bits) % 8).to_bytes(plain_size)
    spelling = {count: _nybbles(count, dyn_f) for count in frequency}
    digits = "".join([spelling[count] for count in counts])
    return dyn_f << 4 | black, bytes.fromhex(digits + "0" * (len(digits) % 2))


def _counts(rows: list[int], width: int) -> list[int]:
    """Run counts, and repeat counts as negative numbers."""
    counts = [0]
    current = False
    for row, same in groupby(rows):
        times = len(list(same))
        runs = [(bool(index % 2), run) for index, run in enumerate(row_runs(row, width)) if run]
        # No run need start in a row of one colour, so a repeat count has no place there.
        if len(runs) == 1:
            runs, times = [(runs[0][0], width * times)], 1
        for black, run in runs:
            if black == current:
                counts[-1] += run
                continue
            if times > 1:
                counts.append(1 - times)
                times = 1
            counts.append(run)
            current = black
    return counts if counts[0] else counts[1:]


def _nybbles(count: int, dyn_f: int) -> str:
    if count < 0:
        return "f" if count == -1 else "e" + _nybbles(-count, dyn_f)
    if count <= dyn_f:
        return f"{count:x}"
    largest_pair = (13 - dyn_f) * 16 + dyn_f
    if count <= largest_pair:
        return f"{count + 15 * (dyn_f + 1):02x}"
    digits = f"{count - largest_pair + 15:x}"
    return "0" * (len(digits) - 1) + digits
