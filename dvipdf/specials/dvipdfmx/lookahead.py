"""What named objects and resources will be when the document ends.

dvipdfmx copies a resource's name into the page without looking it up, so a package may use a resource
first and define it later, even on the last page. We need the value in order to paint, so the first time
that a name is missing we read ahead through every definition in the document.
"""

from __future__ import annotations

import contextlib

from dvipdf.document.data import NamedObject
from dvipdf.errors import DvipdfError
from dvipdf.formats.pdf.objects import Shared, Value
from dvipdf.formats.pdf.parser import Reader
from dvipdf.pdfcontent.lookup import LateDefinitions
from dvipdf.pdfcontent.scopes import Scope
from dvipdf.specials.dvipdfmx.commands import read_command
from dvipdf.specials.dvipdfmx.objects import NamedObjects, put_into, read_stream
from dvipdf.texmf.finder import Finder

_NAMING = ("bxobj", "image", "ann", "bann", "article", "bead")
DEFINING = frozenset(["obj", "stream", "fstream", "put", "pageresources", "exobj", *_NAMING])


class Lookahead(LateDefinitions):
    """The final values of a document's definitions, read when one is first asked for.

    References in these values point to the objects of `NamedObjects`, so that no object is written twice.
    """

    advice = "; define it with pdf:put @resources"

    def __init__(self, objects: NamedObjects, finder: Finder) -> None:
        self._objects = objects
        self._finder = finder
        self._unread: list[tuple[int, bytes]] = []
        self._values: dict[str, Value] = {}
        self._scopes: dict[int | str | None, Scope] = {}
        self._anywhere = Scope(None)
        self._others: set[str] = set()
        self._open_forms: list[str] = []

    def note(self, text: bytes, page: int) -> None:
        """Keep a definition that the first pass has met, without reading it yet."""
        self._unread.append((page, text))

    def value(self, name: str) -> Value:
        self.read()
        return self._values.get(name)

    def resolve(self, reference: Shared) -> Value:
        is_awaited = isinstance(reference, NamedObject) and not reference.is_defined
        return self.final_value(reference) if is_awaited else reference.value

    def final_value(self, reference: Shared) -> Value:
        return self.value(reference.name if isinstance(reference, NamedObject) else "")

    def knows(self, name: str) -> bool:
        """Whether a form, a figure or an annotation on any page has this name."""
        return name in self._others

    def scope(self, key: int | str | None) -> Scope | None:
        self.read()
        return self._scopes.get(key)

    def every_page(self) -> Scope:
        """The resources of all pages together. A page may use one that a skipped page defines."""
        self.read()
        return self._anywhere

    def read(self) -> None:
        unread, self._unread = self._unread, []
        for page, text in unread:
            # A fault is reported when its page comes.
            with contextlib.suppress(DvipdfError):
                self._take(Reader(text, "", self._reference), page)

    def _reference(self, name: str) -> Value:
        return None if name in ("thispage", "prevpage", "nextpage") else self._objects.reference(name)

    def _take(self, reader: Reader, page: int) -> None:
        command = read_command(reader)
        if command == "exobj":
            del self._open_forms[-1:]
            return
        if command == "pageresources":
            self._anywhere.add(reader.dictionary())
            return
        name = reader.label()
        if command in _NAMING:
            self._others.add(name)
            if command == "bxobj":
                self._open_forms.append(name)
        elif command == "obj":
            self._values.setdefault(name, reader.value())
        elif command != "put":
            self._values.setdefault(name, read_stream(reader, self._finder, command == "fstream"))
        elif name == "resources":
            key: int | str = self._open_forms[-1] if self._open_forms else page
            categories = reader.dictionary()
            self._scopes.setdefault(key, Scope(key)).add(categories)
            if not self._open_forms:
                self._anywhere.add(categories)
        else:
            put_into(self._values.get(name), reader, name)
