"""The slug: a line of text that names a page's file and its place in it."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence

from dvipdf.document.data import Sheet
from dvipdf.fonts.faces import Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.library import FontLibrary
from dvipdf.fonts.unicode import glyph_text, tex_glyph_names
from dvipdf.graphics.events import GlyphRun
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

EM: Final = 1000
# Each character is set in the first of these fonts that is installed and has it. Those after Helvetica add
# Greek, Cyrillic and more accented letters.
_FONTS: Final = ("Helvetica", "DejaVuSans", "SFSS1000", "Symbol")
_CODES: Final = 256
_ASCII: Final = "".join(map(chr, range(32, 127)))
_UNKNOWN_WIDTH: Final = 0.6  # if Helvetica is not installed
_ELLIPSIS: Final = "..."


class _Glyph(NamedTuple):
    font: Font
    code: int


class Slug:
    """Sets the slug of each page. `ordinals` has the place in the document of each page that is painted.

    A character of the file's name that no font has is written as its code point, such as <U+65E5>.
    """

    def __init__(self, file_name: str, ordinals: Sequence[int], fonts: FontLibrary) -> None:
        self._ordinals = ordinals
        self._glyphs: dict[str, _Glyph] = {}
        name = unicodedata.normalize("NFC", "".join(map(_as_latin_1, file_name)))
        for font in _FONTS:
            wanted = [each for each in dict.fromkeys(_ASCII + name) if each not in self._glyphs]
            if wanted:
                self._glyphs.update(_glyphs_of(font, wanted, fonts))
        self._name = [each if each in self._glyphs else f"<U+{ord(each):04X}>" for each in name]

    def runs(self, sheet: Sheet, most: float) -> list[GlyphRun]:
        """The line, from h = 0. The name loses its middle if the line would be longer than `most`."""
        place = f"   page {sheet.label}   ({self._ordinals[sheet.index] + 1} of {len(self._ordinals)})"
        line = "".join(self._name) + place
        kept = len(self._name) // 2
        while kept > len(".dvi") + 2 and self._length(line) > most:
            kept -= 1
            line = "".join([*self._name[:kept], _ELLIPSIS, *self._name[-kept:], place])
        runs: list[GlyphRun] = []
        h = 0
        for font, code in [self._glyphs[character] for character in line]:
            word, start = bytes([code]), h
            if runs and runs[-1].font is font:
                before = runs.pop()
                word, start = before.words[0] + word, before.h
            h += font.widths[code]
            runs.append(GlyphRun(font, start, 0, [word], [0], h))
        return runs

    def _length(self, line: str) -> int:
        return sum(font.widths[code] for font, code in [self._glyphs[character] for character in line])


def _as_latin_1(character: str) -> str:
    """A byte of a file's name that is not UTF-8 comes as a surrogate (PEP 383). It is most likely Latin-1."""
    return chr(ord(character) - 0xDC00) if "\udc80" <= character <= "\udcff" else character


def _glyphs_of(name: str, wanted: Sequence[str], fonts: FontLibrary) -> dict[str, _Glyph]:
    """The glyphs that a Type 1 font has for the characters in `wanted`."""
    program = fonts.type1_program(name)
    if program is not None:
        # Of the names for one character, the shortest is the plain form and not a variant.
        by_length = sorted(program.font.charstrings, key=len, reverse=True)
        known = {glyph_text(glyph): glyph for glyph in by_length}
    elif name == _FONTS[0]:
        known = {glyph_text(glyph): glyph for glyph in tex_glyph_names("phvr8r", "TeXBase1Encoding")}
    else:
        return {}
    found = [character for character in wanted if character in known][:_CODES]
    free = (code for code in range(_CODES) if chr(code) not in found or code > 126)
    codes = {character: ord(character) if character in _ASCII else next(free) for character in found}
    names = [".notdef"] * _CODES
    for character, code in codes.items():
        names[code] = known[character]
    widths = [_UNKNOWN_WIDTH if program is None else program.width(glyph) for glyph in names]
    face = Type1Face(name, widths, names, program)
    face.texts = {code: character for character, code in codes.items()}
    font = Font(name, face, EM)
    return {character: _Glyph(font, code) for character, code in codes.items()}
