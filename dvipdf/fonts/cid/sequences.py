"""Sequences of characters that make one glyph: a kanji and its variation selector, a kana and its mark."""

from __future__ import annotations

import functools
import unicodedata

from dvipdf.fonts.cid.cmaps import is_character
from dvipdf.fonts.native.program import NativeProgram
from dvipdf.hints import Final

# This and the next are tables with which `str.translate` removes characters.
VARIATION_SELECTORS: Final = dict.fromkeys([*range(0xFE00, 0xFE10), *range(0xE0100, 0xE01F0)])
# These, the sound marks of kana, the skin tones of emoji and the keycap only change the character before.
_MODIFIERS: Final = dict.fromkeys([*VARIATION_SELECTORS, 0x3099, 0x309A, *range(0x1F3FB, 0x1F400), 0x20E3])
_COMPATIBILITY_BLOCKS: Final = (range(0xF900, 0xFB00), range(0x2F800, 0x2FA20))
# From version 1.35, upTeX sets a sequence as one code, whose low bits are the first character. Each row has a
# range of codes, the number of those bits, and the second character at the start of the range.
_UPTEX_RANGES: Final = (
    (range(0x220000, 0x260000), 17, 0x3099),
    (range(0x260000, 0x300000), 17, 0x1F3FB),
    (range(0x400000, 0x800000), 18, 0xFE00),
    (range(0x800000, 0x4400000), 18, 0xE0100),
)
_UPTEX_FLAGS: Final = range(0x25E6E6, 0x260000)  # the last bytes of two regional indicators
_UPTEX_KEYCAPS: Final = range(0x800000, 0x800080)


def text_of_code(code: int) -> str:
    """What a Unicode font's code stands for: a character, one of upTeX's sequences, or nothing."""
    if is_character(code):
        return chr(code)
    if code in _UPTEX_FLAGS and code & 255 >= 0xE6:
        return chr(0x1F100 + (code >> 8 & 255)) + chr(0x1F100 + (code & 255))
    if code in _UPTEX_KEYCAPS:
        return chr(code & 127) + "\ufe0f\u20e3"
    for codes, bits, second in _UPTEX_RANGES:
        if code in codes:
            steps, first = divmod(code - codes.start, 1 << bits)
            return chr(first) + chr(second + steps) if is_character(first) else ""
    return ""


def spellings(text: str) -> list[str]:
    """A text, and any other that Unicode gives the same glyph: a compatibility ideograph, a voiced kana."""
    if len(text) == 1 and not any(ord(text) in block for block in _COMPATIBILITY_BLOCKS):
        return [text]
    other = _compatibility_pairs().get(text) or unicodedata.normalize("NFC", text)
    return list(dict.fromkeys([text, other]))


def plain_form(text: str) -> str:
    """The character that a sequence or a compatibility ideograph is a form of, or "" for any other text."""
    if len(text) == 1:
        return spellings(text)[-1][0] if len(spellings(text)) > 1 else ""
    return "" if text[1:].translate(_MODIFIERS) else text[:1]


def sequence_glyph(program: NativeProgram, text: str) -> int:
    """The glyph that a font has for just this text, or 0. Raises FormatError."""
    for spelling in spellings(text):
        if len(spelling) == 1:
            glyph_id = program.characters().get(ord(spelling))
        elif len(spelling) == 2 and ord(spelling[1]) in VARIATION_SELECTORS:
            glyph_id = program.variations(ord(spelling[1])).get(ord(spelling[0]))
        else:
            glyph_id = _ligature(program, spelling) or _ligature(program, spelling.replace("\ufe0f", ""))
        if glyph_id:
            return glyph_id
    return 0


def _ligature(program: NativeProgram, text: str) -> int:
    parts = tuple(program.characters().get(ord(character), 0) for character in text)
    return program.ligatures().get(parts, 0) if all(parts) else 0


@functools.cache
def _compatibility_pairs() -> dict[str, str]:
    """The variation sequence of each compatibility ideograph, and the other way round.

    Unicode's StandardizedVariants.txt gives the ideographs of one kanji the selectors from U+FE00, in order.
    """
    pairs: dict[str, str] = {}
    for ideograph in (chr(code) for block in _COMPATIBILITY_BLOCKS for code in block):
        kanji, selector = unicodedata.normalize("NFC", ideograph), 0xFE00
        if kanji != ideograph:
            while kanji + chr(selector) in pairs:
                selector += 1
            pairs[kanji + chr(selector)], pairs[ideograph] = ideograph, kanji + chr(selector)
    return pairs
