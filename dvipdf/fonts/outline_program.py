"""Type 1 programs that are built from plain outlines."""

from __future__ import annotations

import re

from dvipdf.errors import FormatError
from dvipdf.fonts.faces import Face
from dvipdf.fonts.type1 import Type1Program
from dvipdf.formats.glyphs import Outline
from dvipdf.formats.type1.encodings import NOTDEF
from dvipdf.formats.type1.font import STANDARD_MATRIX, Type1Font
from dvipdf.formats.type1.outlines import encode_outline
from dvipdf.formats.type1.writer import encrypt_charstring
from dvipdf.hints import Final
from dvipdf.notices import Notices

_PARTS: Final = 8  # coordinates are rounded to eighths of a unit, and 1000 units make the em
_LEN_IV: Final = 4


class OutlineProgram(Type1Program):
    """A program without hints, which starts empty and may gain glyphs until it is embedded."""

    def __init__(self, name: str) -> None:
        name = re.sub(r"[^A-Za-z0-9.-]", "", name)[:60] or "Unnamed"
        glyphs, box = {NOTDEF: charstring_of((), 0.0)}, (-1, -1, 1, 1)
        font = Type1Font(name, STANDARD_MATRIX, box, (NOTDEF,) * 256, glyphs, {}, _LEN_IV, {}, {}, {})
        super().__init__(font, name)

    def add(self, name: str, outline: Outline, advance: float, parts: int = _PARTS) -> None:
        """Add a glyph that is given in em. Its points are rounded to so many `parts` of a unit."""
        self.font.charstrings[name] = charstring_of(outline, advance, parts)
        points = [round(1000 * value) for contour in outline for step in contour for value in step]
        xs, ys = points[0::2] or [0], points[1::2] or [0]
        left, bottom, right, top = self.font.box
        box = min(left, min(xs) - 1), min(bottom, min(ys) - 1), max(right, max(xs) + 1), max(top, max(ys) + 1)
        self.font = self.font._replace(box=box)


def sound_outline(face: Face, code: int, notices: Notices) -> Outline:
    """The outline of a glyph. A damaged one is empty, after a warning."""
    try:
        return face.outline(code)
    except FormatError as error:
        notices.warn("damaged-file", f"{error}; the glyph is left blank", error.file)
        return ()


def charstring_of(outline: Outline, advance: float, parts: int = _PARTS) -> bytes:
    """The encrypted Type 1 charstring for an outline and an advance in em."""
    scaled = tuple(
        [
            tuple([tuple([round(em * 1000 * parts) / parts for em in step]) for step in contour])
            for contour in outline
        ]
    )
    return encrypt_charstring(encode_outline(scaled, round(advance * 1000 * _PARTS) / _PARTS), _LEN_IV)
