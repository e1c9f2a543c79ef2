"""The glyph types that every font format decodes to."""

from itertools import pairwise

from dvipdf.records import NamedTuple

# A contour starts with a point (x, y). Each further step is a line (x, y) or a cubic
# (x1, y1, x2, y2, x, y), and the end joins the start. y points up; filling is by non-zero winding.
Contour = tuple[tuple[float, ...], ...]
Outline = tuple[Contour, ...]


class Dimensions(NamedTuple):
    """A character's box in fix_words, which are multiples of 2**-20 of the font's size."""

    width: int
    height: int
    depth: int


class BitmapGlyph(NamedTuple):
    """A glyph made of pixels.

    `rows` runs from the top. Each row is padded to whole bytes, its leftmost pixel is the high bit, and 1 is
    black. The lower left corner lies `left` pixels right of the origin and `bottom` pixels above it.
    """

    width: int
    height: int
    left: int
    bottom: int
    rows: bytes
    dx: float  # escapement in pixels
    dy: float
    tfm_width: int  # a fix_word: the design size is 2**20


def reversed_contour(contour: Contour) -> Contour:
    steps = [(*step[2:4], *step[:2])[: len(step) - 2] + before[-2:] for before, step in pairwise(contour)]
    return (contour[-1][-2:], *steps[::-1])


def transform_outline(
    outline: Outline,
    wide: float = 1,
    rise: float = 0,
    slant: float = 0,
    tall: float = 1,
    right: float = 0,
    up: float = 0,
) -> Outline:
    """The outline under a matrix, whose six numbers are in PostScript's order."""

    def moved(step: tuple[float, ...]) -> tuple[float, ...]:
        numbers: list[float] = []
        for at in range(0, len(step), 2):
            x, y = step[at], step[at + 1]
            numbers += (wide * x + slant * y + right, rise * x + tall * y + up)
        return tuple(numbers)

    return tuple([tuple([moved(step) for step in contour]) for contour in outline])
