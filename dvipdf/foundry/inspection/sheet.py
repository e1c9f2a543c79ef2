"""A specimen sheet: every glyph of a font in a grid, with its code, its name and its advance."""

import io

from dvipdf.devices.pdf.device import PdfDevice
from dvipdf.document.data import DocumentData, Sheet
from dvipdf.fonts.faces import Type1Face
from dvipdf.fonts.font import Font
from dvipdf.fonts.type1 import Type1Program
from dvipdf.fonts.unicode import tex_glyph_names
from dvipdf.formats.pdf.syntax import text_string
from dvipdf.foundry.conversion.shapes import outline_box
from dvipdf.foundry.inspection.view import FontView, GlyphPicture
from dvipdf.graphics.color import BLACK, Color, gray, rgb
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import Box
from dvipdf.graphics.path import from_outline, rectangle
from dvipdf.graphics.state import GraphicsState

# In big points. The width is A4's and the height is Letter's, so that it prints on both.
_PAPER = (595.0, 792.0)
_MARGIN = 36.0
_COLUMNS, _ROWS = 12, 11
_CELL_WIDTH = (_PAPER[0] - 2 * _MARGIN) / _COLUMNS
_CELL_HEIGHT = 61.0
_GRID_TOP = _PAPER[1] - _MARGIN - 40
_CAPTION_HEIGHT = 9.0
_PADDING = 3.0
_LARGEST_EM = 36.0
_UNITS = 1000  # of a glyph run, to the em
_SUMMARY = ("format", "resolves to", "name", "family", "face", "design size", "resolution")


def specimen_sheet(view: FontView, label_font: Type1Program) -> bytes:
    draw = view.drawer()
    pictures = {code: draw(code) for code in view.names}
    boxes = {code: _box(picture) for code, picture in pictures.items()}
    top, bottom = max(box[3] for box in boxes.values()), min(box[1] for box in boxes.values())
    # A few very wide glyphs should not make all the others small.
    spans = sorted(box[2] - box[0] for box in boxes.values())
    room = _CELL_HEIGHT - _CAPTION_HEIGHT - 2 * _PADDING
    em = min(_LARGEST_EM, room / max(top - bottom, 0.1), _fitting(spans[len(spans) * 9 // 10]))
    baseline = _CAPTION_HEIGHT + _PADDING + (room - em * (top + bottom)) / 2

    out = io.BytesIO()
    page = _SpecimenPage(PdfDevice(out), label_font)
    codes = list(pictures)
    for first in range(0, len(codes), _COLUMNS * _ROWS):
        sheet = Sheet(*_PAPER, first // (_COLUMNS * _ROWS))
        page.device.begin_page(sheet)
        summary = ", ".join(value for key, value in view.details if key in _SUMMARY and value)
        page.write(view.title, _MARGIN, _GRID_TOP + 24, 13, _COLUMNS * _CELL_WIDTH)
        page.write(f"{summary}; page {sheet.index + 1}", _MARGIN, _GRID_TOP + 10, 9, _COLUMNS * _CELL_WIDTH)
        for place, code in enumerate(codes[first : first + _COLUMNS * _ROWS]):
            x = _MARGIN + place % _COLUMNS * _CELL_WIDTH
            y = _GRID_TOP - (place // _COLUMNS + 1) * _CELL_HEIGHT
            page.frame((x, y, x + _CELL_WIDTH, y + _CELL_HEIGHT))
            page.write(f"{code} {view.names[code]}".rstrip(), x + 2, y + 2.5, 5.5, _CELL_WIDTH - 4)
            left, _, right, _ = boxes[code]
            size = min(em, _fitting(right - left))
            page.draw(pictures[code], x + (_CELL_WIDTH - size * (left + right)) / 2, y + baseline, size)
        page.device.end_page(sheet)
    document = DocumentData()
    document.info["Title"] = text_string(view.title.encode("utf-8", "replace").decode())
    page.device.finish(document)
    return out.getvalue()


def _box(picture: GlyphPicture) -> Box:
    """The box that encloses a glyph's ink, origin and advance."""
    left, bottom, right, top = outline_box(picture.outline)
    return min(left, picture.width, 0), min(bottom, 0), max(right, picture.width, 0), max(top, 0)


def _fitting(span: float) -> float:
    return (_CELL_WIDTH - 2 * _PADDING) / max(span, 0.1)


class _SpecimenPage:
    def __init__(self, device: PdfDevice, label_font: Type1Program) -> None:
        self.device = device
        names = tex_glyph_names("", "ASCII")
        face = Type1Face(label_font.name, [label_font.width(name) for name in names], names, label_font)
        self._font = Font(face.name, face, _UNITS)

    def write(self, text: str, x: float, y: float, size: float, room: float) -> None:
        """Write a label at (x, y), in smaller type if it is wider than `room`."""
        codes = bytes([ord(letter) if " " <= letter <= "~" else ord("?") for letter in text])
        width = sum(self._font.widths[code] for code in codes)
        scale = min(size / _UNITS, room / max(width, 1))
        run = GlyphRun(self._font, 0, 0, [codes], [0], width)
        self.device.glyphs(run, (scale, 0.0, 0.0, -scale, x, y), _pen(gray(0.25)))

    def frame(self, box: Box) -> None:
        self.device.stroke(rectangle(box), _pen(gray(0.75)))

    def draw(self, picture: GlyphPicture, x: float, y: float, em: float) -> None:
        advance = rectangle((x, y - 0.4, x + em * picture.width, y))
        self.device.fill(advance, False, _pen(rgb(0.35, 0.6, 0.95)))
        if picture.outline:
            self.device.fill(
                from_outline(picture.outline).transformed((em, 0.0, 0.0, em, x, y)), False, _pen(BLACK)
            )


def _pen(color: Color) -> GraphicsState:
    state = GraphicsState()
    state.set_color(color)
    state.line_width = 0.3
    return state
