"""Measure an OpenType or TrueType font, as its AFM file would."""

from collections.abc import Iterator, Sequence

from fontTools.pens.boundsPen import BoundsPen

from dvipdf.fonts.native.encoding import encode_glyphs
from dvipdf.fonts.native.program import NativeProgram
from dvipdf.formats.afm import Afm, AfmGlyph
from dvipdf.hints import Any

Pair = tuple[str, str]

_PAIR_ADJUSTMENT = 2
_LIGATURE_SUBSTITUTION = 4


def measure_font(data: bytes, file: str, index: int, names: Sequence[str]) -> tuple[Afm, dict[str, str]]:
    """The metrics of a font under the glyph names that were asked for, and its own name for each."""
    program = NativeProgram(data, file, index, None)
    # The driver's own search, so that the glyph measured is the glyph that it will draw.
    glyph_ids, _ = encode_glyphs(program, names)
    found = {name: glyph_id for name, glyph_id in zip(names, glyph_ids, strict=True) if glyph_id}
    return program.consult(lambda font: _measure(font, program, found))


def _measure(font: Any, program: NativeProgram, glyph_ids: dict[str, int]) -> tuple[Afm, dict[str, str]]:
    info, afm = program.info, Afm()
    scale = 1000 / info.units_per_em
    afm.font_name, afm.italic_angle, afm.is_fixed_pitch = info.name, info.italic_angle, info.is_fixed_pitch
    afm.x_height = getattr(font.get("OS/2"), "sxHeight", 0) * scale or None
    order, glyph_set = font.getGlyphOrder(), font.getGlyphSet()
    own_names = {name: order[glyph_id] for name, glyph_id in glyph_ids.items() if glyph_id < len(order)}
    aliases: dict[str, list[str]] = {}
    for name, own in own_names.items():
        aliases.setdefault(own, []).append(name)
        pen = BoundsPen(glyph_set)
        glyph_set[own].draw(pen)
        box = tuple(side * scale for side in pen.bounds or (0, 0, 0, 0))
        afm.add_glyph(name, -1, AfmGlyph(info.advances[glyph_ids[name]] * scale, box, {}))

    def named(left: str, right: str) -> list[Pair]:
        return [(one, other) for one in aliases.get(left, ()) for other in aliases.get(right, ())]

    for pair, amount in _kerns(font, set(aliases)).items():
        afm.kerns.update(dict.fromkeys(named(*pair), amount * scale))
    for pair, ligature in _ligatures(font).items():
        for left, right in named(*pair) if ligature in aliases else ():
            afm.glyphs[left].ligatures[right] = aliases[ligature][0]
    return afm, own_names


def _lookups(font: Any, table_tag: str, feature_tag: str, kind: int) -> Iterator[list[Any]]:
    """Yield the subtables of each lookup that the feature uses in a script's default language."""
    table = font[table_tag].table if table_tag in font else None
    if table is None or not (table.ScriptList and table.FeatureList and table.LookupList):
        return
    languages = [record.Script.DefaultLangSys for record in table.ScriptList.ScriptRecord]
    records = table.FeatureList.FeatureRecord
    features = [records[index] for language in languages if language for index in language.FeatureIndex]
    indexes = {
        i for record in features if record.FeatureTag == feature_tag for i in record.Feature.LookupListIndex
    }
    for index in sorted(indexes):
        subtables = [getattr(each, "ExtSubTable", each) for each in table.LookupList.Lookup[index].SubTable]
        yield [subtable for subtable in subtables if subtable.LookupType == kind]


def _kerns(font: Any, glyphs: set[str]) -> dict[Pair, float]:
    """The font's kerning pairs, from GPOS or else from the kern table.

    The amounts of separate lookups add up. Within a lookup, the first subtable that has a pair decides.
    """
    kerns: dict[Pair, float] = {}
    for subtables in _lookups(font, "GPOS", "kern", _PAIR_ADJUSTMENT):
        decided: dict[Pair, float] = {}
        for subtable in subtables:
            for pair, record in _pair_records(subtable, glyphs):
                decided.setdefault(pair, getattr(getattr(record, "Value1", None), "XAdvance", 0))
        for pair, amount in decided.items():
            if amount:
                kerns[pair] = kerns.get(pair, 0) + amount
    if not kerns and "kern" in font:
        for subtable in font["kern"].kernTables:
            kerns.update(getattr(subtable, "kernTable", {}))
    return kerns


def _pair_records(subtable: Any, glyphs: set[str]) -> Iterator[tuple[Pair, Any]]:
    for index, left in enumerate(subtable.Coverage.glyphs):
        if left not in glyphs:
            continue
        if subtable.Format == 1:
            for record in subtable.PairSet[index].PairValueRecord:
                yield (left, record.SecondGlyph), record
        else:
            row = subtable.Class1Record[subtable.ClassDef1.classDefs.get(left, 0)].Class2Record
            for right in sorted(glyphs):
                yield (left, right), row[subtable.ClassDef2.classDefs.get(right, 0)]


def _ligatures(font: Any) -> dict[Pair, str]:
    """The font's standard ligatures as pairs. TeX joins two glyphs at a time, so ffi is made from ff."""
    by_parts: dict[tuple[str, ...], str] = {}
    for subtables in _lookups(font, "GSUB", "liga", _LIGATURE_SUBSTITUTION):
        for subtable in subtables:
            for first, ligatures in subtable.ligatures.items():
                for ligature in ligatures:
                    by_parts.setdefault((first, *ligature.Component), ligature.LigGlyph)
    pairs: dict[Pair, str] = {}
    for parts, glyph in by_parts.items():
        if left := (parts[0] if len(parts) == 2 else by_parts.get(parts[:-1])):
            pairs[left, parts[-1]] = glyph
    return pairs
