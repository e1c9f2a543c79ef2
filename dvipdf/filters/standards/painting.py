"""Mends colours, states, images and forms, and redraws included pages (ISO 19005-2, 6.2.5 to 6.2.10)."""

from __future__ import annotations

import copy
from collections.abc import Iterable, Iterator

from dvipdf.document.findings import Findings
from dvipdf.document.standard_rules import INTENTS
from dvipdf.document.standards import Standard
from dvipdf.errors import DvipdfError, LimitError, UnrecordedFormError
from dvipdf.filters.rewriting import RewritingFilter
from dvipdf.filters.standards.attachments import Attachments
from dvipdf.filters.standards.colors import LegalColors
from dvipdf.filters.standards.lettering import Lettering
from dvipdf.filters.standards.objects import ObjectMending
from dvipdf.filters.standards.text import TextMending
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.values import entries_of, followed
from dvipdf.graphics.color import CMYK, GRAY, RGB, Color, ColorSpace
from dvipdf.graphics.color.spaces import read_space
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.pixels import AlphaChannel
from dvipdf.graphics.images.samples import unpacked
from dvipdf.graphics.imposed import ImposingDevice
from dvipdf.graphics.known_glyphs import TextBypass
from dvipdf.graphics.matrix import Matrix, invert
from dvipdf.graphics.operations import MarkContent, Operation, PaintGlyphs
from dvipdf.graphics.patterns import Shading
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final, cast

_MOST_KEPT_COLORS: Final = 32


class PaintMending(RewritingFilter):
    """Passes on what is painted in a legal form, whichever dialect painted it.

    `access` is the part of PDF/UA that the file is to keep, which may be its main standard.
    """

    def __init__(
        self,
        writer: ImposingDevice,
        findings: Findings,
        colors: LegalColors,
        attachments: Attachments,
        lettering: Lettering,
        access: Standard | None,
    ) -> None:
        super().__init__(writer)
        self._findings, self._colors, self._text = findings, colors, TextMending(findings, access)
        # A form belongs to the element that paints it, so any tags of its own become void.
        self._untags = access is not None or findings.standard.needs_tags
        self._objects = ObjectMending(findings, colors, attachments, lettering, self.painted)
        self._spaces: dict[ColorSpace, ColorSpace] = {}
        self._settings: dict[tuple[object, ...], Dictionary] = {}
        self._redrawn_pages: list[Drawing] = []
        # Most text is like an earlier run, which needed no mending.
        self._bypass = TextBypass(self._text.legal, writer.glyphs, self._mend_glyphs)
        self.glyphs = self._bypass.glyphs  # type: ignore[method-assign]

    def _mend_glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        if (legal := self.state(state)) is state:
            self._bypass.colors.update((state.fill, state.stroke))
        for piece in self._text.legal_runs(self.run(run)):
            self.painter.glyphs(piece, matrix, legal)

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        legal = self.drawing(drawing)
        if isinstance(drawing, PdfForm) and not isinstance(legal, PdfForm) and invert(matrix) is not None:
            self._redrawn_pages.append(legal)
        self.painter.form(legal, matrix, self.state(state))

    def mark(self, tag: str | None, properties: Value) -> None:
        self.painter.mark(tag, self._properties(properties))

    def forget_page(self) -> None:
        # The writer has stored them, and from now on knows them by identity alone.
        while self._redrawn_pages:
            self._redrawn_pages.pop().clear()
        self._settings.clear()
        # Other spaces and patterns may hold much memory, but the few device colours of text recur.
        is_plain = self._spaces.keys() <= {GRAY, RGB, CMYK} and not any(
            color.pattern for color in self._bypass.colors
        )
        if not is_plain or len(self._bypass.colors) > _MOST_KEPT_COLORS:
            self._spaces.clear()
            self._bypass.colors.clear()
        super().forget_page()

    def operations(self, operations: Iterable[Operation]) -> Iterator[Operation]:
        for operation in super().operations(operations):
            if isinstance(operation, MarkContent):
                if self._untags and (
                    operation.tag == "Artifact" or "MCID" in entries_of(operation.properties)
                ):
                    operation = MarkContent("Span", None)
                elif (properties := self._properties(operation.properties)) is not operation.properties:
                    operation = MarkContent(operation.tag, properties)
            if isinstance(operation, PaintGlyphs):
                for piece in self._text.legal_runs(operation.run):
                    yield operation if piece is operation.run else operation._replace(run=piece)
            else:
                yield operation

    def state(self, state: GraphicsState) -> GraphicsState:
        state = super().state(state)
        if not state.print_parameters and state.blend_mode == "Normal":
            return state
        if (key := (state.blend_mode, *state.print_parameters)) not in self._settings:
            given: Dictionary = {**dict(state.print_parameters), "BM": state.blend_mode}
            legal = self._objects.entries(given)
            self._settings[key] = {name: value for name, value in legal.items() if value != given[name]}
        for name, value in self._settings[key].items():
            state = state.copy()
            if name == "BM":
                state.blend_mode = str(value)
            else:
                state.set_print_parameter(name, value)
        return state

    def color(self, color: Color) -> Color:
        color = color if color.pattern is None else super().color(color)
        space = self._spaces.get(color.space) or self._space(color.space)
        return color if space is color.space else Color(space, color.values, color.pattern, color.alternate)

    def mask_definition(self, definition: Dictionary) -> Dictionary:
        """The writer looks into the group at once, so a named one cannot wait."""
        given = {**definition, "G": followed(definition.get("G")) or definition.get("G")}
        legal = self._objects.entries(given)
        return definition if legal == definition else legal

    def picture(self, image: Image) -> Image:
        legal = copy.copy(_legal_image(image, self._findings))
        legal.space = legal.space and self._space(legal.space)
        legal.parameters = legal.parameters and cast(Dictionary, self._objects.value(legal.parameters))
        legal.alpha = legal.alpha and self._once(legal.alpha, self.picture)
        legal.stencil = legal.stencil and self._once(legal.stencil, self.picture)
        if not self._findings.standard.is_for_access:
            legal.interpolate, legal.intent = False, legal.intent if legal.intent in INTENTS else None
        return image if vars(legal) == vars(image) else legal

    def shading(self, shading: Shading) -> Shading:
        legal = cast("Dictionary | Stream", self._objects.value(shading.definition))
        return shading if legal is shading.definition else Shading(legal)

    def content(self, drawing: Drawing) -> Drawing:
        content = self._redrawn(drawing)
        if isinstance(content, PdfForm):
            self._objects.value(content.stream.dictionary)  # it leads to named objects, which are mended last
            return content
        given: Dictionary = {**content.entries, "Subtype": "Form"}
        if content.group is not None:
            given["Group"] = {"S": "Transparency", **content.group}
        legal = cast(Dictionary, self._objects.value(given))
        if legal is not given or content is not drawing:
            content = copy.copy(content)
            content.entries = {key: legal[key] for key in content.entries if key in legal}
            content.group = None if content.group is None else cast("Dictionary | None", legal.get("Group"))
        return content

    def _redrawn(self, form: Drawing) -> Drawing:
        """An included page is redrawn. Writing its drawing, and not its bytes, puts it under all rules."""
        if not isinstance(form, PdfForm):
            return form
        notices, remedy = self._findings.notices, "save the figure again, as PDF or EPS"
        figure = form.file or "an included PDF page"
        counts = {notice: notice.count for notice in notices.all()}
        try:
            drawing = form.interpreted()
        except UnrecordedFormError:
            return form  # it only paints a form that the document draws later
        except LimitError:
            raise
        except DvipdfError as error:
            self._findings.fault(f"{figure} cannot be read ({error})", remedy)
            return Drawing(form.box)
        for notice in notices.all():
            # Viewers pass over damage too. A missing font is a fault only if it shows text, which is
            # checked when the drawing is written.
            if notice.count != counts.get(notice) and notice.kind not in ("damaged-file", "missing-font"):
                cause = notice.message.removeprefix(f"{figure}: ")
                self._findings.fault(f"{figure} cannot be redrawn whole ({cause})", remedy)
        return drawing

    def _space(self, space: ColorSpace) -> ColorSpace:
        if space not in self._spaces:
            legal = self._colors.legal(space)
            definition = self._objects.value(legal.definition)
            self._spaces[space] = legal if definition is legal.definition else read_space(definition)
        return self._spaces[space]

    def _properties(self, given: Value) -> Value:
        """The writer puts a named list with an MCID straight into the content, so that cannot wait."""
        at_once = followed(given) if "MCID" in entries_of(given) else given
        legal = self._objects.value(at_once)
        return self._objects.value(given) if legal is at_once and at_once is not given else legal


def _legal_image(image: Image, findings: Findings) -> Image:
    """The image in a form that the version has, with the same look. What cannot be changed so is kept."""
    is_early, version = findings.standard.is_early, findings.version
    is_too_deep = image.bits == 16 and (version < "1.5" or is_early) and not image.color_key
    # PDF/X-1a and PDF/X-3 forbid JBIG2 even in their editions for PDF 1.4.
    is_too_new = image.filter == "JBIG2Decode" and (
        version < "1.4" or (is_early and findings.standard.is_for_print)
    )
    try:
        # The rules for JPEG 2000 concern details of its code stream, so its samples are written instead.
        if image.filter in ("JPXDecode", "LZWDecode") or is_too_deep or is_too_new:
            image = unpacked(image)
        if image.alpha is not None and is_early and not (alpha := AlphaChannel(image.alpha)).is_translucent:
            image = alpha.as_stencil(image)
    except DvipdfError as error:
        findings.fault(f"an image cannot be decoded ({error})", "save it again as PNG or JPEG")
    return image
