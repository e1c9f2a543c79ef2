"""Faces: the sets of glyphs that devices embed, independent of size."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import TYPE_CHECKING

from dvipdf.formats.glyphs import BitmapGlyph, Outline

if TYPE_CHECKING:
    from dvipdf.fonts.type1 import Type1Program


class WritingMode(IntEnum):
    """Whether glyphs advance across or down. The values are WMode's (ISO 32000-1, 9.7.4.3 and 9.7.5.3)."""

    HORIZONTAL = 0
    VERTICAL = 1


class Face:
    """A set of glyphs, on an em of 1 with y up. Devices tell faces apart by identity.

    A glyph is selected by a glyph code of `code_bytes` bytes. That need not be the character code in the
    DVI file: `TexFont.glyph_code` maps one to the other.

    `widths` are the advances that text is set with, by glyph code, even if the font file has others. A
    glyph's point (x, y) is drawn at (extend * x + slant * y, y), and `widths` already allow for that.
    """

    code_bytes = 1
    writing_mode = WritingMode.HORIZONTAL

    def __init__(self, name: str, widths: Sequence[float]) -> None:
        self.name = name
        self.widths = widths
        self.slant = 0.0
        self.extend = 1.0
        self.embolden = 0.0  # the width, in em, of a stroke around each glyph
        self.texts: Mapping[int, str] = {}  # the Unicode text of codes whose glyph names do not give it

    def has_glyph(self, code: int) -> bool:
        """Whether the face has a glyph at this code. True where that cannot be known."""
        return True

    def outline(self, code: int) -> Outline:
        """The outline of a glyph in em. It is empty if the face has no outlines."""
        return ()


class Type1Face(Face):
    """A Type 1 font under an encoding. If it has no `program`, the viewer or printer supplies the font."""

    def __init__(
        self, name: str, widths: Sequence[float], glyph_names: Sequence[str], program: Type1Program | None
    ) -> None:
        super().__init__(name, widths)
        self.glyph_names = glyph_names
        self.program = program
        self.subset = True
        self.resident = False  # printers have it, so PostScript output may just name it

    def has_glyph(self, code: int) -> bool:
        name = self.glyph_names[code]
        return self.program is None or (name != ".notdef" and self.program.has(name))

    def outline(self, code: int) -> Outline:
        return () if self.program is None else self.program.outline(self.glyph_names[code])


class BitmapFace(Face):
    """Bitmaps, with `pixels_per_em` of their pixels across and down the em."""

    def __init__(
        self,
        name: str,
        widths: Sequence[float],
        glyphs: Mapping[int, BitmapGlyph],
        pixels_per_em: tuple[float, float],
    ) -> None:
        super().__init__(name, widths)
        self.glyphs = glyphs
        self.pixels_per_em = pixels_per_em

    def has_glyph(self, code: int) -> bool:
        return self.glyphs.get(code) is not None


class ContourFace(Face):
    """Plain filled outlines, in em."""

    def __init__(self, name: str, widths: Sequence[float], glyphs: Mapping[int, Outline]) -> None:
        super().__init__(name, widths)
        self.glyphs = glyphs

    def has_glyph(self, code: int) -> bool:
        return code in self.glyphs

    def outline(self, code: int) -> Outline:
        return self.glyphs.get(code, ())
