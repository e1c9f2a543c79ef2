"""Seeds that are made here, for formats of which the repository keeps no small file."""

import gzip
import importlib
import io
import json
import re
import struct
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pikepdf

from dvipdf.formats.cff.cid_subset import subset_cid_keyed
from dvipdf.formats.sfnt import cff_table
from dvipdf.graphics.color.profiles import srgb
from fuzzing.bench import ROOT, builders
from fuzzing.parsers import FOLDER

FUNCTIONS = [
    b"<</FunctionType 0/Domain[0 1 0 1]/Range[0 1]/Size[2 3]/BitsPerSample 12/Encode[0 1 2 0]>>123456789",
    b"<</FunctionType 3/Domain[0 1]/Bounds[.5]/Encode[0 1 1 0]/Functions[%b%b]>>"
    % ((b"<</FunctionType 2/Domain[0 1]/C0[0 1]/C1[1 0]/N 2>>",) * 2),
    *[
        b"<</FunctionType 4/Domain[0 1]/Range[0 1]>>{%b}" % code
        for code in (
            b"dup .5 gt {2 exp 1 add ln} {3 mul sqrt sin 1 atan log} ifelse 2 div abs neg round cvr",
            b"9 mul cvi 2 bitshift 3 idiv 5 mod 6 and 1 xor not 1 2 3 1 roll 2 copy 1 index pop pop pop",
        )
    ],
]
TEXMF_CNF = b"""% a remark
ROOT = /a
TEXMF = {~/b,!!$ROOT/c,${ROOT}/{d,e}}
TEXMFDBS = $TEXMF
TFMFONTS.dvips = .;$TEXMF/fonts/{tfm,$progname}// \\
  :$VFFONTS
VFFONTS = ~root/f:$TEXMF//
"""
DISTILLER_FLAGS = [
    b"-dPDFSETTINGS=/ebook -dColorImageResolution=120 -dDownsampleGrayImages=false -dJPEGQ=80 -r600x300",
    b"-sPAPERSIZE=a4 -dDEVICEWIDTHPOINTS=300 -dDEVICEHEIGHTPOINTS=200 -g4000x3000 -dEPSCrop -dFirstPage#2",
    b"-dCompatibilityLevel=1.5 -dPDFA=2 -sColorConversionStrategy=Gray -dAutoRotatePages=/None -dLastPage=3",
    b"--gray --hires --nocompress --res=300 --autorotate=All --pdfsettings=screen --gsopt=-dNOSAFER -o=b.pdf",
]
DVIPDFMX_CFG = [
    b'%% a remark\nV 5\np a4\nz 9\nd 3\nr 600\nm 1.5\nx 1in\ny 2.5cm\nf a.map\ni f.cfg\nD "gs %i"\n',
    b"p 10cm,20cm\ns 1-3,5\ng 2pt\nO 2\nC 0x40\nl\nc\nI -2\nK 128\nP 0x3c\nq\nE\n",
]
XMP = b"""<?xpacket begin="" id="W5"?><x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/"
xmlns:pdf="http://ns.adobe.com/pdf/1.3/" pdf:Producer="p"><!-- c --><dc:creator><![CDATA[a]]></dc:creator>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">t &amp; &#233;</rdf:li></rdf:Alt></dc:title>
</rdf:Description></rdf:RDF></x:xmpmeta><?xpacket end="w"?>"""


# A document with structuring comments, whose font has the entries by which we know dvips's bitmap fonts.
_POSTSCRIPT_DOCUMENT = b"""%!PS-Adobe-3.0
%%Title: (A \\050title\\051)
%%For: (atend)
%%Pages: 2
%%BoundingBox: (atend)
%%EndComments
a5 /Resolution 600 def /VResolution 600 def /sf 1 def
<</BeginPage {pop 9 9 translate} /EndPage {exch pop 2 ne} /Orientation 1>> setpagedevice
%DVIPSBitmapFont: Fa cmr10 10 2
/Fa <</FontType 3 /FontMatrix [1 0 0 1 0 0] /FontBBox [0 0 0 0] /Encoding [/A0 /A1 /A2 /f]
/base <00010001> /BitMaps [<ff81ff 08 03 80 82 34> [<ff81ff> 8 3 128 130 69]]
/BuildChar {pop pop 52 0 0 0 8 3 setcachedevice 8 3 true [1 0 0 1 0 0] <ff81ff> imagemask}>> definefont pop
%%Page: 1 1
save /Fa 1 selectfont 9 9 moveto <00010203> show [/Title (A) /Page 2 /OUT pdfmark restore showpage
%%Page: 2 2
[/Rect [0 0 9 9] /Page /Prev /LNK pdfmark 0 0 9 9 rectfill showpage
%%Trailer
%%BoundingBox: 0 0 99 99
%%For: me
%%EOF
"""


def postscript_files() -> Iterator[bytes]:
    """A document and a figure, in each wrapping."""
    figure = (
        b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 1 1 9 9\n%%HiResBoundingBox: 1.5 1 9 9\n0 0 9 9 rectfill\n"
    )
    for plain in (_POSTSCRIPT_DOCUMENT, figure):
        yield from (plain, plain.replace(b"\n", b"\r"), plain.decode().encode("utf-16"))
        yield gzip.compress(plain, 0, mtime=0)
        yield struct.pack("<7IH", 0xC6D3D0C5, 34, len(plain), 0, 0, 30, 4, 0xFFFF) + b"II*\0" + plain
        yield b"\x1b%-12345X@PJL ENTER LANGUAGE=POSTSCRIPT\r\n" + plain + b"\x04\x1b%-12345X@PJL EOJ\r\n"
        yield (b"\0\1f".ljust(65, b"\0") + b"EPSF").ljust(128, b"\0") + plain + bytes(9)  # MacBinary


def cmaps() -> Iterator[bytes]:
    for body in (
        "1 begincidrange <3021> <307e> 1125 endcidrange 1 begincidchar <ffff> 7 endcidchar",
        "/Identity-H usecmap 0 usefont 1 beginnotdefrange <0000> <30ff> 1 endnotdefrange",
        "2 beginbfrange <3021> <307e> <0041> <41> <42> [<d842dfb7> /B] endbfrange "
        "1 beginbfchar <ffff> <00660069> endbfchar",
    ):
        yield builders("cmaps").cmap_file(body)


def cid_keyed_cffs() -> list[bytes]:
    whole = cff_table(builders("tools").texlive_file("HaranoAjiMincho-Regular.otf").read_bytes(), 0)
    return [subset_cid_keyed(whole, {1: 842, 2: 1125}, "A") or b""]


def figure_fonts() -> list[bytes]:
    made = importlib.import_module("tests.pdfcontent.font_figures")
    cmaps = [{(3, 1): (kind, {65: 2, 66: 1})} for kind in (0, 4, 6, 12)]
    return [made.cff(), made.cff(2048), made.raw_cff(cid_keyed=True), *map(made.truetype, cmaps)]


def profiles() -> list[bytes]:
    return [srgb().data]


def batch_reports() -> list[bytes]:
    released = (ROOT / "tests/job/released/report-version-1.jsonl").read_bytes()
    source, target = (f"{FOLDER.decode()}/a.{suffix}" for suffix in ("eps", "pdf"))
    evidence = {"searches": [["tfm", "a", 0]], "found": "0", "outputs": [[target, 1, 2, 3]], "source": [1, 2]}
    row = json.loads(released.splitlines()[0]) | {"source": source, "target": target, "outputs": [target]}
    return [released, json.dumps(row).encode(), json.dumps(row | {"evidence": evidence}).encode()]


def turned_pages() -> Iterator[bytes]:
    """DVI files that use pTeX's dir command."""
    build = builders("dvi")
    ink = b"A" + build.right(1 << 18) + build.down(1 << 18) + build.set_rule(1 << 16, 1 << 18)
    for text in ("color gray .5", "pdf:image (a.png)", "ps: 0 0 9 9 rectfill", 'html:<a href="#a">'):
        turned = build.PUSH + b"\xff\1" + ink + build.special(text) + b"\xff\3" + ink + build.POP
        yield build.dvi(build.use("blocks") + turned + b"\xff\0" + ink)


def old_xdv_files() -> Iterator[bytes]:
    """XDV files of version 5, with a picture, and with a string and an array of glyphs."""
    build, name = builders("dvi"), b"[f.ttf]"
    picture = struct.pack(">2B6ihH", 251, 0, 3 << 16, 0, 0, 2 << 16, 5 << 16, 0, 0, 5) + b"a.png"
    font = struct.pack(">B2iH3B", 252, 0, 20 << 16, 0, len(name), 1, 1) + name + b"fs" + build.select(0)
    glyphs = struct.pack(">BiH2i2HBiH2iH", 254, 1 << 20, 2, 0, 1 << 19, 1, 2, 253, 1 << 19, 1, 0, 0, 1)
    yield build.dvi(picture, identity=5)
    yield build.dvi(font + glyphs, identity=5)


def colored_pdf_pages() -> Iterator[bytes]:
    """The objects of a page for each way in which PDF can give a colour."""
    with tempfile.TemporaryDirectory() as folder:
        for figure in importlib.import_module("tests.filters.test_color_conversion").FIGURES.values():
            builders("figures").pdf_figure(Path(folder), *figure)
            out = io.BytesIO()
            with pikepdf.open(Path(folder, "figure.pdf")) as pdf:
                pdf.save(
                    out, compress_streams=False, stream_decode_level=pikepdf.StreamDecodeLevel.generalized
                )
            yield b"endobj".join(re.findall(rb"(?s)\d+ 0 obj(.*?)endobj", out.getvalue()))


def small_truetype() -> bytes:
    """A font of a blank glyph, a triangle and a composite."""
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    pen = TTGlyphPen({"A": None})
    glyphs = {".notdef": pen.glyph()}
    pen.moveTo((0, 0))
    pen.qCurveTo((200, 900), (500, 0))
    pen.closePath()
    glyphs["A"] = pen.glyph()
    pen.addComponent("A", (0.5, 0, 0, 0.5, 9, 9))
    glyphs["B"] = pen.glyph()
    builder = FontBuilder(1000)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({65: "A", 66: "B"})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (600, 0)))
    builder.setupHorizontalHeader()
    builder.setupPost()
    out = io.BytesIO()
    builder.save(out)
    return out.getvalue()
