"""The conversion of PDF resources into the values that painters take. Each is converted only once."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Generic, TypeVar

from dvipdf.errors import ContentError, UnrecordedFormError
from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.formats.pdf.streams import decoded
from dvipdf.formats.pdf.values import require_box, require_dictionary, require_matrix, require_number
from dvipdf.graphics.color import ColorSpace
from dvipdf.graphics.color.spaces import NAMED_SPACES, painting_space
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import IDENTITY, Box, Matrix, multiply, transform_box
from dvipdf.graphics.path import rectangle
from dvipdf.graphics.patterns import Pattern, Shading, ShadingPattern, TilingPattern
from dvipdf.graphics.state import Clip, GraphicsState, Surface
from dvipdf.notices import Notices
from dvipdf.pdfcontent.content import record
from dvipdf.pdfcontent.images import image_of
from dvipdf.pdfcontent.lookup import LateDefinitions, Lookup
from dvipdf.pdfcontent.scopes import Scope
from dvipdf.pdfcontent.templates import MAX_FORM_DEPTH, FormTemplates, blank_state

if TYPE_CHECKING:
    from dvipdf.fonts.library import FontLibrary
    from dvipdf.pdfcontent.text_fonts import ContentFont

EVERYWHERE: Box = (-32767.0, -32767.0, 32767.0, 32767.0)
_FORM_KEYS = ("Type", "Subtype", "FormType", "BBox", "Matrix", "Resources", "Group", "Filter", "DecodeParms")

Resource = TypeVar("Resource")


class _Cache(Generic[Resource]):
    """The results of converting PDF objects, by their identity. A failure is kept and raised again."""

    def __init__(self) -> None:
        # Each entry holds its source, so that no other object can take its identity.
        self._entries: dict[tuple[int, object], tuple[Value, Resource | None, str]] = {}

    def get(self, source: Value, make: Callable[[], Resource], variant: object = None) -> Resource:
        key = (id(source), variant)
        if key not in self._entries:
            try:
                made = make()
                self._entries[key] = (source, made, "")
            except ContentError as error:
                self._entries[key] = (source, None, str(error))
        _, resource, problem = self._entries[key]
        if resource is None:
            raise ContentError(problem)
        return resource

    def forget(self, source: Value) -> Resource | None:
        """Drop the result for `source`, and return it."""
        return self._entries.pop((id(source), None), (None, None, ""))[1]


def _shading(definition: Value) -> Shading:
    entries = require_dictionary(definition, "a shading")
    if entries.get("ShadingType") not in (1, 2, 3, 4, 5, 6, 7):
        raise ContentError("a shading's ShadingType must be from 1 to 7")
    painting_space(entries.get("ColorSpace"))
    return Shading(definition if isinstance(definition, Stream) else entries)


class ResourceCache:
    """The colour spaces, shadings, patterns, XObjects and fonts that content streams have used so far.

    `scale` is the size of PDF's unit in the space of the graphics state; see StateStack. `image_pixels` is
    the limit on an image's size. Without `definitions`, every object must be defined before it is used.
    """

    def __init__(
        self,
        fonts: FontLibrary,
        notices: Notices,
        scale: float,
        image_pixels: int,
        definitions: LateDefinitions | None = None,
    ) -> None:
        self.notices = notices
        self.scale = scale
        self.lookup = Lookup(definitions or LateDefinitions())
        self.templates = FormTemplates(scale)
        self.library = fonts
        self._image_pixels = image_pixels
        self._open: list[Stream] = []
        self._spaces: _Cache[ColorSpace] = _Cache()
        self._shadings: _Cache[Shading] = _Cache()
        self._patterns: _Cache[Pattern] = _Cache()
        self._fonts: _Cache[ContentFont] = _Cache()
        self._cells: _Cache[Drawing] = _Cache()
        self._xobjects: _Cache[Image | Drawing] = _Cache()
        self._forward_forms: dict[Shared, Drawing] = {}
        self._forms_read: list[Stream] | None = None  # by the figure that is being interpreted

    def font(self, definition: Dictionary) -> ContentFont:
        def read() -> ContentFont:
            from dvipdf.pdfcontent.text_fonts import read_font

            return read_font(definition, self.lookup, self.library)

        return self._fonts.get(definition, read)

    def interpret(self, form: PdfForm) -> Drawing:
        """Run the content of a form that came as PDF, with its embedded fonts. Raises DvipdfError."""
        if any(name.value is None for name, known in self._forward_forms.items() if known is form):
            raise UnrecordedFormError("a form is used before it is recorded")
        from dvipdf.pdfcontent.embedded_fonts import load_embedded

        load_embedded(form.stream, self)
        return self.drawing(form.stream)

    def interpret_figure(self, figure: PdfForm, shares_forms: bool) -> Drawing:
        """Like `interpret`, but the drawing is not kept here, so that it can be freed with its page.

        The forms within it are kept only if it `shares_forms` with other figures.
        """
        forms: list[Stream] = []
        self._forms_read = forms
        try:
            return self.interpret(figure)
        finally:
            self._forms_read = None
            for form in [figure.stream] if shares_forms else forms:
                if isinstance(drawing := self._xobjects.forget(form), Drawing):
                    self.templates.forget(drawing)

    def drawing(self, form: Stream) -> Drawing:
        """The drawing of a form XObject that has only its own resources."""
        drawing = self.xobject(form, Scope(None))
        if not isinstance(drawing, Drawing):
            raise ContentError("an image stands where a form is needed")
        return drawing

    def named_space(self, scope: Scope, name: str) -> ColorSpace:
        return (
            painting_space(name)
            if name in NAMED_SPACES
            else self.space(self.lookup.resource(scope, "ColorSpace", name))
        )

    def space(self, given: Value) -> ColorSpace:
        source = self.lookup.follow(given)
        return self._spaces.get(source, lambda: painting_space(self.lookup.plain(source)))

    def shading(self, given: Value) -> Shading:
        source = self.lookup.follow(given)
        return self._shadings.get(source, lambda: _shading(self.lookup.plain(source)))

    def pattern(self, given: Value, scope: Scope) -> Pattern:
        """A tiling or shading pattern, placed in the default space of `scope` (ISO 32000-1, 8.7)."""
        source = self.lookup.follow(given)
        return self._patterns.get(source, lambda: self._pattern(source, scope), scope.base)

    def _pattern(self, given: Value, scope: Scope) -> Pattern:
        entries = self.lookup.entries(given, "a pattern")
        matrix = multiply(require_matrix(self.lookup.plain(entries.get("Matrix"))), scope.base)
        if not isinstance(given, Stream):
            return ShadingPattern(self.shading(entries.get("Shading")), matrix)
        step = (require_number(entries.get("XStep"), "XStep"), require_number(entries.get("YStep"), "YStep"))
        if 0.0 in step:
            raise ContentError("a pattern's XStep and YStep must not be 0")
        stream = given
        return TilingPattern(self._cells.get(stream, lambda: self._cell(stream, scope)), step, matrix)

    def _cell(self, stream: Stream, scope: Scope) -> Drawing:
        """The drawing that a tiling pattern repeats."""
        cell = Drawing(require_box(self.lookup.plain(stream.dictionary.get("BBox"))))
        cell.colored = stream.dictionary.get("PaintType") != 2
        state = GraphicsState()
        state.line_width = self.scale
        self._run_stream(stream, cell, state, IDENTITY, scope)
        return cell

    def xobject(self, given: Value, scope: Scope) -> Image | Drawing:
        """An image or form XObject (ISO 32000-1, 8.8)."""
        target = self.lookup.follow(given)
        if isinstance(target, (Image, Drawing)):
            return target
        if target is None and isinstance(given, Shared):
            return self._forward_form(given)
        if not isinstance(target, Stream):
            raise ContentError("an XObject must be a form, an image or a stream")
        stream = target
        return self._xobjects.get(stream, lambda: self._from_stream(stream, scope))

    def paint(self, xobject: Image | Drawing, matrix: Matrix, surface: Surface) -> None:
        """Paint an XObject. A form inherits the surface's colours and line parameters."""
        if isinstance(xobject, Image):
            surface.painter.image(xobject, matrix, surface.state)
        else:
            surface.painter.form(self.templates.for_state(xobject, surface.state), matrix, surface.state)

    def image(self, stream: Stream) -> Image:
        plain = self.lookup.plain(stream)
        assert isinstance(plain, Stream)
        alpha = plain.dictionary.get("SMask")
        if plain.dictionary.get("OC") is not None:
            self.notices.warn("unsupported", "an image's own layer (OC) is ignored; it always shows")
        if isinstance(alpha, Stream) and alpha.dictionary.get("Matte") is not None:
            message = "the Matte of an image's soft mask is ignored; its translucent pixels may be tinted"
            self.notices.warn("unsupported", message)
        return image_of(plain, self._image_pixels)

    def _forward_form(self, form: Shared) -> Drawing:
        """A placeholder for a form that is used before it is recorded. PDF output can refer forward to it."""
        if form not in self._forward_forms:
            entries: Dictionary = {"Subtype": "Form", "BBox": list(EVERYWHERE)}
            entries["Resources"] = {"XObject": {"Later": form}}
            self._forward_forms[form] = PdfForm(EVERYWHERE, Stream(entries, b"/Later Do"), self.interpret)
        return self._forward_forms[form]

    def break_promises(self) -> None:
        """Give an empty drawing to each form that was used but never recorded."""
        for form in self._forward_forms:
            if not isinstance(form.value, (Drawing, Image, Stream)):
                form.value = Drawing((0.0, 0.0, 1.0, 1.0))

    def _from_stream(self, stream: Stream, scope: Scope) -> Image | Drawing:
        entries = self.lookup.entries(stream, "an XObject")
        if entries.get("Subtype") == "Image":
            return self.image(stream)
        if self._forms_read is not None:
            self._forms_read.append(stream)
        box = require_box(self.lookup.plain(entries.get("BBox")))
        matrix = require_matrix(self.lookup.plain(entries.get("Matrix")))
        drawing = Drawing(transform_box(box, matrix))
        self.describe_form(drawing, stream.dictionary)
        state = blank_state()
        if matrix[1] != 0.0 or matrix[2] != 0.0:
            state.clip = Clip(rectangle(box).transformed(matrix), False, None)
        self._run_stream(stream, drawing, state, matrix, scope)
        self.templates.complete(drawing)
        return drawing

    def describe_form(self, drawing: Drawing, entries: Dictionary) -> None:
        """Copy a form dictionary's transparency group and further entries to its drawing."""
        drawing.entries.update({key: entry for key, entry in entries.items() if key not in _FORM_KEYS})
        if entries.get("Group") is not None:
            drawing.group = require_dictionary(self.lookup.plain(entries["Group"]), "Group")

    def _run_stream(
        self, stream: Stream, drawing: Drawing, state: GraphicsState, matrix: Matrix, outer: Scope
    ) -> None:
        """Record the content of a form or a pattern in `drawing`. `matrix` is the form's Matrix."""
        if stream in self._open:
            raise ContentError("a form or pattern uses itself")
        if len(self._open) >= MAX_FORM_DEPTH:
            raise ContentError(f"forms nest more than {MAX_FORM_DEPTH} deep")
        scope = Scope(None, outer)
        scope.base = matrix
        scope.add(
            require_dictionary(self.lookup.follow(stream.dictionary.get("Resources")) or {}, "Resources")
        )
        state.ctm = multiply((1.0 / self.scale, 0.0, 0.0, -1.0 / self.scale, 0.0, 0.0), matrix)
        self._open.append(stream)
        try:
            problem = record(decoded(stream), drawing, state, scope, self)
        finally:
            self._open.pop()
        if problem:
            self.notices.warn("bad-special", f"in the stream of a form or pattern, {problem}")
