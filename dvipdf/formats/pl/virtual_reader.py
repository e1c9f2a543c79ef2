"""Read what a VPL file adds to a PL file: MAPFONT, and MAP, which becomes DVI commands."""

from dvipdf.formats.dvi import opcodes
from dvipdf.formats.pl.draft import Draft
from dvipdf.formats.pl.opcodes import HORIZONTAL, VERTICAL, Axis, set_character
from dvipdf.formats.pl.problems import Problems
from dvipdf.formats.pl.syntax import ListProperty
from dvipdf.formats.pl.values import Values
from dvipdf.formats.tfm import UNITY
from dvipdf.formats.vf import LocalFont
from dvipdf.hints import Final

MAX_LOCAL_FONTS: Final = 256
MAX_PUSHES: Final = 100

_MOVES: Final = {
    "MOVERIGHT": (HORIZONTAL, 1),
    "MOVELEFT": (HORIZONTAL, -1),
    "MOVEDOWN": (VERTICAL, 1),
    "MOVEUP": (VERTICAL, -1),
}
_COMMANDS: Final = ("SELECTFONT", "SETCHAR", "SETRULE", "PUSH", "POP", "SPECIAL", "SPECIALHEX", *_MOVES)


def read_short_string(values: Values) -> bytes:
    text = values.balanced_string()
    if len(text) > 255:
        values.abandon("this string is cut to 255 characters")
    return text[:255]


def read_local_font(draft: Draft, parent: Values) -> None:
    number = parent.four_bytes(allow_decimal=True)
    count = len(draft.local_fonts)
    if number not in draft.local_fonts and count == MAX_LOCAL_FONTS:
        parent.abandon(f"a virtual font may have at most {MAX_LOCAL_FONTS} MAPFONTs")
        return
    # The VF file numbers its fonts in order of appearance.
    font = draft.local_fonts.get(number, LocalFont(count, 0, UNITY, 10 * UNITY, "", "NULL"))
    for item, values in parent.properties(("FONTNAME", "FONTAREA", "FONTCHECKSUM", "FONTAT", "FONTDSIZE")):
        match item.name:
            case "FONTNAME":
                font = font._replace(name=read_short_string(values).decode())
            case "FONTAREA":
                font = font._replace(area=read_short_string(values).decode())
            case "FONTCHECKSUM":
                font = font._replace(checksum=values.four_bytes(allow_decimal=True))
            case "FONTAT":
                draft.units_are_in_use = True
                font = font._replace(scale=draft.relative(values.real()))
            case "FONTDSIZE":
                font = font._replace(design_size=values.real())
    draft.local_fonts[number] = font


def read_map(draft: Draft, item: ListProperty, parent: Values, problems: Problems) -> bytes:
    assembler = _Assembler(draft)
    for command, values in parent.properties(_COMMANDS):
        assembler.add(command.name, values)
    if assembler.depth:
        problems.error(f"this MAP has {assembler.depth} more PUSH than POP; the POPs are supplied", item.at)
    return bytes(assembler.commands) + bytes([opcodes.POP]) * assembler.depth


class _Assembler:
    """Turns the properties of one MAP into DVI commands."""

    def __init__(self, draft: Draft) -> None:
        self.commands = bytearray()
        self._draft = draft
        self._has_font = bool(draft.local_fonts)
        # For each level of PUSH, the amounts that w and x, and y and z, were given there.
        self._registers: list[dict[Axis, list[int]]] = [{}]

    @property
    def depth(self) -> int:
        return len(self._registers) - 1

    def add(self, name: str, values: Values) -> None:
        match name:
            case "SELECTFONT":
                self._select_font(values)
            case "SETCHAR" if self._has_font:
                self.commands += set_character(values.byte())
            case "SETCHAR":
                values.abandon("SETCHAR needs a font; put its MAPFONT earlier in the file")
            case "SETRULE":
                self.commands.append(opcodes.SET_RULE)
                for amount in (values.real(), values.real()):
                    self.commands += self._relative(amount).to_bytes(4, signed=True)
            case "PUSH" if self.depth < MAX_PUSHES:
                self.commands.append(opcodes.PUSH)
                self._registers.append({})
            case "PUSH":
                values.abandon(f"PUSH may nest at most {MAX_PUSHES} deep")
            case "POP" if self.depth:
                self.commands.append(opcodes.POP)
                self._registers.pop()
            case "POP":
                values.abandon("this POP has no PUSH, and is ignored")
            case "SPECIAL":
                self._special(values.balanced_string())
            case "SPECIALHEX":
                self._special(values.hex_string())
            case _:
                axis, sign = _MOVES[name]
                self._move(axis, sign * values.real())

    def _select_font(self, values: Values) -> None:
        number = values.four_bytes(allow_decimal=True)
        font = self._draft.local_fonts.get(number)
        self._has_font = font is not None
        if font is None:
            values.abandon(f"no MAPFONT D {number} comes before this")
        elif font.number < opcodes.FNT1 - opcodes.FNT_NUM_0:
            self.commands.append(opcodes.FNT_NUM_0 + font.number)
        else:
            self.commands += bytes([opcodes.FNT1, font.number])

    def _move(self, axis: Axis, amount: int) -> None:
        """Add a move. The first two amounts on an axis at each level of PUSH are kept in its registers."""
        stored = self._registers[-1].setdefault(axis, [])
        if amount in stored:
            self.commands.append(axis.registers[stored.index(amount)])
            return
        opcode = axis.move
        if len(stored) < len(axis.registers):
            opcode = axis.registers[len(stored)] + 1
            stored.append(amount)
        amount = self._relative(amount)
        size = max(amount, ~amount).bit_length() // 8 + 1
        self.commands += bytes([opcode + size - 1]) + amount.to_bytes(size, signed=True)

    def _special(self, text: bytes) -> None:
        opcode, size = (opcodes.XXX1, 1) if len(text) < 256 else (opcodes.XXX1 + 3, 4)
        self.commands += bytes([opcode]) + len(text).to_bytes(size) + text

    def _relative(self, amount: int) -> int:
        self._draft.units_are_in_use = True
        return self._draft.relative(amount)
