"""Measures the box around a page's ink."""

from __future__ import annotations

import math

from dvipdf.document.data import Sheet
from dvipdf.errors import FormatError
from dvipdf.filters.base import Filter
from dvipdf.fonts.faces import Face
from dvipdf.graphics.color import to_rgb
from dvipdf.graphics.curves import exact_box
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import Drawing, PdfForm, drawings_of
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import (
    IDENTITY,
    Box,
    Matrix,
    grown,
    intersection,
    multiply,
    scaling,
    transform_box,
    union,
)
from dvipdf.graphics.operations import Operation
from dvipdf.graphics.path import Path, from_outline, rectangle
from dvipdf.graphics.patterns import Shading
from dvipdf.graphics.state import INVISIBLE_TEXT, Clip, GraphicsState, unknown_clips
from dvipdf.graphics.stroker import stroke_outline
from dvipdf.hints import Final

_TOLERANCE: Final = 0.02
_MOST_STROKE_POINTS: Final = 200_000
EVERYWHERE: Final[Box] = (-1e9, -1e9, 1e9, 1e9)
_UNIT_SQUARE: Final[Box] = (0.0, 0.0, 1.0, 1.0)


class Bounds(Filter):
    """Keeps in `box` the upright box around the open page's ink, or None while the page is blank.

    White does not count as ink. A clip counts as its upright box, and an included PDF page as its whole box.
    """

    def __init__(self, device: Device | None = None) -> None:
        super().__init__(device)
        self.box: Box | None = None
        self._sheet: Box = EVERYWHERE
        self._limit: Box | None = EVERYWHERE  # the box of the form that is being measured
        self._is_inside_form = False
        self._clips: dict[Clip, Box | None] = {}
        self._shapes: dict[tuple[Face, int], tuple[Path, Box | None]] = {}
        self._drawings: dict[Drawing, Box | None] = {}

    def begin_page(self, sheet: Sheet) -> None:
        super().begin_page(sheet)
        self.box = None
        self._sheet = (0.0, 0.0, sheet.width, sheet.height)
        self._clips.clear()

    def of(self, operation: Operation) -> Box | None:
        """The box around the ink of one operation alone."""
        self.box = None
        operation.paint(self)
        return self.box

    def is_ink(self, state: GraphicsState, stroking: bool) -> bool:
        color, alpha = (state.stroke, state.stroke_alpha) if stroking else (state.fill, state.fill_alpha)
        return alpha != 0.0 and (color.pattern is not None or to_rgb(color) != (1.0, 1.0, 1.0))

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        super().glyphs(run, matrix, state)
        if state.text_mode == INVISIBLE_TEXT or (state.text_mode == 0 and not self.is_ink(state, False)):
            return
        face, size = run.font.face, float(run.font.size)
        to_page = multiply(matrix, self.to_page)
        for code, h in run.glyphs():
            shape, box = self._shape(face, code)
            if box is not None:
                placed = multiply((size * face.extend, 0.0, size * face.slant, -size, h, run.v), to_page)
                is_upright = placed[1] == 0.0 and placed[2] == 0.0
                self._add(
                    transform_box(box, placed) if is_upright else exact_box(shape.transformed(placed)), state
                )

    def reach_of(self, face: Face, code: int) -> Box:
        """A box in em that holds a glyph's origin, its advance and its ink, as it is slanted and extended."""
        ink = self._shape(face, code)[1]
        advance = (0.0, 0.0, face.widths[code], 0.0)
        return (
            advance
            if ink is None
            else union(advance, transform_box(ink, (face.extend, 0, face.slant, 1, 0, 0)))
        )

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        super().rule(rule, matrix, state)
        if self.is_ink(state, False):
            self._add_box((rule.h, rule.v - rule.height, rule.h + rule.width, rule.v), matrix, state)

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        super().fill(path, even_odd, state)
        if self.is_ink(state, False):
            self._add(exact_box(path.transformed(self.to_page)), state)

    def stroke(self, path: Path, state: GraphicsState) -> None:
        super().stroke(path, state)
        if not self.is_ink(state, True):
            return
        try:
            outline = stroke_outline(path, state, _TOLERANCE, _MOST_STROKE_POINTS)
        except OverflowError:
            outline = Path()
        if outline.steps:
            self._add(exact_box(outline.transformed(self.to_page)), state)
        elif (box := exact_box(path)) is not None:
            reach = abs(state.line_width) / 2 * math.hypot(state.ctm[0], state.ctm[1])
            self._add_box(grown(box, reach), IDENTITY, state)

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        super().image(image, matrix, state)
        self._add_box(_UNIT_SQUARE, matrix, state)

    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None:
        super().shade(shading, matrix, state)
        own = shading.box()
        if own is not None:
            self._add_box(own, matrix, state)
        else:
            self._add(self._sheet if state.clip is None and self._limit == EVERYWHERE else EVERYWHERE, state)

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        super().form(drawing, matrix, state)
        to_page = multiply(matrix, self.to_page)
        if isinstance(drawing, PdfForm) or self._is_inside_form or (to_page[1] == 0.0 and to_page[2] == 0.0):
            self._add_box(self._ink_of(drawing), matrix, state)
            return
        # The box around a rotated box is too large, so the form is measured again as it is placed.
        # Only the outermost form is, because the time would multiply with each level of nesting.
        limit = EVERYWHERE if drawing.box is None else transform_box(drawing.box, to_page)
        self._add(self._measure(drawing, to_page, limit), state)

    def _ink_of(self, drawing: Drawing) -> Box | None:
        """The box around a drawing's ink, in its own space."""
        if isinstance(drawing, PdfForm):
            return drawing.box
        if drawing not in self._drawings:
            self._drawings[drawing] = None  # it may mention itself
            self._drawings[drawing] = self._measure(drawing, IDENTITY, drawing.box or EVERYWHERE)
        return self._drawings[drawing]

    def _measure(self, drawing: Drawing, outer: Matrix, limit: Box) -> Box | None:
        inner = type(self)()
        inner._sheet, inner._limit, inner._is_inside_form = self._sheet, limit, True
        inner._shapes, inner._drawings = self._shapes, self._drawings
        inner.look_inside(drawing, outer)
        return inner.box

    def _shape(self, face: Face, code: int) -> tuple[Path, Box | None]:
        if (face, code) not in self._shapes:
            path = self._glyph_path(face, code)
            self._shapes[face, code] = (path, exact_box(path))
        return self._shapes[face, code]

    def _glyph_path(self, face: Face, code: int) -> Path:
        """The glyph's outline in ems, or a rectangle around a glyph that has no outline."""
        if (drawing := drawings_of(face).get(code)) is not None:
            ink = self._ink_of(drawing)
            box = None if ink is None else transform_box(ink, scaling(0.001, 0.001))
        elif face.has_outlines and face.is_embedded:
            try:
                return from_outline(face.outline(code))
            except FormatError:
                return Path()  # a damaged glyph is left blank, and the writer warns of it
        else:
            box = face.ink_box(code)
        return Path() if box is None else rectangle(box)

    def _add_box(self, box: Box | None, matrix: Matrix, state: GraphicsState) -> None:
        if box is not None:
            self._add(transform_box(box, multiply(matrix, self.to_page)), state)

    def _add(self, box: Box | None, state: GraphicsState) -> None:
        limit = self._clip_box(state.clip)
        shown = None if box is None or limit is None else intersection(box, limit)
        if shown is not None:
            self.box = union(self.box, shown)

    def _clip_box(self, clip: Clip | None) -> Box | None:
        """The box that a chain of clips leaves visible, or None if it leaves nothing."""
        for inner in unknown_clips(clip, self._clips):
            box = self._limit if inner.outer is None else self._clips[inner.outer]
            own = exact_box(inner.path.transformed(self.to_page))
            self._clips[inner] = None if box is None or own is None else intersection(box, own)
        return self._limit if clip is None else self._clips[clip]
