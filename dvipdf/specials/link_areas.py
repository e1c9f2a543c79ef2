"""The areas that a stretch of text covers: one for each line that it runs over."""

from __future__ import annotations

from typing import Final, NamedTuple

from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.matrix import Box, Matrix, apply, invert, multiply, transform_box, union
from dvipdf.specials.context import Context

# Distances in em.
_USUAL_HEIGHT: Final = 0.7
_USUAL_DEPTH: Final = 0.2
_SCRIPT_SHIFT: Final = 0.7  # text nearer than this to the baseline is on the line
_BACKSPACE: Final = 0.5  # a greater move to the left is no kern
_WIDEST_FRACTION: Final = 3.0
_NEXT_COLUMN: Final = 10.0  # a greater move upwards leaves the line
_WIDEST_LEADING: Final = 2.2  # running heads and feet lie further than this from the text

_TEN_POINTS: Final = 655360.0
_UPRIGHT: Final = 1e-4  # the greatest tangent of a turn that counts as none


class Piece(NamedTuple):
    """Something set inside a link. `ctm` is the matrix of the graphics state, and a Box is in DVI units."""

    item: GlyphRun | Rule | Box
    ctm: Matrix
    depth: int  # of the DVI stack
    page: int  # of the output


class Area:
    """Part of one line. `box` is in DVI units, which `matrix` leads to page space."""

    def __init__(self, box: Box, matrix: Matrix, page: int, baseline: float, em: float) -> None:
        self.box = box
        self.matrix = matrix
        self.page = page
        self.baseline = baseline
        self.em = em
        # A box within the line lies right of this. Unknown until the line has text of its own.
        self.start: float | None = None


def area_entries(box: Box, matrix: Matrix, margin: float = 0.0) -> Dictionary:
    """An annotation's Rect, and its QuadPoints if `matrix` turns the box. `margin` is in big points."""
    left, bottom, right, top = transform_box(box, matrix)
    entries: Dictionary = {"Rect": [left - margin, bottom - margin, right + margin, top + margin]}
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


class LineFinder:
    """Gathers pieces into areas."""

    def __init__(self, context: Context) -> None:
        self._context = context

    def areas(self, pieces: list[Piece], depth: int, start: int) -> list[Area]:
        """The link begins at h = `start`, on a line at `depth`. Anything shallower is not part of it."""
        pieces = [piece for piece in pieces if piece.depth >= depth]
        areas: list[Area] = []
        # dvipdfmx leaves out rules, such as a frame around the text. They count only if there is no more.
        for piece in [piece for piece in pieces if not isinstance(piece.item, Rule)] or pieces:
            area = self._area_of(piece, areas[-1].em if areas else _TEN_POINTS)
            if piece.depth == depth:
                area.start = area.box[2]
            if not areas and area.start is None:
                area.start = min(float(start), area.box[0])
                areas.append(area)
            elif not areas or not _join(areas[-1], area, nested=piece.depth > depth):
                areas.append(area)
        return _without_page_furniture(areas)

    def _area_of(self, piece: Piece, em: float) -> Area:
        unit = self._context.unit
        matrix = multiply((unit, 0.0, 0.0, unit, 0.0, 0.0), piece.ctm)
        item = piece.item
        if isinstance(item, GlyphRun):
            height, depth = self._extent(item)
            left, right = float(min(item.h, item.end)), float(max(item.h, item.end))
            box = (left, item.v - height, right, item.v + depth)
            return Area(box, matrix, piece.page, float(item.v), float(item.font.size))
        if isinstance(item, Rule):
            box = (float(item.h), float(item.v - item.height), float(item.h + item.width), float(item.v))
            return Area(box, matrix, piece.page, box[3], em)
        return Area(item, matrix, piece.page, item[3], em)

    def _extent(self, run: GlyphRun) -> tuple[float, float]:
        """The height and depth of a run in DVI units, as dvipdfmx takes them."""
        font = run.font
        if font.face.code_bytes == 2:
            from dvipdf.fonts.native import NativeFace

            if isinstance(font.face, NativeFace):
                facts = font.face.program.facts
                scale = font.size / facts.units_per_em
                return (scale * facts.ascent, scale * abs(facts.descent))
        elif font.metrics is not None:
            heights, depths = font.metrics.heights, font.metrics.depths
            codes = b"".join(run.words)
            scale = font.size / 2**20
            return (
                scale * max([heights[code] for code in codes], default=0),
                scale * max([depths[code] for code in codes], default=0),
            )
        return (_USUAL_HEIGHT * font.size, _USUAL_DEPTH * font.size)


def _join(line: Area, area: Area, nested: bool) -> bool:
    """Widen `line` by `area` if they are on one line. `nested` areas come from a box within it."""
    if area.page != line.page:
        return False
    box, baseline = area.box, area.baseline
    if area.matrix != line.matrix:
        inverse = invert(line.matrix)
        if inverse is None:
            return False
        into_line = multiply(area.matrix, inverse)
        baseline = apply(into_line, box[0], baseline)[1]
        box = transform_box(box, into_line)
    em = max(line.em, area.em)
    if abs(baseline - line.baseline) > _SCRIPT_SHIFT * em:
        if nested:
            start = line.box[2] - _WIDEST_FRACTION * em if line.start is None else line.start
            is_apart = line.box[1] - box[3] > _NEXT_COLUMN * em
        else:
            start = line.box[2]
            is_apart = box[1] > line.box[3] or box[3] < line.box[1]
        if is_apart or box[0] < start - _BACKSPACE * em:
            return False
    if not nested:
        line.baseline, line.start = baseline, box[2]
    line.box = union(line.box, box)
    line.em = em
    return True


def _without_page_furniture(areas: list[Area]) -> list[Area]:
    """Leave out the footnotes, foot and head that were set while a link crossed to another page."""
    if not areas or areas[0].page == areas[-1].page:
        return areas
    first, last = areas[0].page, areas[-1].page
    between = [area for area in areas if first < area.page < last]
    return [*_block(areas, 1.0), *between, *_block(areas[::-1], -1.0)[::-1]]


def _block(areas: list[Area], direction: float) -> list[Area]:
    """The lines that follow the first closely on its page, going down (1) or up (-1)."""
    block = [areas[0]]
    for area in areas[1:]:
        step = direction * (area.baseline - block[-1].baseline)
        # Footnotes may stand as close as a next line, but are smaller.
        if area.page != areas[0].page or area.em < areas[0].em or not 0.0 < step < _WIDEST_LEADING * area.em:
            break
        block.append(area)
    return block
