"""The Unicode text of glyph names, and glyph names for fonts that have none.

Names are read as the Adobe Glyph List Specification says, with TeX's own names added.
"""

from dvipdf.fonts.names.meanings import (
    ACCENTS,
    COMBINING_ACCENTS,
    LARGE_OPERATORS,
    meanings_in,
    usual_meanings,
)
from dvipdf.hints import Final

_MOST_NAMED_LETTERS: Final = 8
_SIZES: Final = ("bigg", "Bigg", "big", "Big", "text", "display")
_STYLES: Final = ("oldstyle", "small", "superior", "inferior", "fitted")
_DINGBATS: Final = ("zapfdingbats", "dingbats", "d050000l", "pzdr", "uzdr")
_HEX_DIGITS: Final = frozenset("0123456789ABCDEFabcdef")
_SMALL_CAPITAL_SUFFIXES: Final = frozenset(["sc", "smcp", "small", "pc", "pcap"])
_AS_TYPED: Final = str.maketrans(
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "ſt", "ﬆ": "st", "\xad": "-"}
)


def glyph_text(name: str, font_name: str = "") -> str:
    """The text of the glyph, or "" if its name does not tell. `font_name` is PostScript's or TeX's."""
    font = font_name.rpartition("+")[2].lower()
    if name.isalpha():
        return _part_text(name, font).translate(_AS_TYPED)
    base, *suffixes = name.split(".")
    text = "".join([_part_text(part, font) for part in base.split("_") if part]).translate(_AS_TYPED)
    return text if _SMALL_CAPITAL_SUFFIXES.isdisjoint(suffixes) else text.lower()


def glyph_name_of(text: str) -> str:
    """A name that reads as the start of `text`, or "" if there is no text."""
    return "_".join(map(_letter_name, text[:_MOST_NAMED_LETTERS]))


def _letter_name(letter: str) -> str:
    if letter.isascii() and letter.isalpha():
        return letter
    return f"uni{ord(letter):04X}" if ord(letter) < 0x10000 else f"u{ord(letter):X}"


def without_adobe_private_use(text: str) -> str:
    """Replace Adobe's private codes, such as those of small capitals, by the plain characters."""
    if not any("\uf6be" <= letter <= "\uf7ff" for letter in text):
        return text
    from fontTools.agl import LEGACY_AGL2UV

    names = {chr(codes[0]): name for name, codes in LEGACY_AGL2UV.items() if 0xF6BE <= codes[0] <= 0xF7FF}
    return "".join([glyph_text(names.get(letter, "")) or letter for letter in text])


def listed_characters(name: str, dingbats: bool = False) -> str:
    """What the Adobe Glyph List alone makes of a name."""
    from fontTools import agl

    return str(agl.toUnicode(name, isZapfDingbats=dingbats))


def tex_glyph_names(font_name: str, coding_scheme: str) -> tuple[str, ...]:
    """A name or ".notdef" for each of the 256 codes, by the TFM file's scheme and the font's name."""
    from dvipdf.fonts.names.guess import guess_glyph_names

    return guess_glyph_names(font_name, coding_scheme)


def _part_text(name: str, font: str) -> str:
    if text := meanings_in(font).get(name) or usual_meanings().get(name):
        return text
    if len(name) == 1 and name.isascii() and name.isalpha():
        return name
    return _numbered(name) or _accented(name) or _sized(name) or _listed(name, font) or _styled(name, font)


def _numbered(name: str) -> str:
    """The text of a name of the form uniXXXX, with any number of groups of four digits, or uXXXX[XX]."""
    if name.startswith("uni") and len(name) % 4 == 3:
        groups = [name[start : start + 4] for start in range(3, len(name), 4)]
    elif name.startswith("u") and 5 <= len(name) <= 7:
        groups = [name[1:]]
    else:
        return ""
    if not _HEX_DIGITS.issuperset("".join(groups)):
        return ""
    codes = [int(group, 16) for group in groups]
    if any(0xD800 <= code < 0xE000 or code > 0x10FFFF for code in codes):
        return ""
    return without_adobe_private_use("".join([chr(code) for code in codes]))


def _accented(name: str) -> str:
    if name[1:] not in COMBINING_ACCENTS:
        return ""
    import unicodedata

    letter = unicodedata.normalize("NFC", name[0] + COMBINING_ACCENTS[name[1:]])
    return letter if len(letter) == 1 else ""


def _sized(name: str) -> str:
    for size in _SIZES:
        if name.endswith(size):
            base = name.removesuffix(size)
            return LARGE_OPERATORS.get(base) or usual_meanings().get(base, "")
    return ""


def _listed(name: str, font: str) -> str:
    """The text of a name in the Adobe Glyph List, unless it is a private-use character."""
    dingbats = font.startswith(_DINGBATS)
    # Fonts of drawing parts number their glyphs so, and the list is slow to load.
    if name[1:].isdigit() and (name[0].islower() or len(name) < 5) and not dingbats:
        return ""
    text = listed_characters(name, dingbats)
    return "" if any("\ue000" <= letter <= "\uf8ff" for letter in text) else text


def _styled(name: str, font: str) -> str:
    if name.lower() in ACCENTS:
        return ACCENTS[name.lower()]  # the form for capitals
    for style in _STYLES:
        if name.endswith(style) and name != style and not name.removesuffix(style).endswith(_STYLES):
            text = _part_text(name.removesuffix(style), font)
            return text.lower() if style == "small" else text
    return ""
