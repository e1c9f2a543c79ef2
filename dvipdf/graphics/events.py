"""The events of a DVI page once its virtual fonts are expanded: glyph runs, rules and specials.

Positions are integers in DVI units, and v points down. In vertical text their axes are turned, as
`direction.py` describes.
"""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

from dvipdf.fonts.faces import WritingMode
from dvipdf.fonts.font import Font
from dvipdf.graphics.event_records import Rule as Rule
from dvipdf.graphics.event_records import Special as Special


class GlyphRun:
    """Glyphs of one font on one baseline, from (h, v) to (`end`, v). It never changes once a sink has it.

    Each of `words` holds glyph codes of the font's face, which follow each other at their own widths. A
    code takes `font.face.code_bytes` bytes, high byte first. `gaps` holds the move before each word, and
    the first gap is 0.

    `spaces` may have a byte for each word, which is 1 if the word is followed by a space in the text. The
    PDF writer puts a space character there, which paints nothing and moves nothing. A word may be empty.
    """

    __slots__ = ("direction", "end", "font", "gaps", "h", "spaces", "text", "v", "words")

    def __init__(self, font: Font, h: int, v: int, words: list[bytes], gaps: list[int], end: int) -> None:
        self.font = font
        self.h = h
        self.v = v
        self.words = words
        self.gaps = gaps
        self.end = end
        self.text: str | None = None  # the Unicode text of the run, if the document states it
        self.spaces: bytes | None = None
        self.direction = 0  # set only by `dvipdf.read`, since a device finds the direction in its matrix

    @property
    def writing_mode(self) -> WritingMode:
        """The writing mode of the run's face. A run has one font, so it cannot mix modes."""
        return self.font.face.writing_mode

    def glyphs(self) -> list[tuple[int, int]]:
        """The code and the h of each glyph."""
        placed = []
        h, step = self.h, self.font.face.code_bytes
        for word, gap in zip(self.words, self.gaps, strict=True):
            h += gap
            for start in range(0, len(word), step):
                code = int.from_bytes(word[start : start + step], "big")
                placed.append((code, h))
                h += self.font.widths[code]
        return placed

    def spaces_after_glyphs(self) -> bytes:
        """A byte for each glyph, which is 1 if a space follows it."""
        step = self.font.face.code_bytes
        flags = bytearray()
        for index, word in enumerate(self.words):
            flags += bytes(len(word) // step)
            if flags and self.spaces is not None and self.spaces[index]:
                flags[-1] = 1
        return bytes(flags)

    def __repr__(self) -> str:
        return f"<GlyphRun {self.font.name} at {self.h}, {self.v}: {self.words}>"


def lone_space(font: Font, h: int, v: int) -> GlyphRun:
    """A run that has no glyph, and stands for a space in the text."""
    run = GlyphRun(font, h, v, [b""], [0], h)
    run.spaces = b"\1"
    return run


class StackFloor:
    """The least depth that the DVI stack has had since `depth` was last set.

    It tells a link where a line or a column ends. The walker keeps it only while `is_watched`.
    """

    __slots__ = ("depth", "is_watched")

    def __init__(self) -> None:
        self.depth = 0
        self.is_watched = False
