"""The decoding of a PDF stream through its chain of filters (ISO 32000-1, 7.3.8 and 7.4)."""

from __future__ import annotations

from typing import Final

from dvipdf.errors import ContentError, FormatError
from dvipdf.formats.filters.by_name import undo_filter
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.values import entries_of

MAX_DECODED_BYTES: Final = 64 << 20
MAX_FILTERS: Final = 8


def filter_chain(entries: Dictionary) -> list[tuple[str, Dictionary]]:
    """The name and parameters of each filter in a stream's dictionary, in the order of decoding."""
    names, parameters = entries.get("Filter"), entries.get("DecodeParms")
    listed: list[Value] = names if isinstance(names, list) else [] if names is None else [names]
    if len(listed) > MAX_FILTERS:
        raise ContentError(f"a stream has more than {MAX_FILTERS} filters")
    given: list[Value] = parameters if isinstance(parameters, list) else [parameters]
    own = [entry if isinstance(entry, dict) else {} for entry in [*given, *[None] * len(listed)]]
    return [(str(name), own[index]) for index, name in enumerate(listed)]


def undo_filters(data: bytes, chain: list[tuple[str, Dictionary]]) -> bytes:
    try:
        for name, parameters in chain:
            data = undo_filter(data, name, parameters, MAX_DECODED_BYTES)
    except FormatError as error:
        raise ContentError(str(error)) from None
    return data


def decoded(stream: Stream) -> bytes:
    """The decoded data of a stream whose Filter and DecodeParms hold no references."""
    return undo_filters(stream.data, filter_chain(stream.dictionary))


def data_of(value: Value) -> bytes:
    """The bytes of a string or the decoded data of a stream, and no bytes for anything else."""
    if isinstance(value, Stream):
        return decoded(Stream(entries_of(value), value.data))
    return value if isinstance(value, bytes) else b""
