"""The objects that a document names with `@`."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.document.data import NamedObject
from dvipdf.formats.pdf.objects import Dictionary, PageRef, Shared, Stream, Value
from dvipdf.formats.pdf.parser import END, Reader
from dvipdf.formats.text import decode_file_name
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.hints import Final
from dvipdf.pdfcontent.scopes import Scope
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.texmf.finder import Finder

_PAGE_STEPS: Final = {"thispage": 0, "prevpage": -1, "nextpage": 1}


class NamedObjects:
    """The table of `@names`, both the document's own and the built-in ones such as `@thispage`.

    An object may be mentioned before it is defined, and may be changed until the document ends.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self.scope = Scope(None)  # what @resources stands for
        self.by_name: dict[str, NamedObject] = {}
        self._built_in: dict[int, Shared] = {}  # by the id() of the dictionary that each wraps

    def reference(self, name: str) -> Value:
        """What `@name` stands for. A new name gets an empty object, which `define` fills later."""
        if name in self.by_name:
            return self.by_name[name]
        if name == "xpos" or name == "ypos":
            x, y = self._context.point()
            return round(x if name == "xpos" else y, 2)
        if name in _PAGE_STEPS:
            return PageRef(self._context.page.sheet.index + _PAGE_STEPS[name])
        if name.startswith("page") and name[4:].isascii() and name[4:].isdigit() and len(name) < 14:
            return PageRef(int(name[4:]) - 1)
        if (dictionary := self.built_in(name)) is not None:
            return self._built_in.setdefault(id(dictionary), Shared(dictionary))
        return self.by_name.setdefault(name, NamedObject(name))

    def built_in(self, name: str) -> Dictionary | None:
        """The dictionary that a reserved name such as `@catalog` stands for, or None for any other name."""
        if name == "thispage":
            return self._context.page.sheet.entries
        if name == "resources":
            return self.scope.entries
        document = self._context.document_data
        of_document = {"pages": document.page_tree, "names": document.names, "catalog": document.catalog}
        return document.info if name == "docinfo" else of_document.get(name)

    def define(self, name: str, value: Value) -> Shared:
        shared = self.reference(name)
        if not isinstance(shared, NamedObject):
            raise SpecialError(f"the name @{name} is reserved")
        if not shared.is_defined:
            return shared.define(value)
        if self._context.page.repeating:
            return Shared(value)
        raise SpecialError(f"@{name} is already defined")


def read_stream(reader: Reader, finder: Finder, from_file: bool) -> Stream:
    """Read the string or file name, and the optional dictionary, of `pdf:stream` and `pdf:fstream`."""
    data = reader.string()
    entries = reader.dictionary() if reader.at(b"<<") else {}
    # dvipdfmx takes the data for unencoded, whatever Filter says, unless a Length is given too.
    if entries.pop("Length", None) is None:
        entries.pop("Filter", None)
    return Stream(entries, _read_file(decode_file_name(data), finder, reader.data) if from_file else data)


def _read_file(name: str, finder: Finder, special: bytes) -> bytes:
    path = finder.find(name, "figure")
    if path is None:
        raise SpecialError(f"the file {name!r} was not found")
    data = finder.gate.read_attachment(path, use=special)
    finder.note_read(path)
    return data


def put_into(target: Value, reader: Reader, name: str) -> None:
    """Add what the rest of a `pdf:put` holds to an array, a dictionary, a stream or a form."""
    if isinstance(target, list):
        items = [reader.value()]
        while reader.peek() != END:
            items.append(reader.value())
        target.extend(items)
    elif isinstance(target, dict):
        target.update(reader.dictionary())
    elif isinstance(target, Stream):
        target.dictionary.update(reader.dictionary())
    elif isinstance(target, PdfForm):
        target.stream.dictionary.update(reader.dictionary())
    elif isinstance(target, Drawing):
        target.entries.update(reader.dictionary())
    else:
        raise SpecialError(f"@{name} is not an array, a dictionary or a stream")
