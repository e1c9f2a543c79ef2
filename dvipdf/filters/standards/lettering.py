"""Sets the text of a form field or a free text annotation (ISO 32000-1, section 12.7.3.3)."""

from __future__ import annotations

from collections.abc import Callable

from dvipdf.fonts.faces import Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.type1 import Type1Program
from dvipdf.fonts.unicode import glyph_text, tex_glyph_names
from dvipdf.formats.pdf.objects import Value
from dvipdf.formats.pdf.operations import read_content
from dvipdf.formats.pdf.values import numbers_of
from dvipdf.graphics.color import BLACK, Color, device_color
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import Box
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final

_EM: Final = 1000
_PADDING: Final = 2.0
_USUAL_SIZE: Final = 10.0
_LEADING: Final = 1.15
_CAP_HEIGHT: Final = 0.72


class Lettering:
    """Sets text in Helvetica, which forms nearly always ask for. `find` looks up an installed font."""

    def __init__(self, find: Callable[[str], Type1Program | None]) -> None:
        self._find = find
        self._font: Font | None = None
        self._codes: dict[str, int] = {}

    def drawing(self, text: str, box: Box, style: Value, alignment: Value, wraps: bool) -> Drawing | None:
        """The text in its box, or None if Helvetica lacks a character. `style` is DA, and `alignment` Q."""
        font = self._font = self._font or self._load()
        paragraphs = text.expandtabs(4).splitlines()
        if font is None or not self._codes.keys() >= set("".join(paragraphs)):
            return None
        left, bottom, right, top = box
        state = GraphicsState()
        size, state.fill = _size_and_color(style)
        size = size or min(_USUAL_SIZE, top - bottom)
        scale, room = size / _EM, right - left - 2 * _PADDING
        if wraps:
            lines = [
                line for paragraph in paragraphs for line in self._wrapped(paragraph, font, room / scale)
            ]
            baseline = top - _PADDING - size * _CAP_HEIGHT
        else:
            lines, baseline = [" ".join(paragraphs)], (bottom + top - size * _CAP_HEIGHT) / 2
        drawing = Drawing(box)
        share = 0.5 if alignment == 1 else 1.0 if alignment == 2 else 0.0
        for line in lines:
            length = self._length(line, font)
            run = GlyphRun(font, 0, 0, [bytes([self._codes[letter] for letter in line])], [0], length)
            start = left + _PADDING + share * (room - length * scale)
            drawing.glyphs(run, (scale, 0.0, 0.0, -scale, start, baseline), state)
            baseline -= size * _LEADING
        return drawing

    def _length(self, text: str, font: Font) -> int:
        return sum([font.widths[self._codes[letter]] for letter in text])

    def _wrapped(self, paragraph: str, font: Font, room: float) -> list[str]:
        lines: list[list[str]] = []
        used = 0
        for word in paragraph.split(" "):
            if not lines or used + self._length(word, font) > room:
                lines.append([])
                used = 0
            lines[-1].append(word)
            used += self._length(word + " ", font)
        return [" ".join(words) for words in lines]

    def _load(self) -> Font | None:
        program = self._find("Helvetica")
        if program is None:
            return None
        names = tex_glyph_names("phvr8r", "TeXBase1Encoding")
        self._codes = {glyph_text(name): code for code, name in enumerate(names) if program.has(name)}
        widths = [program.width(name) for name in names]
        face = Type1Face("Helvetica", widths, names, program)
        return Font("Helvetica", face, _EM)


def _size_and_color(style: Value) -> tuple[float, Color]:
    size, color = 0.0, BLACK
    for operator, operands in read_content(style if isinstance(style, bytes) else b"").operations:
        values = numbers_of(operands)
        if operator == "Tf" and values:
            size = abs(values[0])
        elif (operator, len(values)) in (("g", 1), ("rg", 3), ("k", 4)):
            color = device_color(values)
    return size, color
