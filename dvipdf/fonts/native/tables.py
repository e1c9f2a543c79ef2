"""Opens a font with fontTools and reads its metrics. Fonts inside figures lack many of the usual tables."""

from __future__ import annotations

import io
import marshal
import os
import re
from importlib.util import find_spec
from typing import Any, Final

from fontTools.ttLib import TTFont

from dvipdf.errors import reraise_at_memory_limit
from dvipdf.fonts.native.checks import PICTURE_TABLES
from dvipdf.fonts.native.instances import instance_advances, instance_name, named_instance
from dvipdf.fonts.native.texts import glyph_texts
from dvipdf.library_messages import silence_log

_POSTSCRIPT_NAME: Final = 6
_NORMAL_WEIGHT: Final = 400
_LONGEST_NAME: Final = 63

silence_log("fontTools")  # it logs harmless quirks, and raises an exception for damage


def open_font(data: bytes, index: int) -> Any:
    """Open a font with fontTools. `index` is a face index, as instances.py describes."""
    number = index & 0xFFFF if data.startswith(b"ttcf") else -1
    if data.startswith(b"wOF2") and not (find_spec("brotli") or find_spec("brotlicffi")):
        raise ValueError("WOFF2 needs the Python package brotli: pip install brotli")
    font = TTFont(io.BytesIO(data), fontNumber=number, lazy=True, recalcBBoxes=False, recalcTimestamp=False)
    if not any(tag in font for tag in ("glyf", "CFF ", "CFF2")):
        raise ValueError("it has no outlines, and fonts of bitmaps alone are not supported")
    font.flavor = None  # a subset is saved as a plain font, even if it came from WOFF
    if "CFF " not in font and _optional(font, "post") is None:
        font.setGlyphOrder([".notdef", *(f"glyph{n:05d}" for n in range(1, font["maxp"].numGlyphs))])
    return font


def read_info(font: Any, file: str, index: int) -> tuple[Any, ...]:
    """The fields of FontInfo."""
    head, header, metrics = font["head"], font["hhea"], font["hmtx"].metrics
    if not head.unitsPerEm:
        raise ValueError("its em has no units")
    post, os2 = _optional(font, "post"), _optional(font, "OS/2")
    instance = named_instance(font, index)
    weight = getattr(os2, "usWeightClass", _NORMAL_WEIGHT)
    if instance is None:
        name, advances = postscript_name(font), [metrics[glyph][0] for glyph in font.getGlyphOrder()]
    else:
        name, advances = instance_name(_optional(font, "name"), instance), instance_advances(font, index)
        weight = round(instance.coordinates.get("wght", weight))
    texts, unread_tables = glyph_texts(font)
    return (
        _safe_name(name, file),
        "glyf" in font,
        head.unitsPerEm,
        advances,
        marshal.dumps(texts),
        (head.xMin, head.yMin, head.xMax, head.yMax),
        header.ascent,
        header.descent,
        getattr(os2, "sCapHeight", 0) or header.ascent,
        float(getattr(post, "italicAngle", 0.0)),
        weight,
        bool(getattr(post, "isFixedPitch", False)),
        instance is not None,
        "COLR" in font,
        [tag for tag in PICTURE_TABLES if tag in font],
        unread_tables,
    )


def postscript_name(font: Any) -> str:
    names = _optional(font, "name")
    return (names and names.getDebugName(_POSTSCRIPT_NAME)) or ""


def _safe_name(name: str, file: str) -> str:
    name = name or os.path.splitext(os.path.basename(file))[0]
    return re.sub(r"[^A-Za-z0-9_.-]", "", name)[:_LONGEST_NAME] or "Unnamed"


def _optional(font: Any, tag: str) -> Any:
    """A table that is not needed to draw glyphs, or None if it is absent or damaged."""
    try:
        return font.get(tag)
    except Exception as error:  # on a damaged font, fontTools may raise any exception
        reraise_at_memory_limit(error)
        del font[tag]
        return None
