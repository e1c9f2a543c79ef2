"""The glyph that a simple font's code selects in its program (ISO 32000-1, 9.6.6)."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator
from functools import cached_property

from dvipdf.formats.pdf.values import FontFlag
from dvipdf.formats.sfnt_cmap import cmap_subtables
from dvipdf.formats.type1.encodings import NOTDEF, STANDARD_ENCODING
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.pdfcontent.fonts.content_font import ContentFont
from dvipdf.pdfcontent.fonts.dictionaries import (
    base_encoding,
    differences,
    glyph_names,
    has_flag,
)

if TYPE_CHECKING:
    from dvipdf.pdfcontent.fonts.programs import IndexedProgram

_MACINTOSH: Final = ((1, 0),)
_SYMBOL: Final = ((3, 0),)
_UNICODE: Final = ((3, 1), (3, 10), *[(0, encoding) for encoding in (4, 3, 2, 1, 0)])
_SYMBOL_PAGES: Final = (0, 0xF000, 0xF100, 0xF200)
_SOFT_HYPHEN: Final = "\xad"


def character_of(name: str) -> str:
    """The character that the Adobe Glyph List gives a name, or "" if it gives none."""
    from fontTools import agl

    return str(agl.toUnicode(name))


class GlyphNames:
    """The names of a program's glyphs. One that it lacks may be there in another spelling, as f_i for fi."""

    def __init__(self, names: Iterable[str]) -> None:
        self._names = dict.fromkeys(names)

    def own_name(self, name: str) -> str:
        if name in self._names or name == NOTDEF:
            return name
        return self.name_of(character_of(name))

    def name_of(self, text: str) -> str:
        """The name of the glyph for a character or a ligature, or .notdef."""
        plain = "-" if text == _SOFT_HYPHEN else unicodedata.normalize("NFKC", text)
        return self._by_text.get(text) or self._by_text.get(plain, NOTDEF)

    @cached_property
    def _by_text(self) -> dict[str, str]:
        exact = {text: name for name in self._names if "." not in name and (text := character_of(name))}
        return {unicodedata.normalize("NFKC", text): name for text, name in exact.items()} | exact


class TrueTypeEncoding:
    """The ways from a code to a TrueType glyph. Those of 9.6.6.4 come first, then those that viewers add."""

    def __init__(self, font: ContentFont, embedded: IndexedProgram) -> None:
        encoding = font.entries.get("Encoding")
        windows = glyph_names("WinAnsiEncoding", ())
        standard = [
            own if name == NOTDEF else name for name, own in zip(STANDARD_ENCODING, windows, strict=True)
        ]
        self.names = glyph_names(encoding, standard)
        self._program = embedded.program
        self._subtables = cmap_subtables(embedded.cmap)
        self._is_macintosh = base_encoding(encoding) == "MacRomanEncoding"
        is_symbolic = has_flag(font, FontFlag.SYMBOLIC) and not has_flag(font, FontFlag.NONSYMBOLIC)
        # Many text fonts are flagged as symbolic. A plain standard encoding then shows what is meant.
        is_plain = base_encoding(encoding) is not None and not differences(encoding)
        self.goes_by_name = encoding is not None and (
            not is_symbolic or (is_plain and _SYMBOL[0] not in self._subtables)
        )

    def glyph_id(self, code: int, text: str) -> int:
        """The glyph id of a code, or 0. `text` is what the font's ToUnicode map says of the code."""
        count = len(self._program.info.advances)
        return next((found for found in self._candidates(code, text) if 0 < found < count), 0)

    def _candidates(self, code: int, text: str) -> Iterator[int]:
        name = self.names[code]
        character = character_of(name)
        if self.goes_by_name:
            yield from self._by_character(character)
        yield from self._by_code(_SYMBOL, code)
        if not self.goes_by_name:
            yield from self._by_code(_MACINTOSH, code)
            yield from self._by_code(_UNICODE, code)
            yield from self._by_character(character)
        yield self._program.consult(lambda font: int(font.getReverseGlyphMap().get(name, 0)))
        yield from self._by_character(text)
        if not (self.goes_by_name and character and self._subtables.keys() & {*_UNICODE, *_MACINTOSH}):
            yield from self._by_code(self._subtables, code)
        if not self._subtables:
            yield code

    def _by_character(self, character: str) -> list[int]:
        if len(character) != 1:
            return []
        # The Macintosh once had the currency sign where it now has the euro, and has no ohm or Greek delta.
        former = {"\xa4": "\u20ac", "\u2126": "\u03a9", "\u0394": "\u2206"}.get(character, character)
        macintosh = [
            found for code in former.encode("mac-roman", "ignore") for found in self._in(_MACINTOSH, code)
        ]
        unicode = self._in(_UNICODE, ord(character))
        return macintosh + unicode if self._is_macintosh else unicode + macintosh

    def _by_code(self, keys: Iterable[tuple[int, int]], code: int) -> list[int]:
        return [found for page in _SYMBOL_PAGES for found in self._in(keys, page + code)]

    def _in(self, keys: Iterable[tuple[int, int]], code: int) -> list[int]:
        return [self._subtables[key].glyph_id(code) for key in keys if key in self._subtables]
