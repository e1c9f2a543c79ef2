"""The specials that define and change named objects and resources."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.formats.pdf.objects import Value
from dvipdf.formats.pdf.parser import Reader
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvipdfmx.lookahead import Lookahead
from dvipdf.specials.dvipdfmx.objects import NamedObjects, put_into, read_stream


class ObjectSpecials:
    """Carries out `pdf:obj`, `pdf:stream`, `pdf:fstream` and `pdf:put`."""

    def __init__(self, context: Context, objects: NamedObjects, lookahead: Lookahead) -> None:
        self._context = context
        self._objects = objects
        self._lookahead = lookahead
        self._settled: set[str] = set()  # names that already have their final values, from the lookahead

    def define_object(self, reader: Reader) -> None:
        self._define(reader, reader.value)

    def define_stream(self, reader: Reader, from_file: bool = False) -> None:
        self._define(reader, lambda: read_stream(reader, self._context.finder, from_file))

    def _define(self, reader: Reader, read_value: Callable[[], Value]) -> None:
        name = reader.label()
        if name not in self._settled:
            self._objects.define(name, read_value())
        else:
            reader.rest()

    def put(self, reader: Reader) -> None:
        name = reader.label()
        built_in, shared = self._objects.built_in(name), self._objects.by_name.get(name)
        if built_in is None and not (shared and shared.is_defined) and not self._take_from_ahead(name):
            raise SpecialError(f"no object is named @{name}")
        if name == "resources":
            self._objects.scope.add(reader.dictionary())
        elif name in self._settled or (self._context.page.repeating and name != "thispage"):
            reader.rest()
        else:
            put_into(built_in if shared is None else shared.value, reader, name)

    def _take_from_ahead(self, name: str) -> bool:
        """Define an object whose own special is on a page that is left out, or comes later."""
        value = self._lookahead.value(name)
        if value is not None:
            self._objects.define(name, value)
            self._settled.add(name)
        return value is not None

    def finish(self) -> None:
        """Settle the objects that were mentioned and never defined."""
        if not all(shared.is_defined for shared in self._objects.by_name.values()):
            self._lookahead.read()
        for name in [shared.name for shared in self._objects.by_name.values() if not shared.is_defined]:
            if not self._take_from_ahead(name) and not self._lookahead.knows(name):
                self._context.notices.warn("bad-special", f"the object @{name} is used but never defined")
