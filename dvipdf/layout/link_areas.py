"""Finds the areas that a link covers, one for each line of text that it runs over.

A DVI file gives only the two specials that begin and end the link, and everything that TeX set between them.
Most links lie in one box, or in boxes that follow each other in a paragraph, and each box is an area. For any
other, link_lines.py takes the lines from the layout of its pages.

Coordinates are in DVI units, with y down, so a box is (left, top, right, bottom). In vertical
text the axes are those of the link's writing direction, so a column is treated as a line.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable

from dvipdf.graphics.direction import turned_matrix
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.matrix import IDENTITY, Box, Matrix, invert, multiply, transform_box, union
from dvipdf.hints import TYPE_CHECKING, Final, final

if TYPE_CHECKING:
    from dvipdf.layout.link_lines import LinkLines

# These distances are in em.
_USUAL_HEIGHT: Final = 0.7  # of text whose font has no metrics
_USUAL_DEPTH: Final = 0.2
_SCRIPT_SHIFT: Final = 0.7  # a subscript or superscript is at most this far from its baseline


@final
class LinkedItem:
    """Something set inside a link: text, a rule, or the box of a picture or drawing in DVI units."""

    def __init__(
        self, item: GlyphRun | Rule | Box, ctm: Matrix, depth: int, floor: int, page: int, dvi_page: int
    ) -> None:
        self.item = item
        self.ctm = ctm  # of the graphics state, turned to the writing direction
        self.depth = depth  # of the DVI stack
        self.floor = floor  # the least depth of the stack since the previous item
        self.page = page  # of the output
        self.dvi_page = dvi_page  # counted from 1
        # A rule or a drawing counts only on a line that has nothing else.
        self.is_ornament = isinstance(item, Rule)

    def turned(self, turns: int) -> LinkedItem:
        """The item as a box in its link's axes, from which its own are turned clockwise by `turns` quarters.

        A number that is set across within a column is such an item.
        """
        box = transform_box(_box_of(self.item), turned_matrix(IDENTITY, turns))
        ctm = turned_matrix(self.ctm, -turns)
        turned = LinkedItem(box, ctm, self.depth, self.floor, self.page, self.dvi_page)
        turned.is_ornament = self.is_ornament
        return turned


@final
class Area:
    """The part of one line that a link covers. `matrix` maps its `box` from DVI units to page space."""

    def __init__(self, box: Box, matrix: Matrix, page: int, is_ornament: bool) -> None:
        self.box = box
        self.matrix = matrix
        self.page = page
        self.is_ornament = is_ornament  # it holds only rules, drawings or blank space


@final
class LinkSegment:
    """Items of a link that lie in one box, which is usually a line of a paragraph."""

    def __init__(self, items: list[LinkedItem], column: int) -> None:
        self.items = items
        self.column = column  # counts the vertical lists that the link has entered; a running head is one too
        self.own_text: GlyphRun | None = None  # its first text that is as deep in the stack as the link


def find_areas(
    items: list[LinkedItem], depth: int, start: int, unit: float, read_lines: Callable[[int, int], LinkLines]
) -> list[Area]:
    """The areas of a link that begins at h = `start`, on a line at `depth` in the DVI stack.

    `unit` is the size of a DVI unit in user space. `read_lines` lays out the DVI pages from one to another.
    """
    segments = _segments(items, depth)
    if not _are_plain_lines(segments, start):
        segments = read_lines(items[0].dvi_page, items[-1].dvi_page).own_lines(segments)
    return [_area_of(segment.items, unit) for segment in segments]


def _segments(items: list[LinkedItem], depth: int) -> list[LinkSegment]:
    """Split the items of a link where a box at its `depth` ends, or where its own text leaves the baseline.

    TeX pushes the stack for each box (TeX: The Program, §619). So a line has ended when the stack falls
    below `depth`, and the column that holds the lines has ended when it falls one level further.
    """
    segments: list[LinkSegment] = []
    column, floor, page = 0, depth, items[0].dvi_page if items else 0
    for linked in items:
        run = linked.item if isinstance(linked.item, GlyphRun) else None
        floor = min(floor, linked.floor, linked.depth) if linked.dvi_page == page else -2
        if run is None and linked.depth < depth:
            continue  # a rule between lines
        if floor < depth - 1:
            column += 1
        own = run if linked.depth == depth else None
        if not segments or floor < depth or _leaves_baseline(segments[-1].own_text, own):
            segments.append(LinkSegment([], column))
        segments[-1].items.append(linked)
        segments[-1].own_text = segments[-1].own_text or own
        floor, page = depth, linked.dvi_page
    return segments


def _leaves_baseline(first: GlyphRun | None, run: GlyphRun | None) -> bool:
    if first is None or run is None:
        return False
    return abs(run.v - first.v) > _SCRIPT_SHIFT * max(first.font.size, run.font.size)


def _are_plain_lines(segments: list[LinkSegment], start: int) -> bool:
    """Whether the link lies in one line, or in lines of text that stand under each other in one column."""
    if len(segments) == 1 and segments[0].own_text is None:
        return all(
            linked.item.h >= start for linked in segments[0].items if isinstance(linked.item, GlyphRun)
        )
    for at in range(1, len(segments)):
        above, below = segments[at - 1].own_text, segments[at].own_text
        if above is None or below is None or below.v <= above.v or segments[at].column != segments[0].column:
            return False
    return True


def _area_of(items: list[LinkedItem], unit: float) -> Area:
    """The area around the items of a line, in the axes of the first."""
    # dvipdfmx leaves out rules and drawings, such as a frame. We use them only if the line has nothing else.
    items = [linked for linked in items if not linked.is_ornament] or items
    first, scale = items[0], (unit, 0.0, 0.0, unit, 0.0, 0.0)
    area = Area(_box_of(first.item), multiply(scale, first.ctm), first.page, first.is_ornament)
    for at in range(1, len(items)):
        box, ctm = _box_of(items[at].item), items[at].ctm
        if ctm != first.ctm:
            inverse = invert(area.matrix)
            if inverse is None:  # the items so far are flattened to nothing
                area.box, area.matrix, first = box, multiply(scale, ctm), items[at]
            else:
                box = transform_box(box, multiply(multiply(scale, ctm), inverse))
        area.box = union(area.box, box)
    return area


def _box_of(item: GlyphRun | Rule | Box) -> Box:
    if isinstance(item, GlyphRun):
        height, depth = _extent(item)
        return (float(min(item.h, item.end)), item.v - height, float(max(item.h, item.end)), item.v + depth)
    if isinstance(item, Rule):
        return (float(item.h), float(item.v - item.height), float(item.h + item.width), float(item.v))
    return item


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
