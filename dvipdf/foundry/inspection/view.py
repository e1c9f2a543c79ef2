"""A description of a font that is independent of its format: labelled details and glyph pictures."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from dvipdf.errors import DvipdfError, UsageError
from dvipdf.fonts.faces import Face
from dvipdf.fonts.unicode import glyph_text
from dvipdf.formats.glyphs import BitmapGlyph, Outline, transform_outline
from dvipdf.records import NamedTuple

Details = list[tuple[str, str]]


class GlyphPicture(NamedTuple):
    """A glyph in em, with the `bitmap` that it was traced from if there is one."""

    width: float
    outline: Outline
    bitmap: BitmapGlyph | None = None


@dataclass(frozen=True, slots=True)
class FontView:
    """What `dvipdf-font show` tells of a font.

    `names` has the glyph name of each character code, or "". `draw` is None for a file of metrics alone.
    """

    title: str
    details: Details
    names: dict[int, str] = field(default_factory=dict)
    draw: Callable[[int], GlyphPicture] | None = None
    table: list[tuple[str, ...]] = field(default_factory=list)  # a heading, then a row for each font inside
    warnings: tuple[str, ...] = ()

    def drawer(self) -> Callable[[int], GlyphPicture]:
        """The function that draws a code. Raises an error that says why if there is none."""
        if self.table:
            raise UsageError(f"{self.title}: has several fonts; pick one to draw")
        if self.draw is None or not self.names:
            raise DvipdfError(f"{self.title}: has no glyphs to draw")
        return self.draw

    def sample(self) -> list[int]:
        """The code to draw when none is asked for, if any can be drawn: that of A, or else the first."""
        codes = [code for code, name in self.names.items() if name == "A" or (not name and code == ord("A"))]
        if not codes and max(self.names, default=0) > 255:
            codes = list(self.names)[len(self.names) // 2 :]  # a CJK font begins with a space
        return (codes or list(self.names))[:1] if self.draw else []

    def code_of(self, glyph: str) -> int:
        """The code that `glyph` names. It is one character, a glyph name, or a number: 65, 0x41 or 0o101."""
        self.drawer()
        if len(glyph) == 1:
            codes = [code for code, name in self.names.items() if glyph_text(name) == glyph] or [ord(glyph)]
        else:
            codes = [code for code, name in self.names.items() if name == glyph] or _number(glyph)
        if not codes or codes[0] not in self.names:
            raise UsageError(f"{self.title}: has no character {glyph!r}; it has {code_ranges(self.names)}")
        return codes[0]


def _number(text: str) -> list[int]:
    try:
        return [int(text, 10 if text.isdecimal() else 0)]
    except ValueError:
        return []


def code_ranges(codes: Iterable[int]) -> str:
    """A count of codes followed by their ranges, such as "95 (24, 32-125)"."""
    ranges: list[list[int]] = []
    ordered = sorted(codes)
    for code in ordered:
        if ranges and ranges[-1][1] == code - 1:
            ranges[-1][1] = code
        else:
            ranges.append([code, code])
    words = [str(first) if first == last else f"{first}-{last}" for first, last in ranges]
    if len(words) > 12:
        words[10:-1] = ["..."]
    return f"{len(ordered)} ({', '.join(words)})" if ordered else "none"


def face_picture(face: Face, code: int) -> GlyphPicture:
    width = face.widths[code] if code < len(face.widths) else 0.0
    outline = transform_outline(face.outline(code), wide=face.extend, slant=face.slant)
    is_plain = (face.extend, face.slant) == (1.0, 0.0)
    return GlyphPicture(width, outline, face.bitmap(code) if is_plain else None)
