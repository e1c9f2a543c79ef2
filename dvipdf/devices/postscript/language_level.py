"""Tells whether other people's PostScript needs LanguageLevel 3."""

from __future__ import annotations

import re
from typing import Final

_DECLARATION: Final = rb"%%LanguageLevel:[ \t]*(\d)"
# Features of the PostScript Language Reference, 3rd ed., appendix A.1, that documents use.
_FEATURE: Final = (
    rb"(?<![\w/.@-])(?:shfill|clipsave|setsmoothness|composefont)(?![\w.@-])"
    rb"|/(?:FlateDecode|ReusableStreamDecode|DeviceN|CIEBasedDEFG?)\b"
    rb"|/(?:PatternType\s+2|ImageType\s+[34])\b"
)
_GUARD: Final = rb"languagelevel|/(?:shfill|clipsave|setsmoothness|composefont)\s+(?:where|known)"


def declares_level_3(code: bytes) -> bool:
    """Whether any %%LanguageLevel comment says 3, including one in the trailer or in a nested figure."""
    return b"%%LanguageLevel" in code and any(int(level) > 2 for level in re.findall(_DECLARATION, code))


def needs_level_3(code: bytes) -> bool:
    """Whether code declares LanguageLevel 3, or uses a feature of it without first testing for that."""
    if declares_level_3(code):
        return True
    return re.search(_FEATURE, code) is not None and re.search(_GUARD, code) is None
