"""The entries of font dictionaries: constant ones, and lenient access to any."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Iterable

from dvipdf.hints import Final
from dvipdf.postscript.errors import PostScriptError
from dvipdf.postscript.objects import GLOBAL_EPOCH, READ_ONLY, Array, Dict, Name, String

# Private entries that dvipdf adds to a font. Copies of the font inherit them.
FACE_KEY: Final = ".dvipdfFace"
STANDS_IN_KEY: Final = ".dvipdfStandsInFor"
# The endings of the names of installed CMaps, and so of the fonts that are composed with them.
CMAP_ENDINGS: Final = ("-H", "-V", "-Hankaku", "-Hiragana", "-Katakana")


def constant_array(items: Iterable[object]) -> Array:
    array = Array(list(items), GLOBAL_EPOCH)
    array.access = READ_ONLY
    return array


def constant_dict(entries: dict[object, object]) -> Dict:
    dictionary = Dict(entries, GLOBAL_EPOCH)
    dictionary.access = READ_ONLY
    return dictionary


def text_of(value: object, default: str) -> str:
    """The text of a name or a string."""
    if type(value) is str:
        return value
    if type(value) is Name:
        return value.text
    return value.text() if type(value) is String else default


def font_name(font: Dict) -> str:
    name = text_of(font.entries.get("FontName"), "") or text_of(font.entries.get("CIDFontName"), "")
    return name[:127] or "Unnamed"


def numbers_of(value: object) -> tuple[float, ...]:
    """The numbers in an array, or a single number or boolean as a tuple of one."""
    items = value.values() if type(value) is Array else [value]
    return tuple([float(item) for item in items if isinstance(item, (int, float))])


def number_at(dictionary: Dict, key: str, default: float) -> float:
    value = dictionary.entries.get(key)
    return default if value is None else (numbers_of(value) or (default,))[0]


def dictionary_at(font: Dict, key: str) -> Dict:
    value = font.entries.get(key)
    if type(value) is not Dict:
        raise PostScriptError("invalidfont", f"the font has no {key}")
    return value


def array_at(font: Dict, key: str) -> Array:
    value = font.entries.get(key)
    if type(value) is not Array:
        raise PostScriptError("invalidfont", f"the font has no {key}")
    return value


def item_at(table: object, index: int) -> object:
    """An item of an array or of a dictionary with integer keys, or None if it is absent."""
    if type(table) is Array:
        return table.items[table.start + index] if 0 <= index < table.length else None
    return table.entries.get(index) if type(table) is Dict else None


def numbered_strings(table: object) -> dict[int, bytes]:
    """The strings of an array, or of a dictionary with integer keys."""
    if type(table) is Array:
        return {index: item.value() for index, item in enumerate(table.values()) if type(item) is String}
    entries = table.entries if type(table) is Dict else {}
    return {key: item.value() for key, item in entries.items() if type(key) is int and type(item) is String}


def joined_strings(value: object) -> bytes:
    """The bytes of a string, or of an array of strings joined together."""
    parts = value.values() if type(value) is Array else [value]
    return b"".join([part.value() for part in parts if type(part) is String])
