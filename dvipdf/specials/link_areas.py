"""The areas that a stretch of text covers: one for each line that it runs over."""

from __future__ import annotations

from itertools import groupby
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
_USUAL_LEADING: Final = 1.3
_LEADING_OF_BOXES: Final = 1.6  # boxed matter that is further from the line before is a float
_DOUBLE_LEADING: Final = 3.0

_FEWEST_BODY_LINES: Final = 3  # a column with fewer is a running head or foot
_TEN_POINTS: Final = 655360.0
_UPRIGHT: Final = 1e-4  # the greatest tangent of a turn that counts as none


class LinkedItem(NamedTuple):
    """Something set inside a link. `ctm` is the matrix of the graphics state, and a Box is in DVI units."""

    item: GlyphRun | Rule | Box
    ctm: Matrix
    depth: int  # of the DVI stack
    page: int  # of the output
    floor: int  # the least depth of the stack since the piece before
    is_ornament: bool  # it counts only on a line that has nothing else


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
        self.is_ornament = False  # it holds only rules, drawings or blank space
        self.column = 0
        self.rules_above = 0
        self.is_tex_line = False  # it is a whole box, at the depth of the link's own lines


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


class _Line(NamedTuple):
    """The pieces in one box of a vertical list."""

    pieces: list[LinkedItem]
    column: int  # counts the vertical lists that the link has entered; a running head is one too
    rules_above: int  # counts the rules between lines, such as the one above the footnotes
    is_whole: bool  # the DVI stack has shown where the box begins


def _lines(pieces: list[LinkedItem], depth: int) -> list[_Line]:
    """TeX pushes the DVI stack for each box (TeX: The Program, §619), so a line ends where it is popped."""
    lines: list[_Line] = []
    column = rules = 0
    floor, page = depth, pieces[0].page if pieces else 0
    for piece in pieces:
        floor = min(floor, piece.floor, piece.depth)
        if piece.depth < depth:
            rules += isinstance(piece.item, Rule)
            continue
        if floor < depth - 1 or piece.page != page:
            column += 1
        if not lines or floor < depth or piece.page != page:
            lines.append(_Line([], column, rules, floor < depth))
        lines[-1].pieces.append(piece)
        floor, page = depth, piece.page
    return lines


def _is_beside(first: Area, second: Area) -> bool:
    return second.is_tex_line and (first.column, first.baseline) == (second.column, second.baseline)


class LineFinder:
    """Gathers pieces into areas."""

    def __init__(self, context: Context) -> None:
        self._context = context

    def areas(self, pieces: list[LinkedItem], depth: int, start: int) -> list[Area]:
        """The link begins at h = `start`, on a line at `depth`. Anything shallower is not part of it."""
        areas: list[Area] = []
        for line in _lines(pieces, depth):
            em = areas[-1].em if areas else _TEN_POINTS
            found = self._areas_of_line(line.pieces, depth, None if areas else start, em)
            is_ornament = all(piece.is_ornament for piece in line.pieces)
            for area in found:
                area.is_ornament = is_ornament
                area.column, area.rules_above = line.column, line.rules_above
                area.is_tex_line = line.is_whole and area.start is not None and len(found) == 1
            # The cells of a table's row are boxes of their own.
            if areas and _is_beside(areas[-1], found[0]) and _join(areas[-1], found[0], False):
                del found[0]
            areas += found
        return _own_lines(areas)

    def _areas_of_line(
        self, pieces: list[LinkedItem], depth: int, start: int | None, em: float
    ) -> list[Area]:
        """Usually one. There are more where lines lie deeper in the DVI stack than the link's ends."""
        areas: list[Area] = []
        # dvipdfmx leaves out rules and drawings, such as a frame. They count only if there is no more.
        for piece in [piece for piece in pieces if not piece.is_ornament] or pieces:
            area = self._area_of(piece, areas[-1].em if areas else em)
            if piece.depth == depth:
                area.start = area.box[2]
            if not areas:
                if area.start is None and start is not None:
                    area.start = min(float(start), area.box[0])
                areas.append(area)
            elif not isinstance(piece.item, GlyphRun) and area.matrix == areas[-1].matrix:
                areas[-1].box = union(areas[-1].box, area.box)
            elif not _join(areas[-1], area, nested=piece.depth > depth):
                areas.append(area)
        return areas

    def _area_of(self, piece: LinkedItem, em: float) -> Area:
        unit = self._context.units.dvi_unit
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
                facts = font.face.program.info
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


def _own_lines(areas: list[Area]) -> list[Area]:
    """Leave out what TeX has set between a link's lines: floats, notes, and running heads and feet."""
    if len(areas) < 2:
        return areas
    columns = [list(group) for _, group in groupby(areas, lambda area: area.column)]
    if len(columns) == 1:
        kept = areas[:1]
        for area in areas[1:-1]:
            if area.start is not None or _is_next_line(kept[-1], area, 1.0):
                kept.append(area)
        return [*kept, areas[-1]]
    kept = _block(columns[0], 1.0)
    for column in columns[1:-1]:
        lines = [area for area in column if area.is_tex_line and area.em >= areas[0].em]
        if len(lines) >= _FEWEST_BODY_LINES:
            kept += _block(column[column.index(lines[0]) :], 1.0)
    return kept + _block(columns[-1][::-1], -1.0)[::-1]


def _block(areas: list[Area], direction: float) -> list[Area]:
    """The lines of a column that carry on from the first, going down (1) or up (-1)."""
    block = areas[:1]
    for area in areas[1:]:
        last = block[-1]
        step = direction * (area.baseline - last.baseline)
        # Footnotes may stand as close as a next line, but they are below a rule, or smaller.
        is_smaller = area.em < last.em and step > _USUAL_LEADING * last.em
        if area.rules_above != last.rules_above or (is_smaller and area.start is not None):
            break
        if _is_next_line(last, area, direction):
            block.append(area)
    return block


def _is_next_line(last: Area, area: Area, direction: float) -> bool:
    step, em = direction * (area.baseline - last.baseline), last.em
    gap = area.box[1] - last.box[3] if direction > 0.0 else last.box[1] - area.box[3]
    if area.is_tex_line:
        return step > 0.0 and (step < _DOUBLE_LEADING * em or gap < _WIDEST_LEADING * em)
    # A marginal note is level with its line, and a float is set off by a skip.
    leading = _WIDEST_LEADING if area.start is not None else _LEADING_OF_BOXES
    return step > _SCRIPT_SHIFT * em and (step < leading * em or gap < _SCRIPT_SHIFT * em)
