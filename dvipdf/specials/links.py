"""Annotations around whatever is set between two specials, across lines and pages."""

from __future__ import annotations

from typing import Final

from dvipdf.formats.pdf.objects import Dictionary, Shared, Value
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.matrix import Box, Matrix, invert, multiply, transform_box
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.link_areas import Area, LineFinder, Piece, area_entries

__all__ = ["Links", "Trail", "annotate", "area_entries"]

MOST_NESTED_LINKS: Final = 32
MOST_ENTRIES: Final = 100
_FEW_AREAS: Final = 10
MOST_PIECES: Final = 100_000  # runs of text and rules in one link


def annotate(context: Context, page: int, annotation: Value) -> None:
    """Add an annotation to any page of the output, open or not."""
    if page == context.sheet.index:
        context.sheet.annotations.append(annotation)
    else:
        context.marks.page_annotations.setdefault(page, []).append(annotation)


class Trail:
    """What has been set since a link began."""

    def __init__(self, depth: int, h: int) -> None:
        self.depth = depth
        self.h = h
        self.pieces: list[Piece] = []


class Links:
    """The links that are open. Nothing that is set while `paused` belongs to them."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._trails: list[Trail] = []
        self._open: list[tuple[Trail, Dictionary, float]] = []
        self._watcher = self._add
        self.paused = False

    @property
    def is_open(self) -> bool:
        return bool(self._open)

    def begin(self, entries: Dictionary, margin: float = 0.0) -> None:
        """Each area of the link gets `entries`, and `margin` big points around its text."""
        if len(self._open) >= MOST_NESTED_LINKS:
            raise SpecialError(f"more than {MOST_NESTED_LINKS} links are open at once")
        self._open.append((self.follow(), entries, margin))

    def end(self) -> None:
        if not self._open:
            raise SpecialError("no link is open")
        trail, entries, margin = self._open.pop()
        self.drop(trail)
        self.cover(self.areas(trail), entries, margin)

    def finish(self) -> None:
        """At the end of the document, keep the first line of each link that was never ended."""
        while self._open:
            trail, entries, margin = self._open.pop()
            self.drop(trail)
            self._context.notices.warn("bad-special", "a link is never ended; it covers only its first line")
            areas = self._context.part(LineFinder).areas(trail.pieces, trail.depth, trail.h)
            for area in areas[:1]:
                annotation = _annotation(area, entries, margin)
                self._context.marks.page_annotations.setdefault(area.page, []).append(annotation)

    def include(self, box: Box, matrix: Matrix) -> None:
        """Make the open links cover a picture or a blank. `matrix` leads from `box` to page space."""
        if self._trails and (inverse := invert(self._context.text_matrix())) is not None:
            self._add(transform_box(box, multiply(matrix, inverse)))

    def follow(self) -> Trail:
        """Record what is set from now until `drop`, for a link whose entries come only at its end."""
        if not self._trails:
            self._context.watchers.append(self._watcher)
        trail = Trail(self._context.depth, self._context.h)
        self._trails.append(trail)
        return trail

    def drop(self, trail: Trail) -> None:
        self._trails.remove(trail)
        if not self._trails:
            self._context.watchers.remove(self._watcher)

    def areas(self, trail: Trail) -> list[Area]:
        """The areas of a link that ends here."""
        if len(trail.pieces) >= MOST_PIECES:
            message = f"a link covers more than {MOST_PIECES} pieces of text; the rest is left out of it"
            self._context.notices.warn("limit", message)
        depth = min(trail.depth, self._context.depth)
        return self._context.part(LineFinder).areas(trail.pieces, depth, trail.h)

    def cover(self, areas: list[Area], entries: Dictionary, margin: float) -> None:
        if len(areas) > _FEW_AREAS:
            entries = _shared_entries(entries)
        for area in areas:
            annotate(self._context, area.page, _annotation(area, entries, margin))

    def _add(self, item: GlyphRun | Rule | Box) -> None:
        if self.paused:
            return
        context = self._context
        piece = Piece(item, context.surface.state.ctm, context.depth, context.sheet.index)
        for trail in self._trails:
            if len(trail.pieces) < MOST_PIECES:
                trail.pieces.append(piece)


def _shared_entries(entries: Dictionary) -> Dictionary:
    """Written out for every line, a long link's entries would make the file grow as a square."""
    if len(entries) > MOST_ENTRIES:
        raise SpecialError(f"a link of many lines has more than {MOST_ENTRIES} entries")
    return {
        key: Shared(value) if isinstance(value, (bytes, list, dict)) else value
        for key, value in entries.items()
    }


def _annotation(area: Area, entries: Dictionary, margin: float) -> Dictionary:
    return {"Type": "Annot", **entries, **area_entries(area.box, area.matrix, margin)}
