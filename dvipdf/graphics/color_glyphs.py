"""Paints colour glyphs, such as emoji, from their COLR layers, with fills, shadings and soft masks."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from dvipdf.errors import FormatError
from dvipdf.fonts.faces import Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.native.colors import ColorGlyph, Composite, Gradient, Layer, LayerInk
from dvipdf.formats.pdf.objects import Dictionary, Value
from dvipdf.graphics.color import rgb, to_rgb
from dvipdf.graphics.device import Painter
from dvipdf.graphics.drawing import GLYPH_UNITS, Drawing
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import IDENTITY, Box, Matrix, invert, multiply, scaling, transform_box
from dvipdf.graphics.path import from_outline, rectangle
from dvipdf.graphics.patterns import Shading
from dvipdf.graphics.state import INVISIBLE_TEXT, Clip, GraphicsState, SoftMask, Surface
from dvipdf.hints import Final
from dvipdf.notices import Notices

_ANY_GLYPH: Final[Box] = (-8.0, -8.0, 8.0, 8.0)  # in em
_MOST_PERIODS: Final = 256  # how often a gradient is repeated in each direction
_BLEND_MODES: Final = {
    "SRC_OVER": "Normal",
    "SCREEN": "Screen",
    "OVERLAY": "Overlay",
    "DARKEN": "Darken",
    "LIGHTEN": "Lighten",
    "COLOR_DODGE": "ColorDodge",
    "COLOR_BURN": "ColorBurn",
    "HARD_LIGHT": "HardLight",
    "SOFT_LIGHT": "SoftLight",
    "DIFFERENCE": "Difference",
    "EXCLUSION": "Exclusion",
    "MULTIPLY": "Multiply",
    "HSL_HUE": "Hue",
    "HSL_SATURATION": "Saturation",
    "HSL_COLOR": "Color",
    "HSL_LUMINOSITY": "Luminosity",
}

Layers = Sequence[Layer | Composite]
Stops = list[tuple[float, LayerInk]]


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
        hidden.text_mode = INVISIBLE_TEXT
        text, size = run.text, float(font.size)
        for code, h in run.glyphs():
            glyph = self._color_glyph(font, code)
            single = GlyphRun(font, h, run.v, [code.to_bytes(2, "big")], [0], h + font.widths[code])
            single.text, text = text, None if text is None else ""
            surface.painter.glyphs(single, matrix, surface.state if glyph is None else hidden)
            if glyph is not None and surface.state.text_mode != INVISIBLE_TEXT:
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
            _paint_layers(glyph.layers, painter, matrix, state, warn)
            return
        # As a group, a translucent glyph does not show its lower layers through the upper ones.
        is_group = state.fill_alpha < 1.0 or state.blend_mode != "Normal" or state.soft_mask is not None
        drawing = self._drawings.get((font.face, code, is_group))
        if drawing is None:
            drawing = self._drawings[font.face, code, is_group] = Drawing()
            drawing.group = {"I": True} if is_group else None
            units = scaling(GLYPH_UNITS, GLYPH_UNITS)
            _paint_layers(glyph.layers, drawing, units, GraphicsState(), warn)
        painter.form(drawing, multiply(scaling(1 / GLYPH_UNITS, 1 / GLYPH_UNITS), matrix), state)


def _paint_layers(
    layers: Layers, painter: Painter, matrix: Matrix, state: GraphicsState, warn: Callable[[str], None]
) -> None:
    """Paint layers from the lowest up.

    `matrix` leads from the em to page space. `warn` is told what could not be painted as the font means it.
    """
    for layer in layers:
        if isinstance(layer, Composite):
            painter.form(_composite(layer, matrix, state, warn), IDENTITY, state)
        else:
            _paint_layer(layer, painter, matrix, state.copy())


def _paint_layer(layer: Layer, painter: Painter, matrix: Matrix, state: GraphicsState) -> None:
    paths = [from_outline(outline).transformed(matrix) for outline in layer.outlines]
    paint = layer.paint
    area = paths.pop() if paths else rectangle(_ANY_GLYPH).transformed(matrix)
    for path in paths:
        state.clip = Clip(path, False, state.clip)
    if isinstance(paint, Gradient):
        state.clip = Clip(area, False, state.clip)
        _paint_gradient(paint, painter, multiply(paint.matrix, matrix), state, area.control_box())
        return
    if paint.rgb is not None:
        state.fill = rgb(*paint.rgb)
    state.fill_alpha *= paint.alpha
    painter.fill(area, False, state)


def _paint_gradient(
    gradient: Gradient, painter: Painter, matrix: Matrix, state: GraphicsState, box: Box | None
) -> None:
    """Paint a gradient over `box`. If its opacity varies, that becomes a soft mask."""
    back = invert(matrix)
    # The COLR specification says that a gradient of no extent paints nothing.
    if box is None or back is None or not gradient.stops or gradient.start == gradient.end:
        return
    gradient = gradient._replace(stops=_extended_stops(gradient, transform_box(box, back)))
    text_color = to_rgb(state.fill)
    shading = _shading(gradient, "DeviceRGB", lambda ink: list(ink.rgb or text_color))
    alphas = {ink.alpha for _, ink in gradient.stops}
    if len(alphas) == 1:
        state.fill_alpha *= alphas.pop()
        painter.shade(shading, matrix, state)
        return
    mask, faded, masked = Drawing(box), Drawing(box), GraphicsState()
    mask.group, faded.group = {"CS": "DeviceGray"}, {"I": True}
    mask.shade(_shading(gradient, "DeviceGray", lambda ink: [ink.alpha]), matrix, GraphicsState())
    masked.soft_mask = SoftMask({"S": "Luminosity", "G": mask}, IDENTITY)
    faded.shade(shading, matrix, masked)
    painter.form(faded, IDENTITY, state)


def _shading(gradient: Gradient, space: str, values: Callable[[LayerInk], list[float]]) -> Shading:
    """An axial or radial shading (ISO 32000-1, 8.7.4.5) of the `values` of the gradient's colours."""
    stops, start, end = gradient.stops, gradient.start, gradient.end
    first, last = stops[0][0], stops[-1][0]
    steps = [(low, high) for low, high in pairwise(stops) if high[0] > low[0]]
    functions: list[Value] = [
        {"FunctionType": 2, "Domain": [0, 1], "N": 1, "C0": values(low[1]), "C1": values(high[1])}
        for low, high in steps
    ]
    function: Dictionary = {"FunctionType": 3, "Domain": [first, last], "Functions": functions}
    function |= {"Bounds": [low[0] for low, _ in steps[1:]], "Encode": [0, 1] * len(steps)}
    if len(start) == 3 and start[2] != end[2]:
        # A radius may not be negative, so the shading ends where the circles shrink to a point.
        apex = start[2] / (start[2] - end[2])
        first, last = (max(first, apex), last) if end[2] > start[2] else (first, min(last, apex))
    ends = [[a + offset * (b - a) for a, b in zip(start, end, strict=True)] for offset in (first, last)]
    coordinates = [max(value, 0.0) if place == 2 else value for at in ends for place, value in enumerate(at)]
    entries: Dictionary = {"ShadingType": len(start), "ColorSpace": space, "Coords": coordinates}
    return Shading(entries | {"Domain": [first, last], "Function": function, "Extend": [True, True]})


def _reach(gradient: Gradient, box: Box) -> float:
    """An upper bound on the magnitude of the gradient's offsets within a box."""
    start, end = gradient.start, gradient.end
    farthest = max(math.dist(start[:2], (x, y)) for x in box[0::2] for y in box[1::2])
    length = math.dist(start[:2], end[:2])
    if len(start) == 2:
        return farthest / length
    return (farthest + start[2]) / max(abs(abs(end[2] - start[2]) - length), 1.0)


def _extended_stops(gradient: Gradient, box: Box) -> Stops:
    """The colour stops, extended to cover a box: repeated, reflected, or padded with the end colours."""
    stops = gradient.stops
    first, last = stops[0][0], stops[-1][0]
    period = last - first
    if gradient.extend == "PAD" or math.isclose(period, 0.0):
        return [(min(first, 0.0) - 0.01, stops[0][1]), *stops, (max(last, 1.0) + 0.01, stops[-1][1])]
    mirrored = [(first + last - offset, ink) for offset, ink in reversed(stops)]
    # Some readers sample the whole function at only 256 places, so needless repeats would blur it.
    periods = min(math.ceil((_reach(gradient, box) + abs(first)) / period), _MOST_PERIODS)
    return [
        (offset + turn * period, ink)
        for turn in range(-periods, periods + 1)
        for offset, ink in (mirrored if gradient.extend == "REFLECT" and turn % 2 else stops)
    ]


def _composite(
    composite: Composite, matrix: Matrix, outer: GraphicsState, warn: Callable[[str], None]
) -> Drawing:
    """A transparency group that combines a source with a backdrop in one of COLR's composite modes."""

    def group(layers: Layers) -> Drawing:
        drawing, state = Drawing(transform_box(_ANY_GLYPH, matrix)), GraphicsState()
        drawing.group, state.fill = {"I": True}, outer.fill
        _paint_layers(layers, drawing, matrix, state, warn)
        return drawing

    mode, backdrop, source = composite
    if mode.startswith("DEST"):
        mode, backdrop, source = mode.replace("DEST", "SRC"), source, backdrop
    if mode in ("CLEAR", "SRC"):
        return group(source if mode == "SRC" else [])
    drawing, state = group([] if mode == "SRC_IN" else backdrop), GraphicsState()
    if mode in ("SRC_IN", "SRC_ATOP"):
        state.soft_mask = SoftMask({"S": "Alpha", "G": group(backdrop)}, IDENTITY)
    elif mode in _BLEND_MODES:
        state.blend_mode = _BLEND_MODES[mode]
    else:
        warn(f"its layers are laid over each other in place of the composite mode {composite.mode}")
    drawing.form(group(source), IDENTITY, state)
    return drawing
