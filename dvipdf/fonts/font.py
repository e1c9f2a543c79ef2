"""A face at a size."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.fonts.faces import Face
from dvipdf.formats.tfm import Metrics


class Font:
    """A face at a size of `size` integer units to the em.

    `widths` are the exact advances in those units, by glyph code. The default is the face's, rounded.
    """

    __slots__ = ("face", "has_color_glyphs", "metrics", "name", "rgba", "size", "widths")

    def __init__(self, name: str, face: Face, size: int, widths: list[int] | None = None) -> None:
        self.name = name
        self.face = face
        self.size = size
        self.widths = [round(width * size) for width in face.widths] if widths is None else widths
        self.metrics: Metrics | None = None  # set if a TFM file gives the heights of its characters
        self.rgba: int | None = None  # XeTeX's fonts may have a colour of their own
        self.has_color_glyphs = False  # whether its face has OpenType's COLR table
