"""The requirements that a file places on its printer."""

from __future__ import annotations  # Compiled by mypyc, under the rules in docs/architecture.md.

import re

from dvipdf.graphics.passthrough import has_any
from dvipdf.hints import Final
from dvipdf.notices import Notices

_DECLARATION: Final = rb"%%LanguageLevel:[ \t]*[3-9]"
# Features of the PostScript Language Reference, 3rd ed., appendix A.1, that documents use.
_FEATURE: Final = (
    rb"(?<![\w/.@-])(?:shfill|clipsave|setsmoothness|composefont)(?![\w.@-])"
    rb"|/(?:FlateDecode|ReusableStreamDecode|DeviceN|CIEBasedDEFG?)\b"
    rb"|/(?:PatternType\s+2|ImageType\s+[34])\b"
)
# Code without these has no such feature, and looking for them is many times quicker.
_FEATURE_WORDS: Final = (
    b"shfill clipsave setsmoothness composefont Decode DeviceN CIEBased nType ImageType".split()
)
_GUARD: Final = rb"languagelevel|/(?:shfill|clipsave|setsmoothness|composefont)\s+(?:where|known)"

# Ghostscript's operators for opacity, pgf's wrappers of them, and pdfmark's keys.
_ALPHA_OPERATOR: Final = rb"\.(?:pgf)?set(?:fill|stroke)?(?:constant|opacity|shape)alpha\b"
# A number under 1 at the end of some code. PSTricks asks for Ghostscript's version before it uses the number.
_TRANSLUCENT: Final = rb"(?<![\w./#+-])(?:0*\.\d+|0+\.?)\s+(?:revision\s+\d+\s+gt\s*\{\s*)?\Z"
_OPERAND_REACH: Final = 60
_MODE: Final = rb"/(?!Normal\b|Compatible\b)[A-Z]\w{1,12}"
_BLENDS: Final = (
    (b".setblendmode", _MODE + rb"\s+\.setblendmode\b"),
    (b"/SetTransparency", rb"/(?:(?:ca|CA)\s+(?:0*\.\d+|0+\.?)(?![\w.])|BM\s*" + _MODE + rb")"),
    # An included figure may be our own output.
    (b" .blend\n", rb"(?m)^(?!1 1 /Normal )[\d.]{1,20} [\d.]{1,20} /\w{1,12} \.blend$"),
)
_SOFT_MASK: Final = rb"/Subtype\s*/(?:Luminosity|Alpha)\b"


def _sets_opacity(code: bytes, words: bytes) -> bool:
    """Whether code spells out an opacity under 1 or a blend mode. A value that it computes is not seen."""
    for operator in re.finditer(_ALPHA_OPERATOR, code) if b"alpha" in words else ():
        if re.search(_TRANSLUCENT, code[max(operator.start() - _OPERAND_REACH, 0) : operator.start()]):
            return True
    return any(has_any(words, word) and re.search(use, code) for word, use in _BLENDS)


def _needs_level_3(pieces: list[bytes], word: bytes) -> bool:
    """Whether a piece of code that has `word` uses a feature of level 3 without a test."""
    return any(word in code and re.search(_FEATURE, code) and not re.search(_GUARD, code) for code in pieces)


class Requirements:
    """Collects the language level that a file needs, and warns of what PostScript cannot express."""

    def __init__(self, notices: Notices) -> None:
        self.language_level = 2
        self._notices = notices

    def need_level_3(self) -> None:
        self.language_level = 3

    def note_code(self, pieces: list[bytes], words: bytes) -> None:
        """Note what the pieces of code that pass through need, and warn of their transparency.

        The language level is raised if a piece declares level 3, or uses a feature of it without a test.
        Every %%LanguageLevel comment counts, including one in a trailer or in a nested figure.
        `words` has every word of the pieces, and is searched first.
        """
        code = b"\n".join(pieces)
        if _sets_opacity(code, words):
            self.lose_opacity()
        if has_any(words, b".begintransparencymaskgroup") and re.search(_SOFT_MASK, code):
            self.lose_soft_masks()
        if self.language_level < 3 and (
            (has_any(words, b"%%LanguageLevel") and re.search(_DECLARATION, code))
            or any(_needs_level_3(pieces, word) for word in _FEATURE_WORDS if has_any(words, word))
        ):
            self.need_level_3()

    def lose_opacity(self) -> None:
        self.needs_flattening(
            "opacity and blend modes", "a distiller may honour them, but a printer will not"
        )

    def lose_soft_masks(self) -> None:
        self.needs_flattening("soft masks", "Ghostscript may honour them, but a printer fades nothing")

    def damaged(self, message: str) -> None:
        self._notices.warn("damaged-file", message)

    def needs_flattening(self, things: str, outcome: str) -> None:
        self.cannot_hold(things, outcome, "give --flatten, or write PDF")

    def cannot_hold(self, things: str, outcome: str = "they are left out", cure: str = "write PDF") -> None:
        """Warn that PostScript cannot express `things`, a plural, and say what becomes of them."""
        message = f"PostScript cannot hold {things}; {outcome}; {cure} to keep them"
        self._notices.warn("unsupported", message)
