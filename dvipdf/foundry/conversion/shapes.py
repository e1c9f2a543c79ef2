"""The exact box of an outline, and its pixels."""

import math
from itertools import pairwise

from dvipdf.formats.bitmap_font import RasterBudget, glyph_from_rows
from dvipdf.formats.glyphs import BitmapGlyph, Outline
from dvipdf.graphics.curves import exact_box, polylines
from dvipdf.graphics.matrix import Box
from dvipdf.graphics.path import from_outline

_TOLERANCE = 0.05  # pixels


def outline_box(outline: Outline) -> Box:
    return exact_box(from_outline(outline)) or (0.0, 0.0, 0.0, 0.0)


def rasterize(outline: Outline, code: int, budget: RasterBudget) -> BitmapGlyph:
    """The pixels whose centres are inside `outline`, which is in pixels. The glyph has no advance."""
    box = outline_box(outline)
    left, bottom = math.floor(box[0]) - 1, math.floor(box[1]) - 1
    right, top = math.ceil(box[2]) + 1, math.ceil(box[3]) + 1
    budget.spend(code, right - left, top - bottom)
    crossings: list[list[tuple[float, int]]] = [[] for _ in range(bottom, top)]
    for line in polylines(from_outline(outline), _TOLERANCE):
        points = list(zip(line.xs, line.ys, strict=True))
        for (x0, y0), (x1, y1) in pairwise([*points, points[0]]):
            for row in range(math.ceil(min(y0, y1) - 0.5), math.ceil(max(y0, y1) - 0.5)):
                x = x0 + (row + 0.5 - y0) * (x1 - x0) / (y1 - y0)
                crossings[row - bottom].append((x, 1 if y1 > y0 else -1))
    rows = [_filled_row(sorted(row), right) for row in reversed(crossings)]
    return glyph_from_rows(rows, right - left, left, bottom, 0.0)


def _filled_row(crossings: list[tuple[float, int]], right: int) -> int:
    row = winding = 0
    for (start, direction), (end, _) in pairwise(crossings):
        winding += direction
        if winding and end > start:
            first, last = math.ceil(start - 0.5), math.ceil(end - 0.5)
            if first == last:
                # A stem thinner than a pixel keeps one.
                first = math.floor((start + end) / 2)
                last = first + 1
            row |= ((1 << last - first) - 1) << right - last
    return row
