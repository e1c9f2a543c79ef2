"""Places the glyphs of one show operator, and gathers them into runs."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.fonts.font import Font
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import Matrix, apply, invert, multiply
from dvipdf.graphics.path import Path
from dvipdf.hints import Final, final
from dvipdf.postscript.fonts.composite import Level, ShownCharacter
from dvipdf.postscript.fonts.entries import STANDS_IN_KEY, number_at, text_of
from dvipdf.postscript.fonts.faces import drawing_path, glyph_path
from dvipdf.postscript.fonts.glyphs import PostScriptGlyph
from dvipdf.postscript.fonts.layouts import StringLayout
from dvipdf.postscript.graphics.paths import outline_of_stroke
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import Dict

_NEGLIGIBLE: Final = 2e-5  # of the em
_LONGEST_GAP: Final = 30.0  # ems; PDF readers keep the numbers of a run in few bits
_COST_OF_A_GLYPH: Final = 1000  # bytes of memory, for a glyph that needs a run of its own
_STROKED: Final = 2  # a PaintType
_STROKE_MODE: Final = 1


def advance(character: ShownCharacter, glyph: PostScriptGlyph, is_vertical: bool) -> tuple[float, float]:
    """The advance of a glyph in user space, for the given writing mode."""
    a, b, c, d, _, _ = character.level.matrix
    dx, dy = glyph.dx, glyph.dy
    if is_vertical and glyph.vertical is not None:
        dx, dy = glyph.vertical[0], glyph.vertical[1]
    return (a * dx + c * dy, b * dx + d * dy)


def is_vertical(font: Dict) -> bool:
    return number_at(font, "WMode", 0.0) == 1.0


@final
class _OpenRun:
    """A run of glyphs that is still being gathered. `matrix` transforms its units (y down) to page space."""

    def __init__(self, font: Font, level: Level, placement: Matrix, matrix: Matrix, inverse: Matrix) -> None:
        self.font = font
        self.level = level
        self.placement = placement
        self.matrix = matrix
        self.inverse = inverse
        self.words: list[list[int]] = [[]]  # the bytes of each
        self._is_wide: bool = font.face.code_bytes == 2
        self.gaps = [0]
        self.end = 0

    def reach(self, x: float, y: float) -> bool:
        """Extend the run to a point in page space, if that point lies on its baseline."""
        h, v = apply(self.inverse, x, y)
        gap, size = h - self.end, self.font.size
        if not (abs(v) <= size * _NEGLIGIBLE and abs(gap) < size * _LONGEST_GAP):
            return False
        if abs(gap) > size * _NEGLIGIBLE:
            self.words.append([])
            self.gaps.append(round(gap))
            self.end += round(gap)
        return True

    def add(self, code: int) -> None:
        if self._is_wide:
            self.words[-1].append(code >> 8)
        self.words[-1].append(code & 255 if self._is_wide else code)
        self.end += self.font.widths[code]


@final
class PostScriptTypesetter:
    """The placing of one string.

    It starts at the current point, which `finish` moves to the end of the text.
    """

    def __init__(self, vm: Interpreter, font: Dict, uses_widths: bool = True) -> None:
        vm.graphics.path.need_point()
        self._vm = vm
        self._is_vertical = is_vertical(font)
        a, b, c, d, _, _ = vm.graphics.surface.state.ctm
        self._axes: Matrix = (a, b, c, d, 0.0, 0.0)
        self._x, self._y = vm.graphics.path.x, vm.graphics.path.y
        self._run: _OpenRun | None = None
        self._uses_widths = uses_widths
        self._start = (self._x, self._y)
        self._painted: list[tuple[GlyphRun, Matrix]] = []
        self._is_repeatable = True  # painting the runs again would have the same effect as showing the string

    def move(self, dx: float, dy: float) -> None:
        """Move the position by a distance in user space."""
        a, b, c, d, _, _ = self._axes
        self._x += a * dx + c * dy
        self._y += b * dx + d * dy

    def show(self, character: ShownCharacter) -> tuple[float, float]:
        """Paint a glyph without moving the position, and return its advance."""
        self._vm.budget.charge(_COST_OF_A_GLYPH)
        glyph = self._glyph(character)
        to_page = self._to_page(character.level, glyph)
        if glyph.font is None or glyph.drawing is not None or glyph.fault is not None:
            self._is_repeatable = False
        if glyph.repaint is not None:
            self._is_repeatable = False
            self._flush()
            self._repaint(glyph, to_page)
        if glyph.font is not None:
            self._add(glyph.font, glyph, character.level, to_page)
        return advance(character, glyph, self._is_vertical)

    def trace(self, character: ShownCharacter, for_filling: bool) -> tuple[float, float]:
        """Add a glyph's outline to the current path without moving the position, and return its advance."""
        vm = self._vm
        glyph = self._glyph(character)
        font = character.level.font
        self._warn_of_stand_in(font)
        to_page = self._to_page(character.level, glyph)
        path = Path()
        if glyph.drawing is not None:
            path = drawing_path(glyph.drawing, multiply(glyph.placement, to_page))
        elif glyph.font is not None:
            path = glyph_path(glyph.font.face, glyph.code, multiply(glyph.placement, to_page))
            if glyph.font.face.pixels_per_em is not None:
                message = (
                    f"charpath finds no outlines in the bitmap font {glyph.font.name}; its text is left out"
                )
                vm.notices.warn("unsupported", message)
        if for_filling and font.entries.get("PaintType") == _STROKED:
            state = vm.graphics.surface.state.copy()
            state.ctm, state.line_width = to_page, number_at(font, "StrokeWidth", 0.0)
            path = outline_of_stroke(vm, path, state)
        vm.graphics.path.append(path)
        return advance(character, glyph, self._is_vertical)

    def finish(self) -> None:
        self._flush()
        self._vm.graphics.set_point(self._x, self._y)

    def layout(self) -> StringLayout | None:
        """What was shown, after `finish`, if it was one run that can simply be painted again."""
        if not self._is_repeatable or len(self._painted) != 1:
            return None
        run, (a, b, c, d, e, f) = self._painted[0]
        x, y = self._start
        return StringLayout(run, (a, b, c, d, e - x, f - y), (self._x - x, self._y - y))

    def _glyph(self, character: ShownCharacter) -> PostScriptGlyph:
        glyph = character.glyph(self._vm)
        if glyph.fault is not None:
            self._vm.notices.warn(*glyph.fault)
        if glyph.width_fault is not None and self._uses_widths:
            self._vm.notices.warn(*glyph.width_fault)
        return glyph

    def _to_page(self, level: Level, glyph: PostScriptGlyph) -> Matrix:
        """The matrix from the glyph's space to page space."""
        a, b, c, d, e, f = multiply(level.matrix, self._axes)
        x, y = glyph.shift
        if self._is_vertical and glyph.vertical is not None:
            x, y = x - glyph.vertical[2], y - glyph.vertical[3]
        return (a, b, c, d, self._x + e + a * x + c * y, self._y + f + b * x + d * y)

    def _add(self, font: Font, glyph: PostScriptGlyph, level: Level, to_page: Matrix) -> None:
        run = self._run
        x, y = apply(to_page, glyph.placement[4], glyph.placement[5])
        is_alike = (
            run is not None and run.font is font and run.level is level and run.placement == glyph.placement
        )
        if run is None or not is_alike or not run.reach(x, y):
            self._flush()
            unit = 1.0 / font.size
            matrix = multiply(multiply((unit, 0.0, 0.0, -unit, 0.0, 0.0), glyph.placement), to_page)
            inverse = invert(matrix)
            if inverse is None:
                return
            run = self._run = _OpenRun(font, level, glyph.placement, matrix, inverse)
        run.add(glyph.code)

    def _flush(self) -> None:
        run, self._run = self._run, None
        if run is None:
            return
        font = run.level.font
        self._warn_of_stand_in(font)
        surface = self._vm.graphics.surface
        state = surface.state
        if font.entries.get("PaintType") == _STROKED and font.entries.get("FontType") != 3:
            self._is_repeatable = False
            state = state.copy()
            state.text_mode = _STROKE_MODE
            state.ctm = multiply(run.level.matrix, self._axes)
            state.line_width, state.dash = number_at(font, "StrokeWidth", 0.0), ()
        words = [bytes(word) for word in run.words]
        glyphs = GlyphRun(run.font, 0, 0, words, run.gaps, run.end)
        self._painted.append((glyphs, run.matrix))
        surface.painter.glyphs(glyphs, run.matrix, state)

    def _repaint(self, glyph: PostScriptGlyph, to_page: Matrix) -> None:
        assert glyph.repaint is not None
        graphics = self._vm.graphics
        token = graphics.save()
        try:
            graphics.surface.state.ctm = to_page
            graphics.new_path()
            glyph.repaint()
        finally:
            graphics.restore(token)

    def _warn_of_stand_in(self, font: Dict) -> None:
        if STANDS_IN_KEY in font.entries:
            missing = text_of(font.entries[STANDS_IN_KEY], "")
            self._vm.fonts.catalog.warn_of_stand_in(missing, self._vm.notices)
