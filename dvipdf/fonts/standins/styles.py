"""The standard font that suits a name which spells out its style, such as Cabin-BoldItalic-tlf-sc-t1."""

import re
from typing import Final

from dvipdf.formats.fontmap import MapEntry

_BOLD_WORDS: Final = frozenset(["Bold", "Semibold", "Extrabold", "Demi", "Black", "Heavy"])
_ITALIC_WORDS: Final = frozenset(["Italic", "It", "Oblique"])
_FAMILY_WORDS: Final = {"Mono": "Courier", "Code": "Courier", "Sans": "Helvetica"}
_SLANT: Final = 0.167


def in_style_of(name: str, line: MapEntry) -> MapEntry:
    """A line of standins.map, changed to the family, weight and shape that the words of `name` give."""
    words = set(re.findall("[A-Z]?[a-z]+", name))
    family, _, style = line.ps_name.partition("-")
    family = next((other for word, other in _FAMILY_WORDS.items() if word in words), family)
    weight = "Bold" if "Bold" in style or words & _BOLD_WORDS else ""
    is_italic = style.endswith(("Italic", "Oblique")) or words & _ITALIC_WORDS
    shape = ("Italic" if family == "Times" else "Oblique") if is_italic else ""
    style = weight + shape or ("Roman" if family == "Times" else "")
    return line._replace(
        ps_name=f"{family}-{style}" if style else family,
        slant=_SLANT if "Slanted" in words else line.slant,
        options=("caps=small",) if "sc" in name.split("-") else line.options,
    )
