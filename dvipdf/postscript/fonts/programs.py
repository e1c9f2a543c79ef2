"""The Type 1 font programs that figures use, shared so that each is embedded once."""

from __future__ import annotations

from dvipdf.fonts.faces import Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.standard_widths import fitted_outline
from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.formats.type1.font import Type1Font
from dvipdf.graphics.matrix import IDENTITY, invert
from dvipdf.hints import Final, final
from dvipdf.postscript.fonts.glyphs import CodePool, Fault, PostScriptGlyph

_UNNOTICED: Final = 1.0  # a difference of width, in the font's units, that needs no new outline
_MERGE_CANDIDATES: Final = 8  # keeps the search linear in the number of figures


@final
class SharedProgram:
    """A Type 1 program, and the codes that have been allocated to its glyphs.

    `widths`, in thousandths of the em, override the glyphs' own. With `stretches`, outlines are scaled to
    fit.
    """

    def __init__(
        self, program: Type1Program, widths: dict[str, int] | None = None, stretches: bool = False
    ) -> None:
        self.program = program
        self._widths = widths or {}
        self._stretches = stretches
        self._refitted: SharedProgram | None = None  # holds the glyphs that had to be redrawn for `widths`
        a, b, c, d, e, f = program.font.matrix
        self._placement = invert((a, b, c, d, e, f)) or IDENTITY
        self._names: list[str] = []  # the encoding of the face that the pool is filling
        self._pool = CodePool(self._new_face)
        self._places: dict[str, tuple[Font, int]] = {}

    def glyph(self, name: str, wish: int) -> PostScriptGlyph:
        traced = self.program.glyph(name)
        dx, dy = traced.advance
        if name in self._widths:
            own_width, dx = dx, round(self._widths[name] / (1000.0 * self.program.font.matrix[0]), 3)
            if abs(dx - own_width) > _UNNOTICED:
                return self._refit(name, own_width, dx).glyph(name, wish)
        if name not in self._places:
            font, code = self._places[name] = self._pool.take(wish, dx * self.program.font.matrix[0])
            self._names[code] = name
        font, code = self._places[name]
        glyph = PostScriptGlyph(font, code, self._placement, dx, dy)
        glyph.side_bearing = traced.side_bearing
        if not traced.steps and (problem := self.program.damage(name)):
            file = self.program.file
            glyph.fault = Fault("damaged-file", f"{file}: {problem}; it is left blank", file)
        return glyph

    def _refit(self, name: str, own_width: float, width: float) -> SharedProgram:
        """A program in which the glyph has `width`.

        The installed program is left unchanged for TeX's text.
        """

        from dvipdf.formats.type1.outlines import encode_outline

        if self._refitted is None:
            font = self.program.font._replace(charstrings={}, subrs={}, len_iv=-1, weights=())
            self._refitted = SharedProgram(Type1Program(font, self.program.file))
        charstrings = self._refitted.program.font.charstrings
        if name not in charstrings:
            outline = self.program.glyph(name).outline(IDENTITY)
            charstrings[name] = encode_outline(
                fitted_outline(outline, own_width, width, self._stretches), width
            )
        return self._refitted

    def absorb(self, other: Type1Font) -> bool:
        """Add the glyphs of `other` if it is another subset of the same font, and tell whether it was."""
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

    def _new_face(self) -> Type1Face:
        self._names = [NOTDEF] * 256
        return Type1Face(self.program.name, [0.0] * 256, self._names, self.program)


@final
class Programs:
    """The font programs that figures define. Subsets of the same font are merged."""

    def __init__(self) -> None:
        self._from_figures: dict[str, list[SharedProgram]] = {}

    def holding(self, font: Type1Font) -> SharedProgram:
        """Find or make a program that has all the glyphs of a figure's font."""
        namesakes = self._from_figures.setdefault(font.name, [])
        for shared in namesakes[-_MERGE_CANDIDATES:]:
            if shared.absorb(font):
                return shared
        namesakes.append(SharedProgram(Type1Program(font, f"the font {font.name} of a figure")))
        return namesakes[-1]
