"""What a font tells of its text: its weight and shape, and the characters that its glyphs stand for."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re

from dvipdf.fonts.font import Font
from dvipdf.formats.tfm import scale_fix_word
from dvipdf.hints import Final, final

UNKNOWN: Final = "\ufffd"
_MOST_WORDS: Final = 20_000

# These are searched in "TeX's name, a blank, PostScript's name". Knuth's and Berry's schemes are terse,
# so their letters count only at the start of a name.
_BOLD: Final = re.compile(
    r"bold|demi|black|heavy|-medi\b|-mediital|bx|^(cm|cs|pl|vn)m?i?b\d|^(ec|tc|la|sf)(rb|bi|bl|sx|so|xc|oc)\d"
    r"|^r?[pub][a-z][a-z0-9][bd][a-z]?[78][a-z]|^(up)?(gbm|t?goth|jpng|jisg)|gothic-?(medium|bbb)"
)
_SMALL_CAPITALS: Final = re.compile(r"csc|caps|^(ec|la|sf)(cc|xc|sc|oc)\d|sc\b")
_ITALIC: Final = re.compile(r"ital|obli|slant|-it\b|^(cm|cs|pl|ec|tc|la|sf)(bx|ss)?(ti|sl|si|bi|it|i)\d")
_SANS_SERIF: Final = re.compile(r"sans|helvet|nimbussan|heros|arial|^(cm|cs|pl|ec|tc|la|sf)s[sixo]")
_TYPEWRITER: Final = re.compile(r"mono|cour|nimbusmon|cursor|consol|typewr|tt\d|txtt|^(ec|tc|la|sf)[is]t\d")
_MATH: Final = re.compile(
    r"math|^(cm|lm|r?n?[tp]x)b?(mi|sy|ex)|^ms[ab]m|^eu[frse][mbx]|^rsfs|^stmary|^r?psy|^mt(mi|sy|ex)"
)
_DRAWING: Final = re.compile(r"(linew?|l?circlew?)10|xy(dash|[ab]tip|bsql|circ|line|qc|cm[ab]t)")


@final
class TypeStyle:
    """The traits of a font, and a memory of its words' texts."""

    def __init__(self, font: Font) -> None:
        face, metrics = font.face, font.metrics
        name = f"{font.name.rpartition('/')[2]} {face.name}".lower()
        self.size = max(font.size, 1)
        self.is_math = bool(_MATH.search(name)) or (
            metrics is not None and metrics.coding_scheme.lower().startswith("tex math")
        )
        self.is_bold = bool(_BOLD.search(name))
        self.is_small_capitals = bool(_SMALL_CAPITALS.search(name))
        self.is_italic = bool(_ITALIC.search(name)) and not self.is_math
        self.is_sans_serif = bool(_SANS_SERIF.search(name))
        self.is_typewriter = bool(_TYPEWRITER.search(name))
        self.is_drawing = bool(_DRAWING.match(name))
        # The width of a space that is neither stretched nor shrunk, or 0 while it is not known.
        self.space = 0
        if metrics is not None and len(metrics.params) > 1:
            self.space = scale_fix_word(metrics.params[1], font.size)
        self._font = font
        self._words: dict[bytes, str] = {}
        self._glyphs: dict[int, str] = {}

    def text(self, word: bytes) -> str:
        """The text of some glyph codes. It is never empty."""
        text = self._words.get(word)
        if text is None:
            if len(self._words) >= _MOST_WORDS:
                self._words.clear()
            text = self._words[word] = "".join([self._glyph(code) for code in self._codes(word)]) or UNKNOWN
        return text

    def width(self, word: bytes) -> int:
        widths = self._font.widths
        return sum([widths[code] for code in self._codes(word)])

    def _codes(self, word: bytes) -> list[int]:
        if self._font.face.code_bytes == 1:
            return list(word)
        return [word[at] << 8 | word[at + 1] for at in range(0, len(word), 2)]

    def _glyph(self, code: int) -> str:
        text = self._glyphs.get(code)
        if text is None:
            text = self._glyphs[code] = self._font.face.text(code) or UNKNOWN
        return text
