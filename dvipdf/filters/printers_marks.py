"""What a print shop needs around a page: bleed, crop marks, registration marks and a slug."""

from __future__ import annotations

import math
from functools import lru_cache

from dvipdf.document.data import Sheet
from dvipdf.filters.base import SheetFilter
from dvipdf.filters.slug import EM, Slug
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.color import CMYK
from dvipdf.graphics.color.spaces import ink_space
from dvipdf.graphics.curves import add_arc
from dvipdf.graphics.device import Device
from dvipdf.graphics.matrix import IDENTITY, Box, grown, invert, multiply, rotation, transform_box, union
from dvipdf.graphics.page_boxes import MILLIMETRES, margins
from dvipdf.graphics.path import Path
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final
from dvipdf.notices import Notices

# The colorant All prints on every plate (ISO 32000-1, section 8.6.6.4).
_ALL_PLATES: Final[Dictionary] = {"FunctionType": 2, "Domain": [0, 1], "C0": [0] * 4, "C1": [1] * 4, "N": 1}
_REGISTRATION: Final = ink_space("All", CMYK, _ALL_PLATES).color([1.0])
_LINE_WIDTH: Final = 0.3
_CLEARANCE: Final = 3.0  # between the bleed and the marks
_LEAST_ROOM: Final = 14.0  # for the marks, however small the margin is
_ROUNDING: Final = 0.6  # a document may give 3 mm as 8 or 9 bp
_SLUG_SIZE: Final = 7.0
_LEAST_SLUG_SIZE: Final = 5.0  # a long name is shortened rather than set smaller


class PrintersMarks(SheetFilter):
    """Enlarges each page by its bleed, and by a margin for crop marks and a slug if either is wanted.

    Both are measured from the page's own TrimBox, if it has one.
    """

    def __init__(
        self,
        device: Device,
        bleed: float,
        margin: float,
        crop_marks: bool,
        slug: Slug | None,
        notices: Notices,
    ) -> None:
        super().__init__(device)
        self._notices = notices
        self._marks = lru_cache(1)(_marks)  # most pages have the size of the one before
        self._bleed, self._margin, self._crop_marks, self._slug = bleed, margin, crop_marks, slug

    def end_page(self, sheet: Sheet) -> None:
        trim, bleed = sheet.trim_box(), sheet.bleed_box(self._bleed)
        self._check_own_boxes(sheet)
        sheet.entries.update({"TrimBox": trim, "BleedBox": bleed})
        # The paper around a page's own trim may hold the document's marks, unless ours take their place.
        kept = None if self._crop_marks else sheet.own_paper
        sheet.media = union(kept, bleed)
        if self._crop_marks or self._slug:
            start = max(margins(trim, bleed)) + _CLEARANCE
            end = max(self._margin, start + _LEAST_ROOM)
            sheet.media = union(kept, grown(trim, end))
            state = GraphicsState()
            state.set_color(_REGISTRATION)
            state.line_width = _LINE_WIDTH
            if self._crop_marks:
                self.stroke(self._marks(trim, start, end - _CLEARANCE), state)
            if self._slug:
                self._paint_slug(self._slug, sheet, trim, start + _CLEARANCE / 2, state)
        super().end_page(sheet)

    def _check_own_boxes(self, sheet: Sheet) -> None:
        """Warn if one of the document's boxes cannot be used, or leaves less bleed than the job asks for."""
        least = min(margins(sheet.trim_box(), sheet.bleed_box(self._bleed)))
        if sheet.own_trim is None and sheet.entries.get("TrimBox") is not None:
            message = (
                "the page's TrimBox is no rectangle on the paper, so the whole paper is the trim; correct it"
            )
        elif sheet.own_trim is None and sheet.entries.get("BleedBox") is not None:
            message = (
                "the page has a BleedBox but no TrimBox, so the whole paper is the trim; give it a TrimBox"
            )
        elif least < self._bleed - _ROUNDING:
            message = (
                f"the page keeps its BleedBox, which reaches {least * MILLIMETRES:.1f} mm past the trim and "
                f"not {self._bleed * MILLIMETRES:.1f} mm; enlarge it in the document, or lower --bleed"
            )
        else:
            return
        self._notices.warn("option", message)

    def _paint_slug(self, slug: Slug, sheet: Sheet, trim: Box, distance: float, state: GraphicsState) -> None:
        """Name the page in a line that lies `distance` above the trim, as a viewer shows the page."""
        turn = sheet.entries.get("Rotate")
        to_sheet = rotation(turn if isinstance(turn, int) and turn % 90 == 0 else 0)
        left, _, right, top = transform_box(trim, invert(to_sheet) or IDENTITY)
        room = max((right - left) / 2 - _LEAST_ROOM, _LEAST_ROOM)  # the middle has a registration mark
        runs = slug.runs(sheet, room / _LEAST_SLUG_SIZE * EM)
        scale = min(_SLUG_SIZE / EM, room / runs[-1].end)
        matrix = multiply((scale, 0.0, 0.0, -scale, left + 2 * _CLEARANCE, top + distance), to_sheet)
        for run in runs:
            self.glyphs(run, matrix, state)


def _marks(trim: Box, start: float, end: float) -> Path:
    """Crop marks at the corners and a target beside each edge, between `start` and `end` from the trim."""
    left, bottom, right, top = trim
    path = Path()

    def line(x: float, y: float, to_x: float, to_y: float) -> None:
        path.move_to(x, y)
        path.line_to(to_x, to_y)

    for x, outward in ((left, -1.0), (right, 1.0)):
        for y, upward in ((bottom, -1.0), (top, 1.0)):
            line(x + outward * start, y, x + outward * end, y)
            line(x, y + upward * start, x, y + upward * end)
    away, arm = (start + end) / 2, min((end - start) / 2, 9.0)
    middle_x, middle_y, radius = (left + right) / 2, (bottom + top) / 2, arm / math.sqrt(3)
    for x, y in (
        (middle_x, top + away),
        (middle_x, bottom - away),
        (left - away, middle_y),
        (right + away, middle_y),
    ):
        line(x - arm, y, x + arm, y)
        line(x, y - arm, x, y + arm)
        path.move_to(x + radius, y)
        add_arc(path, IDENTITY, x, y, radius, 0.0, 360.0)
        path.close()
    return path
