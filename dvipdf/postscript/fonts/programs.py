"""The Type 1 programs that figures draw on, each embedded once."""

from __future__ import annotations

from typing import Final, final

from dvipdf.fonts.faces import Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.formats.type1.font import Type1Font
from dvipdf.graphics.matrix import IDENTITY, invert
from dvipdf.postscript.fonts.glyphs import UNITS_PER_EM, CodePool, Glyph

_MERGE_CANDIDATES: Final = 8  # keeps the search linear in the number of figures


@final
class SharedProgram:
    """A program, and the codes that its glyphs have been given."""

    def __init__(self, program: Type1Program) -> None:
        self.program = program
        a, b, c, d, e, f = program.font.matrix
        self._placement = invert((a, b, c, d, e, f)) or IDENTITY
        self._pool = CodePool(self._new_font)
        self._places: dict[str, tuple[Font, int]] = {}

    def glyph(self, name: str, wish: int) -> tuple[Glyph, tuple[float, float]]:
        """The glyph and its side bearing."""
        traced = self.program.glyph(name)
        dx, dy = traced.advance
        if name not in self._places:
            font, code = self._places[name] = self._pool.take(wish, dx * self.program.font.matrix[0])
            assert isinstance(font.face, Type1Face) and isinstance(font.face.glyph_names, list)
            font.face.glyph_names[code] = name
        font, code = self._places[name]
        return Glyph(font, code, self._placement, dx, dy), traced.side_bearing

    def absorb(self, other: Type1Font) -> bool:
        """Take in the glyphs of `other`, if it is another subset of the same font."""
        own = self.program.font
        if (own.matrix, own.len_iv, own.hints, own.weights) != (
            other.matrix,
            other.len_iv,
            other.hints,
            other.weights,
        ):
            return False
        if any(own.charstrings.get(name, code) != code for name, code in other.charstrings.items()):
            return False
        if any(own.subrs.get(number, code) != code for number, code in other.subrs.items()):
            return False
        own.charstrings.update(other.charstrings)
        own.subrs.update(other.subrs)
        return True

    def _new_font(self) -> Font:
        face = Type1Face(self.program.name, [0.0] * 256, [NOTDEF] * 256, self.program)
        return Font(face.name, face, UNITS_PER_EM, [0] * 256)


@final
class Programs:
    def __init__(self) -> None:
        self._installed: dict[Type1Program, SharedProgram] = {}
        self._from_figures: dict[str, list[SharedProgram]] = {}

    def installed(self, program: Type1Program) -> SharedProgram:
        if program not in self._installed:
            self._installed[program] = SharedProgram(program)
        return self._installed[program]

    def holding(self, font: Type1Font) -> SharedProgram:
        """A program with all the glyphs of a figure's font."""
        namesakes = self._from_figures.setdefault(font.name, [])
        for shared in namesakes[-_MERGE_CANDIDATES:]:
            if shared.absorb(font):
                return shared
        namesakes.append(SharedProgram(Type1Program(font, f"the font {font.name} of a figure")))
        return namesakes[-1]
