"""Writes X11's Bitmap Distribution Format (BDF), version 2.1."""

import re
from collections.abc import Mapping

from dvipdf.formats.bitmap_font import POINTS_PER_INCH, BitmapFont, font_box
from dvipdf.formats.glyphs import BitmapGlyph

_WEIGHTS = {"M": "Medium", "B": "Bold", "L": "Light"}
_EXPANSIONS = {"R": "Normal", "C": "Condensed", "E": "Expanded"}


def encode_bdf(font: BitmapFont, family: str, style: str, texts: Mapping[int, str]) -> bytes:
    """The font as a BDF file.

    `style` is three letters, such as BIR. Glyphs keep their codes, whatever `texts` says that they mean.
    """
    glyphs = dict(sorted(font.glyphs.items()))
    points = font.design_size / (1 << 20)
    across, up = (max(round(scaled / 65536 * POINTS_PER_INCH), 1) for scaled in (font.hppp, font.vppp))
    left, bottom, right, top = font_box(glyphs.values())
    advances = [round(glyph.dx) for glyph in glyphs.values()]
    # Desktops can type only in a font that claims a known encoding.
    is_latin = 2 * sum(text == chr(code) for code, text in texts.items()) > len(texts)
    # In the order of the fields of an X logical font description.
    fields: dict[str, str | int] = {
        "FOUNDRY": "Misc",
        "FAMILY_NAME": re.sub(r"[^A-Za-z0-9 ]", "", family) or "Unnamed",
        "WEIGHT_NAME": _WEIGHTS[style[0]],
        "SLANT": style[1],
        "SETWIDTH_NAME": _EXPANSIONS[style[2]],
        "ADD_STYLE_NAME": "",
        "PIXEL_SIZE": round(points * font.vppp / 65536),
        "POINT_SIZE": round(10 * points),
        "RESOLUTION_X": across,
        "RESOLUTION_Y": up,
        "SPACING": "M" if len(set(advances)) == 1 else "P",
        "AVERAGE_WIDTH": round(10 * sum(map(abs, advances)) / max(len(advances), 1)),
        "CHARSET_REGISTRY": "ISO8859" if is_latin else "Misc",
        "CHARSET_ENCODING": "1" if is_latin else "FontSpecific",
    }
    properties = {**fields, "FONT_ASCENT": top, "FONT_DESCENT": -bottom}
    lines = [
        "STARTFONT 2.1",
        "FONT " + "".join(f"-{value}" for value in fields.values()),
        f"SIZE {max(round(points), 1)} {across} {up}",
        f"FONTBOUNDINGBOX {right - left} {top - bottom} {left} {bottom}",
        f"STARTPROPERTIES {len(properties)}",
        *[
            f'{key} "{value}"' if isinstance(value, str) else f"{key} {value}"
            for key, value in properties.items()
        ],
        "ENDPROPERTIES",
        f"CHARS {len(glyphs)}",
    ]
    for code, glyph in glyphs.items():
        lines += _character(code, glyph, texts.get(code, ""))
    return "\n".join([*lines, "ENDFONT\n"]).encode("ascii")


def _character(code: int, glyph: BitmapGlyph, text: str) -> list[str]:
    stride = (glyph.width + 7) // 8
    return [
        f"STARTCHAR uni{ord(text):04X}" if len(text) == 1 and text <= "\uffff" else f"STARTCHAR char{code}",
        f"ENCODING {code}",
        f"SWIDTH {round(1000 * glyph.tfm_width / (1 << 20))} 0",
        f"DWIDTH {round(glyph.dx)} {round(glyph.dy)}",
        f"BBX {glyph.width} {glyph.height} {glyph.left} {glyph.bottom}",
        "BITMAP",
        *[glyph.rows[row * stride : (row + 1) * stride].hex().upper() for row in range(glyph.height)],
        "ENDCHAR",
    ]
