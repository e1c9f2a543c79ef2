"""The procedures of Type 3 glyphs (ISO 32000-1, 9.6.5), with 1000 units to the em."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from typing import Final

from dvipdf.errors import FormatError
from dvipdf.fonts.faces import BitmapFace
from dvipdf.formats.glyphs import Outline
from dvipdf.formats.pdf.objects import Dictionary
from dvipdf.formats.pdf.syntax import number
from dvipdf.graphics.drawing import Drawing
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import Box, Matrix, transform_box
from dvipdf.graphics.operations import PaintImage
from dvipdf.notices import Notices
from dvipdf.records import NamedTuple

Render = Callable[[Drawing], tuple[bytes, Dictionary]]

_INLINE_IMAGE_BYTES: Final = 4096  # the size that ISO 32000-1, 8.9.7, advises
_UNIT_SQUARE: Final = (0.0, 0.0, 1.0, 1.0)
_INK_IS_ONE: Final = (1.0, 0.0)


class Procedure(NamedTuple):
    """The content stream of one glyph, without its first operator, d0 or d1."""

    content: bytes
    box: Box | None
    resources: dict[str, Dictionary]  # by category, under names that no other glyph of the font has
    colored: bool = False


BLANK: Final = Procedure(b"", (0.0, 0.0, 0.0, 0.0), {})


def bitmap_procedures(
    face: BitmapFace, codes: list[int], notices: Notices, version: str
) -> dict[int, Procedure]:
    across, up = 1000.0 / face.pixels_per_em[0], 1000.0 / face.pixels_per_em[1]
    procedures = {}
    for code in codes:
        try:
            glyph = face.glyphs.get(code)
        except FormatError as error:
            notices.warn("damaged-file", f"{error}; the glyph is left blank", error.file)
            continue
        if glyph is not None and glyph.width > 0 and glyph.height > 0:
            image = Image(glyph.width, glyph.height, 1, None, glyph.rows)
            image.decode = _INK_IS_ONE
            width, height = glyph.width * across, glyph.height * up
            place = (width, 0.0, 0.0, height, glyph.left * across, glyph.bottom * up)
            procedures[code] = _stencil_procedure(image, place, code, version)
    return procedures


def contour_procedure(outline: Outline) -> Procedure:
    lines = []
    points: list[float] = []
    for contour in outline:
        for index, step in enumerate(contour):
            scaled = [1000.0 * value for value in step]
            points += scaled
            lines.append(_numbers(scaled) + (b" c" if len(step) == 6 else b" l" if index else b" m"))
    if not points:
        return BLANK
    xs, ys = points[0::2], points[1::2]
    return Procedure(b"\n".join([*lines, b"f"]), (min(xs), min(ys), max(xs), max(ys)), {})


def drawn_procedure(drawing: Drawing | None, code: int, render: Render, version: str) -> Procedure:
    """The procedure of a glyph that a figure has drawn.

    All glyphs of a font share one resource dictionary, so the code is appended to each resource's name.
    """
    operations = iter(drawing or ())
    first = next(operations, None)
    if drawing is None or first is None:
        return BLANK
    is_alone = next(operations, None) is None and not drawing.colored
    if is_alone and isinstance(first, PaintImage) and first.image.space is None and not first.state.clip:
        return _stencil_procedure(first.image, first.matrix, code, version)
    content, resources = render(drawing)
    own: dict[str, Dictionary] = {}
    suffixes = {}
    for category, entries in resources.items():
        if isinstance(entries, Mapping):
            own[category] = {f"{name}.{code}": entry for name, entry in entries.items()}
            suffixes.update({b"/" + name.encode("latin-1"): b".%d" % code for name in entries})
    if suffixes:
        # Strings are matched too, so that text in them is not taken for a name.
        token = rb"(?s)\((?:\\.|[^\\)])*\)|/[\w.]+"
        content = re.sub(token, lambda match: match[0] + suffixes.get(match[0], b""), content)
    return Procedure(content, drawing.box, own, drawing.colored)


def _stencil_procedure(image: Image, matrix: Matrix, code: int, version: str) -> Procedure:
    """The procedure that paints an image mask, inline where that is safe."""
    box = transform_box(_UNIT_SQUARE, matrix)
    place = _numbers(matrix) + b" cm\n"
    # Some readers end an inline image at the first EI.
    if image.filter is not None or len(image.data) > _INLINE_IMAGE_BYTES or b"EI" in image.data:
        return Procedure(place + b"/G%d Do" % code, box, {"XObject": {f"G{code}": image}})
    decode = b"/D[1 0]" if image.decode == _INK_IS_ONE else b""
    length = b"/L %d" % len(image.data) if version >= "2.0" else b""  # ISO 32000-2, section 8.9.7
    # pdf.js does not know the EI unless white space follows it.
    inline = b"BI/IM true/W %d/H %d%b%b ID %b\nEI\n" % (image.width, image.height, decode, length, image.data)
    return Procedure(place + inline, box, {})


def _numbers(values: Iterable[float]) -> bytes:
    return b" ".join([number(round(value, 2)) for value in values])
