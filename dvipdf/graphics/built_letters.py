"""Replaces the pieces of built letters and signs, such as ü and ≠, by one glyph each.

Readers disagree on accents that overlap a letter, and some ignore ActualText. All of them copy a single
glyph as its font's Unicode map says.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.errors import FormatError
from dvipdf.fonts.built.recipes import LEAST_OVERLAP, LetterPiece, find_recipe, may_combine
from dvipdf.fonts.faces import Face, InkBox
from dvipdf.fonts.font import Font
from dvipdf.graphics.events import GlyphRun
from dvipdf.hints import TYPE_CHECKING, Final, final

if TYPE_CHECKING:
    from dvipdf.fonts.built.faces import BuiltFaces

_FURTHEST: Final = 3  # em; the origins of two pieces lie closer than this
_MOST_PAIRS: Final = 20_000
_MOST_PIECES: Final = 5  # in one character, so that a pile of accents makes no ever larger glyph


@final
class _Word:
    """One-byte glyph codes that follow each other from (h, v) to (`end`, v)."""

    def __init__(self, font: Font, codes: bytes, h: int, v: int, end: int, is_spaced: bool) -> None:
        self.font = font
        self.codes = codes
        self.h = h
        self.v = v
        self.end = end
        self.is_spaced = is_spaced


@final
class _Character:
    """The glyph that two others make. Its origin lies `h` and `v` from that of the first of them."""

    def __init__(self, font: Font, code: int, h: int, v: int) -> None:
        self.font = font
        self.code = code
        self.h = h
        self.v = v


@final
class BuiltLetters:
    """Finds the built characters in the runs of one output file."""

    def __init__(self) -> None:
        self._faces: BuiltFaces | None = None
        self._fonts: dict[tuple[Face, int], Font] = {}
        self._texts: dict[Face, list[str | None]] = {}
        self._inks: dict[tuple[Face, int], InkBox | None] = {}
        self._pieces: dict[tuple[Face, int], int] = {}  # how many each built glyph has
        self._pairs: dict[tuple[Font, int, Font, int, int, int], _Character | None] = {}

    def may_join(self, before: GlyphRun, after: GlyphRun) -> bool:
        """Whether the glyphs at which two runs meet can be the pieces of a character."""
        last, first = before.words[-1], after.words[0]
        if not (last and first):
            return False
        return may_combine(self._text(before.font.face, last[-1]), self._text(after.font.face, first[0]))

    def joined(self, runs: list[GlyphRun]) -> list[GlyphRun] | None:
        """Runs that paint the same as `runs`, or None if these have no built character."""
        words: list[_Word] = []
        is_changed = False
        for run in runs:
            for word in _words_of(run):
                is_changed = self._append(words, word) or is_changed
        return _runs_of(words) if is_changed else None

    def _append(self, words: list[_Word], word: _Word) -> bool:
        """Add a word, and return whether its first glyph has joined the one before it."""
        character = self._joint(words[-1], word) if words else None
        if character is None:
            words.append(word)
            return False
        before = words.pop()
        start = before.end - before.font.widths[before.codes[-1]]
        if len(before.codes) > 1:
            words.append(_Word(before.font, before.codes[:-1], before.h, before.v, start, False))
        font, h, v, rest = character.font, start + character.h, before.v + character.v, word.codes[1:]
        end = h + font.widths[character.code]
        self._append(words, _Word(font, bytes([character.code]), h, v, end, word.is_spaced and not rest))
        if rest:
            h = word.h + word.font.widths[word.codes[0]]
            words.append(_Word(word.font, rest, h, word.v, word.end, word.is_spaced))
        return True

    def _joint(self, before: _Word, after: _Word) -> _Character | None:
        if not (before.codes and after.codes):
            return None
        font, last, first = before.font, before.codes[-1], after.codes[0]
        is_overlapping = before.end - after.h > LEAST_OVERLAP * min(font.size, after.font.size)
        if not (is_overlapping or font.widths[last] == 0 or after.font.widths[first] == 0):
            return None
        if not may_combine(self._text(font.face, last), self._text(after.font.face, first)):
            return None
        h, v = after.h - before.end + font.widths[last], after.v - before.v
        if max(abs(h), abs(v)) >= _FURTHEST * font.size:
            return None
        pair = (font, last, after.font, first, h, v)
        if pair not in self._pairs:
            if len(self._pairs) >= _MOST_PAIRS:
                self._pairs.clear()
            self._pairs[pair] = self._build(font, last, after.font, first, h, v)
        return self._pairs[pair]

    def _text(self, face: Face, code: int) -> str:
        texts = self._texts.get(face)
        if texts is None:
            texts = self._texts[face] = [None] * 256
        text = texts[code]
        if text is None:
            text = texts[code] = face.text(code)
        return text

    def _build(
        self, font: Font, code: int, other: Font, other_code: int, h: int, v: int
    ) -> _Character | None:
        """The character of two glyphs, of which the second lies `h` and `v` from the first."""
        em = max(font.size, other.size)
        first, second = self._piece(font, code, 0, 0, em), self._piece(other, other_code, h, v, em)
        count = self._pieces.get((font.face, code), 1) + self._pieces.get((other.face, other_code), 1)
        recipe = None if first is None or second is None else find_recipe(first, second)
        if recipe is None or count > _MOST_PIECES:
            return None
        from dvipdf.fonts.built.faces import Addition, BuiltFaces

        origin = (h, v) if recipe.anchor else (0, 0)
        if recipe.anchor:
            font, code, other, other_code, h, v = other, other_code, font, code, -h, -v
        size, width = font.size, float(font.face.widths[code])
        if recipe.spans_both:
            width = round(max(width, (h + other.widths[other_code]) / size), 3)
        addition = Addition(
            other.face, other_code, round(h / size, 3), round(-v / size, 3), other.size / size
        )
        faces = self._faces = self._faces or BuiltFaces()
        built = faces.glyph(font.face, code, addition, width, recipe.text)
        if built is None:
            return None
        face, code = built
        self._pieces[face, code] = count
        if (face, size) not in self._fonts:
            self._fonts[face, size] = Font(font.name, face, size)
        self._fonts[face, size].widths[code] = round(width * size)
        return _Character(self._fonts[face, size], code, origin[0], origin[1])

    def _piece(self, font: Font, code: int, h: int, v: int, em: int) -> LetterPiece | None:
        face = font.face
        if (face, code) not in self._inks:
            try:
                self._inks[face, code] = face.ink_box(code)
            except FormatError:  # the writer of its font warns of that
                self._inks[face, code] = None
        ink = self._inks[face, code]
        if ink is None or face.extend <= 0.0:
            return None
        scale, x, y = font.size / em, h / em, -v / em
        lean = face.slant * (ink[1] + ink[3]) / 2
        left, right = x + scale * (face.extend * ink[0] + lean), x + scale * (face.extend * ink[2] + lean)
        box = (left, y + scale * ink[1], right, y + scale * ink[3])
        return LetterPiece(face.text(code), x, x + font.widths[code] / em, y, box)


def _words_of(run: GlyphRun) -> list[_Word]:
    """The words of a run, in which each glyph of no width stands alone."""
    words: list[_Word] = []
    font, widths, spaces, h = run.font, run.font.widths, run.spaces, run.h
    for index, codes in enumerate(run.words):
        h += run.gaps[index]
        start, end = 0, h
        for at in range(len(codes)):
            width = widths[codes[at]]
            if at > 0 and (width == 0 or widths[codes[at - 1]] == 0):
                words.append(_Word(font, codes[start:at], h, run.v, end, False))
                start, h = at, end
            end += width
        words.append(_Word(font, codes[start:], h, run.v, end, spaces is not None and spaces[index] == 1))
        h = end
    return words


def _runs_of(words: list[_Word]) -> list[GlyphRun]:
    runs: list[GlyphRun] = []
    start = 0
    for stop in range(1, len(words) + 1):
        first, last = words[start], words[stop - 1]
        if stop < len(words) and _continues(last, words[stop]):
            continue
        gaps = [0] + [words[at].h - words[at - 1].end for at in range(start + 1, stop)]
        run = GlyphRun(
            first.font, first.h, first.v, [word.codes for word in words[start:stop]], gaps, last.end
        )
        spaces = bytes([1 if word.is_spaced else 0 for word in words[start:stop]])
        run.spaces = spaces if 1 in spaces else None
        runs.append(run)
        start = stop
    return runs


def _continues(before: _Word, word: _Word) -> bool:
    is_near = abs(word.h - before.end) < _FURTHEST * word.font.size
    return word.font is before.font and word.v == before.v and is_near
