"""Sets text in a font that has colour glyphs, such as emoji."""

from __future__ import annotations

from typing import Final

from dvipdf.errors import FormatError
from dvipdf.fonts.faces import Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.native.colors import ColorGlyph
from dvipdf.graphics.color_layers import paint_layers
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import Matrix, multiply, scaling
from dvipdf.graphics.state import GraphicsState, Surface
from dvipdf.notices import Notices

_INVISIBLE: Final = 3  # the text mode
_DRAWING_UNITS: Final = 1000.0  # to the em


class ColorGlyphs:
    """Paints each colour glyph as a drawing over invisible text, so that it can be found and copied."""

    def __init__(self, surface: Surface, notices: Notices) -> None:
        self._surface = surface
        self._notices = notices
        self._drawings: dict[tuple[Face, int, bool], Drawing] = {}

    def occur_in(self, run: GlyphRun) -> bool:
        """Whether any glyph of the run is a colour glyph."""
        return any(self._color_glyph(run.font, code) is not None for code, _ in run.glyphs())

    def _color_glyph(self, font: Font, code: int) -> ColorGlyph | None:
        try:
            return font.face.color_glyph(code)
        except FormatError as error:
            message = f"{error}; glyph {code} loses its colour layers, and may be blank"
            self._notices.warn("damaged-file", message, key=f"{error.file} COLR")
            return None

    def paint(self, run: GlyphRun, matrix: Matrix) -> None:
        """Paint all the glyphs of a run, coloured or not. `matrix` leads from its units to page space."""
        surface, font = self._surface, run.font
        hidden = surface.state.copy()
        hidden.text_mode = _INVISIBLE
        text, size = run.text, float(font.size)
        for code, h in run.glyphs():
            glyph = self._color_glyph(font, code)
            single = GlyphRun(font, h, run.v, [code.to_bytes(2, "big")], [0], h + font.widths[code])
            single.text, text = text, None if text is None else ""
            surface.painter.glyphs(single, matrix, surface.state if glyph is None else hidden)
            if glyph is not None and surface.state.text_mode != _INVISIBLE:
                em = (size * font.face.extend, 0.0, size * font.face.slant, -size, float(h), float(run.v))
                self._paint_glyph(font, code, glyph, multiply(em, matrix))

    def _paint_glyph(self, font: Font, code: int, glyph: ColorGlyph, matrix: Matrix) -> None:
        def warn(loss: str) -> None:
            message = f"the colour glyph {code} of the font {font.name} is simplified: {loss}"
            self._notices.warn("unsupported", message, key=f"{font.name} {loss}")

        for loss in glyph.losses:
            warn(loss)
        painter, state = self._surface.painter, self._surface.state
        if glyph.uses_text_color:
            paint_layers(glyph.layers, painter, matrix, state, warn)
            return
        # As a group, a translucent glyph does not show its lower layers through the upper ones.
        is_group = state.fill_alpha < 1.0 or state.blend_mode != "Normal" or state.soft_mask is not None
        drawing = self._drawings.get((font.face, code, is_group))
        if drawing is None:
            drawing = self._drawings[font.face, code, is_group] = Drawing()
            drawing.group = {"I": True} if is_group else None
            units = scaling(_DRAWING_UNITS, _DRAWING_UNITS)
            paint_layers(glyph.layers, drawing, units, GraphicsState(), warn)
        painter.form(drawing, multiply(scaling(1 / _DRAWING_UNITS, 1 / _DRAWING_UNITS), matrix), state)
