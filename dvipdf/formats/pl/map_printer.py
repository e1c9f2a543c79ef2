"""Print the DVI commands of one virtual character as a MAP, leaving out those that are damaged."""

from dvipdf.formats.dvi import opcodes as op
from dvipdf.formats.pl.names import describe_code
from dvipdf.formats.pl.opcodes import HORIZONTAL, VERTICAL, Axis
from dvipdf.formats.pl.problems import Problems
from dvipdf.formats.pl.writer import Writer, real
from dvipdf.formats.tfm import UNITY, Metrics
from dvipdf.hints import Final
from dvipdf.records import NamedTuple

_LONGEST_PLAIN_SPECIAL: Final = 64


class UsableFont(NamedTuple):
    """A local font of a virtual font. `metrics` is None if its TFM file could not be read."""

    number: int
    name: str
    metrics: Metrics | None


def is_plain_string(text: bytes) -> bool:
    """Whether the text would be read back unchanged as a property's value."""
    depth = 0
    for byte in text:
        depth += (byte == ord("(")) - (byte == ord(")"))
        if depth < 0 or not 32 <= byte < 127:
            return False
    return depth == 0 and not text.startswith(b" ")


class MapPrinter:
    def __init__(
        self, code: int, commands: bytes, fonts: list[UsableFont], out: Writer, problems: Problems
    ) -> None:
        self._code = code
        self._commands = commands
        self._at = 0
        self._fonts = fonts
        self._font = fonts[0] if fonts else None
        self._out = out
        self._problems = problems
        # For each level of push, the amounts of w, x, y and z by their opcodes.
        self._registers: list[dict[int, int]] = [{}]

    def print_map(self) -> None:
        with self._out.group("MAP"):
            while self._at < len(self._commands):
                self._at += 1
                self._print_command(self._commands[self._at - 1])
            if depth := len(self._registers) - 1:
                self._error("pushes more than it pops; the POPs are supplied")
                self._out.close_after("(POP)" * depth)

    def _print_command(self, opcode: int) -> None:
        if opcode < op.SET1:
            self._character(opcode, stays=False)
        elif opcode in (op.SET_RULE, op.PUT_RULE):
            self._mark(f"(SETRULE {self._rule_side()} {self._rule_side()})", stays=opcode == op.PUT_RULE)
        elif opcode < op.PUT_RULE:
            size = opcode - (op.PUT1 if opcode >= op.PUT1 else op.SET1) + 1
            self._character(self._number(size), stays=opcode >= op.PUT1)
        elif opcode == op.PUSH:
            self._registers.append(dict(self._registers[-1]))
            self._out.put("PUSH")
        elif opcode == op.POP:
            self._pop()
        elif HORIZONTAL.move <= opcode < VERTICAL.move:
            self._move("MOVERIGHT", HORIZONTAL, opcode)
        elif VERTICAL.move <= opcode < op.FNT_NUM_0:
            self._move("MOVEDOWN", VERTICAL, opcode)
        elif op.FNT_NUM_0 <= opcode < op.XXX1:
            self._select(opcode - op.FNT_NUM_0 if opcode < op.FNT1 else self._number(opcode - op.FNT1 + 1))
        elif op.XXX1 <= opcode <= op.XXX1 + 3:
            self._special(self._number(opcode - op.XXX1 + 1))
        elif opcode != op.NOP:
            self._error(f"has opcode {opcode}, which no packet may have; it is left out")

    def _character(self, code: int, stays: bool) -> None:
        if self._font is None:
            self._error("sets a character with no font selected; it is left out")
        elif self._font.metrics is None:
            self._problems.error(
                f"every SETCHAR in {self._font.name!r} is left out, for want of its TFM file"
            )
        elif not self._font.metrics.has(code):
            self._error(f"sets character {code}, which {self._font.name!r} lacks; it is left out")
        else:
            self._mark(f"(SETCHAR {self._out.code(code)})", stays)

    def _mark(self, text: str, stays: bool) -> None:
        self._out.line(f"(PUSH){text}(POP)" if stays else text)

    def _pop(self) -> None:
        if len(self._registers) == 1:
            self._error("pops more than it pushes; the POP is left out")
        else:
            self._registers.pop()
            self._out.put("POP")

    def _move(self, name: str, axis: Axis, opcode: int) -> None:
        register = max((first for first in axis.registers if first <= opcode), default=None)
        if register is None:
            amount = self._number(opcode - axis.move + 1, signed=True)
        else:
            if opcode > register:
                self._registers[-1][register] = self._number(opcode - register, signed=True)
            amount = self._registers[-1].get(register, 0)
        self._out.put(name, self._real(amount))

    def _select(self, number: int) -> None:
        for index, font in enumerate(self._fonts):
            if font.number == number:
                self._font = font
                self._out.put(f"SELECTFONT D {index}")
                return
        self._font = None
        self._error(f"selects font {number}, which is not defined")

    def _special(self, length: int) -> None:
        if length < 0:
            self._error("has a special of negative length, which is left out")
            return
        text = self._take(length)
        if len(text) <= _LONGEST_PLAIN_SPECIAL and is_plain_string(text):
            self._out.put("SPECIAL", text.decode())
            return
        # Groups of 4 bytes and lines of 32, both counted from the end.
        ends = range(len(text) % 32, len(text) + 1, 32)
        first, *others = (text[max(end - 32, 0) : end].hex(" ", 4).upper() for end in ends)
        gap = " " if first and len(text) % 4 == 0 else ""
        self._out.put_wrapped(f"SPECIALHEX {gap}{first}", others)

    def _rule_side(self) -> str:
        return self._real(self._number(4, signed=True))

    def _real(self, amount: int) -> str:
        if abs(amount) >= 16 * UNITY:
            self._error("has a dimension of 16 design sizes or more, which becomes 0")
            amount = 0
        return real(amount)

    def _number(self, size: int, signed: bool = False) -> int:
        data = self._take(size)
        return int.from_bytes(data, signed=signed or len(data) == 4)

    def _take(self, size: int) -> bytes:
        data = self._commands[self._at : self._at + size]
        self._at += len(data)
        if len(data) < size:
            self._error("ends inside a command")
        return data

    def _error(self, problem: str) -> None:
        self._problems.error(f"the packet of {describe_code(self._code)} {problem}")
