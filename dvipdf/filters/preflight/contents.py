"""The preflight's checks of fonts, lines, images, colours and transparency."""

from __future__ import annotations

import math
from collections.abc import Callable
from weakref import WeakKeyDictionary

from dvipdf.document.data import Sheet
from dvipdf.errors import DvipdfError
from dvipdf.filters.preflight.figure_fonts import fonts_of, is_embedded
from dvipdf.filters.preflight.inks import color_coverage, image_coverage, is_rgb, shading_coverage
from dvipdf.filters.preflight.rules import OpenFigure, PreflightCheck, ReportFault, Thresholds, remedy
from dvipdf.fonts.font import Font
from dvipdf.formats.pdf.objects import Indirect, Value
from dvipdf.formats.pdf.values import entries_of
from dvipdf.graphics.color import GRAY, Color, ColorSpace
from dvipdf.graphics.color.spaces import read_space
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import Drawing, PdfForm, drawings_of
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.pixels import AlphaChannel
from dvipdf.graphics.matrix import Matrix, multiply
from dvipdf.graphics.path import Path
from dvipdf.graphics.patterns import Shading, ShadingPattern
from dvipdf.graphics.state import INVISIBLE_TEXT, GraphicsState
from dvipdf.hints import Final

_SLACK: Final = 0.995  # lets a value pass that rounding has put just below its threshold
_INK_SLACK: Final = 1.0  # per cent: each of four inks may have been rounded up to 8 bits
_BIG_POINTS_A_POINT: Final = 72 / 72.27
_SAVE_WITH_FONTS: Final = "save the figure with its fonts"


class ContentChecks(PreflightCheck):
    """Checks all that is painted, also inside forms, patterns, Type 3 glyphs and included PDF pages."""

    def __init__(
        self, device: Device, rules: Thresholds, report: ReportFault, open_figure: OpenFigure
    ) -> None:
        super().__init__(device, rules, report, open_figure)
        self._checks_colors = not rules.allow_rgb or rules.max_ink_coverage is not None
        self._seen: set[tuple[Drawing, float, float]] = set()
        self._checked_text: dict[Font, object] = {}
        self._measures: WeakKeyDictionary[Indirect, float] = WeakKeyDictionary()
        self._in_pdf_file = False
        self._colored = True  # false inside a drawing that takes the colour of its user
        self._in_glyph = False

    def begin_page(self, sheet: Sheet) -> None:
        super().begin_page(sheet)
        self._seen.clear()
        self._checked_text.clear()

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        self.painter.glyphs(run, matrix, state)
        font = run.font
        # Most runs of a page are like an earlier one in all that is checked.
        is_simple = state.text_mode == 0 and state.soft_mask is None and not self._entered
        likeness = (matrix, state.fill, state.fill_alpha, state.blend_mode) if is_simple else None
        if likeness is not None and self._checked_text.get(font) == likeness:
            return
        face = font.face
        if face.has_outlines or face.pixels_per_em:  # a drawing may differ from glyph to glyph
            self._checked_text[font] = likeness
        if pixels := face.pixels_per_em[0] if face.pixels_per_em else face.traced_pixels:
            em = font.size * self._lengths(matrix)[0]
            if em > 0.0:
                self._check_bitmap_font(f"the bitmap font {font.name}", pixels * 72 / em, face.has_outlines)
        elif not face.is_embedded:
            if not self._in_pdf_file:
                message = f"the font {face.name} is not embedded (embed_resident)"
                self._fault(font.name, f"{message}; --embed-resident embeds it, if it is installed")
            elif not self._rules.copies_figures:
                self._fault(font.name, f"the font {face.name} is not embedded; {_SAVE_WITH_FONTS}")
        # A PDF figure's font is a face of contours only if it cannot be read.
        has_contours = face.lacks_program and self._rules.contours_are_type3 and not self._in_pdf_file
        if (has_contours or not face.has_outlines) and not self._rules.allow_type3_fonts:
            message = f"the font {font.name} is a Type 3 font (allow_type3_fonts)"
            self._fault(f"Type 3 {font.name}", f"{message}; --outline-fonts replaces it")
        if state.text_mode in (0, 2):
            self._check_paint(state, False)
        if state.text_mode in (1, 2):
            self._check_paint(state, True)
        if drawings_of(face) and state.text_mode != INVISIBLE_TEXT:
            outside, self._in_glyph = self._in_glyph, True
            self.look_inside_glyphs(run, matrix)
            self._in_glyph = outside

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        super().rule(rule, matrix, state)
        across, up = self._lengths(matrix)
        self._check_line("rule", min(rule.width * across, rule.height * up))
        self._check_paint(state, False)

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        super().fill(path, even_odd, state)
        self._check_paint(state, False)

    def stroke(self, path: Path, state: GraphicsState) -> None:
        super().stroke(path, state)
        if len(path.steps) > 1:
            self._check_line("line", abs(state.line_width) * min(self._lengths(state.ctm)))
            self._check_paint(state, True)

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        super().image(image, matrix, state)
        outside, self._figure = self._figure, image.file or self._figure
        self._check_image(image, matrix, state)
        self._figure = outside

    def _check_image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        what = f"an image of {image.width} x {image.height} pixels"
        across, up = self._lengths(matrix)
        # An image of one row or column is a tint or a gradient, drawn as large as it is meant.
        if min(across, up) > 0.0 and min(image.width, image.height) > 1:
            dpi, least = min(image.width / across, image.height / up) * 72, self._rules.min_image_resolution
            if self._in_glyph and image.space is None:
                self._check_bitmap_font("a bitmap font", dpi, True)
            elif dpi < least * _SLACK:
                message = f"{what} has a low resolution: {dpi:.0f} dpi, not {least} (min_image_resolution)"
                self._fault(what, f"{message}; {remedy('use a finer one', 'min_image_resolution', int(dpi))}")
        if image.space is None:
            self._check_paint(state, False)
            return
        self._check_transparency(state, state.fill_alpha)
        alpha = image.alpha if self._rules.opaque_format else None
        if self._checks_colors:
            self._check_color(
                what, image.space, lambda _: self._measure(image, what, lambda: image_coverage(image))
            )
        if alpha and self._measure(alpha, what, lambda: AlphaChannel(alpha).is_translucent):
            self._lose(f"the translucent pixels of {what}")

    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None:
        super().shade(shading, matrix, state)
        self._check_transparency(state, state.fill_alpha)
        self._check_shading(shading)

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        super().form(drawing, matrix, state)
        self._check_transparency(state, state.fill_alpha)
        if not drawing.colored:
            self._check_paint(state, False)
        self.look_inside(drawing, matrix)

    def look_inside(self, drawing: Drawing, matrix: Matrix) -> None:
        """Check a drawing only once on a page for each scale at which it is painted."""
        across, up = self._lengths(matrix)
        key = (drawing, float(f"{across:.4g}"), float(f"{up:.4g}"))
        if key in self._seen or not self._may_enter(len(self._seen)):
            return
        self._seen.add(key)
        outside = self._figure, self._in_pdf_file, self._colored
        self._colored = self._colored and drawing.colored
        if drawing.file:
            self._figure, self._in_pdf_file = drawing.file, isinstance(drawing, PdfForm)
        if not isinstance(drawing, PdfForm) or self._check_figure(drawing):
            super().look_inside(drawing, matrix)
        self._figure, self._in_pdf_file, self._colored = outside

    def _check_figure(self, form: PdfForm) -> bool:
        """Check the fonts of a form that came as PDF, and return whether it can be looked into."""
        if not self._open_figure(form):
            return False
        # The interpreter replaces a font that is not embedded by an installed one, but PDF output does not.
        try:
            for font in fonts_of(form.stream) if self._rules.copies_figures else ():
                if not is_embedded(font):
                    name = ascii(font.get("BaseFont", "without a name")).strip("'")
                    self._fault(name, f"the font {name} is not embedded; {_SAVE_WITH_FONTS}")
        except DvipdfError as error:
            self._fault("fonts", f"the fonts cannot be checked: {error}")
        return True

    def _check_paint(self, state: GraphicsState, stroking: bool) -> None:
        color = state.stroke if stroking else state.fill
        self._check_transparency(state, state.stroke_alpha if stroking else state.fill_alpha)
        if not self._colored:
            return
        if self._checks_colors and color.values and color.space is not GRAY:
            self._check_flat_color(color)
        if isinstance(color.pattern, ShadingPattern):
            self._check_shading(color.pattern.shading)
        elif color.pattern is not None:
            self.look_inside_pattern(color)

    def _check_flat_color(self, color: Color) -> None:
        self._check_color("text or a drawing", color.space, lambda space: color_coverage(space, color.values))

    def _check_shading(self, shading: Shading) -> None:
        if self._checks_colors:
            self._check_color(
                "a shading",
                entries_of(shading.definition).get("ColorSpace"),
                lambda space: self._measure(
                    shading, "a shading", lambda: shading_coverage(space, shading.definition)
                ),
            )

    def _check_color(
        self, what: str, given: ColorSpace | Value, coverage: Callable[[ColorSpace], float]
    ) -> None:
        most = self._rules.max_ink_coverage
        try:
            space = given if isinstance(given, ColorSpace) else read_space(given)
            if not self._rules.allow_rgb and is_rgb(space):
                self._fault(f"RGB {what}", f"{what} is in RGB (allow_rgb); --colors cmyk converts it")
            elif most is not None and (ink := coverage(space)) > most + _INK_SLACK:
                message = f"{what} has too much ink: {ink:.0f}%, over the most of {most}% (max_ink_coverage)"
                accepted = math.ceil(ink - _INK_SLACK / 2)
                self._fault(f"ink {what}", f"{message}; {remedy('lighten it', 'max_ink_coverage', accepted)}")
        except DvipdfError as error:
            self._fault(f"color {what}", f"the colours of {what} cannot be checked: {error}")

    def _measure(self, painted: Indirect, what: str, measure: Callable[[], float]) -> float:
        """Measure an image or a shading only once, however often it is painted."""
        if painted not in self._measures:
            try:
                self._measures[painted] = measure()
            except DvipdfError as error:
                self._measures[painted] = 0.0
                self._fault(f"data {what}", f"{what} cannot be checked: {error}")
        return self._measures[painted]

    def _check_transparency(self, state: GraphicsState, alpha: float) -> None:
        if self._rules.opaque_format is None:
            return
        if alpha < 1.0:
            self._lose("opacity")
        if state.blend_mode != "Normal":
            self._lose(f"the blend mode {state.blend_mode}")
        if state.soft_mask is not None:
            self._lose("a soft mask")

    def _lose(self, what: str) -> None:
        message = f"{self._rules.opaque_format} cannot hold {what} (allow_lost_transparency)"
        self._fault(what, f"{message}; give --flatten")

    def _check_bitmap_font(self, what: str, dpi: float, is_fixed: bool) -> None:
        """A font `is_fixed` if no flag can have it made again: it is a figure's, or is traced already."""
        least = self._rules.min_bitmap_font_resolution
        if dpi < least * _SLACK:
            message = f"{what} has a low resolution: {dpi:.0f} dpi, not {least} (min_bitmap_font_resolution)"
            finer = "use a finer one" if is_fixed else "if it has a Metafont source, give --outline-fonts"
            self._fault(what, f"{message}; {remedy(finer, 'min_bitmap_font_resolution', int(dpi))}")

    def _check_line(self, what: str, width: float) -> None:
        least = self._rules.min_line_width
        if width < least * _SLACK:
            found, wanted = width / _BIG_POINTS_A_POINT, least / _BIG_POINTS_A_POINT
            cure = remedy("draw it thicker", "min_line_width", f"{math.floor(found * 1000) / 1000:g}pt")
            self._fault(
                what,
                f"a {what} is too thin: {found:.3f} pt, under the minimum width of {wanted:.3g} pt "
                f"(min_line_width); {cure}",
            )

    def _lengths(self, matrix: Matrix) -> tuple[float, float]:
        """How long the two unit vectors of `matrix` are on the page."""
        a, b, c, d, _, _ = multiply(matrix, self.to_page)
        return math.hypot(a, b), math.hypot(c, d)
