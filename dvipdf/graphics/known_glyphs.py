"""The glyphs that a check has seen, so that it can let most runs pass at a glance."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from collections.abc import Callable

from dvipdf.fonts.faces import Face
from dvipdf.graphics.code_set import CodeSet
from dvipdf.graphics.color.base import Color
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import Box, Matrix, transform_box
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Any, final

PaintText = Callable[[GlyphRun, Any, GraphicsState], None]


@final
class _FaceGlyphs:
    """The known codes of a face, and how far their ink reaches, in em."""

    def __init__(self, code_bytes: int) -> None:
        self.codes = CodeSet(code_bytes)
        self.across = self.down = self.up = 0.0


@final
class KnownGlyphs:
    """A set of glyphs of any faces."""

    def __init__(self) -> None:
        self._faces: dict[Face, _FaceGlyphs] = {}

    def add(self, face: Face, code: int, reach: Box | None = None) -> None:
        """Add a glyph. `reach` is a box in em, with y up, that holds its origin, its ink and its advance."""
        glyphs = self._faces.get(face)
        if glyphs is None:
            glyphs = self._faces[face] = _FaceGlyphs(face.code_bytes)
        glyphs.codes.add(code)
        if reach is not None:
            left, bottom, right, top = reach
            glyphs.across = max(glyphs.across, right - left)
            glyphs.down, glyphs.up = max(glyphs.down, -bottom), max(glyphs.up, top)

    def cover(self, run: GlyphRun) -> bool:
        """Whether every glyph of the run is known."""
        glyphs = self._faces.get(run.font.face)
        if glyphs is None:
            return False
        for word in run.words:  # noqa: SIM110 (compiled, the loop is quicker)
            if not glyphs.codes.spells(word):
                return False
        return True

    def lie_within(self, run: GlyphRun, matrix: Matrix, area: Box) -> bool:
        """Whether every glyph of the run is known, and surely has its ink inside `area`."""
        if not self.cover(run):
            return False
        glyphs, size = self._faces[run.font.face], float(run.font.size)
        backward = 0  # no glyph stands further than this outside the run's two ends
        for gap in run.gaps:
            if gap < 0:
                backward -= gap
        across = glyphs.across * size + backward
        reach = (run.h - across, run.v - glyphs.up * size, run.end + across, run.v + glyphs.down * size)
        left, bottom, right, top = transform_box(reach, matrix)
        return area[0] < left and area[1] < bottom and right < area[2] and top < area[3]


@final
class TextBypass:
    """Sends known glyphs in known `colors` and an otherwise plain state past a filter, and the rest to it."""

    def __init__(self, known: KnownGlyphs, to_device: PaintText, to_filter: PaintText) -> None:
        self.colors: set[Color] = set()
        self._known, self._to_device, self._to_filter = known, to_device, to_filter

    def glyphs(self, run: GlyphRun, matrix: Any, state: GraphicsState) -> None:
        # Were `matrix` typed, compiled code would take it apart and make a new tuple.
        is_plain = state.soft_mask is None and state.blend_mode == "Normal" and not state.print_parameters
        is_known = state.fill in self.colors and (state.stroke is state.fill or state.stroke in self.colors)
        if is_plain and is_known and run.text is None and self._known.cover(run):
            self._to_device(run, matrix, state)
        else:
            self._to_filter(run, matrix, state)
