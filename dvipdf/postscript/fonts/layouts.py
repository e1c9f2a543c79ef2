"""A cache of the strings that `show` has laid out. Plots show the same labels and symbols many times."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import Matrix
from dvipdf.hints import Final, final
from dvipdf.postscript.fonts.entries import item_at
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Dict

_MOST_LAYOUTS: Final = 4096
_LONGEST_STRING: Final = 64
_COST_OF_A_RUN: Final = 300  # bytes of memory, in a recording


@final
class StringLayout:
    """A string as one run of glyphs. Its `matrix` and `advance` are in page space, from the current point."""

    def __init__(self, run: GlyphRun, matrix: Matrix, advance: tuple[float, float]) -> None:
        self.run = run
        self.matrix = matrix
        self.advance = advance
        self.axes = (0.0, 0.0, 0.0, 0.0)  # the user space that it was made in
        self.glyph_names: list[object] = []  # what the font's Encoding gave for each byte


@final
class Layouts:
    """The layouts of short strings in base fonts, by font and string."""

    def __init__(self) -> None:
        self._known: dict[tuple[Dict, bytes], StringLayout] = {}

    def keep(self, vm: Interpreter, font: Dict, text: bytes, layout: StringLayout) -> None:
        if len(text) > _LONGEST_STRING or font.entries.get("FontType") not in (1, 2, 42):
            return
        if len(self._known) >= _MOST_LAYOUTS:
            self._known.clear()
        a, b, c, d, _, _ = vm.graphics.surface.state.ctm
        layout.axes = (a, b, c, d)
        layout.glyph_names = [item_at(font.entries.get("Encoding"), code) for code in text]
        self._known[font, text] = layout

    def show_again(self, vm: Interpreter, font: Dict, text: bytes) -> bool:
        """Show a string from its layout, if it has one that still holds, and tell whether it had."""
        layout = self._known.get((font, text))
        surface, path = vm.graphics.surface, vm.graphics.path
        a, b, c, d, _, _ = surface.state.ctm
        if layout is None or layout.axes != (a, b, c, d) or not path.shape.steps:
            return False
        # A font is read-only, but printer drivers go on changing its Encoding array.
        encoding = font.entries.get("Encoding")
        for index in range(len(text)):
            if item_at(encoding, text[index]) is not layout.glyph_names[index]:
                return False
        vm.budget.charge(_COST_OF_A_RUN)
        a, b, c, d, e, f = layout.matrix
        surface.painter.glyphs(layout.run, (a, b, c, d, e + path.x, f + path.y), surface.state)
        path.move_to(path.x + layout.advance[0], path.y + layout.advance[1])
        return True
