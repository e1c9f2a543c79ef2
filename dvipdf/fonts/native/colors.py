"""Colour glyphs (OpenType, "COLR", versions 0 and 1) as plain layers, in em and in the first palette."""

from __future__ import annotations

import copy
from collections.abc import Callable

from fontTools.misc.transform import Identity
from fontTools.ttLib.tables.C_O_L_R_ import LayerRecord
from fontTools.ttLib.tables.otTables import CompositeMode, ExtendMode, PaintFormat

from dvipdf.formats.glyphs import Outline, transform_outline
from dvipdf.hints import Any, Final
from dvipdf.records import NamedTuple

Affine = tuple[float, float, float, float, float, float]

_FOREGROUND: Final = 0xFFFF
_MOST_PAINTS: Final = 20_000  # in one glyph; paints may share and call each other without end
_DEEPEST: Final = 64


class LayerInk(NamedTuple):
    """A colour with its opacity. If `rgb` is None, it is the colour of the surrounding text."""

    rgb: tuple[float, float, float] | None
    alpha: float


class Gradient(NamedTuple):
    """Colours that run from `start` to `end`: two points, or two circles given as x, y and radius."""

    start: tuple[float, ...]
    end: tuple[float, ...]
    stops: list[tuple[float, LayerInk]]  # by rising offset
    extend: str  # PAD, REPEAT or REFLECT
    matrix: Affine


class Layer(NamedTuple):
    """Paint on the area that all of `outlines` have in common."""

    outlines: tuple[Outline, ...]
    paint: LayerInk | Gradient


class Composite(NamedTuple):
    """`source` combined with `backdrop`. `mode` is the name of a CompositeMode of the COLR table."""

    mode: str
    backdrop: list[Layer | Composite]
    source: list[Layer | Composite]


class ColorGlyph(NamedTuple):
    layers: list[Layer | Composite]  # from the bottom up
    uses_text_color: bool
    losses: list[str]  # features of the glyph that the layers cannot express


class ColorTable:
    """The colour glyphs of one font. `outline` gives a glyph's outline in em by its id."""

    def __init__(self, font: Any, outline: Callable[[int], Outline], is_instance: bool) -> None:
        self._font = font
        self._outline = outline
        self._is_instance = is_instance
        self._units = font["head"].unitsPerEm
        self._palette = font["CPAL"].palettes[0]
        colr = font["COLR"]
        self._table = None if colr.version == 0 else colr.table
        self._plain = colr.ColorLayers if colr.version == 0 else _version_0_layers(colr.table)
        listed = self._table and self._table.BaseGlyphList
        self._paints = {each.BaseGlyph: each.Paint for each in listed.BaseGlyphPaintRecord} if listed else {}
        self._count = 0
        self._uses_text_color = False
        self._losses: dict[str, None] = {}

    def glyph(self, glyph_id: int) -> ColorGlyph | None:
        name = self._font.getGlyphName(glyph_id)
        self._count, self._uses_text_color, self._losses = 0, False, {}
        layers: list[Layer | Composite]
        if name in self._paints:
            layers = self._base_glyph(name, Identity, (), 0)
        elif self._plain.get(name):
            layers = [
                Layer((self._placed(layer.name, Identity),), self._ink(layer.colorID, 1.0))
                for layer in self._plain[name]
            ]
        else:
            return None
        return ColorGlyph(layers, self._uses_text_color, list(self._losses))

    def _base_glyph(
        self, name: str, matrix: Any, outlines: tuple[Outline, ...], depth: int
    ) -> list[Layer | Composite]:
        box = self._table.ClipList.clips.get(name) if self._table and self._table.ClipList else None
        if box is not None:
            corners = [(box.xMin, box.yMin), (box.xMax, box.yMin), (box.xMax, box.yMax), (box.xMin, box.yMax)]
            outlines = (*outlines, transform_outline((tuple(corners),), *self._to_em(matrix)))
        return self._layers(self._paints[name], matrix, outlines, depth)

    def _layers(
        self, paint: Any, matrix: Any, outlines: tuple[Outline, ...], depth: int
    ) -> list[Layer | Composite]:
        self._count += 1
        depth += 1
        if self._count > _MOST_PAINTS or depth > _DEEPEST:
            raise ValueError(f"a colour glyph has over {_MOST_PAINTS} paints, or nests over {_DEEPEST} deep")
        kind = PaintFormat(paint.Format).name
        if kind.startswith("PaintVar"):
            if self._is_instance:
                self._losses["its colours and their places are those of the default instance"] = None
            paint, kind = copy.copy(paint), kind.replace("PaintVar", "Paint")
            paint.Format = PaintFormat[kind]
        if kind == "PaintColrLayers":
            parts = self._font["COLR"].table.LayerList.Paint
            chosen = [parts[paint.FirstLayerIndex + place] for place in range(paint.NumLayers)]
            return [layer for part in chosen for layer in self._layers(part, matrix, outlines, depth)]
        if kind == "PaintGlyph":
            return self._layers(paint.Paint, matrix, (*outlines, self._placed(paint.Glyph, matrix)), depth)
        if kind == "PaintColrGlyph":
            return self._base_glyph(paint.Glyph, matrix, outlines, depth)
        if kind == "PaintSolid":
            return [Layer(outlines, self._ink(paint.PaletteIndex, paint.Alpha))]
        if kind.endswith("Gradient"):
            return [Layer(outlines, self._gradient(kind, paint, matrix))]
        if kind == "PaintComposite":
            backdrop = self._layers(paint.BackdropPaint, matrix, outlines, depth)
            source = self._layers(paint.SourcePaint, matrix, outlines, depth)
            return [Composite(CompositeMode(paint.CompositeMode).name, backdrop, source)]
        return self._layers(paint.Paint, matrix.transform(paint.getTransform()), outlines, depth)

    def _gradient(self, kind: str, paint: Any, matrix: Any) -> LayerInk | Gradient:
        records = sorted(paint.ColorLine.ColorStop, key=lambda stop: stop.StopOffset)
        stops = [(stop.StopOffset, self._ink(stop.PaletteIndex, stop.Alpha)) for stop in records]
        if kind == "PaintSweepGradient":
            self._losses["its sweep gradients are painted in one colour"] = None
            return stops[len(stops) // 2][1]
        start: tuple[float, ...]
        end: tuple[float, ...]
        if kind == "PaintRadialGradient":
            start, end = (paint.x0, paint.y0, paint.r0), (paint.x1, paint.y1, paint.r1)
        else:
            # The colour is constant along lines parallel to that from the first point to the third.
            across, up = paint.y2 - paint.y0, paint.x0 - paint.x2
            reach = (paint.x1 - paint.x0) * across + (paint.y1 - paint.y0) * up
            share = reach / (across * across + up * up or 1)
            start, end = (paint.x0, paint.y0), (paint.x0 + share * across, paint.y0 + share * up)
        return Gradient(start, end, stops, ExtendMode(paint.ColorLine.Extend).name, self._to_em(matrix))

    def _ink(self, index: int, alpha: float) -> LayerInk:
        alpha = min(max(alpha, 0.0), 1.0)
        if index == _FOREGROUND:
            self._uses_text_color = True
            return LayerInk(None, alpha)
        color = self._palette[index]
        return LayerInk((color.red / 255, color.green / 255, color.blue / 255), alpha * color.alpha / 255)

    def _placed(self, name: str, matrix: Any) -> Outline:
        in_em = self._to_em(matrix.scale(self._units))
        return transform_outline(self._outline(self._font.getGlyphID(name)), *in_em)

    def _to_em(self, matrix: Any) -> Affine:
        a, b, c, d, e, f = [value / self._units for value in matrix]
        return (a, b, c, d, e, f)


def _version_0_layers(table: Any) -> dict[str, list[Any]]:
    """The glyphs that a table of version 1 keeps in the older form."""
    if not table.BaseGlyphRecordArray:
        return {}
    layers = [LayerRecord(each.LayerGlyph, each.PaletteIndex) for each in table.LayerRecordArray.LayerRecord]
    return {
        record.BaseGlyph: layers[record.FirstLayerIndex : record.FirstLayerIndex + record.NumLayers]
        for record in table.BaseGlyphRecordArray.BaseGlyphRecord
    }
