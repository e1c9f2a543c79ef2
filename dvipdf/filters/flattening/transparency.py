"""Tells which operations paint with transparency (ISO 32000-1, chapter 11), and gives what is left."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator, Mapping
from weakref import WeakKeyDictionary

from dvipdf.filters.rewriting import Rewriting, glyph_drawings
from dvipdf.formats.pdf.nesting import reached
from dvipdf.formats.pdf.objects import Shared, Stream, Value
from dvipdf.formats.pdf.values import NORMAL_MODES, entries_of, is_group, is_transparent
from dvipdf.graphics.color import Color
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.pixels import AlphaChannel
from dvipdf.graphics.operations import MarkContent, Operation, PaintForm, PaintGlyphs, PaintImage, StrokePath
from dvipdf.graphics.patterns import TilingPattern
from dvipdf.graphics.state import INVISIBLE_TEXT, GraphicsState
from dvipdf.hints import Final

# The traits of an operation, as bits. Those of a drawing are the union of its operations'.
FILLS: Final = 1
STROKES: Final = 2
TRANSPARENT: Final = 4
BLENDS: Final = 8

_BY_TEXT_MODE: Final = (FILLS, STROKES, FILLS | STROKES, 0)
Opener = Callable[[PdfForm], Drawing | None]  # interprets a form, unless it has yet to be recorded


def mentions(stream: Stream, is_sought: Callable[[Mapping[str, Value]], bool]) -> bool:
    """Whether a form that came as PDF leads to such a dictionary, or to a recording that may hold one."""
    named: dict[Shared, None] = {}
    return any(
        is_sought(value) if isinstance(value, Mapping) else isinstance(value, (Drawing, Image))
        for value in reached(stream, named)
    ) or any(shared.value is None for shared in named)


def colors_of(operation: Operation) -> Iterator[Color]:
    """The colours of its state that an operation paints in."""
    if isinstance(operation, PaintGlyphs):
        paints = _BY_TEXT_MODE[operation.state.text_mode & 3]
    elif isinstance(operation, PaintForm):
        paints = 0 if operation.drawing.colored else FILLS | STROKES
    elif isinstance(operation, PaintImage):
        paints = FILLS if operation.image.space is None else 0
    else:
        paints = STROKES if isinstance(operation, StrokePath) else FILLS
    if not isinstance(operation, MarkContent):
        if paints & FILLS:
            yield operation.state.fill
        if paints & STROKES:
            yield operation.state.stroke


def drawings_in(operation: Operation) -> list[Drawing]:
    """The form, the Type 3 glyphs and the cells of patterns that an operation paints."""
    found = [color.pattern.cell for color in colors_of(operation) if isinstance(color.pattern, TilingPattern)]
    if isinstance(operation, PaintGlyphs) and operation.state.text_mode != INVISIBLE_TEXT:
        found += glyph_drawings(operation.run).values()
    return [*found, operation.drawing] if isinstance(operation, PaintForm) else found


def _is_opaque(state: GraphicsState) -> bool:
    return (
        state.fill_alpha == state.stroke_alpha == 1.0 and state.blend_mode == "Normal" and not state.soft_mask
    )


def _tells_of_transparency(entries: Mapping[str, Value]) -> bool:
    return is_transparent(entries) or is_group(entries)


class Traits:
    """Finds the traits of operations. What counts is what is painted, and not what is merely set."""

    def __init__(self, open_form: Opener) -> None:
        self._open_form = open_form
        self._known: WeakKeyDictionary[Drawing | Image, int] = WeakKeyDictionary()

    def of(self, operation: Operation) -> int:
        """The traits of an operation and of all that it holds."""
        traits = self.own(operation)
        for drawing in drawings_in(operation):
            traits |= self.inside(drawing) & (TRANSPARENT | BLENDS)
        return traits

    def own(self, operation: Operation) -> int:
        """The traits that an operation has from its state, or from its image's alpha channel."""
        if isinstance(operation, MarkContent):
            return 0
        state, traits = operation.state, FILLS
        if isinstance(operation, PaintGlyphs):
            traits = _BY_TEXT_MODE[state.text_mode & 3]
        elif isinstance(operation, StrokePath):
            traits = STROKES
        elif isinstance(operation, PaintImage):
            traits |= self._of_alpha(operation.image.alpha)
        elif isinstance(operation, PaintForm) and operation.drawing.group is None:
            traits = self.inside(operation.drawing) & (FILLS | STROKES)
        if traits and state.blend_mode not in NORMAL_MODES:
            return traits | TRANSPARENT | BLENDS
        is_faint = (traits & FILLS and state.fill_alpha < 1) or (traits & STROKES and state.stroke_alpha < 1)
        return traits | TRANSPARENT if is_faint or (traits and state.soft_mask is not None) else traits

    def inside(self, drawing: Drawing) -> int:
        if drawing not in self._known:
            self._known[drawing] = traits = 0  # it may refer to itself
            content = self.content(drawing)
            if isinstance(content, PdfForm):
                traits = FILLS | STROKES
            else:
                for operation in content.without_paths():
                    traits |= self.of(operation)
            self._known[drawing] = traits
        return self._known[drawing]

    def content(self, drawing: Drawing) -> Drawing:
        """A form that came as PDF is interpreted only if its objects tell of transparency."""
        if isinstance(drawing, PdfForm) and mentions(drawing.stream, _tells_of_transparency):
            return self._open_form(drawing) or drawing
        return drawing

    def shows_through(self, annotation: Value) -> bool:
        """Whether an annotation has transparency, of its own or in its normal appearance."""
        entries = entries_of(annotation)
        normal = entries_of(entries.get("AP")).get("N")
        forms = entries_of(normal).values() if isinstance(normal, dict) else [normal]
        return is_transparent(entries) or any(
            self.inside(form) & TRANSPARENT
            if isinstance(form, Drawing)
            else isinstance(form, Stream) and mentions(form, is_transparent)
            for form in forms
        )

    def _of_alpha(self, alpha: Image | None) -> int:
        if alpha is None:
            return 0
        if alpha not in self._known:
            self._known[alpha] = TRANSPARENT if AlphaChannel(alpha).is_translucent else 0
        return self._known[alpha]


class OpaqueRemainder(Rewriting):
    """Leaves out what is transparent, and the idle settings and groups of the rest.

    Transparent text stays, so that it can be copied. It becomes invisible, unless the pass `paints_all_text`
    for a format that has no invisible text. The pixels that follow will then cover it.
    """

    def __init__(self, traits: Traits, open_form: Opener, paints_all_text: bool) -> None:
        super().__init__()
        self._traits = traits
        self._text = _TextAlone(open_form, paints_all_text)

    def operation(self, operation: Operation) -> Operation | None:
        if self._traits.own(operation) & TRANSPARENT:
            return self._text.operation(operation)
        changed = super().operation(operation)
        if isinstance(changed, PaintForm) and changed.drawing is not operation[0]:
            self.shelf.note(changed.drawing)
        return changed

    def state(self, state: GraphicsState) -> GraphicsState:
        state = super().state(state)
        if not _is_opaque(state):
            state = state.copy()
            state.fill_alpha, state.stroke_alpha, state.blend_mode, state.soft_mask = 1.0, 1.0, "Normal", None
        return state

    def picture(self, image: Image) -> Image:
        return image if image.alpha is None else AlphaChannel(image.alpha).as_stencil(image)

    def content(self, drawing: Drawing) -> Drawing:
        return _ungrouped(self._traits.content(drawing))


class _TextAlone(Rewriting):
    """Keeps nothing but text. Type 3 glyphs become blank, since some readers paint them in any mode."""

    def __init__(self, open_form: Opener, is_painted: bool) -> None:
        super().__init__()
        self._open_form = open_form
        self._is_painted = is_painted

    def operation(self, operation: Operation) -> Operation | None:
        if isinstance(operation, PaintForm):
            is_kept = any(self.drawing(operation.drawing).without_paths())
            return super().operation(operation) if is_kept else None
        return super().operation(operation) if isinstance(operation, PaintGlyphs) else None

    def state(self, state: GraphicsState) -> GraphicsState:
        plain = GraphicsState()
        plain.clip = state.clip
        plain.text_mode = 0 if self._is_painted and state.text_mode != INVISIBLE_TEXT else INVISIBLE_TEXT
        return plain

    def content(self, drawing: Drawing) -> Drawing:
        return _ungrouped(self._open_form(drawing) or drawing if isinstance(drawing, PdfForm) else drawing)


def _ungrouped(drawing: Drawing) -> Drawing:
    if drawing.group is None:
        return drawing
    plain = copy.copy(drawing)
    plain.group = None
    return plain
