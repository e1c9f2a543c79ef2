"""The bitmap fonts in dvips's output, which get back their outlines, or at least their text.

dvips defines each as a Type 3 font in pixels, and all but its oldest versions name the TeX font in a comment.
A glyph's entry in BitMaps ends with five numbers: width, height, two offsets, and the advance.
"""

from __future__ import annotations

import re

from dvipdf.fonts.font import Font
from dvipdf.fonts.unicode import glyph_text, tex_glyph_names
from dvipdf.graphics.matrix import scaling
from dvipdf.hints import TYPE_CHECKING, Final, final
from dvipdf.postscript.fonts.entries import item_at, numbers_of
from dvipdf.postscript.fonts.glyphs import NO_CODE, PostScriptGlyph, PostScriptGlyphSource
from dvipdf.postscript.fonts.procedures import ProcedureSource
from dvipdf.postscript.objects import Dict, String

if TYPE_CHECKING:
    from dvipdf.fonts.library import FontLibrary
    from dvipdf.postscript.interpreter import Interpreter

_NAMING: Final = rb"%DVIPSBitmapFont: \S+ ([\w.+-]{1,64}) (\d{1,4}(?:\.\d{0,9})?) "
# Where TeX's encodings OT1 and T1 have the ligatures of f.
_LIGATURES: Final = {
    first + place: text for first in (11, 27) for place, text in enumerate(("ff", "fi", "fl", "ffi", "ffl"))
}
_LIGATURE_SHAPES: Final = {2: (0.6, 1.0), 3: (0.9, 1.4)}  # advance over height, by the number of letters
# Metafont's modes round and adjust an advance. A larger difference means another font of the same name.
_MOST_PIXELS_OFF: Final = 2.5
_MOST_EM_OFF: Final = 0.02


@final
class DvipsFonts:
    """Watches a document's comments, and makes the glyph sources of the bitmap fonts that dvips wrote."""

    def __init__(self, library: FontLibrary, wants_outlines: bool) -> None:
        self._library = library
        self._wants_outlines = wants_outlines
        self._named: tuple[str, float] | None = None  # the name and the size, in points, of the next font

    def see_comment(self, line: bytes) -> None:
        if line.startswith(b"%DVIPSBitmapFont") and (match := re.match(_NAMING, line)):
            self._named = (match[1].decode(), float(match[2]))

    def source(self, vm: Interpreter, font: Dict) -> PostScriptGlyphSource | None:
        """The source for a font that is being defined, if it is one of dvips's."""
        entries = font.entries
        if entries.get("FontType") != 3 or "BitMaps" not in entries or "BuildChar" not in entries:
            return None
        (name, points), self._named = self._named or ("", 0.0), None
        source = _BitmapSource(font, name)
        across, up = numbers_of(vm.lookup("Resolution")), numbers_of(vm.lookup("VResolution"))
        # dvips enlarges by sf the bitmaps of a size that it could not find.
        enlargement = numbers_of(vm.lookup("sf")) or (1.0,)
        if self._wants_outlines and points and across and enlargement[0] > 0.0:
            inches = points / 72.27 / enlargement[0]
            source.outlines = self._outlines(name, points)
            source.em = (inches * across[0], inches * (up or across)[0])
        return source

    def _outlines(self, name: str, points: float) -> Font | None:
        library = self._library
        found = library.maps.entry(name)
        if found is None or not library.mapped.has_files(found[0]):
            return None
        font = library.tex_font(name, points)
        return font if font and font.size and font.face.has_outlines and font.face.code_bytes == 1 else None


@final
class _BitmapSource(PostScriptGlyphSource):
    """The glyphs of one such font. Each keeps its advance in pixels, on which the page's moves rely."""

    def __init__(self, font: Dict, tex_name: str) -> None:
        self.outlines: Font | None = None
        self.em = (1.0, 1.0)  # in pixels, across and up
        self._font = font
        self._tex_name = tex_name
        self._bitmaps = ProcedureSource(font, self._text)
        self._known: dict[int, PostScriptGlyph] = {}

    def glyph(self, vm: Interpreter, font: Dict, key: str | int, code: int) -> PostScriptGlyph:
        if code == NO_CODE:
            return self._bitmaps.glyph(vm, font, key, code)
        glyph = self._known.get(code)
        if glyph is None:
            glyph = self._known[code] = self._outline(code) or self._bitmaps.glyph(vm, font, key, code)
        return glyph

    def _outline(self, code: int) -> PostScriptGlyph | None:
        outlines, sizes = self.outlines, self._sizes(code)
        if outlines is None or sizes is None or not outlines.face.has_glyph(code):
            return None
        advance, width = sizes[1], self.em[0] * outlines.widths[code] / outlines.size
        if abs(advance - width) > max(_MOST_PIXELS_OFF, _MOST_EM_OFF * self.em[0]):
            return None
        return PostScriptGlyph(outlines, code, scaling(*self.em), advance, 0.0)

    def _text(self, key: str | int, code: int) -> str | None:
        # Without an encoding for the font, dvips names each glyph by its code plus 360, in base 36.
        is_numbered = re.fullmatch("[A-H][0-9A-Z]", str(key)) and int(str(key), 36) == code + 360
        if code == NO_CODE or not (is_numbered or key == chr(code)):
            return None
        name = self._tex_name
        if name and (text := glyph_text(tex_glyph_names(name, "")[code], name)):
            return text
        if code in _LIGATURES:
            return _LIGATURES[code] if self._is_ligature(code) else ""
        return chr(code) if 32 <= code < 127 else ""

    def _is_ligature(self, code: int) -> bool:
        """Whether a glyph has the shape of the ligature. Other fonts have Greek letters or signs there."""
        # A code that the font lacks leads to its first glyph, which is no letter if it has a ligature.
        letters = {letter: self._sizes(letter) for letter in b"fhlbdk" if self._place(letter)}
        own, of_f, tall = self._sizes(code), letters.get(ord("f")), next(iter(letters.values()), None)
        if own is None or tall is None:
            return False
        (height, advance), (least, most) = own, _LIGATURE_SHAPES[len(_LIGATURES[code])]
        is_wider_than_f = of_f is None or advance > 1.5 * of_f[1]
        is_tall = abs(height - tall[0]) <= 1.0 + 0.02 * height
        return is_tall and is_wider_than_f and least * height < advance < most * height

    def _place(self, code: int) -> int | None:
        """Where a glyph lies in BitMaps."""
        base = self._font.entries.get("base")
        return base.value()[code] if type(base) is String and code < base.length else None

    def _sizes(self, code: int) -> tuple[float, float] | None:
        """A glyph's height and advance in pixels, if the font has it."""
        place = self._place(code)
        entry = None if place is None else item_at(self._font.entries.get("BitMaps"), place)
        numbers = (tuple(entry.value()[-5:]) if type(entry) is String else numbers_of(entry))[-5:]
        return (float(numbers[1]), float(numbers[4])) if len(numbers) == 5 else None
