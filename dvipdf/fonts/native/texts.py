"""The Unicode text of each glyph of a font, from its cmap, its substitutions and its glyph names."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterator

from dvipdf.errors import reraise_at_memory_limit
from dvipdf.fonts.native.cjk_tables import ALTERNATE, LIGATURE, SINGLE, substitutions
from dvipdf.fonts.unicode import glyph_text, without_adobe_private_use
from dvipdf.hints import Any, Final

_LONGEST_CHAIN: Final = 6  # of substitutions, as from a letter to a small capital to its variant
_LONGEST_TEXT: Final = 32
_MOST_CHARACTERS: Final = 32  # of one glyph, among which its text is chosen
_MULTIPLE: Final = 2
_REVERSE_CHAINED: Final = 8
_VARIATION_SEQUENCES: Final = 14  # the format of that cmap subtable
_SOFT_HYPHEN: Final = "\xad"
# Characters that exist to name a form of another: radicals and strokes, compatibility ideographs, and
# vertical forms. People type the other one, and get the form through the font.
_FORMS: Final = (
    ("\u2e80", "\u2fdf"),
    ("\u31c0", "\u31ef"),
    ("\uf900", "\ufaff"),
    ("\ufe10", "\ufe19"),
    ("\ufe30", "\ufe48"),
    ("\U0002f800", "\U0002fa1f"),
)

Derivation = tuple[str, list[str]]  # a glyph, and the glyphs that it stands for


def glyph_texts(font: Any) -> tuple[dict[int, str], list[str]]:
    """The text of each glyph id, and the tags of the tables that were too damaged to read."""
    unread: list[str] = []

    def read(tag: str, reader: Callable[[Any], Iterator[Any]]) -> list[Any]:
        try:
            return list(reader(font[tag])) if tag in font else []
        except Exception as error:  # on a damaged font, fontTools may raise any exception
            reraise_at_memory_limit(error)
            unread.append(tag)
            return []

    order = font.getGlyphOrder()
    # Of several characters with one glyph the plainest comes last, and wins.
    encoded = read("cmap", lambda cmap: _characters(cmap, order))
    encoded.sort(key=lambda pair: _oddness(pair[1]), reverse=True)
    characters = {name: _as_typed(letter) for name, letter in encoded}
    derivations = read("GSUB", _substitutions) + read("MATH", _size_variants)
    derivations += read("cmap", _variation_sequences)
    texts = {name: text for name, text in characters.items() if not (_is_private(text) or _is_form(text))}
    _derive(texts, derivations)
    texts = {name: text for name, text in characters.items() if not _is_private(text)} | texts
    for name in order[1:]:
        if name not in texts and not name.startswith(("cid", "glyph")):
            text = glyph_text(name) or without_adobe_private_use(characters.get(name, ""))
            if text and not _is_private(text):
                texts[name] = text
    _derive(texts, derivations)
    # The remaining private-use glyphs, such as icons, can only have been typed by their codes.
    texts = characters | texts
    by_id = {glyph_id: texts[name] for glyph_id, name in enumerate(order) if glyph_id and name in texts}
    return by_id, sorted(set(unread))


def _is_private(text: str) -> bool:
    return any(unicodedata.category(letter) in ("Co", "Cc", "Cs") for letter in text)


def _is_form(text: str) -> bool:
    """Whether the text names a form of a plainer character. Phonetic small capitals count as such."""
    if text < "\u0250":
        return False
    return any(first <= text <= last for first, last in _FORMS) or (
        (text < "\u3000" or "\ua720" <= text <= "\ua7ff") and "SMALL CAPITAL" in unicodedata.name(text[0], "")
    )


def _oddness(text: str) -> tuple[bool, bool, bool, int, str]:
    """A sort key for the texts of one glyph, which puts first the one most likely to have been typed."""
    is_unusual = _is_form(text) or text == _SOFT_HYPHEN
    return (_is_private(text), is_unusual, not unicodedata.is_normalized("NFKC", text), len(text), text)


def _characters(cmap: Any, order: list[str]) -> Iterator[tuple[str, str]]:
    """Each glyph with its first few characters. Twelve bytes of a cmap can map a million."""
    room = dict.fromkeys(order, _MOST_CHARACTERS)
    for code, name in (cmap.getBestCmap() or {}).items():
        if room.get(name):
            room[name] -= 1
            yield name, chr(code)


def _variation_sequences(cmap: Any) -> Iterator[Derivation]:
    bases = cmap.getBestCmap() or {}
    for table in cmap.tables:
        for variants in table.uvsDict.values() if table.format == _VARIATION_SEQUENCES else ():
            yield from ((name, [bases[code]]) for code, name in variants if name and code in bases)


def _as_typed(letter: str) -> str:
    """The text that one types for a character.

    Ligatures and Arabic positional forms give their letters, and a visible soft hyphen gives a hyphen.
    """
    if letter == _SOFT_HYPHEN:
        return "-"
    if not ("\ufb00" <= letter <= "\ufdff" or "\ufe70" <= letter <= "\ufefc"):
        return letter
    letters = unicodedata.normalize("NFKC", letter)
    # Readers reverse right-to-left text letter by letter, and would do so within a ligature.
    return letter if len(letters) > 1 and unicodedata.bidirectional(letter) != "L" else letters


def _derive(texts: dict[str, str], derivations: list[Derivation]) -> None:
    """Give a text to the glyphs that have none, from those that they stand for.

    A small capital stands for both a small letter and a capital, and the small letter is likelier.
    """
    derivations = [(glyph, sources) for glyph, sources in derivations if glyph not in texts]
    for _ in range(_LONGEST_CHAIN):
        is_settled = True
        for glyph, sources in derivations:
            if all(source in texts for source in sources):
                text, known = "".join(texts[source] for source in sources)[:_LONGEST_TEXT], texts.get(glyph)
                if known is None or (text != known and _unlikeliness(text) < _unlikeliness(known)):
                    texts[glyph], is_settled = text, False
        if is_settled:
            return


def _unlikeliness(text: str) -> tuple[bool, bool, bool, bool]:
    return (*_oddness(text)[1:3], text != text.lower(), not text.isascii())


def _substitutions(gsub: Any) -> Iterator[Derivation]:
    return (derived for kind, subtable in substitutions(gsub) for derived in _subtable(kind, subtable))


def _subtable(kind: int, subtable: Any) -> list[Derivation]:
    if kind == SINGLE:
        return [(glyph, [source]) for source, glyph in subtable.mapping.items()]
    if kind == _MULTIPLE:
        return [(glyphs[0], [source]) for source, glyphs in subtable.mapping.items() if len(glyphs) == 1]
    if kind == ALTERNATE:
        return [(glyph, [source]) for source, glyphs in subtable.alternates.items() for glyph in glyphs]
    if kind == LIGATURE:
        return [
            (ligature.LigGlyph, [first, *ligature.Component])
            for first, ligatures in subtable.ligatures.items()
            for ligature in ligatures
        ]
    if kind == _REVERSE_CHAINED:
        pairs = zip(subtable.Coverage.glyphs, subtable.Substitute, strict=False)
        return [(glyph, [source]) for source, glyph in pairs]
    return []


def _size_variants(math: Any) -> Iterator[Derivation]:
    variants = math.table.MathVariants
    if variants is None:
        return
    for coverage, constructions in (
        (variants.VertGlyphCoverage, variants.VertGlyphConstruction),
        (variants.HorizGlyphCoverage, variants.HorizGlyphConstruction),
    ):
        for base, construction in zip(coverage.glyphs if coverage else (), constructions, strict=False):
            for record in construction.MathGlyphVariantRecord:
                yield (record.VariantGlyph, [base])
