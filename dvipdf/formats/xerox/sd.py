"""SD, the compact form of spline outlines (section 6.2): a PrePress segment of drawing commands."""

import math

from dvipdf.formats.glyphs import Outline
from dvipdf.formats.xerox.contours import MAX_COORDINATE, check_size, cubic_step, oriented
from dvipdf.formats.xerox.model import OutlineFont, OutlineGlyph
from dvipdf.formats.xerox.words import Words

_MOVE_TO, _DRAW_TO, _DRAW_CURVE, _NEW_OBJECT, _END_DEFINITION = 1, 2, 3, -1, -2
_CHARACTER_WORDS = 12
_ABSENT_WIDTH = 0xFFFF  # the words 0 and -1


def decode_sd_segment(words: Words, start: int, codes: range) -> OutlineFont:
    directory = start + _CHARACTER_WORDS * len(codes)
    pointers = words.fields(directory, f"{len(codes)}i", "the font's tables")
    glyphs = {}
    for index, code in enumerate(codes):
        at = start + _CHARACTER_WORDS * index
        raw_dx, raw_dy = words.fields(at, "2i", "the font's tables")
        if raw_dx == _ABSENT_WIDTH:
            continue
        dx, dy = _floating_point(raw_dx), _floating_point(raw_dy)
        if max(abs(dx), abs(dy)) > MAX_COORDINATE:
            raise words.error(at, f"character {code} has a width of {max(abs(dx), abs(dy)):g} em")
        outline = () if pointers[index] == -1 else _read_outline(words, directory + pointers[index], code)
        glyphs[code] = OutlineGlyph(outline, dx, dy)
    return OutlineFont(glyphs)


def _floating_point(bits: int) -> float:
    """A number in the PDP-10's floating-point format.

    The exponent is in excess 128 and the fraction has 23 bits. A negative number is the whole word negated.
    """
    exponent, fraction = divmod(abs(bits), 1 << 23)
    return math.copysign(math.ldexp(fraction, exponent - 128 - 23), bits)


def _read_outline(words: Words, at: int, code: int) -> Outline:
    what = f"the outline of character {code}"
    contours: list[list[tuple[float, ...]]] = []
    pieces = 0
    while (command := words.signed(at, 1, what)[0]) != _END_DEFINITION:
        if command not in (_MOVE_TO, _NEW_OBJECT) and not (contours and command in (_DRAW_TO, _DRAW_CURVE)):
            raise words.error(at, f"{what} has the command {command} where it cannot stand")
        count = 0 if command == _NEW_OBJECT else 6 if command == _DRAW_CURVE else 2
        numbers = tuple(_floating_point(bits) for bits in words.fields(at + 1, f"{count}i", what))
        if command == _MOVE_TO:
            contours.append([numbers])
        elif command == _DRAW_TO:
            contours[-1].append(numbers)
        elif command == _DRAW_CURVE:
            x, y = contours[-1][-1][-2:]
            contours[-1].append(cubic_step(x, y, numbers))
        at += 1 + 2 * count
        pieces += 1
        check_size(len(contours), pieces, words.file, code)
    return oriented([tuple(contour) for contour in contours], words.file, code)
