"""Works out the size of each sheet, and the place, turn and scale of each page on it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from dvipdf.formats.dimensions import MAX_BIG_POINTS
from dvipdf.graphics.matrix import (
    IDENTITY,
    Box,
    Matrix,
    invert,
    multiply,
    rotation,
    scaling,
    transform_box,
    translation,
)
from dvipdf.graphics.page_boxes import MILLIMETRES
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

Size = tuple[float, float]

# Paper sizes are rounded, so two A4 pages may be wider than A3 by a fraction of a big point.
_SLACK: Final = 1.0


class LayoutError(ValueError):
    """The pages cannot be placed as the settings ask."""


class Shape(NamedTuple):
    """The outline of a page. Its boxes are in the page's space."""

    visible: Box  # all that is printed, with the bleed and the marks
    trim: Box
    paper: Size  # what the page was made for, however it has been cropped or enlarged since
    upright: Matrix  # shows the page as a viewer would

    def size(self) -> Size:
        return _size(transform_box(self.visible, self.upright))

    def is_wide(self) -> bool:
        width, height = _size(transform_box((0.0, 0.0, *self.paper), self.upright))
        return width > height

    def turned(self) -> Shape:
        """The page with its top at the left, which is how a book prints a wide table."""
        return self._replace(upright=multiply(self.upright, rotation(90)))


class PlaceOnSheet(NamedTuple):
    """Where a page lies on its side."""

    matrix: Matrix
    clip: Box  # in the page's space
    scale: float


class Grid(NamedTuple):
    """The layout that the settings ask for."""

    sheet: Size | None
    columns: int = 1
    rows: int = 1
    folded: bool = False  # the two columns meet at the fold of a booklet
    fit: bool = False


class Geometry:
    """Places the pages of one document. `shapes` has them all, since the usual one decides the sheet."""

    def __init__(self, grid: Grid, shapes: Sequence[Shape]) -> None:
        self._grid = grid
        self._is_single = grid.columns * grid.rows == 1
        counts = Counter(shapes)
        self._usual = counts.most_common(1)[0][0]
        if grid.sheet is None and grid.folded:
            self._sheet = self._spread([self._like_usual(shape) for shape in counts])
        else:
            self._sheet = self._best_way_round(self._usual)

    def sheet(self, shapes: Sequence[Shape]) -> Size:
        """The size of the side that holds these pages. A sheet with a single page turns to suit it."""
        return self._best_way_round(shapes[0]) if self._is_single else self._sheet

    def place(self, shape: Shape, slot: int, sheet: Size) -> PlaceOnSheet:
        """Place a page in a cell. `slot` counts the cells row by row from the top left."""
        grid = self._grid
        row, column = divmod(slot, grid.columns)
        width, height = sheet[0] / grid.columns, sheet[1] / grid.rows
        if not self._is_single and self._scale(shape, column, sheet) < self._scale(
            self._like_usual(shape), column, sheet
        ):
            shape = self._like_usual(shape)
        scale = self._scale(shape, column, sheet)
        if scale < 1.0 and self._is_single and not grid.fit:
            marks = "" if shape.visible == shape.trim else " with its margin for bleed and marks"
            raise LayoutError(
                f"is {_in_words(shape.size())}{marks}, too large for a sheet of {_in_words(sheet)}; "
                "choose a larger --sheet, or add --fit"
            )
        shown = self._shown(shape, column)
        shrink = scaling(scale, scale)
        left, bottom, right, top = transform_box(shown, shrink)
        trim = transform_box(shape.trim, multiply(shape.upright, shrink))
        if grid.folded:
            x = width - (left if column else right)
        else:
            x = column * width + _centred(trim[0], trim[2], left, right, width)
        y = (grid.rows - 1 - row) * height + _centred(trim[1], trim[3], bottom, top, height)
        matrix = multiply(multiply(shape.upright, shrink), translation(x, y))
        return PlaceOnSheet(matrix, transform_box(shown, invert(shape.upright) or IDENTITY), scale)

    def _like_usual(self, shape: Shape) -> Shape:
        return shape if shape.is_wide() == self._usual.is_wide() else shape.turned()

    def _shown(self, shape: Shape, column: int) -> Box:
        """The upright part of a page that is printed. At a fold, that ends with the trim."""
        left, bottom, right, top = transform_box(shape.visible, shape.upright)
        if self._grid.folded:
            trim = transform_box(shape.trim, shape.upright)
            left, right = (trim[0], right) if column else (left, trim[2])
        return (left, bottom, right, top)

    def _room(self, shape: Shape, column: int, sheet: Size, slack: float = 0.0) -> float:
        """The scale at which a page fills its cell."""
        width, height = _size(self._shown(shape, column))
        across, down = sheet[0] / self._grid.columns, sheet[1] / self._grid.rows
        return min((across + slack) / width, (down + slack) / height)

    def _scale(self, shape: Shape, column: int, sheet: Size) -> float:
        room = self._room(shape, column, sheet)
        fits = self._room(shape, column, sheet, _SLACK) >= 1.0
        return max(room, 1.0) if fits and self._grid.fit else 1.0 if fits else room

    def _best_way_round(self, shape: Shape) -> Size:
        """The sheet as it is given, or turned if the page can then be larger."""
        given = self._grid.sheet or shape.paper
        turned = (given[1], given[0])
        if self._grid.folded:
            return max(given, turned, key=lambda sheet: self._room(shape, 0, sheet))
        return max(given, turned, key=lambda sheet: round(self._scale(shape, 0, sheet), 6))

    def _spread(self, shapes: Sequence[Shape]) -> Size:
        """The smallest sheet that holds any two of the pages side by side."""
        sizes = [_size(self._shown(shape, column)) for shape in shapes for column in (0, 1)]
        sheet = (2 * max(width for width, _ in sizes), max(height for _, height in sizes))
        if max(sheet) > MAX_BIG_POINTS:
            raise LayoutError(f"two pages need {_in_words(sheet)}, which is too large; choose a --sheet")
        return sheet


def _centred(trim_low: float, trim_high: float, low: float, high: float, room: float) -> float:
    """The shift that centres the trim in `room`, as far as that keeps all from `low` to `high` inside."""
    if high - low >= room:
        return (room - low - high) / 2
    return max(-low, min((room - trim_low - trim_high) / 2, room - high))


def _size(box: Box) -> Size:
    return (box[2] - box[0], box[3] - box[1])


def _in_words(size: Size) -> str:
    return f"{size[0] * MILLIMETRES:.0f} x {size[1] * MILLIMETRES:.0f} mm"
