"""A bare CFF font, as PDF files embed it, wrapped as an OpenType one."""

from __future__ import annotations

import io
from typing import Any

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.basePen import NullPen
from fontTools.ttLib.tables.DefaultTable import DefaultTable

from dvipdf.errors import FormatError, reraise_at_memory_limit


def opentype_of_cff(data: bytes, top: Any, units: int, name: str) -> bytes:
    """`top` is fontTools' top dictionary of `data`, whose glyphs have `units` to the em."""
    try:
        left, bottom, right, height = (round(edge) for edge in top.FontBBox)
        builder = FontBuilder(units, isTTF=False)
        builder.font.recalcBBoxes = False
        builder.updateHead(xMin=left, yMin=bottom, xMax=right, yMax=height, created=0, modified=0)
        builder.setupGlyphOrder(top.charset)
        builder.setupHorizontalMetrics(
            {glyph: (_advance(top.CharStrings[glyph]), 0) for glyph in top.charset}
        )
        builder.setupHorizontalHeader(ascent=height, descent=bottom)
        builder.setupNameTable({"psName": name})
        builder.font.sfntVersion = "OTTO"
        table = builder.font["CFF "] = DefaultTable("CFF ")
        table.data = data
        out = io.BytesIO()
        builder.save(out)
    except Exception as error:  # on a damaged font, fontTools may raise any exception
        reraise_at_memory_limit(error)
        raise FormatError(name, None, f"cannot read the CFF data ({type(error).__name__})") from None
    return out.getvalue()


def _advance(charstring: Any) -> int:
    charstring.draw(NullPen())
    # veraPDF drops the fraction of a nominal width. The width rounded down is near enough to both readings.
    width: int = int(charstring.width) if charstring.private.nominalWidthX % 1 else round(charstring.width)
    return max(width, 0)
