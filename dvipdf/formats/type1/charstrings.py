"""Runs Type 1 charstrings, giving hinted glyphs (Adobe Type 1 Font Format, chapters 6 and 8)."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.errors import FormatError
from dvipdf.formats.type1.cipher import CHARSTRING_KEY, decrypt
from dvipdf.formats.type1.encodings import STANDARD_ENCODING
from dvipdf.formats.type1.font import Type1Font
from dvipdf.formats.type1.glyph import CURVE, FLEX, HINTS, LINE, MOVE, Stem, Type1Glyph
from dvipdf.hints import Final

MAX_SUBR_DEPTH: Final = 32  # the format allows 10
MAX_GLYPH_BYTES: Final = 100_000  # run for one glyph, subroutines included; a charstring holds 65,535

# How many numbers the blending OtherSubrs of multiple master fonts yield.
_BLENDED: Final = {14: 1, 15: 2, 16: 3, 17: 4, 18: 6}
_CALCULATING: Final = (19, 20, 21, 22, 23, 24, 25, 27)


class CharstringRunner:
    """An interpreter for the charstrings of one font. A damaged one raises FormatError."""

    def __init__(self, font: Type1Font, file: str) -> None:
        self.font = font
        self.file = file
        self._subrs: dict[int, bytes] = {}

    def glyph(self, name: str) -> Type1Glyph:
        tracer = _Tracer(self, name)
        try:
            tracer.run(self.charstring(name), 0)
        except (IndexError, ValueError, ArithmeticError):
            raise tracer.damage("gives a command the wrong operands") from None
        except KeyError as missing:
            raise tracer.damage(f"needs the glyph or subroutine {missing}, which the font lacks") from None
        return tracer.glyph

    def charstring(self, name: str) -> bytes:
        return self._plain(self.font.charstrings[name])

    def subr(self, number: int) -> bytes:
        code = self._subrs.get(number)
        if code is None:
            code = self._subrs[number] = self._plain(self.font.subrs[number])
        return code

    def _plain(self, code: bytes) -> bytes:
        return code if self.font.len_iv < 0 else decrypt(code, CHARSTRING_KEY)[self.font.len_iv :]


class _Tracer:
    """The interpreter's state while it runs one glyph."""

    def __init__(self, runner: CharstringRunner, name: str) -> None:
        self.runner = runner
        self.name = name
        self.glyph = Type1Glyph()
        self.stack: list[float] = []
        self.results: list[float] = []  # what OtherSubrs leave for `pop`
        self.storage: dict[int, float] = {}  # the BuildCharArray
        self.budget = MAX_GLYPH_BYTES
        self.x = self.y = 0.0
        self.side_x = self.side_y = 0.0  # the side-bearing point, which stems count from
        self.origin_x = self.origin_y = 0.0  # of the component being drawn
        self.in_component = False
        self.in_contour = False
        self.flex: list[float] | None = None

    def damage(self, problem: str) -> FormatError:
        return FormatError(self.runner.file, None, f"the glyph {self.name} {problem}")

    def run(self, code: bytes, depth: int) -> bool:
        """Run a charstring or a subroutine, and return whether the glyph has ended."""
        self.budget -= len(code) + 1
        if depth > MAX_SUBR_DEPTH or self.budget < 0:
            raise self.damage("calls subroutines without end")
        stack = self.stack
        at, end = 0, len(code)
        while at < end:
            byte = code[at]
            at += 1
            if byte >= 32:
                if byte <= 246:
                    stack.append(byte - 139.0)
                elif byte <= 250:
                    stack.append((byte - 247) * 256 + code[at] + 108.0)
                    at += 1
                elif byte <= 254:
                    stack.append((251 - byte) * 256 - code[at] - 108.0)
                    at += 1
                else:
                    stack.append(float(int.from_bytes(code[at : at + 4], "big", signed=True)))
                    at += 4
            elif byte == 10:
                number = int(stack.pop())
                self.glyph.subrs.add(number)
                if self.run(self.runner.subr(number), depth + 1):
                    return True
            elif byte == 11:
                return False
            elif byte == 14:
                return True
            elif byte == 12:
                at += 1
                if code[at - 1] == 6:
                    self._seac(stack[-5], stack[-4], stack[-3], int(stack[-2]), int(stack[-1]))
                    return True
                self._escaped_command(code[at - 1])
            else:
                self._command(byte)
                stack.clear()
        return False

    def _command(self, command: int) -> None:
        stack = self.stack
        if command == 8:  # rrcurveto
            self._curve(stack[-6], stack[-5], stack[-4], stack[-3], stack[-2], stack[-1])
        elif command == 30:  # vhcurveto
            self._curve(0.0, stack[-4], stack[-3], stack[-2], stack[-1], 0.0)
        elif command == 31:  # hvcurveto
            self._curve(stack[-4], 0.0, stack[-3], stack[-2], 0.0, stack[-1])
        elif command == 5:  # rlineto
            self._line(stack[-2], stack[-1])
        elif command == 6:  # hlineto
            self._line(stack[-1], 0.0)
        elif command == 7:  # vlineto
            self._line(0.0, stack[-1])
        elif command == 21:  # rmoveto
            self._move(stack[-2], stack[-1])
        elif command == 22:  # hmoveto
            self._move(stack[-1], 0.0)
        elif command == 4:  # vmoveto
            self._move(0.0, stack[-1])
        elif command == 1 or command == 3:  # hstem, vstem
            self._stem(command == 3, stack[-2], stack[-1])
        elif command == 9:  # closepath
            self.in_contour = False
        elif command == 13:  # hsbw
            self._start(stack[-2], 0.0, stack[-1], 0.0)
        elif command != 15:  # which early fonts use, to no effect
            raise self.damage(f"has the unknown command {command}")

    def _escaped_command(self, command: int) -> None:
        stack = self.stack
        if command == 12:  # div
            divisor = stack.pop()
            # Type 2 numbers have 16 binary places. Rounding now keeps all later sums exact.
            stack[-1] = round(stack[-1] / divisor * 65536.0) / 65536.0
        elif command == 16:  # callothersubr
            self._other_subr(int(stack.pop()), int(stack.pop()))
        elif command == 17:  # pop
            stack.append(self.results.pop())
        else:
            if command == 1 or command == 2:  # vstem3, hstem3
                trio = [self._stem(command == 1, stack[at], stack[at + 1]) for at in (-6, -4, -2)]
                self.glyph.counters.setdefault(command == 1, trio)
            elif command == 7:  # sbw
                self._start(stack[-4], stack[-3], stack[-2], stack[-1])
            elif command != 0 and command != 33:  # dotsection and setcurrentpoint change no outline
                raise self.damage(f"has the unknown command 12 {command}")
            stack.clear()

    def _start(self, side_x: float, side_y: float, width: float, rise: float) -> None:
        self.x = self.side_x = self.origin_x + side_x
        self.y = self.side_y = self.origin_y + side_y
        if not self.in_component:
            self.glyph.advance = (width, rise)
            self.glyph.side_bearing = (side_x, side_y)

    def _stem(self, vertical: bool, edge: float, width: float) -> Stem:
        stem = (vertical, edge + (self.side_x if vertical else self.side_y), width)
        self.glyph.hint_sets[-1].append(stem)
        return stem

    def _replace_hints(self) -> None:
        glyph = self.glyph
        if glyph.steps and glyph.steps[-1][0] != HINTS:
            glyph.steps.append((HINTS, ()))
            glyph.hint_sets.append([])
        else:
            glyph.hint_sets[-1].clear()

    def _move(self, dx: float, dy: float) -> None:
        self.x += dx
        self.y += dy
        if self.flex is None:
            self.in_contour = False

    def _open_contour(self) -> None:
        if not self.in_contour:
            self.in_contour = True
            self.glyph.steps.append((MOVE, (self.x, self.y)))

    def _line(self, dx: float, dy: float) -> None:
        self._open_contour()
        self.x += dx
        self.y += dy
        self.glyph.steps.append((LINE, (self.x, self.y)))

    def _curve(self, dx1: float, dy1: float, dx2: float, dy2: float, dx3: float, dy3: float) -> None:
        self._open_contour()
        x1, y1 = self.x + dx1, self.y + dy1
        x2, y2 = x1 + dx2, y1 + dy2
        self.x, self.y = x2 + dx3, y2 + dy3
        self.glyph.steps.append((CURVE, (x1, y1, x2, y2, self.x, self.y)))

    def _other_subr(self, number: int, count: int) -> None:
        first = len(self.stack) - count
        if count < 0 or first < 0:
            raise IndexError
        operands = self.stack[first:]
        del self.stack[first:]
        if number == 1:
            self._open_contour()
            self.flex = []
        elif number == 2 and self.flex is not None:
            self.flex += [self.x, self.y]
        elif number == 0:
            if self.flex is None or len(self.flex) != 14:
                raise self.damage("has a flex without its seven points")
            # The first point is only a reference, and is not drawn.
            self.glyph.steps.append((FLEX, (*self.flex[2:], operands[0])))
            self.flex = None
            operands = [self.x, self.y]
        elif number == 3:
            self._replace_hints()
        elif number in _BLENDED:
            operands = self._blend(operands, _BLENDED[number])
        elif number in _CALCULATING:
            operands = self._calculate(number, operands)
        self.results = operands[::-1]

    def _calculate(self, number: int, operands: list[float]) -> list[float]:
        """The arithmetic and storage of multiple master fonts (Adobe Technical Note 5015)."""
        if number == 19:
            self.storage.update(enumerate(self.runner.font.weights, int(operands[0])))
            return []
        if number == 24:
            self.storage[int(operands[1])] = operands[0]
            return []
        if number == 25:
            return [self.storage.get(int(operands[0]), 0.0)]
        if number == 27:
            return [operands[0] if operands[2] <= operands[3] else operands[1]]
        a, b = operands
        result = a + b if number == 20 else a - b if number == 21 else a * b if number == 22 else a / b
        return [round(result * 65536.0) / 65536.0]

    def _blend(self, operands: list[float], count: int) -> list[float]:
        weights = self.runner.font.weights[1:]
        if len(operands) != count * (len(weights) + 1):
            raise self.damage("blends masters that the font's WeightVector does not match")
        blended = []
        for index in range(count):
            value = operands[index]
            for master, weight in enumerate(weights):
                value += weight * operands[count + index * len(weights) + master]
            blended.append(round(value * 65536.0) / 65536.0)
        return blended

    def _seac(self, accent_side: float, dx: float, dy: float, base: int, accent: int) -> None:
        if self.in_component:
            raise self.damage("is made of glyphs that are composite themselves")
        self.in_component = True
        for code, x, y in ((base, 0.0, 0.0), (accent, self.side_x + dx - accent_side, dy)):
            name = STANDARD_ENCODING[code]
            self.glyph.components.append(name)
            self.origin_x, self.origin_y = x, y
            self.in_contour = False
            self.stack.clear()
            self._replace_hints()
            self.run(self.runner.charstring(name), 0)
