"""A Type 1 font as an OpenType one. XeTeX takes such fonts from the system and sets them by glyph id."""

from __future__ import annotations

import io

from fontTools.cffLib import CFFFontSet
from fontTools.fontBuilder import FontBuilder

from dvipdf.errors import FormatError, reraise_at_memory_limit
from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.library_messages import silence_log

silence_log("fontTools")


def opentype_of(program: Type1Program) -> bytes:
    # XeTeX's ids are FreeType's: the file's order, with .notdef and the first glyph changing places.
    order = list(dict.fromkeys([*program.font.charstrings, NOTDEF]))
    order[order.index(NOTDEF)], order[0] = order[0], NOTDEF
    compact, scale = program.cff_subset(order), program.font.matrix[0]
    if compact is None or not 1 / 16384 <= scale <= 1 / 16:
        raise FormatError(program.file, None, "this Type 1 font cannot be set by glyph id")
    units = round(1 / scale)
    left, bottom, right, top = (round(edge) for edge in program.font.box)
    try:
        fonts = CFFFontSet()
        fonts.decompile(io.BytesIO(compact), None)
        source = fonts[0]
        builder = FontBuilder(units, isTTF=False)
        builder.font.recalcBBoxes = False
        builder.updateHead(xMin=left, yMin=bottom, xMax=right, yMax=top, created=0, modified=0)
        builder.setupGlyphOrder(order)
        charstrings = {name: source.CharStrings[name] for name in order}
        for name in filter(program.damage, order):
            # A call of a subroutine that is not there keeps the glyph damaged, so that its use warns.
            charstrings[name].setProgram([0, "callgsubr", "endchar"])
        information = {"FontMatrix": source.FontMatrix, "FontBBox": source.FontBBox}
        builder.setupCFF(program.name, information, charstrings, source.Private.rawDict)
        builder.setupHorizontalMetrics(
            {name: (max(round(program.width(name) * units), 0), 0) for name in order}
        )
        builder.setupHorizontalHeader(ascent=top, descent=bottom)
        builder.setupNameTable({"psName": program.name})
        out = io.BytesIO()
        builder.save(out)
    except Exception as error:  # on a damaged font, fontTools may raise any exception
        reraise_at_memory_limit(error)
        raise FormatError(program.file, None, f"cannot convert the font ({error})") from None
    return out.getvalue()
