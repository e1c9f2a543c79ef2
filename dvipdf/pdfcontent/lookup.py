"""Follows references and resource names to the values that they stand for."""

from __future__ import annotations

from typing import Final

from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.pdfcontent.scopes import Scope
from dvipdf.pdfcontent.values import entries_of
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvipdfmx.lookahead import Lookahead
from dvipdf.specials.dvipdfmx.objects import NamedObjects

MAX_RESOURCE_DEPTH: Final = 32
MAX_RESOURCE_PARTS: Final = 100_000


class Lookup:
    def __init__(self, context: Context) -> None:
        self._objects = context.part(NamedObjects)
        self._lookahead = context.part(Lookahead)
        self._parts_left = 0

    def follow(self, value: Value) -> Value:
        """What a reference stands for now, or will once it is defined. Any other value stands for itself."""
        for _ in range(MAX_RESOURCE_DEPTH):
            if not isinstance(value, Shared):
                return value
            name = self._objects.undefined.get(value)
            value = value.value if name is None else self._lookahead.value(name)
        return None

    def entries(self, value: Value, what: str) -> Dictionary:
        """A dictionary, with the references directly in it followed."""
        return {key: self.follow(entry) for key, entry in entries_of(self.follow(value), what).items()}

    def plain(self, value: Value) -> Value:
        """A copy with no reference left in it, which any device can read."""
        self._parts_left = MAX_RESOURCE_PARTS
        return self._plain(value, 0)

    def _plain(self, value: Value, depth: int) -> Value:
        self._parts_left -= 1
        if depth > MAX_RESOURCE_DEPTH or self._parts_left < 0:
            raise SpecialError(
                f"a resource nests more than {MAX_RESOURCE_DEPTH} deep or has over {MAX_RESOURCE_PARTS} parts"
            )
        value = self.follow(value)
        if isinstance(value, list):
            return [self._plain(item, depth + 1) for item in value]
        if isinstance(value, dict):
            return {key: self._plain(entry, depth + 1) for key, entry in value.items()}
        if isinstance(value, Stream):
            entries = entries_of(self._plain(value.dictionary, depth), "a stream")
            return value if entries == value.dictionary else Stream(entries, value.data)
        return value

    def resource(self, scope: Scope, category: str, name: str) -> Value:
        """The resource as it was given, perhaps a reference."""
        current: Scope | None = scope
        while current is not None:
            found = self._search(current, category, name)
            if found is None and current.key is not None:
                found = self._search_ahead(current, category, name)
            if found is not None:
                return found
            current = current.outer
        found = self._search(self._lookahead.every_page(), category, name)
        if found is None:
            raise SpecialError(f"no {category} resource is named {name!r}; define it with pdf:put @resources")
        return found

    def _search_ahead(self, scope: Scope, category: str, name: str) -> Value:
        final = self._lookahead.scope(scope.key)
        return None if final is None else self._search(final, category, name)

    def _search(self, scope: Scope, category: str, name: str) -> Value:
        for layer in scope.layers(category):
            named = self.follow(layer)
            if isinstance(named, dict) and name not in named and isinstance(layer, Shared):
                named = self._lookahead.value(self._objects.name_of(layer))
            if isinstance(named, dict) and name in named:
                found: Value = named[name]
                return found
        return None
