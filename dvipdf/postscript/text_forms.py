"""Objects as text: their types' names, and what `=` and `==` print."""

from __future__ import annotations

import re

from dvipdf.hints import Final
from dvipdf.postscript.objects import Array, Dict, Mark, Name, Operator, String

_TYPE_NAMES: Final[dict[type, str]] = {
    int: "integertype",
    float: "realtype",
    bool: "booleantype",
    str: "nametype",
    Name: "nametype",
    String: "stringtype",
    Dict: "dicttype",
    Operator: "operatortype",
    Mark: "marktype",
    type(None): "nulltype",
}
_UNPRINTABLE: Final = rb"[()\\]|[^ -~]"
_ESCAPES: Final = {b"\n": b"n", b"\r": b"r", b"\t": b"t", b"\b": b"b", b"\f": b"f"}
_MAX_SHOWN_ELEMENTS: Final = 1000
_MAX_SHOWN_DEPTH: Final = 30


def type_name(value: object) -> str:
    if type(value) is Array:
        return "packedarraytype" if value.packed else "arraytype"
    # An object that only its own operators look into, such as a save or a gstate, names its type itself.
    return _TYPE_NAMES.get(type(value)) or (value.type_name() if hasattr(value, "type_name") else "filetype")


def plain_text(value: object) -> bytes:
    """The text of an object, as `cvs` gives it."""
    if type(value) is String:
        return value.value()
    if type(value) is bool:
        return b"true" if value else b"false"
    if type(value) is int:
        return str(value).encode()
    if type(value) is float:
        digits = b"%g" % (value + 0.0)  # adding drops the sign of a negative zero
        return digits if b"." in digits or b"e" in digits else digits + b".0"
    if type(value) is str:
        return value.encode("latin-1")
    if type(value) is Name:
        return value.text.encode("latin-1")
    return value.name.encode("latin-1") if type(value) is Operator else b"--nostringval--"


def string_literal(content: bytes) -> bytes:
    """A string token, in printable ASCII, that scans as `content`."""
    return b"(" + re.sub(_UNPRINTABLE, _escape, content) + b")"


def _escape(match: re.Match[bytes]) -> bytes:
    letter = match[0]
    return b"\\" + (letter if letter in b"()\\" else _ESCAPES.get(letter) or b"%03o" % letter[0])


def source_text(value: object) -> bytes:
    """The text of an object as `==` prints it, cut short if the object is long or contains itself."""
    return _source_text(value, 0, [_MAX_SHOWN_ELEMENTS])


def _source_text(value: object, depth: int, allowance: list[int]) -> bytes:
    if type(value) is Array:
        allowance[0] -= value.length
        if allowance[0] < 0 or depth > _MAX_SHOWN_DEPTH:
            return b"-array-"
        inside = b" ".join([_source_text(item, depth + 1, allowance) for item in value.values()])
        return b"{" + inside + b"}" if value.executable else b"[" + inside + b"]"
    if type(value) is String:
        return string_literal(value.interval(0, min(value.length, _MAX_SHOWN_ELEMENTS)).value())
    if type(value) is str:
        return b"/" + plain_text(value)
    if type(value) is Operator:
        return b"--" + plain_text(value) + b"--"
    if isinstance(value, (int, float, Name)):
        return plain_text(value)
    return b"null" if value is None else b"-" + type_name(value).removesuffix("type").encode() + b"-"
