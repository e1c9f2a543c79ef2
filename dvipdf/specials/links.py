"""Annotations around whatever is set between two specials, across lines and pages."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.formats.pdf.objects import Dictionary, Shared, Value
from dvipdf.graphics.direction import turned_matrix
from dvipdf.graphics.events import GlyphRun, Rule, StackFloor
from dvipdf.graphics.matrix import Box, Matrix, apply, grown, invert, multiply, transform_box
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.layout.link_areas import Area, LinkedItem, find_areas
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.ink_watcher import InkWatcher, visible_part

if TYPE_CHECKING:
    from dvipdf.layout.link_lines import LinkLines

MOST_NESTED_LINKS: Final = 32
MOST_ENTRIES: Final = 100
_FEW_AREAS: Final = 10  # a link with more areas shares its entries between them
MOST_ITEMS: Final = 100_000  # runs of text and rules in one link
_UPRIGHT: Final = 1e-4  # a rotation whose tangent is below this counts as none


def area_entries(box: Box, matrix: Matrix, margin: float = 0.0) -> Dictionary:
    """An annotation's Rect, and its QuadPoints if `matrix` turns the box. `margin` is in big points."""
    entries: Dictionary = {"Rect": list(grown(transform_box(box, matrix), margin))}
    a, b, c, d, _, _ = matrix
    straight, across = abs(a) + abs(d), abs(b) + abs(c)
    if min(straight, across) > _UPRIGHT * max(straight, across):
        low, high = min(box[1], box[3]), max(box[1], box[3])
        if a * d < b * c:
            low, high = high, low
        # Anticlockwise, from the start of the text's lower edge (ISO 32000-1, table 173).
        corners = [(box[0], low), (box[2], low), (box[2], high), (box[0], high)]
        entries["QuadPoints"] = [number for x, y in corners for number in apply(matrix, x, y)]
    return entries


def annotate(context: Context, page: int, annotation: Value) -> None:
    """Add an annotation to any page of the output, open or not."""
    if page == context.page.sheet.index and not context.page.skipping:
        context.page.sheet.annotations.append(annotation)
    elif page >= 0:
        context.document_data.page_annotations.setdefault(page, []).append(annotation)


class Trail:
    """The record of one link: where it began, and what has been set since."""

    def __init__(self, context: Context, covers_drawings: bool) -> None:
        self.depth = context.position.depth
        self.h = context.position.h
        self.v = context.position.v
        self.page = context.page.sheet.index
        self.direction = context.position.direction
        self.ctm = context.line_matrix()
        self.covers_drawings = covers_drawings  # even on a line that has text
        self.dvi_page = context.notices.page
        self.is_repeat = context.page.repeating
        self.is_dropped = False
        self.items: list[LinkedItem] = []
        self.is_reversed = False  # it runs from right to left
        self.foreign: set[tuple[int, int, int]] = set()  # the page, h and v of items that are not to be noted


class Links:
    """The links that are open. Nothing that is set while `paused` belongs to them.

    Pages may be printed in any order, but each first runs in the order of the DVI file, if only as a
    skipped page. A link that crosses pages is made during that first run. When a page runs again, it
    adds only the links that begin and end on it.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self._trails: list[Trail] = []
        self._open: list[tuple[Trail, Dictionary, float]] = []
        self._watcher = self._add
        self._laid_out: dict[tuple[int, int], LinkLines] = {}  # the latest, by its first and last DVI page
        self.paused = False
        context.hooks.after_repeat.append(self._end_repeat)

    def begin(self, entries: Dictionary, margin: float = 0.0, covers_drawings: bool = True) -> None:
        """Open a link. Each of its areas gets `entries`, and `margin` big points around its text.

        Unless `covers_drawings` is set, drawings count only on a line that has no text or picture.
        """
        if len(self._open) >= MOST_NESTED_LINKS:
            raise SpecialError(f"more than {MOST_NESTED_LINKS} links are open at once")
        self._open.append((self.follow(covers_drawings), entries, margin))

    def end(self) -> None:
        context = self._context
        if context.page.repeating and not (self._open and self._open[-1][0].is_repeat):
            return
        if not self._open:
            if context.page.skipping:
                return
            raise SpecialError("no link is open")
        trail, entries, margin = self._open.pop()
        self.drop(trail)
        if self.crosses_pages(trail) or not context.page.skipping:
            self.cover(self.areas(trail) or self._blank_area(trail), entries, margin)

    def is_reversed(self) -> bool | None:
        """Whether the innermost open link runs from right to left, or None if no link is open."""
        is_open = self._open and self._open[-1][0].is_repeat == self._context.page.repeating
        return self._open[-1][0].is_reversed if is_open else None

    def take_reversed(
        self, line: list[tuple[GlyphRun | Rule, int]], own: list[tuple[GlyphRun | Rule, int]], floor: int
    ) -> None:
        """Give the innermost link its `own` items of a right-to-left `line`, and no others of that line.

        Each item comes with its depth in the DVI stack. `floor` is the least depth just before the line.
        """
        if self.is_reversed() is None:
            return
        context, trail = self._context, self._open[-1][0]
        page = context.page.sheet.index
        trail.is_reversed = True
        trail.foreign = {(page, item.h, item.v) for item, _ in line}
        while trail.items and _is_foreign(trail.items[-1], trail):
            trail.items.pop()
        for item, depth in [] if self.paused else own:
            trail.items.append(
                LinkedItem(item, context.line_matrix(), depth, floor, page, context.notices.page or 0)
            )
            floor = context.position.depth

    def crosses_pages(self, trail: Trail) -> bool:
        return trail.dvi_page != self._context.notices.page

    def _blank_area(self, trail: Trail) -> list[Area]:
        """The area of a link around a phantom. The DVI file gives only its width, so we assume 10 pt text."""
        context = self._context
        if self.paused or (trail.page, trail.h) == (context.page.sheet.index, context.position.h):
            return []
        if (trail.page, trail.v) != (context.page.sheet.index, context.position.v):
            context.notices.warn(
                "bad-special", "a link covers only blank space on several lines; it is left out"
            )
            return []
        em = 10.0 * context.units.magnification * context.units.resolution / 72.27 / context.units.dvi_unit
        left, right = float(min(trail.h, context.position.h)), float(max(trail.h, context.position.h))
        box = (left, trail.v - 0.7 * em, right, trail.v + 0.2 * em)
        return [Area(box, context.text_matrix(), trail.page, True)]

    def _end_repeat(self) -> None:
        """Forget the links that would run on from a page that has run before."""
        self._open = [link for link in self._open if not link[0].is_repeat]
        for trail in [trail for trail in self._trails if trail.is_repeat]:
            self.drop(trail)

    def finish(self) -> None:
        """At the end of the document, keep the first line of each link that was never ended."""
        while self._open:
            trail, entries, margin = self._open.pop()
            self.drop(trail)
            self._context.notices.warn("bad-special", "a link is never ended; it covers only its first line")
            items = [linked for linked in trail.items if linked.dvi_page == trail.items[0].dvi_page]
            unit = self._context.units.dvi_unit
            for area in find_areas(items, trail.depth, trail.h, unit, self._lines_of)[:1]:
                annotation = _annotation(area, entries, margin)
                self._context.document_data.page_annotations.setdefault(area.page, []).append(annotation)

    def include(self, box: Box, matrix: Matrix) -> None:
        """Make the open links cover a picture or a blank. `matrix` maps `box` to page space."""
        if self._trails and (inverse := invert(self._context.text_matrix())) is not None:
            whole = transform_box(box, multiply(matrix, inverse))
            # XeTeX trims a picture by clipping it, and the rest would lie over its neighbours.
            visible = visible_part(whole, self._context.surface.state.clip, inverse)
            self._note(visible or whole, self._context.line_matrix(), False)

    def follow(self, covers_drawings: bool = True) -> Trail:
        """Record what is set from now until `drop`, for a link whose entries come only at its end."""
        context = self._context
        if not self._trails:
            context.hooks.watchers.append(self._watcher)
            context.position.floor.is_watched, context.position.floor.depth = True, context.position.depth
        self._watch_ink()
        trail = Trail(context, covers_drawings)
        self._trails.append(trail)
        return trail

    def drop(self, trail: Trail) -> None:
        trail.is_dropped = True
        self._trails.remove(trail)
        if not self._trails:
            context = self._context
            context.hooks.watchers.remove(self._watcher)
            context.position.floor.is_watched = False
            if isinstance(context.surface.painter, InkWatcher):
                context.surface.painter = context.surface.painter.painter

    def areas(self, trail: Trail) -> list[Area]:
        """The areas of a link that ends here."""
        if len(trail.items) >= MOST_ITEMS:
            message = f"a link covers more than {MOST_ITEMS} pieces of text; the rest is left out of it"
            self._context.notices.warn("limit", message)
        depth = min(trail.depth, self._context.position.depth)
        return find_areas(trail.items, depth, trail.h, self._context.units.dvi_unit, self._lines_of)

    def _lines_of(self, first: int, last: int) -> LinkLines:
        """The lines of the DVI pages from `first` to `last`, which count from 1."""
        if (first, last) not in self._laid_out:
            from dvipdf.layout.link_lines import LinkLines

            make_walker, entries = self._context.hooks.make_walker, self._context.dvi_pages[first - 1 : last]
            assert make_walker is not None, "only the text of a DVI page is recorded"
            self._laid_out = {(first, last): LinkLines(lambda sink: make_walker(sink, StackFloor()), entries)}
        return self._laid_out[first, last]

    def cover(self, areas: list[Area], entries: Dictionary, margin: float) -> None:
        """Add an annotation for each area."""
        if len(areas) > _FEW_AREAS:
            entries = _shared_entries(entries)
        for area in areas:
            annotate(self._context, area.page, _annotation(area, entries, margin))

    def _watch_ink(self) -> None:
        surface = self._context.surface
        if surface.painter is self._context.page.device:
            surface.painter = InkWatcher(surface.painter, self._add_drawing)

    def _add(self, item: GlyphRun | Rule) -> None:
        self._watch_ink()  # a new page has a new painter
        self._note(item, self._context.line_matrix(), isinstance(item, Rule))

    def _add_drawing(self, box: Box) -> None:
        """Note a drawing's box. A drawing may change the matrix, so we use the link's first matrix."""
        if not self._trails:
            return
        trail, unit = self._trails[0], self._context.units.dvi_unit
        ctm = turned_matrix(trail.ctm, self._context.position.direction - trail.direction)
        inverse = invert(multiply((unit, 0.0, 0.0, unit, 0.0, 0.0), ctm))
        if inverse is not None:
            self._note(transform_box(box, inverse), ctm, not self._trails[-1].covers_drawings)

    def _note(self, item: GlyphRun | Rule | Box, ctm: Matrix, is_ornament: bool) -> None:
        page, position = self._context.page, self._context.position
        if self.paused:
            return
        dvi_page = self._context.notices.page or 0
        linked = LinkedItem(item, ctm, position.depth, position.floor.depth, page.sheet.index, dvi_page)
        linked.is_ornament = is_ornament
        position.floor.depth = position.depth
        for trail in self._trails:
            if len(trail.items) < MOST_ITEMS and trail.is_repeat == page.repeating:
                if trail.is_reversed and _is_foreign(linked, trail):
                    continue
                turns = position.direction - trail.direction
                trail.items.append(linked.turned(turns) if turns else linked)


def _is_foreign(linked: LinkedItem, trail: Trail) -> bool:
    item = linked.item
    return isinstance(item, (GlyphRun, Rule)) and (linked.page, item.h, item.v) in trail.foreign


def _shared_entries(entries: Dictionary) -> Dictionary:
    """Make a long link's entries indirect objects. Copied for each line, they could swell the file."""
    if len(entries) > MOST_ENTRIES:
        raise SpecialError(f"a link of many lines has more than {MOST_ENTRIES} entries")
    return {
        key: Shared(value) if isinstance(value, (bytes, list, dict)) else value
        for key, value in entries.items()
    }


def _annotation(area: Area, entries: Dictionary, margin: float) -> Dictionary:
    if area.is_ornament and entries.get("Subtype") == "Link":
        # dvipdfmx makes no link here, so a border would change the page that the author knows.
        entries = {**entries, "Border": [0, 0, 0], "BS": None}
    return {"Type": "Annot", **entries, **area_entries(area.box, area.matrix, margin)}
