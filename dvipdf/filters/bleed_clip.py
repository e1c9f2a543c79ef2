"""Clips art at the bleed, so that it does not run into the printer's marks."""

from __future__ import annotations

from collections.abc import Sequence

from dvipdf.document.data import Sheet
from dvipdf.filters.base import Filter
from dvipdf.graphics.color import gray
from dvipdf.graphics.device import Device
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import Box, Matrix, grown, union
from dvipdf.graphics.operations import Operation, OperationPainter
from dvipdf.graphics.path import Path, rectangle
from dvipdf.graphics.state import Clip, GraphicsState, unknown_clips

_OVERHANG = 720.0  # big points past the paper, within which ink that was not measured is looked for


class BleedClip(OperationPainter, Filter):
    """Clips the pages whose `ink`, listed in the order of output, reaches past the bleed.

    A page with a trim of its own may have marks of its own. It is always clipped if ours replace them
    (`has_crop_marks`), and otherwise never.

    PostScript that passes through does not meet this filter. If `paints_over` is set, the ink outside the
    bleed is therefore painted over in white.
    """

    def __init__(
        self, device: Device, ink: Sequence[Box | None], bleed: float, has_crop_marks: bool, paints_over: bool
    ) -> None:
        super().__init__(device)
        self._ink = iter(ink)
        self._bleed = bleed
        self._has_crop_marks = has_crop_marks
        self._paints_over = paints_over
        self._outside: Path | None = None  # with the even-odd rule, the area of the ink past the bleed
        self._clips: dict[Clip | None, Clip] = {}  # each clip within the bleed's; empty if none is needed

    def begin_page(self, sheet: Sheet) -> None:
        super().begin_page(sheet)
        ink, box = next(self._ink, None), sheet.bleed_box(self._bleed)
        if sheet.own_paper is not None:
            ink = union(ink, grown(sheet.own_paper, _OVERHANG)) if self._has_crop_marks else None
        self._outside, self._clips = None, {}
        if ink is not None and union(grown(box, 0.05), ink) != grown(box, 0.05):
            if self._paints_over:
                self._outside = rectangle(grown(union(box, ink), 1.0))
                self._outside.extend(rectangle(box))
            else:
                self._clips[None] = Clip(rectangle(box), False, None)

    def glyphs(self, run: GlyphRun, matrix: Matrix, state: GraphicsState) -> None:
        self.painter.glyphs(run, matrix, self.state_for(state) if self._clips else state)

    def take(self, operation: Operation) -> None:
        operation.paint(self.painter)

    def end_page(self, sheet: Sheet) -> None:
        if self._outside is not None:
            white = GraphicsState()
            white.set_color(gray(1.0))
            self.painter.fill(self._outside, True, white)
        super().end_page(sheet)

    def state_for(self, state: GraphicsState) -> GraphicsState:
        if not self._clips:
            return state
        for clip in unknown_clips(state.clip, self._clips):
            self._clips[clip] = Clip(clip.path, clip.even_odd, self._clips[clip.outer])
        state = state.copy()
        state.clip = self._clips[state.clip]
        return state
