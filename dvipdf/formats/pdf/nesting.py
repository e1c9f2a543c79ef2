"""The forms, images and patterns that a form reaches through its resources (ISO 32000-1, 7.8.3)."""

from __future__ import annotations

from collections.abc import Iterator

from dvipdf.formats.pdf.objects import Dictionary, Stream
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


def is_image(stream: Stream) -> bool:
    return entries_of(stream).get("Subtype") == "Image"
