"""DVI files that are made of specials, rules and a little text, and what becomes of them."""

import struct

import pikepdf
import pypdfium2

from tests.support.pages import convert

WIDTH, HEIGHT = 240, 160  # of the paper; the DVI origin is at (72, 88)
_BIG_POINT = 65536 * 72.27 / 72
_UNITS = (25_400_000, 473_628_672)
_CMR10 = struct.pack(">2B3I2B5s", 243, 0, 0, 20 << 16, 10 << 16, 0, 5, b"cmr10")


class Command(bytes):
    """DVI commands, where plain text and bytes are specials."""


def right(big_points):
    return Command(struct.pack(">Bi", 146, round(big_points * _BIG_POINT)))


def down(big_points):
    return Command(struct.pack(">Bi", 160, round(big_points * _BIG_POINT)))


def rule(width, height):
    """It moves right by its width."""
    return Command(struct.pack(">B2i", 132, round(height * _BIG_POINT), round(width * _BIG_POINT)))


def text(letters):
    """In cmr10 at 20 pt."""
    return Command(b"\xab" + letters.encode("ascii"))


def _encoded(item):
    if isinstance(item, Command):
        return item
    special = item.encode("utf-8") if isinstance(item, str) else item
    return struct.pack(">BI", 242, len(special)) + special


def write_dvi(folder, *pages, magnification=1000):
    data = struct.pack(">2B3iB", 247, 2, *_UNITS, magnification, 0) + _CMR10
    previous = -1
    for number, items in enumerate(pages, 1):
        paper = [f"pdf:pagesize width {WIDTH}truebp height {HEIGHT}truebp"] if number == 1 else []
        start = len(data)
        data += struct.pack(">B11i", 139, number, *[0] * 9, previous)
        data += b"".join(map(_encoded, [*paper, *items])) + b"\x8c"
        previous = start
    post = struct.pack(">B6i2H", 248, previous, *_UNITS, magnification, 2**28, 2**28, 10, len(pages))
    data += post + _CMR10 + struct.pack(">BiB", 249, len(data), 2)
    (folder / "doc.dvi").write_bytes(data + b"\xdf" * (4 + -len(data) % 4))
    return folder / "doc.dvi"


def converted(folder, *pages, **options):
    """The open PDF file and the warnings."""
    pdf, warnings = convert(write_dvi(folder, *pages), **options)
    return pikepdf.open(pdf), warnings


def picture(pdf, page=0, scale=2):
    return pypdfium2.PdfDocument(pdf)[page].render(scale=scale).to_pil().convert("RGB")


def color_at(document, x, y, page=0):
    """The colour that is `x` right of the DVI origin and `y` above it."""
    return picture(document.filename, page, 1).getpixel((72 + x, 72 - y))
