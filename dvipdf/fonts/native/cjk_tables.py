"""The tables of a font that Chinese, Japanese and Korean text needs, read from fontTools as plain data."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from dvipdf.hints import Any, Final

# The types of GSUB's lookups.
SINGLE: Final = 1
ALTERNATE: Final = 3
LIGATURE: Final = 4
_EXTENSION: Final = 7
_USUAL_ASCENT: Final = 0.88


def read_ordering(font: Any) -> str:
    """The character collection of a CID-keyed CFF font, or "" for any other font."""
    return str(getattr(font["CFF "].cff[0], "ROS", ("", ""))[1]) if "CFF " in font else ""


def read_cid_map(font: Any) -> bytes:
    """The glyph id of each CID in a CID-keyed CFF font, in two bytes, which load faster than a dictionary."""
    charset = font["CFF "].cff[0].charset
    ids = {int(name[3:]): glyph_id for glyph_id, name in enumerate(charset) if glyph_id}
    return b"".join(ids.get(cid, 0).to_bytes(2) for cid in range(max(ids, default=0) + 1))


def read_characters(font: Any) -> dict[int, int]:
    """The glyph id of each Unicode character."""
    ids = font.getReverseGlyphMap()
    characters = font.getBestCmap() if "cmap" in font else None
    return {code: ids[name] for code, name in (characters or {}).items() if name in ids}


def read_variations(font: Any) -> dict[int, dict[int, int]]:
    """For each variation selector, the glyph id of each character that it may follow (cmap format 14)."""
    table = font["cmap"].getcmap(0, 5) if "cmap" in font else None
    if table is None or table.format != 14:
        return {}
    ids, usual = font.getReverseGlyphMap(), read_characters(font)
    return {
        selector: {code: usual.get(code, 0) if name is None else ids.get(name, 0) for code, name in entries}
        for selector, entries in table.uvsDict.items()
    }


def read_feature(font: Any, tag: str) -> dict[int, int]:
    """The glyphs that a GSUB feature puts in the place of single glyphs. The first alternate counts."""
    names: dict[str, str] = {}
    for kind, subtable in substitutions(font.get("GSUB"), tag):
        if kind == SINGLE:
            names = subtable.mapping | names
        elif kind == ALTERNATE:
            names = {name: others[0] for name, others in subtable.alternates.items() if others} | names
    return {font.getGlyphID(old): font.getGlyphID(new) for old, new in names.items()}


def read_ligatures(font: Any) -> dict[tuple[int, ...], int]:
    """The glyphs that take the place of several, by the GSUB features that are always on."""
    found: dict[tuple[int, ...], int] = {}
    for kind, subtable in substitutions(font.get("GSUB"), "ccmp", "liga", "rlig"):
        for first, ligatures in subtable.ligatures.items() if kind == LIGATURE else ():
            for ligature in ligatures:
                parts = tuple(map(font.getGlyphID, [first, *ligature.Component]))
                found.setdefault(parts, font.getGlyphID(ligature.LigGlyph))
    return found


def substitutions(gsub: Any, *tags: str) -> Iterator[tuple[int, Any]]:
    """The type and the subtable of each substitution in a GSUB table, or only of those of some features."""
    lookups = gsub.table.LookupList.Lookup if gsub and gsub.table.LookupList else []
    if tags and lookups:
        records = gsub.table.FeatureList.FeatureRecord if gsub.table.FeatureList else []
        features = [record.Feature for record in records if record.FeatureTag in tags]
        lookups = [lookups[at] for at in sorted({at for own in features for at in own.LookupListIndex})]
    for lookup in lookups:
        for subtable in lookup.SubTable:
            if lookup.LookupType == _EXTENSION:
                yield subtable.ExtensionLookupType, subtable.ExtSubTable
            else:
                yield lookup.LookupType, subtable


def read_vertical_metrics(font: Any) -> tuple[tuple[int, int], dict[int, tuple[int, int]]]:
    """The commonest vertical advance and height of the vertical origin, and those of the other glyphs."""
    em, order = font["head"].unitsPerEm, font.getGlyphOrder()
    os2 = font.get("OS/2")
    ascent, descent = getattr(os2, "sTypoAscender", 0), getattr(os2, "sTypoDescender", 0)
    if ascent <= descent:
        ascent = round(_USUAL_ASCENT * em)
        descent = ascent - em
    vmtx = font["vmtx"].metrics if "vmtx" in font and "vhea" in font else {}
    origins = font.get("VORG")

    def metrics_of(name: str) -> tuple[int, int]:
        advance, top_bearing = vmtx.get(name, (ascent - descent, None))
        if origins is not None:
            return advance, origins[name]
        top = _top(font, name) if top_bearing is not None and "glyf" in font else None
        return advance, ascent if top is None else top + top_bearing

    metrics = [metrics_of(name) for name in order]
    usual = Counter(metrics).most_common(1)[0][0]
    return usual, {glyph_id: own for glyph_id, own in enumerate(metrics) if own != usual}


def _top(font: Any, name: str) -> int | None:
    """The yMax of a TrueType glyph, taken from its header so that its outline need not be decoded."""
    glyph = font["glyf"].glyphs[name]
    data = getattr(glyph, "data", None)
    return int.from_bytes(data[8:10], signed=True) if data else getattr(glyph, "yMax", None)
