"""The filter that converts every colour of a document to one model."""

from __future__ import annotations

import copy
from functools import cached_property

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.filters.colors.images import converted_image
from dvipdf.filters.colors.pdf_objects import PdfObjects
from dvipdf.filters.colors.shadings import converted_shading
from dvipdf.filters.colors.spaces import SpaceConversions
from dvipdf.filters.colors.target import LuminosityModel
from dvipdf.filters.rewriting import RewritingFilter, glyph_drawings
from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.formats.pdf.values import entries_of, followed, numbers_of
from dvipdf.graphics.color import GRAY, Color, DeviceSpace
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.image import Image
from dvipdf.graphics.patterns import Pattern, Shading
from dvipdf.hints import Final

_MOST_COLORS: Final = 4096  # whose conversions are remembered


class ColorConversion(RewritingFilter):
    """Passes everything on in the colours that `spaces` convert to.

    What needs no change is passed on as it is. So is what cannot be converted, with a warning.
    """

    copies_all = True

    def __init__(self, device: Device | None, spaces: SpaceConversions, image_pixels: int) -> None:
        super().__init__(device)
        self._spaces = spaces
        self._image_pixels = image_pixels
        self._objects = PdfObjects(spaces, image_pixels, self.painted, self.mask_definition)
        self._colors: dict[object, Color] = {}
        self._open_annotations: list[Shared] = []  # the document may still change them

    def end_page(self, sheet: Sheet) -> None:
        sheet.annotations = self._annotations(sheet.annotations)
        self._convert_page_entries(sheet.entries)
        if sheet.resources:
            converted = self._objects.resources(dict(sheet.resources))
            sheet.resources = {category: entries_of(named) for category, named in converted.items()}
        self._convert_late_objects()
        self._colors.clear()
        super().end_page(sheet)
        if "_mask_conversion" in vars(self):
            self._mask_conversion.forget_page()

    def finish(self, marks: DocumentData) -> None:
        for annotation in self._open_annotations:
            annotation.value = self._objects.annotation(annotation.value)
        for index, later in marks.page_annotations.items():
            marks.page_annotations[index] = self._annotations(later)
        for entries in (marks.page_tree, *marks.page_entries.values()):
            self._convert_page_entries(entries)
        self._convert_late_objects()
        super().finish(marks)

    def _convert_late_objects(self) -> None:
        self._objects.convert_late_objects()
        if "_mask_conversion" in vars(self):
            self._mask_conversion._objects.convert_late_objects()

    def _convert_page_entries(self, entries: Dictionary) -> None:
        if followed(entries.get("Group")) is not None:
            entries["Group"] = self._objects.group(entries["Group"])

    def _annotations(self, annotations: list[Value]) -> list[Value]:
        """A named annotation is changed in place, because a form's fields and the like refer to it."""
        for annotation in annotations:
            if isinstance(annotation, Shared):
                annotation.value = self._objects.annotation(annotation.value)
                self._open_annotations.append(annotation)
        return [self._objects.annotation(annotation) for annotation in annotations]

    def color(self, color: Color) -> Color:
        if color.pattern is None and (color.space is GRAY or color.space is self._spaces.target.space):
            return color
        key = (color.space, color.values, color.pattern)
        if key not in self._colors:
            if len(self._colors) >= _MOST_COLORS:
                self._colors.clear()
            flat = self._spaces.attempt("some text or drawing", color, self._flat_color)
            self._colors[key] = flat.under(super().color(color).pattern)
        return self._colors[key]

    def _flat_color(self, color: Color) -> Color:
        if not color.values:  # a pattern that has its own colours
            return Color(GRAY, ())
        conversion = self._spaces.conversion(color.space)
        if conversion.changes_nothing:
            return color
        converted = Color(self._spaces.target.space, conversion.color(color.values))
        if conversion.kept is None or isinstance(conversion.kept, DeviceSpace):
            return converted
        return Color(conversion.kept, color.values, None, converted)

    @cached_property
    def _mask_conversion(self) -> ColorConversion:
        if isinstance(self._spaces.target, LuminosityModel):
            return self
        return ColorConversion(
            None, SpaceConversions(LuminosityModel(), False, self._spaces.warn), self._image_pixels
        )

    def mask_definition(self, definition: Value) -> Dictionary:
        """A soft mask's colours are never printed. They become the grays that give the same opacity."""
        given, to_gray = followed(definition), self._mask_conversion
        entries = dict(given) if isinstance(given, dict) else {}
        entries["G"] = to_gray._objects.form(entries.get("G"))
        if len(backdrop := numbers_of(entries.get("BC"))) in (3, 4):
            entries["BC"] = list(to_gray._spaces.device_color(backdrop))
        return entries

    def picture(self, image: Image) -> Image:
        what = f"an image of {image.width} x {image.height} pixels"
        return self._spaces.attempt(what, image, lambda given: converted_image(given, self._spaces))

    def shading(self, shading: Shading) -> Shading:
        given, spaces = shading.definition, self._spaces
        definition = spaces.attempt("a shading", given, lambda given: converted_shading(given, spaces))
        return shading if definition is given else Shading(definition)

    def pattern(self, pattern: Pattern) -> Pattern:
        return self._spaces.attempt("a pattern", pattern, super().pattern)

    def content(self, drawing: Drawing) -> Drawing:
        if isinstance(drawing, PdfForm):
            stream = self._objects.form(drawing.stream)
            assert isinstance(stream, Stream)
            return drawing.with_stream(stream)
        result = copy.copy(drawing)
        result.group = None if drawing.group is None else self._objects.group(drawing.group)
        return result

    def run(self, run: GlyphRun) -> GlyphRun:
        """Only Type 3 glyphs with colours of their own need a converted copy of their font."""
        glyphs = glyph_drawings(run)
        return super().run(run) if glyphs and any(glyph.colored for glyph in glyphs.values()) else run
