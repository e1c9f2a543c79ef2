"""The resources that a page or a form has been given, by category and name."""

from __future__ import annotations

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Dictionary, Shared, Value
from dvipdf.graphics.matrix import IDENTITY, Matrix


class Scope:
    """The resource dictionary of a page or a form (ISO 32000-1, 7.8.3).

    `key` identifies the page by its number or the form by its name. It is None for the resources in the
    dictionary of a stream. A category may be given as a dictionary, or as references to dictionaries that
    can still grow.
    """

    def __init__(self, key: int | str | None, outer: Scope | None = None) -> None:
        self.key = key
        self.outer = outer  # searched for a resource that this scope lacks, as viewers do
        self.base: Matrix = IDENTITY  # from the space that patterns are placed in, to page space
        self.entries: Dictionary = {}
        self._named: dict[str, list[Shared]] = {}

    def add(self, categories: Dictionary) -> None:
        """Merge a resource dictionary into this one. A name that is already defined keeps its value."""
        for category, given in categories.items():
            known = self.entries.get(category)
            if isinstance(given, Shared):
                layers = self._named.setdefault(category, [])
                if given not in layers[-8:]:
                    layers.append(given)
                self.entries.setdefault(category, given)
            elif isinstance(given, dict) and isinstance(known, dict):
                for name, resource in given.items():
                    known.setdefault(name, resource)
            elif isinstance(given, dict):
                self.entries[category] = dict(given)
            elif category != "ProcSet":
                raise ContentError(f"the resource category {category!r} must be a dictionary")

    def layers(self, category: str) -> list[Value]:
        """The dictionaries that hold the resources of a category, in the order of searching."""
        return [self.entries.get(category), *reversed(self._named.get(category, []))]
