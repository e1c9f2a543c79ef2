"""Strings in parentheses as TeX writes them: with characters in its own encoding, between escapes.

Only the source of such a string tells the two apart. In `(東京\\205大阪)` the raw bytes may be EUC-JP, while
the escape is PDFDocEncoding. The syntax is that of both PDF and PostScript.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from dvipdf.formats.pdf.parser import Reader
from dvipdf.formats.pdf.syntax import decoded_text
from dvipdf.hints import Final

# These are compiled on first use, since most documents need none of them.
_OPENING: Final = rb"%[^\r\n]*|(?:/([^\s()<>\[\]{}/%]*+)\s*+)?(\()"
_INSIDE: Final = rb"(?s)\\.|[()]"
_INSIDE_WITH_PAIRS: Final = rb"(?s)[\x81-\xfe][\x40-\xfe]|\\.|[()]"
_PIECE: Final = (
    r"(?P<units>(?:\\0x[0-9A-Fa-f]{4})+)"  # UTF-16, in the notation of convbkmk
    r"|(?P<raw>[^\0-\x7f]+)"
    r"|(?P<plain>(?:\\(?!0x[0-9A-Fa-f]{4})[\0-\x7f]|[^\\()\x80-\U0010ffff])+)"
    r"|[()]"
)
_UNDECODED: Final = "[\udc80-\udcff]"
ESCAPED_MARK: Final = b"\\376\\377"  # how hyperref begins a string that it means to be UTF-16


def literal_strings(source: bytes, has_pairs: bool) -> Iterator[tuple[str, int, int]]:
    """The name before each string, or "", and where the inside of the string starts and ends.

    With `has_pairs`, the second byte of a character may look like a backslash, as in Shift JIS.
    """
    openings, at = re.compile(_OPENING), 0
    inside = re.compile(_INSIDE_WITH_PAIRS if has_pairs else _INSIDE)
    while opening := openings.search(source, at):
        at, depth = opening.end(), 1
        if not opening[2]:
            continue
        for token in inside.finditer(source, at):
            depth += (token[0] == b"(") - (token[0] == b")")
            if not depth:
                yield (opening[1] or b"").decode("latin-1"), at, token.start()
                at = token.end()
                break
        else:
            return


def typed_text(inside: bytes, codec: str) -> str | None:
    """The text of a string whose raw characters are in `codec`, or None if it is true UTF-16.

    A raw byte that `codec` does not know counts as PDFDocEncoding.
    """
    pieces = re.finditer(_PIECE, inside.decode(codec, "surrogateescape"))
    if not inside.startswith(ESCAPED_MARK):
        return "".join(map(_text_of, pieces)).removeprefix("\ufeff")
    # hyperref takes each of pTeX's kanji for one byte, and so puts a zero byte before it.
    units = bytearray()
    for piece in pieces:
        if piece["raw"]:
            if len(units) % 2 == 0 or units.pop() != 0:
                return None
        elif piece["units"]:
            del units[len(units) & ~1 :]
        units += _text_of(piece).encode("utf-16-be") if piece["raw"] or piece["units"] else _bytes_of(piece)
    return decoded_text(bytes(units))


def _text_of(piece: re.Match[str]) -> str:
    if piece["units"]:
        return bytes.fromhex(piece[0].replace("\\0x", "")).decode("utf-16-be", "replace")
    if piece["raw"]:
        return re.sub(_UNDECODED, lambda byte: decoded_text(bytes([ord(byte[0]) & 255])), piece[0])
    return decoded_text(_bytes_of(piece))


def _bytes_of(piece: re.Match[str]) -> bytes:
    return Reader(b"(%b)" % piece[0].encode(), "").string() if piece["plain"] else piece[0].encode()
