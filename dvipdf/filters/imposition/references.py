"""Makes annotations, destinations and other references to pages follow those pages to their sheets."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from dvipdf.formats.pdf.objects import Dictionary, PageRef, Shared, Value
from dvipdf.formats.pdf.values import followed, items_of, numbers_of
from dvipdf.graphics.imposed import Cell
from dvipdf.graphics.page_boxes import placed_annotation, placed_box, placed_once, placed_points
from dvipdf.hints import Final, TypeVar

_MAX_NESTING: Final = 100  # deeper than this, an array or dictionary must contain itself
_NO_PAGE: Final = -1
Key = TypeVar("Key")


class PageReferences:
    """Rewrites PDF values. `sides` has the cells of each side, whose pages count from `first_page`.

    Direct values are copied. A Shared object must keep its identity, as the pages' content may refer to it.
    So it is changed in place, and `restore` undoes that for the files of later sections.
    """

    def __init__(self, sides: Sequence[Sequence[Cell]], first_page: int) -> None:
        self._cells = {first_page + cell.page: cell for cells in sides for cell in cells}
        self._sides = {first_page + cell.page: side for side, cells in enumerate(sides) for cell in cells}
        self._originals: dict[Shared, Value] = {}
        self._waiting: list[Shared] = []
        self._placed: set[Shared] = set()

    def moved(self, value: Value) -> Value:
        """The value with each page replaced by its side, and each place on a page by its new place."""
        result = self._moved(value, 0)
        while self._waiting:  # a long chain of objects would overflow a recursion
            shared = self._waiting.pop()
            shared.value = self._moved(shared.value, 0)
        return result

    def moved_entries(self, entries: Mapping[Key, Value]) -> dict[Key, Value]:
        return {key: self.moved(entry) for key, entry in entries.items()}

    def annotation(self, annotation: Value, cell: Cell) -> Value:
        """An annotation of the page in `cell`."""
        return placed_once(self.moved(annotation), lambda given: _on_side(given, cell), self._placed)

    def restore(self) -> None:
        for shared, value in self._originals.items():
            shared.value = value

    def _moved(self, value: Value, depth: int) -> Value:
        if isinstance(value, PageRef):
            return PageRef(self._sides.get(value.index, _NO_PAGE))
        if isinstance(value, Shared) and value not in self._originals:
            self._originals[value] = value.value
            self._waiting.append(value)
        elif depth > _MAX_NESTING:
            return None
        elif isinstance(value, Mapping):
            entries = {key: self._moved(entry, depth + 1) for key, entry in value.items()}
            target = self._target(value.get("P"))
            if target and len(numbers_of(value.get("R"))) == 4:  # a bead of an article (section 12.4.3)
                entries["R"] = placed_box(numbers_of(value["R"]), target.matrix)
            return entries
        elif isinstance(value, (list, tuple)):
            items = [self._moved(item, depth + 1) for item in value]
            if len(value) > 1 and isinstance(followed(value[1]), str) and (target := self._target(value[0])):
                return [items[0], *_view(items_of(items[1:]), target)]  # a destination
            return items
        return value

    def _target(self, page: Value) -> Cell | None:
        page = self._originals.get(page, page) if isinstance(page, Shared) else page
        page = followed(page)
        return self._cells.get(page.index) if isinstance(page, PageRef) else None


def _view(view: list[Value], target: Cell) -> list[Value]:
    """The view of a destination (ISO 32000-1, table 151), on the side that its page has gone to."""
    kind, matrix = view[0], target.matrix
    first, second, zoom = [*view[1:], None, None, None][:3]
    if kind == "FitR" and len(numbers_of(view)) == 4:
        return [kind, *placed_box(numbers_of(view), matrix)]
    if kind in ("FitH", "FitBH"):
        first, second = None, first
    elif kind not in ("XYZ", "FitV", "FitBV"):
        return view
    # A missing coordinate means "as before", which on a sheet might show another page.
    x = first if isinstance(first, (int, float)) else target.clip[0]
    y = second if isinstance(second, (int, float)) else target.clip[3]
    left, top = placed_points([x, y], matrix)
    if kind == "XYZ" or matrix[0] == 0.0:
        return ["XYZ", left, top, zoom]
    return [kind, top if kind in ("FitH", "FitBH") else left]


def _on_side(annotation: Value, cell: Cell) -> Value:
    if not isinstance(annotation, Mapping):
        return annotation
    entries: Dictionary = {key: entry for key, entry in annotation.items() if key != "StructParent"}
    sides = numbers_of(entries.get("Rect"))
    if followed(entries.get("Subtype")) == "Link" and len(sides) == 4:
        # A link that runs off its page would otherwise lie over the next one.
        left, bottom, right, top = cell.clip
        limits = [(left, right), (bottom, top)] * 2
        entries["Rect"] = [min(max(side, low), high) for side, (low, high) in zip(sides, limits, strict=True)]
    return placed_annotation(entries, cell.matrix)
