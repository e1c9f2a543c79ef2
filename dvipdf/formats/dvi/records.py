"""The commands of a DVI file that have several fields (TeX: The Program, §583 to §591).

An incomplete command raises IndexError, and the caller reports where it is.
"""

from __future__ import annotations

import re
import struct

from dvipdf.errors import FormatError
from dvipdf.formats.dvi.glyph_layout import GlyphLayout
from dvipdf.formats.dvi.opcodes import (
    FIRST_XDV_ID,
    FNT_DEF1,
    NATIVE_FONT_DEF,
    PRE,
    code_operand,
    signed,
    take,
    unsigned,
)
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

_IDS: Final = (2, 3, 5, 6, 7)  # TeX, pTeX, and XeTeX's three
_PAGE_BOXES: Final = {1: b"cropbox", 2: b"mediabox", 3: b"bleedbox", 4: b"trimbox", 5: b"artbox"}
_VERTICAL: Final = 0x0100
_COLORED: Final = 0x0200
_VARIATIONS: Final = 0x0800
_EXTEND: Final = 0x1000
_SLANT: Final = 0x2000
_EMBOLDEN: Final = 0x4000


class DviPreamble(NamedTuple):
    """The pre command, which gives the file's version, unit and magnification."""

    id: int
    num: int
    den: int
    mag: int
    comment: bytes

    @property
    def length(self) -> int:
        return 15 + len(self.comment)

    @property
    def big_points_a_unit(self) -> float:
        """The length of a DVI unit in big points, before magnification. It is num/den times 1e-7 m."""
        return self.num / self.den * 72.0 / 254_000.0


class FontDefinition(NamedTuple):
    """A fnt_def command, which gives a number to a TFM font at one size."""

    number: int
    checksum: int
    size: int
    design_size: int
    name: str


class NativeFontDefinition(NamedTuple):
    """XeTeX's definition of a font that is read from a font file, without TFM metrics."""

    number: int
    size: int
    name: str
    face_index: int
    vertical: bool
    rgba: int | None
    extend: float
    slant: float
    embolden: float  # in points
    has_variations: bool = False  # XDV version 5 can set the axes of an Apple font


class GlyphArray(NamedTuple):
    """Glyphs of a XeTeX native font, each with its offset from the current point."""

    width: int
    offsets: tuple[int, ...]  # x and y in turn
    glyphs: bytes
    text: str | None


def decode_preamble(data: bytes, file: str) -> DviPreamble:
    if not data:
        raise FormatError(file, None, "the file is empty; perhaps TeX made no pages")
    if data[0] != PRE or (len(data) > 1 and data[1] not in _IDS):
        from dvipdf.formats.signatures import why_not_dvi

        raise FormatError(file, None, why_not_dvi(data))
    if len(data) < 15 or len(data) < 15 + data[14]:
        raise FormatError(file, len(data), "the file is cut short inside the preamble")
    num, den, mag = struct.unpack_from(">3i", data, 2)
    if min(num, den, mag) <= 0:
        raise FormatError(file, 2, f"num, den and mag must be positive, found {num}, {den} and {mag}")
    return DviPreamble(data[1], num, den, mag, data[15 : 15 + data[14]])


def decode_font_definition(
    data: bytes, start: int, dvi_id: int
) -> tuple[FontDefinition | NativeFontDefinition, int]:
    """Return the definition whose opcode is at `start`, and where it ends."""
    if data[start] == NATIVE_FONT_DEF:
        return _decode_native_font(data, start + 1, dvi_id)
    width = data[start] - FNT_DEF1 + 1
    at = start + 1 + width
    length = data[at + 12] + data[at + 13]
    name = _file_name(take(data, at + 14, length))
    number = code_operand(data, start + 1, width)
    definition = FontDefinition(
        number, unsigned(data, at, 4), signed(data, at + 4, 4), signed(data, at + 8, 4), name
    )
    return definition, at + 14 + length


def _file_name(raw: bytes) -> str:
    name = raw.decode("utf-8", "replace")
    return name if name.isprintable() else "".join([part if part.isprintable() else "?" for part in name])


def _decode_native_font(data: bytes, at: int, dvi_id: int) -> tuple[NativeFontDefinition, int]:
    number, size, flags = signed(data, at, 4), signed(data, at + 4, 4), unsigned(data, at + 8, 2)
    length = data[at + 10]
    face_index = 0
    if dvi_id == FIRST_XDV_ID:
        name = take(data, at + 13, length)
        at += 13 + length + data[at + 11] + data[at + 12]
    else:
        name = take(data, at + 11, length)
        face_index = unsigned(data, at + 11 + length, 4)
        at += 15 + length
    rgba = None
    if flags & _COLORED:
        rgba = unsigned(data, at, 4)
        at += 4
    if flags & _VARIATIONS:
        at += 2 + 8 * unsigned(data, at, 2)
    effects = {_EXTEND: 1.0, _SLANT: 0.0, _EMBOLDEN: 0.0}
    for flag in effects:
        if flags & flag:
            effects[flag] = signed(data, at, 4) / 65536.0
            at += 4
    extend, slant, embolden = effects.values()
    vertical = bool(flags & _VERTICAL)
    return NativeFontDefinition(
        number,
        size,
        _file_name(name),
        face_index,
        vertical,
        rgba,
        extend,
        slant,
        embolden,
        bool(flags & _VARIATIONS),
    ), at


def decode_picture(data: bytes, start: int) -> tuple[bytes, int]:
    """XDV version 5's pic_file, as the `pdf:image` special that later versions write, and where it ends."""
    box, *matrix, page, length = struct.unpack(">B6ihH", take(data, start + 1, 29))
    text = b"pdf:image matrix %.6f %.6f %.6f %.6f %.6f %.6f" % tuple([part / 65536 for part in matrix])
    text += b" page %d" % page
    if box in _PAGE_BOXES:
        text += b" pagebox " + _PAGE_BOXES[box]
    name = re.sub(rb"[()\\]", rb"\\\g<0>", take(data, start + 30, length))
    return text + b" (" + name + b")", start + 30 + length


def decode_glyph_array(data: bytes, start: int, dvi_id: int) -> tuple[GlyphArray, int]:
    """Decode XeTeX's set_glyphs or set_text_and_glyphs."""
    layout = GlyphLayout(data, start, dvi_id)
    offsets = tuple([part for index in range(layout.count) for part in (layout.x(index), layout.y(index))])
    return GlyphArray(layout.width, offsets, data[layout.glyphs_start : layout.end], layout.text), layout.end
