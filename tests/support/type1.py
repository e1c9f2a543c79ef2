"""Small Type 1 fonts, assembled and encrypted by fontTools, and fontTools' reading of CFF."""

import io
import struct
from pathlib import Path

import reportlab
from fontTools.cffLib import CFFFontSet
from fontTools.misc import eexec
from fontTools.misc.psCharStrings import T1CharString
from fontTools.pens.recordingPen import DecomposingRecordingPen

from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.type1.reader import decode_type1

REPORTLAB_FONTS = Path(reportlab.__file__).parent / "fonts"
TIMES = REPORTLAB_FONTS / "_er_____.pfb"
SQUARE = "50 600 hsbw 0 hmoveto 500 hlineto 500 vlineto -500 hlineto closepath endchar"
WEDGE = "100 800 hsbw 0 hmoveto 600 hlineto -300 700 rlineto closepath endchar"
# "Adobe Type 1 Font Format", sections 8.1 and 8.4.
USUAL_SUBRS = (
    "3 0 callothersubr pop pop setcurrentpoint return",
    "0 1 callothersubr return",
    "0 2 callothersubr return",
    "return",
)


def charstring(source, len_iv=4):
    code = T1CharString(program=[word if word[0].isalpha() else int(word) for word in source.split()])
    code.compile()
    return code.bytecode if len_iv < 0 else eexec.encrypt(bytes(len_iv) + code.bytecode, 4330)[0]


def font_parts(glyphs, subrs=(), top="/Encoding StandardEncoding def", private="", len_iv=4, reader="RD"):
    def binary(source):
        code = charstring(source, len_iv)
        return f"{len(code)} {reader} {code.decode('latin-1')}"

    glyphs = {".notdef": "0 250 hsbw endchar", **glyphs}
    subrs = [*USUAL_SUBRS, *subrs]
    clear = f"""%!PS-AdobeFont-1.0: Trial
        12 dict begin /FontName /Trial def /FontType 1 def /PaintType 0 def {top}
        /FontMatrix [0.001 0 0 0.001 0 0] def /FontBBox {{0 -200 1000 900}} def
        currentdict end currentfile eexec\n"""
    secret = f"""dup /Private 12 dict dup begin /{reader} {{string currentfile exch readstring pop}} def
        /password 5839 def /MinFeature {{16 16}} def /lenIV {len_iv} def {private or "/BlueValues [] def"}
        /Subrs {len(subrs)} array
        {" ".join(f"dup {number} {binary(source)} put" for number, source in enumerate(subrs))} def
        2 index /CharStrings {len(glyphs)} dict dup begin
        {" ".join(f"/{name} {binary(source)} def" for name, source in glyphs.items())}
        end end readonly put put dup /FontName get exch definefont pop mark currentfile closefile\n"""
    cipher = eexec.encrypt(bytes(4) + secret.encode("latin-1"), 55665)[0]
    return clear.encode("latin-1"), cipher, (b"0" * 64 + b"\n") * 8 + b"cleartomark\n"


def pfa(glyphs, **options):
    clear, cipher, trailer = font_parts(glyphs, **options)
    return clear + cipher.hex("\n", -32).encode() + b"\n" + trailer


def pfb(*segments):
    """The first and the last segment are text."""
    kinds = [1, *[2] * (len(segments) - 2), 1]
    parts = [
        struct.pack("<2BI", 128, kind, len(part)) + part for kind, part in zip(kinds, segments, strict=True)
    ]
    return b"".join(parts) + b"\x80\x03"


def program_of(glyphs, **options):
    return Type1Program(decode_type1(pfa(glyphs, **options), "trial.pfa"), "trial.pfa")


def read_cff(data):
    fonts = CFFFontSet()
    fonts.decompile(io.BytesIO(data), None)
    return fonts[0]


def drawn_numbers(glyph_set, name):
    """All coordinates of a glyph in order, without the lines that only close a contour."""
    pen = DecomposingRecordingPen(glyph_set)
    glyph_set[name].draw(pen)
    contours = []
    for method, points in pen.value:
        if method == "moveTo":
            contours.append([])
        if points:
            contours[-1].append([round(number, 2) for point in points for number in point])
    for contour in contours:
        while len(contour) > 1 and contour[-1] == contour[0]:
            contour.pop()
    return [number for contour in contours if len(contour) > 1 for step in contour for number in step]
