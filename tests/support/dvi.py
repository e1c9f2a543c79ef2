"""DVI, VF and bitmap fonts built from their specifications, and what the product makes of them."""

import io
import struct

import pypdfium2

import dvipdf
from dvipdf.formats.bitmap_font import BitmapFont
from dvipdf.formats.glyphs import BitmapGlyph
from dvipdf.formats.pk_writer import encode_pk

PT = 65536
UNITY = 1 << 20
TEX_UNITS = (25_400_000, 473_628_672)
BP_A_UNIT = 72 / 72.27 / PT
PUSH, POP, NOP = b"\x8d", b"\x8e", b"\x8a"


def op(first, value, width=4, signed=True):
    """The member of a family, such as right1 to right4, whose operand has `width` bytes."""
    return bytes([first + width - 1]) + value.to_bytes(width, "big", signed=signed or width == 4)


def right(distance):
    return op(143, distance)


def down(distance):
    return op(157, distance)


def char(code):
    return bytes([code]) if 0 <= code < 128 else op(128, code)


def select(number):
    return bytes([171 + number]) if 0 <= number < 64 else op(235, number)


def set_rule(height, width):
    return struct.pack(">B2i", 132, height, width)


def put_rule(height, width):
    return struct.pack(">B2i", 137, height, width)


def special(text):
    text = text.encode() if isinstance(text, str) else text
    return op(239, len(text)) + text


def define(number, name, size=10 * PT, design=10 * PT, checksum=0, width=4):
    fields = struct.pack(">I2i2B", checksum, size, design, 0, len(name.encode()))
    return op(243, number, width, signed=False) + fields + name.encode()


def use(name, size=10 * PT, number=0, **more):
    return define(number, name, size, **more) + select(number)


def dvi(*pages, units=TEX_UNITS, mag=1000, numbers=None, identity=2, between=b""):
    head = struct.pack(">3i", *units, mag)
    data, last = bytes([247, identity]) + head + b"\0", -1
    for number, page in zip(numbers or range(1, len(pages) + 1), pages, strict=True):
        data += between
        data, last = data + struct.pack(">B11i", 139, number, *[0] * 9, last) + page + b"\x8c", len(data)
    post = struct.pack(">Bi", 248, last) + head + struct.pack(">2i2H", 2**30, 2**30, 999, len(pages))
    return data + post + struct.pack(">BiB", 249, len(data), identity) + b"\xdf" * 4


def tfm(widths, checksum=0, params=()):
    """`widths` maps codes to ems. Each character is 0.7 em high and 0.2 deep."""
    table = [0, *sorted({round(width * UNITY) for width in widths.values()})]
    first, last = min(widths), max(widths)
    info = b"".join(
        bytes([table.index(round(widths[code] * UNITY), 1), 0x11, 0, 0]) if code in widths else bytes(4)
        for code in range(first, last + 1)
    )
    words = [*table, 0, round(0.7 * UNITY), 0, round(0.2 * UNITY), 0, *[round(p * UNITY) for p in params]]
    body = struct.pack(">Ii", checksum, 10 * UNITY) + info + struct.pack(f">{len(words)}i", *words)
    return (
        struct.pack(">12H", 6 + len(body) // 4, 2, first, last, len(table), 2, 2, 1, 0, 0, 0, len(params))
        + body
    )


def block(width, height, advance, em=0.5, left=0):
    """A solid glyph, measured in pixels."""
    row = ((1 << width) - 1 << -width % 8).to_bytes((width + 7) // 8, "big")
    return BitmapGlyph(width, height, left, 0, row * height, advance, 0, round(em * UNITY))


def pk(glyphs, dpi=600, checksum=0):
    pixels = round(dpi / 72.27 * 65536)
    return encode_pk(BitmapFont(b"", 10 * UNITY, checksum, pixels, pixels, glyphs))


def block_font(folder, name="blocks", dpi=600, codes=range(256), escapement=None, params=()):
    """Half-em characters, each a solid square 0.4 em wide."""
    em = dpi * 10 / 72.27
    glyph = block(round(0.4 * em), round(0.4 * em), escapement or round(em / 2))
    (folder / f"{name}.tfm").write_bytes(tfm(dict.fromkeys(codes, 0.5), params=params))
    (folder / f"{name}.{dpi}pk").write_bytes(pk(dict.fromkeys(codes, glyph), dpi))


def virtual_font(folder, name, fonts, packets, long=False):
    """`fonts` maps numbers to (name, scale), and `packets` codes to commands. Characters are one em wide."""
    data = b"\xf7\xca\0" + struct.pack(">Ii", 0, 10 * UNITY)
    for number, (local, scale) in fonts.items():
        data += define(number, local, round(scale * UNITY), 10 * UNITY)
    for code, commands in packets.items():
        if long or len(commands) > 241:
            data += struct.pack(">B3i", 242, len(commands), code, UNITY) + commands
        else:
            data += bytes([len(commands), code]) + UNITY.to_bytes(3, "big") + commands
    (folder / f"{name}.vf").write_bytes(data + b"\xf8")
    (folder / f"{name}.tfm").write_bytes(tfm(dict.fromkeys(packets, 1.0)))


def save(folder, data):
    (folder / "doc.dvi").write_bytes(data)
    return folder / "doc.dvi"


def flatten(events):
    """Each glyph as (font, code, h, v); rules and specials as they are."""
    flat = []
    for event in events:
        if isinstance(event, dvipdf.GlyphRun):
            flat += [(event.font.name, code, h, event.v) for code, h in event.glyphs()]
        else:
            flat.append(event)
    return flat


def walk(folder, *commands, **options):
    document = dvipdf.read(save(folder, dvi(b"".join(commands))), make_fonts=False, **options)
    return flatten(document.pages[0].events)


class Converted:
    """The PDF of a DVI file, as PDFium reads it."""

    def __init__(self, folder, data, **options):
        out = io.BytesIO()
        source = save(folder, data) if isinstance(data, bytes) else data
        self.result = dvipdf.convert(
            source, out, **{"make_fonts": False, "default_paper": "letter", **options}
        )
        self.warnings = [str(warning) for warning in self.result.warnings]
        self.data = out.getvalue()
        self.pdf = pypdfium2.PdfDocument(self.data)

    def picture(self, page=0, scale=1):
        return self.pdf[page].render(scale=scale).to_pil().convert("RGB")

    def ink(self, page=0, scale=2):
        """Left, top, right and bottom of what is dark, in big points from the top left corner."""
        box = self.picture(page, scale).convert("L").point(lambda level: 255 * (level < 128)).getbbox()
        return box and tuple(side / scale for side in box)

    def text(self, page=0):
        return self.pdf[page].get_textpage().get_text_range()
