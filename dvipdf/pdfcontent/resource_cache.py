"""Turns the resources that content names into what painters take, each once."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, TypeVar

from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.graphics.color import ColorSpace
from dvipdf.graphics.device import Surface
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import IDENTITY, Box, Matrix, multiply, transform_box
from dvipdf.graphics.path import rectangle
from dvipdf.graphics.patterns import Pattern, Shading, ShadingPattern, TilingPattern
from dvipdf.graphics.state import Clip, GraphicsState
from dvipdf.pdfcontent.lookup import Lookup
from dvipdf.pdfcontent.scopes import Scope
from dvipdf.pdfcontent.spaces import DEVICE_SPACES, color_space
from dvipdf.pdfcontent.streams import decoded, image_of
from dvipdf.pdfcontent.templates import MAX_FORM_DEPTH, Templates, blank_state
from dvipdf.pdfcontent.values import box_of, entries_of, matrix_of, number_of
from dvipdf.specials.context import Context
from dvipdf.specials.dialect import SpecialError

EVERYWHERE: Box = (-32767.0, -32767.0, 32767.0, 32767.0)
_FORM_KEYS = ("Type", "Subtype", "FormType", "BBox", "Matrix", "Resources", "Group", "Filter", "DecodeParms")

Resource = TypeVar("Resource")


class _Made(Generic[Resource]):
    """What has been made of each dictionary, array or stream, or why nothing could be."""

    def __init__(self) -> None:
        # Each entry holds its source, so that no other object can take its identity.
        self._entries: dict[tuple[int, object], tuple[Value, Resource | None, str]] = {}

    def get(self, source: Value, make: Callable[[], Resource], variant: object = None) -> Resource:
        key = (id(source), variant)
        if key not in self._entries:
            try:
                made = make()
                self._entries[key] = (source, made, "")
            except SpecialError as error:
                self._entries[key] = (source, None, str(error))
        _, resource, problem = self._entries[key]
        if resource is None:
            raise SpecialError(problem)
        return resource


def _shading(definition: Value) -> Shading:
    entries = entries_of(definition, "a shading")
    if entries.get("ShadingType") not in (1, 2, 3, 4, 5, 6, 7):
        raise SpecialError("a shading's ShadingType must be from 1 to 7")
    color_space(entries.get("ColorSpace"))
    return Shading(definition if isinstance(definition, Stream) else entries)


class Resources:
    """`record` runs a content stream into a drawing. `scale` is as in StateStack."""

    def __init__(
        self,
        context: Context,
        scale: float,
        record: Callable[[bytes, Drawing, GraphicsState, Scope, Resources], str],
    ) -> None:
        self.context = context
        self.scale = scale
        self.lookup = context.part(Lookup)
        self.templates = Templates(scale)
        self._record = record
        self._open: list[Stream] = []
        self._spaces: _Made[ColorSpace] = _Made()
        self._shadings: _Made[Shading] = _Made()
        self._patterns: _Made[Pattern] = _Made()
        self._cells: _Made[Drawing] = _Made()
        self._xobjects: _Made[Image | Drawing] = _Made()
        self._promised: dict[Shared, Drawing] = {}

    def named_space(self, scope: Scope, name: str) -> ColorSpace:
        return DEVICE_SPACES.get(name) or self.space(self.lookup.resource(scope, "ColorSpace", name))

    def space(self, given: Value) -> ColorSpace:
        source = self.lookup.follow(given)
        return self._spaces.get(source, lambda: color_space(self.lookup.plain(source)))

    def shading(self, given: Value) -> Shading:
        source = self.lookup.follow(given)
        return self._shadings.get(source, lambda: _shading(self.lookup.plain(source)))

    def pattern(self, given: Value, scope: Scope) -> Pattern:
        source = self.lookup.follow(given)
        return self._patterns.get(source, lambda: self._pattern(source, scope), scope.base)

    def _pattern(self, given: Value, scope: Scope) -> Pattern:
        entries = self.lookup.entries(given, "a pattern")
        matrix = multiply(matrix_of(self.lookup.plain(entries.get("Matrix"))), scope.base)
        if not isinstance(given, Stream):
            return ShadingPattern(self.shading(entries.get("Shading")), matrix)
        step = (number_of(entries.get("XStep"), "XStep"), number_of(entries.get("YStep"), "YStep"))
        if 0.0 in step:
            raise SpecialError("a pattern's XStep and YStep must not be 0")
        stream = given
        return TilingPattern(self._cells.get(stream, lambda: self._cell(stream, scope)), step, matrix)

    def _cell(self, stream: Stream, scope: Scope) -> Drawing:
        cell = Drawing(box_of(self.lookup.plain(stream.dictionary.get("BBox"))))
        cell.colored = stream.dictionary.get("PaintType") != 2
        state = GraphicsState()
        state.line_width = self.scale
        self._run_stream(stream, cell, state, IDENTITY, scope)
        return cell

    def xobject(self, given: Value, scope: Scope) -> Image | Drawing:
        target = self.lookup.follow(given)
        if isinstance(target, (Image, Drawing)):
            return target
        if target is None and isinstance(given, Shared):
            return self._promise(given)
        if not isinstance(target, Stream):
            raise SpecialError("an XObject must be a form, an image or a stream")
        stream = target
        return self._xobjects.get(stream, lambda: self._from_stream(stream, scope))

    def paint(self, xobject: Image | Drawing, matrix: Matrix, surface: Surface) -> None:
        if isinstance(xobject, Image):
            surface.painter.image(xobject, matrix, surface.state)
        else:
            surface.painter.form(self.templates.for_state(xobject, surface.state), matrix, surface.state)

    def image(self, stream: Stream) -> Image:
        plain = self.lookup.plain(stream)
        assert isinstance(plain, Stream)
        alpha = plain.dictionary.get("SMask")
        if plain.dictionary.get("OC") is not None:
            self.context.notices.warn("unsupported", "an image's own layer (OC) is ignored; it always shows")
        if isinstance(alpha, Stream) and alpha.dictionary.get("Matte") is not None:
            message = "the Matte of an image's soft mask is ignored; its translucent pixels may be tinted"
            self.context.notices.warn("unsupported", message)
        return image_of(plain, self.context.options.image_pixels)

    def _promise(self, form: Shared) -> Drawing:
        """A form that is used before it is recorded: PDF can point at it."""
        if form not in self._promised:
            entries: Dictionary = {"Subtype": "Form", "BBox": list(EVERYWHERE)}
            entries["Resources"] = {"XObject": {"Later": form}}
            self._promised[form] = PdfForm(EVERYWHERE, Stream(entries, b"/Later Do"))
        return self._promised[form]

    def is_unrecorded(self, drawing: Drawing) -> bool:
        """Whether it stands for a form that is still to be recorded."""
        return any(form.value is None for form, promise in self._promised.items() if promise is drawing)

    def break_promises(self) -> None:
        """Empty the uses of forms that were never recorded."""
        for form in self._promised:
            if not isinstance(form.value, (Drawing, Image, Stream)):
                form.value = Drawing((0.0, 0.0, 1.0, 1.0))

    def _from_stream(self, stream: Stream, scope: Scope) -> Image | Drawing:
        entries = self.lookup.entries(stream, "an XObject")
        if entries.get("Subtype") == "Image":
            return self.image(stream)
        box = box_of(self.lookup.plain(entries.get("BBox")))
        matrix = matrix_of(self.lookup.plain(entries.get("Matrix")))
        drawing = Drawing(transform_box(box, matrix))
        self.describe_form(drawing, stream.dictionary)
        state = blank_state()
        if matrix[1] != 0.0 or matrix[2] != 0.0:
            state.clip = Clip(rectangle(box).transformed(matrix), False, None)
        self._run_stream(stream, drawing, state, matrix, scope)
        self.templates.complete(drawing)
        return drawing

    def describe_form(self, drawing: Drawing, entries: Dictionary) -> None:
        drawing.entries.update({key: entry for key, entry in entries.items() if key not in _FORM_KEYS})
        if entries.get("Group") is not None:
            drawing.group = entries_of(self.lookup.plain(entries["Group"]), "Group")

    def _run_stream(
        self, stream: Stream, drawing: Drawing, state: GraphicsState, matrix: Matrix, outer: Scope
    ) -> None:
        if stream in self._open:
            raise SpecialError("a form or pattern uses itself")
        if len(self._open) >= MAX_FORM_DEPTH:
            raise SpecialError(f"forms nest more than {MAX_FORM_DEPTH} deep")
        scope = Scope(None, outer)
        scope.base = matrix
        scope.add(entries_of(self.lookup.follow(stream.dictionary.get("Resources")) or {}, "Resources"))
        state.ctm = multiply((1.0 / self.scale, 0.0, 0.0, -1.0 / self.scale, 0.0, 0.0), matrix)
        self._open.append(stream)
        try:
            problem = self._record(decoded(stream), drawing, state, scope, self)
        finally:
            self._open.pop()
        if problem:
            self.context.notices.warn("bad-special", f"in the stream of a form or pattern, {problem}")
