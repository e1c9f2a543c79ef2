"""Reads PFB and PFA files by matching their usual patterns, without running them as PostScript."""

from __future__ import annotations

import re

from dvipdf.errors import FormatError
from dvipdf.formats.text import unwrapped_utf16
from dvipdf.formats.type1.cipher import EEXEC_KEY, decrypt
from dvipdf.formats.type1.encodings import ISO_LATIN_1_ENCODING, NOTDEF, STANDARD_ENCODING
from dvipdf.formats.type1.font import (
    FONT_NUMBERS,
    HINT_ARRAYS,
    HINT_NUMBERS,
    INFO_STRINGS,
    STANDARD_MATRIX,
    Type1Font,
)
from dvipdf.hints import Final

_NAME: Final = rb"[^\s/(){}\[\]<>%]{1,127}"
_NUMBER: Final = rb"[-+]?(?:\d{1,20}\.?\d{0,40}|\.\d{1,40})(?:[eE][-+]?\d\d?)?"
_OTHER_KINDS: Final = {
    b"OTTO": "an OpenType font",
    b"\0\1\0\0": "a TrueType font",
    b"true": "a TrueType font",
    b"ttcf": "a TrueType collection",
}


def decode_type1(data: bytes, file: str) -> Type1Font:
    if data[:4] in _OTHER_KINDS:
        raise FormatError(file, 0, f"expected a Type 1 font, found {_OTHER_KINDS[data[:4]]}")
    data = _join_segments(data, file) if data.startswith(b"\x80\x01") else unwrapped_utf16(data)
    text, charstrings, subrs = _split_charstrings(_plain_text(data), file)
    name = re.search(rb"/FontName\s*[/(](" + _NAME + rb")", text)
    matrix = _array(text, "FontMatrix")
    if len(matrix) != 6 or matrix[0] * matrix[3] == matrix[1] * matrix[2]:
        matrix = STANDARD_MATRIX
    box = _array(text, "FontBBox")
    hints = {key: _array(text, key) for key in HINT_ARRAYS}
    hints.update({key: _scalar(text, key) for key in HINT_NUMBERS})
    return Type1Font(
        name=name[1].decode("latin-1") if name else "Unnamed",
        matrix=matrix,
        box=box if len(box) == 4 else (0.0, 0.0, 0.0, 0.0),
        encoding=_encoding(text),
        charstrings=charstrings,
        subrs=subrs,
        len_iv=int((_scalar(text, "lenIV") or (4,))[0]),
        hints={key: values for key, values in hints.items() if values},
        numbers={key: value for key in FONT_NUMBERS for value in _scalar(text, key)},
        notices={key: notice for key in INFO_STRINGS if (notice := _string(text, key))},
        weights=_array(text, "WeightVector"),
        other_subrs=_other_subrs(text),
    )


def _join_segments(data: bytes, file: str) -> bytes:
    parts = []
    offset = 0
    while data[offset : offset + 2] in (b"\x80\x01", b"\x80\x02"):
        end = offset + 6 + int.from_bytes(data[offset + 2 : offset + 6], "little")
        # The closing text is only zeros, so a cut there loses nothing.
        if end > len(data) and (offset == 0 or data[offset + 1] == 2):
            raise FormatError(file, len(data), "file ends inside a segment of the font")
        parts.append(data[offset + 6 : end])
        offset = end
    return b"".join(parts)


def _plain_text(data: bytes) -> bytes:
    start = re.search(rb"currentfile\s+eexec[ \t\r\n]+", data)
    if start is None:
        return data
    cipher = data[start.end() :]
    if re.match(rb"[0-9a-fA-F\s]{16}", cipher):
        digits = re.split(rb"[^0-9a-fA-F\s]", cipher, maxsplit=1)[0].translate(None, b" \t\r\n\f\v")
        cipher = bytes.fromhex(digits[: len(digits) & ~1].decode())
    return data[: start.end()] + decrypt(cipher, EEXEC_KEY)[4:]


def _split_charstrings(program: bytes, file: str) -> tuple[bytes, dict[str, bytes], dict[int, bytes]]:
    """The program without its binary strings, the charstrings by name, and the subroutines by number."""
    own_reader = re.search(rb"/(" + _NAME + rb")\s*\{\s*string\s+currentfile\s+exch\s+readstring", program)
    readers = rb"RD|-\|" + (b"|" + re.escape(own_reader[1]) if own_reader else b"")
    entry = re.compile(
        rb"(?:dup\s+(\d{1,9})|/(%b))(?:\s+(\d{1,9})\s+(?:%b)\s|\s*<([0-9a-fA-F\s]+)>)" % (_NAME, readers)
    )
    charstrings: dict[str, bytes] = {}
    subrs: dict[int, bytes] = {}
    texts = []
    offset = 0
    among_glyphs = False
    while match := entry.search(program, offset):
        texts.append(program[offset : match.start()])
        among_glyphs = among_glyphs or b"/CharStrings" in texts[-1]
        offset = match.end()
        if match[3]:
            code = program[offset : offset + int(match[3])]
            offset += int(match[3])
        else:
            digits = b"".join(match[4].split())
            code = bytes.fromhex((digits + b"0" * (len(digits) & 1)).decode())
        # Hybrid and synthetic fonts define things twice; the first set is whole.
        if match[1]:
            subrs.setdefault(int(match[1]), code)
        elif among_glyphs:
            charstrings.setdefault(match[2].decode("latin-1"), code)
    if not charstrings:
        raise FormatError(file, None, "expected a Type 1 font, but found no CharStrings")
    # One wrong byte garbles the rest of an eexec section, so a readable end shows that it is intact.
    if not re.search(rb"\bend\b|definefont", program[offset : offset + 400]):
        raise FormatError(file, None, f"the font is cut or damaged after {len(charstrings)} glyphs")
    texts.append(program[offset:])
    return b" ".join(texts), charstrings, subrs


def _array(text: bytes, key: str) -> tuple[float, ...]:
    """An array of numbers. Fonts made from TrueType often have quotients in it: [1 2048 div 0 ...]."""
    match = re.search(rb"/%b\s*[\[{]((?:[-+.\deE\s]|div){0,2000})[\]}]" % key.encode(), text)
    numbers: list[float] = []
    for word in re.findall(_NUMBER + rb"|div", match[1]) if match else []:
        if word != b"div":
            numbers.append(float(word))
        elif len(numbers) >= 2 and numbers[-1]:
            numbers[-2:] = [numbers[-2] / numbers[-1]]
    return tuple(numbers)


def _scalar(text: bytes, key: str) -> tuple[float, ...]:
    match = re.search(rb"/%b\s+(%b|true)" % (key.encode(), _NUMBER), text)
    if match is None:
        return ()
    return (1.0,) if match[1] == b"true" else (float(match[1]),)


def _string(text: bytes, key: str) -> bytes:
    match = re.search(rb"(?s)/%b\s*\((.{0,2000}?)\)\s*(?:readonly\s+)?def" % key.encode(), text)
    if match is None:
        return b""
    return re.sub(rb"(?s)\\([0-3]?[0-7]{1,2}|.)", _unescape, match[1])


def _unescape(match: re.Match[bytes]) -> bytes:
    if match[1][0] in b"01234567":
        return bytes([int(match[1], 8)])
    return b" " if match[1] in b"nrt\r\n" else match[1]


def _encoding(text: bytes) -> tuple[str, ...]:
    start = re.search(rb"/Encoding\s*(\d+\s+array|\[|StandardEncoding|ISOLatin1Encoding)", text)
    if start is None:
        return STANDARD_ENCODING
    body = re.split(rb"\bdef\b|\]", text[start.end() :], maxsplit=1)[0]
    if start[1] == b"[":
        listed = [name.decode("latin-1") for name in re.findall(rb"/(" + _NAME + rb")", body)]
        return tuple((listed + [NOTDEF] * 256)[:256])
    bases = {b"StandardEncoding": STANDARD_ENCODING, b"ISOLatin1Encoding": ISO_LATIN_1_ENCODING}
    names = list(bases.get(start[1], (NOTDEF,) * 256))
    for octal, decimal, name in re.findall(
        rb"dup\s+(?:8#([0-7]{1,3})|(\d{1,3}))\s*/(%b)\s+put" % _NAME, body
    ):
        code = int(octal, 8) if octal else int(decimal)
        if code < 256:
            names[code] = name.decode("latin-1")
    return tuple(names)


def _other_subrs(text: bytes) -> bytes:
    start = re.search(rb"/OtherSubrs\s*(?:%[^\r\n]{0,255}+[\r\n]\s*){0,20}+\[", text)
    if start is None:
        return b""
    depth = 1
    for token in re.compile(rb"%[^\r\n]*|[\[\]]").finditer(text, start.end()):
        depth += (token[0] == b"[") - (token[0] == b"]")
        if depth == 0:
            return text[start.start() + len(b"/OtherSubrs") : token.end()]
    return b""
