"""Fixes a document's own layers (ISO 32000-1, section 8.11): what is hidden goes, and the rest is plain."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping
from weakref import WeakSet

from dvipdf.filters.flattening.transparency import Opener, mentions
from dvipdf.filters.rewriting import Rewriting
from dvipdf.formats.pdf.objects import Shared, Value
from dvipdf.formats.pdf.values import entries_of, followed
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.operations import MarkContent, Operation

# Whether content shows. It is given the number of its control, and that group or membership dictionary.
Visibility = Callable[[int, Value], bool]


def _is_control(entries: Mapping[str, Value]) -> bool:
    return followed(entries.get("Type")) in ("OCG", "OCMD")


class FixedLayers(Rewriting):
    """Controls are numbered as they are met, hidden or not, so that two passes over a document agree."""

    def __init__(self, shows: Visibility, open_form: Opener) -> None:
        super().__init__()
        self.uses = 0  # how often a control has been met
        self._shows = shows
        self._layered: WeakSet[Drawing] = WeakSet()
        self._open_form = open_form
        self._numbers: dict[int, tuple[int, Value]] = {}  # a control is held, so that it keeps its identity

    def _is_shown(self, control: Value) -> bool:
        self.uses += 1
        number, _ = self._numbers.setdefault(id(control), (len(self._numbers), control))
        return self._shows(number, control)

    def operations(self, operations: Iterable[Operation]) -> Iterator[Operation]:
        marks: list[tuple[bool, bool]] = []  # for each open one: whether it is left out, and whether hidden
        for operation in super().operations(operations):
            is_left_out = is_hidden = bool(marks) and marks[-1][1]
            if isinstance(operation, MarkContent):
                if operation.tag == "OC":
                    is_left_out, is_hidden = True, not self._is_shown(operation.properties) or is_hidden
                if operation.tag is not None:
                    marks.append((is_left_out, is_hidden))
                elif marks:
                    is_left_out = marks.pop()[0]
            if not is_left_out:
                yield operation

    def drawing(self, drawing: Drawing) -> Drawing:
        uses = self.uses
        fixed = super().drawing(drawing)
        if self.uses > uses or drawing in self._layered:
            self._layered.add(drawing)
            self.uses += 1
        return fixed

    def content(self, drawing: Drawing) -> Drawing:
        if isinstance(drawing, PdfForm) and mentions(drawing.stream, _is_control):
            drawing = self._open_form(drawing) or drawing
        if (control := drawing.entries.get("OC")) is None:
            return drawing
        plain = copy.copy(drawing)
        plain.entries = {key: entry for key, entry in drawing.entries.items() if key != "OC"}
        if not self._is_shown(control):
            self._rewritten(plain)  # numbers the controls within it
            plain.clear()
        return plain

    def annotations(self, annotations: list[Value]) -> list[Value]:
        """The annotations that show, and that do more than switch layers."""
        kept: list[Value] = []
        for annotation in annotations:
            entries = followed(annotation)
            if isinstance(entries, dict) and entries.get("OC") is not None:
                if not self._is_shown(entries["OC"]):
                    continue
                plain = {key: entry for key, entry in entries.items() if key != "OC"}
                if isinstance(annotation, Shared):
                    annotation.value = plain  # a form's fields refer to it
                else:
                    annotation = plain
            if entries_of(entries_of(annotation).get("A")).get("S") != "SetOCGState":
                kept.append(annotation)
        return kept
