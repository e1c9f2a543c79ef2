"""The reader of font dictionaries (ISO 32000-1, 9.6 and 9.7): their widths, encodings and Unicode maps.

As in viewers, an entry of the wrong type counts as absent.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from dvipdf.errors import DvipdfError
from dvipdf.fonts.cid.cmaps import IDENTITY_CMAPS
from dvipdf.fonts.library import FontLibrary
from dvipdf.fonts.names.pdf_encoding import pdf_glyph_names
from dvipdf.formats.cmap import identity_cmap, read_unicode_map
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import entries_of, items_of, numbers_of
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.formats.type1.font import STANDARD_MATRIX
from dvipdf.hints import Final
from dvipdf.pdfcontent.fonts.content_font import ContentFont
from dvipdf.pdfcontent.lookup import Lookup

_CID_COUNT: Final = 0x10000
_MOST_METRICS: Final = 4 * _CID_COUNT  # that a W array may give, as its ranges can overlap


def read_font(definition: Dictionary, lookup: Lookup, library: FontLibrary) -> ContentFont:
    entries = lookup.entries(definition, "a font")
    read = _composite if entries.get("Subtype") == "Type0" else _simple
    font = read(definition, entries, lookup, library)
    font.entries = entries
    font.descriptor = _entries((font.descendant or entries).get("FontDescriptor"), lookup)
    names = (font.descendant.get("BaseFont"), entries.get("BaseFont"), font.descriptor.get("FontName"))
    name = next((name for name in names if name and isinstance(name, (str, bytes))), "Type3")
    font.name = re.sub(r"^([A-Z]{6}\+)+", "", name if isinstance(name, str) else name.decode("latin-1"))[:127]
    return font


def _simple(definition: Dictionary, entries: Dictionary, lookup: Lookup, library: FontLibrary) -> ContentFont:
    is_drawn = entries.get("Subtype") == "Type3"
    unit = font_matrix(lookup.plain(entries.get("FontMatrix")))[0] if is_drawn else 0.001
    given = enumerate(_items(entries.get("Widths"), lookup), int(_number(entries.get("FirstChar"))))
    missing = _number(_entries(entries.get("FontDescriptor"), lookup).get("MissingWidth"))
    return ContentFont(definition, {code: _number(width) * unit for code, width in given}, missing * unit)


def _composite(
    definition: Dictionary, entries: Dictionary, lookup: Lookup, library: FontLibrary
) -> ContentFont:
    descendants = entries.get("DescendantFonts")  # some producers leave out the array around the one font
    descendant = lookup.entries([*_items(descendants, lookup), descendants][0], "a descendant font")
    try:
        cmap, problem = library.cid_loader.cmaps.of_pdf_font(lookup.plain(entries.get("Encoding"))), ""
    except DvipdfError as error:  # PDF output can still leave the font to the reader
        cmap, problem = identity_cmap(str(entries.get("Encoding"))), str(error)
    across = {cid: width for cid, (width,) in _cid_metrics(descendant.get("W"), 1, lookup).items()}
    usual = _number(descendant.get("DW"), 1000) / 1000.0
    font = ContentFont(definition, across, usual, cmap)
    font.descendant, font.problem = descendant, problem
    if cmap.is_vertical:
        given = numbers_of(_items(descendant.get("DW2"), lookup))
        top, step = given if len(given) == 2 else (880, -1000)
        down = _cid_metrics(descendant.get("W2"), 3, lookup)
        font.widths, font.missing_width = {cid: -own[0] for cid, own in down.items()}, -step / 1000.0
        font.origin = lambda cid: down[cid][1:] if cid in down else (across.get(cid, usual) / 2, top / 1000)
    return font


def _cid_metrics(given: Value, count: int, lookup: Lookup) -> dict[int, list[float]]:
    """The `count` numbers of each CID in a CIDFont's W or W2 array, in em (ISO 32000-1, 9.7.4.3)."""
    items, index, room = _items(given, lookup), 0, _MOST_METRICS
    metrics: dict[int, list[float]] = {}
    while index + 1 < len(items) and room > 0:
        first = max(int(_number(items[index])), 0)
        if isinstance(items[index + 1], list):
            listed = [_number(item) / 1000.0 for item in _items(items[index + 1], lookup)]
            index += 2
        else:
            last = min(int(_number(items[index + 1])), _CID_COUNT - 1)
            own = [_number(item) / 1000.0 for item in items[index + 2 : index + 2 + count]]
            listed = own * max(last - first + 1, 0)
            index += 2 + count
        room -= len(listed) // count
        for cid, at in enumerate(range(0, len(listed) - count + 1, count), first):
            metrics.setdefault(cid, listed[at : at + count])
    return metrics


def _number(value: Value, default: float = 0.0) -> float:
    return value if isinstance(value, (int, float)) else default


def _items(value: Value, lookup: Lookup) -> list[Value]:
    return list(map(lookup.follow, value)) if isinstance(value, list) else []


def _entries(value: Value, lookup: Lookup) -> Dictionary:
    return lookup.entries(value, "") if isinstance(value, (dict, Stream)) else {}


def font_matrix(value: Value) -> Sequence[float]:
    """The FontMatrix of a Type 3 font."""
    numbers = numbers_of(value)
    return numbers if len(numbers) == 6 else STANDARD_MATRIX


def has_flag(font: ContentFont, flag: int) -> bool:
    return int(_number(font.descriptor.get("Flags"))) & flag != 0


def base_encoding(encoding: Value) -> Value:
    """The name of the encoding that a simple font's Encoding entry starts from, if it has one."""
    return encoding if isinstance(encoding, str) else entries_of(encoding).get("BaseEncoding")


def differences(encoding: Value) -> list[Value]:
    given = items_of(entries_of(encoding).get("Differences"))
    return [int(item) if isinstance(item, float) else item for item in given]


def glyph_names(encoding: Value, built_in: Sequence[str]) -> list[str]:
    """The glyph name for each code of a simple font, from its Encoding entry (ISO 32000-1, 9.6.6)."""
    base = base_encoding(encoding)
    names = pdf_glyph_names(base, None, built_in)
    if base == "MacRomanEncoding":
        from fontTools.encodings.MacRoman import MacRoman

        # Quartz also uses the codes of the mathematical signs, which only the Macintosh's own encoding has.
        names[128:] = [
            own if name == NOTDEF else name for name, own in zip(names[128:], MacRoman[128:], strict=True)
        ]
    return pdf_glyph_names(None, differences(encoding), names)


def stated_texts(font: ContentFont) -> dict[int, str]:
    """What the font's ToUnicode map says. A damaged one says nothing, and the glyphs are still drawn."""
    given = font.entries.get("ToUnicode")
    if isinstance(given, str) and given in IDENTITY_CMAPS:
        return {code: chr(code) for code in (*range(32, 0xD800), *range(0xE000, 0xFFFE))}
    try:
        return read_unicode_map(data_of(given))
    except DvipdfError:
        return {}
