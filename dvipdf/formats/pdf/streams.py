"""The decoding of a PDF stream through its chain of filters (ISO 32000-1, 7.3.8 and 7.4)."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.errors import ContentError, ContentLimitError, FormatError
from dvipdf.formats.filters.by_name import OversizeStreamError, undo_filter
from dvipdf.formats.pdf.objects import FILTER_ABBREVIATIONS, Dictionary, Stream, Value
from dvipdf.formats.pdf.values import entries_of, followed, items_of
from dvipdf.hints import Final

MAX_DECODED_BYTES: Final = 64 << 20
MAX_FILTERS: Final = 8


def filter_chain(entries: Dictionary) -> list[tuple[str, Dictionary]]:
    """The name and parameters of each filter in a stream's dictionary, in the order of decoding."""
    names, parameters = followed(entries.get("Filter")), entries.get("DecodeParms")
    listed = [str(name) for name in ([names] if isinstance(names, str) else items_of(names))]
    if len(listed) > MAX_FILTERS:
        raise ContentLimitError(f"a stream has more than {MAX_FILTERS} filters")
    given = [*(items_of(parameters) or [parameters]), *[None] * len(listed)]
    return [
        (FILTER_ABBREVIATIONS.get(name, name), entries_of(own))
        for name, own in zip(listed, given, strict=False)
        if name != "Crypt"  # the file's reader has decrypted the data
    ]


def undo_filters(
    data: bytes, chain: list[tuple[str, Dictionary]], warn: Callable[[str], None] | None = None
) -> bytes:
    """Raises ContentError. With `warn`, damaged data give what comes before the damage, as in viewers."""
    try:
        for name, parameters in chain:
            data = undo_filter(data, name, parameters, MAX_DECODED_BYTES, warn)
    except OversizeStreamError as error:
        raise ContentLimitError(str(error)) from None
    except FormatError as error:
        raise ContentError(str(error)) from None
    return data


def decoded(stream: Stream, warn: Callable[[str], None] | None = None) -> bytes:
    """The decoded data of a stream. See `undo_filters`."""
    return undo_filters(stream.data, filter_chain(stream.dictionary), warn)


def data_of(value: Value) -> bytes:
    """The bytes of a string or the decoded data of a stream, and no bytes for anything else."""
    if isinstance(value, Stream):
        return decoded(value)
    return value if isinstance(value, bytes) else b""
