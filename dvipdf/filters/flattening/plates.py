"""Separates operations into their inks, for a renderer that knows only RGB, and joins the results.

A plate is painted in grays, with white for no ink. PDF blends the complements of inks (ISO 32000-1, 11.3.4),
so blending those grays gives each ink exactly.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Mapping, Sequence

import PIL.Image
from PIL import ImageChops

from dvipdf.filters.colors.spaces import packed
from dvipdf.filters.flattening.transparency import Opener, colors_of, drawings_in
from dvipdf.filters.rewriting import Rewriting
from dvipdf.formats.pdf.objects import Dictionary, Stream
from dvipdf.formats.pdf.syntax import number
from dvipdf.formats.pdf.values import entries_of
from dvipdf.graphics.color import CMYK, DEVICE_SPACES, GRAY, Color, ColorSpace, DeviceSpace
from dvipdf.graphics.color.spaces import (
    PROCESS_INKS,
    SPECIAL_INKS,
    IndexedSpace,
    indexed_space,
    ink_space,
    read_space,
    without_palette,
)
from dvipdf.graphics.drawing import Drawing, PdfForm
from dvipdf.graphics.image import Image
from dvipdf.graphics.images.pixels import Pixels
from dvipdf.graphics.operations import (
    MarkContent,
    Operation,
    PaintForm,
    PaintGlyphs,
    PaintImage,
    PaintShading,
)
from dvipdf.graphics.patterns import Shading, ShadingPattern
from dvipdf.graphics.state import GraphicsState
from dvipdf.hints import Final

BLACK_INK: Final = "Black"
# The blend modes that spot colours treat as Normal (11.7.4.2).
_NOT_FOR_SPOTS: Final = ("Difference", "Exclusion", "Hue", "Saturation", "Color", "Luminosity")


def _inks_of(space: ColorSpace) -> Sequence[str]:
    """The ink of each component. RGB has none."""
    space = without_palette(space)
    return space.inks or {1: (BLACK_INK,), 4: PROCESS_INKS}.get(space.components, ())


def _is_gray(space: ColorSpace) -> bool:
    return not space.inks and space.components == 1


def _space_of(shading: Shading) -> ColorSpace:
    return read_space(entries_of(shading.definition).get("ColorSpace"))


def _own_space(operation: Operation) -> ColorSpace | None:
    """The space of an image or a shading, which takes no colour from the state."""
    if isinstance(operation, PaintShading):
        return _space_of(operation.shading)
    return operation.image.space if isinstance(operation, PaintImage) else None


class Census:
    """The colours that some operations use, and all else that decides how they are rendered."""

    def __init__(self, operations: Iterable[Operation], open_form: Opener) -> None:
        self.has_rgb = False
        self.has_process_inks = False  # other than as gray
        self.spots: dict[str, ColorSpace] = {}  # each with a space that has it
        self.overprints = False
        self.smooths_images = False
        self.knocks_out = False
        self.absent_fonts: set[str] = set()
        self._spaces: set[ColorSpace] = set()
        waiting, seen = [operations], set()
        while waiting:
            for operation in waiting.pop():
                self._count(operation)
                for drawing in drawings_in(operation):
                    if drawing not in seen:
                        seen.add(drawing)
                        content = open_form(drawing) or drawing if isinstance(drawing, PdfForm) else drawing
                        self.knocks_out |= entries_of(content.group).get("K") is True
                        waiting.append(content.without_paths())

    def _count(self, operation: Operation) -> None:
        if isinstance(operation, MarkContent):
            return
        self.overprints |= operation.state.overprint
        if isinstance(operation, PaintImage):
            self.smooths_images |= operation.image.interpolate
        elif isinstance(operation, PaintGlyphs) and not operation.run.font.face.is_embedded:
            self.absent_fonts.add(operation.run.font.face.name)
        if (own := _own_space(operation)) is not None:
            self._count_space(own)
            return
        for color in colors_of(operation):
            if isinstance(color.pattern, ShadingPattern):
                self._count_space(_space_of(color.pattern.shading))
            elif color.values:
                self._count_space(color.space)

    def _count_space(self, space: ColorSpace) -> None:
        if space in self._spaces or _is_gray(without_palette(space)):
            return
        self._spaces.add(space)
        self.has_rgb |= not _inks_of(space)
        for ink in _inks_of(space):
            if ink in (*PROCESS_INKS, "All"):
                self.has_process_inks = True
            elif ink not in SPECIAL_INKS and (ink not in self.spots or space.family == "Separation"):
                self.spots[ink] = without_palette(space)

    def renderings(self) -> list[tuple[str, ...]]:
        """The inks of each rendering that is needed.

        Cyan, magenta and yellow go together as RGB, which is how the blend modes of hue treat them. They
        cannot if something overprints, as it may leave one of them alone.
        """
        colored = PROCESS_INKS[:3] if self.has_process_inks else ()
        first = [(ink,) for ink in colored] if self.overprints or not colored else [colored]
        return [*first, (BLACK_INK,), *[(ink,) for ink in self.spots]]


class Plates(Rewriting):
    """Paints one ink in gray, or three as RGB. The operations must hold no RGB of their own."""

    def __init__(self, inks: Sequence[str], open_form: Opener) -> None:
        super().__init__()
        self._inks = inks
        self._space = DEVICE_SPACES[len(inks)]
        self._is_spot = inks[0] not in PROCESS_INKS
        self._open_form = open_form

    def _sources(self, space: ColorSpace) -> list[int | None]:
        """The component of the space that gives each of our inks, if any does."""
        own = _inks_of(space)
        return [own.index(ink) if ink in own else 0 if "All" in own else None for ink in self._inks]

    def _levels(self, space: ColorSpace, values: Sequence[float]) -> tuple[float, ...]:
        if isinstance(space, IndexedSpace):
            values, space = space.in_base(values), space.base
        levels = values if _is_gray(space) else [1.0 - value for value in values]
        return tuple([1.0 if at is None else min(max(levels[at], 0.0), 1.0) for at in self._sources(space)])

    def _spares(
        self, space: ColorSpace, values: Sequence[float], state: GraphicsState, overprints: bool
    ) -> bool:
        """Whether painting leaves our plate as it is (8.6.7). `values` are given only for a flat colour."""
        if set(_inks_of(space)) == {"None"}:
            return True
        if not overprints or (_is_gray(without_palette(space)) and not self._is_spot):
            return False
        at = self._sources(space)[0]
        return at is None or (space is CMYK and state.overprint_mode == 1 and bool(values) and not values[at])

    def operation(self, operation: Operation) -> Operation | None:
        changed = super().operation(operation)
        assert not isinstance(operation, MarkContent) and not isinstance(changed, (MarkContent, type(None)))
        given, state = operation.state, changed.state  # the changed state is a copy
        if (own := _own_space(operation)) is not None:
            return None if self._spares(own, (), given, given.fill_overprint) else changed
        if not (isinstance(operation, PaintForm) and operation.drawing.colored):
            if self._is_spared_by(given.fill, given, given.fill_overprint):
                state.fill_alpha = 0.0
            if self._is_spared_by(given.stroke, given, given.stroke_overprint):
                state.stroke_alpha = 0.0
        return changed

    def _is_spared_by(self, color: Color, state: GraphicsState, overprints: bool) -> bool:
        if isinstance(color.pattern, ShadingPattern):
            return self._spares(_space_of(color.pattern.shading), (), state, overprints)
        return bool(color.values) and self._spares(color.space, color.values, state, overprints)

    def state(self, state: GraphicsState) -> GraphicsState:
        state = super().state(state).copy()
        state.print_parameters = ()
        if self._is_spot and state.blend_mode in _NOT_FOR_SPOTS:
            state.blend_mode = "Normal"
        return state

    def color(self, color: Color) -> Color:
        color = super().color(color)
        return (
            Color(self._space, self._levels(color.space, color.values), color.pattern)
            if color.values
            else color
        )

    def _palette(self, space: IndexedSpace) -> ColorSpace:
        colors = [self._levels(space, [index]) for index in range(min(space.highest, 255) + 1)]
        return indexed_space(self._space, packed(colors))

    def picture(self, image: Image) -> Image:
        if (space := image.space) is None:
            return image
        if isinstance(space, IndexedSpace):
            plate = copy.copy(image)
            plate.space = self._palette(space)
            return plate
        pixels, size, bands = Pixels(image), (image.width, image.height), []
        levels = pixels.levels()
        for at in self._sources(space):
            if at is None:
                bands.append(PIL.Image.new("L", size, 255))
            else:
                band = pixels.picture(levels[at :: space.components])
                bands.append(band if _is_gray(space) else ImageChops.invert(band))
        del levels
        return pixels.recolored(PIL.Image.merge(self._space.mode, bands))

    def shading(self, shading: Shading) -> Shading:
        """The same shading in a space that takes the same values, and shows only our inks."""
        space, given = _space_of(shading), shading.definition
        if isinstance(space, IndexedSpace):
            shown = self._palette(space)
        else:
            count, inversion = space.components, b"" if _is_gray(space) else b" 1 exch sub"
            outputs = [
                b"1" if at is None else b"%d index%s" % (count + done - 1 - at, inversion)
                for done, at in enumerate(self._sources(space))
            ]
            shown = ink_space([f"Ink{at}" for at in range(count)], self._space, _calculator(count, outputs))
        entries: Dictionary = {**entries_of(given), "ColorSpace": shown.definition}
        return Shading(Stream(entries, given.data) if isinstance(given, Stream) else entries)

    def content(self, drawing: Drawing) -> Drawing:
        return self._open_form(drawing) or Drawing() if isinstance(drawing, PdfForm) else drawing


def _calculator(inputs: int, outputs: Sequence[bytes]) -> Stream:
    """A function of type 4 (7.10.5). Each of `outputs` is code that pushes one result."""
    code = b"{%s %d %d roll%s}" % (b" ".join(outputs), inputs + len(outputs), len(outputs), b" pop" * inputs)
    return Stream({"FunctionType": 4, "Domain": [0, 1] * inputs, "Range": [0, 1] * len(outputs)}, code)


def joined_space(
    process: DeviceSpace, spots: Mapping[str, ColorSpace], to_cmyk: Callable[[Color], Sequence[float]]
) -> ColorSpace:
    """DeviceN for the inks of gray or CMYK, and for spot colours. A screen shows their product."""
    solids = [space.device_color([float(own == ink) for own in space.inks]) for ink, space in spots.items()]
    alternate = solids[0].space if process is GRAY and len({solid.space for solid in solids}) == 1 else CMYK
    assert isinstance(alternate, DeviceSpace)
    inks = [*(PROCESS_INKS if process is CMYK else [BLACK_INK]), *spots]
    # How much of each component's light each ink takes away.
    taken: list[Sequence[float]]
    if alternate is CMYK:
        taken = [[float(ink == own) for own in PROCESS_INKS] for ink in inks[: process.components]]
        taken += [solid.values if solid.space is CMYK else to_cmyk(solid) for solid in solids]
    else:
        taken = [[1.0] * alternate.components, *[[1.0 - level for level in solid.values] for solid in solids]]
    outputs = []
    for done in range(alternate.components):
        factors = [
            b" %d index %s mul 1 exch sub mul" % (len(inks) + done - at, number(shares[done]))
            for at, shares in enumerate(taken)
            if shares[done]
        ]
        outputs.append(b"1" + b"".join(factors) + (b" 1 exch sub" if alternate is CMYK else b""))
    alone: Dictionary = {ink: own.definition for ink, own in spots.items() if own.family == "Separation"}
    return ink_space(
        inks, alternate, _calculator(len(inks), outputs), {"Colorants": alone} if alone else None
    )
