"""Writes a hinted glyph as a short Type 2 charstring (Adobe Technical Note 5177).

A glyph that exceeds the limits of Type 2 raises OverflowError.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.formats.cff.writer import encode_integer
from dvipdf.formats.type1.glyph import CURVE, FLEX, HINTS, LINE, MOVE, Stem, Type1Glyph
from dvipdf.hints import Final

_MAX_OPERANDS: Final = 48
_MAX_STEMS: Final = 96
_MAX_LENGTH: Final = 65_530  # leaves room for the width
_STEMS_PER_OPERATOR: Final = 23  # likewise

_HSTEM: Final = b"\x01"
_VSTEM: Final = b"\x03"
_VMOVETO: Final = b"\x04"
_RLINETO: Final = b"\x05"
_HLINETO: Final = b"\x06"
_VLINETO: Final = b"\x07"
_RRCURVETO: Final = b"\x08"
ENDCHAR: Final = b"\x0e"
_HSTEMHM: Final = b"\x12"
_HINTMASK: Final = b"\x13"
_CNTRMASK: Final = b"\x14"
_RMOVETO: Final = b"\x15"
_HMOVETO: Final = b"\x16"
_VSTEMHM: Final = b"\x17"
_RCURVELINE: Final = b"\x18"
_RLINECURVE: Final = b"\x19"
_VVCURVETO: Final = b"\x1a"
_HHCURVETO: Final = b"\x1b"
_VHCURVETO: Final = b"\x1e"
_HVCURVETO: Final = b"\x1f"
_HFLEX: Final = b"\x0c\x22"
_FLEX: Final = b"\x0c\x23"


def encode_glyph(glyph: Type1Glyph) -> bytes:
    """The charstring without its width, which the font's writer puts in front."""
    out = _Charstring()
    masks = _write_stems(glyph, out)
    if masks:
        out.add(_HINTMASK + masks[0], [])
    hint_set = 0
    steps = glyph.steps
    x = y = 0.0
    start: tuple[float, ...] = ()
    for index, (kind, numbers) in enumerate(steps):
        following = steps[index + 1][0] if index + 1 < len(steps) else MOVE
        if kind == HINTS:
            hint_set += 1
            if masks and index + 1 < len(steps) and masks[hint_set] != masks[hint_set - 1]:
                out.add(_HINTMASK + masks[hint_set], [])
            continue
        if kind == LINE and following == MOVE and numbers == start and steps[index - 1][0] != MOVE:
            continue  # Type 2 draws the closing line by itself
        deltas: list[float] = []
        for at in range(0, len(numbers) - 1, 2):
            deltas.append(numbers[at] - x)
            deltas.append(numbers[at + 1] - y)
            x, y = numbers[at], numbers[at + 1]
        if kind == CURVE:
            out.curve(deltas)
        elif kind == LINE:
            out.line(deltas[0], deltas[1])
        elif kind == FLEX:
            out.flex(deltas, numbers[12])
        else:
            out.move(deltas[0], deltas[1])
            start = numbers
    out.add(ENDCHAR, [])
    out.flush()
    if len(out.code) > _MAX_LENGTH:
        raise OverflowError
    return bytes(out.code)


def _upright(stem: Stem) -> Stem:
    """The stem in a form that Type 2 allows: only a lone edge has a negative width, -20 or -21."""
    vertical, edge, width = stem
    return (vertical, edge + width, -width) if width < 0 and width != -20 and width != -21 else stem


def _write_stems(glyph: Type1Glyph, out: _Charstring) -> list[bytes]:
    """Declare all stems. Returns a mask for each hint set, or none if one set serves throughout."""
    hint_sets = [{_upright(stem) for stem in hint_set} for hint_set in glyph.hint_sets]
    stems = sorted({stem for hint_set in hint_sets for stem in hint_set})
    if not stems or not glyph.steps:
        return []
    if len(stems) > _MAX_STEMS:
        raise OverflowError
    counters = {_upright(stem) for trio in glyph.counters.values() for stem in trio}.intersection(stems)
    masked = bool(counters) or any(len(hint_set) < len(stems) for hint_set in hint_sets)
    for vertical, operator in (
        (False, _HSTEMHM if masked else _HSTEM),
        (True, _VSTEMHM if masked else _VSTEM),
    ):
        group = [stem for stem in stems if stem[0] == vertical]
        for first in range(0, len(group), _STEMS_PER_OPERATOR):
            operands: list[float] = []
            last_edge = 0.0
            for _, edge, width in group[first : first + _STEMS_PER_OPERATOR]:
                operands += [edge - last_edge, width]
                last_edge = edge + width
            out.add(operator, operands)
    if not masked:
        return []
    if out.operator == _VSTEMHM and not stems[0][0] and len(stems) <= _STEMS_PER_OPERATOR:
        out.operator = b""  # the mask that follows implies it
    if counters:
        out.add(_CNTRMASK + _mask(stems, counters), [])
    return [_mask(stems, hint_set) for hint_set in hint_sets]


def _mask(stems: list[Stem], chosen: set[Stem]) -> bytes:
    mask = bytearray((len(stems) + 7) // 8)
    for index, stem in enumerate(stems):
        if stem in chosen:
            mask[index >> 3] |= 0x80 >> (index & 7)
    return bytes(mask)


class _Charstring:
    """A charstring being written. Its last operator is held back, as the next step can often share it."""

    def __init__(self) -> None:
        self.code = bytearray()
        self.operator = b""
        self.operands: list[float] = []

    def flush(self) -> None:
        code = self.code
        for operand in self.operands:
            whole = int(operand)
            if whole != operand:
                code += b"\xff" + round(operand * 65536.0).to_bytes(4, "big", signed=True)
            elif -107 <= whole <= 107:
                code.append(whole + 139)
            else:
                code += encode_integer(whole)
        code += self.operator

    def add(self, operator: bytes, operands: list[float]) -> None:
        self.flush()
        self.operator = operator
        self.operands = operands

    def _join(self, operator: bytes, operands: list[float], joined: bytes, alone: bytes) -> None:
        """Continue a pending `operator`, which becomes `joined`, or else start `alone`."""
        if self.operator == operator and len(self.operands) + len(operands) <= _MAX_OPERANDS:
            self.operator = joined
            self.operands += operands
        else:
            self.add(alone, operands)

    def move(self, dx: float, dy: float) -> None:
        if dy == 0:
            self.add(_HMOVETO, [dx])
        elif dx == 0:
            self.add(_VMOVETO, [dy])
        else:
            self.add(_RMOVETO, [dx, dy])

    def line(self, dx: float, dy: float) -> None:
        if dx == 0 or dy == 0:
            own, other = (_HLINETO, _VLINETO) if dy == 0 else (_VLINETO, _HLINETO)
            chain = other if len(self.operands) % 2 else own
            self._join(chain, [dx + dy], chain, own)
        elif self.operator == _RRCURVETO:
            self._join(_RRCURVETO, [dx, dy], _RCURVELINE, _RLINETO)
        else:
            self._join(_RLINETO, [dx, dy], _RLINETO, _RLINETO)

    def curve(self, deltas: list[float]) -> None:
        dx1, dy1, dx2, dy2, dx3, dy3 = deltas
        if dy1 == 0 and dx3 == 0:
            self._turn(_HVCURVETO, _VHCURVETO, [dx1, dx2, dy2, dy3])
        elif dx1 == 0 and dy3 == 0:
            self._turn(_VHCURVETO, _HVCURVETO, [dy1, dx2, dy2, dx3])
        elif dy1 == 0 and dy3 == 0:
            self._join(_HHCURVETO, [dx1, dx2, dy2, dx3], _HHCURVETO, _HHCURVETO)
        elif dx1 == 0 and dx3 == 0:
            self._join(_VVCURVETO, [dy1, dx2, dy2, dy3], _VVCURVETO, _VVCURVETO)
        elif dy1 == 0:
            self._turn(_HVCURVETO, _VHCURVETO, [dx1, dx2, dy2, dy3, dx3])
        elif dx1 == 0:
            self._turn(_VHCURVETO, _HVCURVETO, [dy1, dx2, dy2, dx3, dy3])
        elif dy3 == 0:
            self.add(_HHCURVETO, [dy1, dx1, dx2, dy2, dx3])
        elif dx3 == 0:
            self.add(_VVCURVETO, [dx1, dy1, dx2, dy2, dy3])
        elif self.operator == _RLINETO:
            self._join(_RLINETO, deltas, _RLINECURVE, _RRCURVETO)
        else:
            self._join(_RRCURVETO, deltas, _RRCURVETO, _RRCURVETO)

    def _turn(self, own: bytes, other: bytes, operands: list[float]) -> None:
        """Add a curve that starts horizontally or vertically.

        Such curves share one operator while their directions alternate, until one of them ends at a slant.
        """
        count = len(self.operands)
        if count % 4:
            self.add(own, operands)
        else:
            chain = other if count % 8 else own
            self._join(chain, operands, chain, own)

    def flex(self, deltas: list[float], height: float) -> None:
        level = deltas[1] == deltas[5] == deltas[7] == deltas[11] == 0 and deltas[3] == -deltas[9]
        if level and height == 50:
            self.add(_HFLEX, [deltas[at] for at in (0, 2, 3, 4, 6, 8, 10)])
        else:
            self.add(_FLEX, [*deltas, height])
