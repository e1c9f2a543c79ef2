"""Finds the areas that a link covers, one for each line of text that it runs over.

A DVI file has no notion of a line. It gives only the two specials that begin and end the link, and
everything that TeX set between them. If the link crosses a page or a column, that includes footnotes,
floats and running heads, which must not become part of it. So there are three steps:

1. `_lines` splits the items into lines, by watching the depth of the DVI stack.
2. `_areas_of_line` merges the items of each line into one box, or splits them by position where the
   stack did not show a line break.
3. `_own_lines` drops the lines that are not part of the link's paragraph, by their spacing and size.

`line_finder.py` does another job. It takes whole pages apart in a pass of its own, which runs no specials and
takes about as long as the conversion. A link needs only its own items, but as they were painted: under the
matrices of specials, and with the extent of their drawings.

Coordinates are in DVI units, with y down, so a box is (left, top, right, bottom). In vertical
text the axes are those of the link's writing direction, so a column is treated as a line.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from itertools import groupby
from typing import Final

from dvipdf.graphics.direction import turned_matrix
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.matrix import IDENTITY, Box, Matrix, apply, invert, multiply, transform_box, union

# These distances are in em.
_USUAL_HEIGHT: Final = 0.7  # of text whose font has no metrics
_USUAL_DEPTH: Final = 0.2
_SCRIPT_SHIFT: Final = 0.7  # a subscript or superscript is at most this far from its baseline
_BACKSPACE: Final = 0.5  # a move to the left is a kern up to this size, and a new line beyond it
_WIDEST_FRACTION: Final = 3.0  # a denominator starts at most this far left of its numerator's end
_NEXT_COLUMN: Final = 10.0  # a greater move upwards starts a new column
_WIDEST_LEADING: Final = 2.2  # running heads and feet lie further than this from the text
_USUAL_LEADING: Final = 1.3  # smaller text after a greater step than this is a footnote
_LEADING_OF_BOXES: Final = 1.6  # a nested box further than this from the line before is a float
_DOUBLE_LEADING: Final = 3.0  # the lines of double-spaced text are closer than this

_FEWEST_BODY_LINES: Final = 3  # a column with fewer is a running head or foot
_TEN_POINTS: Final = 655360.0  # in TeX's DVI units; the em until the link has some text


class LinkedItem:
    """Something set inside a link: text, a rule, or the box of a picture or drawing in DVI units."""

    def __init__(
        self, item: GlyphRun | Rule | Box, ctm: Matrix, depth: int, page: int, floor: int, is_ornament: bool
    ) -> None:
        self.item = item
        self.ctm = ctm  # of the graphics state, turned to the writing direction
        self.depth = depth  # of the DVI stack
        self.page = page  # of the output
        self.floor = floor  # the least depth of the stack since the previous item
        self.is_ornament = is_ornament  # a rule or drawing, which counts only on a line that has nothing else


def turned_item(linked: LinkedItem, turns: int) -> LinkedItem:
    """An item as a box in its link's axes, from which its own are turned clockwise by `turns` quarters.

    A number that is set across within a column is such an item.
    """
    box = transform_box(_area_of(linked, 0.0, 1.0).box, turned_matrix(IDENTITY, turns))
    ctm = turned_matrix(linked.ctm, -turns)
    return LinkedItem(box, ctm, linked.depth, linked.page, linked.floor, linked.is_ornament)


class Area:
    """The part of one line that a link covers. `matrix` maps its `box` from DVI units to page space."""

    def __init__(self, box: Box, matrix: Matrix, page: int, baseline: float, em: float) -> None:
        self.box = box
        self.matrix = matrix
        self.page = page
        self.baseline = baseline
        self.em = em
        # The h at which the line's latest direct item ends. A nested box, such as a fraction, belongs
        # to the line only if it lies to the right of this. It is None while all items are nested.
        self.start: float | None = None
        self.is_ornament = False  # it holds only rules, drawings or blank space
        self.column = 0  # this and `rules_above` are those of its `_LinkLine`
        self.rules_above = 0
        self.is_tex_line = False  # it is a whole line of a paragraph, as deep as the link's own


class _LinkLine:
    """The items in one box of a vertical list, which is usually a line of a paragraph."""

    def __init__(self, column: int, rules_above: int, is_whole: bool) -> None:
        self.items: list[LinkedItem] = []
        self.column = column  # counts the vertical lists that the link has entered; a running head is one too
        self.rules_above = rules_above  # counts the rules between lines, such as the one above the footnotes
        self.is_whole = is_whole  # the DVI stack has shown where the box begins


def _lines(items: list[LinkedItem], depth: int) -> list[_LinkLine]:
    """Split the items of a link into lines. The link's own text is at `depth` in the DVI stack.

    TeX pushes the stack for each box (TeX: The Program, §619). So a line has ended when the stack falls
    below `depth`, and the column that holds the lines has ended when it falls one level further.
    """
    lines: list[_LinkLine] = []
    column = rules = 0
    floor, page = depth, items[0].page if items else 0
    for linked in items:
        floor = min(floor, linked.floor, linked.depth)
        if linked.depth < depth:
            rules += isinstance(linked.item, Rule)
            continue
        if floor < depth - 1 or linked.page != page:
            column += 1
        if not lines or floor < depth or linked.page != page:
            lines.append(_LinkLine(column, rules, floor < depth))
        lines[-1].items.append(linked)
        floor, page = depth, linked.page
    return lines


def _is_beside(first: Area, second: Area) -> bool:
    """Whether `second` is a box on the same baseline of the same column as `first`."""
    return second.is_tex_line and (first.column, first.baseline) == (second.column, second.baseline)


def find_areas(items: list[LinkedItem], depth: int, start: int, unit: float) -> list[Area]:
    """The areas of a link that begins at h = `start`, on a line at `depth` in the DVI stack.

    Items at a lesser depth are not part of the link. `unit` is the size of a DVI unit in user space.
    """
    if len(items) == 1 and items[0].depth >= depth:  # most links are a single number or word
        only = _area_of(items[0], _TEN_POINTS, unit)
        only.is_ornament = items[0].is_ornament
        return [only]
    areas: list[Area] = []
    for line in _lines(items, depth):
        em = areas[-1].em if areas else _TEN_POINTS
        found = _areas_of_line(line.items, depth, None if areas else start, em, unit)
        is_ornament = all(linked.is_ornament for linked in line.items)
        for area in found:
            area.is_ornament = is_ornament
            area.column, area.rules_above = line.column, line.rules_above
            area.is_tex_line = line.is_whole and area.start is not None and len(found) == 1
        # Each cell of a table is a box of its own, but a row should be one area.
        if areas and _is_beside(areas[-1], found[0]) and _join(areas[-1], found[0], False):
            del found[0]
        areas += found
    return _own_lines(areas)


def _areas_of_line(
    items: list[LinkedItem], depth: int, start: int | None, em: float, unit: float
) -> list[Area]:
    """Merge the items of a line, usually into one area.

    There are more if the line holds a box of several lines, as when a link surrounds a \\parbox.
    """
    areas: list[Area] = []
    # dvipdfmx leaves out rules and drawings, such as a frame. We use them only if the line has nothing else.
    for linked in [linked for linked in items if not linked.is_ornament] or items:
        area = _area_of(linked, areas[-1].em if areas else em, unit)
        if linked.depth == depth:
            area.start = area.box[2]
        if not areas:
            if area.start is None and start is not None:
                area.start = min(float(start), area.box[0])
            areas.append(area)
        elif not isinstance(linked.item, GlyphRun) and area.matrix == areas[-1].matrix:
            areas[-1].box = union(areas[-1].box, area.box)
        elif not _join(areas[-1], area, nested=linked.depth > depth):
            areas.append(area)
    return areas


def _area_of(linked: LinkedItem, em: float, unit: float) -> Area:
    """The area of a single item. One that is not text takes `em` from the text before it."""
    matrix = multiply((unit, 0.0, 0.0, unit, 0.0, 0.0), linked.ctm)
    item = linked.item
    if isinstance(item, GlyphRun):
        height, depth = _extent(item)
        left, right = float(min(item.h, item.end)), float(max(item.h, item.end))
        box = (left, item.v - height, right, item.v + depth)
        return Area(box, matrix, linked.page, float(item.v), float(item.font.size))
    if isinstance(item, Rule):
        box = (float(item.h), float(item.v - item.height), float(item.h + item.width), float(item.v))
        return Area(box, matrix, linked.page, box[3], em)
    return Area(item, matrix, linked.page, item[3], em)


def _extent(run: GlyphRun) -> tuple[float, float]:
    """The height and depth of a run in DVI units, as dvipdfmx takes them."""
    font = run.font
    if font.metrics is not None:
        scale = font.size / 2**20
        if font.face.code_bytes == 1:
            height, depth = font.metrics.extent(b"".join(run.words))
        else:
            # A CID font's glyph codes are not its character codes, but its characters are all of one size.
            _, height, depth = font.metrics.dimensions(run.glyphs()[0][0])
        return (scale * height, scale * depth)
    if font.face.code_bytes == 2 and (extent := font.face.line_extent(font.size)) is not None:
        return extent
    return (_USUAL_HEIGHT * font.size, _USUAL_DEPTH * font.size)


def _join(line: Area, area: Area, nested: bool) -> bool:
    """Extend `line` to cover `area` if the two are on one line, and return whether they are.

    A `nested` area comes from a box inside the line, so it may lie well above or below the baseline.
    """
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
    """Leave out what TeX has set between a link's lines: floats, notes, and running heads and feet.

    The first and the last area always belong to the link. So we keep the lines that follow on from the
    first, those that lead up to the last, and the body text of any whole column in between.
    """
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
    """The areas that continue the paragraph of the first one. `direction` is 1 for down, -1 for up."""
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
    """Whether `area` is spaced from `last` as the next line of a paragraph would be."""
    step, em = direction * (area.baseline - last.baseline), last.em
    gap = area.box[1] - last.box[3] if direction > 0.0 else last.box[1] - area.box[3]
    if area.is_tex_line:
        return step > 0.0 and (step < _DOUBLE_LEADING * em or gap < _WIDEST_LEADING * em)
    # A marginal note is level with its line, and a float is set off by a skip.
    leading = _WIDEST_LEADING if area.start is not None else _LEADING_OF_BOXES
    return step > _SCRIPT_SHIFT * em and (step < leading * em or gap < _SCRIPT_SHIFT * em)
