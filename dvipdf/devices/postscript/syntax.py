"""PostScript's strings, names, data and structuring comments, serialized in short ASCII lines.

The syntax is that of the PostScript Language Reference, section 3.2.2.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Iterable

from dvipdf.formats.pdf.syntax import name_bytes, number
from dvipdf.graphics.color import CMYK, GRAY, RGB, Color
from dvipdf.hints import Final

LONGEST_LINE: Final = 255  # of the Document Structuring Conventions

_FULL_LINE: Final = 100
_BYTES_A_LINE: Final = 32  # of a string, each of which may take four columns
_LONGEST_COMMENT_TEXT: Final = 200
_REGULAR: Final = bytes(code for code in range(33, 127) if code not in b"%()/<>[]{}\\")
_PLAIN: Final = bytes(code for code in range(32, 127) if code not in b"%()\\")
# A percent sign is escaped too, or a continued string could start a line like a comment.
_ESCAPES: Final = [bytes([code]) if code in _PLAIN else b"\\%03o" % code for code in range(256)]
_COLOR_OPERATORS: Final[dict[object, bytes]] = {
    GRAY: b" setgray\n",
    RGB: b" setrgbcolor\n",
    CMYK: b" setcmykcolor\n",
}


class Unprintable(Exception):
    """The error for something that PostScript cannot express.

    Its message names the kind of thing, in the plural.
    """


def escape(data: bytes) -> bytes:
    """The bytes as they must stand between the parentheses of a string."""
    return b"".join([_ESCAPES[code] for code in data]) if data.translate(None, _PLAIN) else data


def string(data: bytes) -> bytes:
    parts = [escape(data[at : at + _BYTES_A_LINE]) for at in range(0, len(data), _BYTES_A_LINE)]
    return b"(%s)" % b"\\\n".join(parts)


def hexadecimal(data: bytes) -> bytes:
    return b"<%s>" % data.hex("\n", -48).encode()


def name(text: str) -> bytes:
    """Code that pushes a literal name."""
    raw = name_bytes(text)
    is_plain = 0 < len(raw) <= _FULL_LINE and not raw.translate(None, _REGULAR)
    return b"/" + raw if is_plain else string(raw) + b" cvn"


def comment_text(text: str) -> bytes:
    """One argument of a structuring comment. A long one is cut."""
    raw = text.encode("utf-8", "replace")
    if 0 < len(raw) <= _LONGEST_COMMENT_TEXT and not raw.translate(None, _REGULAR + b"/"):
        return raw
    raw = raw[:_LONGEST_COMMENT_TEXT]
    while len(escape(raw)) > _LONGEST_COMMENT_TEXT:
        raw = raw[:-1]
    return b"(%s)" % escape(raw)


def numbers(values: Iterable[float]) -> bytes:
    return b" ".join([number(value) for value in values])


def array(values: Iterable[float]) -> bytes:
    return b"[%s]" % filled([number(value) for value in values])


def device_color(color: Color) -> bytes | None:
    """The code that sets a gray, RGB or CMYK colour. It is None for any other colour."""
    operator = _COLOR_OPERATORS.get(color.space)
    return None if operator is None or color.pattern is not None else numbers(color.values) + operator


def filled(tokens: Iterable[bytes]) -> bytes:
    """The tokens joined by blanks, and broken into lines of moderate length."""
    parts: list[bytes] = []
    column = 0
    for token in tokens:
        if column + len(token) > _FULL_LINE:
            parts.append(b"\n")
            column = 0
        else:
            parts.append(b" ")
        parts.append(token)
        column += len(token) + 1
    return b"".join(parts[1:])


def ascii85(data: bytes) -> bytes:
    """The data as ASCII85 lines for the procedure `.data` to read.

    Each starts with a blank, so that none looks like a comment.
    """
    import base64  # most files have no such data

    step = 1 << 16
    encoded = b"".join([base64.a85encode(data[at : at + step]) for at in range(0, len(data), step)])
    lines = [encoded[at : at + _FULL_LINE] for at in range(0, len(encoded), _FULL_LINE)]
    return b"\n " + b"\n ".join(lines) + b"~>\n"
