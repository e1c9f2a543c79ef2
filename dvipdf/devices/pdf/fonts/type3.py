"""Type 3 fonts (ISO 32000-1, 9.6.5) of bitmaps, outlines or drawings, with 1000 units to the em."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Mapping

from dvipdf.devices.pdf.fonts.entries import SharedCodeTables, advance, differences, width_entries
from dvipdf.devices.pdf.writer import PdfWriter
from dvipdf.errors import FormatError
from dvipdf.fonts.faces import Face
from dvipdf.formats.pdf.objects import Dictionary, Ref, Stream
from dvipdf.formats.pdf.syntax import number
from dvipdf.graphics.drawing import UNDECLARED_GLYPH_BOX, Drawing, drawings_of
from dvipdf.graphics.image import Image
from dvipdf.graphics.matrix import Box, Matrix, scaling, transform_box, union
from dvipdf.graphics.operations import PaintImage
from dvipdf.hints import Final
from dvipdf.notices import Notices
from dvipdf.records import NamedTuple

Render = Callable[[Drawing], tuple[bytes, Dictionary]]

_INLINE_IMAGE_BYTES: Final = 4096  # the size that ISO 32000-1, 8.9.7, advises
_UNIT_SQUARE: Final = (0.0, 0.0, 1.0, 1.0)
_INK_IS_ONE: Final = (1.0, 0.0)
# Readers take the height of text from the font's box, so it spans a line even if only a dot is used.
_LINE_BOX: Final = (0.0, -200.0, 500.0, 700.0)


class Procedure(NamedTuple):
    """The content stream of one glyph, without its first operator, d0 or d1."""

    content: bytes
    box: Box | None
    resources: dict[str, Dictionary]  # by category, under names that no other glyph of the font has
    colored: bool = False


_BLANK: Final = Procedure(b"", (0.0, 0.0, 0.0, 0.0), {})


class Type3Fonts:
    """Writes the faces that have no font program. `drawn` has the procedures of glyphs that are drawings."""

    def __init__(self, writer: PdfWriter, maps: SharedCodeTables, notices: Notices, render: Render) -> None:
        self._writer, self._maps, self._notices, self._render = writer, maps, notices, render
        self._version = writer.conformance.version
        self.drawn: dict[tuple[Face, int], Procedure] = {}

    def draw(self, face: Face, code: int) -> None:
        procedure = _drawn_procedure(drawings_of(face).get(code), code, self._render, self._version)
        self.drawn[face, code] = procedure
        # Forms and patterns are rendered only as they are written.
        self._writer.serialize(procedure.resources)

    def write(self, face: Face, codes: list[int], ref: Ref) -> None:
        names = {code: f"g{code}" for code in codes}
        # Poppler guesses the size of Type 3 text from the width of a glyph named m, or else of any glyph.
        yardstick = next((code for code, text in face.texts.items() if text == "m" and code < 256), None)
        if yardstick is not None:
            names[yardstick] = "m"
        streams: Dictionary = {}
        resources: dict[str, Dictionary] = {}
        font_box: Box = _LINE_BOX
        for code, name in names.items():
            procedure = self.drawn.get((face, code), _BLANK)
            if code in codes and (face, code) not in self.drawn:
                try:
                    procedure = _glyph_procedure(face, code, self._version)
                except FormatError as error:
                    self._notices.warn("damaged-file", f"{error}; the glyph is left blank", error.file)
            box = procedure.box or UNDECLARED_GLYPH_BOX
            font_box = union(font_box, box)
            start = b"d0" if procedure.colored else b"%d %d %d %d d1" % _rounded_out(box)
            streams[name] = Stream(
                {}, b"%b 0 %b\n%b" % (number(advance(face, code)), start, procedure.content)
            )
            for category, entries in procedure.resources.items():
                resources.setdefault(category, {}).update(entries)
        font: Dictionary = {
            "Type": "Font",
            "Subtype": "Type3",
            "Name": face.name,
            "FontMatrix": [0.001, 0, 0, 0.001, 0, 0],
            "FontBBox": _rounded_out(font_box),
            "Resources": resources,
            "Encoding": differences(names),
            "CharProcs": streams,
            "ToUnicode": self._maps.to_unicode({code: face.text(code) for code in codes}),
            **width_entries(face, sorted(names)),
        }
        self._writer.write(font, ref)


def _rounded_out(box: Box) -> tuple[int, int, int, int]:
    return (math.floor(box[0]), math.floor(box[1]), math.ceil(box[2]), math.ceil(box[3]))


def _glyph_procedure(face: Face, code: int, version: str) -> Procedure:
    """The procedure that paints a glyph's pixels, or else fills its outline."""
    if (box := face.ink_box(code)) is None:
        return _BLANK
    if face.pixels_per_em is not None and (glyph := face.bitmap(code)) is not None:
        across, up = 1000.0 / face.pixels_per_em[0], 1000.0 / face.pixels_per_em[1]
        image = Image(glyph.width, glyph.height, 1, None, glyph.rows)
        image.decode = _INK_IS_ONE
        place = (glyph.width * across, 0.0, 0.0, glyph.height * up, glyph.left * across, glyph.bottom * up)
        return _stencil_procedure(image, place, code, version)
    lines = [
        _numbers([1000.0 * value for value in step])
        + (b" c" if len(step) == 6 else b" l" if index else b" m")
        for contour in face.outline(code)
        for index, step in enumerate(contour)
    ]
    return Procedure(b"\n".join([*lines, b"f"]), transform_box(box, scaling(1000.0, 1000.0)), {})


def _drawn_procedure(drawing: Drawing | None, code: int, render: Render, version: str) -> Procedure:
    """The procedure of a glyph that a figure has drawn.

    All glyphs of a font share one resource dictionary, so the code is appended to each resource's name.
    """
    operations = iter(drawing or ())
    first = next(operations, None)
    if drawing is None or first is None:
        return _BLANK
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
