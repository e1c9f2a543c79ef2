"""Shadings and patterns. A pattern's `matrix` leads from its own space to page space."""

from __future__ import annotations

from dvipdf.formats.pdf.objects import Dictionary, Indirect, Stream
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.matrix import Box, Matrix, multiply


class Shading(Indirect):
    """A shading of type 1 to 7, as PDF writes it (ISO 32000-1, section 8.7.4.5)."""

    def __init__(self, definition: Dictionary | Stream) -> None:
        self.definition = definition

    def box(self) -> Box | None:
        """The shading's own BBox, if it has one."""
        entries = self.definition.dictionary if isinstance(self.definition, Stream) else self.definition
        box = entries.get("BBox")
        sides = (
            [side for side in box if isinstance(side, (int, float))] if isinstance(box, (list, tuple)) else []
        )
        return (sides[0], sides[1], sides[2], sides[3]) if len(sides) == 4 else None


class ShadingPattern:
    """A shading that is used as a colour (ISO 32000-1, section 8.7.4)."""

    def __init__(self, shading: Shading, matrix: Matrix) -> None:
        self.shading = shading
        self.matrix = matrix


class TilingPattern(Indirect):
    """A pattern that repeats `cell` at each `step` across and up (ISO 32000-1, section 8.7.3).

    The cell must have a box.
    """

    def __init__(self, cell: Drawing, step: tuple[float, float], matrix: Matrix) -> None:
        self.cell = cell
        self.step = step
        self.matrix = matrix

    def entries(self) -> Dictionary:
        """The entries of the pattern's dictionary that PDF and PostScript share."""
        return {
            "PatternType": 1,
            "PaintType": 1 if self.cell.colored else 2,
            "TilingType": 1,
            "BBox": self.cell.box,
            "XStep": self.step[0],
            "YStep": self.step[1],
        }


Pattern = ShadingPattern | TilingPattern


def moved_pattern(pattern: Pattern, matrix: Matrix) -> Pattern:
    """The pattern in the space to which `matrix` leads from its page space."""
    placed = multiply(pattern.matrix, matrix)
    if isinstance(pattern, TilingPattern):
        return TilingPattern(pattern.cell, pattern.step, placed)
    return ShadingPattern(pattern.shading, placed)
