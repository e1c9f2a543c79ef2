"""The named instances of variable fonts (OpenType, "fvar").

XeTeX passes on FreeType's face index: its low 16 bits pick a font of a collection, and its high bits
pick a named instance, counted from 1.
"""

from __future__ import annotations

from typing import Any

from fontTools.pens.basePen import NullPen

_FAMILY = 1
_TYPOGRAPHIC_FAMILY = 16


def named_instance(font: Any, index: int) -> Any:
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


def glyph_set_of(font: Any, index: int) -> Any:
    instance = named_instance(font, index)
    return font.getGlyphSet(location=None if instance is None else instance.coordinates)


def instance_name(names: Any, instance: Any) -> str:
    """The instance's PostScript name, or one made of its family and style (Adobe Technical Note 5902)."""
    if names is None:
        return ""
    family = names.getDebugName(_TYPOGRAPHIC_FAMILY) or names.getDebugName(_FAMILY)
    style = names.getDebugName(instance.subfamilyNameID)
    return str(names.getDebugName(instance.postscriptNameID) or "-".join(filter(None, (family, style))))


def instance_advances(font: Any, index: int) -> list[int]:
    glyph_set, advances = glyph_set_of(font, index), []
    for name in font.getGlyphOrder():
        glyph = glyph_set[name]
        if "HVAR" not in font and "gvar" in font:
            # Without that table, the advance varies with the outline and is known only after drawing.
            glyph.draw(NullPen())
        advances.append(round(glyph.width))
    return advances
