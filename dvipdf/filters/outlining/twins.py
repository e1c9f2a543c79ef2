"""The outline font that takes the place of a Type 3 face."""

from __future__ import annotations

from itertools import groupby

from dvipdf.fonts.faces import Face, Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.outline_program import OutlineProgram, sound_outline
from dvipdf.fonts.tracing.faces import traced_face
from dvipdf.fonts.unicode import glyph_name_of
from dvipdf.formats.glyphs import Outline, transform_outline
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.graphics.drawing import GLYPH_UNITS, Drawing, DrawnFace, drawings_of
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.glyph_outline import outline_of_drawing
from dvipdf.graphics.matrix import multiply, scaling
from dvipdf.graphics.operations import Operation, PaintForm, PaintGlyphs
from dvipdf.graphics.path import from_outline
from dvipdf.graphics.state import INVISIBLE_TEXT, GraphicsState
from dvipdf.hints import Final
from dvipdf.notices import Notices

_FURTHEST: Final = 16.0  # em; CFF keeps the distance between two points in 16 bits
_MOST_STEPS: Final = 2500  # which always fit in the 65,535 bytes of a charstring
_FILL: Final = 0  # the text mode


class OutlineTwin:
    """A Type 1 face with the codes and the texts of `face`. It gains each glyph when that is first set.

    A glyph that no font can hold is painted as a drawing over text that carries its meaning. That text is
    invisible if the output `hides_text`, and else blank.
    """

    def __init__(self, face: Face, notices: Notices, hides_text: bool) -> None:
        self._source = face if face.pixels_per_em is None else traced_face(face, notices)
        self._notices = notices
        self._hides_text = hides_text
        self._is_drawn = isinstance(face, DrawnFace)
        self._program = OutlineProgram(face.name)
        self._names, self._widths = [NOTDEF] * 256, [0.0] * 256
        self._twin = twin = Type1Face(self._program.name, self._widths, self._names, self._program)
        twin.slant, twin.extend, twin.embolden = face.slant, face.extend, face.embolden
        self._fonts: dict[Font, Font] = {}
        self._drawings: dict[int, Drawing | None] = {}  # None if the figure has painted the glyph itself

    def operations(self, text: PaintGlyphs) -> list[Operation]:
        """What paints the same ink as `text`, and copies as the same characters."""
        run, matrix, state = text
        codes = set(b"".join(run.words))
        for code in sorted(codes):
            if self._names[code] == NOTDEF:
                self._add(code)
        if self._is_drawn and state.text_mode != INVISIBLE_TEXT:
            # A Type 3 glyph is never stroked (ISO 32000-1, 9.3.6).
            state = _in_mode(state, _FILL)
        font = self._font(run.font)
        if codes.isdisjoint(self._drawings):
            whole = GlyphRun(font, run.h, run.v, run.words, run.gaps, run.end)
            whole.text, whole.spaces = run.text, run.spaces
            return [PaintGlyphs(whole, matrix, state)]
        operations: list[Operation] = []
        stated, hidden = run.text, _in_mode(state, INVISIBLE_TEXT if self._hides_text else state.text_mode)
        spaces = run.spaces_after_glyphs()
        for is_drawing, alike in groupby(run.glyphs(), lambda glyph: glyph[0] in self._drawings):
            glyphs = list(alike)
            piece = _run_of(font, glyphs, run.v)
            piece.text, stated = stated, None if stated is None else ""
            piece.spaces, spaces = spaces[: len(glyphs)], spaces[len(glyphs) :]
            operations.append(PaintGlyphs(piece, matrix, hidden if is_drawing else state))
            if is_drawing and state.text_mode != INVISIBLE_TEXT:
                operations += self._forms(glyphs, text)
        return operations

    def _forms(self, glyphs: list[tuple[int, int]], text: PaintGlyphs) -> list[Operation]:
        face, size, state = self._twin, text.run.font.size / GLYPH_UNITS, text.state.copy()
        state.stroke, state.stroke_alpha, state.text_mode = state.fill, state.fill_alpha, _FILL
        axes = (size * face.extend, 0.0, size * face.slant, -size)
        return [
            PaintForm(drawing, multiply((*axes, float(h), float(text.run.v)), text.matrix), state)
            for code, h in glyphs
            if (drawing := self._drawings[code]) is not None
        ]

    def _font(self, font: Font) -> Font:
        if font not in self._fonts:
            twin = self._fonts[font] = Font(font.name, self._twin, font.size, font.widths)
            twin.metrics = font.metrics
        return self._fonts[font]

    def _add(self, code: int) -> None:
        source, text = self._source, self._source.text(code)
        width = source.widths[code] if code < len(source.widths) else 0.0
        advance = width / (source.extend or 1.0)
        outline = self._outline(code)
        if outline is None:
            # Some readers pass over text that has no extent.
            side = min(max(advance, 0.1), _FURTHEST)
            outline = (((0.0, 0.0), (side, 0.0), (side, 0.7), (0.0, 0.7)),) if self._hides_text else ()
        # Readers take the number in such a name for the character, as they do with a Type 3 font.
        name = glyph_name_of(text) or f"g{code}"
        name = f"{name}.g{code}" if self._program.has(name) else name
        self._program.add(name, outline, max(-_FURTHEST, min(advance, _FURTHEST)), parts=1)
        self._names[code], self._widths[code], self._twin.texts[code] = name, width, text

    def _outline(self, code: int) -> Outline | None:
        """A glyph's outline in em. If it can have none, its drawing is noted instead."""
        source, drawing = self._source, drawings_of(self._source).get(code)
        if not self._is_drawn:
            outline = sound_outline(source, code, self._notices)
            if _fits(outline):
                return outline
            drawing = Drawing()
            drawing.colored = False
            path = from_outline(outline).transformed(scaling(GLYPH_UNITS, GLYPH_UNITS))
            drawing.fill(path, False, GraphicsState())
        elif drawing is None:
            if not source.text(code).strip():
                return ()
        elif (merged := outline_of_drawing(drawing)) is not None:
            scale = 1.0 / GLYPH_UNITS
            if _fits(outline := transform_outline(merged, wide=scale, tall=scale)):
                return outline
        self._drawings[code] = drawing
        return None


def _fits(outline: Outline) -> bool:
    steps = [step for contour in outline for step in contour]
    return len(steps) <= _MOST_STEPS and all(abs(value) <= _FURTHEST for step in steps for value in step)


def _in_mode(state: GraphicsState, mode: int) -> GraphicsState:
    if state.text_mode != mode:
        state = state.copy()
        state.text_mode = mode
    return state


def _run_of(font: Font, glyphs: list[tuple[int, int]], v: int) -> GlyphRun:
    """The run of these glyphs, each given by its code and its h."""
    ends = [glyphs[0][1], *[h + font.widths[code] for code, h in glyphs]]
    gaps = [h - end for (_, h), end in zip(glyphs, ends, strict=False)]
    return GlyphRun(font, ends[0], v, [bytes([code]) for code, _ in glyphs], gaps, ends[-1])
