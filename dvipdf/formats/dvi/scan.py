"""A quick pass over DVI commands that checks their lengths and picks out fonts and specials."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.formats.dvi import opcodes
from dvipdf.formats.dvi.glyph_layout import GlyphLayout
from dvipdf.formats.dvi.records import (
    FontDefinition,
    NativeFontDefinition,
    decode_font_definition,
    decode_picture,
)
from dvipdf.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from mypy_extensions import i64


class ScanFindings:
    """The font definitions and specials that a scan has met."""

    def __init__(self) -> None:
        self.fonts: list[FontDefinition | NativeFontDefinition] = []
        self.specials: list[bytes] = []


def skip_commands(data: bytes, at: i64, dvi_id: int, findings: ScanFindings) -> int:
    """Return the place of the first opcode that no page may hold, eop included.

    Raises IndexError if the data ends first.
    """
    lengths = opcodes.FIRST_XDV_LENGTHS if dvi_id == opcodes.FIRST_XDV_ID else opcodes.LENGTHS
    is_xdv = dvi_id >= opcodes.FIRST_XDV_ID
    while True:
        opcode: i64 = data[at]
        if opcode < 128:
            at += 1
        elif lengths[opcode]:
            at += lengths[opcode]
        elif opcodes.XXX1 <= opcode < opcodes.FNT_DEF1:
            width = opcode - opcodes.XXX1 + 1
            length = opcodes.unsigned(data, at + 1, width)
            findings.specials.append(opcodes.take(data, at + 1 + width, length))
            at += 1 + width + length
        elif is_font_definition(opcode, dvi_id):
            definition, at = decode_font_definition(data, at, dvi_id)
            findings.fonts.append(definition)
        elif opcode == opcodes.PIC_FILE:
            text, at = decode_picture(data, at)
            findings.specials.append(text)
        elif is_xdv and opcode >= opcodes.GLYPHS:
            at = GlyphLayout(data, at, dvi_id).end
        else:
            return at


def skip_definitions(data: bytes, at: int, dvi_id: int, findings: ScanFindings) -> int:
    """Skip the commands that may stand between pages and in the postamble."""
    while True:
        if data[at] == opcodes.NOP:
            at += 1
        elif is_font_definition(data[at], dvi_id):
            definition, at = decode_font_definition(data, at, dvi_id)
            findings.fonts.append(definition)
        else:
            return at


def is_font_definition(opcode: int, dvi_id: int) -> bool:
    if opcode == opcodes.NATIVE_FONT_DEF:
        return dvi_id >= opcodes.FIRST_XDV_ID
    return opcodes.FNT_DEF1 <= opcode < opcodes.PRE
