"""Finishes a sheet: crops it to its ink, or adds the marks that a print shop needs."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from typing import Final

from dvipdf.fonts.faces import Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.unicode import glyph_text, tex_glyph_names
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.graphics.color import Color, ColorSpace, cmyk
from dvipdf.graphics.device import Painter
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.flatten import add_arc
from dvipdf.graphics.matrix import IDENTITY, Box, invert, multiply, rotation, transform_box
from dvipdf.graphics.path import Path
from dvipdf.graphics.state import GraphicsState
from dvipdf.job.settings import Settings
from dvipdf.specials.context import Context

_ALL_PLATES: Final[Dictionary] = {"FunctionType": 2, "Domain": [0, 1], "C0": [0] * 4, "C1": [1] * 4, "N": 1}
_REGISTRATION: Final = Color(
    ColorSpace(["Separation", "All", "DeviceCMYK", _ALL_PLATES], 1),
    (1.0,),
    alternate=cmyk(1.0, 1.0, 1.0, 1.0),
)
_LINE_WIDTH: Final = 0.3
_CLEARANCE: Final = 3.0  # between the bleed and the marks
_LEAST_ROOM: Final = 14.0
_SLUG_SIZE: Final = 7.0
_EM: Final = 1000


class Finisher:
    def __init__(self, context: Context, settings: Settings, ink: Mapping[int, Box | None]) -> None:
        self._context = context
        self._settings = settings
        self._ink = ink
        self._font: Font | None = None

    def finish(self, painter: Painter, page: int) -> None:
        settings, sheet = self._settings, self._context.sheet
        sheet.mirror, sheet.negative = settings.mirror, settings.negative
        trim = sheet.media_box()
        if settings.tight:
            # A blank page keeps a sliver, as no reader takes a page of no size.
            ink = self._ink.get(page) or (72.0, sheet.height - 73.0, 73.0, sheet.height - 72.0)
            trim = sheet.media = _grown(_not_flat(ink), settings.tight_margin)
        if not (settings.crop_marks or settings.slug or settings.bleed):
            return
        bleed = _grown(trim, settings.bleed)
        sheet.entries.update({"TrimBox": trim, "BleedBox": bleed})
        sheet.media = bleed
        if settings.crop_marks or settings.slug:
            start = settings.bleed + _CLEARANCE
            end = max(settings.marks_margin, start + _LEAST_ROOM)
            sheet.media = _grown(trim, end)
            state = GraphicsState()
            state.set_color(_REGISTRATION)
            state.line_width = _LINE_WIDTH
            if settings.crop_marks:
                painter.stroke(_marks(trim, start, end - _CLEARANCE), state)
            if settings.slug:
                self._slug(painter, trim, start + _CLEARANCE / 2, state)

    def _slug(self, painter: Painter, trim: Box, distance: float, state: GraphicsState) -> None:
        """Name the page in a line `distance` above it, as the page is read."""
        context = self._context
        turn = context.sheet.entries.get("Rotate")
        to_sheet = rotation(turn if isinstance(turn, int) and turn % 90 == 0 else 0)
        left, _, right, top = transform_box(trim, invert(to_sheet) or IDENTITY)
        font = self._font = self._font or _slug_font(context)
        codes = {text: code for code, text in font.face.texts.items()}
        name, sheet = os.path.basename(context.notices.file), context.sheet
        line = f"{name}   page {sheet.label}   ({sheet.index + 1} of {context.page_count})"
        word = bytes([codes.get(letter, ord("?")) for letter in line])
        length = sum(font.widths[code] for code in word)
        room = max((right - left) / 2 - _LEAST_ROOM, _LEAST_ROOM)  # the middle has a registration mark
        scale = min(_SLUG_SIZE / _EM, room / length)
        matrix = multiply((scale, 0.0, 0.0, -scale, left + 2 * _CLEARANCE, top + distance), to_sheet)
        painter.glyphs(GlyphRun(font, 0, 0, [word], [0], length), matrix, state)


def _slug_font(context: Context) -> Font:
    program = context.fonts.type1_program("Helvetica")
    names = tex_glyph_names("phvr8r", "TeXBase1Encoding")
    widths = [0.6 if program is None else program.width(name) for name in names]
    face = Type1Face("Helvetica", widths, names, program)
    face.texts = {code: glyph_text(name) for code, name in enumerate(names)}
    return Font("Helvetica", face, _EM, [round(width * _EM) for width in widths])


def _grown(box: Box, margin: float) -> Box:
    return (box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin)


def _not_flat(box: Box) -> Box:
    return (box[0], box[1], max(box[2], box[0] + 0.1), max(box[3], box[1] + 0.1))


def _marks(trim: Box, start: float, end: float) -> Path:
    """Crop marks at the corners and a target beside each edge, between `start` and `end` from the trim."""
    left, bottom, right, top = trim
    path = Path()

    def line(x: float, y: float, to_x: float, to_y: float) -> None:
        path.move_to(x, y)
        path.line_to(to_x, to_y)

    for x, outward in ((left, -1.0), (right, 1.0)):
        for y, upward in ((bottom, -1.0), (top, 1.0)):
            line(x + outward * start, y, x + outward * end, y)
            line(x, y + upward * start, x, y + upward * end)
    away, arm = (start + end) / 2, min((end - start) / 2, 9.0)
    middle_x, middle_y, radius = (left + right) / 2, (bottom + top) / 2, arm / math.sqrt(3)
    for x, y in (
        (middle_x, top + away),
        (middle_x, bottom - away),
        (left - away, middle_y),
        (right + away, middle_y),
    ):
        line(x - arm, y, x + arm, y)
        line(x, y - arm, x, y + arm)
        path.move_to(x + radius, y)
        add_arc(path, IDENTITY, x, y, radius, 0.0, 360.0)
        path.close()
    return path
