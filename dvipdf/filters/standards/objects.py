"""Mends the PDF objects that specials and figures give, at any depth."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable, Mapping
from weakref import WeakSet

from dvipdf.document.findings import Findings
from dvipdf.document.standard_rules import (
    INTENTS,
    allows_plain_links,
    embeds_file,
    forbidden_entries,
    is_graphics_state,
    is_plain_link,
)
from dvipdf.errors import DvipdfError
from dvipdf.filters.standards.attachments import Attachments
from dvipdf.filters.standards.colors import LegalColors
from dvipdf.filters.standards.interaction import mend_annotation, printed_flags
from dvipdf.filters.standards.lettering import Lettering
from dvipdf.formats.pdf.objects import BLEND_MODES, Dictionary, Indirect, Shared, Stream, Value
from dvipdf.formats.pdf.operations import read_content, space_named_by
from dvipdf.formats.pdf.streams import data_of, filter_chain, undo_filters
from dvipdf.formats.pdf.values import PRINTED, annotation_flags, entries_of, followed, numbers_of
from dvipdf.hints import Any, Final

_MAX_NESTING: Final = 200  # deeper than this, an array or dictionary must contain itself
_OF_OUTSIDE_DATA: Final = ("FFilter", "FDecodeParms")
_SCALARS: Final = frozenset([int, float, str, bytes, bool, type(None)])
_BLEND_MODES: Final = frozenset([*BLEND_MODES, "Compatible"])


class ObjectMending:
    """Gives a legal copy of each dictionary and array that needs a change.

    Streams and named objects are known by identity, and so are changed in place. A special may define a named
    object long after the page that uses it, so those wait for `mend_named`. `painted` mends the drawings and
    images that stand among the objects.
    """

    def __init__(
        self,
        findings: Findings,
        colors: LegalColors,
        attachments: Attachments,
        lettering: Lettering,
        painted: Callable[[Value], Value],
    ) -> None:
        self._findings, self._standard = findings, findings.standard
        self._colors, self._attachments, self._lettering = colors, attachments, lettering
        self._painted = painted
        self._links_need_only_printing = allows_plain_links(self._standard)
        self._seen: WeakSet[Indirect] = WeakSet()
        self._streams: list[Stream] = []  # a long chain of them would overflow a recursion
        self._named: list[tuple[Shared, int | None]] = []  # each with the page that first mentioned it
        self._originals: dict[Indirect, dict[str, Any]] = {}
        self.is_complete = False  # the document has ended, so every object has its last value
        self.is_mirrored = False

    def value(self, given: Value) -> Value:
        legal = self._value(given, 0)
        while self._streams:
            self._mend_stream(self._streams.pop())
        return legal

    def entries(self, given: Mapping[str, Value]) -> Dictionary:
        """A legal dictionary, in which each entry that is left out is null."""
        legal = self.value(given)
        assert isinstance(legal, Mapping)
        return {**dict.fromkeys(given), **legal}

    def annotations(self, given: list[Value]) -> list[Value]:
        """An annotation that names objects becomes a named one itself, so that it waits for them."""
        return [self.value(Shared(each) if _names_objects(each) else each) for each in given]

    def mend_named(self) -> None:
        """Mend the named objects that have been mentioned, and all that they mention."""
        notices = self._findings.notices
        open_page = notices.page
        while self._named:
            shared, notices.page = self._named.pop()
            self._originals[shared] = dict(vars(shared))
            if isinstance(shared.value, Stream):
                self._seen.discard(shared.value)  # a special may have added to it
            shared.value = self.value(shared.value)
        notices.page = open_page

    def restore(self) -> None:
        """Undo what was done once the document was complete, since it goes on in a later section's file."""
        for changed, attributes in self._originals.items():
            vars(changed).update(attributes)

    def _value(self, given: Value, depth: int) -> Value:
        if isinstance(given, (list, tuple)) and depth < _MAX_NESTING:
            if _SCALARS.issuperset(map(type, given)):
                return given
            items = [self._member(item, depth) for item in given]
            return given if items == list(given) else items
        if isinstance(given, dict) and depth < _MAX_NESTING:
            return self._dictionary(given, depth)
        if not isinstance(given, (Shared, Stream)):
            return self._painted(given) if isinstance(given, Indirect) else given
        if given not in self._seen:
            self._seen.add(given)
            if isinstance(given, Shared):
                self._named.append((given, self._findings.notices.page))
            else:
                self._streams.append(given)
        return given

    def _member(self, given: Value, depth: int) -> Value:
        return self._value(self._attachments.noted(given), depth + 1)

    def _dictionary(self, given: Dictionary, depth: int) -> Dictionary:
        if is_plain_link(given) and self._links_need_only_printing:
            flags = annotation_flags(given)
            return given if flags == PRINTED else {**given, "F": printed_flags(flags)}
        present: Dictionary = {key: value for key, value in given.items() if value is not None}
        entries = dict(present)
        if self.is_complete:  # a reference to nothing is null (ISO 32000-1, 7.3.10)
            entries = {key: value for key, value in present.items() if followed(value) is not None}
        for key, warning in forbidden_entries(entries, self._standard):
            removed = entries.pop(key)
            if warning is not None:
                self._findings.mended(*warning)
            elif key in ("A", "OpenAction"):  # PDF/X allows the bare destination of a GoTo action
                entries["Dest" if key == "A" else key] = entries_of(removed).get("D")
        if "EF" in entries and embeds_file(entries):
            self._attachments.mend(entries)
        elif not self._standard.is_for_access:
            self._mend_by_kind(entries)
        if "AF" in entries:
            entries["AF"] = self._attachments.association(entries["AF"])
        for key, value in entries.items():
            if type(value) not in _SCALARS:
                entries[key] = self._member(value, depth)
        return given if entries == present else entries

    def _mend_by_kind(self, entries: Dictionary) -> None:
        colors = self._colors
        if is_graphics_state(entries):
            _mend_state(entries, colors, self._findings)
        elif "Rect" in entries and isinstance(followed(entries.get("Subtype")), str):
            mend_annotation(entries, colors, self._lettering, self._findings, self.is_mirrored)
        for key in ("ColorSpace", "Colorants"):
            if isinstance(named := followed(entries.get(key)), dict):
                entries[key] = {name: colors.space(space) for name, space in named.items()}
            elif named is not None:
                entries[key] = colors.space(entries[key])
        if "CS" in entries and followed(entries.get("S")) == "Transparency":
            entries["CS"] = colors.blending_space(entries["CS"])
        backdrop = numbers_of(entries.get("BC")) if "G" in entries else []
        if len(backdrop) == 4 and colors.blending_space("DeviceCMYK") != "DeviceCMYK":
            entries["BC"] = [max(0.0, 1.0 - ink - backdrop[3]) for ink in backdrop[:3]]

    def _mend_stream(self, stream: Stream) -> None:
        if self.is_complete:
            self._originals.setdefault(stream, dict(vars(stream)))
        stream.dictionary = {
            key: entry for key, entry in stream.dictionary.items() if key not in _OF_OUTSIDE_DATA
        }
        _undo_lzw(stream, self._findings)
        if "BBox" in stream.dictionary and "ShadingType" not in stream.dictionary:
            stream.dictionary["Resources"] = _resources_with_defaults(stream, self._colors)
        stream.dictionary = self._dictionary(stream.dictionary, 0)


def _names_objects(annotation: Value) -> bool:
    return isinstance(annotation, dict) and any(followed(value) is not value for value in annotation.values())


def _mend_state(state: Dictionary, colors: LegalColors, findings: Findings) -> None:
    # A reader treats a name that it does not know as the default.
    if "RI" in state and followed(state["RI"]) not in INTENTS:
        state["RI"] = INTENTS[0]
    if isinstance(mode := followed(state.get("BM")), str) and mode not in _BLEND_MODES:
        state["BM"] = "Normal"
    if followed(state.get("OPM")) == 1 and colors.intent is not None and colors.intent.space != "cmyk":
        state["OPM"] = 0
        if followed(state.get("OP")) or followed(state.get("op")):
            change = "it is turned off; to keep it, name a CMYK profile with --output-intent"
            findings.mended("overprinting of process colours without a CMYK output intent", change)


def _undo_lzw(stream: Stream, findings: Findings) -> None:
    """Decode a stream as far as its last LZW filter, which the standards forbid (ISO 19005-2, 6.1.7)."""
    try:
        chain = filter_chain(entries_of(stream))
        count = max([place for place, (name, _) in enumerate(chain, 1) if name == "LZWDecode"], default=0)
        if count:
            stream.data = undo_filters(stream.data, chain[:count])
            stream.dictionary["Filter"] = [name for name, _ in chain[count:]] or None
            stream.dictionary["DecodeParms"] = [parameters for _, parameters in chain[count:]] or None
    except DvipdfError as error:
        findings.fault(f"a stream cannot be decoded ({error})", "save the figure again")


def _resources_with_defaults(form: Stream, colors: LegalColors) -> Dictionary:
    """A form that a special gave as bytes is not rewritten. Default spaces make its device colours legal."""
    resources = entries_of(form.dictionary.get("Resources"))
    try:
        named = [space_named_by(*operation) for operation in read_content(data_of(form)).operations]
    except DvipdfError:
        return resources  # the writer refuses it
    legal = {name: colors.space(name) for name in dict.fromkeys(named) if name}
    if defaults := {
        name.replace("Device", "Default"): space for name, space in legal.items() if space != name
    }:
        resources["ColorSpace"] = {**defaults, **entries_of(resources.get("ColorSpace"))}
    return resources
