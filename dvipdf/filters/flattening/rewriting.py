"""The base of passes that change recorded operations, down into their forms, patterns and glyphs."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import zip_longest
from typing import TypeVar, cast
from weakref import WeakKeyDictionary

from dvipdf.fonts.font import Font
from dvipdf.formats.pdf.objects import Shared, Stream, Value
from dvipdf.graphics.color import Color
from dvipdf.graphics.drawing import Drawing, DrawnFace, PdfForm, drawings_of
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.image import Image
from dvipdf.graphics.operations import (
    MarkContent,
    Operation,
    PaintForm,
    PaintGlyphs,
    PaintImage,
    PaintShading,
)
from dvipdf.graphics.patterns import Pattern, Shading, ShadingPattern, TilingPattern
from dvipdf.graphics.state import GraphicsState

Painted = TypeVar("Painted")
Opener = Callable[[PdfForm], Drawing | None]  # interprets a form, unless it has yet to be recorded


def mentions(stream: Stream, is_sought: Callable[[Mapping[str, Value]], bool]) -> bool:
    """Whether a form that came as PDF leads to such a dictionary, or to a recording that may hold one."""
    waiting: list[Value] = [stream]
    seen: set[int] = set()
    while waiting:
        value = waiting.pop()
        if isinstance(value, (int, float, str, bytes)) or id(value) in seen:
            continue
        seen.add(id(value))
        if isinstance(value, (Drawing, Image)) or (isinstance(value, Shared) and value.value is None):
            return True
        if isinstance(value, Shared):
            waiting.append(value.value)
        elif isinstance(value, Stream):
            waiting.append(value.dictionary)
        elif isinstance(value, Mapping):
            if is_sought(value):
                return True
            waiting += value.values()
        elif isinstance(value, (list, tuple)):
            waiting += value
    return False


def glyph_drawings(run: GlyphRun) -> dict[int, Drawing]:
    """The Type 3 glyphs that a run shows, by code."""
    drawings = drawings_of(run.font.face)
    return {code: drawings[code] for code, _ in run.glyphs() if code in drawings} if drawings else {}


class Rewriting:
    """A subclass overrides the methods for what it changes. What none of them changes keeps its identity."""

    def __init__(self) -> None:
        # The keys are weak, so that an image is freed with its page. None stands for the key itself.
        self._copies: WeakKeyDictionary[object, object] = WeakKeyDictionary()
        self._fonts: dict[Font, Font] = {}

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
            subject = self._run(operation.run)
        elif isinstance(operation, PaintForm):
            subject = self.drawing(operation.drawing)
        elif isinstance(operation, PaintImage):
            subject = self._once(operation.image, self.image)
        elif isinstance(operation, PaintShading):
            subject = self._once(operation.shading, self.shading)
        state = self.state(operation.state)
        if subject is operation[0] and state is operation.state:
            return operation
        return tuple.__new__(type(operation), (subject, *operation[1:-1], state))

    def state(self, state: GraphicsState) -> GraphicsState:
        fill, stroke = self.color(state.fill), self.color(state.stroke)
        if fill is not state.fill or stroke is not state.stroke:
            state = state.copy()
            state.fill, state.stroke = fill, stroke
        return state

    def color(self, color: Color) -> Color:
        pattern = color.pattern and self._once(color.pattern, self._pattern)
        return (
            color if pattern is color.pattern else Color(color.space, color.values, pattern, color.alternate)
        )

    def image(self, image: Image) -> Image:
        return image

    def shading(self, shading: Shading) -> Shading:
        return shading

    def content(self, drawing: Drawing) -> Drawing:
        """The drawing whose operations are rewritten in place of `drawing`. A PdfForm is left as it is."""
        return drawing

    def drawing(self, drawing: Drawing) -> Drawing:
        return self._once(drawing, self._rewritten)

    def _rewritten(self, drawing: Drawing) -> Drawing:
        content = self.content(drawing)
        if isinstance(content, PdfForm):
            return content
        pairs = zip_longest(content.without_paths(), self.operations(content.without_paths()))
        if all(old is new for old, new in pairs):
            if content is not drawing:
                content.pack()  # it now lasts as long as the drawing
            return content
        result = copy.copy(content)
        result.clear()
        for operation in self.operations(content):
            operation.paint(result)
        result.pack()
        return result

    def _pattern(self, pattern: Pattern) -> Pattern:
        if isinstance(pattern, ShadingPattern):
            shading = self._once(pattern.shading, self.shading)
            return pattern if shading is pattern.shading else ShadingPattern(shading, pattern.matrix)
        cell = self.drawing(pattern.cell)
        return pattern if cell is pattern.cell else TilingPattern(cell, pattern.step, pattern.matrix)

    def _run(self, run: GlyphRun) -> GlyphRun:
        """The run in a copy of its font, if any of its Type 3 glyphs change."""
        font, glyphs = run.font, glyph_drawings(run)
        if all(self.drawing(glyph) is glyph for glyph in glyphs.values()):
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
        return cast(Painted, self._copies[original] or original)


def _without_glyphs(face: DrawnFace) -> DrawnFace:
    twin = copy.copy(face)
    twin.glyphs = {}
    return twin
