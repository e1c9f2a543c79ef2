"""The one graphics state that DVI text and every dialect of special paint in."""

from __future__ import annotations

from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.color import BLACK, Color
from dvipdf.graphics.matrix import IDENTITY, Matrix
from dvipdf.graphics.path import Path


class Clip:
    """The inside of `path`, in page space, within the `outer` clip. Never changed once made."""

    __slots__ = ("even_odd", "outer", "path")

    def __init__(self, path: Path, even_odd: bool, outer: Clip | None) -> None:
        self.path = path
        self.even_odd = even_odd
        self.outer = outer


class SoftMask:
    """`definition` is PDF's soft-mask dictionary, whose G may be a Drawing; `matrix` places it."""

    __slots__ = ("definition", "matrix")

    def __init__(self, definition: Dictionary, matrix: Matrix) -> None:
        self.definition = definition
        self.matrix = matrix


class GraphicsState:
    """`ctm` maps user space to page space: big points, y up, from the sheet's lower left corner."""

    def __init__(self) -> None:
        self.ctm: Matrix = IDENTITY
        self.clip: Clip | None = None
        self.fill: Color = BLACK
        self.stroke: Color = BLACK
        self.line_width = 1.0
        self.line_cap = 0
        self.line_join = 0
        self.miter_limit = 10.0
        self.dash: tuple[float, ...] = ()
        self.dash_offset = 0.0
        self.fill_alpha = 1.0
        self.stroke_alpha = 1.0
        self.blend_mode = "Normal"
        self.soft_mask: SoftMask | None = None
        self.overprint = False
        self.text_mode = 0  # as PDF's Tr: 0 fill, 1 stroke, 2 both, 3 neither

    def set_color(self, color: Color) -> None:
        self.fill = color
        self.stroke = color

    def copy(self) -> GraphicsState:
        twin = GraphicsState()
        twin.ctm = self.ctm
        twin.clip = self.clip
        twin.fill = self.fill
        twin.stroke = self.stroke
        twin.line_width = self.line_width
        twin.line_cap = self.line_cap
        twin.line_join = self.line_join
        twin.miter_limit = self.miter_limit
        twin.dash = self.dash
        twin.dash_offset = self.dash_offset
        twin.fill_alpha = self.fill_alpha
        twin.stroke_alpha = self.stroke_alpha
        twin.blend_mode = self.blend_mode
        twin.soft_mask = self.soft_mask
        twin.overprint = self.overprint
        twin.text_mode = self.text_mode
        return twin
