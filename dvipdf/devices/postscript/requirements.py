"""The requirements that a file places on its printer."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Final

from dvipdf.formats.pdf.objects import Value
from dvipdf.notices import Notices

if TYPE_CHECKING:
    from dvipdf.graphics.calibrated import LabSpace, ProfileSpace

_DECLARATION: Final = rb"%%LanguageLevel:[ \t]*[3-9]"
# Features of the PostScript Language Reference, 3rd ed., appendix A.1, that documents use.
_FEATURE: Final = (
    rb"(?<![\w/.@-])(?:shfill|clipsave|setsmoothness|composefont)(?![\w.@-])"
    rb"|/(?:FlateDecode|ReusableStreamDecode|DeviceN|CIEBasedDEFG?)\b"
    rb"|/(?:PatternType\s+2|ImageType\s+[34])\b"
)
_GUARD: Final = rb"languagelevel|/(?:shfill|clipsave|setsmoothness|composefont)\s+(?:where|known)"


class Requirements:
    """Collects the language level that a file needs, and warns of what PostScript cannot express."""

    def __init__(self, notices: Notices) -> None:
        self.language_level = 2
        # Each calibrated space met so far and its conversion, by its identity. Making one takes milliseconds.
        self.calibrations: dict[int, tuple[Value, LabSpace | ProfileSpace | None]] = {}
        self._notices = notices

    def need_level_3(self) -> None:
        self.language_level = 3

    def note_code(self, code: bytes) -> None:
        """Raise the language level if code declares level 3, or uses a feature of it without a test.

        Every %%LanguageLevel comment counts, including one in a trailer or in a nested figure.
        """
        if self.language_level < 3 and (
            (b"%%LanguageLevel" in code and re.search(_DECLARATION, code))
            or (re.search(_FEATURE, code) and not re.search(_GUARD, code))
        ):
            self.need_level_3()

    def damaged(self, message: str) -> None:
        self._notices.warn("damaged-file", message)

    def cannot_hold(self, things: str, outcome: str = "they are left out") -> None:
        """Warn that PostScript cannot express `things`, a plural, and say what becomes of them."""
        message = f"PostScript cannot hold {things}; {outcome}; write PDF to keep them"
        self._notices.warn("unsupported", message)
