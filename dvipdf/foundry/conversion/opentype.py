"""OpenType fonts with CFF outlines, built by fontTools. Bitmaps are traced."""

import io
import re

from fontTools.agl import UV2AGL
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen
from fontTools.ttLib import newTable
from fontTools.ttLib.tables.DefaultTable import DefaultTable

from dvipdf.errors import LimitError
from dvipdf.fonts.native.outlines import draw_with_pen
from dvipdf.fonts.sized import SizedFont
from dvipdf.fonts.tracing.faces import traced_outline
from dvipdf.formats.glyphs import Outline, transform_outline
from dvipdf.foundry.conversion.shapes import outline_box

_UNITS_PER_EM = 1000
_LARGEST_COORDINATE = 16383  # so that any difference fits in 16 bits
_PRIVATE_USE = range(0xE000, 0xF900)
_STYLE_WORDS = ({"B": "Bold", "L": "Light"}, {"I": "Italic"}, {"C": "Condensed", "E": "Expanded"})
_WEIGHT_CLASSES = {"L": 300, "M": 400, "B": 700}
_WIDTH_CLASSES = {"C": 3, "R": 5, "E": 7}
_RANGE_LENGTH_OFFSET = 3  # after the format, the number of ranges and the first code
_START_OF_1970 = 2082844800  # in seconds from 1904: a fixed date, so that the same font gives the same file


def encode_opentype(font: SizedFont, file: str) -> tuple[bytes, list[str]]:
    face, em = font.face(file), _UNITS_PER_EM
    outlines = {
        code: transform_outline(traced_outline(face, code), wide=em, tall=em) for code in font.widths()
    }
    points = _code_points(font, sorted(outlines), file)
    names = {code: UV2AGL.get(point, f"u{point:04X}") for code, point in points.items()}
    widths = {code: max(round(_UNITS_PER_EM * width), 0) for code, width in font.widths().items()}
    boxes = {code: outline_box(outline) for code, outline in outlines.items()}
    for code, box in boxes.items():
        if max(widths[code], *map(abs, box)) > _LARGEST_COORDINATE:
            raise LimitError(f"{file}: character {code} is over 16 em, which OpenType cannot hold")
    ascent = round(max([0.8 * _UNITS_PER_EM, *[box[3] for box in boxes.values()]]))
    descent = round(min([-0.2 * _UNITS_PER_EM, *[box[1] for box in boxes.values()]]))
    family = re.sub(r"[^A-Za-z0-9 ]", "", font.label.family).title()[:32] or "Unnamed"
    style = font.label.style
    words = [table[letter] for table, letter in zip(_STYLE_WORDS, style, strict=True) if letter in table]
    style_name = " ".join(words) or "Regular"
    ps_name = f"{family}-{style_name}".replace(" ", "")
    is_bold, is_italic = style[0] == "B", style[1] == "I"

    builder = FontBuilder(_UNITS_PER_EM, isTTF=False)
    builder.font.recalcTimestamp = False
    builder.updateHead(created=_START_OF_1970, modified=_START_OF_1970, macStyle=is_bold | is_italic << 1)
    builder.setupGlyphOrder([".notdef", *names.values()])
    builder.setupCharacterMap({points[code]: name for code, name in names.items()})
    charstrings = {name: _charstring(outlines[code], widths[code]) for code, name in names.items()}
    charstrings[".notdef"] = _charstring((), _UNITS_PER_EM // 2)
    builder.setupCFF(ps_name, {"FullName": f"{family} {style_name}"}, charstrings, {})
    metrics = {name: (widths[code], round(boxes[code][0])) for code, name in names.items()}
    builder.setupHorizontalMetrics({".notdef": (_UNITS_PER_EM // 2, 0), **metrics})
    builder.setupHorizontalHeader(ascent=ascent, descent=descent)
    builder.setupNameTable(
        {
            "familyName": family,
            "styleName": style_name,
            "uniqueFontIdentifier": ps_name,
            "fullName": f"{family} {style_name}",
            "version": "Version 1.000",
            "psName": ps_name,
        }
    )
    builder.setupOS2(
        sTypoAscender=ascent,
        sTypoDescender=descent,
        usWinAscent=ascent,
        usWinDescent=-descent,
        usWeightClass=_WEIGHT_CLASSES[style[0]],
        usWidthClass=_WIDTH_CLASSES[style[2]],
        fsSelection=is_italic | is_bold << 5 or 1 << 6,
        fsType=0,
    )
    builder.setupPost()
    _set_encoding(builder, names)
    out = io.BytesIO()
    builder.save(out)
    return out.getvalue(), []


def _set_encoding(builder: FontBuilder, names: dict[int, str]) -> None:
    """Keep each glyph at its old code in the font's own encoding, which a map line uses by default."""
    font = builder.font
    encoding = [names.get(code, ".notdef") for code in range(256)]
    top = font["CFF "].cff[0]
    if ".notdef" in encoding:
        top.Encoding = encoding if set(encoding) != {".notdef"} else "StandardEncoding"
        return
    # fontTools cannot write 256 codes, so it writes 255, as one range, and the range is then made longer
    # (Adobe Technical Note 5176, 12).
    top.Encoding = [*encoding[:255], ".notdef"]
    font.save(io.BytesIO())  # this works out the bounding boxes, while the outlines can still be read
    data = bytearray(font["CFF "].compile(font))
    written = newTable("CFF ")
    written.decompile(bytes(data), font)
    data[written.cff[0].rawDict["Encoding"] + _RANGE_LENGTH_OFFSET] = 255
    font["CFF "], font.recalcBBoxes = DefaultTable("CFF "), False
    font["CFF "].data = bytes(data)


def _code_points(font: SizedFont, codes: list[int], file: str) -> dict[int, int]:
    """The Unicode code point of each glyph. One with no character of its own gets U+E000 plus its code."""
    points: dict[int, int] = {}
    taken = set()
    for code in codes:
        text = font.texts.get(code, "")
        if len(text) == 1 and text not in taken:
            points[code] = ord(text)
            taken.add(text)
        elif 0 <= code < len(_PRIVATE_USE):
            points[code] = _PRIVATE_USE[code]
        else:
            raise LimitError(f"{file}: character {code} has no place in Unicode's private use area")
    return points


def _charstring(outline: Outline, width: int) -> object:
    pen = T2CharStringPen(width, None)
    draw_with_pen(outline, pen)
    return pen.getCharString()
