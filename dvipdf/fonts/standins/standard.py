"""The 35 standard fonts, and the choice of one to stand in for a font that a figure asks for."""

from __future__ import annotations

import os
import re

from dvipdf.errors import DvipdfError
from dvipdf.fonts.library import FontLibrary
from dvipdf.fonts.type1 import Type1Program
from dvipdf.hints import Final

_OBLIQUES: Final = ("", "-Bold", "-Oblique", "-BoldOblique")
_ITALICS: Final = ("-Roman", "-Bold", "-Italic", "-BoldItalic")
_BOOKS: Final = ("-Book", "-Demi", "-BookOblique", "-DemiOblique")
_LIGHTS: Final = ("-Light", "-Demi", "-LightItalic", "-DemiItalic")
_SANS: Final = (
    "helv|arial|sans|swiss|geneva|chicago|univers|frutiger|myriad|optima|grotesk|verdana|tahoma|calibri"
)
# What a font's name says, and the standard family that is most like it. The first match wins.
_LIKENESSES: Final = (
    ("symbol", "Symbol", ("",) * 4),
    ("dingbat", "ZapfDingbats", ("",) * 4),
    ("chancery|corsiva", "ZapfChancery", ("-MediumItalic",) * 4),
    ("courier|mono(?!type)|typewriter", "Courier", _OBLIQUES),
    ("avant|futura|centurygothic", "AvantGarde", _BOOKS),
    (f"({_SANS}).*(narrow|cond)", "Helvetica-Narrow", _OBLIQUES),
    (_SANS, "Helvetica", _OBLIQUES),
    ("bookman", "Bookman", _LIGHTS),
    ("palatino|antiqua|garamond|goudy", "Palatino", _ITALICS),
    ("century|schoolbook|bodoni", "NewCenturySchlbk", _ITALICS),
    ("times|roman|serif|newyork|charter|utopia|minion|georgia|cambria|baskerville", "Times", _ITALICS),
)

_URW_FOLDERS: Final = ("/usr/share/fonts/type1/urw-base35", "/usr/share/fonts/urw-base35")
_URW_STYLES: Final = ("-Regular", "-Bold", "-Italic", "-BoldItalic")
_URW_OBLIQUES: Final = ("-Regular", "-Bold", "-Oblique", "-BoldOblique")
# Each standard family and its styles, then the same for the clone that Ghostscript's font package has.
_FAMILIES: Final = (
    ("Courier", _OBLIQUES, "NimbusMonoPS", _URW_STYLES),
    ("Helvetica", _OBLIQUES, "NimbusSans", _URW_STYLES),
    ("Helvetica-Narrow", _OBLIQUES, "NimbusSansNarrow", _URW_OBLIQUES),
    ("Times", _ITALICS, "NimbusRoman", _URW_STYLES),
    ("AvantGarde", _BOOKS, "URWGothic", _BOOKS),
    ("Bookman", _LIGHTS, "URWBookman", _LIGHTS),
    ("NewCenturySchlbk", _ITALICS, "C059", ("-Roman", "-Bold", "-Italic", "-BdIta")),
    ("Palatino", _ITALICS, "P052", _ITALICS),
    ("ZapfChancery", ("-MediumItalic",), "Z003", ("-MediumItalic",)),
    ("Symbol", ("",), "StandardSymbolsPS", ("",)),
    ("ZapfDingbats", ("",), "D050000L", ("",)),
)
# The 35 standard fonts, each with the name of its clone.
STANDARD_FONTS: Final = {
    family + style: clone + clone_style
    for family, styles, clone, clone_styles in _FAMILIES
    for style, clone_style in zip(styles, clone_styles, strict=True)
}


def stand_in_name(name: str) -> str:
    """The name of the standard font that best replaces a font that is not installed."""
    lowered = name.lower()[:127]
    is_bold = any(word in lowered for word in ("bold", "demi", "black", "heavy"))
    is_slanted = "ital" in lowered or "obli" in lowered or name.endswith("It")
    style = int(is_bold) + 2 * int(is_slanted)
    for pattern, family, styles in _LIKENESSES:
        if re.search(pattern, lowered):
            return family + styles[style]
    return "Courier" + _OBLIQUES[style]  # as printers have it


def nearest_base_font(name: str) -> str:
    """The style of Times or Helvetica that is most like a standard font. Those two are always at hand."""
    if name.startswith(("Symbol", "ZapfDingbats", "Courier")):
        return name
    is_sans = name.startswith(("Helvetica", "AvantGarde"))
    return stand_in_name(
        ("Helvetica-" if is_sans else "Times-") + name.replace("Narrow", "").rpartition("-")[2]
    )


def standard_program(name: str, library: FontLibrary) -> Type1Program | None:
    """The program for a standard font: TeX's clone, or else the one that the system's viewers draw it with.

    For Courier the system's is preferred, because TeX Live's is too light.
    """
    paths = [os.path.join(folder, STANDARD_FONTS[name] + ".t1") for folder in _URW_FOLDERS]
    path = next(filter(os.path.isfile, paths), None)
    if path and (name.startswith("Courier") or library.type1_program(name) is None):
        try:
            return library.store.type1(library.finder.gate.trust(path))
        except DvipdfError as error:
            library.notices.warn("damaged-file", f"{error}; another font is used for {name}")
    return library.type1_program(name)
