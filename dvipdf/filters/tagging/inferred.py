"""Marks what is painted on each page as part of the inferred structure, or as an artifact."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable, Sequence

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.document.navigation import Destination
from dvipdf.document.structure import StructureElement
from dvipdf.document.tags import own_entries
from dvipdf.filters.tagging.annotations import role_of
from dvipdf.filters.tagging.spans import PageSpan, spelled, stretch_runs
from dvipdf.filters.tagging.tree import TreeBuilder, readable
from dvipdf.fonts.built.spelling import joined_text
from dvipdf.formats.pdf.objects import Dictionary, Shared, Value
from dvipdf.formats.pdf.values import UNSEEN, annotation_flags, entries_of
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import IDENTITY, Matrix, apply, scale_of
from dvipdf.graphics.page_boxes import box_of
from dvipdf.graphics.path import Path
from dvipdf.graphics.patterns import Shading
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final
from dvipdf.layout.elements import Element, Passage
from dvipdf.layout.structure import PageStructure

_PAGINATION: Final[Dictionary] = {"Type": "Pagination"}


class InferredTags:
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
        self.device = device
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

    def _snapshot(self, state: GraphicsState) -> GraphicsState:
        self._state = snapshot = state.snapshot(self._state)
        return snapshot

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        stretches = [] if self._page is None else self._page.stretches(run)
        state = self._snapshot(state)
        for stretch, parts in stretch_runs(run, stretches):
            span = PageSpan(self._real(stretch.passage), parts, matrix, state)
            span.is_furniture = stretch.is_furniture
            self._spans.append(span)
        if not stretches:
            self._spans.append(PageSpan(self._passage_of_special("P"), [run], matrix, state))

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        passage = None if self._page is None else self._page.rule_passage(rule)
        span = PageSpan(self._real(passage), [], matrix, self._snapshot(state))
        span.rule = rule
        self._spans.append(span)

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        self._drawing(None).fill(path, even_odd, state)

    def stroke(self, path: Path, state: GraphicsState) -> None:
        self._drawing(None).stroke(path, state)

    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None:
        self._drawing(None).shade(shading, matrix, state)

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        self._drawing("Figure").image(image, matrix, state)
        self._spans[-1].centre = apply(matrix, 0.5, 0.5)

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        self._drawing("Figure").form(drawing, matrix, state)
        box = drawing.box
        if box is not None:
            self._spans[-1].centre = apply(matrix, (box[0] + box[2]) / 2, (box[1] + box[3]) / 2)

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

    def _drawing(self, role: str | None) -> Drawing:
        """The recording that takes what the latest special paints, other than text."""
        passage = self._passage_of_special(role)
        if passage is None and self._page is not None:
            self.ornamented.add(self._index)
        drawing = self._spans[-1].drawing if self._spans and self._spans[-1].passage is passage else None
        if drawing is None:
            span = PageSpan(passage, [], IDENTITY, None)
            span.drawing = drawing = Drawing()
            self._spans.append(span)
        return drawing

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
        owner: PageSpan | None = None  # the first span of our open mark
        depth = 0  # of the document's marks that are open inside ours
        links: set[StructureElement] = set()
        for place, span in enumerate(spans):
            own_mark = span.own_mark
            is_replacement = own_mark is not None and "ActualText" in entries_of(own_mark[1])
            if depth == 0 and (own_mark is None or is_replacement):
                inside = _first_content(spans, place)
                if owner is None or not owner.shares_mark_with(inside):
                    if owner is not None:
                        device.mark(None, None)
                    self._open(inside, sheet)
                    owner = inside
            elif depth == 0 and owner is not None:
                device.mark(None, None)
                owner = None
            link = span.link
            if link is not None and span.passage is not None and link not in links:
                self._builder.add_inside(span.passage, link)
                links.add(link)
            if own_mark is not None and (depth > 0 or is_replacement):
                depth += -1 if own_mark[0] is None else 1
            span.paint(device)
            # Poppler reads no further in marked content than to the end of a replacement text inside it.
            has_replacement = span.runs[-1].text is not None if span.runs else own_mark is not None
            if has_replacement and owner is not None and depth == 0:
                device.mark(None, None)
                owner = None
        for _ in range(depth if owner is None else depth + 1):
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


def _first_content(spans: list[PageSpan], start: int) -> PageSpan:
    """The first span from `start` on that is no mark, or else the last one."""
    while spans[start].own_mark is not None and start + 1 < len(spans):
        start += 1
    return spans[start]
