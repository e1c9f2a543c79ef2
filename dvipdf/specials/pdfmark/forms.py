"""The pdfmarks BP, EP and SP, which record a named form and show it."""

from __future__ import annotations

from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.graphics.device import Painter
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.matrix import invert, transform_box
from dvipdf.graphics.state import Clip, GraphicsState
from dvipdf.hints import Final
from dvipdf.records import NamedTuple
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError
from dvipdf.specials.pdfmark.objects import PdfmarkObjects
from dvipdf.specials.pdfmark.operands import as_box

MOST_NESTED_FORMS: Final = 32


class _OpenForm(NamedTuple):
    """A form that is being recorded, and what its EP must restore."""

    form: Drawing
    outer_painter: Painter
    outer_clip: Clip | None


class PdfmarkForms:
    """The form XObjects that pdfmarks define (ISO 32000-1, 8.10)."""

    def __init__(self, context: Context, objects: PdfmarkObjects) -> None:
        self._context = context
        self._objects = objects
        self._open: list[_OpenForm] = []
        self._depths: dict[Drawing, int] = {}  # how deeply each form nests others

    def begin(self, pairs: Dictionary, name: Value) -> None:
        surface = self._context.surface
        box = as_box(pairs.pop("BBox", None), "/BBox")
        to_form = invert(surface.state.ctm)
        if to_form is None:
            raise SpecialError("the current matrix has no inverse")
        if len(self._open) >= MOST_NESTED_FORMS:
            raise SpecialError(f"more than {MOST_NESTED_FORMS} forms are open at once")
        form = Drawing(box)
        form.entries.update(pairs)
        self._objects.define(name, form)
        # Painting arrives in page space, so the form holds it under the inverse of the matrix.
        content = Drawing(transform_box(box, surface.state.ctm))
        form.form(content, to_form, GraphicsState())
        self._depths[form] = 1
        self._open.append(_OpenForm(form, surface.painter, surface.state.clip))
        surface.painter = content
        surface.state.clip = None

    def end(self, operands: list[Value]) -> None:
        if not self._open:
            raise SpecialError("no form was begun with BP")
        recording = self._open.pop()
        surface = self._context.surface
        surface.painter = recording.outer_painter
        surface.state.clip = recording.outer_clip

    def end_page(self) -> None:
        while self._open:
            self._context.notices.warn("bad-special", "a pdfmark BP has no EP on its page")
            self.end([])

    def show(self, operands: list[Value]) -> None:
        form = self._objects.drawing(operands)
        if any(recording.form is form for recording in self._open):
            raise SpecialError("a form cannot be shown before its EP")
        if self._open:
            outer, depth = self._open[-1].form, self._depths[form] + 1
            if depth > MOST_NESTED_FORMS:
                raise SpecialError(f"forms show each other more than {MOST_NESTED_FORMS} deep")
            self._depths[outer] = max(self._depths[outer], depth)
        surface = self._context.surface
        surface.painter.form(form, surface.state.ctm, surface.state)
