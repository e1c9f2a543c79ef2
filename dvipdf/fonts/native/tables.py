"""Opens a font with fontTools, and reads its metrics and outlines. Fonts in figures lack many usual tables.

XeTeX passes on FreeType's face index: its low 16 bits pick a font of a collection, and its high bits
pick a named instance of a variable font (OpenType, "fvar"), counted from 1.
"""

from __future__ import annotations

import io
import marshal
import os
import re
from functools import cached_property
from importlib.util import find_spec

from fontTools.pens.basePen import NullPen
from fontTools.ttLib import TTFont

from dvipdf.errors import reraise_at_memory_limit
from dvipdf.fonts.native.checks import PICTURE_TABLES
from dvipdf.fonts.native.outlines import draw_outline
from dvipdf.fonts.native.texts import glyph_texts
from dvipdf.formats.glyphs import Outline
from dvipdf.hints import Any, Final
from dvipdf.library_messages import silence_log

# The numbers of names in the table "name".
_FAMILY: Final = 1
_POSTSCRIPT_NAME: Final = 6
_TYPOGRAPHIC_FAMILY: Final = 16

_NORMAL_WEIGHT: Final = 400
_LONGEST_NAME: Final = 63

silence_log("fontTools")  # it logs harmless quirks, and raises an exception for damage


class OpenFont:
    """The font of a file that a face `index` picks. `font` is fontTools' own object for it."""

    def __init__(self, data: bytes, index: int) -> None:
        number = index & 0xFFFF if data.startswith(b"ttcf") else -1
        if data.startswith(b"wOF2") and not (find_spec("brotli") or find_spec("brotlicffi")):
            raise ValueError("WOFF2 needs the Python package brotli: pip install brotli")
        font = TTFont(
            io.BytesIO(data), fontNumber=number, lazy=True, recalcBBoxes=False, recalcTimestamp=False
        )
        if not any(tag in font for tag in ("glyf", "CFF ", "CFF2")):
            raise ValueError("it has no outlines, and fonts of bitmaps alone are not supported")
        font.flavor = None  # a subset is saved as a plain font, even if it came from WOFF
        if "CFF " not in font and _optional(font, "post") is None:
            font.setGlyphOrder([".notdef", *(f"glyph{n:05d}" for n in range(1, font["maxp"].numGlyphs))])
        self.font, self._index = font, index

    def info(self, file: str) -> tuple[Any, ...]:
        """The fields of FontInfo."""
        font, index = self.font, self._index
        head, header, metrics = font["head"], font["hhea"], font["hmtx"].metrics
        if not head.unitsPerEm:
            raise ValueError("its em has no units")
        post, os2 = _optional(font, "post"), _optional(font, "OS/2")
        instance = _named_instance(font, index)
        weight = getattr(os2, "usWeightClass", _NORMAL_WEIGHT)
        if instance is None:
            name, advances = postscript_name(font), [metrics[glyph][0] for glyph in font.getGlyphOrder()]
        else:
            name = _instance_name(_optional(font, "name"), instance)
            advances = _instance_advances(font, index)
            weight = round(instance.coordinates.get("wght", weight))
        # If equal advances are one object, the cache loads a CJK font's thousands without making each anew.
        shared = {advance: advance for advance in advances}
        texts, unread_tables = glyph_texts(font)
        return (
            _safe_name(name, file),
            "glyf" in font,
            head.unitsPerEm,
            [shared[advance] for advance in advances],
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

    def outline(self, glyph_id: int, units_per_em: int) -> Outline:
        return draw_outline(self._glyph_set, self.font.getGlyphName(glyph_id), 1.0 / units_per_em)

    @cached_property
    def _glyph_set(self) -> Any:
        return _glyph_set_of(self.font, self._index)


def _named_instance(font: Any, index: int) -> Any:
    """The record in "fvar" that a face index picks, or None for the font's default design."""
    number = index >> 16
    if not number:
        return None
    instances = font["fvar"].instances if "fvar" in font else []
    if number <= len(instances):
        return instances[number - 1]
    # FreeType appends the default design to a list of instances that lacks it.
    if "fvar" in font and number == len(instances) + 1:
        default = {axis.axisTag: axis.defaultValue for axis in font["fvar"].axes}
        if all(instance.coordinates != default for instance in instances):
            return None
    raise ValueError(f"it has no named instance {number}")


def _glyph_set_of(font: Any, index: int) -> Any:
    instance = _named_instance(font, index)
    return font.getGlyphSet(location=None if instance is None else instance.coordinates)


def _instance_name(names: Any, instance: Any) -> str:
    """The instance's PostScript name, or one made of its family and style (Adobe Technical Note 5902)."""
    if names is None:
        return ""
    family = names.getDebugName(_TYPOGRAPHIC_FAMILY) or names.getDebugName(_FAMILY)
    style = names.getDebugName(instance.subfamilyNameID)
    return str(names.getDebugName(instance.postscriptNameID) or "-".join(filter(None, (family, style))))


def _instance_advances(font: Any, index: int) -> list[int]:
    glyph_set, advances = _glyph_set_of(font, index), []
    for name in font.getGlyphOrder():
        glyph = glyph_set[name]
        if "HVAR" not in font and "gvar" in font:
            # Without that table, the advance varies with the outline and is known only after drawing.
            glyph.draw(NullPen())
        advances.append(round(glyph.width))
    return advances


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
