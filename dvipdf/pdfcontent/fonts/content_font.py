"""A PDF font, and the painting of its strings (ISO 32000-1, 9.4.4)."""

from __future__ import annotations

import functools
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from dvipdf.fonts.font import Font
from dvipdf.formats.cmap import CMap, identity_cmap
from dvipdf.formats.pdf.objects import Dictionary, Stream
from dvipdf.formats.pdf.syntax import number
from dvipdf.graphics.color import Color
from dvipdf.graphics.drawing import PdfForm
from dvipdf.graphics.events import GlyphRun
from dvipdf.graphics.matrix import IDENTITY, Matrix, multiply, scaling, transform_box
from dvipdf.hints import TYPE_CHECKING, Final
from dvipdf.pdfcontent.scopes import Scope
from dvipdf.pdfcontent.stack import StateStack
from dvipdf.pdfcontent.text import add_to_text_clip
from dvipdf.records import NamedTuple

if TYPE_CHECKING:
    from dvipdf.pdfcontent.resource_cache import ResourceCache

EM_UNITS: Final = 1_000_000  # the size of these fonts, in the integer units of their glyph runs
_FONT_FILES: Final = ("FontFile", "FontFile2", "FontFile3")
_ONE_BYTE: Final = identity_cmap("Identity-H", 1)
_DOWNWARDS: Final = (0.0, -1.0, 1.0, 0.0, 0.0, 0.0)  # the glyphs of a vertical face lie on their side


class PlacedGlyph(NamedTuple):
    """How one code of a PDF font is shown. Lengths are in em."""

    font: Font | None  # None leaves a gap
    code: int  # in the font's face
    width: float  # by which the text moves on, whatever the face's width is
    shift: tuple[float, float] = (0.0, 0.0)  # of the glyph along the line, and to its left


class GlyphSource(ABC):
    """The glyphs of a PDF font. Each is sought when it is first shown, so unused ones cause no warning."""

    @abstractmethod
    def placed(self, codes: list[bytes], color: Color, scope: Scope) -> list[PlacedGlyph]:
        """The glyphs for a string in `color`, which content with the resources of `scope` shows."""


class OutlineSource(GlyphSource):
    """Glyphs that are the same wherever they are shown. Those of this base class only take their room."""

    def __init__(self, font: ContentFont) -> None:
        self._font = font
        self._cached = functools.cache(self.glyph)

    def placed(self, codes: list[bytes], color: Color, scope: Scope) -> list[PlacedGlyph]:
        return list(map(self._cached, codes))

    def glyph(self, code: bytes) -> PlacedGlyph:
        return PlacedGlyph(None, 0, self._font.width(self._font.cid(code)))


class ContentFont:
    """A PDF font. Its `widths` are advances in em, by CID. A simple font's codes count as CIDs.

    While it has no `glyphs`, its text is painted as a PDF form that uses the font dictionary `definition`,
    which PDF output can copy as it is.
    """

    def __init__(
        self, definition: Dictionary, widths: dict[int, float], missing_width: float, cmap: CMap = _ONE_BYTE
    ) -> None:
        self.definition = definition
        self.cmap = cmap
        self.cid = functools.cache(lambda code: cmap.cid(code) or int(cmap.notdef(code)[1]) & 0xFFFF)
        self.widths = widths
        self.missing_width = missing_width
        self.name = ""  # without the tag of a subset
        self.entries: Dictionary = {}
        self.descendant: Dictionary = {}  # the entries of its CIDFont, if it is composite
        self.descriptor: Dictionary = {}
        self.origin: Callable[[int], Sequence[float]] = lambda cid: (0.0, 0.0)  # of a vertical glyph
        self.problem = ""  # why its CMap cannot be read
        self.glyphs: GlyphSource | None = None

    def width(self, cid: int) -> float:
        return self.widths.get(cid, self.missing_width)

    def file(self) -> Stream | None:
        """Its embedded program, if it has one."""
        files = (self.descriptor.get(key) for key in _FONT_FILES)
        return next((file for file in files if isinstance(file, Stream)), None)

    def show(
        self,
        text: bytes,
        spacing: Sequence[float],
        matrix: Matrix,
        stack: StateStack,
        scope: Scope,
        resources: ResourceCache,
    ) -> float:
        """Paint a string and return its advance in em, which is negative if it runs down.

        `spacing` is the character and word spacing in em, and `matrix` leads from em to page space.
        """
        codes, surface = list(self.cmap.codes(text)), stack.surface
        sign, turn = (-1.0, _DOWNWARDS) if self.cmap.is_vertical else (1.0, IDENTITY)
        extras = [sign * (spacing[0] + (spacing[1] if code == b" " else 0.0)) for code in codes]
        if self.glyphs is None:
            advance = sum([self.width(self.cid(code)) for code in codes]) + sum(extras)
            stream = self._as_form(text, spacing, advance, surface.state.text_mode)
            form = PdfForm(transform_box((-1.0, -1.0, advance + 1.0, 2.0), turn), stream, resources.interpret)
            surface.painter.form(form, matrix, surface.state)
            return sign * advance
        glyphs = self.glyphs.placed(codes, surface.state.fill, scope)
        placed = multiply(multiply(scaling(1.0 / EM_UNITS, -1.0 / EM_UNITS), turn), matrix)
        for run in _runs(glyphs, extras):
            surface.painter.glyphs(run, placed, surface.state)
            if stack.style.clips:
                add_to_text_clip(stack, run, placed)
        return sign * (sum([glyph.width for glyph in glyphs]) + sum(extras))

    def _as_form(self, text: bytes, spacing: Sequence[float], advance: float, mode: int) -> Stream:
        """A form XObject that shows the string at a size of 1."""
        reach = abs(advance) + 100.0
        entries: Dictionary = {"Subtype": "Form", "BBox": [-reach, -reach, reach, reach]}
        entries["Resources"] = {"Font": {"F": self.definition}}
        style = b"%s Tc %s Tw %d Tr" % (number(spacing[0]), number(spacing[1]), mode)
        content = b"0.02 w BT/F 1 Tf %s<%s>Tj ET" % (style, text.hex().encode("ascii"))
        return Stream(entries, content)


def _runs(glyphs: list[PlacedGlyph], extras: list[float]) -> Iterator[GlyphRun]:
    """A run for each stretch of glyphs that have one font and are shifted alike. `extras` follow them."""
    at = 0.0
    pairs = zip(glyphs, extras, strict=True)
    for (font, (along, across)), alike in groupby(pairs, lambda pair: (pair[0].font, pair[0].shift)):
        words: list[bytes] = []
        gaps: list[int] = []
        start = end = round(EM_UNITS * (at + along))
        for glyph, extra in alike:
            if font is not None:
                word, gap = glyph.code.to_bytes(font.face.code_bytes), round(EM_UNITS * (at + along)) - end
                if gap or not words:
                    words.append(word)
                    gaps.append(gap)
                else:
                    words[-1] += word
                end += gap + font.widths[glyph.code]
            at += glyph.width + extra
        if font is not None:
            yield GlyphRun(font, start, round(-EM_UNITS * across), words, gaps, end)
