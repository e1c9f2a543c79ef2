"""Joins the pieces of built letters in a text that was read from glyphs, such as a heading's."""

from __future__ import annotations

import re
import unicodedata

from dvipdf.fonts.built.recipes import ABOVE, ATTACHED, DOTLESS, IN_A_ROW, NEGATION, POLISH_STROKE, STROKED
from dvipdf.hints import Final

# With no positions to go by, only pieces that are seldom typed for their own sake are joined.
_ACCENTS: Final = "".join(mark for mark in ABOVE if mark not in "^~" and not unicodedata.combining(mark))
_ACCENTED: Final = re.compile(f"([{_ACCENTS}])([^\\W\\d_{_ACCENTS}])")
_ARROWS: Final = {first + second: arrow for (first, second), arrow in IN_A_ROW.items() if first not in "|∣"}
_JOINED: Final = _ARROWS | {POLISH_STROKE + letter: stroked for letter, stroked in STROKED.items()}
# TeX sets a cedilla before a short letter, and after a tall one.
_SET_BEFORE: Final = re.compile(f"(¸)([cs])|(?<!\\S)([{NEGATION}\u20d7])(\\S)")
_SET_AFTER: Final = re.compile(f"(?<=[^\\W\\d_])[{''.join(ATTACHED)}]")


def joined_text(text: str) -> str:
    """The text with "¨u" as "ü", "↦→" as "↦", and so on."""
    if text.isascii() and text.count("`") != 1:  # a pair of them may be quotation marks
        return text
    for pieces, whole in _JOINED.items():
        text = text.replace(pieces, whole)
    text = _SET_BEFORE.sub(_mark_after_base, text)
    text = _SET_AFTER.sub(lambda found: ATTACHED[found[0]], text)
    text = _ACCENTED.sub(lambda found: found[2].translate(DOTLESS) + ABOVE[found[1]], text)
    return unicodedata.normalize("NFC", text)


def _mark_after_base(found: re.Match[str]) -> str:
    return found[2] + ATTACHED[found[1]] if found[1] else found[4] + found[3]
