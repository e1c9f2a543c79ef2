"""Numbers PDF objects and serializes them (ISO 32000-1, section 7.3). It knows nothing of fonts."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from _weakref import ref as weak_reference  # the module weakref would add to every start
from collections.abc import Callable, Mapping, Sequence

from dvipdf.devices.pdf.conformance import Conformance
from dvipdf.devices.pdf.layout import FileLayout
from dvipdf.formats.pdf import syntax
from dvipdf.formats.pdf.objects import Indirect, PageRef, Ref, Shared, Stream, Value
from dvipdf.hints import BinaryIO, Final, final
from dvipdf.notices import Notices

MAX_NESTING: Final = 200  # deeper than this, an array or dictionary must contain itself
_LARGEST_INTEGER: Final = (1 << 53) - 1  # a reader may refuse the whole file for one that overflows


@final
class PdfWriter:
    """Writes values as the objects of one PDF file, each Indirect once.

    `adapt` turns an Indirect of a kind that PDF lacks, such as an Image, into its value or its Ref.
    Every dictionary, array and stream is shown to the `conformance` profile on its way out.
    """

    def __init__(
        self,
        out: BinaryIO,
        version: str = "1.7",
        compression: int = 6,
        adapt: Callable[[Indirect], Value] | None = None,
        conformance: Conformance | None = None,
        may_fork: bool = False,
    ) -> None:
        self.conformance = conformance or Conformance(version, Notices())
        self._layout = FileLayout(out, version, compression, may_fork)
        self._adapt = adapt
        # The keys are weak references, so that an image is freed when its page is done.
        self._numbers: dict[object, int] = {}
        self._names: dict[str, bytes] = {}
        self._waiting: list[tuple[int, Value]] = []
        self._shared: list[tuple[Shared, int | None]] = []  # each with the page that first mentioned it
        self._replacements: dict[Shared, Value] = {}

    def reserve(self) -> Ref:
        """Take a number for an object that is written later."""
        return Ref(self._layout.reserve())

    def write(self, value: Value, ref: Ref | None = None) -> Ref:
        if ref is None:
            ref = self.reserve()
        self._waiting.append((ref.number, value))
        self.write_waiting()
        return ref

    def write_waiting(self) -> None:
        """Write the objects that were referred to. A long chain of them would overflow a recursion."""
        while self._waiting:
            number, waiting = self._waiting.pop()
            self._write_object(number, waiting)

    def write_serialized(self, serialized: bytes, ref: Ref | None = None) -> Ref:
        if ref is None:
            ref = self.reserve()
        self._layout.add_object(ref.number, serialized)
        return ref

    def replace_shared(self, shared: Shared, value: Value) -> None:
        """Write `value` as this object. The object itself is unchanged, since others may still read it."""
        self._replacements[shared] = value

    def write_shared(self) -> None:
        """Write the Shared objects mentioned so far, as they now stand."""
        notices = self.conformance.notices
        open_page = notices.page
        while self._shared:
            shared, notices.page = self._shared.pop()
            self.write(self._replacements.pop(shared, shared.value), Ref(self.number_of(shared)))
        notices.page = open_page

    def close(self, catalog: Value, info: Value, identifier: tuple[bytes, bytes] | None = None) -> None:
        trailer = b"/Root %d 0 R" % self.number_of(catalog)
        if info is not None:
            trailer += b"/Info %d 0 R" % self.number_of(info)
        self.write_waiting()
        self.write_shared()
        self._layout.close(trailer, identifier)

    def serialize(self, value: Value) -> bytes:
        parts: list[bytes] = []
        self._serialize(value, parts, 0, False)
        return b"".join(parts)

    def _write_object(self, number: int, value: Value) -> None:
        for _ in range(MAX_NESTING):
            if not isinstance(value, Shared):
                break
            value = value.value
        is_ours = isinstance(value, Indirect) and not isinstance(value, (Stream, Ref, Shared))
        if is_ours and isinstance(value, Indirect):
            value = self._adapted(value)
        if isinstance(value, Stream):
            if self.conformance.rules is not None:
                self.conformance.rules.check_stream(value, is_ours)
            entries = {key: entry for key, entry in value.dictionary.items() if key != "Length"}
            # XMP metadata is meant to be found by programs that know no PDF.
            is_raw = entries.get("Filter") is None and entries.get("Type") != "Metadata"
            self._layout.add_stream(number, self.serialize(entries)[2:-2], value.data, is_raw)
        elif isinstance(value, Shared):
            self._layout.add_object(number, b"null")
        else:
            self._layout.add_object(number, self.serialize(value))

    def _adapted(self, value: Indirect) -> Value:
        return None if self._adapt is None else self._adapt(value)

    def number_of(self, value: Value) -> int:
        """The object number of an Indirect. Any other value is written now, as a new object."""
        if isinstance(value, dict):  # as each of a book's thousands of links is
            own = self._layout.reserve()
            self._layout.add_object(own, self.serialize(value))
            self.write_waiting()
            return own
        if not isinstance(value, Indirect):
            return self.write(value).number
        if isinstance(value, Ref):
            return value.number
        number = self._numbers.get(weak_reference(value))
        if number is None:
            # The device numbers pages. Other objects are adapted later, as a drawing may refer to itself.
            known = self._adapted(value) if isinstance(value, PageRef) else None
            number = known.number if isinstance(known, Ref) else self._layout.reserve()
            self._numbers[weak_reference(value, self._numbers.pop)] = number
            if isinstance(value, Shared):
                self._shared.append((value, self.conformance.notices.page))
            elif known is None:
                self._waiting.append((number, value))
        return number

    def _name(self, text: str) -> bytes:
        serialized = self._names.get(text)
        if serialized is None:
            serialized = self._names[text] = syntax.name(text)
        return serialized

    def _serialize(self, value: object, parts: list[bytes], depth: int, after_word: bool) -> bool:
        """Return whether the serialization ends in a word, so that a next word needs a space before it."""
        if isinstance(value, str):
            parts.append(self._name(value))
            return True
        if isinstance(value, bytes):
            parts.append(b"(" + syntax.escape(value) + b")")
            return False
        if isinstance(value, bool):
            word = b"true" if value else b"false"
        elif isinstance(value, int):
            word = syntax.integer(max(-_LARGEST_INTEGER, min(value, _LARGEST_INTEGER)))
        elif isinstance(value, float):
            word = syntax.number(value)
        elif not isinstance(value, (list, dict)) and isinstance(value, Indirect):  # the first test is quicker
            word = b"%d 0 R" % self.number_of(value)
        elif value is None or depth > MAX_NESTING:
            word = b"null"
        else:
            self._serialize_container(value, parts, depth + 1)
            return False
        if after_word:
            parts.append(b" ")
        parts.append(word)
        return True

    def _serialize_container(self, value: object, parts: list[bytes], depth: int) -> None:
        # Compiled code is much quicker with lists and dicts than with any other sequence or mapping.
        if isinstance(value, list):
            self._serialize_array(value, parts, depth)
        elif isinstance(value, dict) or isinstance(value, Mapping):  # noqa: SIM101
            reviewed = self.conformance.review(value)
            self._serialize_dictionary(
                reviewed if isinstance(reviewed, dict) else dict(reviewed), parts, depth
            )
        else:
            assert isinstance(value, Sequence)
            self._serialize_array(list(value), parts, depth)

    def _serialize_array(self, items: list[Value], parts: list[bytes], depth: int) -> None:
        if self.conformance.rules is not None:
            items = self.conformance.rules.review_array(items)
        parts.append(b"[")
        after_word = False
        for item in items:
            after_word = self._serialize(item, parts, depth, after_word)
        parts.append(b"]")

    def _serialize_dictionary(self, entries: dict[str, Value], parts: list[bytes], depth: int) -> None:
        parts.append(b"<<")
        for key, entry in entries.items():
            if entry is not None:
                parts.append(self._name(key))
                self._serialize(entry, parts, depth, True)
        parts.append(b">>")
