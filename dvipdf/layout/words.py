"""Cuts glyph runs into pieces, and finds the spaces between their words."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.graphics.events import GlyphRun
from dvipdf.hints import Final, final
from dvipdf.layout.elements import Passage
from dvipdf.layout.styles import TypeStyle

# These distances are in em.
_LEAST_SPACE: Final = 0.15  # kerns are narrower, and the tightest word spaces are wider
_WIDE_GAP: Final = 0.95  # a quad or more parts a label, a cell or a page number from the text
_IDEOGRAPHIC_SPACE: Final = 0.8  # narrower gaps beside ideographs come of punctuation and justification
_BACKSPACE: Final = 0.2  # no kern moves this far back, so a letter is being put under an accent
_NEXT_LINE: Final = 0.9  # scripts lie closer than this to their neighbours
_CARRIAGE_RETURN: Final = 3.0

_ACCENTS: Final = "`´^ˆ~˜¨¯˘˙˚˝ˇ¸˛"


@final
class Piece:
    """Words that follow each other in one glyph run, from (h, v) to (`end`, v).

    `spaces` has a byte for each word, which is 1 if a space follows it. A piece with no `passage` is an
    artifact.
    """

    __slots__ = (
        "direction", "end", "h", "has_soft_hyphen", "passage",
        "prose", "space", "spaces", "style", "text", "v",
    )  # fmt: skip

    def __init__(self, style: TypeStyle, h: int, v: int, end: int, direction: int, words: int) -> None:
        self.style = style
        self.h = h
        self.v = v
        self.end = end
        self.direction = direction
        self.spaces = bytearray(words)
        self.text = ""  # dropped once its line is measured
        self.space = 0  # the narrowest space after a letter
        self.prose = 0  # the number of its characters that belong to words, and not to formulas
        self.passage: Passage | None = None
        self.has_soft_hyphen = False


def is_ideographic(character: str) -> bool:
    """Whether a character is Chinese or Japanese, which have no spaces between words. Korean has them."""
    code = ord(character)
    return 0x2E80 <= code < 0xA000 or 0xF900 <= code < 0xFB00 or 0xFF00 <= code < 0xFFA0 or code >= 0x20000


def is_space(gap: int, size: int, before: str, after: str) -> bool:
    """Whether a gap between two texts is a word space."""
    if gap <= _LEAST_SPACE * size or before[-1] == " " or after[0] == " ":
        return False
    return gap > _IDEOGRAPHIC_SPACE * size or not (is_ideographic(before[-1]) or is_ideographic(after[0]))


def is_accent(text: str) -> bool:
    return len(text) == 1 and (text in _ACCENTS or 0x300 <= ord(text) < 0x370)


def cut_run(run: GlyphRun, style: TypeStyle, direction: int) -> list[Piece]:
    """The pieces of a run, which is cut at its wide gaps."""
    words, gaps = run.words, run.gaps
    wide = int(_WIDE_GAP * style.size)
    pieces: list[Piece] = []
    start, h = 0, run.h
    for index in range(1, len(words)):
        if gaps[index] > wide:
            end = h + sum([style.width(word) for word in words[start:index]]) + sum(gaps[start + 1 : index])
            pieces.append(_spelled(Piece(style, h, run.v, end, direction, index - start), run, start, index))
            start, h = index, end + gaps[index]
    pieces.append(
        _spelled(Piece(style, h, run.v, run.end, direction, len(words) - start), run, start, len(words))
    )
    return pieces


def _spelled(piece: Piece, run: GlyphRun, start: int, stop: int) -> Piece:
    """Fill in a piece's text and spaces from the words of its run."""
    style, words, gaps = piece.style, run.words, run.gaps
    size = style.size
    least, backspace = int(_LEAST_SPACE * size), -int(_BACKSPACE * size)
    before = style.text(words[start])
    parts = [before]
    space = 0
    for index in range(start + 1, stop):
        text, gap = style.text(words[index]), gaps[index]
        if gap > least:
            if index + 1 < stop and gaps[index + 1] < backspace and is_accent(text):
                # An accent is centred over its letter, so the gap that counts is the one before the letter.
                gap += style.width(words[index]) + gaps[index + 1]
            if is_space(gap, size, before, text):
                piece.spaces[index - start - 1] = 1
                parts.append(" ")
                if (space == 0 or gap < space) and ord(before[-1]) >= 97:
                    space = gap
        parts.append(text)
        before = text
    piece.text = whole = "".join(parts)
    piece.space = space
    if not style.is_math and (len(whole) > 12 or _has_word(whole)):
        piece.prose = len(whole)
    return piece


def _has_word(text: str) -> bool:
    """Whether a text has an ideograph, or two letters in a row."""
    letters = 0
    for character in text:
        letters = letters + 1 if character.isalpha() else 0
        if letters == 2 or is_ideographic(character):
            return True
    return False


def begins_line(piece: Piece, before: Piece) -> bool:
    """Whether a piece lies too far above or below the one before it to be part of its line."""
    size, step = max(piece.style.size, before.style.size), abs(piece.v - before.v)
    return step > _NEXT_LINE * size or (2 * step > size and piece.h < before.end - _CARRIAGE_RETURN * size)


def _is_mark_under(piece: Piece, before: Piece) -> bool:
    """Whether a piece is a dot, a comma or an accent that is set under the last letter before it."""
    is_mark = is_accent(piece.text) or piece.text in (".", ",")
    return is_mark and before.end - before.style.size < piece.h and piece.end < before.end


def join_pieces(pieces: list[Piece]) -> str:
    """Mark the spaces between the pieces of a line, and return the line's text."""
    parts: list[str] = []
    before: Piece | None = None
    for index, piece in enumerate(pieces):
        placed = piece
        if index + 1 < len(pieces) and is_accent(piece.text) and pieces[index + 1].h < piece.end:
            placed = pieces[index + 1]
        if before is not None and _are_apart(before, placed):
            pieces[index - 1].spaces[-1] = 1
            parts.append(" ")
        parts.append(piece.text)
        if before is None or not _is_mark_under(piece, before):
            before = piece
    return "".join(parts)


def _are_apart(before: Piece, after: Piece) -> bool:
    if before.direction != after.direction:
        return False
    size = max(before.style.size, after.style.size)
    is_next_row = after.v - before.v > size and after.h < before.end and before.prose > 0
    # Right-to-left text that is set word by word moves left.
    gap = max(after.h - before.end, before.h - after.end if after.v == before.v else 0)
    return is_space(size // 2 if is_next_row else gap, size, before.text, after.text)
