"""The forms, images and patterns that a form reaches through its resources (ISO 32000-1, 7.8.3)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.formats.pdf.values import entries_of


def named_resources(stream: Stream, category: str) -> Dictionary:
    return entries_of(entries_of(stream.dictionary.get("Resources")).get(category))


def nested_streams(form: Stream) -> Iterator[Stream]:
    """The form itself and each XObject, tiling pattern and soft mask within it, at any depth, once."""
    waiting, seen = [form], {form}
    while waiting:
        yield (stream := waiting.pop())
        masks = [entries_of(state).get("SMask") for state in named_resources(stream, "ExtGState").values()]
        for inner in (
            *named_resources(stream, "XObject").values(),
            *named_resources(stream, "Pattern").values(),
            *[entries_of(mask).get("G") for mask in masks],
        ):
            if isinstance(inner, Stream) and inner not in seen:
                seen.add(inner)
                waiting.append(inner)


def reached(root: Value, seen: dict[Shared, None]) -> Iterator[Value]:
    """The dictionaries, and the drawings and their kin, that a value leads to. The latter are not entered.

    Shared objects that are in `seen` are passed over, and the others are added to it.
    """
    waiting, entered = [root], set()
    while waiting:
        value = waiting.pop()
        if value is None or isinstance(value, (int, float, str, bytes)) or id(value) in entered:
            continue
        entered.add(id(value))
        if isinstance(value, Shared):
            waiting += [] if value in seen else [value.value]
            seen[value] = None
        elif isinstance(value, Stream):
            waiting.append(value.dictionary)
        elif isinstance(value, (list, tuple)):
            waiting += value
        else:
            yield value
            waiting += value.values() if isinstance(value, Mapping) else ()


def is_image(stream: Stream) -> bool:
    return entries_of(stream).get("Subtype") == "Image"
