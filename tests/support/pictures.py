"""Small picture files, built from their specifications, and a page for specials that needs no DVI file."""

import io
import random
import struct
import zlib

from PIL import Image

from dvipdf.document.data import Sheet
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.state import GraphicsState, Surface
from dvipdf.notices import Notices
from dvipdf.specials.context import Context, Units
from dvipdf.specials.options import SpecialOptions
from dvipdf.texmf.finder import Finder

CHANNELS = {0: 1, 2: 3, 3: 1, 4: 2, 6: 4}
ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)]


def bare_context(folder=".", image_pixels=10**6):
    """A page that records what is painted. A DVI unit is a big point, and the DVI origin is at (72, 720)."""
    options = SpecialOptions._make([0] * len(SpecialOptions._fields))._replace(image_pixels=image_pixels)
    context = Context(
        Surface(Drawing(), GraphicsState()),
        Finder.plain(folder),
        None,
        Notices(),
        options,
        Units(72.0, 1.0, 1.0),
    )
    context.surface.state.ctm = context.page.matrix = (1.0, 0.0, 0.0, -1.0, 72.0, 720.0)
    context.page.total = 3
    return context


def turn_page(context):
    """Open the next page and return the one that was open."""
    done, context.page.sheet = context.page.sheet, Sheet(612.0, 792.0, context.page.sheet.index + 1)
    return done


def chunk(kind, body):
    return struct.pack(">I4s", len(body), kind) + body + struct.pack(">I", zlib.crc32(kind + body))


def random_pixels(width, height, color_type, bits):
    chance = random.Random(width * height + bits)
    return [
        [tuple(chance.getrandbits(bits) for _ in range(CHANNELS[color_type])) for _ in range(width)]
        for _ in range(height)
    ]


def packed_row(pixels, bits):
    digits = "".join(f"{sample:0{bits}b}" for pixel in pixels for sample in pixel)
    digits += "0" * (-len(digits) % 8)
    return int(digits, 2).to_bytes(len(digits) // 8, "big")


def filtered(rows, step):
    """The rows under each of the five filters in turn (ISO/IEC 15948, 9.2)."""
    out, above = bytearray(), bytes(len(rows[0]))
    for number, row in enumerate(rows):
        out.append(number % 5)
        for index, byte in enumerate(row):
            a, b, c = (row[index - step], above[index], above[index - step])
            a, c = (a, c) if index >= step else (0, 0)
            paeth = min((a, b, c), key=lambda guess, aim=a + b - c: abs(aim - guess))
            out.append((byte - (0, a, b, (a + b) // 2, paeth)[number % 5]) % 256)
        above = row
    return bytes(out)


def png_file(pixels, color_type, bits, interlaced=False, extra=b""):
    data = b""
    for left, top, across, down in ADAM7 if interlaced else [(0, 0, 1, 1)]:
        rows = [packed_row(row[left::across], bits) for row in pixels[top::down] if row[left:]]
        data += filtered(rows, max(CHANNELS[color_type] * bits // 8, 1)) if rows else b""
    header = struct.pack(">2I5B", len(pixels[0]), len(pixels), bits, color_type, 0, 0, interlaced)
    palette = chunk(b"PLTE", random.Random(0).randbytes(3 << bits)) if color_type == 3 else b""
    image = chunk(b"IDAT", zlib.compress(data))
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + palette + extra + image + chunk(b"IEND", b"")


def pillow_file(kind, mode="RGB", color=(200, 30, 90), size=(16, 8), **options):
    out = io.BytesIO()
    Image.new(mode, size, color).save(out, kind, **options)
    return out.getvalue()
