"""Writes METAFONT's generic (GF) fonts: appendix B of the DVI driver standard."""

import struct

from dvipdf.formats import gf
from dvipdf.formats.bitmap_font import BitmapFont, cropped, glyph_rows, in_file_order, row_runs
from dvipdf.formats.glyphs import BitmapGlyph
from dvipdf.formats.pk_writer import encode_special
from dvipdf.formats.signatures import GF_SIGNATURE

_FILLER = b"\xdf"


def encode_gf(font: BitmapFont) -> bytes:
    """The font as a GF file. GF has one width for codes that are equal modulo 256, and the last one wins."""
    comment = font.comment[:255]
    out = bytearray(GF_SIGNATURE + bytes([len(comment)]) + comment)
    places: dict[int, int] = {}
    locators: dict[int, bytes] = {}
    bounds: list[tuple[int, int, int, int]] = []
    start = len(out)
    for specials, code in in_file_order(font):
        start = len(out)
        for special in specials:
            out += encode_special(special, gf.XXX1)
        if code is not None:
            glyph = cropped(font.glyphs[code])
            top = glyph.bottom + max(glyph.height - 1, 0)
            bounds.append((glyph.left, glyph.left + glyph.width, glyph.bottom, top))
            out += _beginning(code, places.get(code % 256, -1), *bounds[-1]) + _paint(glyph)
            places[code % 256] = start
            locators[code % 256] = _locator(code % 256, glyph, start)
    post = len(out)
    lefts, rights, bottoms, tops = zip(*bounds or [(0, 0, 0, 0)], strict=True)
    out += struct.pack(">BiiIii", gf.POST, start, font.design_size, font.checksum, font.hppp, font.vppp)
    out += struct.pack(">4i", min(lefts), max(rights), min(bottoms), max(tops))
    out += b"".join(locators[residue] for residue in sorted(locators))
    out += struct.pack(">Bi", gf.POST_POST, post) + GF_SIGNATURE[1:]
    return bytes(out) + _FILLER * (4 + -len(out) % 4)


def _beginning(code: int, previous: int, left: int, right: int, bottom: int, top: int) -> bytes:
    short = (code, right - left, right, top - bottom, top)
    if previous < 0 and all(0 <= field < 256 for field in short):
        return bytes([gf.BOC1, *short])
    return struct.pack(">B6i", gf.BOC, code, previous, left, right, bottom, top)


def _paint(glyph: BitmapGlyph) -> bytes:
    out = bytearray()
    current = 0
    for index, row in enumerate(glyph_rows(glyph)):
        if not row:
            continue
        runs = row_runs(row, glyph.width)
        if len(runs) % 2:
            runs.pop()  # white to the edge
        if index == current + 1 and runs[0] < gf.XXX1 - gf.NEW_ROW_0:
            out.append(gf.NEW_ROW_0 + runs.pop(0))
        elif index:
            out += _with_operand(gf.SKIP0, index - current - 1)
        current = index
        for run in runs:
            out += bytes([run]) if run < gf.PAINT1 else _with_operand(gf.PAINT1 - 1, run)
    out.append(gf.EOC)
    return bytes(out)


def _with_operand(base: int, operand: int) -> bytes:
    size = (operand.bit_length() + 7) // 8
    return bytes([base + size]) + operand.to_bytes(size)


def _locator(residue: int, glyph: BitmapGlyph, place: int) -> bytes:
    dx, dy = round(glyph.dx * 65536), round(glyph.dy * 65536)
    if dy == 0 and dx % 65536 == 0 and 0 <= dx >> 16 < 256:
        return struct.pack(">3B2i", gf.CHAR_LOC0, residue, dx >> 16, glyph.tfm_width, place)
    return struct.pack(">2B4i", gf.CHAR_LOC, residue, dx, dy, glyph.tfm_width, place)
