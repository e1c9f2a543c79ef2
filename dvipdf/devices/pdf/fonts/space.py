"""The font of word spaces.

Many of TeX's fonts have no space, and some have no free code for one. So all spaces come from one font of
a single blank glyph. It is of Type 1, because many publishers refuse a file that has a Type 3 font.
"""

from __future__ import annotations

from dvipdf.fonts.faces import Face, Type1Face
from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.type1.encodings import NOTDEF, STANDARD_ENCODING
from dvipdf.formats.type1.font import STANDARD_MATRIX, Type1Font
from dvipdf.formats.type1.outlines import encode_outline


def space_face(width: int) -> Face:
    """A face whose code 32 is a space, `width` thousandths of an em wide."""
    blank = encode_outline((), width)
    font = Type1Font(
        name="WordSpace",
        matrix=STANDARD_MATRIX,
        box=(0, -200, width, 700),
        encoding=STANDARD_ENCODING,
        charstrings={NOTDEF: blank, "space": blank},
        subrs={},
        len_iv=-1,
        hints={},
        numbers={},
        notices={},
    )
    return Type1Face(font.name, [width / 1000] * 33, font.encoding, Type1Program(font, font.name))
