"""The lookup of references and resource names."""

from __future__ import annotations

from dvipdf.errors import ContentError
from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.formats.pdf.values import require_dictionary
from dvipdf.graphics.color.spaces import NAMED_SPACES
from dvipdf.hints import Final
from dvipdf.pdfcontent.scopes import Scope

MAX_RESOURCE_DEPTH: Final = 32
MAX_RESOURCE_PARTS: Final = 100_000
_DEEPEST_SPACE: Final = 4
_ABBREVIATIONS: Final = {"G": "DeviceGray", "RGB": "DeviceRGB", "CMYK": "DeviceCMYK"}


class LateDefinitions:
    """The source of objects and resources that content uses before they are defined.

    This class suits a PDF file, where everything is defined already. A document that defines objects as it
    goes along overrides the methods, and reads ahead.
    """

    advice = ""  # added to the message about a missing resource

    def resolve(self, reference: Shared) -> Value:
        """The object as it is now or, if it is still undefined, as it will be."""
        return reference.value

    def final_value(self, reference: Shared) -> Value:
        """The object as it will be when the document ends."""
        return reference.value

    def scope(self, key: int | str | None) -> Scope | None:
        """The resources that the page or form with this key will have when the document ends."""
        return None

    def every_page(self) -> Scope:
        """The resources to try when a page and its forms lack one."""
        return Scope(None)


class Lookup:
    """Finds the values behind references and resource names (ISO 32000-1, 7.8.3)."""

    def __init__(self, definitions: LateDefinitions) -> None:
        self.definitions = definitions
        self._parts_left = 0

    def follow(self, value: Value) -> Value:
        """The object that a reference stands for, now or once it is defined. Other values are unchanged."""
        for _ in range(MAX_RESOURCE_DEPTH):
            if not isinstance(value, Shared):
                return value
            value = self.definitions.resolve(value)
        return None

    def entries(self, value: Value, what: str) -> Dictionary:
        """A copy of a dictionary in which the entries that are references have been followed."""
        return {
            key: self.follow(entry) for key, entry in require_dictionary(self.follow(value), what).items()
        }

    def plain(self, value: Value) -> Value:
        """A copy of a value with every reference in it followed, at any depth."""
        self._parts_left = MAX_RESOURCE_PARTS
        return self._plain(value, 0)

    def _plain(self, value: Value, depth: int) -> Value:
        self._parts_left -= 1
        if depth > MAX_RESOURCE_DEPTH or self._parts_left < 0:
            raise ContentError(
                f"a resource nests more than {MAX_RESOURCE_DEPTH} deep or has over {MAX_RESOURCE_PARTS} parts"
            )
        value = self.follow(value)
        if isinstance(value, list):
            return [self._plain(item, depth + 1) for item in value]
        if isinstance(value, dict):
            return {key: self._plain(entry, depth + 1) for key, entry in value.items()}
        if isinstance(value, Stream):
            entries = require_dictionary(self._plain(value.dictionary, depth), "a stream")
            return value if entries == value.dictionary else Stream(entries, value.data)
        return value

    def resource(self, scope: Scope, category: str, name: str) -> Value:
        """Find a resource by name, from the innermost scope outwards. The result may be a reference."""
        current: Scope | None = scope
        while current is not None:
            found = self._search(current, category, name)
            if found is None and current.key is not None and (final := self.definitions.scope(current.key)):
                found = self._search(final, category, name)
            if found is not None:
                return found
            current = current.outer
        found = self._search(self.definitions.every_page(), category, name)
        if found is None:
            raise ContentError(f"no {category} resource is named {name!r}{self.definitions.advice}")
        return found

    def spelled_out(self, space: Value, scope: Scope, depth: int = 0) -> Value:
        """A plain colour space without the abbreviations and resource names that only inline images may use.

        Producers also use them elsewhere, and viewers accept that.
        """
        if depth > _DEEPEST_SPACE:
            return space
        if isinstance(space, str) and space not in NAMED_SPACES:
            named = _ABBREVIATIONS.get(space) or self.plain(self.resource(scope, "ColorSpace", space))
            return self.spelled_out(named, scope, depth + 1)
        if isinstance(space, list) and len(space) > 1 and space[0] in ("I", "Indexed"):
            return ["Indexed", self.spelled_out(space[1], scope, depth + 1), *space[2:]]
        return space

    def _search(self, scope: Scope, category: str, name: str) -> Value:
        for layer in scope.layers(category):
            named = self.follow(layer)
            if isinstance(named, dict) and name not in named and isinstance(layer, Shared):
                named = self.definitions.final_value(layer)
            if isinstance(named, dict) and name in named:
                found: Value = named[name]
                return found
        return None
