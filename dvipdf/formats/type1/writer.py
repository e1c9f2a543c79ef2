"""Writes a Type 1 font program."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from functools import lru_cache

from dvipdf.formats.type1.cipher import CHARSTRING_KEY, EEXEC_KEY, encrypt, encrypt_piece
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.formats.type1.font import HINT_ARRAYS, Type1File, Type1Font
from dvipdf.hints import Final

_TRAILER: Final = (b"0" * 64 + b"\n") * 8 + b"cleartomark\n"
_RETURN: Final = b"\x0b"
_IDLE_OTHER_SUBRS: Final = b"[{} {} {} {pop 3}]"  # they turn hint replacement into a call of the empty subr 3
_MOST_FILLERS: Final = 65_536
_DELIMITERS: Final = frozenset("()<>[]{}/%")


def encode_type1(font: Type1Font) -> Type1File:
    opening, key = _private_opening(font.other_subrs or _IDLE_OTHER_SUBRS)
    return Type1File(_clear_part(font), opening + encrypt(_private_rest(font), key), _TRAILER)


def encrypt_charstring(code: bytes, len_iv: int) -> bytes:
    return code if len_iv < 0 else encrypt(bytes(min(len_iv, 255)) + code, CHARSTRING_KEY)


def _clear_part(font: Type1Font) -> bytes:
    title = "".join([letter if letter.isascii() and letter.isprintable() else "?" for letter in font.name])
    lines = [f"%!PS-AdobeFont-1.0: {title}", "14 dict begin", "/FontInfo 3 dict dup begin"]
    lines += [f"/{key} {_string(notice)} readonly def" for key, notice in font.notices.items()]
    lines += [
        f"/ItalicAngle {_number(font.numbers.get('ItalicAngle', 0.0))} def",
        "end readonly def",
        f"/FontName {_name(font.name)} def",
        "/FontType 1 def",
        f"/PaintType {int(font.numbers.get('PaintType', 0.0))} def",
        f"/FontMatrix {_array(font.matrix)} readonly def",
        f"/FontBBox {_array(font.box)} readonly def",
    ]
    if "StrokeWidth" in font.numbers:
        lines.append(f"/StrokeWidth {_number(font.numbers['StrokeWidth'])} def")
    lines += ["/Encoding 256 array", "0 1 255 {1 index exch /.notdef put} for"]
    for code, name in enumerate(font.encoding):
        if name != NOTDEF and name in font.charstrings:
            lines.append(f"dup {code} {_name(name)} put")
    lines += ["readonly def", "currentdict end", "currentfile eexec", ""]
    return "\n".join(lines).encode("latin-1")


@lru_cache(4)
def _private_opening(other_subrs: bytes) -> tuple[bytes, int]:
    """The encrypted start of the private part, and the key for the rest.

    It is half of a small subset, and the same for all the fonts of a family.
    """
    lines = [
        # These four bytes encrypt to a start that no reader takes for blanks or hexadecimal digits.
        b"\0\0\0\0dup /Private 24 dict dup begin",
        b"/RD {string currentfile exch readstring pop} executeonly def",
        b"/ND {noaccess def} executeonly def",
        b"/NP {noaccess put} executeonly def",
        b"/MinFeature {16 16} def",
        b"/password 5839 def",
        b"/OtherSubrs %b ND\n" % other_subrs,
    ]
    return encrypt_piece(b"\n".join(lines), EEXEC_KEY)


def _private_rest(font: Type1Font) -> bytes:
    lines = [f"/lenIV {font.len_iv} def"]
    for key, values in {"BlueValues": (), **font.hints}.items():
        if key in HINT_ARRAYS:
            lines.append(f"/{key} {_array(values)} def")
        elif key == "ForceBold":
            lines.append(f"/{key} {'true' if values[0] else 'false'} def")
        else:
            lines.append(f"/{key} {_number(values[0])} def")
    count = max(font.subrs, default=0) + 1
    # Some readers need the array, and need it without holes.
    filler = _binary(encrypt_charstring(_RETURN, font.len_iv))
    subrs = dict.fromkeys(range(min(count, _MOST_FILLERS)), filler)
    subrs.update({number: _binary(code) for number, code in font.subrs.items()})
    lines.append(f"/Subrs {count} array")
    lines += [f"dup {number} {code} NP" for number, code in subrs.items()]
    lines.append("ND")
    lines.append(f"2 index /CharStrings {len(font.charstrings)} dict dup begin")
    lines += [f"{_name(name)} {_binary(code)} ND" for name, code in font.charstrings.items()]
    lines += ["end", "end", "readonly put", "noaccess put", "dup /FontName get exch definefont pop"]
    lines.append("mark currentfile closefile\n")
    return "\n".join(lines).encode("latin-1")


def _binary(code: bytes) -> str:
    return f"{len(code)} RD {code.decode('latin-1')}"


def _number(value: float) -> str:
    return f"{value:.9g}"


def _array(values: tuple[float, ...]) -> str:
    return "[" + " ".join([_number(value) for value in values]) + "]"


def _string(text: bytes) -> str:
    letters = [chr(byte) if 32 <= byte < 127 and byte not in b"()\\" else f"\\{byte:03o}" for byte in text]
    # Continued lines keep a long notice within the 255 columns of the document conventions.
    return "(" + "\\\n".join(["".join(letters[at : at + 60]) for at in range(0, len(letters), 60)]) + ")"


def _name(name: str) -> str:
    if all(letter > " " and letter not in _DELIMITERS for letter in name):
        return "/" + name
    return _string(name.encode("latin-1", "replace")) + " cvn"
