"""Writes a name-keyed CFF font (Adobe Technical Note 5176)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Iterable, Sequence
from itertools import accumulate

from dvipdf.formats.cff.strings import STANDARD_STRINGS, STRING_IDS, DictKey
from dvipdf.formats.type1.font import STANDARD_MATRIX, Type1Font
from dvipdf.hints import Final

# Each key's operator and, for a number, the default that need not be written.
_TOP_STRINGS: Final = {"Notice": b"\x01", "Copyright": b"\x0c\x00"}
_TOP_NUMBERS: Final = {"ItalicAngle": b"\x0c\x02", "PaintType": b"\x0c\x05", "StrokeWidth": b"\x0c\x08"}
_ZONES: Final = {
    "BlueValues": b"\x06",
    "OtherBlues": b"\x07",
    "FamilyBlues": b"\x08",
    "FamilyOtherBlues": b"\x09",
}
_SNAPS: Final = {"StemSnapH": b"\x0c\x0c", "StemSnapV": b"\x0c\x0d"}
_PRIVATE_NUMBERS: Final = {
    "StdHW": (b"\x0a", 0.0),
    "StdVW": (b"\x0b", 0.0),
    "BlueScale": (b"\x0c\x09", 0.039625),
    "BlueShift": (b"\x0c\x0a", 7.0),
    "BlueFuzz": (b"\x0c\x0b", 1.0),
    "ForceBold": (b"\x0c\x0e", 0.0),
    "LanguageGroup": (b"\x0c\x11", 0.0),
    "ExpansionFactor": (b"\x0c\x12", 0.06),
}
# Under the default encoding, FreeType finds no character map in a font of mathematical signs, and MuPDF
# complains. An encoding of the font's own always counts as one. This one gives the first glyph a code,
# because FreeType refuses a font that ends in an encoding without any.
_OWN_ENCODING: Final = b"\0\1\xff"


def encode_cff(font: Type1Font, glyphs: Sequence[tuple[str, int, bytes]]) -> bytes:
    """The bytes of a CFF font. Its encoding is left to the PDF font dictionary.

    `glyphs` has each glyph's name, width and charstring without the width, starting with .notdef. Everything
    else comes from `font`.
    """
    strings: list[bytes] = []

    def string_id(text: bytes) -> int:
        strings.append(text)
        return len(STANDARD_STRINGS) + len(strings) - 1

    top = b"".join([_operands([string_id(text)]) + _TOP_STRINGS[key] for key, text in font.notices.items()])
    for key, operator in _TOP_NUMBERS.items():
        if font.numbers.get(key):
            top += _operands([font.numbers[key]]) + operator
    top += _operands(font.box) + DictKey.FONT_BOX
    if font.matrix != STANDARD_MATRIX:
        top += _operands(font.matrix) + DictKey.FONT_MATRIX
    ids = [STRING_IDS.get(name) or string_id(name.encode("latin-1", "replace")) for name, _, _ in glyphs[1:]]
    charset = b"\0" + b"".join([number.to_bytes(2, "big") for number in ids])

    usual = sorted([width for _, width, _ in glyphs])[len(glyphs) // 2]
    charstrings = encode_index(
        [code if width == usual else encode_integer(width - usual) + code for _, width, code in glyphs]
    )
    usual_width = _operands([usual])
    private = _hints(font) + usual_width + DictKey.DEFAULT_WIDTH + usual_width + DictKey.NOMINAL_WIDTH

    before = b"\x01\x00\x04\x04" + encode_index([font.name.encode("latin-1", "replace")])
    after = encode_index(strings) + encode_index([])
    # The offsets depend on their own encoded length, so they are computed again until none changes.
    head, start = b"", -1
    while len(head) != start:
        start = len(head)
        places = _operands([start]) + DictKey.CHARSET
        places += _operands([start + len(charset)]) + DictKey.CHARSTRINGS
        places += _operands([len(private), start + len(charset) + len(charstrings)]) + DictKey.PRIVATE
        places += _operands([start + len(charset) + len(charstrings) + len(private)]) + DictKey.ENCODING
        head = before + encode_index([top + places]) + after
    return head + charset + charstrings + private + _OWN_ENCODING


def _hints(font: Type1Font) -> bytes:
    parts = []
    for key, operator in (_ZONES | _SNAPS).items():
        values = font.hints.get(key, ())
        values = values[: min(len(values) & ~1, 14)] if key in _ZONES else values[:12]
        if values:
            steps = [value - last for value, last in zip(values, (0.0, *values), strict=False)]
            parts.append(_operands(steps) + operator)
    for key, (operator, default) in _PRIVATE_NUMBERS.items():
        value = font.hints.get(key, (default,))[0]
        if value != default:
            parts.append(_operands([value]) + operator)
    return b"".join(parts)


def _operands(values: Iterable[float]) -> bytes:
    return b"".join([_operand(value) for value in values])


def _operand(value: float) -> bytes:
    whole = int(value)
    if whole == value and -32768 <= whole <= 32767:
        return encode_integer(whole)
    if whole == value and abs(whole) < 2**31:
        return b"\x1d" + whole.to_bytes(4, "big", signed=True)
    nibbles = f"{value:.8g}".replace("e-", "c").replace("e+", "b").replace(".", "a").replace("-", "e")
    return b"\x1e" + bytes.fromhex(nibbles + ("f" if len(nibbles) % 2 else "ff"))


def encode_integer(value: int) -> bytes:
    """An integer in one of the encodings that charstrings and DICT data have in common."""
    if -107 <= value <= 107:
        return (value + 139).to_bytes(1, "big")
    if 108 <= value <= 1131:
        return (value + (247 * 256 - 108)).to_bytes(2, "big")
    if -1131 <= value <= -108:
        return ((251 * 256 - 108) - value).to_bytes(2, "big")
    return b"\x1c" + value.to_bytes(2, "big", signed=True)


def encode_index(items: Sequence[bytes]) -> bytes:
    if not items:
        return b"\0\0"
    offsets = list(accumulate(map(len, items), initial=1))
    size = (offsets[-1].bit_length() + 7) // 8
    table = [offset.to_bytes(size, "big") for offset in offsets]
    return b"".join([len(items).to_bytes(2, "big"), bytes([size]), *table, *items])
