"""The glyphs that a check has seen, so that it can let most runs pass at a glance."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from typing import final

from dvipdf.fonts.faces import Face
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import Box, Matrix, transform_box


@final
class _FaceGlyphs:
    """The known codes of a face, and how far their ink reaches, in em."""

    def __init__(self, code_bytes: int) -> None:
        self.code_bytes = code_bytes
        self.is_known = [False] * 256**code_bytes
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
        glyphs.is_known[code] = True
        if reach is not None:
            left, bottom, right, top = reach
            glyphs.across = max(glyphs.across, right - left)
            glyphs.down, glyphs.up = max(glyphs.down, -bottom), max(glyphs.up, top)

    def cover(self, run: GlyphRun) -> bool:
        """Whether every glyph of the run is known."""
        glyphs = self._faces.get(run.font.face)
        if glyphs is None:
            return False
        is_known = glyphs.is_known
        for word in run.words:
            if glyphs.code_bytes == 1:
                for code in word:
                    if not is_known[code]:
                        return False
            else:
                for start in range(0, len(word), 2):
                    if not is_known[word[start] << 8 | word[start + 1]]:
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
