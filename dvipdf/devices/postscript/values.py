"""The serialization of PDF objects as PostScript code."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import deflate

from dvipdf.devices.postscript.syntax import Unprintable, ascii85, filled, name, string
from dvipdf.formats.pdf.objects import Indirect, Stream, Value
from dvipdf.formats.pdf.syntax import number
from dvipdf.formats.pdf.values import entries_of, followed, items_of
from dvipdf.hints import Final

DEEPEST_NESTING: Final = 32
MOST_TOKENS: Final = 200_000  # in one object, whose parts may be shared many times over

_FILTERS: Final = (
    *("ASCIIHexDecode", "ASCII85Decode", "LZWDecode", "FlateDecode"),
    *("RunLengthDecode", "CCITTFaxDecode", "DCTDecode"),
)


class Code(Indirect):
    """A piece of PostScript code that is written as it is, in the place of a value."""

    def __init__(self, text: bytes) -> None:
        self.text = text


def serialize(value: Value) -> bytes:
    """PostScript code that pushes a PDF object. Raises Unprintable."""
    tokens: list[bytes] = []
    _add_tokens(value, tokens, 0)
    return filled(tokens)


def _add_tokens(value: Value, tokens: list[bytes], depth: int) -> None:
    if depth > DEEPEST_NESTING or len(tokens) > MOST_TOKENS:
        raise Unprintable("PDF objects that contain themselves or are very large")
    value = followed(value)
    if value is None or isinstance(value, bool):
        tokens.append(b"null" if value is None else b"true" if value else b"false")
    elif isinstance(value, (int, float)):
        tokens.append(number(value))
    elif isinstance(value, str):
        tokens.append(name(value))
    elif isinstance(value, bytes):
        tokens.append(string(value))
    elif isinstance(value, Code):
        tokens.append(value.text)
    elif isinstance(value, Mapping):
        tokens.append(b"<<")
        for key, entry in entries_of(value).items():
            tokens.append(name(key))
            _add_tokens(entry, tokens, depth + 1)
        tokens.append(b">>")
    elif isinstance(value, Sequence):
        tokens.append(b"[")
        for item in value:
            _add_tokens(item, tokens, depth + 1)
        tokens.append(b"]")
    else:
        raise Unprintable("attachments, or annotations' own drawings and pages")


def filters(names: Value, parameters: Value) -> bytes:
    """Code that turns a file of data, encoded as PDF's Filter and DecodeParms say, into a decoded one."""
    listed = items_of(names) or ([names] if isinstance(names, str) else [])
    given = items_of(parameters) or [parameters]
    steps = []
    for index, filter_name in enumerate(listed):
        if filter_name not in _FILTERS:
            raise Unprintable(f"data in the filter {str(filter_name)!r}")
        own = entries_of(given[index]) if index < len(given) else {}
        steps.append(b"%s%s filter" % (serialize(own) + b" " if own else b"", serialize(filter_name)))
    return b"\n".join(steps)


def kept(data: bytes, decoding: bytes = b"") -> bytes:
    """Code that pushes a reusable stream of `data`. It needs LanguageLevel 3."""
    if not decoding:
        data, decoding = bytes(deflate.zlib_compress(data)), b"/FlateDecode filter"
    return b"{%s} .keep%s" % (decoding, ascii85(data))


def kept_stream(stream: Stream) -> Code:
    entries = entries_of(stream)
    return Code(kept(stream.data, filters(entries.get("Filter"), entries.get("DecodeParms"))))
