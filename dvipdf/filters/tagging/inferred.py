"""Marks what is painted on each page as part of the inferred structure, or as an artifact."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Final

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.document.navigation import Destination
from dvipdf.document.structure import StructureElement
from dvipdf.document.tags import own_entries
from dvipdf.filters.base import Filter
from dvipdf.filters.tagging.annotations import role_of
from dvipdf.filters.tagging.spans import PageSpan, spelled, stretch_runs
from dvipdf.filters.tagging.tree import TreeBuilder, readable
from dvipdf.fonts.built.spelling import joined_text
from dvipdf.formats.pdf.objects import Dictionary, Shared, Value
from dvipdf.formats.pdf.values import UNSEEN, annotation_flags, entries_of
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.matrix import IDENTITY, Matrix, apply, scale_of
from dvipdf.graphics.operations import Operation, OperationPainter, PaintForm, PaintImage, PaintRule
from dvipdf.graphics.page_boxes import box_of
from dvipdf.graphics.state import GraphicsState
from dvipdf.layout.elements import Element, Passage
from dvipdf.layout.structure import PageStructure

_PAGINATION: Final[Dictionary] = {"Type": "Pagination"}


class InferredTags(OperationPainter, Filter):
    """The first filter that sees what is painted. `pages` has the DVI page of each page of the output.

    `locate` gives the DVI position of the latest special. A page is held until it ends, because only then
    are its links known, and their text must lie in their elements. A page that comes again is an artifact.
    """

    def __init__(
        self,
        device: Device,
        builder: TreeBuilder,
        pages: Sequence[int],
        locate: Callable[[], tuple[int, int]],
    ) -> None:
        Filter.__init__(self, device)
        self.ornamented: set[int] = set()  # the DVI pages where a special draws an artifact
        self._builder, self._pages, self._locate = builder, pages, locate
        self._done: set[int] = set()
        self._index = 0  # of the open page, in the DVI file
        self._page: PageStructure | None = None
        self._spans: list[PageSpan] = []
        self._unforeseen: dict[tuple[str, int, int], Passage] = {}
        self._hidden: list[bool] = []  # for each open mark of the document's, whether it is an artifact
        self._latest: Passage | None = None
        self._last_passages: dict[int, Passage | None] = {}  # by page of the output
        self._state: GraphicsState | None = None

    def begin_page(self, sheet: Sheet) -> None:
        self._index = index = self._pages[sheet.index]
        self._page = None if index in self._done else self._builder.structure.page(index)
        self._done.add(index)
        self._unforeseen, self._hidden = {}, []
        self.device.begin_page(sheet)

    def state_for(self, state: GraphicsState) -> GraphicsState:
        self._state = state.snapshot(self._state)
        return self._state

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        stretches = [] if self._page is None else self._page.stretches(run)
        state = self.state_for(state)
        for stretch, parts in stretch_runs(run, stretches):
            span = PageSpan(self._real(stretch.passage), parts, matrix, state)
            span.is_furniture = stretch.is_furniture
            self._spans.append(span)
        if not stretches:
            self._spans.append(PageSpan(self._passage_of_special("P"), [run], matrix, state))

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        passage = None if self._page is None else self._page.rule_passage(rule)
        self._drawing_of(self._real(passage)).take(PaintRule(rule, matrix, self.state_for(state)))

    def take(self, operation: Operation) -> None:
        """Take what a special paints, other than text."""
        picture = operation if isinstance(operation, (PaintImage, PaintForm)) else None
        passage = self._passage_of_special(None if picture is None else "Figure")
        if passage is None and self._page is not None:
            self.ornamented.add(self._index)
        self._drawing_of(passage).take(operation)
        if picture is not None:
            box = picture.drawing.box if isinstance(picture, PaintForm) else (0.0, 0.0, 1.0, 1.0)
            if box is not None:
                self._spans[-1].centre = apply(picture.matrix, (box[0] + box[2]) / 2, (box[1] + box[3]) / 2)

    def mark(self, tag: str | None, properties: Value) -> None:
        if tag is not None:
            self._hidden.append(tag == "Artifact")
        elif self._hidden:
            self._hidden.pop()
        if "MCID" in entries_of(properties):  # with no tree of the document's, it could only clash with ours
            properties = {**own_entries(properties), "MCID": None}
        span = PageSpan(None, [], IDENTITY, None)
        span.own_mark = (tag, properties)
        self._spans.append(span)

    def _real(self, passage: Passage | None) -> Passage | None:
        """The passage, unless the document or the user has made its content an artifact."""
        if passage is None or True in self._hidden or self._builder.is_decorative(passage.element):
            return None
        self._latest = passage
        return passage

    def _passage_of_special(self, role: str | None) -> Passage | None:
        """The passage of the latest special. One that layout/ did not foresee gets an element of `role`."""
        h, v = self._locate()
        if self._page is None:
            return None
        if role is None or self._page.has_special(h, v):
            return self._real(self._page.special_passage(h, v) or self._unforeseen.get(("Figure", h, v)))
        if (role, h, v) not in self._unforeseen:
            element = Element(role, None, self._index, h, v)
            self._builder.add_after(self._latest, element)
            self._unforeseen[role, h, v] = element.passage(self._index)
        return self._real(self._unforeseen[role, h, v])

    def _drawing_of(self, passage: Passage | None) -> Drawing:
        last = self._spans[-1] if self._spans else None
        if last is None or last.drawing is None or last.passage is not passage:
            self._spans.append(last := PageSpan(passage, [], IDENTITY, None))
            last.drawing = Drawing()
        return last.drawing

    def end_page(self, sheet: Sheet) -> None:
        spans, self._spans = self._spans, []
        sheet.annotations = [self._tagged(item, sheet.index, spans) for item in sheet.annotations]
        self._paint(spans, sheet)
        self._last_passages[sheet.index] = self._latest
        if sheet.annotations:
            sheet.entries["Tabs"] = "S"
        self.device.end_page(sheet)

    def _tagged(self, annotation: Value, page: int, spans: list[PageSpan]) -> Value:
        """Give an annotation its element, with the content that it covers if it is a link."""
        entries = own_entries(annotation)
        if not entries or annotation_flags(entries) & UNSEEN:
            return annotation
        if not isinstance(annotation, Shared):
            annotation = Shared(entries := dict(entries))
        role, box = role_of(entries), box_of(entries.get("Rect"))
        element = StructureElement(role)
        self._builder.tree.add_object(element, annotation, entries, page)
        under = [span for span in spans if span.lies_in(box)] if box and role == "Link" else []
        real = [span for span in under if span.passage is not None and span.link is None]
        if (text := spelled(under)) and "Contents" not in entries_of(entries):
            entries["Contents"] = readable(joined_text(text))
        # An element is read in one place, so a link takes the content of one passage only.
        for span in real:
            span.link = element if span.passage is real[0].passage else None
        if not real:
            placed = [span for span in spans if span.passage is not None and span.centre is not None]
            nearest = min(placed, key=lambda span: span.distance(box), default=None)
            self._builder.add_after(
                self._last_passages.get(page, self._latest) if nearest is None else nearest.passage, element
            )
        return annotation

    def _paint(self, spans: list[PageSpan], sheet: Sheet) -> None:
        """Pass a page on. Our marks lie inside the document's, except around a replacement text."""
        device = self.device
        owner: tuple[object, ...] | None = None  # of our open mark
        depth = 0  # of the document's marks that are open inside ours
        links: set[StructureElement] = set()
        for place, span in enumerate(spans):
            is_replacement = span.own_mark is not None and "ActualText" in entries_of(span.own_mark[1])
            if is_replacement and not depth:
                span_inside = next(
                    (spans[at] for at in range(place, len(spans)) if not spans[at].own_mark), span
                )
            else:
                span_inside = span
            wanted = None if span.own_mark and not is_replacement else span_inside.owner()
            if wanted != owner and not depth:
                if owner is not None:
                    device.mark(None, None)
                if wanted is not None:
                    self._open(span_inside, sheet)
                owner = wanted
            if span.link is not None and span.passage is not None and span.link not in links:
                self._builder.add_inside(span.passage, span.link)
                links.add(span.link)
            if span.own_mark is not None and (depth or is_replacement):
                depth += -1 if span.own_mark[0] is None else 1
            span.paint(device)
            # Poppler reads no further in marked content than to the end of a replacement text inside it.
            has_replacement = span.runs[-1].text is not None if span.runs else span.own_mark is not None
            if has_replacement and owner is not None and not depth:
                device.mark(None, None)
                owner = None
        for _ in range(depth + (owner is not None)):
            device.mark(None, None)

    def _open(self, span: PageSpan, sheet: Sheet) -> None:
        passage, builder = span.passage, self._builder
        if passage is None:
            self.device.mark("Artifact", _PAGINATION if span.is_furniture else None)
            return
        tag, identifier = builder.mark(passage, span.link, sheet)
        self.device.mark(tag, {"MCID": identifier})
        if span.runs and passage.element.role == "H" and passage.element not in builder.places:
            run = span.runs[0]
            x, y = apply(span.matrix, run.h, run.v)
            view: list[Value] = [
                "XYZ",
                round(x),
                round(y + 1.5 * run.font.size * scale_of(span.matrix)),
                None,
            ]
            builder.places[passage.element] = Destination(sheet.index, view)

    def finish(self, marks: DocumentData) -> None:
        for page, late in marks.page_annotations.items():
            if late and page in self._last_passages:
                late[:] = [self._tagged(annotation, page, []) for annotation in late]
                marks.page_entries.setdefault(page, {})["Tabs"] = "S"
        self._builder.finish(marks)
        self.device.finish(marks)
