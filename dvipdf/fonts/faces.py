"""Faces: the sets of glyphs that devices embed, independent of size."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from enum import IntEnum

from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.glyphs import BitmapGlyph, Outline
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from dvipdf.fonts.native.colors import ColorGlyph
    from dvipdf.fonts.native.program import NativeProgram
    from dvipdf.fonts.type1 import Type1Program

InkBox = tuple[float, float, float, float]  # left, bottom, right and top, in em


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
    has_outlines = True  # false if its glyphs are bitmaps or drawings
    pixels_per_em: tuple[float, float] | None = None  # across and down, if it was made for a resolution
    traced_pixels: float | None = None  # to the em, if its outlines were traced from bitmaps
    glyph_names: Sequence[str] = ()  # by code, if an encoding selects its glyphs
    program: Type1Program | NativeProgram | None = None  # the font file, if a device can embed a subset

    def __init__(self, name: str, widths: Sequence[float]) -> None:
        self.name = name
        self.widths = widths
        self.slant = 0.0
        self.extend = 1.0
        self.embolden = 0.0  # the width, in em, of a stroke around each glyph
        self.texts: dict[int, str] = {}  # the Unicode text of codes whose glyph names do not give it

    @property
    def is_embedded(self) -> bool:
        """Whether the output carries the glyphs. If not, the viewer or printer must supply the font."""
        return True

    @property
    def lacks_program(self) -> bool:
        """Whether the output carries the glyphs but has no font file for them. PDF then uses Type 3."""
        return self.is_embedded and self.program is None

    def has_glyph(self, code: int) -> bool:
        """Whether the face has a glyph at this code. True where that cannot be known."""
        return True

    def text(self, code: int) -> str:
        """The Unicode text that a glyph copies as, or "" if that is unknown."""
        return self.texts.get(code, "")

    def outline(self, code: int) -> Outline:
        """A glyph's outline in em, before slant and extension. Raises FormatError if it is damaged."""
        return ()

    def ink_box(self, code: int) -> InkBox | None:
        """A box that holds a glyph's ink, before slant and extension, or None if it is blank."""
        numbers = [number for contour in self.outline(code) for step in contour for number in step]
        xs, ys = numbers[::2], numbers[1::2]
        return (min(xs), min(ys), max(xs), max(ys)) if numbers else None

    def own_width(self, code: int) -> float | None:
        """A glyph's advance in `program`, which may differ from the one that text is set with."""
        return None

    @property
    def takes_any_width(self) -> bool:
        """Whether a writer can give the glyphs of its embedded program the advances in `widths`."""
        return False

    def line_extent(self, size: int) -> tuple[float, float] | None:
        """The height and depth of a line of text at this size, if the font gives them."""
        return None

    def bitmap(self, code: int) -> BitmapGlyph | None:
        """A glyph's pixels, if it has any. Raises FormatError if they are damaged."""
        return None

    def color_glyph(self, code: int) -> ColorGlyph | None:
        """A glyph's coloured layers, if it has any. Raises FormatError if they are damaged."""
        return None


class Type1Face(Face):
    """A Type 1 font under an encoding. If it has no `program`, the viewer or printer supplies the font."""

    program: Type1Program | None

    def __init__(
        self, name: str, widths: Sequence[float], glyph_names: Sequence[str], program: Type1Program | None
    ) -> None:
        super().__init__(name, widths)
        self.glyph_names = glyph_names
        self.program = program
        self.subset = True
        self.resident = False  # printers have it, so PostScript output may just name it

    @property
    def is_embedded(self) -> bool:
        return self.program is not None

    def glyph_name(self, code: int) -> str:
        """The name of the glyph that a code shows, which is .notdef if the font lacks the encoded one."""
        name = self.glyph_names[code] if code < len(self.glyph_names) else NOTDEF
        return name if self.program is None or self.program.has(name) else NOTDEF

    def has_glyph(self, code: int) -> bool:
        return self.program is None or self.glyph_name(code) != NOTDEF

    def text(self, code: int) -> str:
        return self.texts.get(code) or glyph_text(self.glyph_name(code), (self.program or self).name)

    def outline(self, code: int) -> Outline:
        return () if self.program is None else self.program.outline(self.glyph_name(code))

    def ink_box(self, code: int) -> InkBox | None:
        guess = (0.0, -0.25, self.widths[code] / self.extend, 0.75)
        return super().ink_box(code) if self.is_embedded else guess

    def own_width(self, code: int) -> float | None:
        return None if self.program is None else self.program.width(self.glyph_name(code))

    @property
    def takes_any_width(self) -> bool:
        # A width is written in whole units, which must be fine enough for a standard's tolerance.
        return self.program is not None and 0.0 < self.program.font.matrix[0] < 0.0015


class ContourFace(Face):
    """Plain filled outlines, in em."""

    def __init__(self, name: str, widths: Sequence[float], glyphs: Mapping[int, Outline]) -> None:
        super().__init__(name, widths)
        self.glyphs = glyphs

    def has_glyph(self, code: int) -> bool:
        return code in self.glyphs

    def outline(self, code: int) -> Outline:
        return self.glyphs.get(code, ())
