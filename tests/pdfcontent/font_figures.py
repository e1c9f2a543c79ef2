"""PDF figures that show text in small fonts made here, and their comparison with the redrawn page."""

import io
import struct

import pikepdf
import PIL.Image
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont, newTable
from fontTools.ttLib.tables._c_m_a_p import CmapSubtable
from fontTools.ttLib.tables.DefaultTable import DefaultTable
from pikepdf import Dictionary, Name

from tests.support.commands import dvipdf
from tests.support.dvi import PT, down, dvi, save, special
from tests.support.pages import convert, ink, wrong_pixels
from tests.support.printing import distil
from tests.support.tools import run

INCLUDE = down(200 * PT) + special("pdf:image (figure.pdf)")
# The width of each glyph in em, and the corners of its outline. No two look alike.
SHAPES = {
    ".notdef": (1.0, [(0.1, 0), (0.9, 0), (0.9, 0.7), (0.1, 0.7)]),
    "A": (1.0, [(0, 0), (1, 0), (0, 0.7)]),
    "B": (0.8, [(0, 0), (0.8, 0), (0.8, 0.7)]),
    "C": (0.6, [(0, 0.7), (0.3, 0), (0.6, 0.7)]),
}


def _drawn(pen, corners, units):
    pen.moveTo((round(corners[0][0] * units), round(corners[0][1] * units)))
    for x, y in corners[1:]:
        pen.lineTo((round(x * units), round(y * units)))
    pen.closePath()
    return pen


def _metrics(names, units):
    shapes = zip(names, SHAPES.values(), strict=True)
    return {name: (round(width * units), round(corners[0][0] * units)) for name, (width, corners) in shapes}


def opentype(units=1000, names=tuple(SHAPES)):
    """The builder of a font with CFF outlines."""
    glyphs = {
        name: _drawn(T2CharStringPen(round(width * units), None), corners, units).getCharString()
        for name, (width, corners) in zip(names, SHAPES.values(), strict=True)
    }
    builder = FontBuilder(units, isTTF=False)
    builder.setupGlyphOrder(list(names))
    builder.setupCFF("Triangles", {}, glyphs, {})
    builder.setupHorizontalMetrics(_metrics(names, units))
    builder.setupHorizontalHeader(ascent=units)
    builder.setupCharacterMap(dict(zip(b"ABC", names[1:], strict=True)))
    return builder


def cff(units=1000, names=tuple(SHAPES)):
    font, out = opentype(units, names).font, io.BytesIO()
    font["CFF "].cff.compile(out, font)
    return out.getvalue()


def index(*items):
    """A CFF INDEX (Adobe Technical Note 5176, section 5)."""
    offsets = [1 + sum(map(len, items[:count])) for count in range(len(items) + 1)]
    return struct.pack(f">HB{len(offsets)}H", len(items), 2, *offsets) + b"".join(items) if items else b"\0\0"


def raw_cff(charset=None, encoding=None, private=b"", cid_keyed=False, top=b""):
    """The same glyphs in a CFF font whose tables are given as bytes. Those that are None are left out."""
    font = opentype().font["CFF "].cff[0]
    for name in SHAPES:
        font.CharStrings[name].compile()
    tables = {b"\x11": index(*[font.CharStrings[name].bytecode for name in SHAPES])}
    tables |= {key: table for key, table in ((b"\x0f", charset), (b"\x10", encoding)) if table}

    def offsets(*numbers):
        return b"".join(struct.pack(">Bi", 29, number) for number in numbers)

    def assembled(start):
        own = b"" if private is None else offsets(len(private), start) + b"\x12"
        entries, body, listed = top + own, private or b"", tables
        if cid_keyed:
            entries = offsets(391, 392, 0) + b"\x0c\x1e" + top
            listed = tables | {b"\x0c\x24": index(top + own), b"\x0c\x25": bytes(5)}
        for key, table in listed.items():
            entries, body = entries + offsets(start + len(body)) + key, body + table
        return b"\1\0\4\2" + index(b"Raw") + index(entries) + index(b"Adobe", b"Identity") + index(), body

    return b"".join(assembled(len(assembled(0)[0])))


def truetype(cmaps, names=None, **changes):
    """A TrueType font. `cmaps` has the format and the glyph id of each code, by platform and encoding.

    Each of `changes` is a function that alters the bytes of the table with that tag.
    """
    order = list(names or SHAPES)
    builder = FontBuilder(2048)
    builder.setupGlyphOrder(order)
    shapes = zip(order, SHAPES.values(), strict=True)
    builder.setupGlyf({name: _drawn(TTGlyphPen(None), shape[1], 2048).glyph() for name, shape in shapes})
    builder.setupHorizontalMetrics(_metrics(order, 2048))
    builder.setupHorizontalHeader(ascent=2048)
    builder.setupPost(keepGlyphNames=bool(names))
    if cmaps:
        table = builder.font["cmap"] = newTable("cmap")
        table.tableVersion, table.tables = 0, []
        for (platform, encoding), (kind, ids) in cmaps.items():
            subtable = CmapSubtable.newSubtable(kind)
            subtable.platformID, subtable.platEncID, subtable.language = platform, encoding, 0
            subtable.cmap = {code: order[glyph_id] for code, glyph_id in ids.items()}
            table.tables.append(subtable)
    builder.save(out := io.BytesIO())
    font = TTFont(io.BytesIO(out.getvalue()), recalcBBoxes=False, recalcTimestamp=False)
    for tag, change in changes.items():
        table = DefaultTable(tag)
        table.data = change(font.reader[tag])
        font[tag] = table
    font.save(out := io.BytesIO())
    return out.getvalue()


class FontFigure:
    """figure.pdf, and a DVI file that includes it."""

    def __init__(self, folder):
        self.folder, self.pdf = folder, pikepdf.new()

    def descriptor(self, name, program=None, key="/FontFile3", subtype="/Type1C", **entries):
        descriptor = Dictionary(Type=Name.FontDescriptor, FontName=Name(name), **{"Flags": 4, **entries})
        if program:
            descriptor[key] = self.pdf.make_stream(program, Subtype=Name(subtype))
        return descriptor

    def simple_font(self, subtype, name, descriptor=None, **entries):
        font = Dictionary(Type=Name.Font, Subtype=Name(subtype), BaseFont=Name(name), **entries)
        if descriptor is not None:
            font.FontDescriptor = descriptor
        return font

    def save(self, content, **resources):
        page = self.pdf.add_blank_page(page_size=(200, 200))
        page.Contents, page.Resources = self.pdf.make_stream(content), Dictionary(**resources)
        self.pdf.save(self.folder / "figure.pdf")
        return save(self.folder, dvi(INCLUDE))

    def showing(self, shown, font):
        return self.save(b"BT /F 20 Tf 30 170 Td %s ET" % shown, Font=Dictionary(F=font))


def poppler_view(pdf):
    """The ink of the first page, in white on black and at 72 dpi."""
    picture = PIL.Image.open(io.BytesIO(run("pdftoppm", "-gray", "-r", "72", pdf).stdout))
    return picture.point(lambda level: 255 * (level < 200))


def assert_redrawn_alike(source, folder, prints=True):
    """Under PDF/A and in PostScript, the figure looks as PDFium shows its copy. Return the PDF/A file."""
    copied = convert(source)[0].rename(folder / "copied.pdf")
    assert ink(copied).convert("L").getextrema()[0] < 128
    archived, warnings = convert(source, standard="pdfa-2b")
    assert (warnings, wrong_pixels(archived, copied)) == ([], 0)
    if prints:
        printed = dvipdf(source, "-o", folder / "doc.ps")
        assert (printed.returncode, wrong_pixels(distil(folder / "doc.ps"), copied)) == (0, 0)
    return archived
