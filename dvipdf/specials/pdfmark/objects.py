"""The pdfmarks that define and change named objects, such as OBJ and PUT, and the predefined names."""

from __future__ import annotations

from dvipdf.document.data import NamedObject
from dvipdf.formats.pdf.objects import Dictionary, Indirect, PageRef, Shared, Stream, Value
from dvipdf.graphics.drawing import Drawing
from dvipdf.hints import Final
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.pdfmark.operands import as_integer, as_pairs, as_text

MOST_SKIPPED: Final = 1_000_000  # nulls added to all named arrays by indices past their ends
_NEARBY_PAGES: Final = {"PrevPage": -1, "ThisPage": 0, "NextPage": 1}


class ObjectName(Indirect):
    """`{name}` among a pdfmark's operands."""

    def __init__(self, name: str) -> None:
        self.name = name


class PdfmarkObjects:
    """The objects that a document has named. One may be mentioned before it is defined."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._objects: dict[str, NamedObject] = {}
        self._outer_spaces: list[dict[str, NamedObject]] = []
        self._originals: dict[Shared, Shared] = {}  # the objects that `give_name` was given
        self._skipped = 0
        self._new: set[Shared] = set()  # those defined since the page began
        self._lacks_pages = False  # some page has been skipped
        self._mentioned: list[NamedObject] = []
        context.hooks.after_pages.append(self._report_undefined)
        self._stream_parts: dict[Stream, list[bytes]] = {}

    def resolve(self, value: Value) -> Value:
        """A copy of `value` with a reference in place of each `{name}`."""
        if isinstance(value, list):
            return [self.resolve(element) for element in value]
        if isinstance(value, dict):
            return {key: self.resolve(element) for key, element in value.items()}
        if not isinstance(value, ObjectName):
            return value
        page = self._page_index(value.name)
        if page is not None:
            return PageRef(page)
        shared = self._shared(value.name)
        return self._originals.get(shared, shared)

    def give_name(self, name: Value, original: Shared) -> None:
        """Name an indirect object that exists already, such as a structure element."""
        self._originals[self.define(name, original.value)] = original

    def define(self, name: Value, value: Value) -> Shared:
        if not isinstance(name, ObjectName):
            raise SpecialError("/_objdef must give a name in braces")
        shared = self._shared(name.name)
        if shared.is_defined:
            shared = self._objects[name.name] = NamedObject(name.name)
        self._new.add(shared)
        return shared.define(value)

    def create(self, operands: list[Value]) -> None:
        pairs = as_pairs(operands)
        name, kind = pairs.get("_objdef"), pairs.get("type")
        if kind not in ("array", "dict", "stream"):
            raise SpecialError("/type must be /array, /dict or /stream")
        if isinstance(name, ObjectName) and self._shared(name.name).is_defined:
            return  # a figure or a form that is used again declares its objects again
        self.define(name, [] if kind == "array" else {} if kind == "dict" else Stream({}, b""))

    def put(self, operands: list[Value]) -> None:
        target = self._target(operands)
        rest = [self.resolve(operand) for operand in operands[1:]]
        if isinstance(target, list):
            if len(rest) != 2:
                raise SpecialError("an array takes an index and a value")
            self._put_interval(target, rest[0], rest[1:])
        elif isinstance(target, Stream) and all(isinstance(part, bytes) for part in rest):
            parts = self._stream_parts.setdefault(target, [target.data])
            parts.extend([part for part in rest if isinstance(part, bytes)])
        else:
            entries = rest[0] if len(rest) == 1 and isinstance(rest[0], dict) else as_pairs(rest)
            if target is self._context.document_data.info:
                entries = {key: as_text(value) for key, value in entries.items()}
            _dictionary_of(target).update(entries)

    def grows(self, operands: list[Value]) -> bool:
        """Whether the first operand names a stream or an array that was made before this page began."""
        name = operands[0] if operands else None
        shared = self._objects.get(name.name) if isinstance(name, ObjectName) else None
        return shared is not None and shared not in self._new and isinstance(shared.value, (Stream, list))

    def put_interval(self, operands: list[Value]) -> None:
        target = self._target(operands)
        values = self.resolve(operands[-1])
        if not isinstance(target, list) or len(operands) != 3 or not isinstance(values, list):
            raise SpecialError("expected a named array, an index and an array")
        self._put_interval(target, operands[1], values)

    def append(self, operands: list[Value]) -> None:
        target = self._target(operands)
        if not isinstance(target, list) or len(operands) != 2:
            raise SpecialError("expected a named array and a value")
        self._put_interval(target, len(target), [self.resolve(operands[1])])

    def close(self, operands: list[Value]) -> None:
        if not isinstance(self._target(operands), Stream):
            raise SpecialError("only a stream can be closed")
        self.settle_streams()

    def end_page(self) -> None:
        self.settle_streams()
        self._new.clear()
        self._lacks_pages = self._lacks_pages or self._context.page.skipping

    def settle_streams(self) -> None:
        """Give each stream the data put so far. Joining it late keeps many small PUTs fast."""
        for stream, parts in self._stream_parts.items():
            stream.data = b"".join(parts)
        self._stream_parts.clear()

    def drawing(self, operands: list[Value]) -> Drawing:
        target = self._target(operands)
        if not isinstance(target, Drawing):
            raise SpecialError("the object was not made by BP and EP")
        return target

    def namespace_depth(self) -> int:
        return len(self._outer_spaces)

    def push_namespace(self, operands: list[Value]) -> None:
        self._outer_spaces.append(self._objects)
        self._objects = {}

    def pop_namespace(self, operands: list[Value]) -> None:
        if not self._outer_spaces:
            raise SpecialError("no name space was pushed")
        self._objects = self._outer_spaces.pop()

    def _put_interval(self, array: list[Value], index: Value, values: list[Value]) -> None:
        start = as_integer(index, "the index")
        skipped = max(start - len(array), 0)
        if start < 0 or self._skipped + skipped > MOST_SKIPPED:
            raise SpecialError(f"the index is negative, or arrays skip more than {MOST_SKIPPED} places")
        self._skipped += skipped
        array.extend([None] * skipped)
        array[start : start + len(values)] = values

    def _shared(self, name: str) -> NamedObject:
        if name not in self._objects:
            self._mentioned.append(self._objects.setdefault(name, NamedObject(name)))
        return self._objects[name]

    def _report_undefined(self) -> None:
        """Warn of names that were never defined, unless a page that might define them was left out."""
        for shared in [] if self._lacks_pages else self._mentioned:
            if not shared.is_defined:
                message = f"a pdfmark refers to the object {{{shared.name[:40]}}}, which is never defined"
                self._context.notices.warn("bad-special", message, "undefined pdfmark object")

    def _page_index(self, name: str) -> int | None:
        if name in _NEARBY_PAGES:
            return self._context.page.sheet.index + _NEARBY_PAGES[name]
        number = name[4:]
        if name.startswith("Page") and number.isdecimal() and len(number) < 10:
            return int(number) - 1
        return None

    def _target(self, operands: list[Value]) -> Value:
        """The object that the first operand names."""
        first = operands[0] if operands else None
        if not isinstance(first, ObjectName):
            raise SpecialError("the first operand must be a name in braces")
        context = self._context
        if first.name == "Catalog":
            return context.document_data.catalog
        if first.name == "DocInfo":
            return context.document_data.info
        page = self._page_index(first.name)
        if page is not None:
            return context.document_data.entries_of_page(page, context.page.sheet)
        value = self._shared(first.name).value
        if value is None:
            raise SpecialError(f"the object {{{first.name}}} is not defined")
        return value


def _dictionary_of(target: Value) -> Dictionary:
    if isinstance(target, Stream):
        return target.dictionary
    if isinstance(target, Drawing):
        return target.entries
    if isinstance(target, dict):
        return target
    raise SpecialError("the object has no dictionary")
