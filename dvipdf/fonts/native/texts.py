"""What each glyph of a font copies as, by its cmap, then its substitutions, then its glyph names."""

from __future__ import annotations

import contextlib
import unicodedata
from collections.abc import Iterator
from typing import Any, Final

from dvipdf.fonts.unicode import glyph_text

_LONGEST_CHAIN: Final = 6  # of substitutions, as from a letter to a small capital to its variant
_LONGEST_TEXT: Final = 32
_EXTENSION: Final = 7
_SINGLE: Final = 1
_MULTIPLE: Final = 2
_ALTERNATE: Final = 3
_LIGATURE: Final = 4
# These make small capitals of capitals. The same glyphs come from small letters, which is likelier.
_FROM_CAPITALS: Final = ("c2sc", "c2pc")

Derivation = tuple[str, list[str]]  # a glyph, and the glyphs that it stands for


def glyph_texts(font: Any) -> dict[int, str]:
    order = font.getGlyphOrder()
    characters: dict[str, str] = {}
    derivations: list[Derivation] = []
    # A damaged table costs only the text that it would have told.
    with contextlib.suppress(Exception):
        characters = _characters(font)
    with contextlib.suppress(Exception):
        derivations += _substitutions(font["GSUB"].table)
    with contextlib.suppress(Exception):
        derivations += _size_variants(font["MATH"].table.MathVariants)
    texts = {name: _spelled(letter) for name, letter in characters.items() if not _is_private(letter)}
    _derive(texts, derivations)
    for name in order[1:]:
        if name not in texts and not name.startswith(("cid", "glyph")) and (text := glyph_text(name)):
            texts[name] = text
    _derive(texts, derivations)
    texts = characters | texts
    return {glyph_id: texts[name] for glyph_id, name in enumerate(order) if glyph_id and name in texts}


def _is_private(letter: str) -> bool:
    return unicodedata.category(letter) in ("Co", "Cc", "Cs")


def _characters(font: Any) -> dict[str, str]:
    """Of several characters with one glyph the plainest wins: an ideograph, say, over its radical."""

    def oddness(letter: str) -> tuple[bool, bool, str]:
        return (_is_private(letter), not unicodedata.is_normalized("NFKC", letter), letter)

    characters: dict[str, str] = {}
    for code, name in (font.getBestCmap() or {}).items():
        letter = chr(code)
        if name not in characters or oddness(letter) < oddness(characters[name]):
            characters[name] = letter
    return characters


def _spelled(letter: str) -> str:
    """Ligatures and Arabic positional forms give their letters."""
    if not ("\ufb00" <= letter <= "\ufdff" or "\ufe70" <= letter <= "\ufefc"):
        return letter
    letters = unicodedata.normalize("NFKC", letter)
    # Readers reverse right-to-left text letter by letter, and would do so within a ligature.
    return letter if len(letters) > 1 and unicodedata.bidirectional(letter) != "L" else letters


def _derive(texts: dict[str, str], derivations: list[Derivation]) -> None:
    for _ in range(_LONGEST_CHAIN):
        derivations = [(glyph, sources) for glyph, sources in derivations if glyph not in texts]
        for glyph, sources in derivations:
            if glyph not in texts and all(source in texts for source in sources):
                texts[glyph] = "".join(texts[source] for source in sources)[:_LONGEST_TEXT]


def _substitutions(table: Any) -> Iterator[Derivation]:
    last = {
        index
        for record in table.FeatureList.FeatureRecord
        if record.FeatureTag in _FROM_CAPITALS
        for index in record.Feature.LookupListIndex
    }
    lookups = table.LookupList.Lookup
    for index in sorted(range(len(lookups)), key=last.__contains__):
        for subtable in lookups[index].SubTable:
            if lookups[index].LookupType == _EXTENSION:
                yield from _subtable(subtable.ExtensionLookupType, subtable.ExtSubTable)
            else:
                yield from _subtable(lookups[index].LookupType, subtable)


def _subtable(kind: int, subtable: Any) -> list[Derivation]:
    if kind == _SINGLE:
        return [(glyph, [source]) for source, glyph in subtable.mapping.items()]
    if kind == _MULTIPLE:
        return [(glyphs[0], [source]) for source, glyphs in subtable.mapping.items() if len(glyphs) == 1]
    if kind == _ALTERNATE:
        return [(glyph, [source]) for source, glyphs in subtable.alternates.items() for glyph in glyphs]
    if kind == _LIGATURE:
        return [
            (ligature.LigGlyph, [first, *ligature.Component])
            for first, ligatures in subtable.ligatures.items()
            for ligature in ligatures
        ]
    return []


def _size_variants(variants: Any) -> Iterator[Derivation]:
    for coverage, constructions in (
        (variants.VertGlyphCoverage, variants.VertGlyphConstruction),
        (variants.HorizGlyphCoverage, variants.HorizGlyphConstruction),
    ):
        for base, construction in zip(coverage.glyphs if coverage else (), constructions, strict=False):
            for record in construction.MathGlyphVariantRecord:
                yield (record.VariantGlyph, [base])
