"""The base of passes and filters that change what is painted, down into their forms, patterns and glyphs."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Iterator
from itertools import tee, zip_longest
from weakref import WeakKeyDictionary

from dvipdf.document.data import Sheet
from dvipdf.filters.base import Filter
from dvipdf.fonts.font import Font
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.graphics.color import Color
from dvipdf.graphics.device import Device
from dvipdf.graphics.drawing import Drawing, DrawnFace, PdfForm, drawings_of
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import Matrix
from dvipdf.graphics.operations import (
    MarkContent,
    Operation,
    PaintForm,
    PaintGlyphs,
    PaintImage,
    PaintShading,
)
from dvipdf.graphics.path import Path
from dvipdf.graphics.patterns import Pattern, Shading, ShadingPattern, TilingPattern
from dvipdf.graphics.shelf import Shelf
from dvipdf.graphics.state import GraphicsState, SoftMask
from dvipdf.hints import TypeVar, cast

Painted = TypeVar("Painted")


def glyph_drawings(run: GlyphRun) -> dict[int, Drawing]:
    """The Type 3 glyphs that a run shows, by code."""
    drawings = drawings_of(run.font.face)
    return {code: drawings[code] for code, _ in run.glyphs() if code in drawings} if drawings else {}


class Rewriting:
    """A subclass overrides the methods for what it changes. What none of them changes keeps its identity.

    One that `copies_all` drawings spares the search for a change in each.
    """

    copies_all = False

    def __init__(self) -> None:
        # The keys are weak, so that an image is freed with its page. None stands for the key itself.
        self._copies: WeakKeyDictionary[object, object] = WeakKeyDictionary()
        self._fonts: dict[Font, Font] = {}
        self._masks: dict[SoftMask, SoftMask] = {}
        self.shelf = Shelf()  # a copy lasts as long as its original, which a later page may use again

    def operations(self, operations: Iterable[Operation]) -> Iterator[Operation]:
        """The changed operations of one page or drawing."""
        for operation in operations:
            changed = operation if isinstance(operation, MarkContent) else self.operation(operation)
            if changed is not None:
                yield changed

    def operation(self, operation: Operation) -> Operation | None:
        """The changed operation, or None to leave it out. It is never marked content."""
        assert not isinstance(operation, MarkContent)
        subject: object = operation[0]
        if isinstance(operation, PaintGlyphs):
            subject = self.run(operation.run)
        elif isinstance(operation, PaintForm):
            subject = self.drawing(operation.drawing)
        elif isinstance(operation, PaintImage):
            subject = self._once(operation.image, self.picture)
        elif isinstance(operation, PaintShading):
            subject = self._once(operation.shading, self.shading)
        state = self.state(operation.state)
        if subject is operation[0] and state is operation.state:
            return operation
        return tuple.__new__(type(operation), (subject, *operation[1:-1], state))

    def state(self, state: GraphicsState) -> GraphicsState:
        fill, stroke = self.color(state.fill), self.color(state.stroke)
        mask = state.soft_mask and self._mask(state.soft_mask)
        if fill is not state.fill or stroke is not state.stroke or mask is not state.soft_mask:
            state = state.copy()
            state.fill, state.stroke, state.soft_mask = fill, stroke, mask
        return state

    def color(self, color: Color) -> Color:
        pattern = color.pattern and self._once(color.pattern, self.pattern)
        return color if pattern is color.pattern else color.under(pattern)

    def mask_definition(self, definition: Dictionary) -> Dictionary:
        return definition

    def picture(self, image: Image) -> Image:
        return image

    def shading(self, shading: Shading) -> Shading:
        return shading

    def content(self, drawing: Drawing) -> Drawing:
        """The drawing whose operations are rewritten in place of `drawing`. A PdfForm is left as it is."""
        return drawing

    def drawing(self, drawing: Drawing) -> Drawing:
        return self._once(drawing, self._rewritten)

    def painted(self, value: Value) -> Value:
        """Change a drawing, an image, a shading or a pattern that stands among PDF objects."""
        if isinstance(value, Drawing):
            return self.drawing(value)
        if isinstance(value, Image):
            return self._once(value, self.picture)
        if isinstance(value, Shading):
            return self._once(value, self.shading)
        if isinstance(value, TilingPattern):
            return cast(Value, self._once(cast(Pattern, value), self.pattern))
        return value

    def forget_page(self) -> None:
        self._masks.clear()
        self.shelf.end_page()

    def _mask(self, mask: SoftMask) -> SoftMask:
        if mask not in self._masks:
            definition = self.mask_definition(mask.definition)
            self._masks[mask] = mask if definition is mask.definition else SoftMask(definition, mask.matrix)
        return self._masks[mask]

    def _rewritten(self, drawing: Drawing) -> Drawing:
        content = self.content(drawing)
        if isinstance(content, PdfForm):
            return content
        given, again = tee(content.without_paths())
        if not self.copies_all and all(old is new for old, new in zip_longest(given, self.operations(again))):
            if content is not drawing:
                content.pack()  # it now lasts as long as the drawing
            return content
        result = self._copies[drawing] = copy.copy(content)  # if it refers to itself, so does the copy
        result.clear()
        for operation in self.operations(content):
            operation.paint(result)
        result.pack()
        return result

    def pattern(self, pattern: Pattern) -> Pattern:
        if isinstance(pattern, ShadingPattern):
            shading = self._once(pattern.shading, self.shading)
            return pattern if shading is pattern.shading else ShadingPattern(shading, pattern.matrix)
        cell = self.drawing(pattern.cell)
        return pattern if cell is pattern.cell else TilingPattern(cell, pattern.step, pattern.matrix)

    def run(self, run: GlyphRun) -> GlyphRun:
        """The run in a copy of its font, if any of its Type 3 glyphs change."""
        font, glyphs = run.font, glyph_drawings(run)
        if not glyphs or all(self.drawing(glyph) is glyph for glyph in glyphs.values()):
            return run
        assert isinstance(font.face, DrawnFace)
        twin = self._once(font.face, _without_glyphs)
        twin.glyphs.update({code: self.drawing(glyph) for code, glyph in glyphs.items()})
        if font not in self._fonts:
            self._fonts[font] = Font(font.name, twin, font.size, font.widths)
        result = GlyphRun(self._fonts[font], run.h, run.v, run.words, run.gaps, run.end)
        result.text, result.spaces = run.text, run.spaces
        return result

    def _once(self, original: Painted, change: Callable[[Painted], Painted]) -> Painted:
        if original not in self._copies:
            self._copies[original] = None  # a drawing may refer to itself
            changed = change(original)
            self._copies[original] = None if changed is original else changed
        if isinstance(known := self._copies[original], (Image, PdfForm)):
            self.shelf.note(known)
        return cast(Painted, known or original)


class RewritingFilter(Rewriting, Filter):
    """Passes on the changed form of all that is painted."""

    def __init__(self, device: Device | None) -> None:
        Rewriting.__init__(self)
        Filter.__init__(self, device)

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        self.painter.glyphs(self.run(run), matrix, self.state(state))

    def rule(self, rule: Rule, matrix: Matrix, state: GraphicsState) -> None:
        self.painter.rule(rule, matrix, self.state(state))

    def fill(self, path: Path, even_odd: bool, state: GraphicsState) -> None:
        self.painter.fill(path, even_odd, self.state(state))

    def stroke(self, path: Path, state: GraphicsState) -> None:
        self.painter.stroke(path, self.state(state))

    def image(self, image: Image, matrix: Matrix, state: GraphicsState) -> None:
        self.painter.image(self._once(image, self.picture), matrix, self.state(state))

    def shade(self, shading: Shading, matrix: Matrix, state: GraphicsState) -> None:
        self.painter.shade(self._once(shading, self.shading), matrix, self.state(state))

    def form(self, drawing: Drawing, matrix: Matrix, state: GraphicsState) -> None:
        self.painter.form(self.drawing(drawing), matrix, self.state(state))

    def end_page(self, sheet: Sheet) -> None:
        super().end_page(sheet)
        self.forget_page()


def _without_glyphs(face: DrawnFace) -> DrawnFace:
    """A copy that shares the face's widths and texts, which may still grow."""
    twin = copy.copy(face)
    twin.glyphs = {}
    return twin
