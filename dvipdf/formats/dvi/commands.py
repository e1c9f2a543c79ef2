"""Decodes DVI commands one by one, with their names. This is simple but slow, so the walker has its own."""

from __future__ import annotations

from collections.abc import Iterator

from dvipdf.formats.dvi import opcodes
from dvipdf.formats.dvi.opcodes import code_operand, signed, take, unsigned
from dvipdf.formats.dvi.records import decode_font_definition, decode_glyph_array, decode_picture
from dvipdf.formats.dvi.scan import is_font_definition
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

# The opcode that each family would have with no bytes of operand.
_CODES: Final = (("set", opcodes.SET1 - 1), ("put", opcodes.PUT1 - 1), ("fnt", opcodes.FNT1 - 1))
_SPACINGS: Final = (("w", opcodes.W0), ("x", opcodes.X0), ("y", opcodes.Y0), ("z", opcodes.Z0))
_MOVES: Final = (("right", opcodes.RIGHT1 - 1), ("down", opcodes.DOWN1 - 1), *_SPACINGS)
_BARE: Final = {
    opcodes.NOP: "nop",
    opcodes.EOP: "eop",
    opcodes.PUSH: "push",
    opcodes.POP: "pop",
    opcodes.BEGIN_REFLECT: "begin_reflect",
    opcodes.END_REFLECT: "end_reflect",
    **{opcode: family for family, opcode in _SPACINGS},
}


class Command(NamedTuple):
    """One DVI command, and its offset in the data."""

    offset: int
    opcode: int
    family: str  # such as "set" for set_char_0 to set4, or "undefined"
    operands: tuple[object, ...]


def decode_commands(data: bytes, dvi_id: int = 2) -> Iterator[Command]:
    """Yield each command in `data`. Raises IndexError if the last one is incomplete."""
    at = 0
    while at < len(data):
        family, operands, end = _decode(data, at, dvi_id)
        yield Command(at, data[at], family, operands)
        at = end


def _decode(data: bytes, at: int, dvi_id: int) -> tuple[str, tuple[object, ...], int]:
    opcode = data[at]
    end = at + max(opcodes.LENGTHS[opcode], 1)
    if opcode < opcodes.SET1:
        return "set", (opcode,), end
    if opcodes.FNT_NUM_0 <= opcode < opcodes.FNT1:
        return "fnt", (opcode - opcodes.FNT_NUM_0,), end
    if opcode == opcodes.PIC_FILE and dvi_id == opcodes.FIRST_XDV_ID:
        text, end = decode_picture(data, at)
        return "xxx", (text,), end
    if opcode in _BARE:
        return _BARE[opcode], (), end
    if opcode in (opcodes.SET_RULE, opcodes.PUT_RULE):
        family = "set_rule" if opcode == opcodes.SET_RULE else "put_rule"
        return family, (signed(data, at + 1, 4), signed(data, at + 5, 4)), end
    for families, read in ((_CODES, code_operand), (_MOVES, signed)):
        for family, base in families:
            if 1 <= opcode - base <= 4:
                return family, (read(data, at + 1, opcode - base),), end
    if opcodes.XXX1 <= opcode < opcodes.FNT_DEF1:
        width = opcode - opcodes.XXX1 + 1
        length = unsigned(data, at + 1, width)
        return "xxx", (take(data, at + 1 + width, length),), at + 1 + width + length
    if is_font_definition(opcode, dvi_id):
        definition, end = decode_font_definition(data, at, dvi_id)
        return "fnt_def", (definition,), end
    if opcode == opcodes.DIRECTION:
        return "dir", (data[at + 1],), end
    if opcode >= opcodes.GLYPHS and dvi_id >= opcodes.FIRST_XDV_ID:
        glyphs, end = decode_glyph_array(data, at, dvi_id)
        return "set_glyphs", (glyphs,), end
    return "undefined", (), end
