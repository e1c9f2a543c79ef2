"""The conversion of PDF resources into the values that painters take. Each is converted only once."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from weakref import WeakSet

from dvipdf.errors import ContentError, ContentLimitError, HarmlessContentError, UnrecordedFormError
from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.formats.pdf.streams import decoded
from dvipdf.formats.pdf.values import (
    entries_of,
    followed,
    numbers_of,
    require_box,
    require_dictionary,
    require_matrix,
    require_number,
)
from dvipdf.graphics.color import DEVICE_SPACES, ColorSpace
from dvipdf.graphics.color.spaces import NAMED_SPACES, painting_space
from dvipdf.graphics.device import Painter
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import IDENTITY, Box, Matrix, multiply, transform_box
from dvipdf.graphics.operations import PaintGlyphs
from dvipdf.graphics.path import rectangle
from dvipdf.graphics.patterns import Pattern, Shading, ShadingPattern, TilingPattern
from dvipdf.graphics.state import Clip, GraphicsState, Surface
from dvipdf.hints import TYPE_CHECKING, Generic, TypeVar
from dvipdf.notices import Kind, Notices
from dvipdf.pdfcontent.content import record
from dvipdf.pdfcontent.inheritance import OPAQUE, FormNeeds, Inheritance, compositing
from dvipdf.pdfcontent.lookup import LateDefinitions, Lookup
from dvipdf.pdfcontent.painted import AsPainted
from dvipdf.pdfcontent.scopes import Scope
from dvipdf.pdfcontent.stack import StateStack, TextStyle
from dvipdf.pdfcontent.templates import MAX_FORM_DEPTH, FormTemplates, blank_state

if TYPE_CHECKING:
    from dvipdf.fonts.library import FontLibrary
    from dvipdf.pdfcontent.fonts.content_font import ContentFont

EVERYWHERE: Box = (-32767.0, -32767.0, 32767.0, 32767.0)
_FARTHEST = 1e6  # a box that reaches to the greatest float has a width that overflows in a printer
_NOT_FORMS = ("Image", "PS")
_FORM_KEYS = ("Type", "Subtype", "FormType", "BBox", "Matrix", "Resources", "Group", "Filter", "DecodeParms")
_CATEGORIES = ("ExtGState", "ColorSpace", "Pattern", "Shading", "XObject", "Font", "Properties")

Resource = TypeVar("Resource")


class _Cache(Generic[Resource]):
    """The results of converting PDF objects, by their identity. A failure is kept and raised again."""

    def __init__(self) -> None:
        # Each entry holds its source, so that no other object can take its identity.
        self._entries: dict[tuple[int, object], tuple[Value, Resource | ContentError]] = {}

    def get(self, source: Value, make: Callable[[], Resource], variant: object = None) -> Resource:
        key = (id(source), variant)
        if key not in self._entries:
            try:
                self._entries[key] = (source, make())
            except ContentError as error:
                self._entries[key] = (source, type(error)(*error.args))
        _, result = self._entries[key]
        if isinstance(result, ContentError):
            raise type(result)(*result.args)
        return result

    def forget(self, source: Value, variant: object = None) -> Resource | ContentError | None:
        """Drop the result for `source`, and return it."""
        return self._entries.pop((id(source), variant), (None, None))[1]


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
        self.figure: str | None = None  # the file that is being interpreted, which is read as viewers read it
        self._open: list[Stream] = []
        self._is_redrawing = False  # whether a form that came as PDF is being run
        self._knockout_groups = 0  # among the open streams
        self._spaces: _Cache[ColorSpace] = _Cache()
        self._shadings: _Cache[Shading] = _Cache()
        self._patterns: _Cache[Pattern] = _Cache()
        self._fonts: _Cache[ContentFont] = _Cache()
        self._cells: _Cache[Drawing] = _Cache()
        self._xobjects: _Cache[Image | Drawing] = _Cache()
        self._forward_forms: dict[Shared, Drawing] = {}
        self._forms_read: list[Stream] | None = None  # by the figure that is being interpreted
        self._needs: _Cache[FormNeeds] = _Cache()
        self._resetting: WeakSet[Drawing] = WeakSet()  # the forms that set full opacity

    def report(self, problem: str, kind: Kind = "damaged-file") -> None:
        """Warn of a fault in the stream that is being run. The rest of it is painted all the same."""
        if self.figure is None:
            self.notices.warn("bad-special", f"in the stream of a form or pattern, {problem}")
        elif kind == "limit":
            self.notices.warn(kind, f"{self.figure}: {problem}, so a part of the figure is left out")
        else:
            advice = "that is passed over, so compare the figure with its file"
            self.notices.warn(kind, f"{self.figure}: the figure is damaged ({problem}); {advice}")

    def font(self, definition: Dictionary) -> ContentFont:
        """A font. Inside a form that came as PDF it has glyphs, and elsewhere only if they are installed."""
        from dvipdf.pdfcontent.fonts.loading import load_font, load_glyphs

        font = self._fonts.get(definition, lambda: load_font(definition, self, self._is_redrawing))
        if font.glyphs is None and self._is_redrawing:
            font.glyphs = load_glyphs(font, self)
        return font

    def interpret(self, form: PdfForm) -> Drawing:
        """Run the content of a form that came as PDF, with its embedded fonts. Raises DvipdfError."""
        if any(name.value is None for name, known in self._forward_forms.items() if known is form):
            raise UnrecordedFormError("a form is used before it is recorded")
        outside, self._is_redrawing = self._is_redrawing, True
        try:
            return self.drawing(form.stream)
        finally:
            self._is_redrawing = outside

    def interpret_figure(self, figure: PdfForm, shares_forms: bool) -> Drawing:
        """Like `interpret`, but the drawing is not kept here, so that it can be freed with its page.

        The forms within it are kept only if it `shares_forms` with other figures.
        """
        forms: list[Stream] = []
        self._forms_read, self.figure = forms, figure.file or "a PDF figure"
        try:
            return self.interpret(figure)
        finally:
            self._forms_read = self.figure = None
            for form in [figure.stream] if shares_forms else forms:
                needs = self._needs.forget(form)
                for key in {None, *(needs.runs if isinstance(needs, FormNeeds) else ())}:
                    if isinstance(drawing := self._xobjects.forget(form, key), Drawing):
                        self.templates.forget(drawing)

    def drawing(self, form: Stream) -> Drawing:
        """The drawing of a form XObject that has only its own resources."""
        drawing = self.xobject(form, Scope(None))
        if not isinstance(drawing, Drawing):
            raise ContentError("an image stands where a form is needed")
        return drawing

    def named_space(self, scope: Scope, name: str) -> ColorSpace:
        if name not in NAMED_SPACES:
            source = self.lookup.follow(self.lookup.resource(scope, "ColorSpace", name))
            return self._spaces.get(
                source, lambda: painting_space(self.lookup.spelled_out(self.lookup.plain(source), scope))
            )
        space = painting_space(name)
        return space if name == "Pattern" else self.default_spaces(scope).get(space, space)

    def default_spaces(self, scope: Scope) -> dict[ColorSpace, ColorSpace]:
        """The spaces that a figure's resources put in the place of device spaces (ISO 32000-1, 8.6.5.6)."""
        defaults: dict[ColorSpace, ColorSpace] = {}
        named = followed(scope.entries.get("ColorSpace")) if self.figure is not None else None
        for device in DEVICE_SPACES.values() if isinstance(named, dict) else ():
            assert isinstance(named, dict)
            with contextlib.suppress(ContentError):  # it is absent or damaged
                space = self.space(named.get(device.family.replace("Device", "Default")))
                if space.components == device.components and space.ranges == device.ranges:
                    defaults[device] = space
        return defaults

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
        matrix = multiply(self._matrix(entries), scope.base)
        if not isinstance(given, Stream):
            return ShadingPattern(self.shading(entries.get("Shading")), matrix)
        step = (require_number(entries.get("XStep"), "XStep"), require_number(entries.get("YStep"), "YStep"))
        if 0.0 in step:
            raise ContentError("a pattern's XStep and YStep must not be 0")
        return TilingPattern(self._cells.get(given, lambda: self._cell(given, scope)), step, matrix)

    def _matrix(self, entries: Dictionary) -> Matrix:
        try:
            return require_matrix(self.lookup.plain(entries.get("Matrix")))
        except ContentError as error:
            if self.figure is None:
                raise
            self.report(str(error))
            return IDENTITY

    def _cell(self, stream: Stream, scope: Scope) -> Drawing:
        """The drawing that a tiling pattern repeats."""
        cell = Drawing(require_box(self.lookup.plain(stream.dictionary.get("BBox"))))
        cell.colored = self.lookup.follow(stream.dictionary.get("PaintType")) != 2
        state = GraphicsState()
        state.line_width = self.scale
        self._run_stream(stream, cell, state, TextStyle(), IDENTITY, scope)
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
        return self._xobjects.get(target, lambda: self._from_stream(target, scope))

    def use(self, given: Value, scope: Scope, user: StateStack) -> None:
        """Paint an XObject, as Do does. A form that is a stream also inherits the text state and opacity."""
        form, surface = self.lookup.follow(given), user.surface
        if not isinstance(form, Stream) or self.lookup.follow(form.dictionary.get("Subtype")) in _NOT_FORMS:
            return self.paint(self.xobject(given, scope), user.user_matrix(), surface)
        needs = self._needs.get(form, lambda: self._needs_of(form))
        heir = Inheritance(needs, user)
        needs.admit(heir.key)
        drawing = self._xobjects.get(form, lambda: self._from_stream(form, scope, heir), heir.key)
        assert isinstance(drawing, Drawing)
        matrix, state = user.user_matrix(), heir.remainder(surface.state)
        return surface.painter.form(self.templates.for_state(drawing, state, matrix), matrix, state)

    def _needs_of(self, form: Stream) -> FormNeeds:
        group = self.lookup.follow(form.dictionary.get("Group"))
        is_group = isinstance(group, dict) and self.lookup.follow(group.get("S")) == "Transparency"
        return FormNeeds(decoded(form, lambda problem: None), is_group)  # damage is reported when it is run

    def note_reset(self, painter: Painter) -> None:
        """Note that content which is painted on `painter` sets full opacity or the normal blend mode."""
        if isinstance(painter, Drawing):
            self._resetting.add(painter)

    def paint(self, xobject: Image | Drawing, matrix: Matrix, surface: Surface) -> None:
        """Paint an XObject. A form inherits the surface's colours and line parameters."""
        if isinstance(xobject, Image):
            surface.painter.image(xobject, matrix, surface.state)
        else:
            self._warn_of_state(xobject, surface.state)
            variant = self.templates.for_state(xobject, surface.state, matrix)
            surface.painter.form(variant, matrix, surface.state)

    def _warn_of_state(self, form: Drawing, state: GraphicsState) -> None:
        """A form that was recorded in advance cannot be run again in the state of its user."""
        if form.group is None and compositing(state) != OPAQUE and form in self._resetting:
            message = "a form sets full opacity or the normal blend mode, but keeps that of its user"
            self.notices.warn("unsupported", f"{message}; reset it before the form is used")
        if state.text_mode and any(isinstance(operation, PaintGlyphs) for operation in form.without_paths()):
            message = "a form does not inherit the text rendering mode"
            self.notices.warn("unsupported", f"{message}; set it with Tr inside the form")

    def image(self, stream: Stream, scope: Scope) -> Image:
        from dvipdf.pdfcontent.images import image_of, plain_image

        if stream.dictionary.get("OC") is not None and self.figure is None:
            self.notices.warn("unsupported", "an image's own layer (OC) is ignored; it always shows")
        plain = plain_image(stream, self.lookup)
        if (space := plain.dictionary.get("ColorSpace")) and plain.dictionary.get("ImageMask") is not True:
            plain.dictionary["ColorSpace"] = self.lookup.spelled_out(space, scope)
        image = image_of(plain, self._image_pixels, None if self.figure is None else self.report)
        if image.space is not None and (defaults := self.default_spaces(scope)):
            image.space = image.space.rebuilt(lambda space: defaults.get(space, space))
        return image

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

    def _from_stream(self, stream: Stream, scope: Scope, heir: Inheritance | None = None) -> Image | Drawing:
        entries = self.lookup.entries(stream, "an XObject")
        if entries.get("Subtype") == "Image":
            return self.image(stream, scope)
        if entries.get("Subtype") == "PS" and self.figure is not None:
            raise HarmlessContentError("a PostScript XObject shows nothing")
        if self._forms_read is not None:
            self._forms_read.append(stream)
        corners = numbers_of(self.lookup.plain(entries.get("BBox")))
        if self.figure is not None:  # PDFium does not clip a form that has no box
            corners = corners[:4] if len(corners) >= 4 else list(EVERYWHERE)
            corners = [min(max(corner, -_FARTHEST), _FARTHEST) for corner in corners]
        box, matrix = require_box(corners), self._matrix(entries)
        drawing = Drawing(transform_box(box, matrix))
        self.describe_form(drawing, stream.dictionary)
        state = blank_state()
        if matrix[1] != 0.0 or matrix[2] != 0.0:
            state.clip = Clip(rectangle(box).transformed(matrix), False, None)
        if heir is not None:
            heir.start(state)
        self._run_stream(stream, drawing, state, heir.style if heir else TextStyle(), matrix, scope)
        self.templates.complete(drawing)
        return drawing

    def describe_form(self, drawing: Drawing, entries: Dictionary) -> None:
        """Copy a form dictionary's transparency group and further entries to its drawing."""
        if self.figure is None:
            drawing.entries.update({key: entry for key, entry in entries.items() if key not in _FORM_KEYS})
            if entries.get("Group") is not None:
                drawing.group = require_dictionary(self.lookup.plain(entries["Group"]), "Group")
            return
        group = entries_of(entries.get("Group"))
        if group.get("S") == "Transparency":
            drawing.group = {"S": "Transparency", **{key: True for key in "IK" if group.get(key) is True}}
            with contextlib.suppress(ContentError):  # without a space it blends in that of its user
                drawing.group["CS"] = self.space(group.get("CS")).definition

    def _run_stream(
        self,
        stream: Stream,
        drawing: Drawing,
        state: GraphicsState,
        style: TextStyle,
        matrix: Matrix,
        outer: Scope,
    ) -> None:
        """Record the content of a form or a pattern in `drawing`. `matrix` is the form's Matrix."""
        if stream in self._open:
            raise ContentError("a form or pattern uses itself")
        if len(self._open) >= MAX_FORM_DEPTH:
            raise ContentLimitError(f"forms nest more than {MAX_FORM_DEPTH} deep")
        scope = Scope(None, outer)
        scope.base = matrix
        given = self.lookup.follow(stream.dictionary.get("Resources"))
        if self.figure is None:
            scope.add(require_dictionary(given or {}, "Resources"))
        else:
            named = entries_of(given)
            scope.entries = {key: named[key] for key in _CATEGORIES if isinstance(named.get(key), dict)}
        state.ctm = multiply((1.0 / self.scale, 0.0, 0.0, -1.0 / self.scale, 0.0, 0.0), matrix)
        knocks_out = drawing.group is not None and drawing.group.get("K") is True
        self._open.append(stream)
        self._knockout_groups += knocks_out
        try:
            painter = drawing if self.figure is None else AsPainted(drawing, self._knockout_groups > 0)
            data = decoded(stream, None if self.figure is None else self.report)
            problem = record(data, Surface(painter, state), style, scope, self)
        finally:
            self._open.pop()
            self._knockout_groups -= knocks_out
        if problem:
            self.report(problem)
