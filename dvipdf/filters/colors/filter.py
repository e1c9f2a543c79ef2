"""The filter that converts every colour of a document to one model."""

from __future__ import annotations

import copy
from collections.abc import Callable
from functools import cached_property
from typing import Final, TypeVar, cast
from weakref import WeakKeyDictionary

from dvipdf.document.data import DocumentData, Sheet
from dvipdf.errors import DvipdfError
from dvipdf.filters.base import Filter
from dvipdf.filters.colors.images import converted_image
from dvipdf.filters.colors.pdf_objects import PdfObjects
from dvipdf.filters.colors.shadings import converted_shading
from dvipdf.filters.colors.spaces import SpaceConversions
from dvipdf.filters.colors.target import LuminosityModel
from dvipdf.fonts.font import Font
from dvipdf.formats.pdf.objects import Dictionary, Shared, Stream, Value
from dvipdf.formats.pdf.values import entries_of, followed, numbers_of
from dvipdf.graphics.color import GRAY, Color, DeviceSpace
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import Drawing, DrawnFace, PdfForm
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import IDENTITY, Matrix
from dvipdf.graphics.path import Path
from dvipdf.graphics.patterns import Pattern, Shading, ShadingPattern, TilingPattern
from dvipdf.graphics.shelf import Shelf
from dvipdf.graphics.state import GraphicsState, SoftMask

_MOST_COLORS: Final = 4096  # whose conversions are remembered

Painted = TypeVar("Painted")


class ColorConversion(Filter):
    """Passes everything on in the colours that `spaces` convert to.

    What needs no change is passed on as it is. So is what cannot be converted, with a warning.
    """

    def __init__(self, device: Device | None, spaces: SpaceConversions, image_pixels: int) -> None:
        super().__init__(device)
        self._spaces = spaces
        self._image_pixels = image_pixels
        self._objects = PdfObjects(spaces, image_pixels, self._painted, self._mask_definition)
        # The keys are weak, so that an image is freed with its page. None stands for the key itself.
        self._copies: WeakKeyDictionary[object, object] = WeakKeyDictionary()
        self._shelf = Shelf()  # a copy lasts as long as its original, which a later page may use again
        self._colors: dict[object, Color] = {}
        self._masks: dict[SoftMask, SoftMask] = {}
        self._fonts: dict[Font, Font] = {}
        self._open_annotations: list[Shared] = []  # the document may still change them

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        super().glyphs(self._run(run), matrix, self._state(state))

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        super().rule(rule, matrix, self._state(state))

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        super().fill(path, even_odd, self._state(state))

    def stroke(self, path: Path, state: GraphicsState) -> None:
        super().stroke(path, self._state(state))

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        converted = self._image(image)
        if converted is not image:
            self._shelf.note(converted)
        super().image(converted, matrix, self._state(state))

    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None:
        super().shade(self._shading(shading), matrix, self._state(state))

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        converted = self._drawing(drawing)
        if isinstance(converted, PdfForm):
            self._shelf.note(converted)
        super().form(converted, matrix, self._state(state))

    def end_page(self, sheet: Sheet) -> None:
        sheet.annotations = self._annotations(sheet.annotations)
        self._convert_page_entries(sheet.entries)
        if sheet.resources:
            converted = self._objects.resources(dict(sheet.resources))
            sheet.resources = {category: entries_of(named) for category, named in converted.items()}
        self._convert_late_objects()
        self._masks.clear()
        self._colors.clear()
        super().end_page(sheet)
        self._shelf.end_page()
        if "_mask_conversion" in vars(self):
            self._mask_conversion._shelf.end_page()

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

    def _state(self, state: GraphicsState) -> GraphicsState:
        fill, stroke, mask = self._color(state.fill), self._color(state.stroke), state.soft_mask
        if fill is state.fill and stroke is state.stroke and mask is None:
            return state
        state = state.copy()
        state.fill, state.stroke = fill, stroke
        if mask is not None:
            if mask not in self._masks:
                self._masks[mask] = SoftMask(self._mask_definition(mask.definition), mask.matrix)
            state.soft_mask = self._masks[mask]
        return state

    def _color(self, color: Color) -> Color:
        if color.pattern is None and (color.space is GRAY or color.space is self._spaces.target.space):
            return color
        key = (color.space, color.values, color.pattern)
        if key not in self._colors:
            if len(self._colors) >= _MOST_COLORS:
                self._colors.clear()
            try:
                flat = self._flat_color(color)
            except DvipdfError as error:
                self._spaces.give_up("some text or drawing", error)
                flat = color
            pattern = None if color.pattern is None else self._pattern(color.pattern)
            self._colors[key] = flat.under(pattern)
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

    def _mask_definition(self, mask: Value) -> Dictionary:
        """A soft mask's colours are never printed. They become the grays that give the same opacity."""
        given, to_gray = followed(mask), self._mask_conversion
        entries = dict(given) if isinstance(given, dict) else {}
        entries["G"] = to_gray._objects.form(entries.get("G"))
        if len(backdrop := numbers_of(entries.get("BC"))) in (3, 4):
            entries["BC"] = list(to_gray._spaces.device_color(backdrop))
        return entries

    def _once(self, original: Painted, what: str, convert: Callable[[], Painted]) -> Painted:
        if original not in self._copies:
            try:
                converted = convert()
            except DvipdfError as error:
                self._spaces.give_up(what, error)
                converted = original
            self._copies[original] = None if converted is original else converted
        return cast(Painted, self._copies[original] or original)

    def _painted(self, value: Value) -> Value:
        if isinstance(value, Drawing):
            return self._drawing(value)
        if isinstance(value, Image):
            return self._image(value)
        if isinstance(value, Shading):
            return self._shading(value)
        return cast(Value, self._pattern(value)) if isinstance(value, TilingPattern) else value

    def _image(self, image: Image) -> Image:
        what = f"an image of {image.width} x {image.height} pixels"
        return self._once(image, what, lambda: converted_image(image, self._spaces))

    def _shading(self, shading: Shading) -> Shading:
        def convert() -> Shading:
            definition = converted_shading(shading.definition, self._spaces)
            return shading if definition is shading.definition else Shading(definition)

        return self._once(shading, "a shading", convert)

    def _pattern(self, pattern: Pattern) -> Pattern:
        def convert() -> Pattern:
            if isinstance(pattern, ShadingPattern):
                return ShadingPattern(self._shading(pattern.shading), pattern.matrix)
            return TilingPattern(self._drawing(pattern.cell), pattern.step, pattern.matrix)

        return self._once(pattern, "a pattern", convert)

    def _drawing(self, drawing: Drawing) -> Drawing:
        if drawing not in self._copies:
            # The copy is noted before it is filled, as a drawing may refer to itself.
            result = self._copies[drawing] = copy.copy(drawing)
            if isinstance(drawing, PdfForm):
                stream = self._objects.form(drawing.stream)
                assert isinstance(stream, Stream)
                self._copies[drawing] = drawing.with_stream(stream)
            else:
                result.clear()
                result.group = None if drawing.group is None else self._objects.group(drawing.group)
                self.look_inside(drawing, IDENTITY, result)
        return cast(Drawing, self._copies[drawing])

    def _run(self, run: GlyphRun) -> GlyphRun:
        """The run in a converted copy of its font, if it has Type 3 glyphs with colours of their own."""
        font, face = run.font, run.font.face
        if not isinstance(face, DrawnFace):
            return run
        glyphs = {code: face.glyphs[code] for code, _ in run.glyphs() if code in face.glyphs}
        if not any(glyph.colored for glyph in glyphs.values()):
            return run
        twin = self._once(face, "a font", lambda: _without_glyphs(face))
        twin.glyphs.update({code: self._drawing(glyph) for code, glyph in glyphs.items()})
        if font not in self._fonts:
            self._fonts[font] = Font(font.name, twin, font.size, font.widths)
        result = GlyphRun(self._fonts[font], run.h, run.v, run.words, run.gaps, run.end)
        result.spaces = run.spaces
        result.text = run.text
        return result


def _without_glyphs(face: DrawnFace) -> DrawnFace:
    """A copy that shares the face's widths and texts, which may still grow."""
    twin = copy.copy(face)
    twin.glyphs = {}
    return twin
