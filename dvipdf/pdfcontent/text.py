"""The text operators of PDF content (ISO 32000-1, sections 9.3 and 9.4)."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.errors import ContentError, FormatError
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.graphics.events import GlyphRun, Rule
from dvipdf.graphics.matrix import IDENTITY, Matrix, multiply, translation
from dvipdf.graphics.path import Path, from_outline
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.pdfcontent.program import ContentStep
from dvipdf.pdfcontent.scopes import Scope
from dvipdf.pdfcontent.stack import StateStack, TextStyle
from dvipdf.records import NamedTuple

if TYPE_CHECKING:
    from dvipdf.pdfcontent.resource_cache import ResourceCache

_FALLBACK_FONT: Final[Dictionary] = {"Type": "Font", "Subtype": "Type1", "BaseFont": "Helvetica"}


class OutsideText(NamedTuple):
    """Text that is set between the pieces of a content stream, as DVI text is. The text state affects it."""

    watchers: list[Callable[[GlyphRun | Rule], None]]  # each is shown every run and rule before it is painted
    matrix: Callable[[], Matrix]  # gives the current matrix from the units of that text to page space


class TextOperators:
    """Runs the steps of kind TEXT for one content stream, and keeps its text and line matrices."""

    def __init__(
        self, stack: StateStack, scope: Scope, resources: ResourceCache, outside: OutsideText | None
    ) -> None:
        self._stack = stack
        self._scope = scope
        self._resources = resources
        self._matrix: Matrix = IDENTITY
        self._line: Matrix = IDENTITY
        self._outside = outside or OutsideText([], lambda: IDENTITY)
        self._is_watching = False

    def take(self, step: ContentStep) -> None:
        operator, numbers = step.operator, step.numbers
        if operator in ("BT", "ET"):
            self._matrix = self._line = IDENTITY
            self._stack.end_text()
        elif operator == "Tm":
            a, b, c, d, e, f = numbers
            self._matrix = self._line = (a, b, c, d, e, f)
        elif operator in ("Td", "TD"):
            if operator == "TD":
                self._new_style().leading = -numbers[1]
            self._start_line(numbers[0], numbers[1])
        elif operator in ("T*", "'", '"'):
            if operator == '"':
                style = self._new_style()
                style.word_space, style.letter_space = numbers[0], numbers[1]
            self._start_line(0.0, -self._stack.style.leading)
            self._show(step.operands[-1:])
        elif operator in ("Tj", "TJ"):
            self._show(step.operands[0] if isinstance(step.operands[0], list) else step.operands)
        elif operator == "Tf":
            self._set_font(str(step.operands[0]), numbers[0])
        elif operator == "Tr":
            self._set_mode(int(numbers[0]))
        else:
            self._set_spacing(operator, numbers[0])

    def _set_mode(self, mode: int) -> None:
        if not 0 <= mode <= 7:
            raise ContentError("a text rendering mode must be from 0 to 7")
        self._stack.surface.state.text_mode = mode % 4
        self._new_style().clips = mode >= 4
        if mode >= 4:
            self._watch()

    def _watch(self) -> None:
        if not self._is_watching:
            self._is_watching = True
            self._outside.watchers.append(self._see_outside)

    def stop_watching(self) -> None:
        if self._is_watching:
            self._is_watching = False
            self._outside.watchers.remove(self._see_outside)

    def _see_outside(self, item: GlyphRun | Rule) -> None:
        """Add outside text to the text clip, and warn of parameters that cannot be applied to it."""
        if not isinstance(item, GlyphRun):
            self._stack.end_text()
            return
        style = self._stack.style
        if (style.letter_space, style.stretch, style.rise) != (0.0, 1.0, 0.0):
            message = (
                "Tc, Tz and Ts act only on the text of a literal; the DVI text after them is set as it is"
            )
            self._resources.notices.warn("unsupported", message)
        if style.clips:
            add_to_text_clip(self._stack, item, self._outside.matrix())

    def _new_style(self) -> TextStyle:
        """Replace the text state with a copy that may be changed, and return the copy."""
        style = self._stack.style = self._stack.style.copy()
        return style

    def _set_font(self, name: str, size: float) -> None:
        style, lookup = self._new_style(), self._resources.lookup
        style.font, style.size = None, size
        if self._resources.figure is not None:
            style.font = _FALLBACK_FONT  # it stays if the font is missing, as in PDFium
        font = lookup.follow(lookup.resource(self._scope, "Font", name))
        if not isinstance(font, dict):
            raise ContentError(f"the font {name!r} must be a dictionary")
        style.font = font

    def _set_spacing(self, operator: str, amount: float) -> None:
        style = self._new_style()
        self._watch()
        if operator == "Tc":
            style.letter_space = amount
        elif operator == "Tw":
            style.word_space = amount
        elif operator == "Tz":
            style.stretch = amount / 100.0
        elif operator == "TL":
            style.leading = amount
        else:
            style.rise = amount

    def _start_line(self, x: float, y: float) -> None:
        self._matrix = self._line = multiply(translation(x, y), self._line)

    def _show(self, items: list[Value]) -> None:
        """Show the strings among `items`, and move by the numbers, as TJ does (ISO 32000-1, 9.4.3)."""
        style = self._stack.style
        if items and style.font is None:
            raise ContentError(f"text needs a font that Tf names{self._resources.lookup.definitions.advice}")
        if style.font is None or style.size == 0.0:
            return
        font = self._resources.font(style.font)
        em = (style.size * style.stretch, 0.0, 0.0, style.size, 0.0, style.rise)
        for item in items:
            if isinstance(item, bytes) and item:
                placed = multiply(multiply(em, self._matrix), self._stack.user_matrix())
                spacing = (style.letter_space / style.size, style.word_space / style.size)
                advance = font.show(item, spacing, placed, self._stack, self._scope, self._resources)
            else:
                advance = -item / 1000.0 if isinstance(item, (int, float)) else 0.0
            move = (0.0, advance * style.size) if font.cmap.is_vertical else (advance * em[0], 0.0)
            self._matrix = multiply(translation(*move), self._matrix)


def add_to_text_clip(stack: StateStack, run: GlyphRun, matrix: Matrix) -> None:
    """Add a run's outlines to the pending clip (ISO 32000-1, 9.3.6). As in PDF, bitmap glyphs add nothing.

    `matrix` leads from the run's units to page space.
    """
    face, size = run.font.face, float(run.font.size)
    for code, h in run.glyphs():
        try:
            outline = face.outline(code)
        except FormatError:  # a damaged glyph is left blank, and the writer warns of it
            continue
        if outline:
            if stack.text_clip is None:
                stack.text_clip = Path()
            em = (size * face.extend, 0.0, size * face.slant, -size, float(h), float(run.v))
            stack.text_clip.extend(from_outline(outline).transformed(multiply(em, matrix)))
