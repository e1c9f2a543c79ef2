"""Which installed font serves for a name that a figure asks for."""

from __future__ import annotations

import os
import re
from typing import Final

_OBLIQUES: Final = ("", "-Bold", "-Oblique", "-BoldOblique")
_ITALICS: Final = ("-Roman", "-Bold", "-Italic", "-BoldItalic")
_SANS: Final = (
    "helv|arial|sans|swiss|geneva|chicago|univers|frutiger|myriad|optima|grotesk|verdana|tahoma|calibri"
)
# What a font's name says, and the standard family that is most like it. The first match wins.
_LIKENESSES: Final = (
    ("symbol", "Symbol", ("",) * 4),
    ("dingbat", "ZapfDingbats", ("",) * 4),
    ("chancery|corsiva", "ZapfChancery", ("-MediumItalic",) * 4),
    ("courier|mono(?!type)|typewriter", "Courier", _OBLIQUES),
    ("avant|futura|centurygothic", "AvantGarde", ("-Book", "-Demi", "-BookOblique", "-DemiOblique")),
    (f"({_SANS}).*(narrow|cond)", "Helvetica-Narrow", _OBLIQUES),
    (_SANS, "Helvetica", _OBLIQUES),
    ("bookman", "Bookman", ("-Light", "-Demi", "-LightItalic", "-DemiItalic")),
    ("palatino|antiqua|garamond|goudy", "Palatino", _ITALICS),
    ("century|schoolbook|bodoni", "NewCenturySchlbk", _ITALICS),
    ("times|roman|serif|newyork|charter|utopia|minion|georgia|cambria|baskerville", "Times", _ITALICS),
)

_URW_FOLDERS: Final = ("/usr/share/fonts/type1/urw-base35", "/usr/share/fonts/urw-base35")
_URW_COURIERS: Final = {
    "Courier": "NimbusMonoPS-Regular.t1",
    "Courier-Bold": "NimbusMonoPS-Bold.t1",
    "Courier-Oblique": "NimbusMonoPS-Italic.t1",
    "Courier-BoldOblique": "NimbusMonoPS-BoldItalic.t1",
}


def stand_in_name(name: str) -> str:
    """The standard font for one that is not installed."""
    lowered = name.lower()[:127]
    is_bold = any(word in lowered for word in ("bold", "demi", "black", "heavy"))
    is_slanted = "ital" in lowered or "obli" in lowered or name.endswith("It")
    style = int(is_bold) + 2 * int(is_slanted)
    for pattern, family, styles in _LIKENESSES:
        if re.search(pattern, lowered):
            return family + styles[style]
    return "Courier" + _OBLIQUES[style]  # as printers have it


def system_courier(name: str) -> str | None:
    """The file of the Courier that PostScript viewers show. TeX Live's older one is visibly lighter."""
    paths = [os.path.join(folder, _URW_COURIERS[name]) for folder in _URW_FOLDERS if name in _URW_COURIERS]
    return next((path for path in paths if os.path.isfile(path)), None)
