"""The specials that define and change named objects and resources."""

from __future__ import annotations

from dvipdf.formats.pdf.parser import Reader
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.dvipdfmx.lookahead import Lookahead
from dvipdf.specials.dvipdfmx.objects import NamedObjects, put_into, read_stream


class Definitions:
    """Carries out `pdf:obj`, `pdf:stream`, `pdf:fstream` and `pdf:put`."""

    def __init__(self, context: Context, objects: NamedObjects, lookahead: Lookahead) -> None:
        self._context = context
        self._objects = objects
        self._lookahead = lookahead
        self._settled: set[str] = set()  # names that already have their final values, from the lookahead

    def define_object(self, reader: Reader) -> None:
        name = reader.label()
        if name not in self._settled:
            self._objects.define(name, reader.value())
        else:
            reader.rest()

    def define_stream(self, reader: Reader, from_file: bool = False) -> None:
        name = reader.label()
        if name not in self._settled:
            self._objects.define(name, read_stream(reader, self._context.finder, from_file))
        else:
            reader.rest()

    def put(self, reader: Reader) -> None:
        name = reader.label()
        if name == "resources":
            self._objects.scope.add(reader.dictionary())
        elif (dictionary := self._objects.built_in(name)) is not None:
            if name == "thispage" or not self._context.page.repeating:
                dictionary.update(reader.dictionary())
            else:
                reader.rest()
        elif (shared := self._objects.defined(name)) is not None:
            if name not in self._settled and not self._context.page.repeating:
                put_into(shared.value, reader, name)
            else:
                reader.rest()
        elif self._take_from_ahead(name):
            reader.rest()
        else:
            raise SpecialError(f"no object is named @{name}")

    def _take_from_ahead(self, name: str) -> bool:
        """Define an object whose own special is on a page that is left out, or comes later."""
        value = self._lookahead.value(name)
        if value is not None:
            self._objects.define(name, value)
            self._settled.add(name)
        return value is not None

    def finish(self) -> None:
        """Settle the objects that were mentioned and never defined."""
        if not self._objects.undefined:
            return
        self._lookahead.read()
        for name in list(self._objects.undefined.values()):
            if not self._take_from_ahead(name) and not self._lookahead.knows(name):
                self._context.notices.warn("bad-special", f"the object @{name} is used but never defined")
