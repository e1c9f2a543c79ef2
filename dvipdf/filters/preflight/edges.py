"""The preflight's checks at the edges of a page: text past the bleed, and art that stops short of it."""

from __future__ import annotations

from dvipdf.document.data import Sheet
from dvipdf.filters.bounds import EVERYWHERE, Bounds
from dvipdf.filters.preflight.rules import (
    OpenFigure,
    PreflightCheck,
    ReportFault,
    Thresholds,
    in_figure,
    remedy,
)
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.known_glyphs import KnownGlyphs
from dvipdf.graphics.matrix import Box, Matrix, grown, intersection, multiply, transform_box, union
from dvipdf.graphics.operations import (
    Operation,
    OperationPainter,
    PaintForm,
    PaintGlyphs,
    PaintImage,
    PaintRule,
)
from dvipdf.graphics.page_boxes import MILLIMETRES, margins
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final

_SIDES: Final = ("left", "bottom", "right", "top")
_NEAR: Final = 0.5  # big points. Art that ends this close to the trim or the bleed counts as reaching it.
_MARK_REACH: Final = 3.0  # how far the sides of a crop mark may lie from the line of the cut
_THICKEST_TEXT_RULE: Final = 12.0


class EdgeChecks(OperationPainter, PreflightCheck):
    """Measures each thing that is painted. It enters only the forms that come near the trim.

    Text and rules that lie well inside the trim are neither measured exactly nor passed on.
    """

    def __init__(
        self, device: Device, rules: Thresholds, report: ReportFault, open_figure: OpenFigure
    ) -> None:
        super().__init__(device, rules, report, open_figure)
        self._bounds = Bounds()
        self._sheet = Sheet(0.0, 0.0)
        self._visible = EVERYWHERE  # what the enclosing forms and their clips let through, in page space
        self._entries = 0
        self._known = KnownGlyphs()
        self._inner = EVERYWHERE  # the area that is well inside the trim
        self._beside_trim: dict[str, str] = {}  # the faults of what lies wholly outside a page's own trim
        self._marked_edges: set[int] = set()  # those of its own trim at which the page has a crop mark

    def begin_page(self, sheet: Sheet) -> None:
        super().begin_page(sheet)
        self._bounds.begin_page(sheet)
        self._sheet, self._entries = sheet, 0
        self._inner = grown(sheet.trim_box(), -2 * _NEAR)
        self._beside_trim.clear()
        self._marked_edges.clear()

    def end_page(self, sheet: Sheet) -> None:
        # What stands beside a document's own crop marks is its slug, which is meant to be cut off.
        if len(self._marked_edges) < len(_SIDES):
            for key, description in self._beside_trim.items():
                self._report(key, description)
        super().end_page(sheet)

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        if not self._entered and self._known.lie_within(run, matrix, self._inner):
            return
        super().glyphs(run, matrix, state)
        font = run.font
        for code in () if self._known.cover(run) else {code for code, _ in run.glyphs()}:
            if code < len(font.face.widths) and font.widths[code] >= 0:
                self._known.add(font.face, code, self._bounds.reach_of(font.face, code))

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        h, v, width, height = rule
        box = transform_box((h, v - height, h + width, v), multiply(matrix, self.to_page))
        if union(box, self._inner) != self._inner:
            super().rule(rule, matrix, state)
        else:
            self.painter.rule(rule, matrix, state)

    def take(self, operation: Operation) -> None:
        operation.paint(self.painter)
        if isinstance(operation, PaintGlyphs):
            self._check_text("text", self._ink(operation))
        elif isinstance(operation, PaintForm):
            self._check_form(operation.drawing, operation.matrix, self._ink(operation))
        elif isinstance(operation, PaintImage):
            outside, self._figure = self._figure, operation.image.file or self._figure
            self._check_art(operation)
            self._figure = outside
        else:
            self._check_art(operation)
        if isinstance(operation, PaintRule):
            # A thin rule belongs to a table or a formula. A thick one is a background.
            rule, to_page = operation.rule, multiply(operation.matrix, self.to_page)
            left, bottom, right, top = transform_box((0, 0, rule.width, rule.height), to_page)
            if min(right - left, top - bottom) <= _THICKEST_TEXT_RULE:
                self._check_text("a rule", self._ink(operation))

    def _check_form(self, drawing: Drawing, matrix: Matrix, box: Box | None) -> None:
        if box is None or max(self._past_trim(box)) < -_NEAR or not self._may_enter(self._entries):
            return
        self._entries += 1
        outside = self._visible, self._figure
        if drawing.box is not None:
            box = intersection(box, transform_box(drawing.box, multiply(matrix, self.to_page))) or box
        self._visible = box
        self._figure = drawing.file or self._figure
        if not isinstance(drawing, PdfForm) or self._open_figure(drawing):
            self.look_inside(drawing, matrix)
        self._visible, self._figure = outside

    def _check_text(self, what: str, box: Box | None) -> None:
        sheet = self._sheet
        if box is None or (beyond := max(margins(sheet.bleed_box(self._rules.bleed), box))) <= 0.05:
            return
        distance, setting = beyond * MILLIMETRES, "its BleedBox" if sheet.own_bleed else "bleed"
        description = f"{what} lies {distance:.1f} mm outside the trim and its bleed ({setting})"
        description += "; move it" + ("" if sheet.own_bleed else ", or give a larger paper (-T) or --bleed")
        if sheet.own_trim is not None and not self._enters_trim(box):
            self._beside_trim.setdefault(f"{self._figure} {what}", in_figure(self._figure, description))
        else:
            self._fault(what, description)

    def _check_art(self, operation: Operation) -> None:
        sheet = self._sheet
        box = None if self._rules.allow_art_at_trim and sheet.own_trim is None else self._ink(operation)
        if box is None:
            return
        if not self._enters_trim(box):
            self._note_crop_mark(box)
            return
        if self._rules.allow_art_at_trim:
            return
        bleeds = margins(sheet.trim_box(), sheet.bleed_box(self._rules.bleed))
        for side, beyond, bleed in zip(_SIDES, self._past_trim(box), bleeds, strict=True):
            if beyond >= -_NEAR and (bleed == 0.0 or beyond < bleed - _NEAR):
                lack = "does not fill the bleed" if bleed else "the page has no bleed"
                message = f"art reaches the trim at the {side}, but {lack} (allow_art_at_trim)"
                self._fault(side, f"{message}; {remedy('extend or move it', 'allow_art_at_trim', 'true')}")

    def _enters_trim(self, box: Box) -> bool:
        # A document's own marks may start right at its trim.
        inset = 0.0 if self._sheet.own_trim is None else _NEAR
        return intersection(box, grown(self._sheet.trim_box(), -inset)) is not None

    def _note_crop_mark(self, box: Box) -> None:
        """Note each edge of the trim that a thin line outside it continues."""
        for side, edge in enumerate(self._sheet.trim_box()):
            if max(abs(box[side % 2] - edge), abs(box[side % 2 + 2] - edge)) <= _MARK_REACH:
                self._marked_edges.add(side)

    def _ink(self, operation: Operation) -> Box | None:
        """The box in page space around what one operation shows."""
        box = self._bounds.of(operation)
        return None if box is None else intersection(transform_box(box, self.to_page), self._visible)

    def _past_trim(self, box: Box) -> Box:
        """How far each side of the box lies outside the trim."""
        return margins(self._sheet.trim_box(), box)
