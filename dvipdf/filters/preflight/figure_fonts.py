"""Finds the fonts of a PDF form from its dictionaries, which is how they go into PDF output."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dvipdf.formats.pdf.objects import Dictionary, Stream
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import entries_of, items_of
from dvipdf.hints import Final

_NAME: Final = re.compile(rb"/([^\s/<>\[\](){}%]+)")
_ESCAPE: Final = re.compile(rb"#([0-9A-Fa-f]{2})")


def fonts_of(form: Stream) -> Iterator[Dictionary]:
    """The fonts that the content of a form names, or of a form or pattern in it. Raises ContentError."""
    waiting: list[tuple[Stream, Dictionary]] = [(form, {})]
    seen = {form}
    while waiting:
        stream, inherited = waiting.pop()
        resources = entries_of(stream.dictionary.get("Resources")) or inherited
        names = {_unescaped(name) for name in set(_NAME.findall(data_of(stream)))}
        for category in ("Font", "XObject", "Pattern"):
            for name, resource in entries_of(resources.get(category)).items():
                if name not in names or entries_of(resource).get("Subtype") == "Image":
                    continue
                if category == "Font":
                    yield entries_of(resource)
                elif isinstance(resource, Stream) and resource not in seen:
                    seen.add(resource)
                    waiting.append((resource, resources))


def is_embedded(font: Dictionary) -> bool:
    """Whether a font has its glyphs with it (ISO 32000-1, 9.9)."""
    if font.get("Subtype") == "Type3":
        return True
    holder = entries_of((items_of(font.get("DescendantFonts")) or [font])[0])
    return any(key.startswith("FontFile") for key in entries_of(holder.get("FontDescriptor")))


def _unescaped(name: bytes) -> str:
    return _ESCAPE.sub(lambda digits: bytes([int(digits[1], 16)]), name).decode("latin-1")
